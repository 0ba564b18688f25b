/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands that read lists and configuration files share. */
#ifndef RFIDCTL_FILES_H
#define RFIDCTL_FILES_H

#include "common/config.h"
#include "rfidctl.h"

/* allow.c. Returns an exit status; after a failure the old list is in force. */
int load_list(struct rfid_reader *reader, const struct list *list);

/* config.c */

/* All that is known of a reader before it is attached. */
struct plan {
	struct config config;
	struct list list;
};

/* Writes the path of NAME's file; false, with a message, for a bad name. */
bool config_path(char path[PATH_MAX], const char *name);

/* Prints mistakes and warnings. After true, @plan needs free_plan(). */
bool read_plan(struct plan *plan, const char *path);
void free_plan(struct plan *plan);

#endif
