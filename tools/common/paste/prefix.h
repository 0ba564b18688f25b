/* SPDX-License-Identifier: GPL-2.0-only */
/* What logs put before the bytes: times, labels and directions. */
#ifndef COMMON_PASTE_PREFIX_H
#define COMMON_PASTE_PREFIX_H

#include <stdbool.h>
#include <stddef.h>

/* As the host would name them. A sniffer may see it the other way round. */
enum side {
	SIDE_NONE,
	SIDE_IN,
	SIDE_OUT,
};

struct mark {
	enum side side;
	bool weak; /* a > or ->, which may just point at the bytes */
};

enum label {
	LABEL_NONE, /* there is no word */
	LABEL_OTHER,
	LABEL_BYTES, /* such as "data" or "RX" */
	LABEL_COUNT, /* such as "length" or "bytes read" */
};

/* The length of the time or date that is the next word, or 0. */
size_t prefix_stamp(const char *text);

struct mark prefix_mark(const char *start, const char *end);

/* Judges the last word, and copies it to @word. */
enum label prefix_label(const char *start, const char *end, char *word,
			size_t size);

#endif
