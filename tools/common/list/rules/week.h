/* SPDX-License-Identifier: GPL-2.0-only */
/* Weekly hours, by the clock on the wall, and the seconds that they come to. */
#ifndef COMMON_LIST_WEEK_H
#define COMMON_LIST_WEEK_H

#include <stdint.h>
#include <stdio.h>

#include "common/buffer.h"

#define DAY_MINUTES 1440
#define WEEK_MINUTES (7 * DAY_MINUTES)

/* A bit for each minute from Monday 00:00. */
struct week {
	uint8_t minutes[WEEK_MINUTES / 8];
};

/* hours.c. Returns NULL, or what is wrong with @text as words that can follow it. */
const char *week_parse(const char *text, struct week *week);

/* Is @text hours, even if they would be refused as unclear? */
bool week_is_meant(const char *text);

/* What runs past Sunday goes on on Monday. */
void week_add(struct week *week, unsigned int start, unsigned int end);
bool week_is_full(const struct week *week);

/* As week_parse() takes it. */
void week_print(FILE *out, const struct week *week);

/* The stretches of time in which the zone's offset stays the same. */
struct week_calendar {
	struct week_stretch {
		int64_t start, end;
		int32_t offset;
	} stretches[32];
	unsigned int count;
};

void week_calendar_init(struct week_calendar *calendar, uint32_t from,
			uint32_t until);

/* Adds a set as struct rfid_rules has them: a count, then starts and ends in turn. */
void week_to_set(const struct week *week, const struct week_calendar *calendar,
		 struct buffer *sets);

/* The other way, by seven days from @from on in which the clocks do not change. */
void week_from_set(struct week *week, const uint32_t *set, int64_t from);

#endif
