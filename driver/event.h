/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers records and hands them to open files and to netlink. */
#ifndef RFID_EVENT_H
#define RFID_EVENT_H

#include <linux/list.h>
#include <linux/poll.h>

#include "wire.h"

#define RFID_RECORD_TYPES (RFID_RECORD_JUNK + 1)

struct rfid_queue;

struct rfid_events {
	struct list_head queues;
	unsigned int count;
	u32 selected; /* by any queue */
	bool unannounced; /* as in struct rfid_queue, for any of them */
	u64 seq;
	u64 type_seq[RFID_RECORD_TYPES];

	/* The last frame, whose record may wait until the relay is served. */
	const struct rfid_frame *deferred;
	struct rfid_record frame_header;

	/* Neither holds anything from one call to the next. */
	u8 record[RFID_RECORD_MAX] __aligned(8);
	u8 scratch[RFID_FRAME_MAX];
};

void rfid_events_init(struct rfid_device *dev);
int rfid_events_add(struct rfid_device *dev, struct rfid_queue *queue);
void rfid_events_remove(struct rfid_device *dev, struct rfid_queue *queue);
void rfid_events_update(struct rfid_device *dev);
void rfid_events_wake(struct rfid_device *dev);
void rfid_events_wake_all(struct rfid_device *dev, __poll_t why);

bool rfid_event(struct rfid_device *dev, enum rfid_record_type type,
		u64 time_ns, const void *body, size_t len);
void rfid_event_state(struct rfid_device *dev, enum rfid_state state,
		      const struct rfid_target *target);
void rfid_event_frame_begin(struct rfid_device *dev,
			    const struct rfid_frame *frame);
void rfid_event_frame_end(struct rfid_device *dev);
void rfid_event_copy_frame(struct rfid_device *dev,
			   const struct rfid_frame *frame,
			   struct rfid_frame_record *record);
void rfid_event_sent(struct rfid_device *dev, const struct rfid_proto *proto,
		     const u8 *wire, size_t len);
void rfid_event_junk(struct rfid_device *dev, const u8 *bytes, size_t len,
		     u64 time_ns);

#endif
