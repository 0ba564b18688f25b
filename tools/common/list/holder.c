// SPDX-License-Identifier: GPL-2.0-only
/* Finds the name of an id's holder in its row. */
#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "table.h"

static const char *cell_of(const struct table *table, enum list_field field)
{
	const struct list_row *row = table->row;

	for (unsigned int i = 0; i < row->count; i++)
		if (table->fields[i] == field && *row->cells[i])
			return row->cells[i];
	return "";
}

/* Without a header, the first cell that starts like a word. */
static const char *guess(const struct table *table)
{
	const struct list_row *row = table->row;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (table->fields[i] == LIST_FIELD_UNHEADED &&
		    (isalpha((uint8_t)*cell) || *cell & 0x80) &&
		    !list_entry_is_likely(cell, table->options))
			return cell;
	}
	return "";
}

void table_find_holder(const struct table *table,
		       const struct list_entry *entry, const char *cell,
		       char holder[LIST_HOLDER_SIZE])
{
	const char *name = cell_of(table, LIST_FIELD_NAME);
	const char *first = cell_of(table, LIST_FIELD_FIRST_NAME);
	const char *last = cell_of(table, LIST_FIELD_LAST_NAME);
	char whole[LIST_HOLDER_SIZE + 1];
	size_t len;

	if (!*name && (!table->names || table->keyed))
		name = guess(table);
	/* The apostrophe keeps a spreadsheet from running the name. */
	name += *name == '\'' && name[1] &&
		strchr(LIST_GUARDED_STARTS, name[1]);
	/* Beside a first name alone, "Name" is the last name. */
	if (*first && !*last)
		last = name;
	else if (*name)
		first = last = "";
	if (*first || *last)
		snprintf(whole, sizeof(whole), "%s%s%s", first,
			 *first && *last ? " " : "", last);
	else if (*name)
		snprintf(whole, sizeof(whole), "%s", name);
	else
		snprintf(whole, sizeof(whole), "%.*s", entry->name_len,
			 cell + entry->name_at);

	len = strnlen(whole, LIST_HOLDER_SIZE - 1);
	while (len && (whole[len] & 0xC0) == 0x80)
		len--;
	whole[len] = '\0';
	strcpy(holder, text_trim(whole));
}
