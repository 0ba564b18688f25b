// SPDX-License-Identifier: GPL-2.0-only
/* Reads the rules in a row. Whatever cannot be read refuses the whole list. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cells.h"
#include "common/list/match.h"
#include "common/list/table.h"
#include "scan.h"
#include "week.h"

#define CELLS_KEPT 65536
#define ROWS_WATCHED 1000
#define COLUMNS_TOLD 5

static int refuse_memory(struct table *table)
{
	return problem_set(table->problem, 0, "%s", strerror(ENOMEM));
}

static int refuse(struct table *table, unsigned int column, const char *why)
{
	return problem_set(table->problem, table->row->line,
			   "\"%.60s\" in column %u (\"%.60s\") %s",
			   table->row->cells[column], column + 1,
			   table_column_name(table, column), why);
}

static int refuse_column(struct table *table, unsigned int column,
			 const char *why)
{
	const char *name = table_column_name(table, column);
	char number[16];

	snprintf(number, sizeof(number), "%u", column + 1);
	return problem_set(
		table->problem, table->row->line,
		"\"%.60s\" in column %s%s%.60s%s %s; say what the column holds with %s \"%.60s=KIND\", where KIND is " LIST_FIELD_NAMES,
		table->row->cells[column], number, *name ? " (\"" : "", name,
		*name ? "\")" : "", why, FIELDS_HINT(table),
		*name ? name : number);
}

/* 0 would be no limit. */
static uint32_t clamp(int64_t second)
{
	return second < 1 ? 1 : second > UINT32_MAX ? UINT32_MAX : second;
}

static int take_date(struct table *table, unsigned int column,
		     enum date_role role, uint32_t seconds[2])
{
	enum list_date_order given = table->options->date_order;
	const char *cell = table->row->cells[column], *why;
	struct date date;

	if (cell_is_no_limit(cell, role))
		return 0;
	why = date_parse(cell, role, &date);
	if (why)
		return refuse(table, column, why);
	if (given && date.shows && date.shows != given)
		return problem_set(
			table->problem, table->row->line,
			"\"%.60s\" is no date in the order that %s gives", cell,
			ORDER_HINT(table));
	if (date.short_year && !given)
		return problem_set(
			table->problem, table->row->line,
			"any number in \"%.60s\" could be the year; write 2027-03-31, or set %s to dmy or mdy",
			cell, ORDER_HINT(table));
	if (date.shows || date.day_first != date.month_first)
		tally_add(&table->roster.dates[date.shows], table->row->line,
			  cell);
	seconds[0] = clamp(date.day_first);
	seconds[1] = clamp(date.month_first);
	return 0;
}

/* Gives the key of the cell's set. @len stays 0 if that is no limit. */
static const char *parse_set(const char *cell, enum roster_set kind,
			     uint8_t *key, size_t *len)
{
	uint32_t doors[1 + CELL_DOORS_MAX];
	struct week week;
	const char *why;
	bool all;

	*key = kind;
	if (kind == ROSTER_HOURS) {
		why = week_parse(cell, &week);
		if (!why && !week_is_full(&week))
			*len = 1 + sizeof(week);
	} else {
		why = cell_parse_doors(cell, &all, doors);
		if (!why && !all)
			*len = 1 + (1 + *doors) * sizeof(*doors);
	}
	if (*len)
		memcpy(key + 1, kind == ROSTER_HOURS ? (void *)&week : doors,
		       *len - 1);
	return why;
}

static int take_set(struct table *table, unsigned int column,
		    enum roster_set kind, uint16_t *set)
{
	const char *cell = table->row->cells[column], *why;
	size_t text_len = 1 + strnlen(cell, SCAN_CELL_MAX + 1), len = 0;
	uint8_t text[SCAN_CELL_MAX + 2], key[1 + sizeof(struct week)];
	struct roster *roster = &table->roster;
	uint32_t number;

	*text = kind;
	memcpy(text + 1, cell, text_len - 1);
	number = catalog_find(&roster->cells, text, text_len);
	if (number) {
		*set = ((uint16_t *)roster->cell_sets.bytes)[number - 1];
		return 0;
	}
	why = parse_set(cell, kind, key, &len);
	if (why)
		return refuse(table, column, why);
	if (len && !(number = catalog_add(&roster->sets, key, len)))
		return refuse_memory(table);
	if (number > RFID_LIST_SETS_MAX)
		return problem_set(
			table->problem, table->row->line,
			"more than the limit of %d different hours and sets of doors",
			RFID_LIST_SETS_MAX);
	*set = number;
	if (roster->cells.count < CELLS_KEPT &&
	    (!catalog_add(&roster->cells, text, text_len) ||
	     !buffer_add(&roster->cell_sets, set, sizeof(*set))))
		return refuse_memory(table);
	return 0;
}

/* Its header may be one for a rule in another language; or the date a birthday. */
static void watch_other(struct table *table, unsigned int column)
{
	const char *cell = table->row->cells[column];
	const char *name = table_column_name(table, column);

	if (table->list->id_count > ROWS_WATCHED ||
	    table->list->warning_count >= COLUMNS_TOLD ||
	    !cell_looks_like_rule(cell))
		return;
	table->fields[column] = LIST_FIELD_NONE;
	problem_set(
		list_new_warning(table->list), table->row->line,
		"\"%.60s\" in column \"%.60s\" is not read as a rule; say with %s \"%.60s=KIND\" which it is, or none",
		cell, name, FIELDS_HINT(table), name);
}

static int take_cell(struct table *table, unsigned int column,
		     struct roster_row *rule)
{
	const char *cell = table->row->cells[column], *why;
	bool active;

	switch (table->fields[column]) {
	case LIST_FIELD_ACTIVE:
	case LIST_FIELD_BLOCKED:
		why = cell_parse_active(cell, table->fields[column], &active);
		if (why)
			return refuse_column(table, column, why);
		rule->inactive |= !active;
		return 0;
	case LIST_FIELD_FROM:
		return take_date(table, column, DATE_START, rule->from);
	case LIST_FIELD_UNTIL:
		return take_date(table, column, DATE_END, rule->until);
	case LIST_FIELD_HOURS:
		return take_set(table, column, ROSTER_HOURS, &rule->hours);
	case LIST_FIELD_DOORS:
		return take_set(table, column, ROSTER_DOORS, &rule->doors);
	case LIST_FIELD_UNHEADED:
		if (!cell_looks_like_rule(cell))
			return 0;
		/* fall through */
	case LIST_FIELD_ODD_RULE:
		return refuse_column(table, column,
				     "may be a rule, but of no known kind");
	case LIST_FIELD_OTHER:
		watch_other(table, column);
		return 0;
	default:
		return 0;
	}
}

/* An unquoted delimiter moves a rule into a column where it counts for nothing. */
static bool has_moved(struct table *table)
{
	const struct list_row *row = table->row;
	struct roster *roster = &table->roster;

	roster->first_width = roster->first_width ?: row->count;
	if (row->fixed || row->count <= table->width || !table->has_rules)
		return false;
	for (unsigned int i = table->width; i < row->count; i++)
		if (*row->cells[i] && table->kinds[i] != COLUMN_EXTRA)
			return true;
	/* Some programs end each row with a delimiter. */
	return row->count != roster->first_width;
}

static int read_rule(struct table *table, struct roster_row *rule)
{
	const struct list_row *row = table->row;
	unsigned int seen = 0;

	if (has_moved(table))
		return problem_set(
			table->problem, row->line,
			"\"%.60s\" has more cells than the header; quote cells that hold the delimiter",
			row->text);
	for (unsigned int i = 0; i < row->count; i++) {
		enum list_field field = table->fields[i];

		if (!*row->cells[i])
			continue;
		if (field >= LIST_FIELD_FROM && field <= LIST_FIELD_DOORS &&
		    seen & 1 << field)
			return refuse_column(
				table, i,
				"is the row's second rule of its kind");
		seen |= 1 << field;
		if (take_cell(table, i, rule))
			return -1;
	}
	return 0;
}

int roster_take(struct table *table, const struct list_entry *entry)
{
	struct roster_row rule = { .line = table->row->line }, *rows;
	struct roster *roster = &table->roster;
	uint32_t known = roster->keys.count, number, row;
	struct roster_entry *listed;
	uint8_t key[LIST_KEY_SIZE];

	if (read_rule(table, &rule))
		return -1;
	number = catalog_add(&roster->keys, key,
			     list_match_key(key, entry->bytes, entry->len,
					    entry->prefix_bits));
	if (!number || !buffer_add(&roster->rows, &rule, sizeof(rule)) ||
	    (number > known &&
	     !buffer_extend(&roster->entries, sizeof(*listed))))
		return refuse_memory(table);

	rows = roster->rows.bytes;
	row = roster->rows.len / sizeof(rule);
	listed = (struct roster_entry *)roster->entries.bytes + number - 1;
	*(listed->last ? &rows[listed->last - 1].next : &listed->first) = row;
	listed->last = row;
	return 0;
}

void roster_free(struct roster *roster)
{
	catalog_free(&roster->keys);
	catalog_free(&roster->sets);
	catalog_free(&roster->cells);
	free(roster->entries.bytes);
	free(roster->rows.bytes);
	free(roster->cell_sets.bytes);
}
