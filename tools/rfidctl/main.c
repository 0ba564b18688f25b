// SPDX-License-Identifier: GPL-2.0-only
/* Finds the subcommand and runs it. */
#include <string.h>

#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

/* The linker collects what SUBCOMMAND() registers between these. */
extern const struct subcommand *const __start_subcommands[];
extern const struct subcommand *const __stop_subcommands[];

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
	const struct subcommand *current;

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
	speak_for(current);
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
