/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds frames in a stream of bytes. The caller owns the clock. */
#ifndef RFID_PROTO_FRAMER_H
#define RFID_PROTO_FRAMER_H

#include "proto.h"

struct rfid_framer;

/* None of these may call the framer. What they are given lasts for the call. */
struct rfid_framer_ops {
	/* The frame's time is that of the piece that held its last byte. */
	void (*frame)(struct rfid_framer *framer,
		      const struct rfid_frame *frame);
	/* Optional: "auto" has set framer->proto; the frames it kept follow. */
	void (*chosen)(struct rfid_framer *framer);
	/* Optional: bytes that made no frame, at most RFID_FRAME_MAX a call. */
	void (*junk)(struct rfid_framer *framer, const u8 *bytes, size_t len,
		     u64 time_ns);
};

struct rfid_framer_stats {
	u64 bytes;
	u64 frames;
	u64 skipped_bytes;
	u64 bad_checks;
	u64 bad_lengths;
	u64 timeouts;
	u64 line_errors;
	u64 quirks;
};

struct rfid_framer {
	const struct rfid_proto *proto; /* NULL while "auto" is undecided */
	const struct rfid_framer_ops *ops;
	enum rfid_from from;
	struct rfid_framer_stats stats;
};

void rfid_framer_init(struct rfid_framer *framer,
		      const struct rfid_proto *proto, enum rfid_from from,
		      const struct rfid_framer_ops *ops);

/* Bytes that no frame has used yet are kept, and tried at once. */
void rfid_framer_set_proto(struct rfid_framer *framer,
			   const struct rfid_proto *proto);

void rfid_framer_feed(struct rfid_framer *framer, const u8 *bytes, size_t len,
		      u64 time_ns);

/* A byte came with a parity, framing or overrun error: no frame spans it. */
void rfid_framer_line_error(struct rfid_framer *framer, u8 byte, u64 time_ns);

/* Is a frame unfinished? Only then do the next two have work to do. */
bool rfid_framer_pending(const struct rfid_framer *framer);

/* The line paused: deliver whole frames that lie behind an unfinished one. */
void rfid_framer_quiet(struct rfid_framer *framer);

/* It stayed quiet: as above, then drop and count what is unfinished. */
void rfid_framer_expire(struct rfid_framer *framer);

#endif
