/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbered tag reports of every protocol, and litter to put between them. */
#ifndef SELFTESTS_REPORTS_H
#define SELFTESTS_REPORTS_H

#include "proto/proto.h"

/* No report, and no piece of litter, is longer. */
#define REPORT_MAX 96

#define for_each_proto(proto)                                             \
	for (const struct rfid_proto *proto = rfid_proto_by_id(1); proto; \
	     proto = rfid_proto_by_id(proto->id + 1))

/* A repeatable random sequence. Any state is a good seed. */
struct dice {
	u64 state;
};

u32 dice_roll(struct dice *dice);
u32 dice_below(struct dice *dice, u32 limit);
void dice_fill(struct dice *dice, u8 *bytes, size_t len);

/* The id of tag @number, below 2^24: it ends in the number's three bytes. */
struct rfid_id report_id(const struct rfid_proto *proto, u32 number);
u32 report_number(const struct rfid_id *id);

/* Both write one report to @wire and return its length. */
size_t report_of_id(const struct rfid_proto *proto, const struct rfid_id *id,
		    u8 *wire);
size_t report_numbered(const struct rfid_proto *proto, u32 number, u8 *wire);

enum litter {
	LITTER_JUNK, /* random bytes */
	LITTER_FALSE_START, /* a frame's first bytes, then random ones */
	LITTER_CUT_OFF, /* a report without its end */
	LITTER_KINDS,
};

/* Writes litter that is meant to be followed by a report. */
size_t report_litter(const struct rfid_proto *proto, enum litter kind,
		     struct dice *dice, u8 *out);

/*
 * Reports of the tags 0 to @count - 1, each behind a piece of litter. @out has
 * room for 2 * REPORT_MAX bytes a report. Returns the length.
 */
size_t report_littered_stream(const struct rfid_proto *proto, u32 count,
			      u64 seed, u8 *out);

#endif
