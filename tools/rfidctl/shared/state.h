/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that "serve" keeps for a reader. Failures set errno. */
#ifndef RFIDCTL_STATE_H
#define RFIDCTL_STATE_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

enum state_place {
	STATE_LASTING, /* /var/lib/rfid/NAME */
	STATE_RUNNING, /* /run/rfid/NAME, until the next boot */
};

struct state_file {
	enum state_place place;
	const char *name;
};

/* Exists while the last good list stands in for the reader's own. */
#define FALLBACK_MARK ((struct state_file){ STATE_RUNNING, "fallback" })

char *state_path(char path[PATH_MAX], const char *reader,
		 struct state_file file);
int state_make_directory(const char *reader, enum state_place place);

/* Replaces the file with what @fill writes, whole and on disk, or not at all. */
int state_replace(const char *reader, struct state_file file,
		  bool (*fill)(FILE *out, const void *context),
		  const void *context);

/* A file that is not there is no failure. */
int state_remove(const char *reader, struct state_file file);

#endif
