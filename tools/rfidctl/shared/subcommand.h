/* SPDX-License-Identifier: GPL-2.0-only */
/* What a subcommand is, and how it speaks on standard error. */
#ifndef RFIDCTL_SUBCOMMAND_H
#define RFIDCTL_SUBCOMMAND_H

#include <stdio.h>
#include <stdlib.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define PRINTF_LIKE(n) __attribute__((format(printf, n, (n) + 1)))

/* Beside EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2

struct subcommand {
	const char *name;
	const char *summary;
	const char *usage;
	int (*run)(int argc, char **argv);
};

/*
 * Registers "rfidctl NAME". @run gets the name as argv[0] and returns the exit
 * status. -h and --help print @usage without calling it. @usage holds one
 * synopsis a line, each starting with "rfidctl", then an empty line and the
 * rest; it ends with a newline. Shell completion offers the --options in it.
 */
#define SUBCOMMAND(name, summary, usage, run)                              \
	static const struct subcommand subcommand_##run = { name, summary, \
							    usage, run };  \
	static const struct subcommand *const subcommand_entry_##run       \
		__attribute__((used, section("subcommands"))) =            \
			&subcommand_##run

/* Names @subcommand in the messages from here on. */
void speak_for(const struct subcommand *subcommand);
/* Writes the messages from here on to @file as well, unless that is NULL. */
void copy_messages_to(FILE *file);
/* Prints the synopsis lines of @usage, and returns the text after them. */
const char *print_synopsis(FILE *out, const char *usage);

/* Each prints "rfidctl NAME: ..." and a newline, with control bytes escaped. */
PRINTF_LIKE(1) void note(const char *format, ...);
/* Under systemd, the journal shows it as an error. */
PRINTF_LIKE(1) void alert(const char *format, ...);
/* Returns EXIT_FAILURE. */
PRINTF_LIKE(1) int fail(const char *format, ...);
/* Appends errno's text, and returns EXIT_FAILURE. */
PRINTF_LIKE(1) int fail_errno(const char *format, ...);
/* Adds the synopsis, and returns EXIT_USAGE. */
PRINTF_LIKE(1) int usage_error(const char *format, ...);

#endif
