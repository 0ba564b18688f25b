// SPDX-License-Identifier: GPL-2.0-only
/* Bytes as text with escapes: of Python, C, JSON, strace, od and terminals. */
#include <ctype.h>

#include "common/hex.h"
#include "convert.h"
#include "words.h"

#define CELL 4

/* Moves @at past the escape that it points to. Returns its byte, or -1. */
static int unescape(const char **at)
{
	static const char letters[] = "abtnvfre\\'\"/",
			  bytes[] = "\a\b\t\n\v\f\r\x1B\\'\"/";
	const char *text = *at + 1, *letter = strchr(letters, *text);
	int base = 16, count = *text == 'x' ? 2 : 4;
	long long value;

	if (*text && letter) {
		*at += 2;
		return bytes[letter - letters];
	}
	if (*text == 'x' || *text == 'u') {
		text++;
	} else {
		base = 8;
		for (count = 0;
		     count < 3 && text[count] >= '0' && text[count] <= '7';)
			count++;
	}
	value = count ? digits_value(text, count, base) : -1;
	if (value < 0 || value > 0xFF)
		return -1;
	*at = text + count;
	return value;
}

/* Likewise for a name that terminal programs give a control character. */
static int unname(const char **at)
{
	static const char *const names[] = {
		"<NUL>", "<SOH>", "<STX>", "<ETX>", "<EOT>", "<ENQ>", "<ACK>",
		"<BEL>", "<BS>",  "<HT>",  "<LF>",  "<VT>",  "<FF>",  "<CR>",
	};

	for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++) {
		if (strncmp(*at, names[i], strlen(names[i])))
			continue;
		*at += strlen(names[i]);
		return i;
	}
	return -1;
}

/* Up to @quote, or to the end of the bytes if that is NUL. */
static ssize_t put_string(const struct line *line, const char **at, char quote,
			  u8 *out, struct problem *problem)
{
	size_t len = 0;

	while (*at < line->end && **at != quote) {
		int byte = quote ? -1 : unname(at);

		if (byte < 0 && **at == '\\') {
			byte = unescape(at);
			if (byte < 0)
				return problem_set(
					problem, line->number,
					"\"%.6s\" is no escape for a byte",
					*at);
		} else if (byte < 0) {
			byte = (u8) * (*at)++;
			if (byte > 0x7F)
				return problem_set(
					problem, line->number,
					"the bytes were printed as text, which loses some; print them as hex");
		}
		out[len++] = byte;
	}
	if (quote && *at >= line->end)
		return problem_set(
			problem, line->number,
			"a string has no closing quote; if it was wrapped, join its lines");
	*at += !!quote;
	return len;
}

/* As binascii.hexlify() gives. */
static ssize_t unspell(const struct line *line, u8 *bytes, size_t len,
		       struct problem *problem)
{
	size_t count = 0;

	for (size_t at = 0; at < len; at += 2) {
		long long value;

		at += at && at + 1 < len && strchr(" :-", bytes[at]) &&
		      bytes[at];
		value = at + 1 < len ? digits_value((char *)bytes + at, 2, 16) :
				       -1;
		if (value < 0)
			return problem_set(problem, line->number,
					   "a string is not hex");
		bytes[count++] = value;
	}
	return count;
}

/* Strings count as one while only a comma, a plus or spaces part them. */
static const char *next_quote(const char *at)
{
	at += strspn(at, " \t,+");
	at += tolower((u8)*at) == 'b';
	return *at == '\'' || *at == '"' ? at : NULL;
}

ssize_t convert_strings(const struct reading *reading, const struct line *line,
			u8 *out, struct problem *problem)
{
	const char *at = line->start, *quote;
	size_t len = 0;

	if (line->shape == LINE_ESCAPED)
		return put_string(line, &at, '\0', out, problem);

	while ((quote = next_quote(at))) {
		ssize_t put;

		/* The next name of a JSON object. */
		if (len && strstr(quote, "\":") == strchrnul(quote + 1, '"'))
			break;
		at = quote + 1;
		put = put_string(line, &at, *quote, out + len, problem);
		if (put >= 0 && reading->unusual)
			put = unspell(line, out + len, put, problem);
		if (put < 0)
			return -1;
		len += put;
	}
	if (!strncmp(at, "...", 3))
		return problem_set(
			problem, line->number,
			"\"...\" stands for bytes that were left out; print all of them, as with strace -s 1024");
	if (strstr(at, "b'"))
		return problem_set(
			problem, line->number,
			"there are bytes in two places; pick one with --match");
	return len;
}

static int cell_value(const char *cell)
{
	const char *escape = cell + 2;
	int byte;

	if (!strncmp(cell, "   ", 3))
		return (u8)cell[3] > 0x7F ? -1 : cell[3];
	if (!strncmp(cell, "  \\", 3))
		return cell[3] == '0'	    ? 0 :
		       isalpha((u8)cell[3]) ? unescape(&escape) :
					      -1;
	byte = *cell == ' ' ? digits_value(cell + 1, 3, 8) : -1;
	return byte > 0xFF ? -1 : byte;
}

ssize_t convert_characters(const struct line *line, u8 *out,
			   struct problem *problem)
{
	const char *cell = line->start, *end = line->end;
	size_t len = 0;

	for (; line->shape == LINE_DUMP && cell + CELL <= end; cell += CELL) {
		int byte = cell_value(cell);

		if (byte < 0)
			break;
		out[len++] = byte;
	}
	if (skip_spaces(cell) < end)
		return problem_set(problem, line->number,
				   "this is not a line of od -c");
	return len;
}
