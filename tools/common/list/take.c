// SPDX-License-Identifier: GPL-2.0-only
/* Takes the ids from a row whose layout is known. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "formats/csv.h"
#include "table.h"
#include "words.h"

#define PAIR_SIZE 128

bool table_is_entry(const struct table *table, const char *cell)
{
	struct list_entry entry;

	return !list_entry_parse(cell, table->options->format, &entry);
}

static int refuse_cell(struct table *table, const char *cell, const char *why)
{
	const char *hint =
		LIST_HINT(table->options, "--id-format", "list_id_format");
	const struct list_row *row = table->row;
	struct list_entry entry;

	if (table->options->format == ID_FORMAT_HEX) {
		const char *printed = strchr(cell, ',') ? cell : row->text;

		if (strchr(printed, ',') &&
		    !list_entry_parse(printed, ID_FORMAT_FACILITY, &entry))
			return problem_set(
				table->problem, row->line,
				"\"%.60s\" looks like facility,card; if so, set %s to facility",
				printed, hint);
		if (list_entry_parse(cell, ID_FORMAT_HEX, &entry) &&
		    entry.card_number)
			return problem_set(
				table->problem, row->line,
				"\"%.60s\" %s; if it is a decimal card number, set %s to decimal%s",
				cell, why, hint,
				list_entry_is_run_together(cell) ?
					", and if facility and card run together, to facility" :
					"");
	}
	return problem_set(table->problem, row->line, "\"%.60s%s\" %s", cell,
			   strlen(cell) > 60 ? "..." : "", why);
}

static void note(struct table *table, enum doubt doubt, const char *cell)
{
	tally_add(&table->doubts.tallies[doubt], table->row->line, cell);
}

/* Rows without an id have a limit too, or an endless input would never end. */
static int skip(struct table *table, enum doubt doubt, const char *cell)
{
	note(table, doubt, cell);
	if (table->doubts.tallies[doubt].count <= RFID_LIST_IDS_MAX)
		return 0;
	return problem_set(table->problem, table->row->line,
			   "more than the limit of %d rows without an id",
			   RFID_LIST_IDS_MAX);
}

/* Cells beyond the header have moved the id, or are more ids. */
static bool has_excess(const struct table *table)
{
	const struct list_row *row = table->row;

	for (unsigned int i = table->width; i < row->count && !row->fixed;
	     i++) {
		const char *cell = row->cells[i];

		if (*cell && table->kinds[i] != COLUMN_EXTRA &&
		    (table->header.column || isdigit((uint8_t)*cell) ||
		     table_is_entry(table, cell)))
			return true;
	}
	return false;
}

/* Two lone quotes make one cell of the rows between them. Are ids among those? */
static bool has_swallowed_rows(const struct table *table)
{
	const struct list_row *row = table->row;
	int hidden = 0;

	if (row->fixed || !*table->delimiter ||
	    !memchr(row->text, '\n', row->len))
		return false;
	for (const char *at = row->text; *at; at += !!*at) {
		size_t len =
			strcspn(at, (char[]){ *table->delimiter, '\n', '\0' });
		char piece[LIST_CELL_MAX + 1];

		snprintf(piece, sizeof(piece), "%.*s", (int)len, at);
		hidden += list_entry_is_likely(piece, table->options);
		at += len;
	}
	for (unsigned int i = 0; i < row->count; i++)
		hidden -= !strchr(row->cells[i], '\n') &&
			  list_entry_is_likely(row->cells[i], table->options);
	return hidden > 0;
}

/* In a list of ids and names, "4F 5A D0 84 Ed" is no id of five bytes. */
static void cut_name(const struct table *table, const char *cell,
		     struct list_entry *entry)
{
	const char *name = strrchr(cell, ' ');

	if (entry->ends_in_name && table->named_len &&
	    entry->len == table->named_len + strlen(name + 1) / 2) {
		entry->len = table->named_len;
		entry->ends_in_name = false;
	}
}

/* Returns NULL, or what is wrong with the cell. */
static const char *parse(struct table *table, const char *cell,
			 struct list_entry *entry)
{
	const char *why = list_entry_parse(cell, table->options->format, entry);
	bool first = !table->list->id_count && !table->list->prefix_count;

	if (why && !list_entry_parse_loose(cell, table->options, entry, &why))
		return why;
	if (entry->named)
		table->named_len = entry->len;
	else
		cut_name(table, cell, entry);

	/* Any word may stand before an id only if one does in every row. */
	if (first && !table->names && table->row->filled == 1)
		table->name_first = entry->name_first;
	if (entry->name_first != table->name_first)
		return entry->name_first ?
			       why :
			       "has no name before its id, unlike the first row; if that is a remark, start it with #";
	if (entry->rounded && !table->options->format_given)
		return "looks rounded by a spreadsheet, which keeps 15 digits; if it is right, put 0x before it";
	return NULL;
}

static void strip(struct table *table, const char *cell,
		  struct list_entry *entry, bool *stripped)
{
	for (enum list_wrapping i = 0; i < LIST_WRAPPINGS && !*stripped; i++) {
		struct list_entry inner;

		if (!(table->options->strip & 1 << i) ||
		    !list_unwrap(i, entry, &inner))
			continue;
		/* Without its BCC, a fragment is still one: leave that to be told. */
		if (i == LIST_BCC &&
		    list_unwrap(LIST_CASCADE, entry, &(struct list_entry){ 0 }))
			return;
		tally_add(&table->doubts.fitting[i][entry->len],
			  table->row->line, cell);
		if (inner.prefix_bits)
			note(table, DOUBT_FRAGMENT, cell);
		*entry = inner;
		*stripped = true;
	}
}

static void reverse(struct list_entry *entry)
{
	for (uint8_t *low = entry->bytes, *high = low + entry->len - 1;
	     low < high; low++, high--) {
		uint8_t byte = *low;

		*low = *high;
		*high = byte;
	}
}

static bool is_zero(const struct list_entry *entry)
{
	return !entry->prefix_bits && !entry->bytes[0] &&
	       !memcmp(entry->bytes, entry->bytes + 1, entry->len - 1);
}

static bool is_all_zeros(const char *cell)
{
	return *cell == '0' && !cell[strspn(cell, "0")];
}

static int keep(struct table *table, const struct list_entry *entry,
		const char *cell, unsigned int column)
{
	const struct list_options *options = table->options;
	char holder[LIST_HOLDER_SIZE];
	struct list_find find = { entry, holder, table, column };

	if (list_add(table->list, entry, table->row->line, table->problem) ||
	    (options->rules && roster_take(table, entry)))
		return -1;
	if (!options->visit)
		return 0;
	table_find_holder(table, entry, cell, holder);
	if (!options->visit(options->context, &find))
		return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
	return 0;
}

/* Unless it is @optional, an empty cell is pointed out. */
static int take_cell(struct table *table, const char *cell, unsigned int column,
		     bool optional)
{
	const struct list_options *options = table->options;
	struct list_entry entry;
	bool stripped = false;
	const char *why = *cell ? parse(table, cell, &entry) : "";

	if (why && (words_mean_nothing(cell) || is_all_zeros(cell)))
		return optional ? 0 :
				  skip(table,
				       *cell == '0' && !options->allow_zero ?
					       DOUBT_ZERO :
					       DOUBT_EMPTY,
				       cell);
	if (why)
		return refuse_cell(table, cell, why);
	if (options->strip && options->format == ID_FORMAT_HEX &&
	    !entry.prefix_bits)
		strip(table, cell, &entry, &stripped);
	if (is_zero(&entry) && !options->allow_zero)
		return skip(table, DOUBT_ZERO, cell);
	if (!stripped)
		doubts_weigh(&table->doubts, options, &entry, table->row->line,
			     cell);
	if (options->reversed && entry.prefix_bits)
		return refuse_cell(
			table, cell,
			"is a prefix rule, whose bytes cannot be reversed");
	if (options->reversed)
		reverse(&entry);
	return keep(table, &entry, cell, column);
}

static int take_column(struct table *table, unsigned int column, bool optional)
{
	const char *cell = list_row_cell(table->row, column);
	char pair[PAIR_SIZE];

	if (table->header.facility < 0 || words_mean_nothing(cell))
		return take_cell(table, cell, column, optional);
	/* A member without a card often has the site's facility all the same. */
	if (is_all_zeros(cell) && !table->options->allow_zero)
		return skip(table, DOUBT_ZERO, cell);
	snprintf(pair, sizeof(pair), "%.60s,%.60s",
		 list_row_cell(table->row, table->header.facility), cell);
	return take_cell(table, pair, column, optional);
}

int table_take_ids(struct table *table)
{
	const struct list_row *row = table->row;
	const char *cell = list_row_cell(row, table->header.column);
	bool has_more = false;

	for (unsigned int i = 0; table->has_extra && i < row->count; i++)
		has_more |= table->kinds[i] == COLUMN_EXTRA && *row->cells[i];
	if (take_column(table, table->header.column, has_more))
		return -1;
	if (table->header.column && *row->cells[0] == '#' && !table->keyed)
		return problem_set(
			table->problem, row->line,
			"this could be a comment or a numbered row; put a space after the #, or remove it");
	if (has_excess(table))
		return refuse_cell(
			table, row->text,
			"has more cells than the rows above; write one id a row, and quote cells that hold the delimiter");
	for (unsigned int i = 0; has_more && i < row->count; i++)
		if (table->kinds[i] == COLUMN_EXTRA &&
		    take_column(table, i, true))
			return -1;
	if (row->count > 1) {
		table_watch_columns(table, cell);
		table_watch_answers(table);
	}
	if (has_swallowed_rows(table))
		note(table, DOUBT_SWALLOWED, cell);
	return 0;
}
