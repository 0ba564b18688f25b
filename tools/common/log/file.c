// SPDX-License-Identifier: GPL-2.0-only
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "file.h"
#include "sql.h"

#define SQLITE_MAGIC "SQLite format 3"
#define LOCK_TRIES 30
#define LOCK_RETRY_US 100000

#define TEXT_OF(value) #value
#define NUMBER_TEXT(macro) TEXT_OF(macro)

/* A released format never changes: a new one gets a number, and a way from each. */
/* clang-format off */
static const char schema[] =
	"BEGIN;\n"
	"PRAGMA auto_vacuum = INCREMENTAL;\n"
	"PRAGMA application_id = " NUMBER_TEXT(LOG_APPLICATION_ID) ";\n"
	"PRAGMA user_version = " NUMBER_TEXT(LOG_FORMAT) ";\n"
	"CREATE TABLE log (identity TEXT NOT NULL, visits INTEGER NOT NULL);\n"
	"INSERT INTO log VALUES (hex(randomblob(8)), 0);\n"
	"CREATE TABLE attachments (\n"
	"  attachment INTEGER PRIMARY KEY,\n"
	"  device INTEGER NOT NULL,\n"
	"  name TEXT NOT NULL,\n"
	"  position INTEGER NOT NULL,\n"
	"  arrivals INTEGER NOT NULL,\n"
	"  departures INTEGER NOT NULL,\n"
	"  ended_us INTEGER NOT NULL\n"
	");\n"
	"CREATE TABLE events (\n"
	"  number INTEGER PRIMARY KEY AUTOINCREMENT,\n"
	"  time_us INTEGER NOT NULL,\n"
	"  event_id TEXT NOT NULL,\n"
	"  type TEXT NOT NULL,\n"
	"  reader TEXT,\n"
	"  id TEXT,\n"
	"  decision TEXT,\n"
	"  visit INTEGER NOT NULL,\n"
	"  json TEXT NOT NULL\n"
	");\n"
	"CREATE INDEX events_by_time ON events (time_us);\n"
	"CREATE INDEX visits ON events (number) WHERE visit;\n";

static const char first_loss[] =
	"INSERT INTO events (time_us, event_id, type, visit, json) "
	"SELECT strftime('%s') * 1000000, identity || '-0', 'lost', 0, "
	"json_object('type', 'lost', 'reason', 'replaced', "
	"'time', strftime('%Y-%m-%dT%H:%M:%S.000000Z'), 'host', ?) FROM log";

/* A power cut takes the backlog too, so each commit must be on the disk. */
static const char settings[] =
	"PRAGMA synchronous = FULL;"
	"PRAGMA journal_size_limit = 4194304;"
	"PRAGMA temp_store = MEMORY;"
	"PRAGMA cell_size_check = ON";
/* clang-format on */

/* For its owner and the group rfid; for its owner alone without that group. */
static int restrict_access(int fd, mode_t mode)
{
	const struct group *group = getgrnam("rfid");

	if (!group || fchown(fd, -1, group->gr_gid))
		mode &= S_IRWXU;
	return fchmod(fd, mode);
}

static void make_directory(void)
{
	int fd;

	if (mkdir(LOG_DIRECTORY, 0700))
		return;
	fd = open(LOG_DIRECTORY, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0) {
		restrict_access(fd, 0750);
		close(fd);
	}
}

/* SQLite would give them this program's own group. */
static int make_sibling(struct log *log, const char *suffix)
{
	char path[LOG_SIBLING_SIZE];
	int fd = open(log_sibling(path, log, suffix),
		      O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	int result = fd < 0 || restrict_access(fd, 0640) ? log_fail_errno(log) :
							   0;

	if (fd >= 0)
		close(fd);
	return result;
}

static bool remove_sibling(const struct log *log, const char *suffix)
{
	char path[LOG_SIBLING_SIZE];

	return !unlink(log_sibling(path, log, suffix));
}

static int lock_file(struct log *log)
{
	if (!stat(log->path, &log->file) && !S_ISREG(log->file.st_mode))
		return log_fail_foreign(log);
	log->lock = open(log->path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (log->lock < 0)
		return log_fail_errno(log);
	log->locked = true;

	/* A recorder that was killed a moment ago may still hold it. */
	for (int tries = 0; flock(log->lock, LOCK_EX | LOCK_NB); tries++) {
		if (errno != EWOULDBLOCK)
			return log_fail_errno(log);
		if (tries == LOCK_TRIES)
			return log_fail(log, LOG_REFUSED,
					"another recorder is writing this log");
		usleep(LOCK_RETRY_US);
	}
	log->real_path = realpath(log->path, NULL);
	return !log->real_path || fstat(log->lock, &log->file) ?
		       log_fail_errno(log) :
		       0;
}

/* Before SQLite sees it, so that a file named by mistake stays as it is. */
static int check_header(struct log *log)
{
	struct {
		char magic[sizeof(SQLITE_MAGIC)];
		uint8_t other[44];
		uint32_t user_version;
		uint32_t incremental_vacuum;
		uint32_t application_id;
	} header = { 0 };

	if (pread(log->lock, &header, sizeof(header), 0) < 0)
		return log_fail_errno(log);
	if (be32toh(header.application_id) == LOG_APPLICATION_ID)
		return log_accept_format(log,
					 (int32_t)be32toh(header.user_version));
	if (!strcmp(log->path, LOG_PATH) ||
	    (memcmp(header.magic, SQLITE_MAGIC, sizeof(header.magic)) &&
	     log_has_sibling(log, "-wal")))
		return log_fail(log, LOG_DAMAGED,
				"the log is damaged: its header is wrong");
	return log_fail_foreign(log);
}

static int create_tables(struct log *log)
{
	struct utsname system;

	uname(&system);
	if (sql_script(log, schema) ||
	    (log->had_log &&
	     sql_finish(log, sql_prepare(log, first_loss, "s", system.nodename),
			NULL)) ||
	    sql_script(log, "COMMIT"))
		return -1;
	log->had_log = true;
	return 0;
}

static int start_write_ahead(struct log *log)
{
	sqlite3_stmt *pragma =
		sql_prepare(log, "PRAGMA journal_mode = WAL", "");
	int got = sql_step(log, pragma);

	if (got >= 0 && strcmp(sql_text(pragma, 0), "wal"))
		got = log_fail(
			log, LOG_REFUSED,
			"SQLite cannot share a file on this file system");
	if (got > 0)
		got = sql_step(log, pragma);
	sqlite3_finalize(pragma);
	return got;
}

static int make_siblings(struct log *log)
{
	return make_sibling(log, "-wal") || make_sibling(log, "-shm") ? -1 : 0;
}

/* Files beside an empty database are what remains of an earlier log. */
static int create_log(struct log *log)
{
	log->had_log |= remove_sibling(log, "-wal");
	log->had_log |= remove_sibling(log, "-shm");
	if (restrict_access(log->lock, 0640))
		return log_fail_errno(log);
	return log_connect(log, log->real_path, SQLITE_OPEN_READWRITE) ||
			       create_tables(log) || start_write_ahead(log) ||
			       make_siblings(log) ?
		       -1 :
		       0;
}

static int reopen_log(struct log *log)
{
	if (check_header(log))
		return -1;
	log->had_log = true;
	if (restrict_access(log->lock, 0640))
		return log_fail_errno(log);
	return make_siblings(log) ||
			       log_connect(log, log->real_path,
					   SQLITE_OPEN_READWRITE) ||
			       log_check_format(log) || start_write_ahead(log) ?
		       -1 :
		       0;
}

/* A recorder that was killed while it made the log has left a rollback journal. */
static int drop_unfinished(struct log *log)
{
	int64_t tables;

	if (!log_has_sibling(log, "-journal") ||
	    (log->file.st_size && check_header(log)))
		return 0;
	/* Reading rolls it back. */
	if (log_connect(log, log->real_path, SQLITE_OPEN_READWRITE) ||
	    sql_number(log, "SELECT count(*) FROM sqlite_master", &tables))
		return -1;
	sqlite3_close(log->db);
	log->db = NULL;
	return fstat(log->lock, &log->file) ? log_fail_errno(log) : 0;
}

int log_open_to_write(struct log *log)
{
	if (!strcmp(log->path, LOG_PATH))
		make_directory();
	if (lock_file(log) || drop_unfinished(log) ||
	    (log->file.st_size ? reopen_log(log) : create_log(log)))
		return -1;
	return sql_script(log, settings);
}

int log_look_at_file(struct log *log, bool *touched)
{
	struct stat now;

	if (!log_is_in_place(log, &now)) {
		/* So that a file that was moved is whole. */
		sqlite3_wal_checkpoint(log->db, NULL);
		return log_fail(log, LOG_PASSING,
				"the log was moved or removed");
	}
	if (!log_has_sibling(log, "-wal") || !log_has_sibling(log, "-shm")) {
		sqlite3_wal_checkpoint(log->db, NULL);
		return log_fail(log, LOG_PASSING,
				"a file beside the log was removed");
	}
	*touched = now.st_mtim.tv_sec != log->file.st_mtim.tv_sec ||
		   now.st_mtim.tv_nsec != log->file.st_mtim.tv_nsec;
	log->file = now;
	return *touched ? check_header(log) : 0;
}

int log_check(struct log *log)
{
	sqlite3_stmt *check;
	int got;

	/* The cache would vouch for pages that have gone bad since. */
	sqlite3_db_release_memory(log->db);
	check = sql_prepare(log, "PRAGMA quick_check(1)", "");
	got = sql_step(log, check);
	if (got >= 0 && strcmp(sql_text(check, 0), "ok"))
		got = log_fail(log, LOG_DAMAGED,
			       "the log is damaged: it fails SQLite's check");
	sqlite3_finalize(check);
	return got < 0 ? -1 : 0;
}

int log_set_aside(struct log *log, char *suffix, size_t size)
{
	char from[LOG_SIBLING_SIZE], to[LOG_SIBLING_SIZE];
	unsigned int number = 0;

	do
		snprintf(suffix, size, ".damaged-%u", ++number);
	while (log_has_sibling(log, suffix));
	if (rename(log->real_path, log_sibling(to, log, suffix)))
		return log_fail_errno(log);
	log->had_log = true;

	/* The latest events may be in there, and a reader needs both. */
	for (int i = 0; i < 2; i++) {
		const char *ending = i ? "-shm" : "-wal";

		snprintf(to, sizeof(to), "%s%s%s", log->real_path, suffix,
			 ending);
		rename(log_sibling(from, log, ending), to);
	}
	return 0;
}
