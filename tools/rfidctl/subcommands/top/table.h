/* SPDX-License-Identifier: GPL-2.0-only */
/* Lines as columns of text, of which as many are shown as fit. */
#ifndef RFIDCTL_TOP_TABLE_H
#define RFIDCTL_TOP_TABLE_H

#include "common/ids.h"
#include "census.h"

enum column {
	COLUMN_ID,
	COLUMN_HOLDER,
	COLUMN_READER,
	COLUMN_ANTENNA,
	COLUMN_READS,
	COLUMN_RATE,
	COLUMN_PEAK,
	COLUMN_SIGNAL,
	COLUMN_BAR,
	COLUMN_END,
};

struct table {
	enum id_format id_format;
	const char *reader; /* its name, for the names in its list */
	bool on_bus; /* several addresses are scanned */
	const struct snapshot *snapshot;
	int wanted[COLUMN_END]; /* only grow, so that the columns stay put */
	int widths[COLUMN_END]; /* 0 for one that is left out */
};

/* Makes room for a line that is going to be drawn. */
void table_measure(struct table *table, const struct line *line);
void table_fit(struct table *table, int width);
void table_draw_heading(const struct table *table, int row);
void table_draw_line(const struct table *table, int row,
		     const struct line *line);

#endif
