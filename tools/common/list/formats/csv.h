/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows of a CSV or TSV file whose delimiter is not known beforehand. */
#ifndef COMMON_LIST_CSV_H
#define COMMON_LIST_CSV_H

#include "common/text.h"
#include "common/list/row.h"

#define CSV_DELIMITERS "\t;,|"

/* Start it as { .text.in = file }, and end it with text_reader_free(). */
struct csv_reader {
	struct text_reader text;
	bool stray_quotes; /* a quote without a mate on its line is plain text */
	const char *quote_hint; /* how the user turns that on */

	/* Private. */
	bool open_comment; /* the comments just above left a quote open */
};

/* A quote opens a cell after any of @delimiters. Returns 1, 0 or -1. */
int csv_read(struct csv_reader *reader, struct list_row *row,
	     const char *delimiters, struct problem *problem);

/*
 * With a @delimiter of 0 the row is one cell. The last cell takes any excess.
 * A fixed row stays as it is.
 */
void csv_split(struct list_row *row, char delimiter);

/* Where the cell that starts at @start ends: at its delimiter, or at @end. */
const char *csv_cell_end(const char *start, const char *end, char delimiter);

#endif
