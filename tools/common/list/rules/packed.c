// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "common/list/match.h"
#include "packed.h"

struct rfid_rules packed_from_list(const struct list *list)
{
	const struct list_rules *rules = list->rules;
	struct rfid_rules packed = {
		.list.ids = (uintptr_t)list->ids,
		.list.prefixes = (uintptr_t)list->prefixes,
		.list.ids_size = list->ids_size,
		.list.id_count = list->id_count,
		.list.prefix_count = list->prefix_count,
		.list.tail_bytes = list->tail_bytes,
	};

	if (!rules)
		return packed;
	packed.list.ids = (uintptr_t)rules->entries.bytes;
	packed.list.prefixes = (uintptr_t)rules->prefixes;
	packed.list.ids_size = rules->entries.len;
	packed.list.id_count = rules->id_count;
	packed.list.prefix_count = rules->prefix_count;
	packed.sets = (uintptr_t)rules->sets.bytes;
	packed.set_words = rules->sets.len / sizeof(uint32_t);
	packed.flags = RFID_RULES_GRANTS;
	packed.clock_from = rules->clock_from;
	packed.clock_until = rules->clock_until;
	return packed;
}

bool packed_next(const struct rfid_rules *rules, struct packed_entry *entry)
{
	static const uint8_t unlimited[1 + sizeof(struct rfid_grant)] = { 1 };
	const struct rfid_list *list = &rules->list;
	const struct rfid_prefix *prefix = (void *)(uintptr_t)list->prefixes;
	const uint8_t *ids = (void *)(uintptr_t)list->ids;

	if (entry->index == list->id_count + list->prefix_count)
		return false;
	if (entry->index < list->id_count) {
		entry->len = ids[entry->at];
		entry->bytes = &ids[entry->at + 1];
		entry->at += 1 + entry->len;
	} else {
		prefix += entry->index - list->id_count;
		entry->prefix_bits = prefix->bits;
		entry->len = (prefix->bits + 7) / 8;
		entry->bytes = prefix->bytes;
	}
	entry->grants = unlimited;
	if (rules->flags & RFID_RULES_GRANTS) {
		entry->grants = &ids[entry->at];
		entry->at += 1 + *entry->grants * sizeof(struct rfid_grant);
	}
	entry->index++;
	return true;
}

struct rfid_grant packed_grant(const struct packed_entry *entry,
			       unsigned int index)
{
	struct rfid_grant grant;

	memcpy(&grant, entry->grants + 1 + index * sizeof(grant),
	       sizeof(grant));
	return grant;
}

bool packed_find(const struct rfid_rules *rules, const struct rfid_id *tag,
		 struct packed_entry *found)
{
	struct rfid_id ids[2];
	unsigned int count = list_match_ids(rules->list.tail_bytes, tag, ids);
	struct packed_entry entry = { 0 };
	unsigned int best = 0;

	/* A whole id ranks above any prefix, and those by their length. */
	while (packed_next(rules, &entry)) {
		unsigned int rank = entry.prefix_bits;

		if (rank && !list_match_prefix(entry.bytes, rank, tag))
			continue;
		for (unsigned int i = 0; i < count && !rank; i++)
			if (ids[i].len == entry.len &&
			    !memcmp(ids[i].bytes, entry.bytes, entry.len))
				rank = UINT16_MAX - i;
		if (rank > best) {
			best = rank;
			*found = entry;
		}
	}
	return best;
}

bool packed_tables_init(struct rfid_grant_tables *tables,
			const struct rfid_rules *rules)
{
	const uint32_t *words = (void *)(uintptr_t)rules->sets;
	struct buffer sets = { 0 };

	for (uint32_t at = 0; at < rules->set_words; at += 1 + words[at])
		buffer_add(&sets, &(const uint32_t *){ &words[at] },
			   sizeof(words));
	*tables =
		(struct rfid_grant_tables){ .sets = sets.bytes,
					    .clock_from = rules->clock_from,
					    .clock_until = rules->clock_until };
	if (sets.failed)
		free(sets.bytes);
	return !sets.failed;
}

void packed_tables_free(struct rfid_grant_tables *tables)
{
	free((void *)tables->sets);
}
