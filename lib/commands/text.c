// SPDX-License-Identifier: LGPL-2.1-or-later
/* Values as people write them. */
#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>

#include "cmd.h"

#define SPACES " \t\r\n"
#define HEX_SEPARATORS SPACES ":,-"

/* Longer than any number, choice or address. */
#define WORD_SIZE 64

/* So few that a double holds them exactly. */
#define DIGITS_MAX 15

static int digit_value(char character)
{
	if (character >= '0' && character <= '9')
		return character - '0';
	if (character >= 'a' && character <= 'f')
		return character - 'a' + 10;
	if (character >= 'A' && character <= 'F')
		return character - 'A' + 10;
	return -1;
}

static bool has_hex_prefix(const char *text)
{
	return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

/* Copies @len bytes without the spaces around them. */
static bool copy_word(char word[WORD_SIZE], const char *text, size_t len)
{
	for (; len && strchr(SPACES, *text); len--)
		text++;
	while (len && strchr(SPACES, text[len - 1]))
		len--;
	if (len >= WORD_SIZE)
		return false;
	memcpy(word, text, len);
	word[len] = '\0';
	return true;
}

/* Not strtod(), which follows the locale and takes "nan" and exponents. */
static const char *scan_number(const char *text, double *number)
{
	double sign = *text == '-' ? -1 : 1, value = 0, divisor = 1;
	int base = 10, digits = 0;
	bool point = false;

	text += *text == '-' || *text == '+';
	if (has_hex_prefix(text)) {
		base = 16;
		text += 2;
	}
	for (;; text++) {
		int digit = digit_value(*text);

		if (*text == '.' && base == 10 && !point) {
			point = true;
			continue;
		}
		if (digit < 0 || digit >= base)
			break;
		value = value * base + digit;
		divisor *= point ? 10 : 1;
		digits++;
	}
	*number = sign * value / divisor;
	return digits && digits <= DIGITS_MAX ? text : NULL;
}

/* A number may name its unit, and a time may be in the other one. */
static bool convert_unit(const struct rfid_field *field, const char *unit,
			 double *number)
{
	if (!*unit)
		return true;
	if (!field->unit)
		return false;
	if (!strcmp(field->unit, "ms") && rfid_names_equal(unit, "s"))
		*number *= 1000;
	else if (!strcmp(field->unit, "s") && rfid_names_equal(unit, "ms"))
		*number /= 1000;
	else
		return rfid_names_equal(field->unit, unit);
	return true;
}

static const struct rfid_choice *find_choice(const struct rfid_field *field,
					     const char *word)
{
	static const char *const synonyms[][2] = {
		{ "yes", "on" },
		{ "true", "on" },
		{ "no", "off" },
		{ "false", "off" },
	};
	const struct rfid_choice *choice = field->choices;

	for (size_t i = 0; i < sizeof(synonyms) / sizeof(*synonyms); i++)
		if (rfid_names_equal(word, synonyms[i][0]))
			word = synonyms[i][1];
	for (; choice && choice->name; choice++)
		if (rfid_names_equal(choice->name, word))
			return choice;
	return NULL;
}

/* Where names are numbers, as speeds are, a number is never taken as a code. */
static bool choice_by_value(const struct rfid_field *field, double *number)
{
	const struct rfid_choice *choice = field->choices;
	bool numbered = false;

	for (; choice && choice->name; choice++) {
		double value;
		const char *rest = scan_number(choice->name, &value);

		if (!rest || *rest)
			continue;
		numbered = true;
		if (value == *number) {
			*number = choice->code;
			return true;
		}
	}
	return !numbered;
}

static int parse_number(struct rfid_values *values,
			const struct rfid_field *field, const char *text,
			size_t len)
{
	const struct rfid_choice *choice;
	char word[WORD_SIZE];
	const char *unit;
	double number;

	if (!copy_word(word, text, len))
		return rfid_values_refuse(values, EINVAL, field);
	choice = find_choice(field, word);
	if (choice)
		return rfid_values_add_wire(values, field, choice->code);

	unit = scan_number(word, &number);
	if (!unit || !convert_unit(field, unit + strspn(unit, SPACES), &number))
		return rfid_values_refuse(values, EINVAL, field);
	if (!choice_by_value(field, &number))
		return rfid_values_refuse(values, ERANGE, field);
	return rfid_values_set_number(values, field->name, number);
}

static int parse_numbers(struct rfid_values *values,
			 const struct rfid_field *field, const char *text)
{
	size_t before = values->count;

	for (;; text++) {
		size_t len = field->repeats ? strcspn(text, ",") : strlen(text);

		if (parse_number(values, field, text, len)) {
			values->count = before;
			return -1;
		}
		text += len;
		if (!*text)
			return 0;
	}
}

static int parse_hex(struct rfid_values *values, const struct rfid_field *field,
		     const char *text)
{
	uint8_t bytes[RFID_DATA_MAX];
	size_t len = 0;
	int result;

	for (;; text += 2) {
		int high, low;

		text += strspn(text, HEX_SEPARATORS);
		if (!*text) {
			result = rfid_values_set_bytes(values, field->name,
						       bytes, len);
			break;
		}
		text += has_hex_prefix(text) ? 2 : 0;
		high = digit_value(text[0]);
		low = high < 0 ? -1 : digit_value(text[1]);
		if (low < 0 || len == sizeof(bytes)) {
			result = rfid_values_refuse(
				values, low < 0 ? EINVAL : ERANGE, field);
			break;
		}
		bytes[len++] = high << 4 | low;
	}
	explicit_bzero(bytes, len);
	return result;
}

static int parse_ipv4(struct rfid_values *values,
		      const struct rfid_field *field, const char *text)
{
	struct in_addr address;
	char word[WORD_SIZE];

	if (!copy_word(word, text, strlen(text)) ||
	    inet_pton(AF_INET, word, &address) != 1)
		return rfid_values_refuse(values, EINVAL, field);
	return rfid_values_set_bytes(values, field->name, &address,
				     sizeof(address));
}

int rfid_values_parse(struct rfid_values *values, const char *name,
		      const char *text)
{
	const struct rfid_field *field = rfid_values_settable(values, name);

	if (!field)
		return -1;
	switch (rfid_field_get_type(field)) {
	case RFID_FIELD_NUMBER:
	case RFID_FIELD_CHOICE:
		return parse_numbers(values, field, text);
	case RFID_FIELD_TEXT:
		return rfid_values_set_bytes(values, name, text, strlen(text));
	case RFID_FIELD_IPV4:
		return parse_ipv4(values, field, text);
	default:
		return parse_hex(values, field, text);
	}
}

static void format_bytes(const struct rfid_field *field, const uint8_t *bytes,
			 size_t len, char text[RFID_TEXT_SIZE])
{
	*text = '\0';
	for (size_t i = 0; i < len; i++) {
		if (field->type == RFID_FIELD_TEXT)
			text += sprintf(text, "%c", bytes[i]);
		else if (field->type == RFID_FIELD_IPV4)
			text += sprintf(text, i ? ".%u" : "%u", bytes[i]);
		else if (field->type == RFID_FIELD_MAC && i)
			text += sprintf(text, ":%02X", bytes[i]);
		else
			text += sprintf(text, "%02X", bytes[i]);
	}
}

int rfid_values_format(const struct rfid_values *values, const char *name,
		       size_t index, char *text, size_t size)
{
	const struct rfid_value *value = rfid_values_find(values, name, index);
	char buffer[RFID_TEXT_SIZE];
	const char *result = buffer;

	if (!value) {
		errno = ENOENT;
		return -1;
	}
	if (value->field->kind == FIELD_NUMBER)
		result = rfid_field_format(value->field, value->wire, buffer);
	else
		format_bytes(value->field, values->pool + value->wire,
			     value->len, buffer);
	if (strlen(result) >= size) {
		errno = ERANGE;
		return -1;
	}
	return sprintf(text, "%s", result);
}
