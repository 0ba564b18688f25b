/* SPDX-License-Identifier: GPL-2.0-only */
/* A framer and its decoder, with a record of everything that comes out. */
#ifndef SELFTESTS_HEARD_H
#define SELFTESTS_HEARD_H

#include "proto/framer.h"
#include "reports.h"

#define HEARD_MAX 2048

struct heard {
	struct rfid_framer framer;
	struct rfid_sink sink;
	struct rfid_session session;
	u64 now_ns; /* given to the next piece */

	size_t frames, tags, gates, inputs, undecodable, choices;
	u64 frame_bytes; /* as they were on the wire, with all their stuffing */
	u64 junk_bytes;
	u64 digest; /* of every frame, tag and junk byte in order */

	/* The last of each kind; the ids and times of the first HEARD_MAX */
	struct rfid_frame frame;
	u8 frame_copy[RFID_FRAME_MAX];
	struct rfid_tag tag;
	struct rfid_gate_event gate;
	struct rfid_input input;
	struct rfid_id ids[HEARD_MAX];
	u64 times_ns[HEARD_MAX];
};

/* @protocol is a name, or "auto". The functions abort on a broken promise. */
void heard_start(struct heard *heard, const char *protocol,
		 enum rfid_from from);
void heard_feed(struct heard *heard, const u8 *bytes, size_t len);
void heard_feed_hex(struct heard *heard, const char *hex);
/* In pieces of 1 to @piece_max bytes. */
void heard_feed_split(struct heard *heard, const u8 *bytes, size_t len,
		      struct dice *dice, size_t piece_max);
/* Encodes a frame from the reader, and feeds it. */
const struct rfid_frame *heard_reply(struct heard *heard, u16 command,
				     u16 status, const char *data_hex);

/* Did both hear the same, with the same counts? */
bool heard_same(const struct heard *a, const struct heard *b);

/* Hex may have spaces. The text lasts until the next call. */
size_t heard_unhex(const char *hex, u8 *bytes);
const char *heard_hex(const u8 *bytes, size_t len);
const char *heard_id(const struct heard *heard, size_t index);

#endif
