/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's last good list, for when its own has a mistake. */
#ifndef RFIDCTL_KEPT_LIST_H
#define RFIDCTL_KEPT_LIST_H

#include "list_source.h"

/*
 * Keeps @source, which was read well, as @reader's last good list. If that
 * fails, there is none afterwards, or else a message says so.
 */
void keep_list(const char *reader, const struct config *config,
	       const struct list_source *source);

/* Reads the list of @config, and keeps it. Returns 0, or -1 for a bad one. */
int keep_edited_list(const char *reader, const struct config *config,
		     struct problem *problem);

/*
 * For an editor, as "serve" sees no edit while it is down: does that if @reader
 * has a last good list. False if the caller has no permission to.
 */
bool update_kept_list(const char *reader, const struct config *config);

/*
 * As config_read_list(), from the last good list, with the options that it had.
 * @modified receives the time at which its file was written.
 */
int read_kept_list(const char *reader, const struct config *config,
		   struct list *list, time_t *modified,
		   struct problem *problem);

#endif
