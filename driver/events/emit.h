/* SPDX-License-Identifier: GPL-2.0-only */
/* Making records. A device's calls of these must not overlap. */
#ifndef RFID_EVENTS_EMIT_H
#define RFID_EVENTS_EMIT_H

#include "base/context.h"
#include "proto/proto.h"

/* @body is what follows the header. Returns whether any file took it. */
bool rfid_event(struct rfid_events *events, enum rfid_record_type type,
		u64 time_ns, const void *body, size_t len);

/* @target may be NULL. */
void rfid_event_state(struct rfid_events *events, enum rfid_state state,
		      const struct rfid_target *target);
void rfid_event_protocol(struct rfid_events *events, u16 protocol);

/* The frame's record is queued before any later one, or at the frame's end. */
void rfid_event_frame_begin(struct rfid_events *events,
			    const struct rfid_frame *frame);
void rfid_event_frame_end(struct rfid_events *events);

void rfid_event_sent(struct rfid_events *events, const struct rfid_proto *proto,
		     const u8 *wire, size_t len);
void rfid_event_junk(struct rfid_events *events, const u8 *bytes, size_t len,
		     u64 time_ns);

/* Wakes, once, each file that has got records since the last call. */
void rfid_events_wake(struct rfid_events *events);

#endif
