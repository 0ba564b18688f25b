// SPDX-License-Identifier: GPL-2.0-only
/* Weekly hours: how they are read, and the seconds that they come to in a zone. */
#include <kselftest_harness.h>
#include <time.h>

#include "common/list/rules/date.h"
#include "common/list/rules/week.h"
#include "common/list/rules/zone.h"
#include "gate/grant.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define START 1798761617 /* 17 s into 2027 */
#define END (START + 400 * DAY_SECONDS)

/* Clocks change at 02:00, at midnight, by half an hour, for Ramadan, and never. */
static const char *const zones[] = {
	"Europe/Berlin",	  "America/Santiago",  "America/Havana",
	"Australia/Lord_Howe",	  "Africa/Casablanca", "Asia/Kathmandu",
	"EST5EDT,M3.2.0,M11.1.0",
};

/* What is typed, and the same as it is shown; or a part of the refusal. */
static const char *const spellings[][2] = {
	{ "Mo\u2013Fr 8\u201318", "Mon-Fri 08:00-18:00" },
	{ "Monday to Friday: 8:30am to 12 p.m.", "Mon-Fri 08:30-12:00" },
	{ "0800-1800 weekdays", "Mon-Fri 08:00-18:00" },
	{ "Mon, Tue & Thurs 08.00-12.00, 13:00-17:00, Sat 9-12:00",
	  "Mon-Tue 08:00-12:00,13:00-17:00; Thu 08:00-12:00,13:00-17:00; Sat 09:00-12:00" },
	{ "Sat-Mon", "Mon 00:00-24:00; Sat-Sun 00:00-24:00" },
	{ "22:00-06:00", "Mon-Sun 22:00-06:00" },
	{ "Sun 10pm-2am\nWed closed", "Sun 22:00-02:00" },
	{ "Fri 18:00-00:00; Fri 12:00-19:00;", "Fri 12:00-24:00" },
	{ "Tue 00:00:00-23:59:59", "Tue 00:00-24:00" },
	{ "Tue 08:00:01-09:00:59", "Tue 08:01-09:00" },
	{ "Mon 01:00-05:00, 7:00-9:00, 1pm-5pm",
	  "Mon 01:00-05:00,07:00-09:00,13:00-17:00" },
	{ "24/7", "Mon-Sun 00:00-24:00" },
	{ "Never", "never" },

	{ "9-5", "afternoon" },
	{ "Mon 9:00-5:30", "afternoon" },
	{ "Mon-Fri 9-12, 1-5", "before or after noon" },
	{ "Mon-Fri 1:00-5:00", "before or after noon" },
	{ "Mon-Fri 9:00-12:00, 1:00-5:00", "before or after noon" },
	{ "1-5", "before or after noon" },
	{ "01-05", "before or after noon" },
	{ "Sat 7-11", "before or after noon" },
	{ "6.30-11.00", "before or after noon" },
	{ "1-5pm", "one end only" },
	{ "00:00-00:00", "same time" },
	{ "Mon; Tue 08:00-12:00", "days without times" },
	{ "Mon-Fri 08:00-12:00; 13:00-17:00", "times without days" },
	{ "Mon-Fri 8-18; Wed off", "both open and closed" },
	{ "8-13 Mon, 9-14 Tue", "not weekly" },
	{ "Mon-Fri 08:00", "not weekly" },
	{ "Mon-Fri 08:00-", "not weekly" },
	{ "Mon- 08:00-18:00", "not weekly" },
	{ "Mon 08:60-18:00", "not weekly" },
	{ "Mon 08:00-24:01", "not weekly" },
	{ "weekdays except Fri", "not weekly" },
	{ "Office hours", "not weekly" },
	{ "40", "not weekly" },
	{ "-", "not weekly" },
};

static char *shown(const struct week *week)
{
	static char text[4096];
	FILE *out = fmemopen(text, sizeof(text), "w");

	week_print(out, week);
	fclose(out);
	return text;
}

TEST(hours_are_read_or_refused)
{
	for (size_t i = 0; i < COUNT(spellings); i++) {
		const char *wanted = spellings[i][1];
		struct week week;
		const char *why = week_parse(spellings[i][0], &week);

		EXPECT_TRUE(why ? !!strstr(why, wanted) :
				  !strcmp(shown(&week), wanted))
		TH_LOG("%s: %s", spellings[i][0], why ?: shown(&week));
	}
}

static bool wall_is_within(const struct week *week, time_t second)
{
	struct tm wall;
	int minute;

	localtime_r(&second, &wall);
	minute =
		((wall.tm_wday + 6) % 7 * 24 + wall.tm_hour) * 60 + wall.tm_min;
	return week->minutes[minute / 8] & 1 << minute % 8;
}

TEST(hours_follow_the_wall_clock_for_400_days)
{
	static const char text[] =
		"Mon-Fri 08:00-18:00; Sat 23:30-00:45; Sun 01:15-01:45,02:15-02:45,22:00-02:00";
	struct week_calendar calendar;
	struct week week, again;

	ASSERT_EQ(NULL, week_parse(text, &week));
	for (size_t i = 0; i < COUNT(zones); i++) {
		struct buffer set = { 0 };

		setenv("TZ", zones[i], 1);
		ASSERT_TRUE(zone_open());
		week_calendar_init(&calendar, START, END);
		week_to_set(&week, &calendar, &set);
		/* Each quarter of an hour, and the second before it. */
		for (time_t at = START / 900 * 900 + 899; at < END;
		     at += at % 900 ? 1 : 899) {
			ASSERT_EQ(wall_is_within(&week, at),
				  rfid_set_rank(set.bytes, at) & 1)
			TH_LOG("%s at %lld", zones[i], (long long)at);
		}
		for (time_t at = START; at < END - 2 * WEEK_SECONDS;
		     at += 6 * DAY_SECONDS) {
			week_from_set(&again, set.bytes, at);
			ASSERT_STREQ(text, shown(&again));
		}
		free(set.bytes);
	}
}

static bool is_day(time_t second, const char *day)
{
	char text[16];

	strftime(text, sizeof(text), "%F", localtime(&second));
	return !strcmp(text, day);
}

TEST(a_last_day_ends_when_the_next_begins)
{
	for (size_t i = 0; i < COUNT(zones); i++) {
		setenv("TZ", zones[i], 1);
		ASSERT_TRUE(zone_open());
		for (time_t at = START; at < END; at += DAY_SECONDS) {
			struct date from, until;
			char day[16];

			strftime(day, sizeof(day), "%F", gmtime(&at));
			ASSERT_EQ(NULL, date_parse(day, DATE_START, &from));
			ASSERT_EQ(NULL, date_parse(day, DATE_END, &until));
			ASSERT_TRUE(is_day(from.day_first, day) &&
				    !is_day(from.day_first - 3601, day) &&
				    is_day(until.day_first - 1, day) &&
				    !is_day(until.day_first, day))
			TH_LOG("%s on %s", zones[i], day);
		}
	}
}

TEST_HARNESS_MAIN
