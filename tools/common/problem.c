// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "problem.h"
#include "text.h"

int problem_set(struct problem *problem, unsigned long line, const char *format,
		...)
{
	char raw[sizeof(problem->text)];
	va_list args;
	int used = 0;

	if (line)
		used = snprintf(raw, sizeof(raw), "line %lu: ", line);
	va_start(args, format);
	vsnprintf(raw + used, sizeof(raw) - used, format, args);
	va_end(args);

	/* Messages quote the input, which must not steer the terminal. */
	text_escape(problem->text, sizeof(problem->text), raw, strlen(raw));
	return -1;
}
