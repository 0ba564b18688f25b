// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cells with more in them than a plain id. Nothing here is tried on a cell that
 * is a plain id, so it cannot change how one is read.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "common/list/words.h"
#include "uri.h"
#include "wrapping.h"

#define DIGITS "0123456789"
#define BETWEEN " \t=:"
#define SHORTEST_HEX_ID 4

struct search {
	const struct list_options *options;
	struct list_entry *entry;
	const char *why; /* NULL unless the cause is known */
	const char *cell;
};

static void note_name(struct search *search, const char *name)
{
	search->entry->name_at = name - search->cell;
	search->entry->name_len = strlen(name);
}

static bool parse_run_together(const char *text, struct list_entry *entry)
{
	char pair[16];

	if (!list_entry_is_run_together(text))
		return false;
	snprintf(pair, sizeof(pair), "%.*s,%.5s", (int)strlen(text) - 5, text,
		 text + strlen(text) - 5);
	return !list_entry_parse(pair, ID_FORMAT_FACILITY, entry);
}

/* As a card has them: 0005744819 087,43187. */
static bool parse_both_numbers(struct search *search, const char *text)
{
	struct list_entry decimal, facility;
	char number[11];

	if (strspn(text, DIGITS) != 10 || text[10] != ' ')
		return false;
	snprintf(number, sizeof(number), "%.10s", text);
	if (list_entry_parse(number, ID_FORMAT_DECIMAL, &decimal) ||
	    list_entry_parse(text + 11, ID_FORMAT_FACILITY, &facility))
		return false;
	if (memcmp(decimal.bytes + 1, facility.bytes, facility.len)) {
		search->why = "has two numbers that are not those of one card";
		return false;
	}
	if (search->options->format == ID_FORMAT_HEX) {
		search->why = LIST_HINT(
			search->options,
			"has both numbers that are printed on a card; use --id-format decimal",
			"has both numbers that are printed on a card; use list_id_format = decimal");
		return false;
	}
	*search->entry = search->options->format == ID_FORMAT_DECIMAL ?
				 decimal :
				 facility;
	return true;
}

/* Libraries for the RC522 give a UID and its BCC as one decimal number. */
static bool parse_number_with_bcc(struct search *search, const char *text)
{
	unsigned long long number = strtoull(text, NULL, 10);
	struct list_entry outer = { .len = 5 }, inner;

	if (text[strspn(text, DIGITS)] || !(number >> 32) || number >> 40)
		return false;
	for (unsigned int i = outer.len; i; number >>= 8)
		outer.bytes[--i] = number;
	if (!list_unwrap(LIST_BCC, &outer, search->entry))
		return false;
	if (list_unwrap(LIST_CASCADE, &outer, &inner))
		search->why =
			"is only a cascade fragment of a 7-byte UID; read the card again with rfidctl monitor";
	else if (!(search->options->strip & 1 << LIST_BCC))
		search->why = LIST_HINT(
			search->options,
			"looks like a UID and its check byte (BCC) as one number; if so, use --strip bcc",
			"looks like a UID and its check byte (BCC) as one number; if so, use list_strip = bcc");
	else
		return true;
	return false;
}

/* A 125 kHz frame that was copied with its control characters. */
static bool parse_raw_frame(const char *text, struct list_entry *entry)
{
	struct list_entry frame = { .len = strnlen(text, RFID_ID_MAX) };

	memcpy(frame.bytes, text, frame.len);
	return *text == '\x02' && list_unwrap(LIST_FRAME, &frame, entry);
}

/* In 3000 E280...0559 and 120057A8B3 5E, the spaces show which part is the id. */
static bool parse_set_apart(const char *text, struct list_entry *entry)
{
	char joined[LIST_CELL_MAX + 1], *end = joined;
	char id[ID_TEXT_SIZE];
	struct list_entry outer;

	for (const char *at = text; *at; at++)
		if (*at != ' ')
			*end++ = *at;
	*end = '\0';
	if (list_entry_parse(joined, ID_FORMAT_HEX, &outer) ||
	    outer.prefix_bits)
		return false;
	if (!list_unwrap(LIST_XOR, &outer, entry) &&
	    !list_unwrap(LIST_PC, &outer, entry) &&
	    (list_unwrap(LIST_CASCADE, &outer, entry) ||
	     !list_unwrap(LIST_BCC, &outer, entry)))
		return false;
	hex_format(id, entry->bytes, entry->len);
	for (size_t len; *text; text += len + strspn(text + len, " ")) {
		len = strcspn(text, " ");
		if (len == strlen(id) && !strncasecmp(text, id, len))
			return true;
	}
	return false;
}

/* An id in any spelling, with nothing beside it. */
static bool parse_id(struct search *search, const char *start, size_t len)
{
	enum id_format format = search->options->format;
	struct list_entry *entry = search->entry;
	char copy[LIST_CELL_MAX + 1];
	const char *why;
	char *text;

	*(char *)mempcpy(copy, start, len) = '\0';
	text = text_trim(copy);
	if (!list_entry_parse(text, format, entry))
		return format == ID_FORMAT_HEX ?
			       entry->len >= SHORTEST_HEX_ID :
			       strlen(text) >= LIST_LIKELY_ID_CHARS;
	if (parse_both_numbers(search, text))
		return true;
	if (format == ID_FORMAT_FACILITY)
		return parse_run_together(text, entry);
	if (format == ID_FORMAT_DECIMAL)
		return parse_number_with_bcc(search, text);
	if (!list_uri_is_gs1(text))
		return parse_raw_frame(text, entry) ||
		       parse_set_apart(text, entry);
	why = list_uri_parse(text, search->options, entry);
	/* The first try had the whole URI. */
	search->why = search->why ?: why;
	return !why;
}

/* Eight hex digits in a word, or in groups if they do not just spell "Dede Abba". */
static bool has_id_inside(const char *text)
{
	size_t digits = 0, in_word = 0;
	bool numeric = false;

	for (; *text; text++) {
		if (hex_digit(*text) >= 0) {
			digits++;
			in_word++;
			numeric |= !!isdigit((uint8_t)*text);
		} else if (*text == ' ') {
			in_word = 0;
		} else if (*text != ':' && *text != '-') {
			digits = in_word = 0;
			numeric = false;
		}
		if ((numeric ? digits : in_word) >= 2 * SHORTEST_HEX_ID)
			return true;
	}
	return false;
}

/* For what stands beside an id. */
static bool is_name(struct search *search, const char *text)
{
	const char *first = text + strspn(text, "('\"");

	if (has_id_inside(text))
		search->why =
			"may be several values; write one id a row, and anything else in a column of its own";
	else if (words_refuse(text))
		search->why =
			"reads as if this id is not to get in; start the row with #, or put the name in a column of its own";
	else
		return isalpha((uint8_t)*first) || *first & 0x80;
	return false;
}

/* After the groups of 04 A3 2B 1C, a word may be one more group, or a typo. */
static bool may_be_group(const char *id, size_t id_len, const char *word)
{
	size_t len = 0, digits = 0, group = 0;

	for (; isalnum((uint8_t)word[len]); len++)
		digits += hex_digit(word[len]) >= 0;
	if (!len || word[len] & 0x80)
		return false;
	if (isupper((uint8_t)*word) && len > 1 && len < 2 * SHORTEST_HEX_ID &&
	    strspn(word + 1, "abcdefghijklmnopqrstuvwxyz") == len - 1)
		return false;
	while (group < id_len && id[id_len - 1 - group] != ' ')
		group++;
	if (group == id_len)
		return digits + 2 >= len && len >= LIST_LIKELY_ID_CHARS;
	return len <= group || digits == len || strcspn(word, DIGITS) < len;
}

/* ID=name, ID name, ID: name and ID - name. */
static bool parse_id_first(struct search *search, const char *text)
{
	for (const char *at = text; (at = strpbrk(at, BETWEEN)); at++) {
		size_t gap = strspn(at, BETWEEN "-");
		const char *name = at + gap;
		bool spaced = strspn(at, " ") == gap;
		bool keyed = memchr(at, '=', gap);

		/* A colon alone stands between the bytes of an id too. */
		if (!keyed && *at == ':' && gap == 1 &&
		    may_be_group("00 00", 5, name))
			continue;
		if (spaced && may_be_group(text, at - text, name))
			continue;
		if (!parse_id(search, text, at - text))
			continue;
		if (!(keyed && !*name) && !is_name(search, name))
			continue;
		search->entry->named = true;
		note_name(search, name);
		return true;
	}
	return false;
}

static bool parse_id_and_name(struct search *search, const char *text)
{
	return parse_id(search, text, strlen(text)) ||
	       parse_id_first(search, text);
}

/* Card UID: ID, and name=ID. */
static bool parse_id_last(struct search *search, char *text)
{
	for (char *at = text; (at = strpbrk(at, BETWEEN)); at++) {
		const char *id = at + strspn(at, BETWEEN "-");
		char separator = *at;
		bool found;

		*at = '\0';
		if (words_label_id(text)) {
			found = parse_id_and_name(search, id);
		} else {
			/* Else "Ada 4G 11 22 33 44" would lose its first byte. */
			found = !strpbrk(text, DIGITS) &&
				parse_id(search, id, strlen(id)) &&
				is_name(search, text) &&
				(strspn(id, "0123456789abcdefABCDEF") > 4 ||
				 separator == '=' || at + 1 < id);
			search->entry->name_first = found;
			if (found)
				note_name(search, text);
		}
		*at = separator;
		if (found)
			return true;
	}
	return false;
}

/* A serial monitor puts the time and an arrow before each line. */
static char *skip_time(char *text)
{
	size_t len = strspn(text, DIGITS ":.");

	return len && !strncmp(text + len, " -> ", 4) ? text + len + 4 : text;
}

static size_t quote_len(const char *text)
{
	if (*text == '"' || *text == '\'' || *text == '`')
		return 1;
	/* U+2018 to U+201F, which word processors make of typed quotes. */
	return !strncmp(text, "\xE2\x80", 2) && (text[2] & 0xF8) == 0x98 ? 3 :
									   0;
}

/* Takes off a comment and quotes, paired or not. */
static char *undress(char *text)
{
	char *comment = strstr(text, " #") ?: strstr(text, " //");
	size_t len;

	if (comment)
		*comment = '\0';
	text = skip_time(text_trim(text));
	text += quote_len(text);
	len = strlen(text);
	if (len && quote_len(text + len - 1))
		text[len - 1] = '\0';
	else if (len >= 3 && quote_len(text + len - 3) == 3)
		text[len - 3] = '\0';
	return text;
}

bool list_entry_parse_loose(const char *cell,
			    const struct list_options *options,
			    struct list_entry *entry, const char **why)
{
	char copy[LIST_CELL_MAX + 1];
	struct search search = { options, entry, NULL, copy };
	char *text;

	if (!memccpy(copy, cell, '\0', sizeof(copy)))
		return false;
	text = undress(copy);
	if (parse_id_and_name(&search, text) ||
	    (!search.why && parse_id_last(&search, text)))
		return true;
	if (search.why)
		*why = search.why;
	return false;
}

bool list_entry_is_likely(const char *cell, const struct list_options *options)
{
	struct list_entry entry;
	const char *why = NULL;

	return strlen(cell) >= LIST_LIKELY_ID_CHARS &&
	       (!list_entry_parse(cell, options->format, &entry) ||
		list_entry_is_exponent(cell) ||
		list_entry_parse_loose(cell, options, &entry, &why) || why);
}
