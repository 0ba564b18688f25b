// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "entry.h"

#define DIGITS "0123456789"
#define CARD_DIGITS 10
#define SPREADSHEET_DIGITS 15
#define GROUP_DIGITS_MAX 8
#define PREFIX_BITS_MIN 8

static const char too_long[] =
	"is longer than the 62 bytes that an id can have";

/* How the digits of an id were written. */
struct spelling {
	unsigned int digits;
	unsigned int groups;
	unsigned int first_group; /* its digits */
	const char *last_group;
	bool odd_group;
	bool uneven; /* a group differs from the first, a short last one apart */
};

bool list_entry_is_exponent(const char *cell)
{
	const char *at = cell + strspn(cell, DIGITS);
	bool fraction = *at == '.' || *at == ',';

	if (at == cell)
		return false;
	if (fraction)
		at += 1 + strspn(at + 1, DIGITS);
	if (*at != 'E' && *at != 'e')
		return false;
	at++;
	/* Without a fraction or a plus, as in 12E4 and 3E-23, it is good hex. */
	if (*at == '+' || (*at == '-' && fraction))
		at++;
	else if (!fraction)
		return false;
	return *at && !at[strspn(at, DIGITS)];
}

/* Takes off a comment, and the marks that keep a spreadsheet's hands off. */
static char *unwrap(char *text)
{
	char *comment = strchr(text, '#');
	size_t len;

	if (comment && comment > text && text_space(comment - 1))
		*comment = '\0';
	text = text_trim(text);
	len = strlen(text);
	if (len > 2 && !strncmp(text, "=\"", 2) && text[len - 1] == '"') {
		text[len - 1] = '\0';
		return text + 2;
	}
	if (*text == '\'' && text[len - 1] == '\'' && len > 1)
		text[len - 1] = '\0';
	return text + (*text == '\'');
}

static size_t separator(const char *text)
{
	/* Word processors turn a typed hyphen into one of U+2010 to U+2013. */
	if (!strncmp(text, "\xE2\x80", 2) && (text[2] & 0xFC) == 0x90)
		return 3;
	if (*text == ':' || *text == '-')
		return 1;
	return *text == '\n' ? 0 : text_space(text);
}

static const char *read_digits(const char *text, struct list_entry *entry,
			       struct spelling *spelling)
{
	unsigned int group = 0;
	int digit;

	do {
		spelling->uneven |= group != spelling->first_group;
		while (spelling->groups && separator(text))
			text += separator(text);
		if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
			text += 2;
		spelling->last_group = text;
		for (group = 0; (digit = hex_digit(*text)) >= 0;
		     group++, text++) {
			unsigned int at = spelling->digits++;

			if (at == 2 * RFID_ID_MAX)
				return too_long;
			entry->bytes[at / 2] |= digit << (at % 2 ? 0 : 4);
		}
		if (!group || (*text && !separator(text)))
			return "is not a hex id";
		if (!spelling->groups++)
			spelling->first_group = group;
		spelling->odd_group |= group % 2;
		spelling->uneven |= group > spelling->first_group;
	} while (*text);

	entry->len = (spelling->digits + 1) / 2;
	return NULL;
}

/* Two ids, a range or a date must not be glued into one id. */
static bool may_be_several(const struct spelling *spelling)
{
	if (spelling->groups == 1)
		return false;
	return spelling->uneven || spelling->first_group > GROUP_DIGITS_MAX ||
	       (spelling->first_group == GROUP_DIGITS_MAX &&
		spelling->groups == 2);
}

static void note_number(const char *text, struct list_entry *entry)
{
	size_t len = strspn(text, DIGITS);
	size_t significant = len;

	if (text[len])
		return;
	while (significant && text[significant - 1] == '0')
		significant--;
	entry->number = *text != '0' && len <= SPREADSHEET_DIGITS;
	entry->card_number = len == CARD_DIGITS ?
				     strtoull(text, NULL, 10) <= UINT32_MAX :
				     entry->number && len < CARD_DIGITS;
	entry->eight_digits = len == 8;
	/* Round ids such as 3000...0 are in real use, and stay. */
	entry->rounded = *text != '0' && len >= SPREADSHEET_DIGITS + 5 &&
			 significant > 4 && significant <= SPREADSHEET_DIGITS;
}

static bool is_capitalized(const char *word)
{
	return isupper((uint8_t)*word) && word[1] &&
	       !word[1 + strspn(word + 1, "abcdef")];
}

static const char *parse_hex(const char *text, struct list_entry *entry)
{
	struct spelling spelling = { 0 };
	const char *error = read_digits(text, entry, &spelling);

	if (error)
		return error;
	note_number(text, entry);
	entry->ends_in_name = spelling.groups > 1 &&
			      spelling.last_group[-1] == ' ' &&
			      is_capitalized(spelling.last_group);
	if (spelling.digits % 2)
		return "has an odd number of hex digits: one is missing, or a spreadsheet dropped a leading zero";
	if (spelling.odd_group)
		return "has a group with an odd number of hex digits";
	if (may_be_several(&spelling))
		return "may be several values; write one id a row, without the spaces or dashes";
	return NULL;
}

/* @mark is the star of 3034* or the slash of 3034257BF4/38. */
static const char *parse_prefix(char *text, char *mark,
				struct list_entry *entry)
{
	struct spelling spelling = { 0 };
	bool star = *mark == '*';
	const char *error;
	long long bits;

	*mark++ = '\0';
	error = read_digits(text_trim(text), entry, &spelling);
	if (error == too_long)
		return error;
	bits = 4 * spelling.digits;
	if (error || (star ? *mark : !text_to_number(mark, 0, bits, &bits)))
		return "is neither an id nor a prefix rule such as 3034257B* or 3034257BF4/38";
	if (bits < PREFIX_BITS_MIN)
		return "is a prefix rule of fewer than 8 bits";
	for (unsigned int bit = bits; bit < 8U * entry->len; bit++)
		if (entry->bytes[bit / 8] & 0x80 >> bit % 8)
			return "has bits set beyond the length of the prefix";
	entry->prefix_bits = bits;
	return NULL;
}

static void set_number(struct list_entry *entry, enum id_format format,
		       uint32_t number)
{
	entry->len = id_format_tail(format);
	for (unsigned int i = entry->len; i; number >>= 8)
		entry->bytes[--i] = number;
}

static const char *parse_decimal(const char *text, struct list_entry *entry)
{
	size_t len = strspn(text, DIGITS);
	unsigned long long number = strtoull(text, NULL, 10);

	if (!len || text[len])
		return "is not a decimal card number";
	if (len > CARD_DIGITS || number > UINT32_MAX)
		return "is not a card number: those have up to 10 digits and end at 4294967295";
	set_number(entry, ID_FORMAT_DECIMAL, number);
	return NULL;
}

static const char *parse_facility(const char *text, struct list_entry *entry)
{
	const char *between = text + strspn(text, DIGITS);
	const char *second = between + strspn(between, " ");
	unsigned long facility, card;

	if (*second && strchr(",:-/", *second))
		second += 1 + strspn(second + 1, " ");
	if (between == text || !*second || second[strspn(second, DIGITS)])
		return "is not facility,card such as 087,43187 or 08743187, in one cell or in columns headed Facility and Card";
	facility = strtoul(text, NULL, 10);
	card = strtoul(second, NULL, 10);
	if (facility > UINT8_MAX || card > UINT16_MAX)
		return "is out of range: a facility ends at 255 and a card at 65535";
	set_number(entry, ID_FORMAT_FACILITY, facility << 16 | card);
	return NULL;
}

bool list_entry_is_run_together(const char *cell)
{
	size_t len = strspn(cell, DIGITS);
	unsigned long number;

	if (cell[len] || len < 6 || len > 8)
		return false;
	number = strtoul(cell, NULL, 10);
	return number / 100000 <= UINT8_MAX && number % 100000 <= UINT16_MAX;
}

const char *list_entry_parse(const char *cell, enum id_format format,
			     struct list_entry *entry)
{
	char copy[LIST_CELL_MAX + 1];
	char *text, *mark;

	memset(entry, 0, sizeof(*entry));
	if (!memccpy(copy, cell, '\0', sizeof(copy)))
		return too_long;
	text = unwrap(copy);
	if (list_entry_is_exponent(text))
		return "was damaged by a spreadsheet, which took the id for a number (scientific notation); format the column as text and enter the ids again";
	if (format == ID_FORMAT_DECIMAL)
		return parse_decimal(text, entry);
	if (format == ID_FORMAT_FACILITY)
		return parse_facility(text, entry);
	mark = strpbrk(text, "*/");
	return mark ? parse_prefix(text, mark, entry) : parse_hex(text, entry);
}

char *list_prefix_to_text(char out[LIST_PREFIX_TEXT_SIZE],
			  const struct rfid_prefix *prefix)
{
	size_t len = (prefix->bits + 7) / 8;

	hex_format(out, prefix->bytes, len);
	if (prefix->bits % 4)
		snprintf(out + 2 * len, 7, "/%u", prefix->bits);
	else
		snprintf(out + prefix->bits / 4, 2, "*");
	return out;
}
