/* SPDX-License-Identifier: GPL-2.0-only */
/* Why some input was refused, for the caller to print. */
#ifndef COMMON_PROBLEM_H
#define COMMON_PROBLEM_H

#include <stddef.h>

struct problem {
	char text[512]; /* such as "line 3: ..."; safe to show on a terminal */
};

/* @line is 0 if the problem is not on a line. Returns -1, to be passed on. */
int problem_set(struct problem *problem, unsigned long line, const char *format,
		...) __attribute__((format(printf, 3, 4)));

#endif
