/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's configuration file, with its list. */
#ifndef RFIDCTL_PLAN_H
#define RFIDCTL_PLAN_H

#include "common/config.h"

#define CONFIG_SUFFIX ".conf"

/* All that is known of a reader before it is attached. */
struct plan {
	struct config config;
	struct list list;
};

const char *config_directory(void);
bool is_reader_name(const char *name, size_t len);
/* Writes the path of NAME's file; false, with a message, for a bad name. */
bool config_path(char path[PATH_MAX], const char *name);

/* Prints mistakes and warnings. After true, @plan needs free_plan(). */
bool read_plan(struct plan *plan, const char *path);
void free_plan(struct plan *plan);
void warn_of_list(const struct config *config, const struct list *list);

#endif
