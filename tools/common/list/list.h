/* SPDX-License-Identifier: GPL-2.0-only */
/* Allow lists as people keep them; Documentation/lists.rst has the rules. */
#ifndef COMMON_LIST_H
#define COMMON_LIST_H

#include <stdio.h>

#include "common/buffer.h"
#include "common/problem.h"
#include "fields.h"
#include "ids/entry.h"

#define LIST_WARNINGS_MAX 20
#define LIST_HOLDER_SIZE 256

/* An apostrophe before one of these is no part of a name. */
#define LIST_GUARDED_STARTS "=+-@#/'"

/* 21 December 2026, the first release: a clock that reads less was never set. */
#define LIST_EARLIEST_CLOCK 1797811200

struct table;

/* An id or a prefix, and where it stands. */
struct list_find {
	const struct list_entry *entry;
	const char *holder; /* the name beside it, or "" */
	const struct table *table; /* with its row in hand */
	unsigned int column;
};

/* Each id and prefix once, with its grants, as in struct rfid_rules. */
struct list_rules {
	struct buffer entries;
	struct buffer sets;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
	uint32_t id_count;
	uint32_t prefix_count;
	uint32_t clock_from;
	uint32_t clock_until;

	uint32_t inactive_count;
	uint32_t expired_count;
	bool timed; /* some grant depends on the clock */
	bool has_doors;
};

/* How the file is laid out, for whoever wants to change it. */
struct list_layout {
	const char *other_format; /* such as "JSON"; NULL for text */
	uint8_t unit; /* bytes in a code unit */
	bool big_endian;
	char delimiter; /* or 0 */
	bool name_first; /* each id has a name before it, in one cell */
	bool spaced_rules; /* the header names rules, but has no columns */
	unsigned long header_line; /* or 0 */
	unsigned int header_lines;
	unsigned int width;
	unsigned int id_column;
	int facility_column; /* or -1 */
	int columns[LIST_FIELDS]; /* the first for each, or -1 */
};

/* The members up to @tail_bytes are those of struct rfid_list. */
struct list {
	uint8_t *ids;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
	uint32_t ids_size;
	uint32_t id_count;
	uint32_t prefix_count;
	uint32_t tail_bytes;

	struct list_rules *rules; /* NULL unless they were asked for */
	char rule_columns[300]; /* their headers, in quotes */
	struct list_layout layout;

	size_t capacity; /* bytes at @ids */
	uint32_t ids_before[RFID_LIST_PREFIXES_MAX]; /* each rule's place */
	char column[64]; /* the header of the ids, safe to show, or empty */
	char part[80]; /* the sheet or JSON key that was read, likewise */
	struct problem warnings[LIST_WARNINGS_MAX]; /* for the user */
	unsigned int warning_count;
};

/* Read a whole list or nothing. They return 0, or -1 with nothing to free. */
int list_read(struct list *list, FILE *in, const struct list_options *options,
	      struct problem *problem);
int list_read_bytes(struct list *list, const struct buffer *bytes,
		    const struct list_options *options,
		    struct problem *problem);
int list_read_file(struct list *list, const char *path,
		   const struct list_options *options, struct problem *problem);

/* Returns 0, or -1 past a limit. @line is for the message. */
int list_add(struct list *list, const struct list_entry *entry,
	     unsigned long line, struct problem *problem);

/* Where to put one more warning. */
struct problem *list_new_warning(struct list *list);

/* For a list that is meant for a reader without bus addresses. */
void list_warn_of_doors(struct list *list);

/* Each id in hex and each rule, one a line, in the file's order. */
void list_print(FILE *out, const struct list *list);

void list_free(struct list *list);

#endif
