// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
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

static bool append(struct list_row *row, const char *line, bool continues)
{
	size_t len = strlen(line);
	size_t need = row->len + len + 2;

	if (need > row->size) {
		/* The second half is the scratch copy that holds the cells. */
		char *text = realloc(row->text, 4 * need);

		if (!text)
			return false;
		row->text = text;
		row->size = 2 * need;
		row->scratch = text + row->size;
	}
	if (continues)
		row->text[row->len++] = '\n';
	memcpy(row->text + row->len, line, len + 1);
	row->len += len;
	return true;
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

int csv_read(struct list_row *row, struct text_reader *reader,
	     const char *delimiters, struct problem *problem)
{
	enum place place = CELL_START;
	bool stray = false;

	row->len = 0;
	row->line = reader->line + 1;
	do {
		char *line;
		int got = text_read_line(reader, &line, problem);

		if (got < 0 || (!got && place != QUOTED))
			return got;
		if (!got)
			break;
		if (row->len + strlen(line) > LIST_ROW_MAX)
			return problem_set(problem, row->line,
					   "the row is longer than 1 MiB");
		if (!append(row, line, place == QUOTED))
			return problem_set(problem, 0, "%s", strerror(ENOMEM));

		/* A quote in a comment opens nothing. */
		if (place != QUOTED && is_comment(line)) {
			row->open_comment ^= has_odd_quotes(line);
			return 1;
		}
		if (row->open_comment && has_odd_quotes(line))
			return problem_set(
				problem, row->line,
				"this may be the rest of a quoted cell that starts in the comment above; give each of its lines a #");
		row->open_comment = false;
		if (place != QUOTED && !strchr(line, '"'))
			return 1;
		for (; *line; line++) {
			enum place before = place;

			place = step(place, *line, strchr(delimiters, *line));
			stray |= before == CLOSED && place == BARE;
		}
	} while (place == QUOTED);

	/* A lone quote would swallow the rows up to the next one. */
	if (place == QUOTED || (stray && reader->line > row->line))
		return problem_set(problem, row->line, "a quote is not closed");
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
