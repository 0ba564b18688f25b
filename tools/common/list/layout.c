// SPDX-License-Identifier: GPL-2.0-only
/*
 * A list guards a door, so every row is an id, a comment, empty, or part of the
 * title and header above the first id. Anything else refuses the whole file.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "csv.h"
#include "table.h"

/* Beside other cells, a shorter value is more likely a count or a year. */
#define LIKELY_ID_CHARS 6
#define TITLE_ROWS_MAX 100

/* Splits a row for which no header or earlier row has set a delimiter. */
static char split_by_guess(struct table *table)
{
	struct list_row *row = &table->row;
	unsigned int most = 1;
	char best = '\0';

	csv_split(row, '\0');
	if (!strpbrk(row->text, CSV_DELIMITERS) ||
	    list_entry_is_exponent(row->cells[0]))
		return '\0';
	if (!strchr(row->cells[0], '\t') &&
	    table_is_entry(table, row->cells[0]))
		return '\0';
	if (table->options->format == ID_FORMAT_FACILITY &&
	    !row->text[strspn(row->text, "0123456789, ")])
		return '\0';
	for (const char *at = CSV_DELIMITERS; *at && most == 1; at++) {
		csv_split(row, *at);
		most = row->count;
		best = most > 1 ? *at : '\0';
	}
	csv_split(row, best);
	return best;
}

static void split_by_layout(struct table *table)
{
	if (*table->delimiter)
		csv_split(&table->row, *table->delimiter);
	else
		split_by_guess(table);
}

/* Counts the cells that are plainly ids, damaged or not, and gives the last. */
static unsigned int count_likely_ids(const struct table *table,
				     unsigned int *column)
{
	const struct list_row *row = &table->row;
	unsigned int count = 0;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (row->filled > 1 && strlen(cell) < LIKELY_ID_CHARS)
			continue;
		if (table_is_entry(table, cell) ||
		    list_entry_is_exponent(cell)) {
			*column = i;
			count++;
		}
	}
	return count;
}

/* Does the split row have a name where the ids should be? */
static bool find_header(const struct table *table, struct list_header *header)
{
	const struct list_options *options = table->options;
	const char *cell = list_row_cell(&table->row, table->header.column);

	if (!table->numbered)
		return list_header_find(&table->row, options->column,
					options->format, header);
	*header = table->header;
	return *cell && !strpbrk(cell, "0123456789#") &&
	       !table_is_entry(table, cell) &&
	       (!table->header_text || table->row.filled > 1);
}

/* Returns 1 if the row was taken as the header, 0 if it is none, or -1. */
static int take_header(struct table *table)
{
	struct list_row *row = &table->row;
	struct list_header header;
	unsigned int most = 0;
	const char *name;
	char best = '\0';

	for (const char *at = CSV_DELIMITERS; *at; at++) {
		csv_split(row, *at);
		if (row->count > most && find_header(table, &header)) {
			most = row->count;
			best = most > 1 ? *at : '\0';
		}
	}
	csv_split(row, best);
	if (!most || !find_header(table, &header))
		return 0;
	name = row->cells[header.column];
	if (header.rival >= 0)
		return problem_set(
			table->problem, row->line,
			"both \"%.60s\" and \"%.60s\" could hold the ids; name the column with %s",
			name, row->cells[header.rival], COLUMN_HINT(table));

	free(table->header_text);
	table->header_text = strdup(row->text);
	if (!table->header_text)
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	text_escape(table->list->column, sizeof(table->list->column), name,
		    strlen(name));
	table->header = header;
	table->header_alone = row->filled == 1;
	table->delimiter[0] = best;
	table->width = row->count;
	table->stray_rows = 0;
	return 1;
}

static int refuse_stray(struct table *table)
{
	const char *column = table->options->column;

	if (table->header_text)
		return problem_set(table->problem, 0, "%s", table->stray.text);
	if (column && !table->numbered)
		return problem_set(table->problem, 0,
				   "no column is headed \"%.60s\"", column);
	return problem_set(
		table->problem, 0,
		"%s (if this is a header, name the id column with %s; if a remark, start it with #)",
		table->stray.text, COLUMN_HINT(table));
}

static int note_stray(struct table *table)
{
	struct list_entry entry;
	const char *cell, *why;
	char pair[PAIR_SIZE];

	if (table->stray_rows++)
		return table->stray_rows > TITLE_ROWS_MAX ?
			       refuse_stray(table) :
			       0;
	split_by_layout(table);
	cell = table_id_cell(table, pair);
	why = list_entry_parse(cell, table->options->format, &entry);
	if (!why || (!*cell && !table->header_text))
		table_refuse_cell(table, &table->stray, table->row.text,
				  "has no cell that is plainly an id");
	else
		table_refuse_cell(table, &table->stray, cell, why);
	return 0;
}

/* A row above which no id has come yet. */
static int take_early_row(struct table *table)
{
	struct list_row *row = &table->row;
	unsigned int column = 0, likely;
	char delimiter;
	int taken;

	if (table->header_text && !table->header_alone) {
		table->started = true;
		split_by_layout(table);
		return table_take_id(table);
	}
	delimiter = split_by_guess(table);
	likely = count_likely_ids(table, &column);
	if (!likely &&
	    !(table->numbered &&
	      table_is_entry(table,
			     list_row_cell(row, table->header.column)))) {
		taken = take_header(table);
		if (taken)
			return taken < 0 ? -1 : 0;
		return note_stray(table);
	}

	table->started = true;
	if (table->stray_rows ||
	    (table->options->column && !table->numbered && !table->header_text))
		return refuse_stray(table);
	if (table->header_text) {
		split_by_layout(table);
		return table_take_id(table);
	}
	if (!table->numbered && likely > 1)
		return problem_set(
			table->problem, row->line,
			"several cells could be the id; write one id a row, or give the column's number with %s",
			COLUMN_HINT(table));
	if (!table->numbered)
		table->header.column = column;
	table->delimiter[0] = delimiter;
	table->width = row->count;
	return table_take_id(table);
}

int table_take_row(struct table *table)
{
	if (table_ignores_row(table))
		return 0;
	/* Exports that were joined, or printed in pages, repeat the header. */
	if (table->header_text && !strcmp(table->row.text, table->header_text))
		return 0;
	if (!table->started)
		return take_early_row(table);
	split_by_layout(table);
	return table_take_id(table);
}

int table_finish(struct table *table)
{
	const struct list *list = table->list;

	if (table->stray_rows)
		return refuse_stray(table);
	if (table->card_numbers > list->id_count / 2)
		return problem_set(table->problem, 0, "%s",
				   table->first_card_number.text);
	if (!list->id_count && !list->prefix_count &&
	    !table->options->allow_empty)
		return problem_set(
			table->problem, 0,
			"the list is empty: no ids were found (%s takes it all the same)",
			HINT(table, "--allow-empty", "list_allow_empty"));
	return 0;
}
