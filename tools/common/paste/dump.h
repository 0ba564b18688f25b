/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines of hexdump, xxd, od and their like: an offset, bytes, their text. */
#ifndef COMMON_PASTE_DUMP_H
#define COMMON_PASTE_DUMP_H

#include "line.h"

#define DUMP_LINE_MAX 64 /* bytes */

/*
 * Fills in @line if a dump's line starts at @text. @known_len is the length of
 * the offset in the line before, or 0.
 */
bool dump_scan(struct line *line, const char *text, bool first_word,
	       int known_len);

#endif
