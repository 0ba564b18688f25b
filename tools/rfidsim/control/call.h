/* SPDX-License-Identifier: GPL-2.0-only */
/* A control word, as the function that obeys it sees it. */
#ifndef SIM_CALL_H
#define SIM_CALL_H

#include "../base/options.h"
#include "../base/timer.h"

/* What holds back the lines after "wait" and "await". */
struct hold {
	struct timer timer;
	bool (*until)(void);
};

struct call {
	char **arguments; /* NULL for those left out */
	struct hold *hold;
	struct problem *problem;
};

/* Leaves @value alone if the argument was left out. */
static inline int call_number(const struct call *call, int index,
			      const char *what, long long min, long long max,
			      long long *value)
{
	const char *text = call->arguments[index];

	return text ? parse_number(what, text, min, max, value, call->problem) :
		      0;
}

#endif
