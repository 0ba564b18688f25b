// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "common/hex.h"
#include "dump.h"
#include "words.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
/* od and hexdump have this to themselves, and print words low byte first. */
#define OD_OFFSET_LEN 7

/* The groups of hex digits in a line, all as wide as the first but the last. */
struct groups {
	const char *ends[DUMP_LINE_MAX];
	size_t lens[DUMP_LINE_MAX]; /* bytes up to the end of each */
	size_t count;
	size_t width;
	uint8_t bytes[DUMP_LINE_MAX];
	uint8_t turned[DUMP_LINE_MAX]; /* each group low byte first */
};

static void find_groups(struct groups *groups, const char *text)
{
	size_t len = 0;

	groups->count = 0;
	groups->width = strspn(text, HEX_DIGITS);
	for (;;) {
		size_t digits = strspn(text, HEX_DIGITS), size = digits / 2;
		const char *end = text + digits;

		if (!digits || digits % 2 || digits > groups->width ||
		    len + size > DUMP_LINE_MAX ||
		    (*end && *end != '-' && !text_space(end)))
			return;
		for (size_t i = 0; i < size; i++) {
			groups->bytes[len + i] =
				digits_value(text + 2 * i, 2, 16);
			groups->turned[len + size - 1 - i] =
				groups->bytes[len + i];
		}
		len += size;
		groups->ends[groups->count] = end;
		groups->lens[groups->count++] = len;
		text = skip_spaces(end);
		/* Some put a dash in the middle. */
		if (*text == '-' && len == 8)
			text = skip_spaces(text + 1);
	}
}

/* Pasting loses and adds spaces, and each tool has its own sign for the rest. */
static bool spells(const char *text, const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		uint32_t code;
		size_t taken;

		if (bytes[i] == ' ')
			continue;
		text = skip_spaces(text);
		taken = *text ? text_utf8(text, strnlen(text, 4), &code) : 0;
		if (!taken)
			return false;
		if (isgraph(bytes[i]) ? code != bytes[i] :
					code < 0x80 && isalnum(code))
			return false;
		text += taken;
	}
	text = skip_spaces(text);
	text += *text == '|' || *text == '<';
	return !*skip_spaces(text);
}

static bool is_column(const char *text, const uint8_t *bytes, size_t len)
{
	text = skip_spaces(text);
	return *text &&
	       (spells(text, bytes, len) ||
		(strchr("|>;", *text) && spells(text + 1, bytes, len)));
}

/* The text may look like more groups, so its start is found by its content. */
static bool find_column(struct line *line, const struct groups *groups)
{
	for (size_t i = groups->count; i-- > 0;) {
		const char *end = groups->ends[i];
		bool plain = is_column(end, groups->bytes, groups->lens[i]);
		bool turned = is_column(end, groups->turned, groups->lens[i]);

		if (!plain && !turned)
			continue;
		line->end = end;
		line->low_first = !plain;
		line->either_order = plain && turned;
		line->hex = true;
		return true;
	}
	return false;
}

/* Where the bytes end in a dump whose text was edited, or is not in hex. */
static const char *end_before_column(const char *text,
				     const struct groups *groups)
{
	const char *end = groups->count ? groups->ends[groups->count - 1] :
					  NULL;
	const char *bar = strstr(text, "  |") ?: strstr(text, "  >");
	const char *last = text + strlen(text) - 1;

	if (bar && bar + 2 < last && *last == (bar[2] == '|' ? '|' : '<'))
		return bar;
	if (end && groups->count > 1 && !strncmp(end, "  ", 2) &&
	    strchr(end, '.'))
		return end;
	return last + 1;
}

struct offset {
	const char *digits;
	int len;
	bool marked; /* by a colon, an h or 0x */
	const char *rest;
};

static bool find_offset(struct offset *offset, const char *text)
{
	const char *end;

	offset->digits = strncasecmp(text, "0x", 2) ? text : text + 2;
	offset->len = strspn(offset->digits, HEX_DIGITS);
	end = offset->digits + offset->len;
	end += *end == 'h';
	end += *end == ':';
	offset->marked = end - text != offset->len;
	offset->rest = skip_spaces(end);
	return offset->len >= 4 && offset->len <= 16 &&
	       (!*end || offset->rest != end);
}

/* Without the text beside the bytes, the offset has to look the part. */
static bool is_likely(const struct offset *offset, const struct groups *groups,
		      bool first_word, int known_len)
{
	const char *end = offset->digits + offset->len;
	bool round = end[-1] == '0', zero = offset->digits[0] == '0';

	if (offset->len == known_len &&
	    (first_word || (round && zero && *offset->rest)))
		return true;
	if (!*offset->rest || !round)
		return false;
	if (offset->len == OD_OFFSET_LEN)
		return first_word && zero;
	if (!groups->count || !zero)
		return false;
	if (*end == ':' || *end == 'h')
		return true;
	return groups->width < (size_t)offset->len &&
	       (offset->len > 4 || offset->rest - end > 1);
}

bool dump_scan(struct line *line, const char *text, bool first_word,
	       int known_len)
{
	struct line dump = *line;
	struct groups groups;
	struct offset offset;

	dump.shape = LINE_DUMP;
	if (find_offset(&offset, text)) {
		find_groups(&groups, offset.rest);
		dump.start = offset.rest;
		dump.offset = offset.digits;
		dump.offset_len = offset.len;
		if (find_column(&dump, &groups)) {
			*line = dump;
			return true;
		}
		if (is_likely(&offset, &groups, first_word, known_len)) {
			/* In od -c, a space is a byte. */
			dump.start = offset.digits + offset.len;
			dump.start += *dump.start == 'h';
			dump.end =
				*offset.rest ?
					end_before_column(dump.start, &groups) :
					dump.start + strlen(dump.start);
			dump.low_first = !offset.marked &&
					 offset.len == OD_OFFSET_LEN;
			dump.either_order = true;
			*line = dump;
			return true;
		}
	}

	find_groups(&groups, text);
	dump.start = text;
	dump.offset_len = 0;
	/* "41 A" is no dump, but "41  A" is. */
	if (groups.width != 2 || !find_column(&dump, &groups) ||
	    (skip_spaces(dump.end) - dump.end < 2 && dump.end - text < 8))
		return false;
	*line = dump;
	return true;
}
