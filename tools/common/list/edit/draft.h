/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Changes rows and cells of a text file, and leaves every other byte as it is.
 * What is new gets the file's own encoding and line ends.
 */
#ifndef COMMON_LIST_EDIT_DRAFT_H
#define COMMON_LIST_EDIT_DRAFT_H

#include "common/list/list.h"
#include "common/list/row.h"

/* From 1; the line 0 is a new one. */
struct draft_row {
	unsigned long line;
	unsigned int lines;
};

/* Only those that are not NULL are changed. A row gets at least @width cells. */
struct draft_cells {
	const char *texts[LIST_CELLS_MAX];
	unsigned int width;
};

struct draft {
	const struct buffer *old;
	struct list_layout layout;

	/* Private. */
	char *shadow; /* a character for each code unit, to find places by */
	size_t len;
	struct buffer starts; /* a size_t for each line, and one for the end */
	const char *line_end;
	bool windows_1252;
	struct buffer splices;
	struct buffer texts;
};

/* @layout has a delimiter. False without memory; free the draft either way. */
bool draft_init(struct draft *draft, const struct buffer *old,
		const struct list_layout *layout);
void draft_free(struct draft *draft);

/* Lines are those of the old file. Each cell may be named once. */
void draft_remove_row(struct draft *draft, struct draft_row row);
void draft_set_cells(struct draft *draft, struct draft_row row,
		     const struct draft_cells *cells);
/* Above @line, or with 0 at the end. */
void draft_add_row(struct draft *draft, unsigned long line,
		   const struct draft_cells *cells);

/* Is there more than spaces in that cell? */
bool draft_has_cell(const struct draft *draft, struct draft_row row,
		    unsigned int column);

/* Where the text of @row comes again, below line @after; or 0. */
unsigned long draft_find_again(const struct draft *draft, struct draft_row row,
			       unsigned long after);

/* Returns 0 or -1. */
int draft_write(struct draft *draft, struct buffer *new,
		struct problem *problem);

#endif
