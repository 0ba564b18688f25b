/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds frames in a stream of bytes. The caller owns the clock. */
#ifndef RFID_PROTO_FRAMER_H
#define RFID_PROTO_FRAMER_H

#include "auto.h"
#include "proto.h"

/* Unfinished frames, and what "auto" has heard so far. */
#define RFID_FRAMER_BUFFER 4096
/* Bytes held for more pieces than this get the oldest time still known. */
#define RFID_FRAMER_PIECES 256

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

/* Over 7 KiB: keep it off the kernel's stack. */
struct rfid_framer {
	const struct rfid_proto *proto; /* NULL while "auto" is undecided */
	const struct rfid_framer_ops *ops;
	enum rfid_from from;
	struct rfid_framer_stats stats;

	/* The rest is private. buffer[head] to buffer[tail - 1] are pending. */
	unsigned int head;
	unsigned int tail;
	unsigned int need; /* pending bytes before another look is worthwhile */
	bool after_frame; /* buffer[head - 1] is the last byte of a frame */
	bool in_step; /* a frame is due at head */
	struct rfid_auto listener;
	u32 held; /* bytes ever put in the buffer; wraps */
	u32 pieces; /* likewise; indexes the two rings below */
	u32 piece_end[RFID_FRAMER_PIECES]; /* held, after each piece */
	u64 piece_ns[RFID_FRAMER_PIECES];
	u8 scratch[RFID_UNSTUFFED_MAX];
	u8 buffer[RFID_FRAMER_BUFFER];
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

/* Bytes that are neither in a delivered frame nor counted as skipped yet. */
static inline size_t rfid_framer_pending_bytes(const struct rfid_framer *framer)
{
	return framer->tail - framer->head;
}

/* The line paused: deliver whole frames that lie behind an unfinished one. */
void rfid_framer_quiet(struct rfid_framer *framer);

/* It stayed quiet: as above, then drop and count what is unfinished. */
void rfid_framer_expire(struct rfid_framer *framer);

#endif
