// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "hex.h"

#define QUOTE_MAX 40

char *hex_format(char *out, const void *bytes, size_t len)
{
	static const char digits[] = "0123456789ABCDEF";
	const uint8_t *in = bytes;

	for (size_t i = 0; i < len; i++) {
		out[2 * i] = digits[in[i] >> 4];
		out[2 * i + 1] = digits[in[i] & 0xF];
	}
	out[2 * len] = '\0';
	return out;
}

void hex_print(FILE *out, const void *bytes, size_t len)
{
	enum {
		CHUNK = 64
	};
	char text[HEX_SIZE(CHUNK)];

	for (size_t at = 0; at < len; at += CHUNK) {
		size_t part = len - at < CHUNK ? len - at : CHUNK;

		fputs(hex_format(text, (const uint8_t *)bytes + at, part), out);
	}
}

int hex_digit(int character)
{
	if (character >= '0' && character <= '9')
		return character - '0';
	if (character >= 'A' && character <= 'F')
		return character - 'A' + 10;
	if (character >= 'a' && character <= 'f')
		return character - 'a' + 10;
	return -1;
}

static size_t separator(const char *text)
{
	if (*text == ',' || *text == ':' || *text == '-' || *text == ';')
		return 1;
	return text_space(text);
}

static bool has_0x(const char *text)
{
	return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

static int refuse_word(const char *word, const char *why,
		       struct problem *problem)
{
	int len = 0;

	while (len < QUOTE_MAX && word[len] && !separator(word + len))
		len++;
	return problem_set(problem, 0, "\"%.*s%s\" %s", len, word,
			   len == QUOTE_MAX ? "..." : "", why);
}

ssize_t hex_parse(const char *text, uint8_t *out, size_t size,
		  struct problem *problem)
{
	size_t len = 0;

	while (*text) {
		const char *digits = has_0x(text) ? text + 2 : text;
		const char *end = digits;
		size_t count;

		if (separator(text)) {
			text += separator(text);
			continue;
		}
		while (hex_digit(*end) >= 0 && !has_0x(end))
			end++;
		count = end - digits;
		if (!count || (*end && !separator(end) && !has_0x(end)))
			return refuse_word(text, "is not hex", problem);
		/* 0x5 is a byte; any other odd run has lost a digit. */
		if (count % 2 && (count > 1 || digits == text))
			return refuse_word(text,
					   "has an odd number of hex digits",
					   problem);
		if ((count + 1) / 2 > size - len)
			return problem_set(problem, 0, "more than %zu bytes",
					   size);

		if (count == 1)
			out[len++] = hex_digit(*digits++);
		for (; digits < end; digits += 2)
			out[len++] = hex_digit(digits[0]) * 16 +
				     hex_digit(digits[1]);
		text = end;
	}
	return len;
}
