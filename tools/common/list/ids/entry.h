/* SPDX-License-Identifier: GPL-2.0-only */
/* One cell of an allow list: an id or a prefix rule. */
#ifndef COMMON_LIST_ENTRY_H
#define COMMON_LIST_ENTRY_H

#include "common/list/options.h"

/* Beside other cells, a shorter value is more likely a count or a year. */
#define LIST_LIKELY_ID_CHARS 6
#define LIST_CELL_MAX 511

struct list_entry {
	uint8_t bytes[RFID_ID_MAX];
	uint8_t len;
	uint16_t prefix_bits; /* 0 for a whole id */

	/* What a hex id that is written with nothing but 0 to 9 may really be. */
	bool number; /* a number that has lost its leading zeros */
	bool card_number; /* the decimal number on a card */
	bool rounded; /* a number that a spreadsheet cut to 15 digits */
	bool eight_digits; /* facility and card, or a padded number */
	bool ends_in_name; /* its last group is spelled like Ed or Abba */

	/* Set by list_entry_parse_loose(). */
	bool named; /* a name follows the id */
	bool name_first;
	uint16_t name_at; /* in the cell, in either case */
	uint16_t name_len;
};

/* Returns NULL, or what is wrong with @cell as words that can follow it. */
const char *list_entry_parse(const char *cell, enum id_format format,
			     struct list_entry *entry);

/*
 * For a cell that list_entry_parse() refuses: finds the id beside a label or a
 * name, or in a longer spelling. Returns false if there is none; it then changes
 * @why if it knows the cause better.
 */
bool list_entry_parse_loose(const char *cell,
			    const struct list_options *options,
			    struct list_entry *entry, const char **why);

/* Is the cell long enough for an id, and one in any spelling, damaged or not? */
bool list_entry_is_likely(const char *cell, const struct list_options *options);

/* Can these 6 to 8 digits be a facility, and five digits of card? */
bool list_entry_is_run_together(const char *cell);

/* Is this how a spreadsheet shows a long number, such as 3.00834E+23? */
bool list_entry_is_exponent(const char *cell);

/* Writes a rule as list_entry_parse() takes it. */
#define LIST_PREFIX_TEXT_SIZE (ID_TEXT_SIZE + 6)
char *list_prefix_to_text(char out[LIST_PREFIX_TEXT_SIZE],
			  const struct rfid_prefix *prefix);

#endif
