// SPDX-License-Identifier: GPL-2.0-only
/* The rows that say nothing: comments and empty ones. */
#include <ctype.h>
#include <string.h>

#include "formats/csv.h"
#include "table.h"

/* #N/A, #REF! and their kin stand where a formula failed to give an id. */
static bool is_formula_error(const char *text)
{
	size_t len = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

	if (len > 3 && (text[len] == '!' || text[len] == '?'))
		return strchr(CSV_DELIMITERS "\"", text[len + 1]);
	return (!strncmp(text, "#N/A", len) || !strncmp(text, "#NV", len)) &&
	       len > 2 && strchr(CSV_DELIMITERS "\"", text[len]);
}

static bool is_comment(struct table *table, const char *text)
{
	text += *text == '"';
	if (!strncmp(text, "//", 2))
		return true;
	if (*text != '#' || is_formula_error(text))
		return false;

	/* A first column may be headed # and hold #1, #2 and so on. */
	if (table->header.column && isdigit((uint8_t)text[1]))
		return false;
	text += 1 + (text[1] == '"');
	if (table->started || table->names || !*text ||
	    !strchr(CSV_DELIMITERS, *text))
		return true;
	csv_split(table->row, *text);
	return !list_header_find(table->row, table->options,
				 &(struct list_header){ 0 });
}

bool table_ignores_row(struct table *table)
{
	const char *text = table->row->text;

	while (text_space(text) && *text != '\t')
		text += text_space(text);
	/* In a TSV, a tab at the start is an empty cell and no indent. */
	if (!table->header.column)
		text += strspn(text, " \t");
	if (is_comment(table, text))
		return true;
	if (!table->started && !strncasecmp(text + (*text == '"'), "sep=", 4))
		return true;
	while (text_space(text) ||
	       (*text && strchr(CSV_DELIMITERS "\"", *text)))
		text += text_space(text) ? text_space(text) : 1;
	return !*text;
}
