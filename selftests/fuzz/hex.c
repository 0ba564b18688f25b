// SPDX-License-Identifier: GPL-2.0-only
/* Pasted bytes in any form; and any bytes as stray ones, or shown as an id. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "common/ids.h"
#include "common/paste/paste.h"
#include "common/stray/stray.h"

static void check_round_trip(const uint8_t *bytes, size_t len)
{
	char *text = hex_format(malloc(HEX_SIZE(len)), bytes, len);
	uint8_t *again = malloc(len);
	struct problem problem;
	ssize_t got = hex_parse(text, again, len, &problem);

	assert(got == (ssize_t)len && !memcmp(again, bytes, len));
	free(again);
	free(text);
}

struct taken {
	uint8_t bytes[4096];
	size_t len; /* also of those that found no room */
};

static void take(const uint8_t *bytes, size_t len, enum rfid_from from,
		 void *context)
{
	struct taken *taken = context;

	assert(len);
	if (taken->len + len <= sizeof(taken->bytes)) {
		check_round_trip(bytes, len);
		memcpy(taken->bytes + taken->len, bytes, len);
	}
	taken->len += len;
}

static int paste(const void *text, size_t len, struct paste_options options,
		 struct taken *taken)
{
	FILE *in = fmemopen((void *)text, len, "r");
	struct paste_report report;
	struct problem problem;
	int result;

	options.take = take;
	options.context = taken;
	taken->len = 0;
	result = paste_read(in, &options, &report, &problem);
	assert(!result || !strncmp(problem.text, "line ", 5));
	fclose(in);
	return result;
}

/* Whatever else it may look like, text that is all plain hex is just that. */
static void check_plain_hex(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct taken taken, plain;
	struct problem problem;
	ssize_t len;

	for (char *end = text; (end = strpbrk(end, "\r\n"));)
		*end = ' ';
	len = hex_parse(text, plain.bytes, sizeof(plain.bytes), &problem);
	if (len >= 0 && strlen(text) == size) {
		int result =
			paste(data, size, (struct paste_options){ 0 }, &taken);

		assert(!result && taken.len == (size_t)len &&
		       !memcmp(taken.bytes, plain.bytes, len));
	}
	free(text);
}

/* Any bytes come back from each form that says what it is. */
static void check_forms(const uint8_t *data, size_t size)
{
	static const struct {
		const char *before, *byte, *after;
		enum paste_notation notation;
	} forms[] = {
		{ "b'", "\\x%02x", "'", PASTE_DECIMAL },
		{ "read(3, \"", "\\%03o", "\", 64) = 9", PASTE_DECIMAL },
		{ "<Buffer", " %02x", ">", PASTE_ANY },
		{ "uint8_t data[] = {", " 0x%x,", " };", PASTE_ANY },
		{ "12:00:01.250 RX [", "%u, ", "]", PASTE_DECIMAL },
		{ "[uart] <<<", " %X", "", PASTE_HEX },
	};
	size_t which = data[0] % (sizeof(forms) / sizeof(*forms));
	struct paste_options options = { .notation = forms[which].notation };
	char text[1024], *end = stpcpy(text, forms[which].before);
	struct taken taken;
	int result;

	for (size_t i = 0; i < size; i++)
		end += sprintf(end, forms[which].byte, data[i]);
	end = stpcpy(end, forms[which].after);
	result = paste(text, end - text, options, &taken);
	assert(!result && taken.len == size &&
	       !memcmp(taken.bytes, data, size));
}

static void check_stray(const uint8_t *data, size_t size,
			const struct rfid_proto *proto)
{
	struct stray_verdict verdict;
	struct stray stray = { 0 };

	stray_add(&stray, data, size);
	verdict = stray_examine(&stray, proto, RFID_FROM_READER);
	assert(verdict.cause != STRAY_CUT || verdict.have < verdict.need);
	assert(verdict.cause < STRAY_HEADLESS || verdict.proto ||
	       verdict.foreign);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct paste_options options = {
		.proto = rfid_proto_by_id(size % 17),
		.prefixed = size % 5 == 4,
		.notation = size % 7 ? PASTE_ANY : size / 7 % 5,
	};
	char text[ID_TEXT_SIZE];
	struct taken taken;

	if (!size)
		return 0;
	paste(data, size, options, &taken);
	check_plain_hex(data, size);
	if (size <= 128)
		check_forms(data, size);
	/* It tries every protocol several times over, and is slow. */
	if (data[0] % 4 == 2)
		check_stray(data, size, options.proto);

	if (size <= RFID_ID_MAX)
		for (int format = 0; format <= ID_FORMAT_GS1; format++)
			id_to_text(text, format, data, size);
	return 0;
}
