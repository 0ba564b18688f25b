// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sql.h"

#define BUSY_MS 3000

int log_fail(struct log *log, enum log_trouble trouble, const char *text)
{
	log->trouble = trouble;
	return problem_set(&log->problem, 0, "%s", text);
}

int log_fail_errno(struct log *log)
{
	bool passing = errno == ENOSPC || errno == EDQUOT || errno == EIO ||
		       errno == ENOMEM;

	return log_fail(log, passing ? LOG_PASSING : LOG_REFUSED,
			strerror(errno));
}

int log_fail_foreign(struct log *log)
{
	return log_fail(log, LOG_REFUSED, "this is not a log of rfidctl");
}

int log_fail_sql(struct log *log)
{
	int code = sqlite3_errcode(log->db),
	    cause = sqlite3_system_errno(log->db);
	const char *text = sqlite3_errmsg(log->db);

	/* Our statements are right, so SQLITE_ERROR means a missing table. */
	if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB ||
	    code == SQLITE_ERROR) {
		log->trouble = LOG_DAMAGED;
		return problem_set(&log->problem, 0, "the log is damaged: %s",
				   text);
	}
	log->trouble = LOG_PASSING;
	if (cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		return problem_set(&log->problem, 0, "%s: %s", text,
				   strerror(cause));
	return problem_set(&log->problem, 0, "%s", text);
}

char *log_sibling(char path[LOG_SIBLING_SIZE], const struct log *log,
		  const char *suffix)
{
	snprintf(path, LOG_SIBLING_SIZE, "%s%s", log->real_path, suffix);
	return path;
}

bool log_has_sibling(const struct log *log, const char *suffix)
{
	char path[LOG_SIBLING_SIZE];

	return !access(log_sibling(path, log, suffix), F_OK);
}

bool log_is_in_place(const struct log *log, struct stat *now)
{
	return !stat(log->path, now) && now->st_dev == log->file.st_dev &&
	       now->st_ino == log->file.st_ino;
}

int log_connect(struct log *log, const char *name, int flags)
{
	int keep = 1;

	if (sqlite3_open_v2(name, &log->db, flags, NULL))
		return log_fail_sql(log);
	sqlite3_busy_timeout(log->db, BUSY_MS);
	sqlite3_db_config(log->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
	/* Those who cannot write the directory cannot make these files. */
	sqlite3_file_control(log->db, "main", SQLITE_FCNTL_PERSIST_WAL, &keep);
	return 0;
}

int log_accept_format(struct log *log, int64_t format)
{
	if (format == LOG_FORMAT)
		return 0;
	log->trouble = LOG_REFUSED;
	return problem_set(
		&log->problem, 0,
		"the log has format %lld, and this version knows only %d",
		(long long)format, LOG_FORMAT);
}

int log_check_format(struct log *log)
{
	int64_t application, format;

	if (sql_number(log, "PRAGMA application_id", &application) ||
	    sql_number(log, "PRAGMA user_version", &format))
		return -1;
	if (application != LOG_APPLICATION_ID)
		return log_fail_foreign(log);
	return log_accept_format(log, format);
}

void log_close(struct log *log)
{
	sqlite3_finalize(log->insert);
	sqlite3_close(log->db);
	/* Last, as closing any descriptor of the file drops SQLite's locks. */
	if (log->locked)
		close(log->lock);
	free(log->real_path);
	log->insert = NULL;
	log->db = NULL;
	log->real_path = NULL;
	log->locked = false;
	log->last_old = 0;
}

static void bind_list(sqlite3_stmt *statement, const char *types, va_list args)
{
	for (int i = 0; types[i]; i++) {
		if (types[i] == 'i')
			sqlite3_bind_int64(statement, i + 1,
					   va_arg(args, int64_t));
		else
			sqlite3_bind_text(statement, i + 1,
					  va_arg(args, const char *), -1,
					  SQLITE_STATIC);
	}
}

void sql_bind(sqlite3_stmt *statement, const char *types, ...)
{
	va_list args;

	va_start(args, types);
	bind_list(statement, types, args);
	va_end(args);
}

sqlite3_stmt *sql_prepare(struct log *log, const char *sql, const char *types,
			  ...)
{
	sqlite3_stmt *statement;
	va_list args;

	if (sqlite3_prepare_v2(log->db, sql, -1, &statement, NULL)) {
		log_fail_sql(log);
		return NULL;
	}
	va_start(args, types);
	bind_list(statement, types, args);
	va_end(args);
	return statement;
}

int sql_step(struct log *log, sqlite3_stmt *statement)
{
	int code;

	if (!statement)
		return -1;
	code = sqlite3_step(statement);
	if (code != SQLITE_ROW && code != SQLITE_DONE)
		return log_fail_sql(log);
	return code == SQLITE_ROW;
}

int sql_finish(struct log *log, sqlite3_stmt *statement, int64_t *number)
{
	int got = sql_step(log, statement);

	if (number)
		*number = got > 0 ? sqlite3_column_int64(statement, 0) : 0;
	sqlite3_finalize(statement);
	return got < 0 ? -1 : 0;
}

int sql_number(struct log *log, const char *sql, int64_t *number)
{
	return sql_finish(log, sql_prepare(log, sql, ""), number);
}

int sql_script(struct log *log, const char *sql)
{
	return sqlite3_exec(log->db, sql, NULL, NULL, NULL) ?
		       log_fail_sql(log) :
		       0;
}

const char *sql_text(sqlite3_stmt *statement, int column)
{
	const char *text = (const char *)sqlite3_column_text(statement, column);

	return text ? text : "";
}
