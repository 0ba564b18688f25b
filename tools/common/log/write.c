// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "sql.h"
#include "write.h"

/* 2020. A clock that says less was never set, and tells nothing of age. */
#define CLOCK_SET_US (1577836800 * 1000000LL)
#define PRUNE_EVENTS 250

#define SELECT_CURSOR                                                       \
	"SELECT attachment, device, name, position, arrivals, departures, " \
	"ended_us FROM attachments "

int log_begin(struct log *log)
{
	return sql_script(log, "BEGIN IMMEDIATE");
}

int log_commit(struct log *log)
{
	if (sql_script(log, "COMMIT"))
		return -1;
	/* For log_look_at_file(): this write was ours. */
	return fstat(log->lock, &log->file) ? log_fail_errno(log) : 0;
}

int log_append(struct log *log, const struct log_event *event)
{
	int got;

	if (!log->insert)
		log->insert = sql_prepare(
			log,
			"INSERT INTO events (time_us, event_id, type, reader, id, "
			"decision, visit, json) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
			"");
	if (!log->insert)
		return -1;
	sql_bind(log->insert, "isssssis", event->time_us, event->event_id,
		 event->type, event->reader, event->id, event->decision,
		 (int64_t)event->visit, event->json);
	got = sql_step(log, log->insert);
	sqlite3_reset(log->insert);
	return got;
}

static int take_cursor(struct log *log, sqlite3_stmt *query,
		       struct log_cursor *cursor)
{
	int got = sql_step(log, query);

	if (got > 0) {
		cursor->attachment = sqlite3_column_int64(query, 0);
		cursor->device = sqlite3_column_int64(query, 1);
		snprintf(cursor->name, sizeof(cursor->name), "%s",
			 sql_text(query, 2));
		cursor->position = sqlite3_column_int64(query, 3);
		cursor->arrivals = sqlite3_column_int64(query, 4);
		cursor->departures = sqlite3_column_int64(query, 5);
		cursor->ended_us = sqlite3_column_int64(query, 6);
	}
	sqlite3_finalize(query);
	return got;
}

int log_get_cursor(struct log *log, struct log_cursor *cursor)
{
	return take_cursor(log,
			   sql_prepare(log,
				       SELECT_CURSOR "WHERE attachment = ?",
				       "i", (int64_t)cursor->attachment),
			   cursor);
}

int log_get_unended(struct log *log, unsigned int index,
		    struct log_cursor *cursor)
{
	return take_cursor(
		log,
		sql_prepare(
			log,
			SELECT_CURSOR
			"WHERE NOT ended_us ORDER BY attachment LIMIT 1 OFFSET ?",
			"i", (int64_t)index),
		cursor);
}

int log_put_cursor(struct log *log, const struct log_cursor *cursor)
{
	sqlite3_stmt *replace = sql_prepare(
		log, "REPLACE INTO attachments VALUES (?, ?, ?, ?, ?, ?, ?)",
		"iisiiii", (int64_t)cursor->attachment, (int64_t)cursor->device,
		cursor->name, (int64_t)cursor->position,
		(int64_t)cursor->arrivals, (int64_t)cursor->departures,
		cursor->ended_us);

	return sql_finish(log, replace, NULL);
}

int log_put_visits(struct log *log, bool recorded)
{
	return sql_finish(
		log,
		sql_prepare(log,
			    "UPDATE log SET visits = ?1 WHERE visits != ?1",
			    "i", (int64_t)recorded),
		NULL);
}

static int prune(struct log *log, sqlite3_stmt *deletion)
{
	if (sql_finish(log, deletion, NULL))
		return -1;
	if (!sqlite3_changes(log->db))
		return 0;
	return sql_script(log, "PRAGMA incremental_vacuum") ? -1 : 1;
}

/*
 * Clocks step, so a time alone does not show that an event is old. Events go in
 * the order of recording: up to the last old one before the first recent one.
 */
int log_prune_old(struct log *log, const struct log_limits *limits,
		  int64_t now_us)
{
	static const char find_last[] =
		"SELECT number FROM events NOT INDEXED WHERE number < coalesce(("
		"SELECT number FROM events NOT INDEXED "
		"WHERE time_us BETWEEN ?1 AND ?2 ORDER BY number LIMIT 1), 1 << 62) "
		"AND time_us >= ?3 AND time_us < ?1 ORDER BY number DESC LIMIT 1";
	static const char drop_cursors[] =
		"DELETE FROM attachments WHERE ended_us AND ended_us < ?";
	static const char drop_events[] =
		"DELETE FROM events WHERE number IN (SELECT number FROM events "
		"WHERE number <= ? ORDER BY number LIMIT ?)";
	int64_t oldest_us = now_us - limits->age_us;
	int pruned;

	if (!log->last_old &&
	    (sql_finish(log, sql_prepare(log, drop_cursors, "i", oldest_us),
			NULL) ||
	     sql_finish(log,
			sql_prepare(log, find_last, "iii", oldest_us, now_us,
				    (int64_t)CLOCK_SET_US),
			&log->last_old)))
		return -1;
	pruned = prune(log, sql_prepare(log, drop_events, "ii", log->last_old,
					(int64_t)PRUNE_EVENTS));
	if (pruned <= 0)
		log->last_old = 0;
	return pruned;
}

int log_prune_visits(struct log *log)
{
	static const char sql[] =
		"DELETE FROM events WHERE number IN (SELECT number FROM events "
		"WHERE visit AND number <= (SELECT max(number) FROM events) - ? LIMIT ?)";

	return prune(log, sql_prepare(log, sql, "ii", (int64_t)LOG_VISITS_MAX,
				      (int64_t)PRUNE_EVENTS));
}

int log_prune_excess(struct log *log, const struct log_limits *limits)
{
	static const char sql[] =
		"DELETE FROM events WHERE number IN (SELECT number FROM events "
		"ORDER BY number LIMIT ?)";
	int64_t pages, page_size;

	if (sql_number(log, "PRAGMA page_count", &pages) ||
	    sql_number(log, "PRAGMA page_size", &page_size))
		return -1;
	if (pages * page_size <= limits->bytes)
		return 0;
	return prune(log, sql_prepare(log, sql, "i", (int64_t)PRUNE_EVENTS));
}
