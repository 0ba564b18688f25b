/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes a rule's text apart. Each of these moves @at on only if it finds its part. */
#ifndef COMMON_LIST_SCAN_H
#define COMMON_LIST_SCAN_H

#include <stdbool.h>

#define SCAN_CELL_MAX 1023

/*
 * Copies @cell in lower case, with plain spaces and dashes, and a semicolon for
 * each line end. False if it is too long.
 */
bool scan_prepare(char out[SCAN_CELL_MAX + 1], const char *cell);

/* These pass spaces first. */
bool scan_end(const char **at);
bool scan_mark(const char **at, const char *marks);

/* One of @words, which have | between them, with no letter after it. */
bool scan_word(const char **at, const char *words);

/* Is @text one of @words and no more? */
bool scan_is(const char *text, const char *words);

/* One of @count @names, cut to @shortest letters or more. Its place, or -1. */
int scan_name(const char **at, const char *const *names, int count,
	      int shortest);

/* From Monday, or -1. */
int scan_weekday(const char **at);

/* Returns how many digits it had; 0 also for more than 18. */
int scan_number(const char **at, long long *number);

struct scan_time {
	int seconds; /* from midnight, up to 24:00 */
	bool has_minutes;
	bool padded; /* the hour has two digits */
	bool twelve_hour;
};

/* Such as 8, 08:30, 8.30, 0830, 08:30:15 and 8:30 pm. */
bool scan_time(const char **at, struct scan_time *time);

#endif
