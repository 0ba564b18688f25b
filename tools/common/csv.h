/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows of a CSV or TSV file whose delimiter is not known beforehand. */
#ifndef COMMON_CSV_H
#define COMMON_CSV_H

#include "text.h"

#define CSV_DELIMITERS "\t;,|"
#define CSV_CELLS_MAX 1024
#define CSV_ROW_MAX (1024 * 1024)

/* Start it zeroed. */
struct csv_row {
	char *text; /* as in the file; a quoted cell may span lines */
	unsigned long line; /* where it starts */

	/* Set by csv_split(). Cells are unquoted and trimmed. */
	char *cells[CSV_CELLS_MAX];
	unsigned int count;
	unsigned int filled; /* how many are not empty */

	/* Private. */
	char *scratch;
	size_t len;
	size_t size;
	bool open_comment; /* the comments just above left a quote open */
};

/* A quote opens a cell after any of @delimiters. Returns 1, 0 or -1. */
int csv_read(struct csv_row *row, struct text_reader *reader,
	     const char *delimiters, struct problem *problem);

/* With a @delimiter of 0 the row is one cell. The last cell takes any excess. */
void csv_split(struct csv_row *row, char delimiter);

/* The cell, or "" past the end of the row. */
const char *csv_cell(const struct csv_row *row, unsigned int column);

void csv_free(struct csv_row *row);

#endif
