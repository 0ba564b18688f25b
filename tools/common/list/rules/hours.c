// SPDX-License-Identifier: GPL-2.0-only
/* Reads weekly hours such as "Mon-Fri 08:00-18:00; Sat 22:00-02:00". */
#include <string.h>

#include "scan.h"
#include "week.h"

#define WEEKDAYS 0x1F
#define WEEKEND 0x60
#define EVERY_DAY 0x7F
#define SPANS_MAX 48

static const char no_hours[] =
	"is not weekly hours such as Mon-Fri 08:00-18:00; Sat 22:00-02:00";

/* Some days, and the times on them. Either may be left out. */
struct clause {
	unsigned int days;
	struct span {
		unsigned int start, end; /* minutes; the end may be tomorrow */
	} spans[SPANS_MAX];
	unsigned int span_count;
	bool closed;
};

static bool scan_through(const char **at)
{
	return scan_mark(at, "-") ||
	       scan_word(at, "to|through|thru|until|till");
}

static unsigned int scan_day_range(const char **at)
{
	unsigned int days = 0;
	const char *next;
	int day, last;

	if (scan_word(at, "weekdays|weekday|workdays"))
		return WEEKDAYS;
	if (scan_word(at, "weekends|weekend"))
		return WEEKEND;
	if (scan_word(at, "daily|every day|everyday"))
		return EVERY_DAY;
	day = scan_weekday(at);
	if (day < 0)
		return 0;
	next = *at;
	if (scan_through(&next) && (last = scan_weekday(&next)) >= 0) {
		for (*at = next; day != last; day = (day + 1) % 7)
			days |= 1 << day;
	}
	return days | 1 << day;
}

static unsigned int scan_days(const char **at)
{
	unsigned int days = 0, more;

	for (const char *next = *at; (more = scan_day_range(&next));) {
		days |= more;
		*at = next;
		if (!scan_mark(&next, ",/&+"))
			scan_word(&next, "and");
	}
	return days;
}

static bool is_bare(const struct scan_time *time)
{
	return !time->has_minutes && time->seconds <= 12 * 3600;
}

/* 1-5 may be the afternoon or Monday to Friday, and is hardly the night. */
static bool lacks_half_of_day(const struct scan_time *start,
			      const struct scan_time *end)
{
	int hour = start->seconds / 3600;

	return !start->twelve_hour &&
	       ((is_bare(start) && is_bare(end)) ||
		(!start->padded && hour >= 1 && hour <= 6));
}

/* False if none is there. If it is wrong, @why says how. */
static bool scan_span(const char **at, struct span *span, const char **why)
{
	struct scan_time start, end;

	*span = (struct span){ 0, DAY_MINUTES };
	if (scan_word(at, "all day|24h"))
		return true;
	if (!scan_time(at, &start) || !scan_through(at) || !scan_time(at, &end))
		return false;
	/* Part of a minute counts only if it is the last of the day. */
	*span = (struct span){ (start.seconds + 59) / 60,
			       (end.seconds + (end.seconds == 86399)) / 60 };
	if (start.twelve_hour != end.twelve_hour)
		*why = "has am or pm on one end only; write 13:00-17:00";
	else if (span->start == span->end || span->start == DAY_MINUTES)
		*why = "starts and ends at the same time; a whole day is 00:00-24:00";
	else if (span->end < span->start && span->start < 13 * 60 &&
		 !end.twelve_hour && !(start.padded && end.padded))
		*why = "may end in the afternoon or the next morning; write 09:00-17:00 or 09:00-05:00";
	else if (lacks_half_of_day(&start, &end))
		*why = "may be before or after noon; write times as 01:00-05:00, 13:00-17:00 or 1pm-5pm, and days as Mon-Fri";
	if (span->end < span->start)
		span->end += DAY_MINUTES;
	return true;
}

static const char *scan_clause(const char **at, struct clause *clause)
{
	const char *why = NULL, *next;
	struct span span;

	*clause = (struct clause){ .days = scan_days(at) };
	if (clause->days) {
		scan_mark(at, ":");
		clause->closed = scan_word(at, "closed|off");
	}
	for (next = *at; !clause->closed && scan_span(&next, &span, &why);) {
		if (why || clause->span_count == SPANS_MAX)
			return why ?: "has more than 48 spans of time in a row";
		clause->spans[clause->span_count++] = span;
		*at = next;
		if (!scan_mark(&next, ",&"))
			scan_word(&next, "and");
	}
	if (clause->days)
		return NULL;
	/* As in 08:00-18:00 Mon-Fri. More times after that could be anyone's. */
	clause->days = scan_days(at);
	next = *at;
	return clause->span_count &&
			       (scan_end(&next) || scan_mark(&next, ";")) ?
		       NULL :
		       no_hours;
}

static void add_clause(struct week *week, const struct clause *clause)
{
	for (unsigned int day = 0; day < 7; day++) {
		unsigned int midnight = day * DAY_MINUTES;

		if (!((clause->days ?: EVERY_DAY) & 1 << day))
			continue;
		if (!clause->span_count)
			week_add(week, midnight, midnight + DAY_MINUTES);
		for (unsigned int i = 0; i < clause->span_count; i++)
			week_add(week, midnight + clause->spans[i].start,
				 midnight + clause->spans[i].end);
	}
}

const char *week_parse(const char *text, struct week *week)
{
	bool bare_days = false, bare_times = false;
	unsigned int open = 0, closed = 0;
	char plain[SCAN_CELL_MAX + 1];
	const char *at = plain;

	memset(week, 0, sizeof(*week));
	if (!scan_prepare(plain, text))
		return "is longer than the limit of 1023 bytes";
	if (scan_is(plain, "never|none|closed"))
		return NULL;
	if (scan_is(plain, "always|all|any|anytime|any time|24/7|24x7|*"))
		strcpy(plain, "daily");
	do {
		struct clause clause;
		const char *why = scan_clause(&at, &clause);

		if (why)
			return why;
		/* "Mon; Tue 08:00-12:00" may be meant for both days. */
		if (bare_days && clause.span_count)
			return "has days without times before days with them; a whole day is 00:00-24:00";
		*(clause.closed ? &closed : &open) |= clause.days;
		bare_days |= !clause.span_count && !clause.closed;
		bare_times |= !clause.days;
		if (!clause.closed)
			add_clause(week, &clause);
		while (scan_mark(&at, ";,"))
			;
	} while (!scan_end(&at));
	if (bare_times && (open || closed))
		return "has times without days beside times with them; give each its days, or write daily";
	return open & closed ? "has a day that is both open and closed" : NULL;
}

bool week_is_meant(const char *text)
{
	struct week week;

	return week_parse(text, &week) != no_hours;
}
