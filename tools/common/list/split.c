// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the delimiter for a row of text. */
#include <ctype.h>
#include <string.h>

#include "formats/csv.h"
#include "table.h"

/* Facility,card beside a label, a name or the card's other number. */
static bool has_facility_inside(const struct table *table, const char *text)
{
	const char *comma = strpbrk(text, CSV_DELIMITERS), *why = NULL;
	struct list_entry entry;

	if (!comma || *comma != ',' || comma == text ||
	    !isdigit((uint8_t)comma[-1]) ||
	    strspn(comma + 1, "0123456789") != 5 ||
	    strpbrk(comma + 1, CSV_DELIMITERS))
		return false;
	if (list_entry_parse_loose(text, table->options, &entry, &why))
		return table->options->format != ID_FORMAT_HEX;
	return why && !text[strspn(text, "0123456789, ")];
}

/* Is the comma, or whatever else could split the row, a part of its id? */
static bool is_one_id(const struct table *table)
{
	const struct list_options *options = table->options;
	const char *whole = table->row->cells[0];

	if (list_entry_is_exponent(whole))
		return true;
	if (!strchr(whole, '\t') && table_is_entry(table, whole))
		return true;
	if (options->format == ID_FORMAT_FACILITY &&
	    !table->row->text[strspn(table->row->text, "0123456789, ")])
		return true;
	return !table->header.column && has_facility_inside(table, whole);
}

/* For a row for which no header or earlier row has set a delimiter. */
char table_split_by_guess(struct table *table)
{
	struct list_row *row = table->row;

	csv_split(row, '\0');
	if (row->fixed || !strpbrk(row->text, CSV_DELIMITERS) ||
	    is_one_id(table))
		return '\0';
	for (const char *at = CSV_DELIMITERS; *at; at++) {
		csv_split(row, *at);
		if (row->count > 1)
			return *at;
	}
	csv_split(row, '\0');
	return '\0';
}

void table_split(struct table *table)
{
	if (*table->delimiter)
		csv_split(table->row, *table->delimiter);
	else
		table_split_by_guess(table);
}
