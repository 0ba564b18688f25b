// SPDX-License-Identifier: GPL-2.0-only
#include "options.h"

#include "common/text.h"

struct options options = {
	.rate = 20,
	.timing.late_code = ANY_CODE,
	.seed = 1,
};

int parse_number(const char *what, const char *text, long long min,
		 long long max, long long *value, struct problem *problem)
{
	if (text_to_number(text, min, max, value))
		return 0;
	return problem_set(problem, 0,
			   "%s must be a number from %lld to %lld, not '%s'",
			   what, min, max, text);
}
