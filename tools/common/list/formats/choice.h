/* SPDX-License-Identifier: GPL-2.0-only */
/* Picks the one sheet of a workbook, or array of a JSON file, that is the list. */
#ifndef COMMON_LIST_CHOICE_H
#define COMMON_LIST_CHOICE_H

#include "common/list/table.h"

/* Start it with the first two members set, and the rest zeroed. */
struct choice {
	const char *kind; /* "sheet" or "key" */
	const char *hint; /* the option that names one */
	unsigned int count;
	char first[128];
	char names[260]; /* in quotes, as many as fit */
};

void choice_add(struct choice *choice, const char *name);

/* Refuses several, and one whose name says that its ids are not to get in. */
int choice_check(const struct choice *choice, struct table *table);

/* The user's @wanted is none of the names. Returns -1. */
int choice_refuse(const struct choice *choice, struct table *table,
		  const char *wanted);

/* For the summary, and for messages about its rows. */
void choice_tell(const struct choice *choice, struct table *table,
		 const char *name);

#endif
