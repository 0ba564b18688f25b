// SPDX-License-Identifier: GPL-2.0-only
/* Any file is refused, or gives a list that is the same when printed and read. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/list/list.h"

static void check_round_trip(const struct list *list)
{
	struct list_options hex = { .format_given = true, .allow_zero = true };
	struct problem problem;
	struct list again;
	size_t size;
	char *text;
	FILE *file = open_memstream(&text, &size);
	int result;

	list_print(file, list);
	fclose(file);
	file = fmemopen(text, size, "r");
	result = list_read(&again, file, &hex, &problem);
	assert(!result);
	assert(again.ids_size == list->ids_size);
	assert(!list->ids_size ||
	       !memcmp(again.ids, list->ids, list->ids_size));
	assert(!memcmp(again.prefixes, list->prefixes, sizeof(list->prefixes)));
	list_free(&again);
	fclose(file);
	free(text);
}

static void check_read(const uint8_t *data, size_t size,
		       const struct list_options *options)
{
	FILE *in = fmemopen((void *)data, size, "r");
	struct problem problem = { "" };
	struct list list;

	if (list_read(&list, in, options, &problem)) {
		assert(*problem.text && !strpbrk(problem.text, "\x1B\n"));
	} else {
		for (unsigned int i = 0; i < list.warning_count; i++)
			assert(!strpbrk(list.warnings[i].text, "\x1B\n"));
		check_round_trip(&list);
		list_free(&list);
	}
	fclose(in);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct list_options choices[] = {
		{ .format = ID_FORMAT_HEX },
		{ .column = "2" },
		{ .column = "key" },
		{ .format = ID_FORMAT_DECIMAL, .format_given = true },
		{ .format = ID_FORMAT_FACILITY, .format_given = true },
		{ .strip = (1 << LIST_WRAPPINGS) - 1,
		  .extra_columns = "3",
		  .gs1_filter_given = true,
		  .stray_quotes = true },
		{ .json_key = "users", .reversed = true, .allow_zero = true },
	};
	size_t others = sizeof(choices) / sizeof(*choices) - 1;

	check_read(data, size, &choices[0]);
	check_read(data, size, &choices[1 + size % others]);
	return 0;
}
