// SPDX-License-Identifier: GPL-2.0-only
/* Takes the id from a row whose layout is known. */
#include <ctype.h>
#include <string.h>

#include "csv.h"
#include "table.h"

bool table_is_entry(const struct table *table, const char *cell)
{
	struct list_entry entry;

	return !list_entry_parse(cell, table->options->format, &entry);
}

int table_refuse_cell(struct table *table, struct problem *problem,
		      const char *cell, const char *why)
{
	const struct list_row *row = &table->row;
	struct list_entry entry;

	if (table->options->format == ID_FORMAT_HEX) {
		const char *printed = strchr(cell, ',') ? cell : row->text;

		if (strchr(printed, ',') &&
		    !list_entry_parse(printed, ID_FORMAT_FACILITY, &entry))
			return problem_set(
				problem, row->line,
				"\"%.60s\" looks like facility,card; if so, set %s to facility",
				printed, FORMAT_HINT(table));
		if (list_entry_parse(cell, ID_FORMAT_HEX, &entry) &&
		    entry.card_number)
			return problem_set(
				problem, row->line,
				"\"%.60s\" %s; if it is a decimal card number, set %s to decimal",
				cell, why, FORMAT_HINT(table));
	}
	if (!*cell)
		return problem_set(
			problem, row->line,
			"the row has no id in column %u; fill it in, or start the row with #",
			table->header.column + 1);
	return problem_set(problem, row->line, "\"%.60s%s\" %s", cell,
			   strlen(cell) > 60 ? "..." : "", why);
}

/* Nobody said that the ids are hex, and this one has no letter to show it. */
static int weigh_number(struct table *table, const char *cell,
			const struct list_entry *entry)
{
	unsigned long line = table->row.line;

	if (entry->rounded)
		return table_refuse_cell(
			table, table->problem, cell,
			"looks rounded by a spreadsheet, which keeps 15 digits; if it is right, put 0x before it");
	if (entry->card_number && !table->card_numbers++)
		problem_set(
			&table->first_card_number, line,
			"\"%.60s\" looks like a decimal card number; set %s to decimal or to hex",
			cell, FORMAT_HINT(table));
	if ((entry->number || entry->card_number) && !*table->list->doubt.text)
		problem_set(
			&table->list->doubt, line,
			"\"%.60s\" has only digits and was read as hex; check that it is no decimal number and has lost no leading zeros",
			cell);
	return 0;
}

/* Cells beyond the header have moved the id, or are more ids. */
static bool has_excess(const struct table *table)
{
	for (unsigned int i = table->width; i < table->row.count; i++) {
		const char *cell = table->row.cells[i];

		if (*cell && (table->header.column || isdigit((uint8_t)*cell) ||
			      table_is_entry(table, cell)))
			return true;
	}
	return false;
}

const char *table_id_cell(const struct table *table, char pair[PAIR_SIZE])
{
	const char *cell = list_row_cell(&table->row, table->header.column);

	if (table->header.facility < 0)
		return cell;
	snprintf(pair, PAIR_SIZE, "%.60s,%.60s",
		 list_row_cell(&table->row, table->header.facility), cell);
	return pair;
}

/* Takes the id of a row that has been split. */
int table_take_id(struct table *table)
{
	struct list_row *row = &table->row;
	struct list_entry entry;
	char pair[PAIR_SIZE];
	const char *cell = table_id_cell(table, pair);
	const char *why =
		list_entry_parse(cell, table->options->format, &entry);

	if (why)
		return table_refuse_cell(table, table->problem, cell, why);
	if (table->header.column && *row->cells[0] == '#')
		return problem_set(
			table->problem, row->line,
			"this could be a comment or a numbered row; put a space after the #, or remove it");
	if (has_excess(table))
		return table_refuse_cell(
			table, table->problem, row->text,
			"has more cells than the rows above; write one id a row, and quote cells that hold the delimiter");
	if (!table->options->format_given && weigh_number(table, cell, &entry))
		return -1;
	return list_add(table->list, &entry, row->line, table->problem);
}
