/* SPDX-License-Identifier: GPL-2.0-only */
/* LED triggers, through which a gate drives any GPIO. */
#ifndef RFID_PORT_TRIGGER_H
#define RFID_PORT_TRIGGER_H

#include "base/kernel.h"

/* The other places are those of the bus addresses, from 1. */
#define RFID_ANY_DOOR 0

struct rfid_triggers;

/*
 * Makes the triggers of rfid@index. It shares with @old, which may be NULL, those
 * that stay, so that their LEDs do. Calls for one device must not overlap.
 */
struct rfid_triggers *rfid_triggers_new(const struct rfid_triggers *old,
					u32 index, const char *name,
					const u16 *addresses,
					unsigned int count);

/* These take NULL too. A trigger that goes turns its LEDs off. */
void rfid_triggers_free(struct rfid_triggers *triggers);
void rfid_triggers_set(struct rfid_triggers *triggers, unsigned int place,
		       bool on);

#endif
