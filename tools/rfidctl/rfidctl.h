/* SPDX-License-Identifier: GPL-2.0-only */
/* What rfidctl's subcommands share. */
#ifndef RFIDCTL_H
#define RFIDCTL_H

#include <getopt.h>
#include <rfidtty.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/ids.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define PRINTF_LIKE(n) __attribute__((format(printf, n, (n) + 1)))

/* Beside EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2

/* Subcommands: main.c */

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

/* Each prints "rfidctl NAME: ..." and a newline, with control bytes escaped. */
PRINTF_LIKE(1) void note(const char *format, ...);
/* Returns EXIT_FAILURE. */
PRINTF_LIKE(1) int fail(const char *format, ...);
/* Appends errno's text, and returns EXIT_FAILURE. */
PRINTF_LIKE(1) int fail_errno(const char *format, ...);
/* Adds the synopsis, and returns EXIT_USAGE. */
PRINTF_LIKE(1) int usage_error(const char *format, ...);

/* Arguments: args.c. A wrong one is reported, and exits with EXIT_USAGE. */

/* getopt_long() for long options only. Returns an option's val, or -1. */
int next_option(int argc, char **argv, const struct option *options);
/* Parses the options of a subcommand whose only one is --json. */
bool json_option(int argc, char **argv);
/* After the options: @min to @max arguments must be left. @max -1 is any. */
void expect_arguments(int argc, char **argv, int min, int max);
/* Decimal, or hex with 0x. @what names it in the message, as in "--count". */
uint64_t number_argument(const char *what, const char *text, uint64_t min,
			 uint64_t max);
/* "2", "0.5", "250ms", "3s", "2min", "1h". A bare number counts @unit_ms. */
unsigned int duration_argument_ms(const char *what, const char *text,
				  unsigned int unit_ms, unsigned int min_ms,
				  unsigned int max_ms);
/* The place of @text among @count @words, some of which may be NULL. */
unsigned int word_argument(const char *what, const char *text,
			   const char *const *words, size_t count);
/* enum rfid_protocol, which may be "auto". */
unsigned int protocol_argument(const char *text);

/* Devices: device.c. Failures are reported, with what to do about them. */

bool module_loaded(void);
/* These four return EXIT_FAILURE. */
int fail_no_module(void);
int fail_no_netlink(void);
int fail_open(const char *name);
int fail_no_setting(unsigned int device, const char *name);
/* Never NULL, though the driver may know more protocols than we do. */
const char *protocol_name(unsigned int protocol);
/* N of rfidN, or -1. */
int find_device(const char *name);
/* As rfid_reader_open(). */
struct rfid_reader *open_reader(const char *name, unsigned int flags);
struct rfid_device_list *list_devices(void);
/* The place of rfidN in @list, or -1 without a message. */
int device_index(const struct rfid_device_list *list, unsigned int device);
#define TTY_PATH_SIZE (RFID_NAME_SIZE + 8)
char *tty_path(char path[TTY_PATH_SIZE], const struct rfid_info *info);
/* Returns EXIT_SUCCESS or EXIT_FAILURE. */
int set_setting(unsigned int device, const char *name, const char *value);
/*
 * Explains errno after a failed send, request or receive, with what was seen on
 * the line and what to try. @what is a command's name. Returns EXIT_FAILURE.
 */
int fail_request(struct rfid_reader *reader, const char *what);

/* What a device's counters say about its line: doctor_line.c */

struct finding {
	bool problem;
	char text[256];
	char advice[256]; /* may be empty */
};

void judge_line(const struct rfid_device_list *list, size_t index,
		struct finding *finding);

/* Signals: signals.c */

/*
 * Makes SIGINT, SIGTERM and SIGHUP wait for next_signal(). Returns a descriptor
 * to poll, or -1 after a message.
 */
int catch_signals(void);
/* The number of a signal that has come, or 0. Never waits. */
int next_signal(int fd);
uint64_t monotonic_ns(void);

/* Objects on standard output, for people or for programs: out.c */

enum out_style {
	OUT_LINE, /* key=value pairs on one line */
	OUT_BLOCK, /* "key: value" lines */
	OUT_JSON, /* one line */
};

/* Set the style and zero the rest. Keys are NULL inside a list. */
struct out {
	enum out_style style;
	unsigned int depth;
	uint32_t lists; /* a bit for each depth that is a list */
	bool started; /* the innermost object or list has a member */
};

void out_begin(struct out *out);
/* Ends the line and flushes. Exits with a message if output fails. */
void out_end(struct out *out);
/* Any bytes are safe in these two. */
void out_string(struct out *out, const char *key, const char *value);
void out_text(struct out *out, const char *key, const void *text, size_t len);
void out_hex(struct out *out, const char *key, const void *bytes, size_t len);
void out_uint(struct out *out, const char *key, uint64_t value);
void out_int(struct out *out, const char *key, int64_t value);
/* A number in JSON; 0x and @digits hex digits for people. */
void out_code(struct out *out, const char *key, uint64_t value, int digits);
/* -7650 is -76.5, and 2600 is 26.0. */
void out_hundredths(struct out *out, const char *key, int64_t value);
char *format_hundredths(char *text, size_t size, int64_t value);
void out_bool(struct out *out, const char *key, bool value);
void out_open_list(struct out *out, const char *key);
void out_open_object(struct out *out, const char *key);
void out_close(struct out *out);
/* Adds the keys that say which reader this is, and how it is. */
void out_device(struct out *out, const struct rfid_info *info);
/* Exits with a message if standard output has failed. */
void flush_output(void);

/* Records on standard output: print.c */

enum print_style {
	PRINT_TEXT,
	PRINT_JSON,
	PRINT_CSV,
	PRINT_FORMAT,
};

/* All zero prints text with hex ids, without time or device. */
struct printer {
	enum print_style style;
	const char *format; /* the template, or the CSV columns unless NULL */
	enum id_format id_format;
	bool live; /* records are a device's, with CLOCK_MONOTONIC times */
	bool dated; /* their times are since 1970, as in a capture */
	bool header_done;
};

/* Options for a subcommand that prints records, and their --help. */
enum {
	OPTION_JSON = 0x100,
	OPTION_CSV,
	OPTION_FIELDS,
	OPTION_FORMAT,
	OPTION_IDS
};

/* clang-format off */
#define PRINTER_OPTIONS						\
	{ "json", no_argument, NULL, OPTION_JSON },		\
	{ "csv", no_argument, NULL, OPTION_CSV },		\
	{ "fields", required_argument, NULL, OPTION_FIELDS },	\
	{ "format", required_argument, NULL, OPTION_FORMAT },	\
	{ "id-format", required_argument, NULL, OPTION_IDS }

#define PRINTER_USAGE								\
	"  --json           one JSON object a line\n"				\
	"  --csv            CSV with a header\n"					\
	"  --fields KEYS    CSV with these columns, such as time,id,antenna\n"	\
	"  --format TEXT    a line of your own, such as '{time} {id}'\n"		\
	"  --id-format F    show ids as " ID_FORMAT_NAMES "\n"
/* clang-format on */

/* Takes one of PRINTER_OPTIONS from next_option(). */
void printer_option(struct printer *printer, int option);
/* @name is the reader's name, or NULL. Unknown types print nothing. */
void print_record(struct printer *printer, const struct rfid_record *record,
		  const char *name);
/* Tells on standard error of a reader that fell silent, or is back. */
void note_state(const struct rfid_device_record *record);
/* A tag that is still present. */
void print_visit(struct printer *printer, const struct rfid_visit *visit,
		 unsigned int device, const char *name);
/* Adds a tag's keys, as a read event has them, to an open object. */
void out_tag(struct out *out, const struct rfid_tag *tag);

/* Attaching: attach.c */

struct attach_options {
	const char *tty;
	unsigned int protocol; /* enum rfid_protocol */
	bool probe; /* find protocol and speed first */
	unsigned int baud; /* 0 for the protocol's */
	const char *name; /* or NULL */
	bool echo;
	bool scan; /* turned on after @setup */

	/* Optional. Returns an exit status; all but 0 end the attachment. */
	int (*setup)(struct rfid_reader *reader, unsigned int device,
		     void *context);
	/* Optional. Called on SIGHUP, which otherwise ends the attachment. */
	void (*reload)(struct rfid_reader *reader, unsigned int device,
		       void *context);
	void *context;
};

/*
 * Attaches, prints the node's path, and waits. Returns EXIT_SUCCESS after a
 * signal, and EXIT_FAILURE after an error, a hang-up or an unplug.
 */
int attach_and_wait(const struct attach_options *options);

#endif
