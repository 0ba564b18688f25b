// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "catalog.h"

#define FIRST_SLOTS 64
#define GOLDEN_RATIO 0x9E3779B97F4A7C15

uint64_t catalog_hash(uint64_t hash, const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		hash = (hash + ((const uint8_t *)bytes)[i] + 1) * GOLDEN_RATIO;
		hash ^= hash >> 32;
	}
	return hash;
}

const uint8_t *catalog_key(const struct catalog *catalog, uint32_t number,
			   size_t *len)
{
	const uint32_t *ends = catalog->ends.bytes;
	uint32_t start = number > 1 ? ends[number - 2] : 0;

	*len = ends[number - 1] - start;
	return (const uint8_t *)catalog->keys.bytes + start;
}

/* Returns the slot that holds the key, or the free one where it belongs. */
static uint32_t *find_slot(const struct catalog *catalog, const void *key,
			   size_t len)
{
	for (uint64_t at = catalog_hash(catalog->seed, key, len);; at++) {
		uint32_t *slot =
			&catalog->slots[at & (catalog->slot_count - 1)];
		const uint8_t *other;
		size_t other_len;

		if (!*slot)
			return slot;
		other = catalog_key(catalog, *slot, &other_len);
		if (other_len == len && !memcmp(other, key, len))
			return slot;
	}
}

static bool grow(struct catalog *catalog)
{
	uint32_t count = 2 * catalog->slot_count ?: FIRST_SLOTS;
	uint32_t *slots = calloc(count, sizeof(*slots));
	struct timespec now;

	if (!slots)
		return false;
	free(catalog->slots);
	catalog->slots = slots;
	catalog->slot_count = count;
	/* So that no file can be made whose keys all want one slot. */
	clock_gettime(CLOCK_MONOTONIC, &now);
	catalog->seed = (uintptr_t)slots * GOLDEN_RATIO + now.tv_nsec;
	for (uint32_t number = 1; number <= catalog->count; number++) {
		size_t len;
		const uint8_t *key = catalog_key(catalog, number, &len);

		*find_slot(catalog, key, len) = number;
	}
	return true;
}

uint32_t catalog_add(struct catalog *catalog, const void *key, size_t len)
{
	uint32_t end = catalog->keys.len + len, *slot;

	if (catalog->count >= catalog->slot_count / 2 && !grow(catalog))
		return 0;
	slot = find_slot(catalog, key, len);
	if (!*slot && end >= len && buffer_add(&catalog->keys, key, len) &&
	    buffer_add(&catalog->ends, &end, sizeof(end)))
		*slot = ++catalog->count;
	return *slot;
}

uint32_t catalog_find(const struct catalog *catalog, const void *key,
		      size_t len)
{
	return catalog->count ? *find_slot(catalog, key, len) : 0;
}

void catalog_free(struct catalog *catalog)
{
	free(catalog->keys.bytes);
	free(catalog->ends.bytes);
	free(catalog->slots);
	*catalog = (struct catalog){ 0 };
}
