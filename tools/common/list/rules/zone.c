// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "zone.h"

#define LAST_SECOND (sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX)

/* A million dates fall on few days, and libc takes a microsecond for each. */
static struct calm_day {
	int64_t day; /* around which the offset does not change */
	int32_t offset;
} calm_days[4096];

bool zone_open(void)
{
	const char *zone = getenv("TZ"), *folder = getenv("TZDIR");
	char path[PATH_MAX];

	tzset();
	memset(calm_days, 0, sizeof(calm_days));
	zone = zone ? zone + (*zone == ':') : "";
	if (!*zone || !strcmp(zone, "UTC") || !strcmp(zone, "GMT"))
		return true;
	/* A rule such as CET-1CEST,M3.5.0,M10.5.0/3 needs no file. */
	if (strcspn(zone, "0123456789") < strcspn(zone, "/"))
		return true;
	snprintf(path, sizeof(path), "%s/%s",
		 *zone == '/' ? "" :
		 folder	      ?:
				"/usr/share/zoneinfo",
		 zone);
	return !access(path, R_OK);
}

static bool break_down(int64_t second, struct tm *local)
{
	time_t within = second < 0	     ? 0 :
			second > LAST_SECOND ? LAST_SECOND :
					       second;

	return localtime_r(&within, local);
}

int32_t zone_offset(int64_t second)
{
	struct tm local;

	return break_down(second, &local) ? local.tm_gmtoff : 0;
}

int64_t zone_next_change(int64_t from, int64_t until)
{
	int32_t offset = zone_offset(from);
	int64_t other = from;

	/* No zone changes and changes back within a day. */
	do {
		if (other >= until)
			return until;
		from = other;
		other += DAY_SECONDS;
	} while (zone_offset(other) == offset);
	while (other - from > 1) {
		int64_t middle = from + (other - from) / 2;

		if (zone_offset(middle) == offset)
			from = middle;
		else
			other = middle;
	}
	return other < until ? other : until;
}

int64_t zone_second(int64_t wall, bool later)
{
	int64_t day = wall / DAY_SECONDS, change;
	int64_t from = (day - 1) * DAY_SECONDS, until = (day + 2) * DAY_SECONDS;
	struct calm_day *calm =
		&calm_days[(uint64_t)day % (sizeof(calm_days) / sizeof(*calm))];
	int32_t before, after;

	if (day && calm->day == day)
		return wall - calm->offset;
	before = zone_offset(from);
	after = zone_offset(until);
	if (before == after) {
		*calm = (struct calm_day){ day, before };
		return wall - before;
	}
	change = zone_next_change(from, until);
	if (wall - before < change && (!later || wall - after < change))
		return wall - before;
	return wall - after > change ? wall - after : change;
}

char *zone_format(char out[ZONE_TEXT_SIZE], int64_t second)
{
	struct tm local = { 0 };
	size_t len;

	break_down(second, &local);
	len = strftime(out, ZONE_TEXT_SIZE, "%FT%T", &local);
	snprintf(out + len, ZONE_TEXT_SIZE - len, "%c%02ld:%02ld",
		 local.tm_gmtoff < 0 ? '-' : '+', labs(local.tm_gmtoff) / 3600,
		 labs(local.tm_gmtoff) / 60 % 60);
	return out;
}
