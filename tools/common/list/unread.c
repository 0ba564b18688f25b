// SPDX-License-Identifier: GPL-2.0-only
/* What may be meant as a rule, but stands where none is read. */
#include <ctype.h>
#include <string.h>

#include "rules/cells.h"
#include "table.h"

#define ROWS_WATCHED 1000
#define COLUMNS_TOLD 5

/* What the cells of a column have been so far. */
#define SEEN_WORD 1 /* such as yes */
#define SEEN_SIGN \
	2 /* such as Y or 0, which may be anything in a mixed column */
#define SEEN_OTHER 4

static bool is_unread(const struct table *table, unsigned int column)
{
	return table->fields[column] == LIST_FIELD_OTHER ||
	       (table->fields[column] == LIST_FIELD_UNHEADED && !table->keyed);
}

void table_watch_answers(struct table *table)
{
	const struct list_row *row = table->row;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];
		uint8_t *seen = &table->answers[i];

		if (!*cell || !is_unread(table, i) || *seen & SEEN_WORD ||
		    (*seen & SEEN_OTHER &&
		     table->list->id_count > ROWS_WATCHED))
			continue;
		/* A reader's export has counts and antennas that are all 1. */
		if (!cell_is_answer(cell) ||
		    (isdigit((uint8_t)*cell) && !table->options->rules))
			*seen |= SEEN_OTHER;
		else
			*seen |= isalpha((uint8_t)*cell) && cell[1] ?
					 SEEN_WORD :
					 SEEN_SIGN;
	}
}

void table_tell_answers(struct table *table)
{
	for (unsigned int i = 0, told = 0;
	     i < LIST_CELLS_MAX && told < COLUMNS_TOLD; i++) {
		const char *name = table_column_name(table, i);
		uint8_t seen = table->answers[i];
		char number[16];

		if (!is_unread(table, i) ||
		    !(seen & SEEN_WORD || seen == SEEN_SIGN))
			continue;
		told++;
		snprintf(number, sizeof(number), "%u", i + 1);
		problem_set(
			list_new_warning(table->list), 0,
			"column %s%s%.60s%s says yes or no, but is not read as a rule; say with %s \"%.60s=KIND\" whether it is active, blocked or none",
			number, *name ? " (\"" : "", name, *name ? "\")" : "",
			FIELDS_HINT(table), *name ? name : number);
	}
}

static bool names_rule(const char *text, int len)
{
	char words[LIST_CHOICE_SIZE];

	snprintf(words, sizeof(words), "%.*s", len, text);
	return list_field_is_rule(list_field_of(NULL, words, 0));
}

/* Past the word at @text, and the gap after it. */
static const char *next_word(const char *text)
{
	text += strcspn(text, " =");
	return text + strspn(text, " =");
}

static bool has_later_rule(const char *header)
{
	for (const char *at = next_word(header); *at; at = next_word(at)) {
		const char *next = next_word(at);

		/* Some take two words, as "Last day" does. */
		if (names_rule(at, next - at) ||
		    names_rule(at, next_word(next) - at))
			return true;
	}
	return false;
}

int table_check_spaced_header(struct table *table, const char *header,
			      unsigned long line)
{
	bool rules = table->options->rules;

	if (table->list->layout.spaced_rules || !has_later_rule(header))
		return 0;
	table->list->layout.spaced_rules = true;
	problem_set(
		rules ? table->problem : list_new_warning(table->list), line,
		"\"%.60s\" names a rule, but spaces make no columns%s; put commas or tabs between them%s%s",
		header, rules ? "" : ", and every listed id gets in",
		rules ? "" : ", and use ",
		rules ? "" :
			LIST_HINT(table->options, "--rules",
				  "list_rules = on"));
	return rules ? -1 : 0;
}
