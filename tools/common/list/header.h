/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the column of ids in the header of an allow list. */
#ifndef COMMON_LIST_HEADER_H
#define COMMON_LIST_HEADER_H

#include "options.h"
#include "row.h"

struct list_header {
	unsigned int column;
	int rival; /* another column that fits as well, or -1 */
	int facility; /* the column of facility codes, if apart; or -1 */
};

/* Is the split @row a header, with the column that @options name or a usual one? */
bool list_header_find(const struct list_row *row,
		      const struct list_options *options,
		      struct list_header *header);

/* Is a row of this sheet or array a sign that it is a list of ids? */
bool list_row_shows_ids(const struct list_row *row,
			const struct list_options *options);

#endif
