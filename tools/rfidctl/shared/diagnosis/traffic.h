/* SPDX-License-Identifier: GPL-2.0-only */
/* Holds what a reader's line received against what was sent on it. */
#ifndef RFIDCTL_DIAGNOSIS_TRAFFIC_H
#define RFIDCTL_DIAGNOSIS_TRAFFIC_H

#include "evidence.h"

#define TRAFFIC_COMMANDS 8
#define TRAFFIC_HEARD 8192

struct sent_frame {
	u8 wire[RFID_FRAME_MAX];
	size_t len;
	size_t heard_before;
	struct rfid_message message; /* points to @data */
	u8 data[RFID_FRAME_MAX];
	uint64_t time_ns;
	bool answered;
};

/* Set @proto and zero the rest. */
struct traffic {
	const struct rfid_proto *proto; /* NULL for "auto" */

	/* An echo shows in the first exchanges. */
	struct sent_frame first[TRAFFIC_COMMANDS];
	size_t first_count;
	u8 heard[TRAFFIC_HEARD];
	size_t heard_len;

	/* A late reply belongs to one of the last. */
	struct sent_frame last[TRAFFIC_COMMANDS];
	size_t sent;
	unsigned int slowest_ms;
	uint64_t given_up_ns; /* when a request failed, or 0 */
	unsigned int overdue_ms; /* what a reply took that came after that */

	struct stray stray;
	size_t frames;
};

/* Takes sent frames, received ones and junk. */
void traffic_add(struct traffic *traffic, const struct rfid_record *record);

/* Fills in the echo, the late reply and the verdict on the junk. */
void traffic_weigh(const struct traffic *traffic, struct evidence *evidence);

/* Only the first two, which is cheap enough to ask after each record. */
void traffic_weigh_replies(const struct traffic *traffic,
			   struct evidence *evidence);

#endif
