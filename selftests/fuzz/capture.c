// SPDX-License-Identifier: GPL-2.0-only
/* Whatever is read from a capture can be written to another. */
#include <assert.h>

#include "common/capture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *in = fmemopen((void *)data, size, "r");
	struct capture_reader *reader;
	struct capture_writer *writer;
	struct capture_packet packet;
	struct problem problem;

	capture_detect(in);
	reader = capture_reader_open(in, &problem);
	if (!reader)
		return 0;
	writer = capture_writer_open(fopen("/dev/null", "w"));
	while (capture_read(reader, &packet, &problem) > 0) {
		int result = capture_write(writer, &packet, NULL);

		assert(!result);
	}
	capture_writer_close(writer);
	capture_reader_close(reader);
	return 0;
}
