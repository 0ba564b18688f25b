/* SPDX-License-Identifier: GPL-2.0-only */
/* LED triggers, through which a gate drives any GPIO. */
#ifndef RFID_PORT_TRIGGER_H
#define RFID_PORT_TRIGGER_H

#include "base/kernel.h"

struct rfid_trigger;

/* Makes the trigger "@prefix@name-gate". Returns an ERR_PTR() on failure. */
struct rfid_trigger *rfid_trigger_new(const char *prefix, const char *name);

/* These take NULL too. Freeing turns the trigger's LEDs off. */
void rfid_trigger_free(struct rfid_trigger *trigger);
void rfid_trigger_set(struct rfid_trigger *trigger, bool on);

#endif
