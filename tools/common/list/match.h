/* SPDX-License-Identifier: GPL-2.0-only */
/* Which entry of a list stands for a tag, as in driver/gate/list.c. */
#ifndef COMMON_LIST_MATCH_H
#define COMMON_LIST_MATCH_H

#include "ids/entry.h"

/*
 * The whole ids that a list may have for @tag, the better first: its own or its
 * tail, and an ISO 15693 UID with E0 last. Returns how many.
 */
unsigned int list_match_ids(unsigned int tail_bytes, const struct rfid_id *tag,
			    struct rfid_id ids[2]);

bool list_match_prefix(const uint8_t *prefix, unsigned int bits,
		       const struct rfid_id *tag);

/* Tells entries apart in a catalog: a prefix's bits, or 0, and then the bytes. */
#define LIST_KEY_HEAD sizeof(uint16_t)
#define LIST_KEY_SIZE (LIST_KEY_HEAD + RFID_ID_MAX)
size_t list_match_key(uint8_t key[LIST_KEY_SIZE], const uint8_t *bytes,
		      size_t len, uint16_t prefix_bits);

#endif
