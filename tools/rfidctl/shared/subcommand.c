// SPDX-License-Identifier: GPL-2.0-only
/* Speaks for the running subcommand on standard error. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>

#include "common/text.h"
#include "subcommand.h"

static const struct subcommand *current;
static FILE *copy;

void speak_for(const struct subcommand *subcommand)
{
	current = subcommand;
}

void copy_messages_to(FILE *file)
{
	copy = file;
}

static void print_message(FILE *out, const char *message, const char *cause)
{
	fprintf(out, "rfidctl%s%s: ", current ? " " : "",
		current ? current->name : "");
	text_print(out, message, strlen(message));
	fprintf(out, "%s%s\n", cause ? ": " : "", cause ? cause : "");
}

static void say(const char *format, va_list args, const char *cause)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, args);
	fflush(stdout);
	print_message(stderr, message, cause);
	if (copy)
		print_message(copy, message, cause);
}

/* As systemd.exec(5) says to find out. */
static bool speaks_to_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char ours[48];

	if (!stream || fstat(fileno(stderr), &status))
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)status.st_dev,
		 (uintmax_t)status.st_ino);
	return !strcmp(stream, ours);
}

void alert(const char *format, ...)
{
	va_list args;

	if (speaks_to_journal())
		fprintf(stderr, "<%d>", LOG_ERR);
	va_start(args, format);
	say(format, args, NULL);
	va_end(args);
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
