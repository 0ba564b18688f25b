/* SPDX-License-Identifier: GPL-2.0-only */
/* Sees to it that a reader has a list, and that its last good one is current. */
#ifndef RFIDCTL_SERVE_LIST_KEEPER_H
#define RFIDCTL_SERVE_LIST_KEEPER_H

#include <rfidtty.h>

#include "rfidctl/shared/list_source.h"

/* A list between being read and being loaded. */
struct next_list {
	struct list list;
	struct list_source source;
	bool is_fallback;
};

struct list_keeper {
	const char *name; /* the reader's */
	const char *path; /* of its file, for messages */
	bool fell_back; /* the list in force is the last good one */
	int clock; /* to poll: a day has passed, or the clock was set */
	int edits; /* to poll: something happened beside the list */

	/* The list's path, and the file that this is a link to. */
	struct list_watch {
		int descriptor;
		char file[NAME_MAX + 1];
	} watches[2];
};

/* Returns an exit status. Either way, close it later. */
int list_keeper_open(struct list_keeper *keeper, const char *name,
		     const char *path);
void list_keeper_close(struct list_keeper *keeper);

/*
 * Reads the list of @config, or the last good one if that fails and @fall_back
 * allows. Prints mistakes and warnings. After true, @next needs freeing.
 */
bool list_keeper_read(struct list_keeper *keeper, const struct config *config,
		      bool fall_back, struct next_list *next);
void next_list_free(struct next_list *next);

/* Call once the driver has @next, which this frees. */
void list_keeper_loaded(struct list_keeper *keeper, struct rfid_reader *reader,
			const struct config *config, struct next_list *next);

/* If the list was edited, and is good, makes it the last good one. */
void list_keeper_follow_edits(struct list_keeper *keeper,
			      const struct config *config);

/* Deals with whatever made one of the descriptors readable. Never waits. */
void list_keeper_work(struct list_keeper *keeper, struct rfid_reader *reader,
		      const struct config *config);

#endif
