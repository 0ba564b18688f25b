// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reads the gate's list back from the driver. */
#include <rfidtty/rules.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "../base/private.h"

/* Another program may load a longer list between two tries. */
#define TRIES 16

struct rfid_gate_list {
	struct rfid_rules rules;
	uint8_t *ids;
	struct rfid_prefix prefixes[RFID_LIST_PREFIXES_MAX];
	uint32_t *set_words;
	const uint32_t **sets;
	size_t set_count;

	/* The next entry, and where it starts in @ids. */
	size_t next;
	size_t next_at;
};

/* With room for what the try before said is needed. */
static int try_to_get(struct rfid_gate_list *list, int fd)
{
	uint32_t ids_size = list->rules.list.ids_size;
	uint32_t set_words = list->rules.set_words;

	free(list->ids);
	free(list->set_words);
	list->ids = malloc(ids_size + 1);
	list->set_words = calloc(set_words + 1, sizeof(*list->set_words));
	if (!list->ids || !list->set_words)
		return -1;
	list->rules = (struct rfid_rules){
		.list.ids = (uintptr_t)list->ids,
		.list.ids_size = ids_size,
		.list.prefixes = (uintptr_t)list->prefixes,
		.list.prefix_count = RFID_LIST_PREFIXES_MAX,
		.sets = (uintptr_t)list->set_words,
		.set_words = set_words,
	};
	return ioctl(fd, RFID_IOC_GET_RULES, &list->rules);
}

static int index_sets(struct rfid_gate_list *list)
{
	size_t room = 0;

	for (size_t at = 0; at < list->rules.set_words;
	     at += 1 + list->set_words[at]) {
		const uint32_t **sets = rfid_grow(
			list->sets, &room, list->set_count + 1, sizeof(*sets));

		if (!sets)
			return -1;
		list->sets = sets;
		sets[list->set_count++] = &list->set_words[at];
	}
	return 0;
}

struct rfid_gate_list *rfid_gate_list_new(struct rfid_reader *reader)
{
	struct rfid_gate_list *list = calloc(1, sizeof(*list));
	int tries = TRIES, result;

	if (!list)
		return NULL;
	do
		result = try_to_get(list, rfid_reader_get_fd(reader));
	while (result && errno == ENOSPC && --tries);
	if (!result && !index_sets(list))
		return list;
	rfid_gate_list_free(list);
	return NULL;
}

void rfid_gate_list_free(struct rfid_gate_list *list)
{
	if (list) {
		free(list->ids);
		free(list->set_words);
		free(list->sets);
	}
	free(list);
}

const struct rfid_rules *
rfid_gate_list_get_rules(const struct rfid_gate_list *list)
{
	return &list->rules;
}

static void take(struct rfid_gate_list *list, void *out, size_t size)
{
	memcpy(out, list->ids + list->next_at, size);
	list->next_at += size;
}

bool rfid_gate_list_next(struct rfid_gate_list *list,
			 struct rfid_list_entry *entry)
{
	const struct rfid_list *counts = &list->rules.list;

	if (list->next == counts->id_count + counts->prefix_count) {
		list->next = 0;
		list->next_at = 0;
		return false;
	}
	*entry = (struct rfid_list_entry){ .grant_count = 1 };
	if (list->next < counts->id_count) {
		entry->id.len = list->ids[list->next_at++];
		take(list, entry->id.bytes, entry->id.len);
	} else {
		const struct rfid_prefix *prefix =
			&list->prefixes[list->next - counts->id_count];

		entry->prefix_bits = prefix->bits;
		entry->id.len = (prefix->bits + 7) / 8;
		memcpy(entry->id.bytes, prefix->bytes, entry->id.len);
	}
	if (list->rules.flags & RFID_RULES_GRANTS) {
		entry->grant_count = list->ids[list->next_at++];
		take(list, entry->grants,
		     entry->grant_count * sizeof(*entry->grants));
	}
	list->next++;
	return true;
}

const uint32_t *rfid_gate_list_get_set(const struct rfid_gate_list *list,
				       unsigned int number, size_t *count)
{
	if (!number || number > list->set_count)
		return rfid_fail_null(EINVAL);
	*count = list->sets[number - 1][0];
	return list->sets[number - 1] + 1;
}
