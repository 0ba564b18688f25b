/* SPDX-License-Identifier: GPL-2.0-only */
/* A workbook is a zip file of XML parts. This reads a part, within the limits. */
#ifndef COMMON_LIST_XLSX_PART_H
#define COMMON_LIST_XLSX_PART_H

#include <stdbool.h>
#include <stdint.h>
#include <zip.h>

#include "common/problem.h"

#define XLSX_UNPACKED_MAX_MIB 1024
#define XLSX_PATH_SIZE 256

struct xlsx_file {
	zip_t *zip;
	struct problem *problem;
	uint64_t unpacked; /* bytes so far, a shared string at each use */
};

enum xlsx_step {
	XLSX_FAILED = -1, /* the problem is set */
	XLSX_GO_ON,
	XLSX_ITEM_DONE, /* go on; one item may have 4 MiB of XML */
	XLSX_STOP, /* nothing more is wanted */
};

/* Names come without their namespace. Only @start is needed. */
struct xlsx_handlers {
	enum xlsx_step (*start)(void *context, const char *name,
				const char **attributes);
	enum xlsx_step (*end)(void *context, const char *name);
	enum xlsx_step (*text)(void *context, const char *text, size_t len);
};

/* These return 0 or -1. */
int xlsx_open(struct xlsx_file *file, const void *bytes, size_t len,
	      struct problem *problem);
int xlsx_read_part(struct xlsx_file *file, const char *path,
		   const struct xlsx_handlers *handlers, void *context);
int xlsx_count_unpacked(struct xlsx_file *file, uint64_t len);

bool xlsx_has_part(const struct xlsx_file *file, const char *path);
void xlsx_close(struct xlsx_file *file);

/* The attribute's value, or "". */
const char *xlsx_attribute(const char **attributes, const char *name);

/* Both return -1. */
int xlsx_refuse_damage(struct xlsx_file *file, const char *what);
int xlsx_refuse_memory(struct xlsx_file *file);

/* A growing array. */
struct xlsx_bytes {
	char *bytes; /* a NUL follows them, once there are any */
	size_t len;
	size_t size;
};

int xlsx_append(struct xlsx_file *file, struct xlsx_bytes *to,
		const void *bytes, size_t len);

#endif
