/* SPDX-License-Identifier: GPL-2.0-only */
/* Adding to the log, and keeping it within its limits. */
#ifndef COMMON_LOG_WRITE_H
#define COMMON_LOG_WRITE_H

#include <linux/rfid.h>

#include "log.h"

/* Arrivals and departures stay only while among so many latest events. */
#define LOG_VISITS_MAX 100000

/* How far the log has got with one attachment. */
struct log_cursor {
	uint64_t attachment;
	unsigned int device;
	char name[RFID_NAME_SIZE];
	uint64_t position; /* the next in its backlog */
	uint64_t arrivals; /* the type_seq of the last one */
	uint64_t departures;
	int64_t ended_us; /* 0 until its end is on record */
};

struct log_limits {
	int64_t age_us;
	int64_t bytes;
};

/* What is put between these two is stored whole, or not at all. */
int log_begin(struct log *log);
int log_commit(struct log *log);

int log_append(struct log *log, const struct log_event *event);
/* Finds @cursor->attachment. Returns 1, 0 if it is new to the log, or -1. */
int log_get_cursor(struct log *log, struct log_cursor *cursor);
/* Likewise for the unended one at @index, from 0. */
int log_get_unended(struct log *log, unsigned int index,
		    struct log_cursor *cursor);
int log_put_cursor(struct log *log, const struct log_cursor *cursor);
int log_put_visits(struct log *log, bool recorded);

/* Each removes one batch at most. Returns 1 if it did, 0 if none is due, or -1. */
int log_prune_old(struct log *log, const struct log_limits *limits,
		  int64_t now_us);
int log_prune_visits(struct log *log);
int log_prune_excess(struct log *log, const struct log_limits *limits);

#endif
