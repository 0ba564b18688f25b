/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules of a list's rows, from when they are read until they are packed. */
#ifndef COMMON_LIST_ROSTER_H
#define COMMON_LIST_ROSTER_H

#include "common/catalog.h"
#include "common/list/doubts.h"

/* What one row says of one id or prefix. */
struct roster_row {
	uint32_t line;
	uint32_t next; /* the entry's next row, from 1 */
	uint32_t from[2]; /* read day first, and month first; 0 for no limit */
	uint32_t until[2];
	uint16_t hours; /* numbers in @sets; 0 for no limit */
	uint16_t doors;
	bool inactive;
};

struct roster_entry {
	uint32_t first, last; /* its rows, from 1 */
};

/* The first byte of a key in @sets. A struct week, or a whole set, follows. */
enum roster_set {
	ROSTER_HOURS,
	ROSTER_DOORS
};

/* Start it zeroed. */
struct roster {
	struct catalog keys; /* list_match_key() of each entry */
	struct buffer entries; /* a struct roster_entry for each */
	struct buffer rows;
	struct catalog sets;

	/* Cells of hours and doors that were read, and a uint16_t set for each. */
	struct catalog cells;
	struct buffer cell_sets;

	/* Dates by enum list_date_order; those with none can be read both ways. */
	struct tally dates[LIST_MONTH_FIRST + 1];
	unsigned int first_width; /* cells in the first row */
};

/* These return 0, or -1 with the table's problem set. */

/* roster.c: for @entry, from the row in hand. */
int roster_take(struct table *table, const struct list_entry *entry);
void roster_free(struct roster *roster);

/* pack.c: gives the table's list its rules. */
int roster_pack(struct table *table);

#define ORDER_HINT(table) \
	LIST_HINT((table)->options, "--date-order", "list_date_order")
#define FIELDS_HINT(table) \
	LIST_HINT((table)->options, "--rule-columns", "list_rule_columns")

#endif
