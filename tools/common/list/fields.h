/* SPDX-License-Identifier: GPL-2.0-only */
/* What the columns beside the ids hold: rules and names. */
#ifndef COMMON_LIST_FIELDS_H
#define COMMON_LIST_FIELDS_H

#include <stdbool.h>

enum list_field {
	LIST_FIELD_NONE,

	LIST_FIELD_ACTIVE,
	LIST_FIELD_BLOCKED, /* the opposite */
	LIST_FIELD_FROM,
	LIST_FIELD_UNTIL,
	LIST_FIELD_HOURS,
	LIST_FIELD_DOORS,
	LIST_FIELD_ODD_RULE, /* looks like a rule, but is none of those */

	LIST_FIELD_NAME,
	LIST_FIELD_FIRST_NAME,
	LIST_FIELD_LAST_NAME,
	LIST_FIELD_UNHEADED,
	LIST_FIELD_OTHER, /* its header says nothing, and neither has the user */
	LIST_FIELDS
};

#define LIST_FIELD_NAMES \
	"active, blocked, from, until, hours, doors, name or none"

#define LIST_FIELDS_TAKEN \
	"COLUMN=KIND with commas between, where KIND is " LIST_FIELD_NAMES

static inline bool list_field_is_rule(enum list_field field)
{
	return field >= LIST_FIELD_ACTIVE && field <= LIST_FIELD_ODD_RULE;
}

/* Is this a value for --rule-columns, such as "Ends=until, 4=none"? */
bool list_fields_valid(const char *choices);

/* @choices is such a value, or NULL. @column counts from 1; 0 if unknown. */
enum list_field list_field_of(const char *choices, const char *header,
			      unsigned int column);

/* Finds a choice that none of @count headers answers to. @missing gets its name. */
#define LIST_CHOICE_SIZE 128
bool list_fields_miss(const char *choices, char *const *headers,
		      unsigned int count, char missing[LIST_CHOICE_SIZE]);

#endif
