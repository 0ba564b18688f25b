// SPDX-License-Identifier: GPL-2.0-only
/*
 * A list guards a door, so every row is an id, a comment, one without an id, or
 * part of the title and header above the first id. Anything else refuses the
 * whole file.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/csv.h"
#include "table.h"
#include "words.h"

/* Counts the cells that are plainly ids, damaged or not, and gives the last. */
static unsigned int count_plain_ids(const struct table *table,
				    unsigned int *column)
{
	const struct list_row *row = table->row;
	unsigned int count = 0;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (row->filled > 1 && strlen(cell) < LIST_LIKELY_ID_CHARS)
			continue;
		if (table_is_entry(table, cell) ||
		    list_entry_is_exponent(cell)) {
			*column = i;
			count++;
		}
	}
	if (!count && table->numbered)
		return table_is_entry(table,
				      list_row_cell(row, table->header.column));
	return count;
}

/* Likewise for ids in any spelling, if there is no plain one. */
static unsigned int count_ids(const struct table *table, unsigned int *column)
{
	unsigned int count = count_plain_ids(table, column);

	if (count)
		return count;
	for (unsigned int i = 0; i < table->row->count; i++) {
		if (list_entry_is_likely(table->row->cells[i],
					 table->options)) {
			*column = i;
			count++;
		}
	}
	return count;
}

/* Does the split row have a name where the ids should be? */
static bool find_header(const struct table *table, struct list_header *header)
{
	const char *cell = list_row_cell(table->row, table->header.column);

	if (!table->numbered)
		return list_header_find(table->row, table->options, header);
	*header = table->header;
	return *cell && !strpbrk(cell, "0123456789#") &&
	       !table_is_entry(table, cell) &&
	       (!table->names || table->row->filled > 1);
}

static void drop_held(struct table *table)
{
	table->figure_column = 0;
	while (table->held_count)
		free(table->held[--table->held_count]);
}

static int set_header(struct table *table, const struct list_header *header)
{
	const struct list_row *row = table->row;
	const char *name = list_row_cell(row, header->column);

	if (header->rival >= 0)
		return problem_set(
			table->problem, row->line,
			"both \"%.60s\" and \"%.60s\" could hold the ids; name the column with %s, and if both do, the other with %s",
			name, row->cells[header->rival], COLUMN_HINT(table),
			LIST_HINT(table->options, "--extra-columns",
				  "list_extra_columns"));
	free(table->names);
	table->names = list_row_copy(row);
	if (!table->names)
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	text_escape(table->list->column, sizeof(table->list->column), name,
		    strlen(name));
	table->header = *header;
	table->width = row->count;
	drop_held(table);
	return 0;
}

/* Returns 1 if the row was taken as the header, 0 if it is none, or -1. */
static int take_header(struct table *table)
{
	struct list_row *row = table->row;
	struct list_header header;
	unsigned int most = 0;
	char best = '\0';

	for (const char *at = CSV_DELIMITERS; *at; at++) {
		csv_split(row, *at);
		if (row->count > most && find_header(table, &header)) {
			most = row->count;
			best = most > 1 && !row->fixed ? *at : '\0';
		}
	}
	csv_split(row, best);
	if (!most || !find_header(table, &header))
		return 0;
	table->delimiter[0] = best;
	return set_header(table, &header) ?: 1;
}

static int take_ids(struct table *table, struct list_row *row)
{
	table->row = row;
	table_split(table);
	return table_take_ids(table);
}

/* What a line of text has as 087,43187, a sheet has in two cells. */
static bool is_facility_and_card(const struct table *table)
{
	return table->row->fixed && table->row->count == 2 &&
	       table->options->format == ID_FORMAT_FACILITY &&
	       table_is_entry(table, table->row->text);
}

/*
 * Without a header, the first row that has an id gives the layout. Returns its
 * place among the held rows, their number if there is none, or -1.
 */
static int find_layout(struct table *table)
{
	for (unsigned int i = 0; i < table->held_count; i++) {
		unsigned int column = 0, count;
		char delimiter;

		table->row = table->held[i];
		delimiter = table_split_by_guess(table);
		count = count_ids(table, &column);
		if (!table->numbered && is_facility_and_card(table)) {
			table->header = (struct list_header){ .column = 1,
							      .rival = -1 };
			return i;
		}
		if (!count)
			continue;
		table->delimiter[0] = delimiter;
		table->width = table->row->count;
		if (table->numbered)
			return i;
		if (count > 1 && !i)
			return problem_set(
				table->problem, table->row->line,
				"several cells could be the id; write one id a row, or give the column's number with %s",
				COLUMN_HINT(table));
		if (count > 1)
			break;
		table->header.column = column;
		return i;
	}
	return table->held_count;
}

/* Such as "UID Name" or "id=name", above rows that are written that way. */
static bool is_loose_header(const struct list_row *row)
{
	char word[32];

	snprintf(word, sizeof(word), "%.*s", (int)strcspn(row->text, " ="),
		 row->text);
	return words_rank(word) &&
	       !strpbrk(row->text, "0123456789" CSV_DELIMITERS) &&
	       !words_refuse(row->text);
}

/* A row above the first id must have the layout, and no id where it belongs. */
static int take_row_above_ids(struct table *table, struct list_row *row,
			      bool has_layout)
{
	const struct list *list = table->list;
	struct problem cause;

	if (!take_ids(table, row)) {
		if (has_layout && !list->id_count && !list->prefix_count &&
		    (row->fixed || row->count == table->width))
			return 0;
		problem_set(table->problem, row->line,
			    "\"%.60s\" has no cell that is plainly an id",
			    row->text);
	}
	if (strchr("{[", *row->text) ? !row->text[1] :
				       !strncmp(row->text, "```", 3))
		return problem_set(
			table->problem, row->line,
			"if this is JSON, remove the comments and whatever else is around it");
	cause = *table->problem;
	return problem_set(
		table->problem, 0,
		"%s (if this is a header, name the id column with %s; if a remark, start it with #)",
		cause.text, COLUMN_HINT(table));
}

/* No header, or no better one, has come: the held rows must be ids. */
static int start(struct table *table)
{
	const char *column = table->options->column;
	int first = 0;

	table->started = true;
	if (!table->names && column && !table->numbered)
		return problem_set(table->problem, 0,
				   "no column is headed \"%.60s\"", column);
	if (!table->names)
		first = find_layout(table);
	if (first < 0 || table_sort_columns(table))
		return -1;
	for (int i = 0; i < (int)table->held_count; i++) {
		struct list_row *row = table->held[i];
		bool has_layout = first < (int)table->held_count;

		if (first == 1 && has_layout && !i && is_loose_header(row)) {
			if (table_check_spaced_header(table, row->text,
						      row->line))
				return -1;
			continue;
		}
		if (i < first ? take_row_above_ids(table, row, has_layout) :
				take_ids(table, row))
			return -1;
	}
	drop_held(table);
	return 0;
}

static int hold(struct table *table)
{
	struct list_row *copy = list_row_copy(table->row);

	if (!copy)
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	table->held[table->held_count++] = copy;
	return 0;
}

static bool is_time(const char *cell)
{
	return strlen(cell) == 8 && cell[2] == ':' && cell[5] == ':' &&
	       !cell[strspn(cell, "0123456789:")];
}

/* A report's title has times and totals, which pass for ids. */
static bool is_summary(const struct table *table, unsigned int column)
{
	const struct list_row *row = table->row;

	const char *cell = list_row_cell(row, column);

	/* Below a title, digits alone in a list of hex are a figure of some kind. */
	if (table->held_count && table->options->format == ID_FORMAT_HEX &&
	    !cell[strspn(cell, "0123456789:- ")] && column &&
	    row->filled == 2 && !table->names)
		return true;
	return is_time(cell) ||
	       (column && words_label_summary(row->cells[column - 1]));
}

/* Then what seemed to be a summary was the first of the ids after all. */
static bool continues_ids(const struct table *table)
{
	return table->figure_column &&
	       table_is_entry(table, list_row_cell(table->row,
						   table->figure_column - 1));
}

/* A row above which no id has come yet. */
static int take_early_row(struct table *table)
{
	struct list_row *row = table->row;
	unsigned int column = 0;
	bool plain;

	/* A header of one cell may yet be a title. */
	if (table->names && table->names->filled > 1)
		return start(table) ?: take_ids(table, row);
	table_split_by_guess(table);
	plain = count_plain_ids(table, &column);
	if (!plain && !continues_ids(table)) {
		int taken = take_header(table);

		if (taken)
			return taken < 0 ? -1 : 0;
	}
	if (plain && is_summary(table, column)) {
		table->figure_column = table->figure_column ?: column + 1;
		plain = false;
	}
	if (hold(table))
		return -1;
	return plain || table->held_count > TITLE_ROWS_MAX ? start(table) : 0;
}

int table_take_row(struct table *table, struct list_row *row)
{
	table->row = row;
	if (table->keyed)
		return table_take_ids(table);
	if (table_ignores_row(table))
		return 0;
	/* Exports that were joined, or printed in pages, repeat the header. */
	if (table->names && !strcmp(row->text, table->names->text))
		return 0;
	return table->started ? take_ids(table, row) : take_early_row(table);
}

/* Of keys that are all the same, the first stands for the rest. */
static void drop_equal_rival(const struct list_row *keys,
			     const struct list_options *options,
			     struct list_header *header)
{
	const char *name = keys->cells[header->column];

	header->rival = -1;
	for (unsigned int i = 0; i < keys->count && !options->column; i++)
		if (strcmp(keys->cells[i], name) &&
		    words_rank(keys->cells[i]) == words_rank(name))
			header->rival = i;
}

int table_set_keys(struct table *table, struct list_row *keys, int column)
{
	struct list_header header = table->header;

	table->row = keys;
	table->keyed = true;
	if (column >= 0 && !table->options->column) {
		header.column = column;
	} else if (!table->numbered) {
		if (!list_header_find(keys, table->options, &header))
			return problem_set(
				table->problem, keys->line,
				"no key of the records (%.120s) is %s; name one with %s",
				keys->text,
				table->options->column ? "the one asked for" :
							 "known to hold ids",
				COLUMN_HINT(table));
		drop_equal_rival(keys, table->options, &header);
	}
	if (table->started && header.column != table->header.column)
		header.rival = table->header.column;
	table->started = true;
	return set_header(table, &header) ?: table_sort_columns(table);
}

int table_finish(struct table *table)
{
	const struct list_options *options = table->options;
	const struct tally *zeros = &table->doubts.tallies[DOUBT_ZERO];
	const struct tally *empty = &table->doubts.tallies[DOUBT_EMPTY];
	const char *empty_hint =
		LIST_HINT(options, "--allow-empty", "list_allow_empty");
	struct list *list = table->list;

	if (table->held_count && start(table))
		return -1;
	/* A header without rows has its columns too. */
	if (!table->started)
		table_find_fields(table);
	table_describe_layout(table);
	if (doubts_tell(&table->doubts, options, list, table->problem) ||
	    table_check_columns(table) ||
	    (options->rules && roster_pack(table)))
		return -1;
	if (list->id_count || list->prefix_count || options->allow_empty)
		return 0;
	if (empty->count && !zeros->count)
		return problem_set(
			table->problem, empty->lines[0],
			"the list is empty: no row has an id in column %u (%s takes it all the same)",
			table->header.column + 1, empty_hint);
	if (zeros->count)
		return problem_set(
			table->problem, zeros->lines[0],
			"the list is empty, as zero stands for no card; if it is meant as an id, use %s",
			LIST_HINT(options, "--allow-zero",
				  "list_allow_zero = on"));
	return problem_set(
		table->problem, 0,
		"the list is empty: no ids were found (%s takes it all the same)",
		empty_hint);
}

void table_free(struct table *table)
{
	drop_held(table);
	free(table->names);
	roster_free(&table->roster);
}
