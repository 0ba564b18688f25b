/* SPDX-License-Identifier: GPL-2.0-only */
/* The holders' names of a list, by id. */
#ifndef COMMON_LIST_NAMES_H
#define COMMON_LIST_NAMES_H

#include "common/catalog.h"
#include "list.h"

/* Start it zeroed. */
struct list_names {
	struct catalog entries;
	struct buffer places; /* a uint32_t for each: 1 + its name's in @text */
	struct buffer text;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
	unsigned int prefix_count;
	unsigned int tail_bytes;
};

/* Has the reading of a list with @options fill @names. */
void list_names_collect(struct list_names *names, struct list_options *options);

/* The name beside an id or a prefix as the list has it, or NULL. */
const char *list_names_get(const struct list_names *names, const uint8_t *bytes,
			   size_t len, unsigned int prefix_bits);

/* The name beside the entry that stands for @tag, or NULL. */
const char *list_names_find(const struct list_names *names,
			    const struct rfid_id *tag);

void list_names_free(struct list_names *names);

#endif
