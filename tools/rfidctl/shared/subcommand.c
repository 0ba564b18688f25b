// SPDX-License-Identifier: GPL-2.0-only
/* Speaks for the running subcommand on standard error. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "common/text.h"
#include "subcommand.h"

static const struct subcommand *current;

void speak_for(const struct subcommand *subcommand)
{
	current = subcommand;
}

static void say(const char *format, va_list args, const char *cause)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, args);
	fflush(stdout);
	fprintf(stderr, "rfidctl%s%s: ", current ? " " : "",
		current ? current->name : "");
	text_print(stderr, message, strlen(message));
	fprintf(stderr, "%s%s\n", cause ? ": " : "", cause ? cause : "");
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args, NULL);
	va_end(args);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args, NULL);
	va_end(args);
	return EXIT_FAILURE;
}

int fail_errno(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args, strerror(errno));
	va_end(args);
	return EXIT_FAILURE;
}

const char *print_synopsis(FILE *out, const char *usage)
{
	const char *prefix = "usage: ";

	while (*usage && *usage != '\n') {
		int len = strcspn(usage, "\n");

		fprintf(out, "%s%.*s\n", prefix, len, usage);
		prefix = "       ";
		usage += len + (usage[len] == '\n');
	}
	return usage;
}

int usage_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args, NULL);
	va_end(args);
	if (current)
		print_synopsis(stderr, current->usage);
	else
		fputs("Run 'rfidctl --help' for the commands.\n", stderr);
	return EXIT_USAGE;
}
