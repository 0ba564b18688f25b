/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes a list of rows, whatever format they come from. A format fills rows and
 * hands them over; the rest of this is for the files in this folder.
 */
#ifndef COMMON_LIST_TABLE_H
#define COMMON_LIST_TABLE_H

#include "doubts.h"
#include "fields.h"
#include "header.h"
#include "rules/roster.h"

#define TITLE_ROWS_MAX 100

/* What is known of a column beside that of the ids. */
enum column_kind {
	COLUMN_OTHER,
	COLUMN_TAGGED, /* its header speaks of cards or tags */
	COLUMN_EXTRA, /* it is read for ids too */
	COLUMN_SETTLED, /* it is not, and nothing more is to be said */
};

struct table {
	struct list *list;
	const struct list_options *options;
	struct problem *problem;
	struct list_row *row; /* the one in hand */

	bool numbered; /* the user gave the column's number */
	bool started; /* the first id has come, and the layout is fixed */
	char delimiter[2];
	unsigned int width; /* cells in the header or the first row */
	struct list_header header;
	struct list_row *names; /* the header, split; or NULL */
	bool keyed; /* the names are no row of the file, and there are no comments */
	uint8_t kinds[LIST_CELLS_MAX]; /* enum column_kind */
	uint8_t fields[LIST_CELLS_MAX]; /* enum list_field */
	uint8_t answers[LIST_CELLS_MAX]; /* for unread.c */
	bool has_extra;
	bool has_rules;

	/* Rows that are a title if a header comes below them, and else must be ids. */
	struct list_row *held[TITLE_ROWS_MAX + 1];
	unsigned int held_count;
	unsigned int
		figure_column; /* from 1: where the first has what may be an id */

	bool name_first; /* as in the first row, each id has a name before it */
	uint8_t named_len; /* of the last id that had a name after it */
	struct doubts doubts;

	struct roster roster;
	int64_t written; /* when the file was, or 0 */
};

/* layout.c, for the formats. All return 0, or -1 with @table->problem set. */
int table_take_row(struct table *table, struct list_row *row);
/*
 * For records with keys instead of a header; again when more keys have come.
 * @column is that of the ids, or -1 to go by the names. Equal names are one column.
 */
int table_set_keys(struct table *table, struct list_row *keys, int column);
int table_finish(struct table *table);
void table_free(struct table *table);

/* split.c. Returns the delimiter that it chose, or 0. */
char table_split_by_guess(struct table *table);
void table_split(struct table *table);

/* comment.c */
bool table_ignores_row(struct table *table);

/* columns.c */
const char *table_column_name(const struct table *table, unsigned int column);
void table_find_fields(struct table *table);
int table_sort_columns(struct table *table);
void table_watch_columns(struct table *table, const char *id);
int table_check_columns(struct table *table);
void table_describe_layout(const struct table *table);

/* unread.c */
void table_watch_answers(struct table *table);
void table_tell_answers(struct table *table);
/* For a @header such as "UID Name Active", which is one cell. Returns 0 or -1. */
int table_check_spaced_header(struct table *table, const char *header,
			      unsigned long line);

/* holder.c. @entry is from @cell, in the row in hand. */
void table_find_holder(const struct table *table,
		       const struct list_entry *entry, const char *cell,
		       char holder[LIST_HOLDER_SIZE]);

/* take.c */
bool table_is_entry(const struct table *table, const char *cell);
int table_take_ids(struct table *table);

#define COLUMN_HINT(table) \
	LIST_HINT((table)->options, "--column", "list_column")

#endif
