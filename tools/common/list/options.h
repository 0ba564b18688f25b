/* SPDX-License-Identifier: GPL-2.0-only */
/* What a user can say about a list, as options or in a reader's file. */
#ifndef COMMON_LIST_OPTIONS_H
#define COMMON_LIST_OPTIONS_H

#include "common/ids.h"

/* What other programs put around an id. */
enum list_wrapping {
	LIST_CASCADE, /* before the BCC, as a fragment may have one */
	LIST_BCC,
	LIST_XOR,
	LIST_FRAME,
	LIST_PC,
	LIST_WRAPPINGS
};

#define LIST_STRIP_NAMES "none, or any of xor, bcc, frame, pc and cascade"
#define LIST_GS1_FILTER_MAX 7

enum list_date_order {
	LIST_ORDER_UNKNOWN,
	LIST_DAY_FIRST,
	LIST_MONTH_FIRST,
};

struct list_find;

/* All zero is the default. An option that is given ends the doubt about it. */
struct list_options {
	const char *column; /* a header, or a number from 1 */
	const char *extra_columns; /* the same, with commas between; or "none" */
	const char *sheet;
	const char *json_key;
	enum id_format format;
	bool format_given; /* if not, ids that look decimal are refused */
	unsigned int strip; /* a bit for each enum list_wrapping */
	bool strip_nothing;
	bool reversed;
	bool order_given;
	unsigned int gs1_filter;
	bool gs1_filter_given;
	bool stray_quotes;
	bool allow_zero;
	bool allow_empty;
	bool rules; /* the columns of rules are read */
	enum list_date_order date_order;
	const char *rule_columns; /* what columns hold, as "Ends=until, 4=none" */
	int64_t written; /* for bytes from memory: their file's time, or 0 */
	bool from_config; /* messages name the file's keys, not options */

	/* Gets each id and prefix as it is read. False means no memory. */
	bool (*visit)(void *context, const struct list_find *find);
	void *context;
};

static inline bool list_infers_order(const struct list_options *options)
{
	return options->rules && !options->date_order;
}

/* What the user must type to change one of the options. */
#define LIST_HINT(options, option, key) ((options)->from_config ? key : option)

/* These return false for a value that the option does not take. */
bool list_options_set_format(struct list_options *options, const char *name);
bool list_options_set_strip(struct list_options *options, const char *names);
bool list_options_set_order(struct list_options *options, const char *name);
bool list_options_set_dates(struct list_options *options, const char *order);
bool list_options_set_filter(struct list_options *options, const char *number);

const char *list_wrapping_name(enum list_wrapping wrapping);

#endif
