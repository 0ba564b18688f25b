// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "scan.h"

bool scan_prepare(char out[SCAN_CELL_MAX + 1], const char *cell)
{
	if (strlen(cell) > SCAN_CELL_MAX)
		return false;
	/* A spreadsheet's mark for text. */
	cell += *cell == '\'';
	while (*cell) {
		size_t len = text_space(cell);

		if (len) {
			*out++ = *cell == '\n' ? ';' : ' ';
		} else if (!strncmp(cell, "\xE2\x80", 2) &&
			   (uint8_t)cell[2] >= 0x90 &&
			   (uint8_t)cell[2] <= 0x94) {
			*out++ = '-';
			len = 3;
		} else {
			*out++ = tolower((uint8_t)*cell);
			len = 1;
		}
		cell += len;
	}
	*out = '\0';
	return true;
}

static const char *skip_spaces(const char *at)
{
	while (*at == ' ')
		at++;
	return at;
}

static bool is_letter(char character)
{
	return isalpha((uint8_t)character) || character & 0x80;
}

bool scan_end(const char **at)
{
	return !*skip_spaces(*at);
}

bool scan_mark(const char **at, const char *marks)
{
	const char *next = skip_spaces(*at);

	if (!*next || !strchr(marks, *next))
		return false;
	*at = next + 1;
	return true;
}

bool scan_word(const char **at, const char *words)
{
	const char *next = skip_spaces(*at);

	while (*next && *words) {
		size_t len = strchrnul(words, '|') - words;

		if (*next == *words && !strncmp(next, words, len) &&
		    !is_letter(next[len])) {
			*at = next + len;
			return true;
		}
		words += len + !!words[len];
	}
	return false;
}

bool scan_is(const char *text, const char *words)
{
	return scan_word(&text, words) && scan_end(&text);
}

int scan_name(const char **at, const char *const *names, int count,
	      int shortest)
{
	const char *next = skip_spaces(*at);
	int len = 0;

	while (is_letter(next[len]))
		len++;
	for (int i = 0; i < count && len >= shortest; i++) {
		if (!strncmp(next, names[i], len)) {
			*at = next + len + (next[len] == '.');
			return i;
		}
	}
	return -1;
}

int scan_weekday(const char **at)
{
	static const char *const days[] = { "mondays",	  "tuesdays",
					    "wednesdays", "thursdays",
					    "fridays",	  "saturdays",
					    "sundays" };

	return scan_name(at, days, 7, 2);
}

int scan_number(const char **at, long long *number)
{
	const char *next = skip_spaces(*at);
	int digits = 0;

	for (*number = 0; isdigit((uint8_t)next[digits]); digits++) {
		if (digits == 18)
			return 0;
		*number = 10 * *number + (next[digits] - '0');
	}
	if (digits)
		*at = next + digits;
	return digits;
}

static bool scan_sixtieths(const char **at, const char *marks,
			   long long *number)
{
	const char *next = *at + 1;

	if (!**at || !strchr(marks, **at) || !isdigit((uint8_t)*next) ||
	    scan_number(&next, number) != 2 || *number > 59) {
		*number = 0;
		return false;
	}
	*at = next;
	return true;
}

bool scan_time(const char **at, struct scan_time *time)
{
	long long hour, minute = 0, second = 0;
	const char *next = *at;
	int digits = scan_number(&next, &hour);
	bool afternoon;

	*time = (struct scan_time){ .padded = digits > 1, .has_minutes = true };
	if (digits == 4) {
		minute = hour % 100;
		hour /= 100;
	} else if (digits != 1 && digits != 2) {
		return false;
	} else if (scan_sixtieths(&next, ":.", &minute)) {
		scan_sixtieths(&next, ":", &second);
	} else {
		time->has_minutes = false;
	}
	afternoon = scan_word(&next, "pm|p.m.");
	time->twelve_hour = afternoon || scan_word(&next, "am|a.m.");
	if (time->twelve_hour && (!hour || hour > 12))
		return false;
	if (time->twelve_hour)
		hour = hour % 12 + 12 * afternoon;
	time->seconds = (60 * hour + minute) * 60 + second;
	if (minute > 59 || time->seconds > 24 * 3600)
		return false;
	*at = next;
	return true;
}
