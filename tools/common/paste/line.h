/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the part of a pasted line that holds bytes, without reading them. */
#ifndef COMMON_PASTE_LINE_H
#define COMMON_PASTE_LINE_H

#include "prefix.h"

enum line_shape {
	LINE_EMPTY,
	LINE_PROSE,
	LINE_NUMBERS,
	LINE_STRINGS, /* in quotes */
	LINE_ESCAPED, /* one string without quotes */
	LINE_DUMP, /* numbers behind an offset, or before their text */
	LINE_REPEAT, /* a dump's "*" */
};

struct line {
	unsigned long number;
	enum line_shape shape;
	const char *start;
	const char *end;
	struct mark mark;
	bool hex; /* whatever the digits look like */
	bool stamped; /* a time stands before the bytes */

	/* Of a dump. */
	const char *offset;
	int offset_len; /* 0 without one */
	bool low_first; /* a group of bytes is a little-endian number */
	bool either_order; /* or may be the opposite */
};

/* What one line tells of the next. Zero at first. */
struct line_context {
	struct mark heading; /* of "TX:" alone, for the lines below it */
	struct mark last;
	char label[32]; /* the last word before the last bytes */
	int offset_len;
	bool after_row; /* which a "*" can repeat */
	bool idle_arrows; /* they are no directions in this log */
	bool after_write; /* an interpreter is about to print the count */
};

/* @text must outlast @line. */
void line_scan(struct line *line, const char *text,
	       struct line_context *context);

#endif
