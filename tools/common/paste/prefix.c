// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "prefix.h"

#define DIGITS "0123456789"

/* Each word stands between two spaces. */
static const char inward[] =
	" rx rxd recv rcv rcvd receive received receiving read got ";
static const char outward[] =
	" tx txd send sent sending write wrote written writing ";
/* These count only where none of those does. */
static const char replies[] = " reply response resp answer ";
static const char requests[] = " request req command cmd ";
static const char contents[] =
	" data buf buffer byte hex raw frame packet payload ";
static const char counts[] = " len length size count available ";

static bool is_among(const char *list, const char *word, size_t len)
{
	char spaced[16];

	return snprintf(spaced, sizeof(spaced), " %.*s ", (int)len, word) <
		       (int)sizeof(spaced) &&
	       strcasestr(list, spaced);
}

/* A run of letters; a capital after a small one starts the next. */
static size_t next_letters(const char **at, const char *end)
{
	const char *text = *at;
	size_t len = 0;

	while (text < end && !isalpha((uint8_t)*text))
		text++;
	while (text + len < end && isalpha((uint8_t)text[len]) &&
	       !(len > 1 && isupper((uint8_t)text[len]) &&
		 islower((uint8_t)text[len - 1])))
		len++;
	*at = text;
	return len;
}

static size_t occurrences(const char *text, size_t len, char wanted)
{
	size_t count = 0;

	while (len--)
		count += *text++ == wanted;
	return count;
}

size_t prefix_stamp(const char *text)
{
	size_t opening = strspn(text, "[(");
	const char *stamp = text + opening;
	size_t len = strspn(stamp, DIGITS ":./-+TZ"), colons, dots;
	size_t lead = strspn(stamp, DIGITS);
	const char *end = stamp + len;

	if (!lead)
		return 0;
	/* Python's logging puts a comma before the milliseconds. */
	if (*end == ',' && strspn(end + 1, DIGITS) == 3 &&
	    !memchr(stamp, '.', len))
		end += 4;
	end += strspn(end, "])>:,;");
	if (*end && !isspace((uint8_t)*end) && !strchr("]),;", end[-1]))
		return 0;
	len -= stamp[len - 1] == ':';
	colons = occurrences(stamp, len, ':');
	dots = occurrences(stamp, len, '.');

	/* Bytes may stand between colons, dots or dashes too, but in pairs. */
	if (colons == 2 || dots == 1 || memchr(stamp, '/', len) ||
	    (lead == 4 && stamp[4] == '-' && len >= 10 && stamp[7] == '-') ||
	    (len == 10 && lead == 2 && strspn(stamp + 6, DIGITS) == 4 &&
	     stamp[2] == stamp[5]) ||
	    (colons == 3 && len == 12))
		return end - text;
	return 0;
}

static struct mark arrow_mark(const char *start, const char *end)
{
	struct mark mark = { 0 };

	if (memmem(start, end - start, "\u2190", 3))
		mark = (struct mark){ .side = SIDE_IN };
	else if (memmem(start, end - start, "\u2192", 3))
		mark = (struct mark){ .side = SIDE_OUT, .weak = true };
	for (const char *at = start; at < end; at++) {
		size_t len = strspn(at, "<>-=");
		size_t left, right;

		if (at > start && !strchr(" \t:])[", at[-1]))
			continue;
		if (len > (size_t)(end - at))
			len = end - at;
		left = occurrences(at, len, '<');
		right = occurrences(at, len, '>');
		/* Not the < of <info>. */
		if (len == 1 && at + 1 < end && isalnum((uint8_t)at[1]))
			continue;
		if (!left != !right)
			mark = (struct mark){ left ? SIDE_IN : SIDE_OUT,
					      right && right < 3 };
	}
	return mark;
}

static enum side word_side(const char *start, const char *end, const char *in,
			   const char *out)
{
	enum side side = SIDE_NONE;
	size_t len;

	for (; (len = next_letters(&start, end)); start += len) {
		if (is_among(in, start, len))
			side = SIDE_IN;
		else if (is_among(out, start, len))
			side = SIDE_OUT;
	}
	return side;
}

struct mark prefix_mark(const char *start, const char *end)
{
	struct mark arrow = arrow_mark(start, end);
	enum side side = word_side(start, end, inward, outward);

	if (!side && (!arrow.side || arrow.weak))
		side = word_side(start, end, replies, requests);
	if (!side)
		return arrow;
	return (struct mark){ .side = side };
}

enum label prefix_label(const char *start, const char *end, char *word,
			size_t size)
{
	const char *last = NULL, *before = NULL;
	size_t len, last_len = 0;

	for (const char *at = start; (len = next_letters(&at, end));
	     at += len) {
		/* Not the T and Z of a time. */
		if (len == 1 && at > start && isdigit((uint8_t)at[-1]))
			continue;
		before = last;
		last = at;
		last_len = len;
	}
	snprintf(word, size, "%.*s", (int)last_len, last ?: "");
	if (!last)
		return LABEL_NONE;
	if (is_among(counts, last, last_len) ||
	    (before && !strncasecmp(before, "bytes", 5) &&
	     !strncmp(before + 5, " ", 1) && before + 6 == last))
		return LABEL_COUNT;
	if (is_among(contents, last, last_len) ||
	    prefix_mark(last, last + last_len).side)
		return LABEL_BYTES;
	return LABEL_OTHER;
}
