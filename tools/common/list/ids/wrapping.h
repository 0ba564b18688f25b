/* SPDX-License-Identifier: GPL-2.0-only */
/* Ids as other programs show them: with a check, a PC word or a whole frame. */
#ifndef COMMON_LIST_WRAPPING_H
#define COMMON_LIST_WRAPPING_H

#include "entry.h"

#define LIST_NXP 0x04 /* the maker's code that most 7-byte UIDs start with */

enum list_fit {
	LIST_FIT_NOT,
	LIST_FIT_MAYBE, /* as one real id in some hundreds does by chance */
	LIST_FIT_SURELY,
};

/*
 * Has the id of @outer this around it? If so, @inner is the id without it. A
 * cascade fragment gives a prefix rule, as the rest of the id is not there.
 */
enum list_fit list_unwrap(enum list_wrapping wrapping,
			  const struct list_entry *outer,
			  struct list_entry *inner);

/* What an id that fits looks like, as words that can follow "looks like". */
const char *list_wrapping_text(enum list_wrapping wrapping);

#endif
