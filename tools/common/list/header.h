/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the column of ids in the header of an allow list. */
#ifndef COMMON_LIST_HEADER_H
#define COMMON_LIST_HEADER_H

#include "common/ids.h"
#include "row.h"

struct list_header {
	unsigned int column;
	int rival; /* another column that fits as well, or -1 */
	int facility; /* the column of facility codes, if apart; or -1 */
};

/* Is the split @row a header? @wanted is the column's name, or NULL to guess. */
bool list_header_find(const struct list_row *row, const char *wanted,
		      enum id_format format, struct list_header *header);

#endif
