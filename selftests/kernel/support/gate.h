/* SPDX-License-Identifier: GPL-2.0-only */
/* A gate that is set up, and a lock on its LED trigger. */
#ifndef SELFTESTS_GATE_H
#define SELFTESTS_GATE_H

#include "rig.h"

/* Data of CL7206_OUTPUTS. That reader has no timed pulse. */
#define RELAY_CLOSE "0101"
#define RELAY_RELEASE "0100"

/* Lists tags 1 to 3, which never depart. The file gets gate events. */
struct node *gate_start(const struct rig *rig, u32 relay, u32 pulse_ms);

/* Tag 1 closes a cl7206's relay for a minute. */
struct node *gate_hold_open(struct rig *rig);

/* An LED on the device's trigger; it lasts until its file is closed. */
int lock_connect(const struct rig *rig);
int lock_connect_to(const char *trigger);
bool lock_is_open(void);

#endif
