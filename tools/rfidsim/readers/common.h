/* SPDX-License-Identifier: GPL-2.0-only */
/* What the families are built from. */
#ifndef SIM_COMMON_H
#define SIM_COMMON_H

#include "../bus/handlers.h"
#include "../bus/power.h"
#include "../bus/stream.h"
#include "../line/noise.h"
#include "../line/output.h"

#endif
