/* SPDX-License-Identifier: GPL-2.0-only */
/* Dates, with or without a time, as people and programs write them. */
#ifndef COMMON_LIST_DATE_H
#define COMMON_LIST_DATE_H

#include "common/list/options.h"
#include "scan.h"

enum date_role {
	DATE_START, /* a day means its first second */
	DATE_END, /* a day means the first second after it */
};

struct date {
	/* Read day first, and month first. They differ only if both can be. */
	int64_t day_first;
	int64_t month_first;
	enum list_date_order shows; /* the order that it can only have, if any */
	bool short_year;
};

/*
 * Returns NULL, or what is wrong with @text as words that can follow it. A local
 * time that comes twice is taken so as to admit less. Call zone_open() first.
 */
const char *date_parse(const char *text, enum date_role role,
		       struct date *date);

/* Writes a @text such as 03/04/2027 17:00 with the year first. Gives @out or NULL. */
#define DATE_TEXT_SIZE (SCAN_CELL_MAX + 64)
const char *date_to_iso(char out[DATE_TEXT_SIZE], const char *text,
			enum list_date_order order);

#endif
