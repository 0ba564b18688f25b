// SPDX-License-Identifier: GPL-2.0-only
/* Escaping text for terminals, JSON and CSV, and taking words apart. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

#define PIECE_SIZE 8

size_t text_utf8(const char *text, size_t len, uint32_t *code)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)text;
	size_t need;

	if (!len)
		return 0;
	*code = bytes[0];
	if (*code < 0x80)
		return 1;
	if (*code < 0xC2 || *code > 0xF4)
		return 0;
	need = *code < 0xE0 ? 2 : *code < 0xF0 ? 3 : 4;
	if (len < need)
		return 0;
	*code &= 0x7F >> need;
	for (size_t i = 1; i < need; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3F);
	}
	if (*code < least[need] || *code > 0x10FFFF ||
	    (*code >= 0xD800 && *code <= 0xDFFF))
		return 0;
	return need;
}

/* Controls, and the characters that hide text or reorder it. */
static bool is_unsafe(uint32_t code)
{
	return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x61C ||
	       (code >= 0x200B && code <= 0x200F) ||
	       (code >= 0x2028 && code <= 0x202E) ||
	       (code >= 0x2060 && code <= 0x2069) || code == 0xFEFF;
}

/* Writes the safe form of the next character; returns the bytes it took. */
static size_t next_piece(char piece[PIECE_SIZE], const char *text, size_t len)
{
	uint32_t code;
	size_t taken = text_utf8(text, len, &code);

	if (!taken || is_unsafe(code)) {
		snprintf(piece, PIECE_SIZE, "\\x%02X", (uint8_t)*text);
		return 1;
	}
	memcpy(piece, text, taken);
	piece[taken] = '\0';
	return taken;
}

void text_print(FILE *out, const void *text, size_t len)
{
	char piece[PIECE_SIZE];

	for (size_t at = 0; at < len;) {
		at += next_piece(piece, (const char *)text + at, len - at);
		fputs(piece, out);
	}
}

char *text_escape(char *out, size_t size, const void *text, size_t len)
{
	char piece[PIECE_SIZE];
	char *end = out;

	*end = '\0';
	for (size_t at = 0; at < len;) {
		at += next_piece(piece, (const char *)text + at, len - at);
		if (strlen(piece) >= size - (end - out))
			break;
		end = stpcpy(end, piece);
	}
	return out;
}

void text_print_json(FILE *out, const void *text, size_t len)
{
	putc('"', out);
	for (size_t at = 0, taken; at < len; at += taken ? taken : 1) {
		const char *next = (const char *)text + at;
		uint32_t code;

		taken = text_utf8(next, len - at, &code);
		if (!taken)
			fprintf(out, "\\u%04X", (uint8_t)*next);
		else if (is_unsafe(code))
			fprintf(out, "\\u%04X", code);
		else if (code == '"' || code == '\\')
			fprintf(out, "\\%c", *next);
		else
			fwrite(next, 1, taken, out);
	}
	putc('"', out);
}

static bool starts_formula(const char *text, size_t len)
{
	size_t at = 0;

	while (at < len && text[at] == ' ')
		at++;
	return at < len && text[at] && strchr("=+-@", text[at]);
}

void text_print_csv(FILE *out, const void *text, size_t len)
{
	bool quoted = memchr(text, ',', len) || memchr(text, ';', len) ||
		      memchr(text, '"', len);
	char piece[PIECE_SIZE];

	if (quoted)
		putc('"', out);
	if (starts_formula(text, len))
		putc('\'', out);
	for (size_t at = 0; at < len;) {
		at += next_piece(piece, (const char *)text + at, len - at);
		fputs(piece[0] == '"' ? "\"\"" : piece, out);
	}
	if (quoted)
		putc('"', out);
}

size_t text_space(const char *text)
{
	uint32_t code;
	size_t len;

	if (!(*text & 0x80))
		return *text == ' ' || (*text >= '\t' && *text <= '\r');
	len = text_utf8(text, strnlen(text, 4), &code);
	if (len && (code == 0xA0 || (code >= 0x2000 && code <= 0x200B) ||
		    code == 0x202F || code == 0x3000 || code == 0xFEFF))
		return len;
	return 0;
}

char *text_trim(char *text)
{
	char *end;

	while (text_space(text))
		text += text_space(text);
	end = text + strlen(text);
	/* Most text ends in a letter or a digit, and needs no closer look. */
	if (end > text && (signed char)end[-1] > ' ')
		return text;
	end = text;
	for (char *at = text; *at;) {
		size_t space = text_space(at);

		at += space ? space : 1;
		if (!space)
			end = at;
	}
	*end = '\0';
	return text;
}

bool text_to_number(const char *text, long long min, long long max,
		    long long *value)
{
	const char *digits = text + (*text == '-');
	bool hex = digits[0] == '0' && tolower((uint8_t)digits[1]) == 'x';
	char *end;

	if (!isdigit((uint8_t)*digits))
		return false;
	errno = 0;
	*value = strtoll(text, &end, hex ? 16 : 10);
	return !errno && !*end && *value >= min && *value <= max;
}

/* Milliseconds in the unit that @suffix names, or 0. */
static unsigned int suffix_ms(const char *suffix, unsigned int bare_ms)
{
	suffix += strspn(suffix, " ");
	if (!*suffix)
		return bare_ms;
	if (!strcasecmp(suffix, "ms"))
		return 1;
	if (!strcasecmp(suffix, "s"))
		return 1000;
	if (!strcasecmp(suffix, "min"))
		return 60 * 1000;
	if (!strcasecmp(suffix, "h"))
		return 60 * 60 * 1000;
	return 0;
}

bool text_to_switch(const char *text, bool *on)
{
	static const char *const words[] = { "off",   "on",   "no", "yes",
					     "false", "true", "0",  "1" };

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++) {
		*on = i % 2;
		if (!strcasecmp(text, words[i]))
			return true;
	}
	return false;
}

bool text_to_ms(const char *text, unsigned int bare_ms, double *ms)
{
	char *end;
	double number = strtod(text, &end);
	unsigned int unit_ms = suffix_ms(end, bare_ms);

	*ms = number * unit_ms;
	return unit_ms && end != text &&
	       end == text + strspn(text, "0123456789.");
}

bool text_to_mbm(const char *text, int *mbm)
{
	char *end;
	double hundredths = 100 * strtod(text, &end);
	bool plain = end != text && end == text + strspn(text, "0123456789.");

	while (text_space(end))
		end += text_space(end);
	if (!plain || (*end && strcasecmp(end, "dBm")) || hundredths > 10000)
		return false;
	*mbm = hundredths + 0.5;
	return true;
}
