/* SPDX-License-Identifier: GPL-2.0-only */
/* Replaces a list's file in one step, one editor at a time. */
#ifndef COMMON_LIST_EDIT_FILE_H
#define COMMON_LIST_EDIT_FILE_H

#include <limits.h>
#include <sys/stat.h>

#include "common/buffer.h"
#include "common/problem.h"

struct edit_file {
	struct buffer content; /* empty if there is no file yet */
	struct stat status; /* as it was opened; or zero */

	/* Private. */
	char path[PATH_MAX];
	int fd;
	int lock_fd;
};

/* Where @path leads, even if there is no file yet. False with errno. */
bool edit_file_resolve(const char *path, char real[PATH_MAX]);

/* Waits for other editors, and reads the file. Close it either way. 0 or -1. */
int edit_file_open(struct edit_file *file, const char *path,
		   struct problem *problem);

/* Keeps owner, mode, attributes and a later time. 0, or -1 with the file as it was. */
int edit_file_replace(struct edit_file *file, const struct buffer *content,
		      struct problem *problem);

void edit_file_close(struct edit_file *file);

#endif
