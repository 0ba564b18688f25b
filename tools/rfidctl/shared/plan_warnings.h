/* SPDX-License-Identifier: GPL-2.0-only */
/* What a reader's file may say, but cannot work. */
#ifndef RFIDCTL_PLAN_WARNINGS_H
#define RFIDCTL_PLAN_WARNINGS_H

#include "common/config.h"

#define LEDS_DIRECTORY "/sys/class/leds"

void warn_of_config(const struct config *config, const char *path);

#endif
