// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "common/hex.h"
#include "words.h"

#define OPENING "[({<"
#define CLOSING "])}>"
#define PUNCTUATION ",;:-|'\"" OPENING CLOSING

const char *skip_spaces(const char *text)
{
	while (text_space(text))
		text += text_space(text);
	return text;
}

long long digits_value(const char *digits, int count, int base)
{
	long long value = 0;

	for (int i = 0; i < count; i++) {
		int digit = hex_digit(digits[i]);

		if (digit < 0 || digit >= base || value >= LLONG_MAX / 16)
			return -1;
		value = value * base + digit;
	}
	return value;
}

static bool starts(const char *text, const char *with)
{
	return !strncasecmp(text, with, strlen(with));
}

static bool is_pair(const char *text)
{
	return hex_digit(text[0]) >= 0 && hex_digit(text[1]) >= 0;
}

/* As in 02.36.44, but not in 02.36, which is a number. */
static bool is_dot_between_bytes(const struct words *words, const char *dot)
{
	size_t before = dot - words->start;

	if (*dot != '.' || before < 2 || !is_pair(dot - 2) ||
	    !is_pair(dot + 1) || isalnum((uint8_t)dot[3]))
		return false;
	return dot[3] == '.' || (before > 2 && dot[-3] == '.');
}

static bool is_sign(const struct words *words, const char *at)
{
	return *at == '-' && isdigit((uint8_t)at[1]) &&
	       (at == words->start || strchr(" \t," OPENING, at[-1]));
}

/* The length of what parts two words at @at, or 0. */
static size_t gap(const struct words *words, const char *at)
{
	const char *close;

	if (*at == '#' || starts(at, "//"))
		return words->end - at;
	if (starts(at, "/*")) {
		close = strstr(at + 2, "*/");
		return (close ? close + 2 : words->end) - at;
	}
	if (starts(at, "(byte)"))
		return strlen("(byte)");
	if (strchr(PUNCTUATION, *at) || is_dot_between_bytes(words, at) ||
	    (*at == '\\' && !at[1]))
		return 1;
	return text_space(at);
}

static size_t hex_prefix(const char *text)
{
	return starts(text, "0x") || starts(text, "\\x") ? 2 : *text == '$';
}

static void classify(struct word *word)
{
	const char *digits = word->text + hex_prefix(word->text);
	const char *end = word->text + word->len, *at = digits;

	while (at < end && hex_digit(*at) >= 0)
		at++;
	word->count = at - digits;
	word->hex = digits != word->text;
	if (at + 1 == end && tolower((uint8_t)*at) == (word->hex ? 'u' : 'h') &&
	    word->count == 2) {
		word->hex = true;
		at++;
	}
	word->digits = at == end && word->count ? digits : NULL;
}

bool words_next(struct words *words, struct word *word)
{
	const char *at = words->at;
	size_t len;

	*word = (struct word){ 0 };
	for (; at < words->end && (len = gap(words, at)); at += len) {
		word->negative = is_sign(words, at);
		word->opens = len == 1 && strchr(OPENING, *at);
		word->closes |= len == 1 && strchr(CLOSING, *at);
	}
	if (at >= words->end)
		return false;

	word->text = at;
	at += hex_prefix(at) ?: 1;
	while (at < words->end && !gap(words, at) &&
	       !(hex_prefix(word->text) && hex_prefix(at)))
		at++;
	words->at = at < words->end ? at : words->end;
	word->len = words->at - word->text;
	classify(word);
	return true;
}
