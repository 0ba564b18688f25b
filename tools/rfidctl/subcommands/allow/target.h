/* SPDX-License-Identifier: GPL-2.0-only */
/* The list file that a command is about, and the readers that go by it. */
#ifndef RFIDCTL_ALLOW_TARGET_H
#define RFIDCTL_ALLOW_TARGET_H

#include "allow.h"
#include "common/config.h"

struct target_reader {
	struct target_reader *next;
	char name[PATH_MAX];
	bool configured;
	struct config config;
	struct list_options options;
	struct rfid_reader *handle; /* once opened; NULL if it is not attached */
	struct list list; /* for whoever loads it */
};

struct target {
	char path[PATH_MAX];
	struct list_options options; /* the first reader's, if there is one */
	struct target_reader *readers; /* the one that was named comes first */
};

/* Is @word the name of a reader that has a file in /etc/rfid, or its device? */
bool is_configured_reader(const char *word);

/*
 * @word is a reader; or, without --list, a file; or NULL. Returns an exit status.
 * Free the target either way.
 */
int target_find(struct target *target, const struct allow_request *request,
		const char *word);

/* Opens those that are attached. False after a message. */
bool target_open_readers(struct target *target);

/* Likewise for one, which may have come, gone or come back since the last try. */
bool target_open_reader(struct target_reader *reader);

void target_free(struct target *target);

/* change.c. Both return an exit status. */
int target_check_rules(const struct target *target, const char *const *cells);
int target_change(struct target *target, struct edit *edit);

#endif
