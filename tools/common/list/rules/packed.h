/* SPDX-License-Identifier: GPL-2.0-only */
/* A list as the driver takes it and gives it back, and what the driver makes of it. */
#ifndef COMMON_LIST_PACKED_H
#define COMMON_LIST_PACKED_H

#include "common/list/list.h"
#include "gate/grant.h"

/* It points into @list. */
struct rfid_rules packed_from_list(const struct list *list);

/* Start it zeroed. */
struct packed_entry {
	const uint8_t *bytes;
	unsigned int len;
	unsigned int prefix_bits; /* 0 for a whole id */
	const uint8_t *
		grants; /* a count, and that many; one of zeros without rules */

	/* Private. */
	uint32_t index;
	uint32_t at;
};

/* Steps through the ids, then the prefixes. False after the last. */
bool packed_next(const struct rfid_rules *rules, struct packed_entry *entry);
struct rfid_grant packed_grant(const struct packed_entry *entry,
			       unsigned int index);

/* The entry whose grants decide on @tag. False if it is unlisted. */
bool packed_find(const struct rfid_rules *rules, const struct rfid_id *tag,
		 struct packed_entry *entry);

/* For the functions of gate/grant.h. False without memory. */
bool packed_tables_init(struct rfid_grant_tables *tables,
			const struct rfid_rules *rules);
void packed_tables_free(struct rfid_grant_tables *tables);

#endif
