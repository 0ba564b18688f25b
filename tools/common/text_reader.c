// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads text line by line, whatever saved it. This does not use iconv(), as
 * the small systems that run gates often lack its conversion modules.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

#define END_OF_TEXT (-1)
#define BROKEN_CHARACTER (-2)
#define DOS_END_OF_FILE 0x1A
#define UTF8_MARK "\xEF\xBB\xBF"

/* Where Windows-1252 differs from Unicode: 80 to 9F. */
static const uint16_t windows_1252[32] = {
	0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
	0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
	0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
	0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
};

/* Without a mark, the zero half of the first character gives UTF-16 away. */
static void detect_encoding(struct text_reader *reader)
{
	const uint8_t *head = reader->head;

	reader->unit = 1;
	reader->head_len = fread(reader->head, 1, 2, reader->in);
	if (reader->head_len < 2)
		return;
	reader->big_endian = !head[0] || !memcmp(head, "\xFE\xFF", 2);
	if (!reader->big_endian && head[1] && memcmp(head, "\xFF\xFE", 2))
		return;

	reader->unit = 2;
	reader->head_len += fread(reader->head + 2, 1, 2, reader->in);
	if (reader->head_len == 4 &&
	    !memcmp(head + (reader->big_endian ? 0 : 2), "\0\0", 2))
		reader->unit = 4;
}

static int next_byte(struct text_reader *reader)
{
	if (reader->head_used < reader->head_len)
		return reader->head[reader->head_used++];
	return getc_unlocked(reader->in);
}

static int next_unit(struct text_reader *reader)
{
	uint32_t unit = 0;

	for (unsigned int i = 0; i < reader->unit; i++) {
		int byte = next_byte(reader);

		if (byte == EOF)
			return i ? BROKEN_CHARACTER : END_OF_TEXT;
		if (reader->big_endian)
			unit = unit << 8 | byte;
		else
			unit |= (uint32_t)byte << 8 * i;
	}
	return unit > 0x10FFFF ? BROKEN_CHARACTER : (int)unit;
}

/* A character of UTF-16 or UTF-32, or a byte of anything else. */
static int next_code(struct text_reader *reader)
{
	int high = next_unit(reader);
	int low;

	if (high < 0xD800 || high > 0xDFFF)
		return high;
	low = next_unit(reader);
	if (high > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
		return BROKEN_CHARACTER;
	return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

/* Makes room for one more character and the NUL. */
static bool make_room(struct text_reader *reader)
{
	size_t size = reader->size ? 2 * reader->size : 256;
	char *buffer;

	if (reader->len + 5 <= reader->size)
		return true;
	buffer = realloc(reader->buffer, size);
	if (!buffer)
		return false;
	reader->buffer = buffer;
	reader->size = size;
	return true;
}

static void put_utf8(struct text_reader *reader, uint32_t code)
{
	static const uint8_t lead[] = { 0x00, 0xC0, 0xE0, 0xF0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	reader->buffer[reader->len++] = lead[more] | code >> 6 * more;
	while (more--)
		reader->buffer[reader->len++] = 0x80 |
						(code >> 6 * more & 0x3F);
}

bool text_is_utf8(const char *text, size_t len)
{
	for (size_t at = 0, taken; at < len; at += taken) {
		uint32_t code;

		taken = text_utf8(text + at, len - at, &code);
		if (!taken)
			return false;
	}
	return true;
}

int text_to_windows_1252(uint32_t code)
{
	for (int i = 0; i < 32; i++)
		if (windows_1252[i] == code)
			return 0x80 + i;
	return code < 0x80 || (code >= 0xA0 && code <= 0xFF) ? (int)code : -1;
}

static bool convert_windows_1252(struct text_reader *reader)
{
	uint8_t *old = (uint8_t *)reader->buffer;
	size_t len = reader->len;
	char *buffer = malloc(3 * len + 1);

	if (!buffer)
		return false;
	reader->buffer = buffer;
	reader->size = 3 * len + 1;
	reader->len = 0;
	for (size_t i = 0; i < len; i++) {
		bool differs = old[i] >= 0x80 && old[i] <= 0x9F;

		put_utf8(reader,
			 differs ? windows_1252[old[i] - 0x80] : old[i]);
	}
	free(old);
	return true;
}

/* Files that were joined have byte-order marks on later lines too. */
static void drop_marks(struct text_reader *reader)
{
	size_t marks = 0;

	while (marks + 3 <= reader->len &&
	       !memcmp(reader->buffer + marks, UTF8_MARK, 3))
		marks += 3;
	reader->len -= marks;
	memmove(reader->buffer, reader->buffer + marks, reader->len);
}

/* Fills the buffer up to the next line end. Returns an error's text or NULL. */
static const char *fill_line(struct text_reader *reader)
{
	for (;;) {
		int code = next_code(reader);
		bool after_cr = reader->after_cr;

		reader->after_cr = code == '\r';
		if (code == '\n' && after_cr)
			continue;
		if (!make_room(reader))
			return strerror(ENOMEM);
		reader->ended = code == '\n' || code == '\r';
		if (reader->ended)
			return NULL;
		if (code < 0 && ferror(reader->in))
			return strerror(errno);
		if (code == END_OF_TEXT)
			return NULL;
		if (code == BROKEN_CHARACTER)
			return "a UTF-16 or UTF-32 character is damaged or cut off";
		if (!code)
			return "this is not text (it has a NUL byte); save it as CSV or plain text";
		if (reader->len >= TEXT_LINE_MAX)
			return "the line is longer than 16 MiB";

		if (reader->unit == 1)
			reader->buffer[reader->len++] = code;
		else
			put_utf8(reader, code);
	}
}

int text_read_line(struct text_reader *reader, char **line,
		   struct problem *problem)
{
	const char *error;

	if (!reader->unit)
		detect_encoding(reader);
	reader->len = 0;
	error = fill_line(reader);
	if (error)
		return problem_set(problem,
				   ferror(reader->in) ? 0 : reader->line + 1,
				   "%s", error);
	if (!reader->ended && reader->len &&
	    reader->buffer[reader->len - 1] == DOS_END_OF_FILE)
		reader->len--;
	if (!reader->ended && !reader->len)
		return 0;

	drop_marks(reader);
	if (!text_is_utf8(reader->buffer, reader->len) &&
	    !convert_windows_1252(reader))
		return problem_set(problem, 0, "%s", strerror(ENOMEM));

	reader->line++;
	reader->buffer[reader->len] = '\0';
	*line = reader->buffer;
	return 1;
}

void text_reader_free(struct text_reader *reader)
{
	free(reader->buffer);
	reader->buffer = NULL;
	reader->size = 0;
}
