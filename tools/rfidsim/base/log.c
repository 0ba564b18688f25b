// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/text.h"
#include "log.h"
#include "options.h"
#include "timer.h"

/* Lines quote what users typed, so all of them are escaped. */
static void print_line(FILE *out, const char *format, va_list arguments)
{
	char text[3 * RFID_FRAME_MAX];

	vsnprintf(text, sizeof(text), format, arguments);
	text_print(out, text, strlen(text));
	fputc('\n', out);
}

void log_line(const char *format, ...)
{
	va_list arguments;

	if (options.timestamps) {
		u64 now = now_ns();

		printf("%llu.%06llu ", now / NS_PER_S, now % NS_PER_S / 1000);
	}
	va_start(arguments, format);
	print_line(stdout, format, arguments);
	va_end(arguments);
	if (fflush(stdout))
		die(EXIT_FAILURE, "cannot write the log: %s", strerror(errno));
}

void die(int status, const char *format, ...)
{
	va_list arguments;

	fputs("rfidsim: ", stderr);
	va_start(arguments, format);
	print_line(stderr, format, arguments);
	va_end(arguments);
	if (status == EXIT_USAGE)
		fputs("See 'rfidsim --help'.\n", stderr);
	exit(status);
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size ?: 1);

	if (!memory)
		die(EXIT_FAILURE, "out of memory");
	return memory;
}
