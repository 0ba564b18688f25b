/* SPDX-License-Identifier: GPL-2.0-only */
/* One row of a list: cells, and the line they stand on. */
#ifndef COMMON_LIST_ROW_H
#define COMMON_LIST_ROW_H

#include <stdbool.h>

#include "common/problem.h"

#define LIST_CELLS_MAX 1024
#define LIST_ROW_MAX (1024 * 1024)

/*
 * Start it zeroed. A row of a text file has no cells until csv_split() is given
 * a delimiter, which only the header or the first id can tell.
 */
struct list_row {
	char *text; /* as in the file, or the cells with commas between */
	unsigned long line; /* where it starts */
	bool fixed; /* the format itself says where each cell ends */

	char *cells[LIST_CELLS_MAX]; /* unquoted and trimmed */
	unsigned int count;
	unsigned int filled; /* how many are not empty */

	/* For the formats. */
	char *scratch; /* holds the cells */
	size_t len; /* of the text; while a fixed row is built, of its cells */
};

/* Gives the row room for LIST_ROW_MAX bytes. All of these return 0 or -1. */
int list_row_init(struct list_row *row, struct problem *problem);

/* A fixed row is started, gets its cells in any order, and is ended. */
void list_row_start(struct list_row *row, unsigned long line);
int list_row_set(struct list_row *row, unsigned int column, const char *text,
		 struct problem *problem);
void list_row_end(struct list_row *row);

/* The cell, or "" past the end of the row. */
const char *list_row_cell(const struct list_row *row, unsigned int column);

/* How many lines of a text file it takes. */
unsigned int list_row_lines(const struct list_row *row);

/* A copy that is just large enough to be split; free() it. NULL without memory. */
struct list_row *list_row_copy(const struct list_row *row);

void list_row_free(struct list_row *row);

#endif
