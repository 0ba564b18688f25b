// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "cells.h"
#include "common/list/words.h"
#include "scan.h"
#include "week.h"

/* Longer words first. Spreadsheets write true and false in their own language. */
#define YES "yes|y|true|t|1.0|1|on|ja|wahr|oui|vrai|si|sí|verdadero"
#define NO "no|n|false|f|0.0|0|off|nein|falsch|non|faux|falso"
#define ADMITTED "active|aktiv|enabled|valid|allowed|allow|granted|ok"
#define REFUSED "not active|inaktiv|gesperrt|locked|pending"

const char *cell_parse_active(const char *text, enum list_field field,
			      bool *active)
{
	bool positive = field == LIST_FIELD_ACTIVE;
	char plain[SCAN_CELL_MAX + 1];

	if (!scan_prepare(plain, text))
		return "is neither yes nor no";
	if (scan_is(plain, YES))
		*active = positive;
	else if (scan_is(plain, NO))
		*active = !positive;
	else if (scan_is(plain, ADMITTED) && positive)
		*active = true;
	else if (scan_is(plain, REFUSED) || words_refuse(text) ||
		 (!positive && scan_is(plain, "x")))
		*active = false;
	else
		return "is neither yes nor no";
	return NULL;
}

bool cell_is_answer(const char *text)
{
	char plain[SCAN_CELL_MAX + 1];

	return strlen(text) < sizeof("verdadero ") &&
	       scan_prepare(plain, text) &&
	       (scan_is(plain, YES) || scan_is(plain, NO) ||
		scan_is(plain, "x|✓|✔|✗|✘"));
}

static bool add_door(uint32_t *set, uint32_t address)
{
	uint32_t *doors = set + 1, at = *set;

	while (at && doors[at - 1] > address)
		at--;
	if (at && doors[at - 1] == address)
		return true;
	if (*set == CELL_DOORS_MAX)
		return false;
	memmove(doors + at + 1, doors + at, (*set - at) * sizeof(*doors));
	doors[at] = address;
	++*set;
	return true;
}

const char *cell_parse_doors(const char *text, bool *all,
			     uint32_t set[1 + CELL_DOORS_MAX])
{
	static const char no_doors[] =
		"is not bus addresses such as 1 3, or all";
	char plain[SCAN_CELL_MAX + 1];
	const char *at = plain;

	*set = 0;
	if (!scan_prepare(plain, text))
		return no_doors;
	*all = scan_is(plain, "all|any|*");
	if (*all || scan_is(plain, "none"))
		return NULL;
	do {
		long long first, last;

		if (!scan_number(&at, &first))
			return no_doors;
		/* A column of numbers with gaps is often saved as 1.0, 2.0. */
		if (!strcmp(at, ".0"))
			at += 2;
		last = first;
		if ((scan_mark(&at, "-") && !scan_number(&at, &last)) ||
		    last < first || last > UINT16_MAX)
			return no_doors;
		while (first <= last)
			if (!add_door(set, first++))
				return "has more than the limit of 256 doors";
		if (!scan_mark(&at, ",;|&+"))
			scan_word(&at, "and");
	} while (!scan_end(&at));
	return NULL;
}

bool cell_is_no_limit(const char *text, enum date_role role)
{
	char plain[SCAN_CELL_MAX + 1];

	if (isdigit((uint8_t)*text))
		return role == DATE_START && !strcmp(text, "0");
	return scan_prepare(plain, text) &&
	       (scan_is(plain,
			"-|none|null|\\n|n/a|no limit|unlimited|always") ||
		(role == DATE_END &&
		 scan_is(plain, "never|permanent|forever|indefinite")));
}

bool cell_looks_like_rule(const char *text)
{
	char plain[SCAN_CELL_MAX + 1];
	struct date date;

	if (words_refuse(text))
		return true;
	if (!scan_prepare(plain, text))
		return false;
	/* Sun and Mo are names too, and digits alone are anything. */
	return plain[strspn(plain, "0123456789")] &&
	       strpbrk(plain, "0123456789-") &&
	       (!date_parse(text, DATE_END, &date) || week_is_meant(text));
}
