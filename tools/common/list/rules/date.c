// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "date.h"
#include "scan.h"
#include "zone.h"

#define FIRST_YEAR 1900
/* As POSIX has it; but 99 may be meant as "far off", so those are refused. */
#define SHORT_YEARS 69
#define DAYS_TO_1970 719468

static const char no_date[] =
	"is not a date such as 2027-03-31 or 2027-03-31 17:00";

struct parts {
	long long year, month, day;
	bool swappable; /* the month and the day may be the other way round */
	bool short_year;
	bool has_time;
	int seconds;
	bool has_offset;
	int offset;
};

static bool scan_month(const char **at, long long *month)
{
	static const char *const months[] = {
		"january",   "february", "march",    "april",
		"may",	     "june",	 "july",     "august",
		"september", "october",	 "november", "december",
	};

	*month = 1 + scan_name(at, months, 12, 3);
	return *month;
}

static bool scan_year(const char **at, struct parts *parts)
{
	int digits;

	scan_mark(at, "-/.,");
	digits = scan_number(at, &parts->year);
	if (digits == 2 && parts->year < SHORT_YEARS) {
		parts->year += 2000;
		parts->short_year = true;
	}
	return digits == 4 || parts->short_year;
}

static bool scan_day(const char **at, struct parts *parts)
{
	long long first;
	int digits;

	if (scan_weekday(at) >= 0)
		scan_mark(at, ",");
	if (scan_month(at, &parts->month)) {
		scan_mark(at, "-/");
		digits = scan_number(at, &parts->day);
		scan_word(at, "st|nd|rd|th");
		return digits && scan_year(at, parts);
	}
	digits = scan_number(at, &first);
	if (digits == 8) {
		*parts = (struct parts){ .year = first / 10000,
					 .month = first / 100 % 100,
					 .day = first % 100 };
		return true;
	}
	scan_word(at, "st|nd|rd|th");
	scan_mark(at, "-/.");
	if (digits == 4) {
		parts->year = first;
		if (!scan_number(at, &parts->month) &&
		    !scan_month(at, &parts->month))
			return false;
		scan_mark(at, "-/.");
		return scan_number(at, &parts->day);
	}
	parts->day = first;
	parts->swappable = scan_number(at, &parts->month);
	return digits && (parts->swappable || scan_month(at, &parts->month)) &&
	       scan_year(at, parts);
}

static bool scan_offset(const char **at, struct parts *parts)
{
	bool utc = scan_word(at, "z|utc|gmt");
	bool west = scan_mark(at, "-");
	struct scan_time time;

	parts->has_offset = !scan_end(at) || utc;
	if (!west && !scan_mark(at, "+"))
		return true;
	if (!scan_time(at, &time) || time.twelve_hour ||
	    time.seconds > 14 * 3600)
		return false;
	parts->offset = west ? -time.seconds : time.seconds;
	return true;
}

static bool scan_time_of_day(const char **at, struct parts *parts)
{
	struct scan_time time;
	const char *start;

	if (scan_end(at))
		return true;
	if (!scan_mark(at, "t,"))
		scan_word(at, "at");
	start = *at;
	if (!scan_time(at, &time) || !(time.has_minutes || time.twelve_hour))
		return false;
	parts->has_time = true;
	parts->seconds = time.seconds;
	if (**at == '.' && isdigit((uint8_t)(*at)[1]))
		*at += 1 + strspn(*at + 1, "0123456789");
	/* 08:00-12:00 is a span of hours, not a time twelve hours west. */
	if (start[-1] != 't' && *at - start < (int)sizeof("00:00:00") &&
	    (*at)[strspn(*at, " ")] == '-')
		return false;
	return scan_offset(at, parts) && scan_end(at);
}

static bool exists(long long year, long long month, long long day)
{
	static const uint8_t lengths[] = { 31, 28, 31, 30, 31, 30,
					   31, 31, 30, 31, 30, 31 };
	bool leap = year % 4 == 0 && (year % 100 || year % 400 == 0);

	return year >= FIRST_YEAR && month >= 1 && month <= 12 && day >= 1 &&
	       day <= lengths[month - 1] + (leap && month == 2);
}

/* Not timegm(), whose result may have 32 bits, and 9999-12-31 is in wide use. */
static int64_t days_since_1970(long long year, long long month, long long day)
{
	long long from_march = (month + 9) % 12;

	year -= month < 3;
	return 365 * year + year / 4 - year / 100 + year / 400 +
	       (153 * from_march + 2) / 5 + day - 1 - DAYS_TO_1970;
}

static int64_t second_of(const struct parts *parts, long long month,
			 long long day, enum date_role role)
{
	int64_t wall = days_since_1970(parts->year, month, day) * DAY_SECONDS +
		       parts->seconds;

	if (parts->has_offset)
		return wall - parts->offset;
	if (!parts->has_time && role == DATE_END)
		wall += DAY_SECONDS;
	return zone_second(wall, role == DATE_START);
}

/* Seconds since 1970, or JavaScript's milliseconds. */
static bool parse_count(const char *at, struct date *date)
{
	bool marked = scan_mark(&at, "@");
	long long count;
	int digits = scan_number(&at, &count);

	if (!digits || !scan_end(&at) ||
	    !(marked || digits == 10 || digits == 13))
		return false;
	date->day_first = !marked && digits == 13 ? count / 1000 : count;
	date->month_first = date->day_first;
	return true;
}

const char *date_parse(const char *text, enum date_role role, struct date *date)
{
	char plain[SCAN_CELL_MAX + 1];
	struct parts parts = { 0 };
	bool straight, swapped;
	const char *at = plain;

	*date = (struct date){ 0 };
	if (!scan_prepare(plain, text))
		return no_date;
	if (parse_count(plain, date))
		return NULL;
	if (strspn(plain, "0123456789") == 5 && strchr(".,", plain[5]))
		return "looks like a spreadsheet's count of days; format the column as dates";
	if (!scan_day(&at, &parts) || !scan_time_of_day(&at, &parts))
		return no_date;
	straight = exists(parts.year, parts.month, parts.day);
	swapped = parts.swappable && exists(parts.year, parts.day, parts.month);
	if (!straight && !swapped)
		return "is not a day of the calendar";

	date->short_year = parts.short_year && parts.swappable;
	if (parts.swappable && straight != swapped)
		date->shows = straight ? LIST_DAY_FIRST : LIST_MONTH_FIRST;
	if (straight)
		date->day_first =
			second_of(&parts, parts.month, parts.day, role);
	date->month_first =
		swapped ? second_of(&parts, parts.day, parts.month, role) :
			  date->day_first;
	if (!straight)
		date->day_first = date->month_first;
	return NULL;
}

const char *date_to_iso(char out[DATE_TEXT_SIZE], const char *text,
			enum list_date_order order)
{
	bool swap = order == LIST_MONTH_FIRST;
	char plain[SCAN_CELL_MAX + 1];
	struct parts parts = { 0 };
	const char *at = plain;

	if (!scan_prepare(plain, text) || !scan_day(&at, &parts) ||
	    !parts.swappable)
		return NULL;
	snprintf(out, DATE_TEXT_SIZE, "%04lld-%02lld-%02lld%s", parts.year,
		 swap ? parts.day : parts.month, swap ? parts.month : parts.day,
		 at);
	for (char *letter = out; *letter; letter++)
		*letter = toupper((uint8_t)*letter);
	return out;
}
