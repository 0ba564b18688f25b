/* SPDX-License-Identifier: GPL-2.0-only */
/* The cells of a sheet, as text. */
#ifndef COMMON_LIST_XLSX_CELLS_H
#define COMMON_LIST_XLSX_CELLS_H

#include "common/list/row.h"
#include "xlsx_part.h"

#define XLSX_NUMBER_SIZE 64

/* What cells refer to by number. Start it zeroed. */
struct xlsx_shared {
	struct xlsx_bytes strings; /* each with its NUL */
	struct xlsx_bytes offsets; /* a uint32_t for each */
	struct xlsx_bytes looks; /* a byte for each style; see xlsx_number.c */
	bool from_1904; /* dates count from there, not from 1900 */
	bool shows_midnight; /* in a style with a time, so that it is no whole day */
};

/* xlsx_cells.c. These return 0 or -1. */
int xlsx_read_strings(struct xlsx_file *file, const char *path,
		      struct xlsx_shared *shared);

/*
 * Fills @row for each row that is not empty, and calls @take. Unless it is NULL,
 * @merged gets for each column the last row at which a cell of several rows starts.
 */
int xlsx_read_sheet(struct xlsx_file *file, const char *path,
		    const struct xlsx_shared *shared, struct list_row *row,
		    unsigned long merged[LIST_CELLS_MAX],
		    enum xlsx_step (*take)(void *context), void *context);

/* xlsx_number.c */
int xlsx_read_styles(struct xlsx_file *file, const char *path,
		     struct xlsx_shared *shared);

/*
 * A number as a list must see it: with an exponent if it has lost digits or was
 * typed with an E, as a date if it is one, and with the zeros that its style shows.
 */
const char *xlsx_number_text(char out[XLSX_NUMBER_SIZE], const char *value,
			     unsigned long style,
			     const struct xlsx_shared *shared);

#endif
