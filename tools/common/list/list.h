/* SPDX-License-Identifier: GPL-2.0-only */
/* Allow lists as people keep them; Documentation/lists.rst has the rules. */
#ifndef COMMON_LIST_H
#define COMMON_LIST_H

#include <stdio.h>

#include "common/problem.h"
#include "ids/entry.h"

#define LIST_WARNINGS_MAX 20
#define LIST_HOLDER_SIZE 256

/* An apostrophe before one of these is no part of a name. */
#define LIST_GUARDED_STARTS "=+-@#/'"

struct table;

/* An id or a prefix, and where it stands. */
struct list_find {
	const struct list_entry *entry;
	const char *holder; /* the name beside it, or "" */
	const struct table *table; /* with its row in hand */
	unsigned int column;
};

/* The members up to @tail_bytes are those of struct rfid_list. */
struct list {
	uint8_t *ids;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
	uint32_t ids_size;
	uint32_t id_count;
	uint32_t prefix_count;
	uint32_t tail_bytes;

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
int list_read_file(struct list *list, const char *path,
		   const struct list_options *options, struct problem *problem);

/* Returns 0, or -1 past a limit. @line is for the message. */
int list_add(struct list *list, const struct list_entry *entry,
	     unsigned long line, struct problem *problem);

/* Where to put one more warning. */
struct problem *list_new_warning(struct list *list);

/* Each id in hex and each rule, one a line, in the file's order. */
void list_print(FILE *out, const struct list *list);

void list_free(struct list *list);

#endif
