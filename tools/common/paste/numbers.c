// SPDX-License-Identifier: GPL-2.0-only
/* Bytes as numbers: hex with or without its zeros, decimal and octal. */
#include "convert.h"
#include "words.h"

#define QUOTE_MAX 40

/* These put a word's bytes at @out, and return their number or 0 and @why. */

static size_t put_group(const struct reading *reading, const struct line *line,
			const struct word *word, u8 *out)
{
	bool low_first = line->low_first !=
			 (line->either_order && reading->unusual);
	size_t len = word->count / 2;

	for (size_t i = 0; i < len; i++)
		out[low_first ? len - 1 - i : i] =
			digits_value(word->digits + 2 * i, 2, 16);
	return len;
}

static size_t put_hex(struct reading *reading, const struct line *line,
		      const struct word *word, u8 *out, const char **why)
{
	*why = "has an odd number of hex digits";
	if (word->count % 2 && word->count > 1)
		return 0;
	if (!word->hex && !line->hex && !reading->named) {
		reading->unpadded |= word->count == 1;
		reading->padded |= word->count > 2 ||
				   (word->count == 2 && *word->digits == '0');
		*why = word->count == 1 ?
			       "has one digit, though other bytes keep their leading 0; if none is missing, give --notation hex" :
			       "keeps its leading 0, though other bytes have one digit; if none is missing, give --notation hex";
		if (reading->padded && reading->unpadded)
			return 0;
	}
	if (word->count > 1)
		return put_group(reading, line, word, out);
	*out = digits_value(word->digits, 1, 16);
	return 1;
}

/* Java and some others have only signed bytes. */
static size_t put_decimal(const struct reading *reading,
			  const struct word *word, u8 *out, const char **why)
{
	long long value = digits_value(word->digits, word->count, 10);

	*why = "is no byte in decimal";
	if (value < 0 || value > (word->negative ? 128 : 255) ||
	    word->count > 3 ||
	    (!reading->named && word->count == 2 && *word->digits == '0'))
		return 0;
	*out = word->negative ? -value : value;
	return 1;
}

static size_t put_octal(const struct reading *reading, const struct line *line,
			const struct word *word, u8 *out, const char **why)
{
	long long value = digits_value(word->digits, word->count, 8);

	*why = "is no byte in octal";
	if (value < 0 || word->negative)
		return 0;
	if (line->low_first && word->count == 6 && value <= 0xFFFF) {
		out[0] = value;
		out[1] = value >> 8;
		return 2;
	}
	if (value > 0xFF || (word->count != 3 && !reading->named))
		return 0;
	*out = value;
	return 1;
}

static size_t put_word(struct reading *reading, const struct line *line,
		       const struct word *word, u8 *out, const char **why)
{
	if (!word->digits) {
		*why = reading->notation == PASTE_HEX ?
			       "is not hex; if it is none of the bytes, pick them with --match" :
			       "is not a number; if it is none of the bytes, pick them with --match";
		if (!strncmp(word->text, "...", 3))
			*why = "stands for bytes that were left out; print all of them";
		return 0;
	}
	if (word->hex || line->hex)
		return put_hex(reading, line, word, out, why);

	switch (reading->notation) {
	case PASTE_DECIMAL:
		return put_decimal(reading, word, out, why);
	case PASTE_OCTAL:
		return put_octal(reading, line, word, out, why);
	default:
		*why = "is negative, which hex is not";
		if (word->negative && !reading->named)
			return 0;
		return put_hex(reading, line, word, out, why);
	}
}

ssize_t convert_numbers(struct reading *reading, const struct line *line,
			u8 *out, struct problem *problem)
{
	struct words words = words_of(line->start, line->end);
	struct word word;
	size_t len = 0;

	while (words_next(&words, &word)) {
		const char *why;
		size_t put;

		/* Several of Node's buffers on one line. */
		if (line->hex && word.opens && word.len == 6 &&
		    !strncmp(word.text, "Buffer", 6))
			continue;
		put = put_word(reading, line, &word, out + len, &why);
		if (!put)
			return problem_set(
				problem, line->number, "\"%.*s%s\" %s",
				word.len < QUOTE_MAX ? word.len : QUOTE_MAX,
				word.text, word.len > QUOTE_MAX ? "..." : "",
				why);
		len += put;
	}
	return len;
}
