// SPDX-License-Identifier: GPL-2.0-only
/* Where a reader's state is kept, and writing it so that a power cut is harmless. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "state.h"

#define DRAFT ".draft"

static const struct {
	const char *variable;
	const char *top;
	mode_t mode;
} places[] = {
	[STATE_LASTING] = { "RFID_STATE_DIR", "/var/lib/rfid", 0700 },
	[STATE_RUNNING] = { "RFID_RUNTIME_DIR", "/run/rfid", 0755 },
};

static const char *top_of(enum state_place place)
{
	const char *top = getenv(places[place].variable);

	return top && *top ? top : places[place].top;
}

char *state_path(char path[PATH_MAX], const char *reader,
		 struct state_file file)
{
	snprintf(path, PATH_MAX, "%s/%s/%s", top_of(file.place), reader,
		 file.name);
	return path;
}

static char *directory_path(char path[PATH_MAX], const char *reader,
			    enum state_place place)
{
	return state_path(path, reader, (struct state_file){ place, "" });
}

int state_make_directory(const char *reader, enum state_place place)
{
	char path[PATH_MAX];

	if (!access(directory_path(path, reader, place), F_OK))
		return 0;
	if (mkdir(top_of(place), 0755) && errno != EEXIST)
		return -1;
	return mkdir(path, places[place].mode) && errno != EEXIST ? -1 : 0;
}

static int open_directory(const char *reader, enum state_place place)
{
	char path[PATH_MAX];

	return open(directory_path(path, reader, place),
		    O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static int close_directory(int directory, bool failed)
{
	int error = errno;

	close(directory);
	errno = error;
	return failed ? -1 : 0;
}

static int write_draft(int directory,
		       bool (*fill)(FILE *out, const void *context),
		       const void *context)
{
	int fd = openat(directory, DRAFT,
			O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	FILE *out = fd < 0 ? NULL : fdopen(fd, "w");
	bool written;

	if (!out) {
		if (fd >= 0)
			close(fd);
		return -1;
	}
	written = fill(out, context) && !fflush(out) && !ferror(out) &&
		  !fsync(fd);
	return fclose(out) || !written ? -1 : 0;
}

int state_replace(const char *reader, struct state_file file,
		  bool (*fill)(FILE *out, const void *context),
		  const void *context)
{
	int directory, error;

	if (state_make_directory(reader, file.place))
		return -1;
	directory = open_directory(reader, file.place);
	if (directory < 0)
		return -1;
	if (flock(directory, LOCK_EX))
		return close_directory(directory, true);

	unlinkat(directory, DRAFT, 0);
	if (!write_draft(directory, fill, context) &&
	    !renameat(directory, DRAFT, directory, file.name))
		return close_directory(directory, fsync(directory));
	error = errno;
	unlinkat(directory, DRAFT, 0);
	errno = error;
	return close_directory(directory, true);
}

int state_remove(const char *reader, struct state_file file)
{
	int directory = open_directory(reader, file.place);

	if (directory < 0)
		return errno == ENOENT || errno == ENOTDIR ? 0 : -1;
	if (faccessat(directory, file.name, F_OK, 0))
		return close_directory(directory, errno != ENOENT);
	return close_directory(directory, unlinkat(directory, file.name, 0) ||
						  fsync(directory));
}
