/* SPDX-License-Identifier: GPL-2.0-only */
/* A device's records: their numbers, and the files that get them. */
#ifndef RFID_EVENTS_EVENTS_H
#define RFID_EVENTS_EVENTS_H

#include <linux/poll.h>
#include <linux/spinlock.h>

#include "backlog.h"
#include "emit.h"
#include "queue.h"

#define RFID_RECORD_TYPES (RFID_RECORD_JUNK + 1)

struct rfid_events {
	/* Each has its own lock. */
	struct rfid_queues queues;
	struct rfid_keeper keeper;

	/* The rest belongs to whoever may call the functions of emit.h. */
	u64 *counters;
	u16 protocol;
	char tty[RFID_NAME_SIZE];
	char name[RFID_NAME_SIZE];
	bool unannounced; /* some file has records that it was not woken for */
	u64 seq;
	u64 type_seq[RFID_RECORD_TYPES];

	/* The last frame, whose record may wait until the relay is served. */
	const struct rfid_frame *deferred;
	struct rfid_record frame_header;

	/* Neither holds anything from one call to the next. */
	u8 record[RFID_RECORD_MAX] __aligned(8);
	u8 scratch[RFID_FRAME_MAX];
};

/* Writes the record of the frame just received; it has RFID_RECORD_MAX. */
void rfid_event_copy_frame(struct rfid_events *events,
			   const struct rfid_frame *frame,
			   struct rfid_frame_record *record);

#endif
