/* SPDX-License-Identifier: GPL-2.0-only */
/* What is odd about a list. Rows are counted, and each kind is told once. */
#ifndef COMMON_LIST_DOUBTS_H
#define COMMON_LIST_DOUBTS_H

#include "ids/wrapping.h"
#include "list.h"

#define TALLY_LINES 5

enum doubt {
	DOUBT_EMPTY,
	DOUBT_ZERO,
	DOUBT_ONES,
	DOUBT_SWALLOWED, /* a quoted cell has rows in it */
	DOUBT_NAME, /* the end of an id may be a name */
	DOUBT_FRAGMENT, /* became a prefix rule */
	DOUBT_NUMBER,
	DOUBT_CARD_NUMBER,
	DOUBT_EIGHT_DIGITS,
	DOUBT_RUN_TOGETHER, /* could be facility and card */
	DOUBT_NOT_PRINTED, /* and no card has it as its decimal number */
	DOUBT_LARGE, /* a decimal number above 24 bits */
	DOUBT_BACKWARDS, /* a 7-byte UID that ends in its maker's code */
	DOUBTS
};

struct tally {
	uint32_t count;
	unsigned long lines[TALLY_LINES];
	char cell[64]; /* the first */
};

/* Start it zeroed. */
struct doubts {
	struct tally tallies[DOUBTS];

	/* By their length: ids that stayed as written, and those that fit a wrapping. */
	struct tally kept[RFID_ID_MAX + 1];
	struct tally fitting[LIST_WRAPPINGS][RFID_ID_MAX + 1];
	bool sure[LIST_WRAPPINGS][RFID_ID_MAX + 1];
};

void tally_add(struct tally *tally, unsigned long line, const char *cell);

/* Counts what the id, about to be added as it is, might be instead. */
void doubts_weigh(struct doubts *doubts, const struct list_options *options,
		  const struct list_entry *entry, unsigned long line,
		  const char *cell);

/* Gives the whole @list its warnings. Returns 0, or -1 if the doubt is too great. */
int doubts_tell(const struct doubts *doubts, const struct list_options *options,
		struct list *list, struct problem *problem);

#endif
