// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "match.h"
#include "names.h"

static bool add_entry(struct list_names *names, const struct list_entry *entry)
{
	struct rfid_prefix *prefix = &names->prefixes[names->prefix_count];

	if (entry->prefix_bits &&
	    names->prefix_count < RFID_LIST_PREFIXES_MAX) {
		prefix->bits = entry->prefix_bits;
		memcpy(prefix->bytes, entry->bytes, sizeof(prefix->bytes));
		names->prefix_count++;
	}
	return buffer_extend(&names->places, sizeof(uint32_t));
}

/* Of several rows, the last with a name counts: a card may have been passed on. */
static bool visit(void *context, const struct list_find *find)
{
	const struct list_entry *entry = find->entry;
	struct list_names *names = context;
	uint32_t known = names->entries.count, number, *places;
	uint8_t key[LIST_KEY_SIZE];

	number = catalog_add(&names->entries, key,
			     list_match_key(key, entry->bytes, entry->len,
					    entry->prefix_bits));
	if (!number || (number > known && !add_entry(names, entry)))
		return false;
	if (!*find->holder)
		return true;
	places = names->places.bytes;
	places[number - 1] = 1 + names->text.len;
	return buffer_add(&names->text, find->holder, strlen(find->holder) + 1);
}

void list_names_collect(struct list_names *names, struct list_options *options)
{
	names->tail_bytes = id_format_tail(options->format);
	options->visit = visit;
	options->context = names;
}

static uint32_t find_entry(const struct list_names *names, const uint8_t *bytes,
			   size_t len, unsigned int prefix_bits)
{
	uint8_t key[LIST_KEY_SIZE];

	return catalog_find(&names->entries, key,
			    list_match_key(key, bytes, len, prefix_bits));
}

const char *list_names_get(const struct list_names *names, const uint8_t *bytes,
			   size_t len, unsigned int prefix_bits)
{
	uint32_t number = find_entry(names, bytes, len, prefix_bits);
	const uint32_t *places = names->places.bytes;

	if (!number || !places[number - 1])
		return NULL;
	return (const char *)names->text.bytes + places[number - 1] - 1;
}

const char *list_names_find(const struct list_names *names,
			    const struct rfid_id *tag)
{
	const struct rfid_prefix *best = NULL;
	struct rfid_id ids[2];
	unsigned int count = list_match_ids(names->tail_bytes, tag, ids);

	for (unsigned int i = 0; i < count; i++)
		if (find_entry(names, ids[i].bytes, ids[i].len, 0))
			return list_names_get(names, ids[i].bytes, ids[i].len,
					      0);
	for (unsigned int i = 0; i < names->prefix_count; i++) {
		const struct rfid_prefix *prefix = &names->prefixes[i];

		if ((!best || prefix->bits > best->bits) &&
		    list_match_prefix(prefix->bytes, prefix->bits, tag))
			best = prefix;
	}
	return best ? list_names_get(names, best->bytes, 0, best->bits) : NULL;
}

void list_names_free(struct list_names *names)
{
	catalog_free(&names->entries);
	free(names->places.bytes);
	free(names->text.bytes);
	*names = (struct list_names){ 0 };
}
