/* SPDX-License-Identifier: GPL-2.0-only */
/* The jobs that wait for the line, and which of them is next. */
#ifndef RFID_LINK_SCHEDULE_H
#define RFID_LINK_SCHEDULE_H

#include "exchange.h"

struct rfid_schedule {
	struct list_head waiting[RFID_RANKS];
	unsigned int count;
	u64 tickets;
	u64 place[RFID_RANKS]; /* no job of a rank counts as older than this */
	enum rfid_rank last_rank; /* until it has been sent to the back */
	u32 turns; /* jobs begun below the urgent ranks; wraps */
};

void rfid_schedule_init(struct rfid_schedule *schedule);
void rfid_schedule_add(struct rfid_schedule *schedule, struct rfid_job *job,
		       enum rfid_rank rank);
void rfid_schedule_remove(struct rfid_schedule *schedule, struct rfid_job *job);
void rfid_schedule_begin(struct rfid_schedule *schedule, struct rfid_job *job);
struct rfid_job *rfid_schedule_next(struct rfid_schedule *schedule,
				    const struct rfid_exchanges *exchanges,
				    const struct rfid_proto *proto,
				    bool only_urgent, int *err);

#endif
