// SPDX-License-Identifier: GPL-2.0-only
/* Pasted hex, in any encoding; and any bytes shown as an id. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "common/ids.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct text_reader reader = { .in = fmemopen((void *)data, size, "r") };
	char text[ID_TEXT_SIZE];
	struct problem problem;
	const uint8_t *bytes;
	ssize_t len;

	while ((len = hex_read(&reader, &bytes, &problem)) > 0)
		check_round_trip(bytes, len);
	assert(!len || !strncmp(problem.text, "line ", 5));
	text_reader_free(&reader);
	fclose(reader.in);

	if (size <= RFID_ID_MAX)
		for (int format = 0; format <= ID_FORMAT_GS1; format++)
			id_to_text(text, format, data, size);
	return 0;
}
