// SPDX-License-Identifier: GPL-2.0-only
/* A list in memory, packed as the driver takes it. read.c fills it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "list.h"

static int add_prefix(struct list *list, const struct list_entry *entry,
		      unsigned long line, struct problem *problem)
{
	struct rfid_prefix *prefix = &list->prefixes[list->prefix_count];

	if (list->prefix_count == RFID_LIST_PREFIXES_MAX)
		return problem_set(problem, line,
				   "more than the limit of %d prefix rules",
				   RFID_LIST_PREFIXES_MAX);
	prefix->bits = entry->prefix_bits;
	memcpy(prefix->bytes, entry->bytes, sizeof(prefix->bytes));
	list->ids_before[list->prefix_count++] = list->id_count;
	return 0;
}

int list_add(struct list *list, const struct list_entry *entry,
	     unsigned long line, struct problem *problem)
{
	if (entry->prefix_bits)
		return add_prefix(list, entry, line, problem);
	if (list->id_count == RFID_LIST_IDS_MAX)
		return problem_set(problem, line,
				   "more than the limit of %d ids",
				   RFID_LIST_IDS_MAX);
	if (list->ids_size + 1 + entry->len > list->capacity) {
		size_t capacity = 2 * list->capacity + 4096;
		uint8_t *ids = realloc(list->ids, capacity);

		if (!ids)
			return problem_set(problem, 0, "%s", strerror(ENOMEM));
		list->ids = ids;
		list->capacity = capacity;
	}
	list->ids[list->ids_size++] = entry->len;
	memcpy(list->ids + list->ids_size, entry->bytes, entry->len);
	list->ids_size += entry->len;
	list->id_count++;
	return 0;
}

struct problem *list_new_warning(struct list *list)
{
	if (list->warning_count < LIST_WARNINGS_MAX)
		list->warning_count++;
	return &list->warnings[list->warning_count - 1];
}

void list_warn_of_doors(struct list *list)
{
	if (list->rules && list->rules->has_doors)
		problem_set(
			list_new_warning(list), 0,
			"some rows name doors, but the reader has no bus addresses: they admit nobody unless it reports an address");
}

void list_print(FILE *out, const struct list *list)
{
	char text[LIST_PREFIX_TEXT_SIZE];
	const uint8_t *id = list->ids;
	uint32_t rules = 0, ids = 0;

	while (ids < list->id_count || rules < list->prefix_count) {
		if (rules < list->prefix_count &&
		    list->ids_before[rules] == ids) {
			list_prefix_to_text(text, &list->prefixes[rules++]);
		} else {
			hex_format(text, id + 1, *id);
			id += 1 + *id;
			ids++;
		}
		fputs(text, out);
		putc('\n', out);
	}
}

void list_free(struct list *list)
{
	free(list->ids);
	list->ids = NULL;
	if (list->rules) {
		free(list->rules->entries.bytes);
		free(list->rules->sets.bytes);
	}
	free(list->rules);
	list->rules = NULL;
}
