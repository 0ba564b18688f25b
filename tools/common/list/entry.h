/* SPDX-License-Identifier: GPL-2.0-only */
/* One cell of an allow list: an id or a prefix rule. */
#ifndef COMMON_LIST_ENTRY_H
#define COMMON_LIST_ENTRY_H

#include "common/ids.h"

struct list_entry {
	uint8_t bytes[RFID_ID_MAX];
	uint8_t len;
	uint16_t prefix_bits; /* 0 for a whole id */

	/* What a hex id that is written with nothing but 0 to 9 may really be. */
	bool number; /* a number that has lost its leading zeros */
	bool card_number; /* the decimal number on a card */
	bool rounded; /* a number that a spreadsheet cut to 15 digits */
};

/* Returns NULL, or what is wrong with @cell as words that can follow it. */
const char *list_entry_parse(const char *cell, enum id_format format,
			     struct list_entry *entry);

/* Is this how a spreadsheet shows a long number, such as 3.00834E+23? */
bool list_entry_is_exponent(const char *cell);

/* Writes a rule as list_entry_parse() takes it. */
#define LIST_PREFIX_TEXT_SIZE (ID_TEXT_SIZE + 6)
char *list_prefix_to_text(char out[LIST_PREFIX_TEXT_SIZE],
			  const struct rfid_prefix *prefix);

#endif
