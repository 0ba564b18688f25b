/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_HEALTH_H
#define SIM_HEALTH_H

#include "call.h"

int word_delay(const struct call *call);
int word_round(const struct call *call);
int word_late(const struct call *call);
int word_late_once(const struct call *call);
int word_deaf_when_busy(const struct call *call);
int word_startup(const struct call *call);
int word_mute(const struct call *call);
int word_unmute(const struct call *call);
int word_kill(const struct call *call);
int word_reboot(const struct call *call);

#endif
