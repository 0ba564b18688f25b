/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The log of events, as Documentation/log.rst describes it. A call that fails
 * returns -1, and leaves the cause in @trouble and @problem.
 */
#ifndef COMMON_LOG_H
#define COMMON_LOG_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

#include "common/problem.h"

#define LOG_DIRECTORY "/var/lib/rfid-log"
#define LOG_PATH LOG_DIRECTORY "/log.db"
#define LOG_IDENTITY_SIZE 17

enum log_trouble {
	LOG_PASSING, /* such as a full disk */
	LOG_DAMAGED,
	LOG_REFUSED, /* trying again will not help */
};

/* Start it as { .path = PATH }. It can be opened again after log_close(). */
struct log {
	const char *path;
	enum log_trouble trouble;
	struct problem problem;

	/* Private. */
	struct sqlite3 *db;
	struct sqlite3_stmt *insert;
	char *real_path;
	struct stat file; /* as this program last saw or left it */
	int64_t last_old; /* the number up to which events are being pruned */
	int lock;
	bool locked;
	bool frozen; /* read without the means to see a writer */
	bool had_log; /* so one that is made now replaces it */
};

struct log_event {
	int64_t number; /* counts the log's events from 1 */
	int64_t time_us; /* since 1970 */
	const char *event_id; /* the same in any log that has the event */
	const char *type;
	const char *reader; /* this and the next two may be NULL */
	const char *id;
	const char *decision;
	bool visit; /* an arrival, a departure, or a loss of those */
	const char *json;
};

void log_close(struct log *log);

#endif
