/* SPDX-License-Identifier: GPL-2.0-only */
/* Cuts pasted text into words, and tells numbers from the rest. */
#ifndef COMMON_PASTE_WORDS_H
#define COMMON_PASTE_WORDS_H

#include <stdbool.h>
#include <stddef.h>

struct words {
	const char *start;
	const char *at;
	const char *end;
};

struct word {
	const char *text;
	int len;
	const char *digits; /* NULL unless it is a number in some base */
	int count; /* of digits */
	bool hex; /* says so: 0x1F, \x1F, $1F or 1Fh */
	bool negative;
	bool opens; /* an opening bracket stands right before it */
	bool closes; /* a closing one stands between it and the word before */
};

static inline struct words words_of(const char *start, const char *end)
{
	return (struct words){ start, start, end };
}

/* Passes over punctuation and comments. Returns false at the end. */
bool words_next(struct words *words, struct word *word);

const char *skip_spaces(const char *text);

/* The value of @count digits, or -1 if one is not of @base or it is huge. */
long long digits_value(const char *digits, int count, int base);

#endif
