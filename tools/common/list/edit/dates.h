/* SPDX-License-Identifier: GPL-2.0-only */
/* 03/04/2027 must keep its meaning when the last date like 31/03/2027 goes. */
#ifndef COMMON_LIST_EDIT_DATES_H
#define COMMON_LIST_EDIT_DATES_H

#include "common/list/rules/date.h"
#include "draft.h"

struct edit_dates {
	bool watched; /* if not, nothing is noted; call zone_open() first */
	enum list_date_order order; /* once it is known */
	struct draft *draft; /* gets the unclear dates in that order, or NULL */

	/* A bit for each order that the id's rows show, and that the others do. */
	unsigned int own_orders;
	unsigned int other_orders;
	unsigned int unclear; /* how many can be read both ways */
	unsigned long line; /* private */
};

/* For the table's row in hand, which may be the id's @own. */
void edit_dates_note(struct edit_dates *dates, const struct table *table,
		     bool own);

/* The order that unclear dates have from the id's rows alone, if any. */
enum list_date_order edit_dates_at_stake(const struct edit_dates *dates);

/* Gives @iso if the cell is an unclear date and the order is known; or NULL. */
const char *edit_dates_spell(const struct edit_dates *dates,
			     const struct table *table, unsigned int column,
			     char iso[DATE_TEXT_SIZE]);

#endif
