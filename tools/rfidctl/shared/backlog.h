/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's backlog, a record at a time, with a lost record for each gap. */
#ifndef RFIDCTL_BACKLOG_H
#define RFIDCTL_BACKLOG_H

#include <rfidtty/backlog.h>

struct backlog {
	uint64_t position; /* of what comes next */
	int64_t clock_offset_ns; /* to the wall clock, for the record in view */

	/* Private. */
	struct rfid_reader *reader;
	const struct rfid_kept *batch[128];
	int count;
	int used;
	struct rfid_lost_record lost;
};

void backlog_start(struct backlog *backlog, struct rfid_reader *reader,
		   uint64_t position);
/* Gives the same record until backlog_advance(). Returns 1, 0 at the end, or -1. */
int backlog_peek(struct backlog *backlog, const struct rfid_record **record);
void backlog_advance(struct backlog *backlog);
/* Explains errno, and returns EXIT_FAILURE. */
int fail_backlog(unsigned int device);

#endif
