// SPDX-License-Identifier: GPL-2.0-only
#include "common/list/table.h"
#include "dates.h"

static bool read_date(const struct table *table, unsigned int column,
		      struct date *date)
{
	enum list_field field = table->fields[column];

	return (field == LIST_FIELD_FROM || field == LIST_FIELD_UNTIL) &&
	       !date_parse(table->row->cells[column], DATE_START, date) &&
	       !date->short_year;
}

const char *edit_dates_spell(const struct edit_dates *dates,
			     const struct table *table, unsigned int column,
			     char iso[DATE_TEXT_SIZE])
{
	struct date date;

	if (!dates->order || !read_date(table, column, &date) ||
	    date.day_first == date.month_first)
		return NULL;
	return date_to_iso(iso, table->row->cells[column], dates->order);
}

static void rewrite(const struct edit_dates *dates, const struct table *table,
		    unsigned int column)
{
	struct draft_row row = { table->row->line, list_row_lines(table->row) };
	struct draft_cells cells = { 0 };
	char iso[DATE_TEXT_SIZE];

	cells.texts[column] = edit_dates_spell(dates, table, column, iso);
	draft_set_cells(dates->draft, row, &cells);
}

void edit_dates_note(struct edit_dates *dates, const struct table *table,
		     bool own)
{
	const struct list_row *row = table->row;
	bool again = dates->line == row->line; /* for its second id */
	struct date date;

	dates->line = row->line;
	for (unsigned int i = 0; dates->watched && i < row->count; i++) {
		if (!read_date(table, i, &date))
			continue;
		if (date.shows)
			*(own ? &dates->own_orders : &dates->other_orders) |=
				1 << date.shows;
		if (again || date.day_first == date.month_first)
			continue;
		dates->unclear++;
		if (dates->draft)
			rewrite(dates, table, i);
	}
}

enum list_date_order edit_dates_at_stake(const struct edit_dates *dates)
{
	if (!dates->unclear || dates->other_orders)
		return LIST_ORDER_UNKNOWN;
	if (dates->own_orders == 1 << LIST_DAY_FIRST)
		return LIST_DAY_FIRST;
	return dates->own_orders == 1 << LIST_MONTH_FIRST ? LIST_MONTH_FIRST :
							    LIST_ORDER_UNKNOWN;
}
