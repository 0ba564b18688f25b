/* SPDX-License-Identifier: GPL-2.0-only */
/* A device's latest gate, input and device events, for a recorder that was down. */
#ifndef RFID_EVENTS_BACKLOG_H
#define RFID_EVENTS_BACKLOG_H

#include <linux/rfid.h>
#include <linux/spinlock.h>

#define RFID_SELECT_KEPT                                                  \
	(RFID_SELECT(RFID_RECORD_GATE) | RFID_SELECT(RFID_RECORD_INPUT) | \
	 RFID_SELECT(RFID_RECORD_DEVICE))

struct rfid_kept_event;

struct rfid_keeper {
	u64 attachment; /* constant, like @room */
	u32 room; /* events */

	/* Guards the rest, for the copying of one event at a time. */
	spinlock_t lock;
	u64 next; /* position */
	u32 next_slot;
	struct rfid_kept_event **chunks; /* each made when it is first needed */
};

/* @keeper comes zeroed, and can then be freed whether or not this succeeds. */
int rfid_keeper_init(struct rfid_keeper *keeper);
void rfid_keeper_free(struct rfid_keeper *keeper);

/* Calls of this must not overlap. */
void rfid_keeper_add(struct rfid_keeper *keeper,
		     const struct rfid_record *record);
int rfid_keeper_read(struct rfid_keeper *keeper, struct rfid_backlog *request);

#endif
