// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/text.h"
#include "row.h"

/* With a NUL or a comma after each cell. */
#define ROOM (LIST_ROW_MAX + LIST_CELLS_MAX + 2)

int list_row_init(struct list_row *row, struct problem *problem)
{
	row->text = malloc(2 * ROOM);
	if (!row->text)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	row->scratch = row->text + ROOM;
	return 0;
}

void list_row_start(struct list_row *row, unsigned long line)
{
	row->line = line;
	row->fixed = true;
	row->count = 0;
	row->filled = 0;
	/* All empty cells share this. */
	row->scratch[0] = '\0';
	row->len = 1;
}

int list_row_set(struct list_row *row, unsigned int column, const char *text,
		 struct problem *problem)
{
	size_t size = strlen(text) + 1;

	if (!*text)
		return 0;
	if (column >= LIST_CELLS_MAX)
		return problem_set(problem, row->line,
				   "the row has more than %d columns",
				   LIST_CELLS_MAX);
	if (row->len + size > LIST_ROW_MAX)
		return problem_set(problem, row->line,
				   "the row is longer than 1 MiB");
	while (row->count <= column)
		row->cells[row->count++] = row->scratch;
	row->cells[column] =
		text_trim(memcpy(row->scratch + row->len, text, size));
	row->len += size;
	return 0;
}

void list_row_end(struct list_row *row)
{
	char *end = row->text;

	if (!row->count)
		row->cells[row->count++] = row->scratch;
	for (unsigned int i = 0; i < row->count; i++) {
		if (i)
			*end++ = ',';
		end = stpcpy(end, row->cells[i]);
		row->filled += !!*row->cells[i];
	}
	row->len = end - row->text;
}

const char *list_row_cell(const struct list_row *row, unsigned int column)
{
	return column < row->count ? row->cells[column] : "";
}

unsigned int list_row_lines(const struct list_row *row)
{
	unsigned int lines = 1;

	for (const char *at = row->text; (at = strchr(at, '\n')); at++)
		lines++;
	return lines;
}

struct list_row *list_row_copy(const struct list_row *row)
{
	size_t size = row->len + 2;
	struct list_row *copy = malloc(sizeof(*copy) + 2 * size);
	char *end;

	if (!copy)
		return NULL;
	*copy = *row;
	copy->text = strcpy((char *)(copy + 1), row->text);
	copy->scratch = copy->text + size;
	end = copy->scratch;
	for (unsigned int i = 0; i < row->count; i++) {
		copy->cells[i] = end;
		end = stpcpy(end, row->cells[i]) + 1;
	}
	return copy;
}

void list_row_free(struct list_row *row)
{
	free(row->text);
}
