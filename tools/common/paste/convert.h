/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns the part of a line that holds bytes into them. */
#ifndef COMMON_PASTE_CONVERT_H
#define COMMON_PASTE_CONVERT_H

#include <sys/types.h>

#include "reading.h"

/* @out has a byte for each character. These return the number used, or -1. */
ssize_t convert_numbers(struct reading *reading, const struct line *line,
			u8 *out, struct problem *problem);
ssize_t convert_strings(const struct reading *reading, const struct line *line,
			u8 *out, struct problem *problem);
/* The cells of od -c. */
ssize_t convert_characters(const struct line *line, u8 *out,
			   struct problem *problem);

#endif
