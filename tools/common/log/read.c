// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "read.h"
#include "sql.h"

#define RETRIES 30
#define RETRY_US 100000

/* A recorder that is just starting mends the index, which a reader may not. */
static bool try_again(const struct log *log, unsigned int *tries)
{
	int code = sqlite3_errcode(log->db);

	if (log->trouble != LOG_PASSING || ++*tries > RETRIES ||
	    (code != SQLITE_READONLY && code != SQLITE_PROTOCOL))
		return false;
	usleep(RETRY_US);
	return true;
}

/*
 * A copy of the log, or one that another program closed, has no write-ahead
 * file. Then no recorder is at work, and SQLite must not try to make one.
 */
static int connect_to_read(struct log *log)
{
	sqlite3_str *text = sqlite3_str_new(NULL);
	char *uri;
	int result;

	log->frozen = !log_has_sibling(log, "-wal");
	sqlite3_str_appendall(text, "file:");
	for (const char *at = log->real_path; *at; at++)
		sqlite3_str_appendf(text, strchr("%?#", *at) ? "%%%02X" : "%c",
				    *at);
	sqlite3_str_appendall(text, log->frozen ? "?immutable=1" : "");
	uri = sqlite3_str_finish(text);
	result = uri ? log_connect(log, uri,
				   SQLITE_OPEN_READONLY | SQLITE_OPEN_URI) :
		       log_fail(log, LOG_PASSING, strerror(ENOMEM));
	sqlite3_free(uri);
	return result;
}

static int find_file(struct log *log)
{
	log->real_path = realpath(log->path, NULL);
	if (log->real_path && !stat(log->path, &log->file) &&
	    !eaccess(log->path, R_OK))
		return S_ISREG(log->file.st_mode) ? 0 : log_fail_foreign(log);
	if (errno == EACCES)
		return log_fail(
			log, LOG_REFUSED,
			"permission denied; join the group rfid, or use sudo");
	if (errno == ENOENT)
		return log_fail(
			log, LOG_REFUSED,
			"there is no log; rfid-log.service or 'rfidctl log record' makes one");
	return log_fail_errno(log);
}

int log_open_to_read(struct log *log)
{
	unsigned int tries = 0;
	struct stat now;
	int result;

	if (log->db && !log->frozen && log_is_in_place(log, &now))
		return 0;
	log_close(log);
	result = find_file(log) ? -1 : connect_to_read(log);
	if (!result) {
		do
			result = log_check_format(log);
		while (result && try_again(log, &tries));
	}
	if (result)
		log_close(log);
	return result;
}

int log_summarize(struct log *log, struct log_summary *summary)
{
	sqlite3_stmt *query = sql_prepare(
		log,
		"SELECT identity, visits, (SELECT seq FROM sqlite_sequence WHERE name = 'events') FROM log",
		"");
	int got = sql_step(log, query);

	if (got > 0) {
		snprintf(summary->identity, sizeof(summary->identity), "%s",
			 sql_text(query, 0));
		summary->visits = sqlite3_column_int(query, 1);
		summary->last_number = sqlite3_column_int64(query, 2);
	}
	sqlite3_finalize(query);
	if (!got)
		return log_fail(log, LOG_DAMAGED,
				"the log is damaged: it has no identity");
	return got < 0 ? -1 : 0;
}

int log_seek(struct log *log, int64_t since_us, int64_t *after)
{
	static const char sql[] =
		"SELECT coalesce(min(number) - 1, (SELECT max(number) FROM events)) "
		"FROM events INDEXED BY events_by_time WHERE time_us >= ?";
	unsigned int tries = 0;
	int result;

	do
		result = sql_finish(log, sql_prepare(log, sql, "i", since_us),
				    after);
	while (result && try_again(log, &tries));
	return result;
}

static const char *copy_text(sqlite3_stmt *query, int column)
{
	return strdup(sql_text(query, column));
}

static void free_event(const struct log_event *event)
{
	free((char *)event->event_id);
	free((char *)event->type);
	free((char *)event->reader);
	free((char *)event->json);
}

static int copy_event(struct log *log, sqlite3_stmt *query,
		      struct log_event *event)
{
	*event = (struct log_event){
		.number = sqlite3_column_int64(query, 0),
		.time_us = sqlite3_column_int64(query, 1),
		.event_id = copy_text(query, 2),
		.type = copy_text(query, 3),
		.reader = copy_text(query, 4),
		.visit = sqlite3_column_int(query, 5),
		.json = copy_text(query, 6),
	};
	if (event->event_id && event->type && event->reader && event->json)
		return 0;
	free_event(event);
	return log_fail(log, LOG_PASSING, strerror(ENOMEM));
}

/*
 * A loss bears the time of its end. It may have begun right after its reader's
 * previous event of the same stream: the backlog, or the visits.
 */
#define LOSS_BEGAN_US                                                       \
	"coalesce((SELECT time_us FROM events AS earlier NOT INDEXED "      \
	"WHERE number < events.number AND reader IS events.reader "         \
	"AND visit = events.visit AND type != 'lost' ORDER BY number DESC " \
	"LIMIT 1), 0)"

static int read_page(struct log *log, const struct log_filter *filter,
		     int64_t after, struct log_page *page)
{
	sqlite3_stmt *query = sql_prepare(
		log,
		"SELECT number, time_us, event_id, type, reader, visit, json "
		"FROM events NOT INDEXED WHERE number > ?1 "
		"AND (NOT ?2 OR time_us >= ?2) "
		"AND (NOT ?3 OR time_us < ?3 "
		"     OR (type = 'lost' AND " LOSS_BEGAN_US " < ?3)) "
		"AND (?4 IS NULL OR reader IS NULL OR reader = ?4) "
		"AND (?5 IS NULL OR type = 'lost' OR id = ?5 "
		"     OR (?6 AND substr(id, -length(?5)) = ?5)) "
		"AND (?7 IS NULL OR type = 'lost' OR decision = ?7) "
		"AND NOT (?8 AND visit) ORDER BY number",
		"iiissisi", after, filter->since_us, filter->until_us,
		filter->reader, filter->id, (int64_t)filter->id_is_tail,
		filter->decision, (int64_t)filter->no_visits);
	int got = 0;

	while (page->count < LOG_PAGE_EVENTS &&
	       (got = sql_step(log, query)) > 0) {
		struct log_event *event = &page->events[page->count];

		/* Callers go on from the last number, and would go round forever. */
		if (sqlite3_column_int64(query, 0) <= after)
			got = log_fail(
				log, LOG_DAMAGED,
				"the log is damaged: its events are out of order");
		else
			got = copy_event(log, query, event);
		if (got)
			break;
		after = event->number;
		page->count++;
	}
	sqlite3_finalize(query);
	return got < 0 ? -1 : 0;
}

int log_read(struct log *log, const struct log_filter *filter, int64_t after,
	     struct log_page *page)
{
	unsigned int tries = 0;
	int result;

	page->count = 0;
	do
		result = read_page(log, filter, after, page);
	while (result && !page->count && try_again(log, &tries));
	return result;
}

void log_page_free(struct log_page *page)
{
	while (page->count)
		free_event(&page->events[--page->count]);
}
