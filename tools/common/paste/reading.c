// SPDX-License-Identifier: GPL-2.0-only
/* Collects a reading's bytes, and fills in what a dump leaves to its offsets. */
#include <stdlib.h>

#include "convert.h"
#include "words.h"

#define REPEAT_MAX (1024 * 1024)

static int make_room(struct reading *reading, size_t more,
		     struct problem *problem)
{
	size_t size = 2 * reading->len + more + 1;
	u8 *grown;

	if (reading->len + more < reading->size)
		return 0;
	grown = realloc(reading->bytes, size);
	if (grown) {
		reading->bytes = grown;
		grown = realloc(reading->senders, size);
	}
	if (!grown)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	reading->senders = grown;
	reading->size = size;
	return 0;
}

/* Counts the bytes that were just written behind the others. */
static void keep(struct reading *reading, size_t len)
{
	memset(reading->senders + reading->len, reading->from, len);
	reading->len += len;
}

int reading_put(struct reading *reading, const u8 *bytes, size_t len,
		struct problem *problem)
{
	if (make_room(reading, len, problem))
		return -1;
	memcpy(reading->bytes + reading->len, bytes, len);
	keep(reading, len);
	return 0;
}

static int pay(struct reading *reading, struct problem *problem)
{
	size_t owed = reading->owed;

	reading->owed = 0;
	return reading_put(reading, reading->row + reading->row_len - owed,
			   owed, problem);
}

/* The last word is filled with zeros, and the last row of cells with spaces. */
static size_t count_filler(const struct reading *reading,
			   const struct line *line)
{
	bool cells = reading->notation == PASTE_CHARACTERS;
	size_t count = 0;

	if (!line->offset_len || line->hex || !(cells || line->low_first))
		return 0;
	while (count + 1 < reading->row_len &&
	       reading->row[reading->row_len - 1 - count] == (cells ? ' ' : 0))
		count++;
	return count;
}

/* Offsets may be octal, decimal or hex; the rows so far show which. */
static const int bases[] = { 8, 16, 10 };
#define ALL_BASES 0x7

static long long distance(const struct reading *reading,
			  const struct line *line, size_t base)
{
	long long from = digits_value(reading->offset, strlen(reading->offset),
				      bases[base]);
	long long to =
		digits_value(line->offset, line->offset_len, bases[base]);

	if (from < 0 || to < 0 || reading->wrong_bases & 1 << base)
		return -1;
	return to - from;
}

static int repeat_row(struct reading *reading, const struct line *line,
		      struct problem *problem)
{
	long long len = 0, row_len = reading->row_len;

	for (size_t base = 0; base < 3 && len >= 0; base++) {
		long long gap = distance(reading, line, base);

		if (gap > row_len && row_len && !(gap % row_len))
			len = len && len != gap ? -1 : gap;
	}
	if (len <= 0 || len > REPEAT_MAX)
		return problem_set(
			problem, line->number,
			"\"*\" stands for %s; dump again with -v",
			len > 0 ?
				"more than 1 MiB" :
				"a number of rows that the offsets do not settle");
	while ((len -= row_len) > 0)
		if (reading_put(reading, reading->row, row_len, problem))
			return -1;
	return 0;
}

static int take_offset(struct reading *reading, const struct line *line,
		       struct problem *problem)
{
	unsigned int wrong = 0;
	long long filler = 0;

	for (size_t base = 0; base < 3; base++) {
		long long gap = distance(reading, line, base);
		long long spare = reading->row_len - gap;

		if (spare)
			wrong |= 1 << base;
		if (!filler && gap > 0 && spare > 0 &&
		    spare <= (long long)reading->owed)
			filler = spare;
	}
	if (wrong == ALL_BASES && line->start == line->end) {
		reading->owed -= filler;
		reading->row_len -= filler;
	}
	if (pay(reading, problem) ||
	    (reading->repeats && repeat_row(reading, line, problem)))
		return -1;
	/* If no base fits, rows are missing or another dump begins. */
	if (!reading->repeats)
		reading->wrong_bases = wrong == ALL_BASES ? 0 : wrong;
	reading->repeats = 0;
	snprintf(reading->offset, sizeof(reading->offset), "%.*s",
		 line->offset_len, line->offset);
	return 0;
}

static ssize_t convert(struct reading *reading, const struct line *line,
		       u8 *out, struct problem *problem)
{
	if (line->shape == LINE_STRINGS || line->shape == LINE_ESCAPED)
		return convert_strings(reading, line, out, problem);
	if (reading->notation == PASTE_CHARACTERS)
		return convert_characters(line, out, problem);
	return convert_numbers(reading, line, out, problem);
}

int reading_take(struct reading *reading, const struct line *line,
		 struct problem *problem)
{
	ssize_t len;
	u8 *out;

	if (line->shape == LINE_REPEAT) {
		reading->repeats = line->number;
		return 0;
	}
	if ((line->offset_len ? take_offset(reading, line, problem) :
				reading_end(reading, problem)) ||
	    make_room(reading, line->end - line->start, problem))
		return -1;
	out = reading->bytes + reading->len;
	len = convert(reading, line, out, problem);
	if (len < 0)
		return -1;

	reading->row_len = len <= DUMP_LINE_MAX ? len : 0;
	memcpy(reading->row, out, reading->row_len);
	reading->owed = count_filler(reading, line);
	keep(reading, len - reading->owed);
	return 0;
}

int reading_end(struct reading *reading, struct problem *problem)
{
	if (reading->repeats)
		return problem_set(
			problem, reading->repeats,
			"\"*\" stands for rows, and no offset says how many; dump again with -v");
	return pay(reading, problem);
}

void reading_keep_last(struct reading *reading, size_t len)
{
	if (len) {
		memmove(reading->bytes, reading->bytes + reading->len - len,
			len);
		memmove(reading->senders, reading->senders + reading->len - len,
			len);
	}
	reading->len = len;
}

void reading_free(struct reading *reading)
{
	free(reading->bytes);
	free(reading->senders);
}
