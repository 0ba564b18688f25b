/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers distinct strings of bytes in the order they come, and finds them again. */
#ifndef COMMON_CATALOG_H
#define COMMON_CATALOG_H

#include <stdint.h>

#include "buffer.h"

/* Start it zeroed. */
struct catalog {
	uint32_t count;

	/* Private. */
	struct buffer keys;
	struct buffer ends; /* a uint32_t for each key */
	uint32_t *slots;
	uint32_t slot_count;
	uint64_t seed;
};

/* Both return the key's number, from 1. 0 is not found, or no memory. */
uint32_t catalog_add(struct catalog *catalog, const void *key, size_t len);
uint32_t catalog_find(const struct catalog *catalog, const void *key,
		      size_t len);

/* At any alignment, and valid until the next is added. */
const uint8_t *catalog_key(const struct catalog *catalog, uint32_t number,
			   size_t *len);

void catalog_free(struct catalog *catalog);

/* Goes on from @hash. Good for tables and for noticing mistakes, not for secrets. */
uint64_t catalog_hash(uint64_t hash, const void *bytes, size_t len);

#endif
