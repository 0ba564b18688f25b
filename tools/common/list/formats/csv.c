// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "csv.h"

enum place {
	CELL_START,
	BARE,
	QUOTED,
	CLOSED, /* just after a quote that may be the first of two */
};

static enum place step(enum place place, char next, bool is_delimiter)
{
	if (place == QUOTED)
		return next == '"' ? CLOSED : QUOTED;
	if (is_delimiter)
		return CELL_START;
	if (place == BARE)
		return BARE;
	if (next == '"')
		return QUOTED;
	return next == ' ' ? place : BARE;
}

static void append(struct list_row *row, const char *line, bool continues)
{
	if (continues)
		row->text[row->len++] = '\n';
	row->len = stpcpy(row->text + row->len, line) - row->text;
}

static bool ends_cell(const char *text, const char *delimiters)
{
	return strchr(delimiters, text[strspn(text, " ")]);
}

/* The quote that ends the cell which @quote opens, if it is on this line. */
static char *find_mate(char *quote, const char *delimiters)
{
	/* Two ditto marks on one line are no pair. */
	if (ends_cell(quote + 1, delimiters))
		return NULL;
	while ((quote = strchr(quote + 1, '"')) && quote[1] == '"')
		quote++;
	return quote && ends_cell(quote + 1, delimiters) ? quote : NULL;
}

/* An apostrophe opens nothing, and an id may have one before it. */
static void disarm_stray_quotes(char *line, const char *delimiters)
{
	while (*line) {
		line += strspn(line, " ");
		if (*line == '"') {
			char *mate = find_mate(line, delimiters);

			if (mate)
				line = mate;
			else
				*line = '\'';
		}
		line += strcspn(line, delimiters);
		line += !!*line;
	}
}

static bool has_odd_quotes(const char *line)
{
	bool odd = false;

	for (; (line = strchr(line, '"')); line++)
		odd = !odd;
	return odd;
}

static bool is_comment(const char *line)
{
	line += strspn(line, " \t");
	return *line == '#' || !strncmp(line, "//", 2);
}

int csv_read(struct csv_reader *reader, struct list_row *row,
	     const char *delimiters, struct problem *problem)
{
	enum place place = CELL_START;
	bool stray = false;

	row->len = 0;
	row->line = reader->text.line + 1;
	do {
		char *line;
		int got = text_read_line(&reader->text, &line, problem);

		if (got < 0 || (!got && place != QUOTED))
			return got;
		if (!got)
			break;
		if (row->len + strlen(line) > LIST_ROW_MAX)
			return problem_set(problem, row->line,
					   "the row is longer than 1 MiB");
		if (reader->stray_quotes)
			disarm_stray_quotes(line, delimiters);
		append(row, line, place == QUOTED);

		/* A quote in a comment opens nothing. */
		if (place != QUOTED && is_comment(line)) {
			reader->open_comment ^= has_odd_quotes(line);
			return 1;
		}
		if (reader->open_comment && has_odd_quotes(line))
			return problem_set(
				problem, row->line,
				"this may be the rest of a quoted cell that starts in the comment above; give each of its lines a #");
		reader->open_comment = false;
		if (place != QUOTED && !strchr(line, '"'))
			return 1;
		for (; *line; line++) {
			enum place before = place;

			place = step(place, *line, strchr(delimiters, *line));
			stray |= before == CLOSED && place == BARE;
		}
	} while (place == QUOTED);

	/* A lone quote would swallow the rows up to the next one. */
	if (place == QUOTED || (stray && reader->text.line > row->line))
		return problem_set(
			problem, row->line,
			"a quote is not closed; if it is plain text, such as a ditto mark, use %s",
			reader->quote_hint);
	return 1;
}

static void end_cell(struct list_row *row, char *start, char *end)
{
	*end = '\0';
	start = text_trim(start);
	row->cells[row->count++] = start;
	row->filled += !!*start;
}

void csv_split(struct list_row *row, char delimiter)
{
	enum place place = CELL_START;
	char *start = row->scratch;
	char *end = start;

	if (row->fixed)
		return;
	row->count = 0;
	row->filled = 0;
	for (const char *at = row->text; *at; at++) {
		enum place before = place;

		place = step(place, *at, *at == delimiter);
		if (place == CELL_START && *at == delimiter) {
			if (row->count == LIST_CELLS_MAX - 1)
				continue;
			end_cell(row, start, end++);
			start = end;
			continue;
		}
		/* Text after a closing quote does not join the quoted text. */
		if (before == CLOSED && place == BARE)
			*end++ = '"';
		if (*at != '"' || place == BARE || before == CLOSED)
			*end++ = *at;
	}
	end_cell(row, start, end);
}

const char *csv_cell_end(const char *start, const char *end, char delimiter)
{
	for (enum place place = CELL_START; start < end; start++) {
		place = step(place, *start, *start == delimiter);
		if (place == CELL_START && *start == delimiter)
			break;
	}
	return start;
}
