/* SPDX-License-Identifier: GPL-2.0-only */
/* Doors: for each reader that is listed, its outputs, its mode and its inputs. */
#ifndef RFID_GATE_DOOR_H
#define RFID_GATE_DOOR_H

#include "gate.h"
#include "port/trigger.h"
#include "reader/inputs.h"

/* For the delay in sensing that a door moved, and for a contact that bounces. */
#define RFID_DOOR_EXCUSE_MS 2000

struct rfid_door {
	struct rfid_doorset *set;
	struct rfid_reader *reader;
	struct rfid_target target; /* that of @reader, while this is a door */
	u8 place; /* in the list, from 1; 0 if this is no door */

	enum rfid_door_action mode; /* RFID_DOOR_HOLD or _LOCK, or 0 */
	u64 unlocked_ns; /* until when, or 0 */
	u64 asked_ns; /* the same, for other than a tag: nothing cuts that short */
	u64 renewal_ns; /* of a hold */
	struct rfid_target held_output; /* the reader whose relay the hold keeps */

	/* For wiring.c */
	struct rfid_door_wiring wiring;
	struct rfid_inputs inputs;
	bool button_up; /* it has been seen so; one that is stuck opens nothing */
	u32 contact; /* RFID_DOOR_IS_OPEN to _HELD_OPEN */
	u64 opened_ns;
	u64 excused_ns; /* until when opening it is not forcing it */
};

struct rfid_doorset {
	struct rfid_context *context;
	struct rfid_bus *bus;
	const struct rfid_gate *gate;
	struct rfid_triggers *triggers; /* may be NULL */
	unsigned int unlocked; /* doors */
	struct rfid_door doors[RFID_READERS_MAX]; /* in the order of bus->readers */
};

/* Who or what asks for something at a door. */
struct rfid_cause {
	bool by_program;
	u32 uid;
	u32 pulse_ms; /* 0 for the gate's */
	struct rfid_watch *watch; /* for the close, if there is one; may be NULL */
};

/* Readers that are not listed share one that nobody can name. */
static inline struct rfid_door *rfid_door_of(struct rfid_doorset *set,
					     const struct rfid_reader *scanned)
{
	return &set->doors[scanned->scanner.hearing.index];
}

void rfid_doors_init(struct rfid_doorset *set, struct rfid_bus *bus,
		     const struct rfid_gate *gate);
void rfid_doors_follow_bus(struct rfid_doorset *set);
void rfid_doors_tick(struct rfid_doorset *set);
void rfid_doors_end_pulses(struct rfid_doorset *set);
bool rfid_doors_in_use(struct rfid_doorset *set);
bool rfid_doors_any_locked(struct rfid_doorset *set);
struct rfid_door *rfid_door_find(struct rfid_doorset *set,
				 struct rfid_target target);

u8 rfid_door_admit(struct rfid_door *door, struct rfid_target target,
		   const struct rfid_id *id, u64 time_ns);
int rfid_door_work(struct rfid_door *door, enum rfid_door_action action,
		   const struct rfid_cause *cause);
void rfid_door_announce(struct rfid_door *door, enum rfid_door_action action,
			const struct rfid_cause *cause);
void rfid_door_get(struct rfid_door *door, struct rfid_door_status *status);

#endif
