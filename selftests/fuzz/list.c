// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any file is refused, or gives a list that is the same when printed and read,
 * whose rules are what the driver takes, and that an edit does not damage.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/list/edit/edit.h"
#include "common/list/names.h"
#include "common/list/rules/packed.h"
#include "common/list/rules/week.h"

static void check_set(const struct rfid_rules *rules, const uint32_t *set)
{
	assert(set + *set <
	       (uint32_t *)(uintptr_t)rules->sets + rules->set_words);
	for (uint32_t i = 1; i < *set; i++)
		assert(set[i] < set[i + 1]);
}

static void check_rules(const struct list *list)
{
	struct rfid_rules rules = packed_from_list(list);
	struct packed_entry entry = { 0 };
	struct rfid_grant_tables tables;

	assert(packed_tables_init(&tables, &rules));
	while (packed_next(&rules, &entry)) {
		assert(*entry.grants <= RFID_ID_GRANTS_MAX);
		for (unsigned int i = 0; i < *entry.grants; i++) {
			struct rfid_grant grant = packed_grant(&entry, i);

			if (grant.hours)
				check_set(&rules, tables.sets[grant.hours - 1]);
			if (grant.doors)
				check_set(&rules, tables.sets[grant.doors - 1]);
		}
	}
	assert(entry.at == rules.list.ids_size);
	packed_tables_free(&tables);
}

/* The last cell, if it is hours, is the same when printed and read. */
static void check_hours(const uint8_t *data, size_t size)
{
	const uint8_t *comma = memrchr(data, ',', size);
	size_t start = comma ? comma + 1 - data : 0, len;
	char *cell = strndup((const char *)data + start, size - start), *text;
	struct week week, again;
	FILE *out;

	if (!week_parse(cell, &week)) {
		out = open_memstream(&text, &len);
		week_print(out, &week);
		fclose(out);
		assert(week_parse(text, &again) ?
			       len > 500 :
			       !memcmp(&week, &again, sizeof(week)));
		free(text);
	}
	free(cell);
}

static void check_edit(const uint8_t *data, size_t size, enum edit_kind kind)
{
	const struct rfid_id tag = { .len = 4, .bytes = "\x04\xA3\x2B\x1C" };
	struct list_options options = { .rules = true,
					.extra_columns = size % 4 ? NULL :
								    "3" };
	struct edit edit = {
		.kind = kind,
		.entry = { .len = 4, .bytes = "\x04\xA3\x2B\x1C" },
		.cells = { [LIST_FIELD_NAME] = kind == EDIT_REMOVE ?
						       NULL :
						       "Zo\u00EB, \"Z\"",
			   [LIST_FIELD_UNTIL] = "@1900000000" },
	};
	struct buffer old = { .bytes = (void *)data, .len = size }, new = { 0 };
	struct packed_entry entry;
	struct rfid_rules rules;
	struct problem problem;
	struct list list;

	if (!edit_list(&edit, &old, &options, &new, &list, &problem)) {
		bool listed;

		rules = packed_from_list(&list);
		listed = packed_find(&rules, &tag, &entry) &&
			 !entry.prefix_bits;
		assert(listed == (kind != EDIT_REMOVE));
		assert(!listed ||
		       (*entry.grants == 1 &&
			packed_grant(&entry, 0).until == 1900000000));
		list_free(&list);
	}
	free(new.bytes);
}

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
	struct list_options naming = *options;
	struct list_names names = { 0 };
	struct list list;

	list_names_collect(&names, &naming);
	if (list_read(&list, in, &naming, &problem)) {
		assert(*problem.text && !strpbrk(problem.text, "\x1B\n"));
	} else {
		for (unsigned int i = 0; i < list.warning_count; i++)
			assert(!strpbrk(list.warnings[i].text, "\x1B\n"));
		check_round_trip(&list);
		check_rules(&list);
		list_free(&list);
	}
	list_names_free(&names);
	fclose(in);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct list_options choices[] = {
		{ .format = ID_FORMAT_HEX },
		{ .rules = true,
		  .date_order = LIST_MONTH_FIRST,
		  .rule_columns = "2=hours,3=from" },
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
	check_read(data, size, &(struct list_options){ .rules = true });
	check_edit(data, size, size % 2 ? EDIT_SET : EDIT_REMOVE);
	check_hours(data, size);
	return 0;
}
