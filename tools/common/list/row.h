/* SPDX-License-Identifier: GPL-2.0-only */
/* One row of a list: cells, and the line they stand on. */
#ifndef COMMON_LIST_ROW_H
#define COMMON_LIST_ROW_H

#include <stdbool.h>
#include <stddef.h>

#define LIST_CELLS_MAX 1024
#define LIST_ROW_MAX (1024 * 1024)

/* Start it zeroed. */
struct list_row {
	char *text; /* as in the file; a quoted cell may span lines */
	unsigned long line; /* where it starts */

	/* Set by csv_split(). Cells are unquoted and trimmed. */
	char *cells[LIST_CELLS_MAX];
	unsigned int count;
	unsigned int filled; /* how many are not empty */

	/* Private. */
	char *scratch;
	size_t len;
	size_t size;
	bool open_comment; /* the comments just above left a quote open */
};

/* The cell, or "" past the end of the row. */
const char *list_row_cell(const struct list_row *row, unsigned int column);

void list_row_free(struct list_row *row);

#endif
