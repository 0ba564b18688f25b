/* SPDX-License-Identifier: GPL-2.0-only */
/* Lays an item of JSON out as a row. */
#ifndef COMMON_LIST_JSON_ROW_H
#define COMMON_LIST_JSON_ROW_H

#include <jansson.h>

#include "common/list/options.h"
#include "common/list/row.h"

/* The keys that records have had so far. Each has a column. */
struct json_columns {
	json_t *places; /* an object that gives each path its column */
	struct list_row names; /* not ended, so that more can come */
	unsigned int count;
	const struct list_options *options;
};

/* All return 0 or -1. Free the columns either way. */
int json_columns_init(struct json_columns *columns,
		      const struct list_options *options, unsigned long line,
		      struct problem *problem);
void json_columns_free(struct json_columns *columns);

/* One cell for a plain value, and one for each item of an array. */
int json_row_of_values(struct list_row *row, const json_t *value,
		       unsigned long line, struct problem *problem);

/*
 * Adds a value to the started @row, in the column @name. What is inside it has
 * columns such as card.uid; the items of an array have columns of one name.
 */
int json_row_add(struct list_row *row, struct json_columns *columns,
		 const char *name, json_t *value, struct problem *problem);

#endif
