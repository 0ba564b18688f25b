/* SPDX-License-Identifier: GPL-2.0-only */
/* From received bytes to frames: pauses, damaged bytes and echoes. */
#ifndef RFID_LINK_RECEIVER_H
#define RFID_LINK_RECEIVER_H

#include "job.h"
#include "proto/framer.h"

/* The copy of a sent frame that a two-wire bus gives back. */
struct rfid_echo {
	const u8 *bytes; /* must stay until they have come */
	u16 len; /* 0 if no echo is awaited */
	u16 held; /* received bytes that match so far */
	u64 deadline_ns;
};

struct rfid_receiver {
	struct rfid_context *context;
	u32 gap_ms; /* 0 to go by the speed */
	u32 frame_timeout_ms; /* 0 for the protocol's */
	u32 echoes; /* 1 if the line does */
	u32 byte_ns;
	u64 last_byte_ns;
	u64 pause_ns; /* when the pause began, not counting our own delays */
	bool gap_passed;
	u64 echoed_bytes;
	struct rfid_echo echo;
	struct rfid_framer framer;
};

/* A byte is damaged where @errors, if given, is not zero. */
void rfid_receiver_feed(struct rfid_receiver *rx, const u8 *bytes,
			const u8 *errors, size_t len, u64 time_ns);
void rfid_receiver_await_rest(struct rfid_receiver *rx);
void rfid_receiver_expect_echo(struct rfid_receiver *rx, const u8 *bytes,
			       u16 len, u64 sent_ns);
void rfid_receiver_delay_echo(struct rfid_receiver *rx, u64 sent_ns);
void rfid_receiver_tick(struct rfid_receiver *rx);
void rfid_receiver_finish(struct rfid_receiver *rx);
void rfid_receiver_set_proto(struct rfid_receiver *rx,
			     const struct rfid_proto *proto);

static inline struct rfid_traffic
rfid_receiver_traffic(const struct rfid_receiver *rx)
{
	return (struct rfid_traffic){
		.bytes = rx->context->counters[RFID_COUNTER_BYTES] -
			 rx->echoed_bytes,
		.frames = rx->framer.stats.frames,
		.skipped_bytes = rx->framer.stats.skipped_bytes,
		.bad_checks = rx->framer.stats.bad_checks,
		.timeouts = rx->framer.stats.timeouts,
	};
}

#endif
