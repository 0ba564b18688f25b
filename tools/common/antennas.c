// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "antennas.h"
#include "text.h"

#define BETWEEN " \t,"

static bool add_range(char *word, uint32_t *mask)
{
	char *dash = strchr(word, '-');
	long long first, last;

	if (dash)
		*dash = '\0';
	if (!text_to_number(word, 1, ANTENNAS_MAX, &first) ||
	    !text_to_number(dash ? dash + 1 : word, first, ANTENNAS_MAX, &last))
		return false;
	while (first <= last)
		*mask |= 1U << (first++ - 1);
	return true;
}

bool antennas_parse(const char *text, uint32_t *mask)
{
	long long number;

	*mask = 0;
	if (!strcasecmp(text, "none"))
		return true;
	if (!strncasecmp(text, "0x", 2)) {
		if (!text_to_number(text, 0, UINT32_MAX, &number))
			return false;
		*mask = number;
		return true;
	}
	while (*(text += strspn(text, BETWEEN))) {
		size_t len = strcspn(text, BETWEEN);
		char word[64] = "";

		if (len >= sizeof(word) ||
		    !add_range(memcpy(word, text, len), mask))
			return false;
		text += len;
	}
	return true;
}

bool antennas_is_bare(const char *text)
{
	size_t digits;

	text += strspn(text, " \t\r\n+");
	digits = strspn(text, "0123456789");
	return digits && !text[digits + strspn(text + digits, " \t\r\n")];
}

char *antennas_describe(char out[ANTENNAS_TEXT_SIZE], uint32_t mask)
{
	char *end = stpcpy(out, !mask		  ? "no antenna" :
				mask & (mask - 1) ? "antennas" :
						    "antenna");

	for (bool first = true; mask; first = false) {
		int antenna = ffs(mask);

		mask &= mask - 1;
		end += sprintf(end, "%s %d",
			       first ? "" :
			       mask  ? "," :
				       " and",
			       antenna);
	}
	return out;
}
