// SPDX-License-Identifier: GPL-2.0-only
/* The columns beside that of the ids: which are read, and which only seem to be. */
#include <string.h>

#include "common/text.h"
#include "table.h"
#include "words.h"

#define EXTRA_HINT(table) \
	LIST_HINT((table)->options, "--extra-columns", "list_extra_columns")
#define OTHER_COLUMNS_TOLD 3

const char *table_column_name(const struct table *table, unsigned int column)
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
		if (words_equal(table_column_name(table, i), name)) {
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
	const char *name = table_column_name(table, column);
	enum list_field field;

	if (is_read(table, column))
		return LIST_FIELD_NONE;
	field = list_field_of(table->options->rule_columns, name, column + 1);
	/* What a JSON object has beside its ids has no name of its own. */
	if (field == LIST_FIELD_OTHER && table->keyed &&
	    (!strcmp(name, "key") || !strcmp(name, "value")))
		return LIST_FIELD_UNHEADED;
	return field;
}

void table_find_fields(struct table *table)
{
	for (unsigned int i = 0; i < LIST_CELLS_MAX; i++) {
		table->fields[i] = field_of(table, i);
		table->has_rules |= list_field_is_rule(table->fields[i]);
	}
}

int table_sort_columns(struct table *table)
{
	const char *own = table_column_name(table, table->header.column);

	for (unsigned int i = 0; table->names && i < table->names->count; i++) {
		const char *name = table_column_name(table, i);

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
	table_find_fields(table);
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
		name = table_column_name(table, i);
		problem_set(
			list_new_warning(table->list), row->line,
			"column %u%s%.60s%s has an id too, \"%.60s\", and was not read; name it in %s, or set that to none",
			i + 1, *name ? " (\"" : "", name, *name ? "\")" : "",
			row->cells[i], EXTRA_HINT(table));
	}
}

/* Returns how many there are. */
static unsigned int name_rule_columns(const struct table *table)
{
	char *names = table->list->rule_columns;
	unsigned int count = 0;
	size_t used = 0;

	for (unsigned int i = 0; i < LIST_CELLS_MAX; i++) {
		const char *name = table_column_name(table, i);

		if (!list_field_is_rule(table->fields[i]) ||
		    used > sizeof(table->list->rule_columns) - 50)
			continue;
		/* The items of an array in JSON all have one name. */
		if (i && *name &&
		    !strcmp(name, table_column_name(table, i - 1)))
			continue;
		used += sprintf(names + used, "%s", count++ ? ", " : "");
		used += *name ? sprintf(names + used, "\"%.40s\"", name) :
				sprintf(names + used, "%u", i + 1);
	}
	return count;
}

int table_check_columns(struct table *table)
{
	const struct list_options *options = table->options;
	unsigned int count = name_rule_columns(table);
	const struct list_row *names = table->names;
	char missing[LIST_CHOICE_SIZE];

	/* "UID Allowed" passes for one header, and the rest of a row for a name. */
	if (names && !table->keyed && table->named_len &&
	    table_check_spaced_header(
		    table, table_column_name(table, table->header.column),
		    names->line))
		return -1;
	table_tell_answers(table);
	if (count && !options->rules)
		problem_set(
			list_new_warning(table->list), 0,
			"%s %s %s ignored: every listed id gets in, at any time and door; remove a row to keep its id out, or use %s",
			count > 1 ? "the columns" : "the column",
			table->list->rule_columns,
			count > 1 ? "look like rules, but are" :
				    "looks like a rule, but is",
			LIST_HINT(options, "--rules", "list_rules = on"));
	if (options->rules && table->started &&
	    list_fields_miss(options->rule_columns, names ? names->cells : NULL,
			     names ? names->count : 0, missing))
		return problem_set(
			table->problem, 0,
			"no column is headed \"%.60s\", which %s names",
			missing, FIELDS_HINT(table));
	return table->keyed ? add_extras(table, true) : 0;
}

void table_describe_layout(const struct table *table)
{
	struct list_layout *layout = &table->list->layout;

	layout->delimiter = *table->delimiter;
	layout->name_first = table->name_first;
	layout->header_line = table->names ? table->names->line : 0;
	layout->header_lines = table->names ? list_row_lines(table->names) : 0;
	layout->width = table->width;
	layout->id_column = table->header.column;
	layout->facility_column = table->header.facility;
	for (enum list_field field = 0; field < LIST_FIELDS; field++)
		layout->columns[field] = -1;
	for (int i = LIST_CELLS_MAX - 1; i >= 0; i--)
		layout->columns[table->fields[i]] = i;
}
