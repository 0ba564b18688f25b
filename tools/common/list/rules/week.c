// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "gate/grant.h"
#include "week.h"
#include "zone.h"

/* 1 January 1970 was a Thursday. */
#define A_MONDAY (-3 * DAY_SECONDS - WEEK_SECONDS)
#define DAY_TEXT_SIZE (DAY_MINUTES / 2 * sizeof("00:00-00:00,") + 1)

static bool has(const struct week *week, unsigned int minute)
{
	minute %= WEEK_MINUTES;
	return week->minutes[minute / 8] & 1 << minute % 8;
}

void week_add(struct week *week, unsigned int start, unsigned int end)
{
	while (start < end) {
		bool whole = start % 8 == 0 && end - start >= 8;

		week->minutes[start % WEEK_MINUTES / 8] |=
			whole ? 0xFF : 1 << start % 8;
		start += whole ? 8 : 1;
	}
}

/* The first minute from @minute on that is not @open, or @end. */
static unsigned int pass(const struct week *week, unsigned int minute,
			 unsigned int end, bool open)
{
	while (minute < end && has(week, minute) == open)
		minute++;
	return minute;
}

bool week_is_full(const struct week *week)
{
	return pass(week, 0, WEEK_MINUTES, true) == WEEK_MINUTES;
}

/* How far into the day that starts at @midnight a night's hours reach, or 0. */
static unsigned int overnight(const struct week *week, unsigned int midnight)
{
	unsigned int next = midnight + WEEK_MINUTES;
	unsigned int after = pass(week, next, next + DAY_MINUTES, true) - next;
	unsigned int before = 0;

	while (before < DAY_MINUTES && has(week, next - 1 - before))
		before++;
	return before && before + after < DAY_MINUTES ? after : 0;
}

static void describe_day(char *text, const struct week *week, unsigned int day)
{
	unsigned int midnight = day * DAY_MINUTES,
		     next = midnight + DAY_MINUTES;
	unsigned int start = midnight + overnight(week, midnight);
	const char *comma = "";

	*text = '\0';
	while ((start = pass(week, start, next, false)) < next) {
		unsigned int end = pass(week, start, next, true);
		unsigned int shown = end - midnight;

		if (end == next && overnight(week, next))
			shown = overnight(week, next);
		text += sprintf(text, "%s%02u:%02u-%02u:%02u", comma,
				(start - midnight) / 60, start % 60, shown / 60,
				shown % 60);
		comma = ",";
		start = end;
	}
}

void week_print(FILE *out, const struct week *week)
{
	static const char *const days[] = { "Mon", "Tue", "Wed", "Thu",
					    "Fri", "Sat", "Sun" };
	char text[DAY_TEXT_SIZE], next[DAY_TEXT_SIZE];
	const char *between = "";

	for (unsigned int first = 0, last; first < 7; first = last + 1) {
		describe_day(text, week, first);
		for (last = first; last < 6; last++) {
			describe_day(next, week, last + 1);
			if (strcmp(text, next))
				break;
		}
		if (!*text)
			continue;
		fprintf(out, "%s%s%s%s %s", between, days[first],
			last > first ? "-" : "", last > first ? days[last] : "",
			text);
		between = "; ";
	}
	if (!*between)
		fputs("never", out);
}

void week_calendar_init(struct week_calendar *calendar, uint32_t from,
			uint32_t until)
{
	size_t room =
		sizeof(calendar->stretches) / sizeof(*calendar->stretches);

	for (calendar->count = 0; from < until && calendar->count < room;) {
		int64_t end = zone_next_change(from, until);

		calendar->stretches[calendar->count++] =
			(struct week_stretch){ from, end, zone_offset(from) };
		from = end;
	}
}

/* The set's count is at @count_at. An interval that meets the last one joins it. */
static void add_interval(struct buffer *sets, size_t count_at,
			 const struct week_stretch *within, int64_t start,
			 int64_t end)
{
	uint32_t *words = sets->bytes, pair[2];
	size_t last = sets->len / sizeof(*words) - 1;

	if (start >= within->end || end <= within->start)
		return;
	pair[0] = start > within->start ? start : within->start;
	pair[1] = end < within->end ? end : within->end;
	if (words[count_at] && words[last] == pair[0]) {
		words[last] = pair[1];
		return;
	}
	words[count_at] += 2;
	buffer_add(sets, pair, sizeof(pair));
}

void week_to_set(const struct week *week, const struct week_calendar *calendar,
		 struct buffer *sets)
{
	size_t count_at = sets->len / sizeof(uint32_t);
	uint16_t edges[WEEK_MINUTES + 2];
	unsigned int count = 0, minute = 0;

	while ((minute = pass(week, minute, WEEK_MINUTES, false)) <
	       WEEK_MINUTES) {
		edges[count++] = minute;
		minute = pass(week, minute, WEEK_MINUTES, true);
		edges[count++] = minute;
	}
	if (!buffer_extend(sets, sizeof(uint32_t)))
		return;
	for (unsigned int i = 0; i < calendar->count; i++) {
		const struct week_stretch *stretch = &calendar->stretches[i];
		int64_t wall = stretch->start + stretch->offset;
		int64_t monday =
			stretch->start - (wall - A_MONDAY) % WEEK_SECONDS;

		for (; monday < stretch->end; monday += WEEK_SECONDS)
			for (unsigned int edge = 0; edge < count; edge += 2)
				add_interval(sets, count_at, stretch,
					     monday + 60 * edges[edge],
					     monday + 60 * edges[edge + 1]);
	}
}

void week_from_set(struct week *week, const uint32_t *set, int64_t from)
{
	int64_t change = zone_next_change(from, from + WEEK_SECONDS);
	unsigned int first;

	if (change < from + WEEK_SECONDS)
		from = change;
	first = (from + zone_offset(from) - A_MONDAY) % WEEK_SECONDS / 60;
	memset(week, 0, sizeof(*week));
	for (unsigned int i = 0; i < WEEK_MINUTES; i++)
		if (rfid_set_rank(set, from + 60 * i) & 1)
			week_add(week, first + i, first + i + 1);
}
