/* SPDX-License-Identifier: GPL-2.0-only */
/* Adds, changes or removes one id in the text of a list. */
#ifndef COMMON_LIST_EDIT_H
#define COMMON_LIST_EDIT_H

#include "common/list/list.h"

enum edit_kind {
	EDIT_SET, /* change the id's row, or add one */
	EDIT_ADD_ROW, /* whether or not it has one */
	EDIT_ADD_ID, /* only if it has none */
	EDIT_REMOVE,
};

struct edit {
	enum edit_kind kind;
	struct list_entry entry; /* as the driver gets it */

	/*
	 * For LIST_FIELD_ACTIVE ("yes" or "no"), _FROM, _UNTIL, _HOURS, _DOORS and
	 * _NAME. NULL leaves a cell as it is.
	 */
	const char *cells[LIST_FIELDS];

	/* Some other reader of the file takes the order of dates from its rows. */
	bool infers_order;

	/* What came of it. */
	unsigned int dates_rewritten; /* as their order would have been lost */
	unsigned int old_rows; /* that had the id */
	char holder[LIST_HOLDER_SIZE];
};

/*
 * Gives the @new text, and the @list that it reads as. Returns 0; or -1 if that
 * would be refused, or differ in more than was asked. Free @new either way.
 */
int edit_list(struct edit *edit, const struct buffer *old,
	      const struct list_options *options, struct buffer *new,
	      struct list *list, struct problem *problem);

/* Returns 0, or -1 if a list of this layout cannot be changed. */
int edit_check_format(const struct list_layout *layout,
		      struct problem *problem);

/* Writes an entry as a list with @options has it. */
void edit_spell(char out[LIST_PREFIX_TEXT_SIZE], const struct list_entry *entry,
		const struct list_options *options);

#endif
