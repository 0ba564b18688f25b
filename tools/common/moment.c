// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>
#include <time.h>

#include "moment.h"

#define SECOND_US 1000000LL
#define DAY_S 86400
#define SPAN_MAX_US (100 * 366 * (DAY_S * SECOND_US))

int64_t moment_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * SECOND_US + now.tv_nsec / 1000;
}

/* Each take_*() moves past what it took, and past nothing if it fails. */
static bool take_word(const char **at, const char *word)
{
	if (strncasecmp(*at, word, strlen(word)))
		return false;
	*at += strlen(word);
	return true;
}

static void take_spaces(const char **at)
{
	*at += strspn(*at, " \t");
}

static bool take_digits(const char **at, size_t least, size_t most,
			int64_t *value)
{
	size_t len = strspn(*at, "0123456789");

	if (len < least)
		return false;
	*value = 0;
	for (len = len < most ? len : most; len; len--)
		*value = *value * 10 + *(*at)++ - '0';
	return true;
}

static int64_t take_fraction_us(const char **at)
{
	int64_t us = 0, unit = SECOND_US;

	if (**at != '.' || !isdigit((unsigned char)(*at)[1]))
		return 0;
	for (++*at; isdigit((unsigned char)**at); ++*at)
		us += (**at - '0') * (unit /= 10);
	return us;
}

static bool take_span(const char **at, int64_t bare_us, int64_t *us)
{
	static const struct {
		const char *word;
		int seconds;
	} units[] = {
		{ "second", 1 },       { "sec", 1 },	   { "s", 1 },
		{ "minute", 60 },      { "min", 60 },	   { "hour", 3600 },
		{ "h", 3600 },	       { "day", DAY_S },   { "d", DAY_S },
		{ "week", 7 * DAY_S }, { "w", 7 * DAY_S },
	};
	const char *next = *at;
	int64_t count, unit_us = bare_us;

	if (!take_digits(&next, 1, 9, &count))
		return false;
	take_spaces(&next);
	for (size_t i = 0; i < sizeof(units) / sizeof(*units); i++) {
		if (take_word(&next, units[i].word)) {
			unit_us = units[i].seconds * SECOND_US;
			if (units[i].word[1])
				take_word(&next, "s");
			break;
		}
	}
	if (!unit_us || count > SPAN_MAX_US / unit_us)
		return false;
	*us = count * unit_us;
	*at = next;
	return true;
}

bool moment_parse_span(const char *text, int64_t bare_us, int64_t *us)
{
	return take_span(&text, bare_us, us) && !*text;
}

/* Only with the year first: 01/02/2027 is two days. */
static bool take_date(const char **at, struct tm *tm)
{
	const char *next = *at;
	int64_t year, month, day;
	struct tm date;

	if (!take_digits(&next, 4, 4, &year) || year < 1970 ||
	    !(take_word(&next, "-") || take_word(&next, "/")) ||
	    !take_digits(&next, 1, 2, &month) ||
	    !(take_word(&next, "-") || take_word(&next, "/")) ||
	    !take_digits(&next, 1, 2, &day) || isdigit((unsigned char)*next))
		return false;
	date = (struct tm){ .tm_year = year - 1900,
			    .tm_mon = month - 1,
			    .tm_mday = day };
	timegm(&date);
	if (date.tm_mon != month - 1 || date.tm_mday != day)
		return false;
	*tm = date;
	*at = next;
	return true;
}

static bool take_day(const char **at, struct tm *tm)
{
	if (take_word(at, "yesterday")) {
		tm->tm_mday--;
		return true;
	}
	return take_word(at, "today") || take_date(at, tm);
}

static bool take_clock(const char **at, struct tm *tm, int64_t *fraction_us)
{
	int64_t hour, minute, second = 0;
	const char *next = *at;

	if (!take_digits(&next, 1, 2, &hour) || !take_word(&next, ":") ||
	    !take_digits(&next, 2, 2, &minute))
		return false;
	if (take_word(&next, ":")) {
		if (!take_digits(&next, 2, 2, &second))
			return false;
		*fraction_us = take_fraction_us(&next);
	}
	if (minute > 59 || second > 59 ||
	    hour * 3600 + minute * 60 + second > DAY_S)
		return false;
	tm->tm_hour = hour;
	tm->tm_min = minute;
	tm->tm_sec = second;
	*at = next;
	return true;
}

static bool take_zone(const char **at, int64_t *east_s)
{
	const char *next = *at;
	int64_t hours, minutes = 0;

	*east_s = 0;
	if (take_word(at, "Z") || take_word(at, "UTC"))
		return true;
	if (!(take_word(&next, "+") || take_word(&next, "-")) ||
	    !take_digits(&next, 2, 2, &hours))
		return false;
	if (*next) {
		take_word(&next, ":");
		if (!take_digits(&next, 2, 2, &minutes))
			return false;
	}
	if (hours > 23 || minutes > 59)
		return false;
	*east_s = (hours * 3600 + minutes * 60) * (**at == '-' ? -1 : 1);
	*at = next;
	return true;
}

/* Where clocks go back, the choice that widens a range. */
static time_t local_seconds(const struct tm *tm, bool later)
{
	struct tm guess = *tm, other = *tm;
	time_t seconds, other_seconds;

	guess.tm_isdst = -1;
	seconds = mktime(&guess);
	other.tm_isdst = !guess.tm_isdst;
	other_seconds = mktime(&other);
	if (other_seconds != -1 && other.tm_hour == tm->tm_hour &&
	    other.tm_min == tm->tm_min && (other_seconds > seconds) == later)
		return other_seconds;
	return seconds;
}

static bool parse_calendar(const char *at, int64_t now_us, bool end,
			   int64_t *us)
{
	time_t now = now_us / SECOND_US;
	int64_t fraction_us = 0, east_s;
	bool dated, timed;
	struct tm tm;

	tzset();
	if (!localtime_r(&now, &tm))
		return false;
	dated = take_day(&at, &tm);
	tm.tm_hour = tm.tm_min = tm.tm_sec = 0;
	if (dated && at[0] && at[1])
		take_word(&at, "T");
	take_spaces(&at);
	timed = take_clock(&at, &tm, &fraction_us);
	take_spaces(&at);
	if (!timed && end)
		tm.tm_mday++;

	if (timed && take_zone(&at, &east_s))
		*us = (timegm(&tm) - east_s) * SECOND_US;
	else
		*us = local_seconds(&tm, end && timed) * SECOND_US;
	*us += fraction_us;
	return (dated || timed) && !*at;
}

static bool parse_past(const char *at, int64_t *span_us)
{
	take_word(&at, "-");
	if (!take_span(&at, 0, span_us))
		return false;
	take_spaces(&at);
	take_word(&at, "ago");
	return !*at;
}

bool moment_parse(const char *text, int64_t now_us, bool end, int64_t *us)
{
	int64_t span_us = 0, seconds;

	take_spaces(&text);
	if (take_word(&text, "@")) {
		if (!take_digits(&text, 1, 11, &seconds))
			return false;
		*us = seconds * SECOND_US + take_fraction_us(&text);
		return !*text;
	}
	if (!strcasecmp(text, "now") || parse_past(text, &span_us)) {
		*us = now_us - span_us;
		return true;
	}
	return parse_calendar(text, now_us, end, us);
}
