/* SPDX-License-Identifier: GPL-2.0-only */
/* The gate's list of ids, with their grants. It never changes once built. */
#ifndef RFID_GATE_LIST_H
#define RFID_GATE_LIST_H

#include "base/kernel.h"
#include "grant.h"

struct rfid_id_list {
	refcount_t users;
	struct rfid_rules shape; /* as it came, but for the pointers */
	u8 *ids; /* as they came: a length byte, that many bytes, any grants */
	u32 *slots; /* open addressing; an offset into @ids plus 1, or 0 */
	u32 slot_mask;
	u32 id_count; /* distinct */
	hsiphash_key_t key;

	u32 *set_words;
	u32 set_count;
	struct rfid_grant_tables tables;
	u32 prefix_grants[RFID_LIST_PREFIXES_MAX]; /* offsets into @ids */
	struct rfid_prefix prefixes[];
};

/* list.c */
u32 *rfid_list_slot(const struct rfid_id_list *list, const u8 *id, u8 len);
/* RFID_GRANTED, or an enum rfid_denial. NULL is the empty list. */
int rfid_list_denial(const struct rfid_id_list *list, const struct rfid_tag *tag);

/* list_copy.c. The last two take NULL as the empty list. */
struct rfid_id_list *rfid_list_from_user(const struct rfid_rules *source);
int rfid_list_to_user(const struct rfid_id_list *list, struct rfid_rules *room);
void rfid_list_put(struct rfid_id_list *list);

static inline u8 rfid_partial_byte_mask(const struct rfid_prefix *prefix)
{
	return 0xff00 >> (prefix->bits % BITS_PER_BYTE);
}

static inline bool rfid_list_has_grants(const struct rfid_id_list *list)
{
	return list->shape.flags & RFID_RULES_GRANTS;
}

#endif
