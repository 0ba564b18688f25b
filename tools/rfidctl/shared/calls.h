/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands that talk to a reader share. */
#ifndef RFIDCTL_CALLS_H
#define RFIDCTL_CALLS_H

#include <rfidtty/commands.h>

#include "args.h"
#include "failure.h"
#include "print.h"
#include "subcommand.h"

/* Start it as { .address = RFID_ADDRESS_ANY }. */
struct call_options {
	int address;
	unsigned int timeout_ms;
	bool json;
	bool yes;
};

#define CALL_DEFAULTS                       \
	{                                   \
		.address = RFID_ADDRESS_ANY \
	}

enum {
	OPTION_ADDRESS = 0x200,
	OPTION_TIMEOUT,
	OPTION_YES
};

/* clang-format off */
#define LINE_OPTIONS						\
	{ "address", required_argument, NULL, OPTION_ADDRESS },	\
	{ "timeout", required_argument, NULL, OPTION_TIMEOUT }
#define JSON_OPTION { "json", no_argument, NULL, OPTION_JSON }
#define YES_OPTION { "yes", no_argument, NULL, OPTION_YES }

#define LINE_USAGE								\
	"  --address N      a bus address, instead of the protocol's broadcast\n" \
	"  --timeout S      wait this long for each reply\n"
#define JSON_USAGE "  --json           print JSON\n"
/* clang-format on */

/* Takes one of those from next_option(); false for any other. */
bool call_option(struct call_options *options, int option);
/* For a subcommand with no options of its own. */
struct call_options parse_call_options(int argc, char **argv,
				       const struct option *known);

/* Exits with a message if it fails. */
struct rfid_reader *open_for_calls(const char *name,
				   const struct call_options *options);
/*
 * Closes @reader and gives the exit status. A negative @result is a failed
 * call, which is explained; a value that was never sent is wrong usage.
 */
int finish_call(struct rfid_reader *reader, const char *what, int result);

/* Exits unless --yes was given. @what says what would happen. */
PRINTF_LIKE(2)
void confirm(const struct call_options *options, const char *what, ...);

/* Takes the action's word, such as "read", that follows the options. */
unsigned int action_argument(int argc, char **argv, const char *const *words,
			     size_t count);
/* Hex of @min to @max bytes. Exits if it is anything else. */
size_t hex_argument(const char *what, const char *text, uint8_t *bytes,
		    size_t min, size_t max);
struct rfid_id id_argument(const char *what, const char *text, size_t min,
			   size_t max);
/* The first line of a file, or of standard input for "-"; for wipe_line(). */
char *read_first_line(const char *path);
void wipe_line(char *line);
/* A key of @size bytes, in hex, from @text or else from the file @path. */
void secret_argument(const char *what, const char *text, const char *path,
		     uint8_t *bytes, size_t size);

/* Starts an object, with its type if it is JSON. */
struct out begin_result(const struct call_options *options, const char *type,
			enum out_style text_style);
/* Adds each field to an open object. */
void out_values(struct out *out, const struct rfid_values *values);
void out_number(struct out *out, const char *key, double number);
/* Units of memory, one a line, numbered from @first under the key @unit. */
void print_memory(const struct call_options *options, const char *unit,
		  unsigned int first, const uint8_t *data, size_t size,
		  size_t count);

#endif
