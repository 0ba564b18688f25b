/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the log share: SQLite, and the files beside the database. */
#ifndef COMMON_LOG_SQL_H
#define COMMON_LOG_SQL_H

#include <limits.h>
#include <sqlite3.h>

#include "log.h"

#define LOG_APPLICATION_ID 0x52464944 /* "RFID" */
#define LOG_FORMAT 1

int log_fail(struct log *log, enum log_trouble trouble, const char *text);
int log_fail_errno(struct log *log);
int log_fail_foreign(struct log *log);
/* Takes SQLite's last error. */
int log_fail_sql(struct log *log);

/* The path of the database with @suffix, such as "-wal". Returns @path. */
#define LOG_SIBLING_SIZE (PATH_MAX + 32)
char *log_sibling(char path[LOG_SIBLING_SIZE], const struct log *log,
		  const char *suffix);
bool log_has_sibling(const struct log *log, const char *suffix);
/* Does the path still lead to the file that is open? @now describes it. */
bool log_is_in_place(const struct log *log, struct stat *now);

int log_connect(struct log *log, const char *name, int flags);
/* Fails unless this version knows @format. */
int log_accept_format(struct log *log, int64_t format);
int log_check_format(struct log *log);

/* Each letter of @types binds an argument: i an int64_t, s a string or NULL. */
void sql_bind(sqlite3_stmt *statement, const char *types, ...);
sqlite3_stmt *sql_prepare(struct log *log, const char *sql, const char *types,
			  ...);
/* Returns 1 with a row, 0 at the end, or -1. @statement may be NULL. */
int sql_step(struct log *log, sqlite3_stmt *statement);
/* Runs and frees it. Unless NULL, @number gets the first value, or else 0. */
int sql_finish(struct log *log, sqlite3_stmt *statement, int64_t *number);
int sql_number(struct log *log, const char *sql, int64_t *number);
int sql_script(struct log *log, const char *sql);
/* Never NULL. */
const char *sql_text(sqlite3_stmt *statement, int column);

#endif
