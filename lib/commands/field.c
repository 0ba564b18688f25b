// SPDX-License-Identifier: LGPL-2.1-or-later
/* One field: its limits, its unit, and how to say them. */
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "cmd.h"

const char *rfid_field_get_name(const struct rfid_field *field)
{
	return field->name;
}

enum rfid_field_type rfid_field_get_type(const struct rfid_field *field)
{
	if (field->kind == FIELD_BYTES)
		return field->type;
	return field->choices ? RFID_FIELD_CHOICE : RFID_FIELD_NUMBER;
}

unsigned int rfid_field_get_flags(const struct rfid_field *field)
{
	return (field->repeats ? RFID_FIELD_FLAG_REPEATS : 0) |
	       (field->secret ? RFID_FIELD_FLAG_SECRET : 0) |
	       (field->hex ? RFID_FIELD_FLAG_HEX : 0);
}

const char *rfid_field_get_unit(const struct rfid_field *field)
{
	return field->unit;
}

const char *rfid_field_get_choice(const struct rfid_field *field, size_t index,
				  unsigned int *code)
{
	for (size_t i = 0; field->choices && field->choices[i].name; i++) {
		if (i != index)
			continue;
		if (code)
			*code = field->choices[i].code;
		return field->choices[i].name;
	}
	return NULL;
}

static const char *choice_name(const struct rfid_field *field, int64_t wire)
{
	const struct rfid_choice *choice = field->choices;

	for (; choice && choice->name; choice++)
		if (choice->code == wire)
			return choice->name;
	return NULL;
}

/* Wire values of a number, lengths of bytes, or counts of a list. */
static void get_limits(const struct rfid_field *field, int64_t *min,
		       int64_t *max)
{
	if (field->ranged) {
		*min = field->min;
		*max = field->max;
	} else if (field->kind != FIELD_NUMBER) {
		*min = field->size;
		*max = field->size ?: RFID_DATA_MAX;
	} else if (field->is_signed) {
		*min = -(INT64_C(1) << (field->size - 1));
		*max = -*min - 1;
	} else {
		*min = 0;
		*max = (INT64_C(1) << (field->size + field->shift)) - 1;
	}
}

bool rfid_field_allows(const struct rfid_field *field, int64_t wire)
{
	int64_t min, max;

	if (field->choices)
		return choice_name(field, wire);
	get_limits(field, &min, &max);
	if (wire < min || wire > max)
		return false;
	return field->kind == FIELD_NUMBER ||
	       (wire - min) % (field->step ?: 1) == 0;
}

static int64_t divisor(const struct rfid_field *field)
{
	int64_t power = 1;

	for (unsigned int i = 0; i < field->decimals; i++)
		power *= 10;
	return power;
}

static int64_t scaled(const struct rfid_field *field, int64_t wire)
{
	return wire * (field->step ?: 1) + field->offset;
}

double rfid_field_from_wire(const struct rfid_field *field, int64_t wire)
{
	return (double)scaled(field, wire) / divisor(field);
}

/* False if @number lies between two steps: nothing is rounded in silence. */
bool rfid_field_to_wire(const struct rfid_field *field, double number,
			int64_t *wire)
{
	double exact =
		(number * divisor(field) - field->offset) / (field->step ?: 1);

	if (!isfinite(exact) || fabs(exact) > 2.0 * UINT32_MAX)
		return false;
	*wire = exact + (exact < 0 ? -0.5 : 0.5);
	return fabs(exact - *wire) < 1e-7;
}

void rfid_field_get_range(const struct rfid_field *field, double *min,
			  double *max, double *step)
{
	bool number = field->kind == FIELD_NUMBER;
	int64_t least, greatest;

	get_limits(field, &least, &greatest);
	*min = number ? rfid_field_from_wire(field, least) : least;
	*max = number ? rfid_field_from_wire(field, greatest) : greatest;
	*step = (double)(field->step ?: 1) / divisor(field);
}

/* By hand, as %f would follow the caller's locale. */
static const char *format_decimal(const struct rfid_field *field, int64_t value,
				  char text[NUMBER_TEXT_SIZE])
{
	int64_t size = value < 0 ? -value : value;
	int64_t rest = size % divisor(field);
	int len;

	len = sprintf(text, "%s%" PRId64, value < 0 ? "-" : "",
		      size / divisor(field));
	if (rest)
		text[len++] = '.';
	for (int64_t digit = divisor(field) / 10; rest; digit /= 10) {
		text[len++] = '0' + rest / digit;
		rest %= digit;
	}
	text[len] = '\0';
	return text;
}

const char *rfid_field_format(const struct rfid_field *field, int64_t wire,
			      char text[NUMBER_TEXT_SIZE])
{
	const char *name = choice_name(field, wire);

	if (name)
		return name;
	if (!field->hex)
		return format_decimal(field, scaled(field, wire), text);
	snprintf(text, NUMBER_TEXT_SIZE, "0x%0*" PRIX32,
		 field->size > 32 ? 8 : (field->size + 3) / 4, (uint32_t)wire);
	return text;
}

struct sentence {
	char *text;
	size_t size;
};

RFID_PRINTF(2) static void say(struct sentence *to, const char *format, ...)
{
	size_t len = strlen(to->text);
	va_list args;

	va_start(args, format);
	vsnprintf(to->text + len, to->size - len, format, args);
	va_end(args);
}

static void describe_number(struct sentence *to, const struct rfid_field *field)
{
	const struct rfid_choice *choice = field->choices;
	char text[NUMBER_TEXT_SIZE];
	int64_t min, max;

	for (; choice && choice->name; choice++) {
		if (choice != field->choices)
			say(to, choice[1].name ? ", " : " or ");
		say(to, "%s", choice->name);
	}
	if (!field->choices) {
		get_limits(field, &min, &max);
		say(to, "%s to ", rfid_field_format(field, min, text));
		say(to, "%s", rfid_field_format(field, max, text));
	}
	if (field->unit)
		say(to, " %s", field->unit);
	if (field->step > 1 || field->decimals)
		say(to, " in steps of %s",
		    format_decimal(field, field->step ?: 1, text));
	if (field->has_default)
		say(to, "; default %s",
		    rfid_field_format(field, field->preset, text));
}

static void describe_bytes(struct sentence *to, const struct rfid_field *field)
{
	int64_t min, max;

	get_limits(field, &min, &max);
	if (field->type == RFID_FIELD_IPV4)
		say(to, "an IPv4 address");
	else if (field->type == RFID_FIELD_MAC)
		say(to, "a MAC address");
	else if (!field->ranged && !field->size)
		say(to, "bytes");
	else if (min == max)
		say(to, "%" PRId64 " byte%s", max, max == 1 ? "" : "s");
	else
		say(to, "%" PRId64 " to %" PRId64 " bytes", min, max);

	if (field->type == RFID_FIELD_TEXT)
		say(to, " of text");
	else if (field->type == RFID_FIELD_BYTES)
		say(to, " in hex");
	if (field->step > 1)
		say(to, ", a multiple of %u", field->step);
	if (field->has_default)
		say(to, "; default %s", min ? "zeros" : "none");
}

char *rfid_field_describe(const struct rfid_field *field, char *text,
			  size_t size)
{
	struct sentence to = { text, size };

	text[0] = '\0';
	if (field->kind == FIELD_NUMBER)
		describe_number(&to, field);
	else
		describe_bytes(&to, field);
	if (field->of && field->measure != IN_PC)
		say(&to, "; default the length of %s", field->of);
	if (field->note)
		say(&to, "; %s", field->note);
	return text;
}
