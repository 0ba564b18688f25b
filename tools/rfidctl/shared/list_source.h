/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's list, together with the very file that it was read from. */
#ifndef RFIDCTL_LIST_SOURCE_H
#define RFIDCTL_LIST_SOURCE_H

#include <sys/stat.h>

#include "common/config.h"

struct list_source {
	FILE *file; /* NULL unless it is a regular file */
	struct stat seen;
};

/* As config_read_list(). After 0, @source needs list_source_close(). */
int list_source_read(struct list_source *source, const struct config *config,
		     struct list *list, struct problem *problem);

/* Has nobody written to the file since, even if another took its place? */
bool list_source_is_intact(const struct list_source *source);

/* Is the file that @config names another by now, or changed? */
bool list_source_is_stale(const struct list_source *source,
			  const struct config *config);

void list_source_close(struct list_source *source);

#endif
