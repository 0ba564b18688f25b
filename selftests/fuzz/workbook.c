// SPDX-License-Identifier: GPL-2.0-only
/*
 * The XML of a workbook. Changes to a zip file only break its checksums, so the
 * input is the parts with a form feed after each, and is packed here.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "common/list/list.h"

static const char *const paths[] = {
	"_rels/.rels", "book.xml",    "_rels/book.xml.rels",
	"styles.xml",  "strings.xml", "1.xml",
	"2.xml",
};

/* Returns the file's size. */
static size_t pack(const uint8_t *data, size_t size, void *out, size_t room)
{
	zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
	zip_t *zip = zip_open_from_source(file, ZIP_TRUNCATE, NULL);
	zip_int64_t packed;

	zip_source_keep(file);
	for (size_t i = 0; i < sizeof(paths) / sizeof(*paths); i++) {
		const uint8_t *end = memchr(data, '\f', size);
		size_t len = end ? (size_t)(end - data) : size;

		zip_file_add(zip, paths[i],
			     zip_source_buffer(zip, data, len, 0), 0);
		zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
		data += len + !!end;
		size -= len + !!end;
	}
	zip_close(zip);
	zip_source_open(file);
	packed = zip_source_read(file, out, room);
	assert(packed > 0 && (size_t)packed < room);
	zip_source_close(file);
	zip_source_free(file);
	return packed;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct list_options choices[] = {
		{ .format = ID_FORMAT_HEX },
		{ .sheet = "2",
		  .format = ID_FORMAT_DECIMAL,
		  .format_given = true },
	};
	size_t room = size + 4096;
	char *file = malloc(room);

	size = pack(data, size, file, room);
	for (size_t i = 0; i < sizeof(choices) / sizeof(*choices); i++) {
		FILE *in = fmemopen(file, size, "r");
		struct problem problem = { "" };
		struct list list;

		if (list_read(&list, in, &choices[i], &problem)) {
			assert(*problem.text &&
			       !strpbrk(problem.text, "\x1B\n"));
		} else {
			assert(list.id_count || list.prefix_count);
			list_free(&list);
		}
		fclose(in);
	}
	free(file);
	return 0;
}
