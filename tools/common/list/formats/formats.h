/* SPDX-License-Identifier: GPL-2.0-only */
/* Each format gives its rows to a table. All return 0, or -1 with its problem set. */
#ifndef COMMON_LIST_FORMATS_H
#define COMMON_LIST_FORMATS_H

#include "common/list/table.h"

/* JSON and workbooks are read into memory whole. */
#define LIST_FILE_MAX_MIB 256
#define LIST_FILE_MAX ((size_t)LIST_FILE_MAX_MIB << 20)

/* How many rows of a sheet or an array are looked at for a sign of ids. */
#define LIST_PROBE_ROWS (2 * TITLE_ROWS_MAX)

/* Does a file that starts with these bytes, in any encoding, claim to be JSON? */
bool list_json_detect(const char *head, size_t len);

/* @row is theirs to fill. @text is UTF-8, and has a NUL after its @len bytes. */
int list_json_read(struct table *table, struct list_row *row, const char *text,
		   size_t len);
int list_xlsx_read(struct table *table, struct list_row *row, const void *bytes,
		   size_t len);

#endif
