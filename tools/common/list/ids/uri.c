// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "uri.h"

#define DIGITS "0123456789"
#define URN "urn:epc:"
#define CHARACTER_BITS 7

/* A field is a number of so many digits, or one of these. */
#define UNPADDED (-1)
#define TEXT (-2)

static const char bad_field[] =
	"has a field that is missing, too long, or not what its GS1 scheme can encode";

/* Header, filter, partition, company prefix, reference and perhaps a serial. */
static const struct scheme {
	const char *name;
	uint16_t size; /* in bits, as in the name */
	uint8_t header;
	uint8_t key_bits; /* of company and reference together */
	int8_t key_digits; /* likewise; or how the reference is written */
	uint8_t serial_bits;
} schemes[] = {
	{ "sgtin", 96, 0x30, 44, 13, 38 },
	{ "sscc", 96, 0x31, 58, 17, 0 },
	{ "sgln", 96, 0x32, 41, 12, 41 },
	{ "grai", 96, 0x33, 44, 12, 38 },
	{ "giai", 96, 0x34, 82, UNPADDED, 0 },
	{ "gdti", 96, 0x2C, 41, 12, 41 },
	{ "gsrn", 96, 0x2D, 58, 17, 0 },
	{ "sgtin", 198, 0x36, 44, 13, 140 },
	{ "grai", 170, 0x37, 44, 12, 112 },
	{ "giai", 202, 0x38, 188, TEXT, 0 },
	{ "sgln", 195, 0x39, 41, 12, 140 },
};

struct encoder {
	struct list_entry *entry;
	unsigned int bits;
	char *fields; /* those still to come; NULL after the last */
	bool pattern; /* the last fields may be stars */
	bool failed;
};

static void put_bits(struct encoder *encoder, uint64_t value, unsigned int bits)
{
	encoder->failed |= bits < 64 && value >> bits;
	for (; bits--; encoder->bits++)
		if (value >> bits & 1)
			encoder->entry->bytes[encoder->bits / 8] |=
				0x80 >> encoder->bits % 8;
}

static void put_text(struct encoder *encoder, const char *text,
		     unsigned int bits)
{
	unsigned int end = encoder->bits + bits;

	encoder->failed |= !*text;
	for (; *text && encoder->bits + CHARACTER_BITS <= end; text++) {
		unsigned int code = (uint8_t)*text;

		if (code == '%' && hex_digit(text[1]) >= 0 &&
		    hex_digit(text[2]) >= 0) {
			code = hex_digit(text[1]) << 4 | hex_digit(text[2]);
			text += 2;
		}
		encoder->failed |= code <= ' ';
		put_bits(encoder, code, CHARACTER_BITS);
	}
	encoder->failed |= !!*text;
	encoder->bits = end;
}

static void put_field(struct encoder *encoder, int digits, unsigned int bits)
{
	/* Text comes last, and may have dots in it. */
	const char *field = strsep(&encoder->fields, digits == TEXT ? "" : ".");
	size_t len = field ? strspn(field, DIGITS) : 0;

	if (field && encoder->pattern && !strcmp(field, "*")) {
		if (!encoder->entry->prefix_bits)
			encoder->entry->prefix_bits = encoder->bits;
	} else if (!field || encoder->entry->prefix_bits) {
		encoder->failed = true;
	} else if (digits == TEXT) {
		put_text(encoder, field, bits);
	} else {
		encoder->failed |= field[len] || len > 19 ||
				   (digits == UNPADDED ?
					    !len || (len > 1 && *field == '0') :
					    len != (size_t)digits);
		put_bits(encoder, strtoull(field, NULL, 10), bits);
	}
}

static void put_key(struct encoder *encoder, const struct scheme *scheme)
{
	/* The partition shares bits and digits out between company and reference. */
	static const uint8_t company_bits[] = { 40, 37, 34, 30, 27, 24, 20 };
	int digits = encoder->fields ? strspn(encoder->fields, DIGITS) : 0;

	if (digits < 6 || digits > 12) {
		encoder->failed = true;
		return;
	}
	put_bits(encoder, 12 - digits, 3);
	put_field(encoder, digits, company_bits[12 - digits]);
	put_field(encoder,
		  scheme->key_digits - (scheme->key_digits < 0 ? 0 : digits),
		  scheme->key_bits - company_bits[12 - digits]);
	if (scheme->serial_bits)
		put_field(encoder, scheme->size == 96 ? UNPADDED : TEXT,
			  scheme->serial_bits);
}

static const struct scheme *find_scheme(const char *name, const char *size)
{
	for (size_t i = 0; i < sizeof(schemes) / sizeof(*schemes); i++) {
		char text[8];

		snprintf(text, sizeof(text), "%u", schemes[i].size);
		if (!strcasecmp(name, schemes[i].name) && !strcmp(size, text))
			return &schemes[i];
	}
	return NULL;
}

/* As in 96.x3039606303C74380001A0559: the number of bits, and the bits. */
static const char *parse_raw(const char *text, struct list_entry *entry)
{
	char *end;
	unsigned long bits = strtoul(text, &end, 10);

	if (strncasecmp(end, ".x", 2) ||
	    list_entry_parse(end + 2, ID_FORMAT_HEX, entry) ||
	    entry->prefix_bits || bits != 8U * entry->len)
		return bad_field;
	entry->number = entry->card_number = entry->rounded =
		entry->eight_digits = false;
	return NULL;
}

bool list_uri_is_gs1(const char *text)
{
	if (!strncasecmp(text, "http", 4))
		return strstr(text, "/01/") || strstr(text, "/00/");
	return !strncasecmp(text, URN, strlen(URN)) ||
	       !strncmp(text, "(01)", 4) || !strncmp(text, "(00)", 4);
}

const char *list_uri_parse(char *text, const struct list_options *options,
			   struct list_entry *entry)
{
	struct encoder encoder = { .entry = entry };
	const struct scheme *scheme;
	const char *form, *name;
	char *size;
	bool pure;

	if (strncasecmp(text, URN, strlen(URN)))
		return "is a GS1 key, which does not give the bits of the tag; export the EPC in hex or as urn:epc:tag:...";
	encoder.fields = text + strlen(URN);
	form = strsep(&encoder.fields, ":");
	if (encoder.fields && !strcasecmp(form, "raw"))
		return parse_raw(encoder.fields, entry);
	size = strsep(&encoder.fields, ":");
	name = strsep(&size, "-");
	if (!encoder.fields)
		return bad_field;

	pure = !strcasecmp(form, "id") || !strcasecmp(form, "idpat");
	encoder.pattern = !strcasecmp(form, "pat") ||
			  !strcasecmp(form, "idpat");
	scheme = find_scheme(name, pure && !size ? "96" : size ?: "");
	if (!scheme || !(pure || encoder.pattern || !strcasecmp(form, "tag")))
		return "is of a GS1 scheme that is not read; export the EPC in hex";
	if (pure && !options->gs1_filter_given)
		return LIST_HINT(
			options,
			"lacks the filter value, which is part of the EPC; give it with --gs1-filter",
			"lacks the filter value, which is part of the EPC; give it with list_gs1_filter");

	/* A tag holds whole words of 16 bits. */
	*entry = (struct list_entry){ .len = (scheme->size + 15) / 16 * 2 };
	put_bits(&encoder, scheme->header, 8);
	if (pure)
		put_bits(&encoder, options->gs1_filter, 3);
	else
		put_field(&encoder, 1, 3);
	put_key(&encoder, scheme);
	return encoder.failed || encoder.fields ? bad_field : NULL;
}
