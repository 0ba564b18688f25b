/* SPDX-License-Identifier: GPL-2.0-only */
/* Records on standard output. */
#ifndef RFIDCTL_PRINT_H
#define RFIDCTL_PRINT_H

#include <getopt.h>

#include "out.h"
#include "printer.h"

struct row;

/* Options for a subcommand that prints records, and their --help. */
enum {
	OPTION_JSON = 0x100,
	OPTION_CSV,
	OPTION_FIELDS,
	OPTION_FORMAT,
	OPTION_LOCAL_TIME,
	OPTION_NAMES,
	OPTION_IDS
};

/* clang-format off */
#define PRINTER_OPTIONS						\
	{ "json", no_argument, NULL, OPTION_JSON },		\
	{ "csv", no_argument, NULL, OPTION_CSV },		\
	{ "fields", required_argument, NULL, OPTION_FIELDS },	\
	{ "format", required_argument, NULL, OPTION_FORMAT },	\
	{ "local-time", no_argument, NULL, OPTION_LOCAL_TIME },	\
	{ "id-format", required_argument, NULL, OPTION_IDS }

#define NAMES_OPTION { "names", required_argument, NULL, OPTION_NAMES }
#define NAMES_USAGE \
	"  --names FILE     take holders' names from this list, not the reader's own\n"

#define PRINTER_USAGE								\
	"  --json           one JSON object a line\n"				\
	"  --csv            CSV with a header\n"					\
	"  --fields KEYS    CSV with these columns, such as time,id,antenna\n"	\
	"  --format TEXT    a line of your own, such as '{time} {id}'\n"		\
	"  --local-time     add the key local_time to JSON and CSV\n"		\
	"  --id-format F    show ids as " ID_FORMAT_NAMES "\n"
/* clang-format on */

/* Takes one of PRINTER_OPTIONS from next_option(). */
void printer_option(struct printer *printer, int option);
/* @name is the reader's name, or NULL. Unknown types print nothing. */
void print_record(struct printer *printer, const struct rfid_record *record,
		  const char *name);
void print_row(struct printer *printer, struct row *row);
/* The CSV header, for a table that may get no rows. */
void print_header(struct printer *printer);
/* One line. @file is as in struct out. */
void print_row_json(FILE *file, const struct row *row);
/* Tells on standard error of a reader that fell silent, or is back. */
void note_state(const struct rfid_device_record *record);
/* A tag that is still present. */
void print_visit(struct printer *printer, const struct rfid_visit *visit,
		 unsigned int device, const char *name);
/* Adds a tag's keys, as a read event has them, to an open object. */
void out_tag(struct out *out, const struct rfid_tag *tag);

#endif
