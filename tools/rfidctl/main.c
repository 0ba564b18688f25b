// SPDX-License-Identifier: GPL-2.0-only
/* Finds the subcommand, and speaks for it on standard error. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "common/text.h"
#include "rfidctl.h"

/* The linker collects what SUBCOMMAND() registers between these. */
extern const struct subcommand *const __start_subcommands[];
extern const struct subcommand *const __stop_subcommands[];

static const struct subcommand *current;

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

/* Prints the synopsis lines, and returns the text after them. */
static const char *print_synopsis(FILE *out, const char *usage)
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

/* The first subcommand whose name sorts after @name, or NULL. */
static const struct subcommand *subcommand_after(const char *name)
{
	const struct subcommand *const *entry, *next = NULL;

	for (entry = __start_subcommands; entry != __stop_subcommands; entry++)
		if (strcmp((*entry)->name, name) > 0 &&
		    (!next || strcmp((*entry)->name, next->name) < 0))
			next = *entry;
	return next;
}

static const struct subcommand *find_subcommand(const char *name)
{
	const struct subcommand *const *entry;

	for (entry = __start_subcommands; entry != __stop_subcommands; entry++)
		if (!strcmp((*entry)->name, name))
			return *entry;
	return NULL;
}

static void print_overview(FILE *out)
{
	const struct subcommand *command;

	fputs("usage: rfidctl COMMAND [OPTION...] [ARGUMENT...]\n"
	      "       rfidctl COMMAND --help\n"
	      "       rfidctl --version\n"
	      "\n"
	      "Commands:\n",
	      out);
	for (command = subcommand_after(""); command;
	     command = subcommand_after(command->name))
		fprintf(out, "  %-10s %s\n", command->name, command->summary);
	fputs("\n"
	      "DEV is rfid0, a reader's name, or the path of its node.\n"
	      "Exit status: 0 done, 1 failed, 2 wrong usage.\n",
	      out);
}

static bool is_help(const char *argument)
{
	return !strcmp(argument, "--help") || !strcmp(argument, "-h");
}

static bool wants_help(char **argv)
{
	for (; *argv && strcmp(*argv, "--"); argv++)
		if (is_help(*argv))
			return true;
	return false;
}

static int dispatch(int argc, char **argv)
{
	bool help = !strcmp(argv[0], "help") || is_help(argv[0]);

	if (!strcmp(argv[0], "--version")) {
		puts("rfidctl " RFIDTTY_VERSION);
		return EXIT_SUCCESS;
	}
	if (help && argc == 1) {
		print_overview(stdout);
		return EXIT_SUCCESS;
	}

	current = find_subcommand(argv[help]);
	if (!current)
		return usage_error("unknown command '%s'", argv[help]);
	if (help || wants_help(argv + 1)) {
		fputs(print_synopsis(stdout, current->usage), stdout);
		return EXIT_SUCCESS;
	}
	return current->run(argc, argv);
}

int main(int argc, char **argv)
{
	int status;

	/* One write a message, so that processes sharing a log do not mix. */
	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	status = dispatch(argc - 1, argv + 1);
	flush_output();
	return status;
}
