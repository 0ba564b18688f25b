/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a line does not work: the one judge for decode, probe, doctor and calls. */
#ifndef RFIDCTL_DIAGNOSIS_H
#define RFIDCTL_DIAGNOSIS_H

#include "evidence.h"
#include "finding.h"

struct finding diagnose(const struct evidence *evidence);

#endif
