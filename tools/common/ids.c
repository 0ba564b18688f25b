// SPDX-License-Identifier: GPL-2.0-only
#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "hex.h"
#include "ids.h"

/* The 96-bit schemes of the GS1 EPC Tag Data Standard. */
#define GS1_LEN 12
#define GS1_FIRST_HEADER 0x30
#define GS1_PARTITION_BIT 11
#define GS1_COMPANY_BIT 14

/* The partition shares bits and digits out between company and reference. */
static const uint8_t company_bits[] = { 40, 37, 34, 30, 27, 24, 20 };

static const struct gs1_scheme {
	const char *name;
	uint8_t bits; /* of company and reference together */
	uint8_t digits; /* likewise */
	bool padded; /* the reference keeps its leading zeros */
	bool serial; /* the bits left are a number; otherwise they are 0 */
} gs1_schemes[] = {
	{ "sgtin", 44, 13, true, true },  { "sscc", 58, 17, true, false },
	{ "sgln", 41, 12, true, true },	  { "grai", 44, 12, true, true },
	{ "giai", 82, 25, false, false },
};

static uint64_t get_bits(const uint8_t *id, unsigned int from, unsigned int to)
{
	uint64_t value = 0;

	for (unsigned int bit = from; bit < to; bit++)
		value = value << 1 | (id[bit / 8] >> (7 - bit % 8) & 1);
	return value;
}

static bool fits_digits(uint64_t value, int digits)
{
	while (digits--)
		value /= 10;
	return !value;
}

static bool gs1_to_text(char *out, const uint8_t *id, size_t len)
{
	unsigned int partition, reference_bit, serial_bit;
	uint64_t company, reference, serial;
	int company_digits, digits, used;
	const struct gs1_scheme *scheme;

	if (len != GS1_LEN || id[0] < GS1_FIRST_HEADER ||
	    id[0] >= GS1_FIRST_HEADER + sizeof(gs1_schemes) / sizeof(*scheme))
		return false;
	scheme = &gs1_schemes[id[0] - GS1_FIRST_HEADER];
	partition = get_bits(id, GS1_PARTITION_BIT, GS1_COMPANY_BIT);
	if (partition >= sizeof(company_bits))
		return false;

	reference_bit = GS1_COMPANY_BIT + company_bits[partition];
	serial_bit = GS1_COMPANY_BIT + scheme->bits;
	company = get_bits(id, GS1_COMPANY_BIT, reference_bit);
	reference = get_bits(id, reference_bit, serial_bit);
	serial = get_bits(id, serial_bit, 8 * GS1_LEN);
	company_digits = 12 - partition;
	digits = scheme->digits - company_digits;
	if (!fits_digits(company, company_digits) ||
	    !fits_digits(reference, digits) || (serial && !scheme->serial))
		return false;

	/* A precision of 0 prints nothing, as a reference of no digits needs. */
	used = snprintf(out, ID_TEXT_SIZE,
			"urn:epc:id:%s:%.*" PRIu64 ".%.*" PRIu64, scheme->name,
			company_digits, company, scheme->padded ? digits : 1,
			reference);
	if (scheme->serial)
		snprintf(out + used, ID_TEXT_SIZE - used, ".%" PRIu64, serial);
	return true;
}

bool id_format_by_name(const char *name, enum id_format *format)
{
	if (!strcasecmp(name, "hex"))
		*format = ID_FORMAT_HEX;
	else if (!strcasecmp(name, "decimal"))
		*format = ID_FORMAT_DECIMAL;
	else if (!strcasecmp(name, "facility") ||
		 !strcasecmp(name, "facility,card"))
		*format = ID_FORMAT_FACILITY;
	else if (!strcasecmp(name, "gs1"))
		*format = ID_FORMAT_GS1;
	else
		return false;
	return true;
}

unsigned int id_format_tail(enum id_format format)
{
	if (format == ID_FORMAT_DECIMAL)
		return 4;
	return format == ID_FORMAT_FACILITY ? 3 : 0;
}

bool id_to_text(char out[ID_TEXT_SIZE], enum id_format format,
		const uint8_t *id, size_t len)
{
	unsigned int tail = id_format_tail(format);
	unsigned int number;

	if (format == ID_FORMAT_GS1 && gs1_to_text(out, id, len))
		return true;
	if (!tail || len < tail) {
		hex_format(out, id, len);
		return format == ID_FORMAT_HEX;
	}

	number = get_bits(id + len - tail, 0, 8 * tail);
	if (format == ID_FORMAT_DECIMAL)
		snprintf(out, ID_TEXT_SIZE, "%010u", number);
	else
		snprintf(out, ID_TEXT_SIZE, "%03u,%05u", number >> 16,
			 number & 0xFFFF);
	return true;
}
