/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a list of rows, whatever format they come from. */
#ifndef COMMON_LIST_TABLE_H
#define COMMON_LIST_TABLE_H

#include "header.h"
#include "list.h"

#define PAIR_SIZE 128

struct table {
	struct list *list;
	const struct list_options *options;
	struct problem *problem;
	struct list_row row;

	bool numbered; /* the user gave the column's number */
	bool started; /* the first id has come, and the layout is fixed */
	char delimiter[2];
	unsigned int width; /* cells in the header or the first row */
	struct list_header header;
	char *header_text; /* NULL without a header */
	bool header_alone; /* it has one cell, so it may yet be a title */

	/* The first row that is an error unless a header comes below it. */
	struct problem stray;
	unsigned int stray_rows;

	uint32_t card_numbers; /* ids that could be decimal */
	struct problem first_card_number;
};

/* What the user must type to change one of the options. */
#define HINT(table, option, key) ((table)->options->from_config ? key : option)
#define COLUMN_HINT(table) HINT(table, "--column", "list_column")
#define FORMAT_HINT(table) HINT(table, "--id-format", "list_id_format")

/* layout.c. Both return 0 or -1. */
int table_take_row(struct table *table);
int table_finish(struct table *table);

/* comment.c */
bool table_ignores_row(struct table *table);

/* take.c */
bool table_is_entry(const struct table *table, const char *cell);
const char *table_id_cell(const struct table *table, char pair[PAIR_SIZE]);
int table_refuse_cell(struct table *table, struct problem *problem,
		      const char *cell, const char *why);
int table_take_id(struct table *table);

#endif
