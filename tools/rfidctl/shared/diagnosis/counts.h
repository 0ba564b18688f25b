/* SPDX-License-Identifier: GPL-2.0-only */
/* What a reader's counters suggest, when no traffic could be watched. */
#ifndef RFIDCTL_DIAGNOSIS_COUNTS_H
#define RFIDCTL_DIAGNOSIS_COUNTS_H

#include "evidence.h"

#define COUNT(name) (evidence->counters[RFID_COUNTER_##name])

/* Attaching in mid-frame skips this much once, and means nothing. */
#define HARMLESS_SKIP 64
/* A fault that strikes less often than once in so many is no problem. */
#define RARE 20

bool counts_show_echo(const struct evidence *evidence);

/* A line that only echoes and a reader's short replies can count alike. */
bool counts_allow_only_echo(const struct evidence *evidence);

/* How many replies came late, or 0 if that is rare. */
uint64_t counts_late_replies(const struct evidence *evidence);

#endif
