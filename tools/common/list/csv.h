/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows of a CSV or TSV file whose delimiter is not known beforehand. */
#ifndef COMMON_LIST_CSV_H
#define COMMON_LIST_CSV_H

#include "common/text.h"
#include "row.h"

#define CSV_DELIMITERS "\t;,|"

/* A quote opens a cell after any of @delimiters. Returns 1, 0 or -1. */
int csv_read(struct list_row *row, struct text_reader *reader,
	     const char *delimiters, struct problem *problem);

/* With a @delimiter of 0 the row is one cell. The last cell takes any excess. */
void csv_split(struct list_row *row, char delimiter);

#endif
