// SPDX-License-Identifier: GPL-2.0-only
/* The columns beside that of the ids: which are read, and which only seem to be. */
#include <string.h>

#include "common/text.h"
#include "table.h"
#include "words.h"

#define EXTRA_HINT(table) \
	LIST_HINT((table)->options, "--extra-columns", "list_extra_columns")
#define OTHER_COLUMNS_TOLD 3

static const char *name_of(const struct table *table, unsigned int column)
{
	return table->names ? list_row_cell(table->names, column) : "";
}

static bool is_read(const struct table *table, unsigned int column)
{
	return column == table->header.column ||
	       (int)column == table->header.facility ||
	       table->kinds[column] == COLUMN_EXTRA;
}

static bool wants_no_extra(const struct table *table)
{
	const char *wanted = table->options->extra_columns;

	return wanted && !strcasecmp(wanted, "none");
}

static void add_extra(struct table *table, unsigned int column)
{
	if (column == table->header.column)
		return;
	table->kinds[column] = COLUMN_EXTRA;
	table->has_extra = true;
}

static bool add_extra_by_name(struct table *table, const char *name)
{
	bool found = false;
	long long number;

	if (text_to_number(name, 1, LIST_CELLS_MAX - 1, &number)) {
		add_extra(table, number - 1);
		return true;
	}
	for (unsigned int i = 0; table->names && i < table->names->count; i++) {
		if (words_equal(name_of(table, i), name)) {
			add_extra(table, i);
			found = true;
		}
	}
	return found;
}

static int add_extras(struct table *table, bool all_named)
{
	const char *at = wants_no_extra(table) ? NULL :
						 table->options->extra_columns;

	while (at && *at) {
		size_t len = strcspn(at, ",");
		char name[128];

		snprintf(name, sizeof(name), "%.*s", (int)len, at);
		if (!add_extra_by_name(table, text_trim(name)) && all_named)
			return problem_set(
				table->problem, 0,
				"no column is headed \"%.60s\", which %s names",
				text_trim(name), EXTRA_HINT(table));
		at += len + !!at[len];
	}
	return 0;
}

static enum list_field field_of(const struct table *table, unsigned int column)
{
	const char *name = name_of(table, column);
	enum list_field field;

	if (is_read(table, column))
		return LIST_FIELD_NONE;
	field = list_field_of(table->options->rule_columns, name, column + 1);
	/* What a JSON object has beside its ids has no name of its own. */
	if (!field && table->keyed &&
	    (!strcmp(name, "key") || !strcmp(name, "value")))
		return LIST_FIELD_UNHEADED;
	return field;
}

int table_sort_columns(struct table *table)
{
	const char *own = name_of(table, table->header.column);

	for (unsigned int i = 0; table->names && i < table->names->count; i++) {
		const char *name = name_of(table, i);

		if (table->kinds[i] != COLUMN_OTHER)
			continue;
		if (table->keyed && !strcmp(name, own))
			add_extra(table, i);
		else if (words_equal(name, "tid") || words_refuse(name))
			table->kinds[i] = COLUMN_SETTLED;
		else if (words_mention_tag(name))
			table->kinds[i] = COLUMN_TAGGED;
	}
	/* A key may still turn up in a later record. */
	if (add_extras(table, !table->keyed))
		return -1;
	for (unsigned int i = 0; i < LIST_CELLS_MAX; i++)
		table->fields[i] = field_of(table, i);
	return 0;
}

/* Numbers are everywhere, so a cell needs a header or a letter to speak for it. */
static bool looks_like_id(const struct table *table, unsigned int column,
			  const char *id)
{
	const char *cell = table->row->cells[column];
	bool hex = table->options->format == ID_FORMAT_HEX;
	size_t len = strlen(cell);
	bool alike, lettered;

	if (len < LIST_LIKELY_ID_CHARS)
		return false;
	alike = len == strlen(id);
	if (table->kinds[column] != COLUMN_TAGGED && !(hex && alike))
		return false;
	lettered = strpbrk(cell, "ABCDEFabcdef");
	if (table->kinds[column] == COLUMN_TAGGED ? hex && !alike && !lettered :
						    !lettered)
		return false;
	return strcasecmp(cell, id) &&
	       (table_is_entry(table, cell) ||
		(table->options->format == ID_FORMAT_FACILITY &&
		 list_entry_is_run_together(cell)));
}

void table_watch_columns(struct table *table, const char *id)
{
	const struct list_row *row = table->row;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *name;

		if (table->kinds[i] == COLUMN_SETTLED || is_read(table, i) ||
		    !looks_like_id(table, i, id))
			continue;
		table->kinds[i] = COLUMN_SETTLED;
		if (wants_no_extra(table) ||
		    table->list->warning_count >= OTHER_COLUMNS_TOLD)
			continue;
		name = name_of(table, i);
		problem_set(
			list_new_warning(table->list), row->line,
			"column %u%s%.60s%s has an id too, \"%.60s\", and was not read; name it in %s, or set that to none",
			i + 1, *name ? " (\"" : "", name, *name ? "\")" : "",
			row->cells[i], EXTRA_HINT(table));
	}
}

int table_check_columns(struct table *table)
{
	char rules[300] = "";
	unsigned int count = 0;
	size_t used = 0;

	for (unsigned int i = 0; table->names && i < table->names->count; i++) {
		const char *name = name_of(table, i);

		if (!list_field_is_rule(table->fields[i]) ||
		    used > sizeof(rules) - 50)
			continue;
		/* The items of an array in JSON all have one name. */
		if (i && !strcmp(name, name_of(table, i - 1)))
			continue;
		used += sprintf(rules + used, "%s\"%.40s\"",
				count++ ? ", " : "", name);
	}
	if (count)
		problem_set(
			list_new_warning(table->list), 0,
			"%s %s %s ignored: every listed id gets in, at any time and door; remove a row to keep its id out",
			count > 1 ? "the columns" : "the column", rules,
			count > 1 ? "look like rules, but are" :
				    "looks like a rule, but is");
	return table->keyed ? add_extras(table, true) : 0;
}
