// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looks tags up in the gate's list. As it never changes, it can be two flat
 * arrays: an id costs its own bytes and 9 to 17 more, where a node in an
 * rhashtable would be an allocation each, a million times over.
 */

#include "list.h"
#include "proto/ids.h"

/* Returns the slot that holds the id, or the free one where it belongs. */
u32 *rfid_list_slot(const struct rfid_id_list *list, const u8 *id, u8 len)
{
	u32 at = hsiphash(id, len, &list->key);

	for (;; at++) {
		u32 *slot = &list->slots[at & list->slot_mask];

		if (!*slot || (list->ids[*slot - 1] == len &&
			       !memcmp(&list->ids[*slot], id, len)))
			return slot;
	}
}

/* These return where the entry's grants are, if it has any; NULL for none. */
static const u8 *find_id(const struct rfid_id_list *list, const u8 *id, u8 len)
{
	u32 offset = *rfid_list_slot(list, id, len);

	return offset ? &list->ids[offset + len] : NULL;
}

/*
 * Lists that were made on a cr802 with 1.0.0 can hold a label with E0 last. A
 * tail or a prefix of that would stand for many labels, so only a whole id counts.
 */
static const u8 *find_reversed(const struct rfid_id_list *list,
			       const struct rfid_tag *tag)
{
	struct rfid_id id;

	if (tag->air != RFID_AIR_ISO15693 ||
	    !rfid_label_id_reversed(&id, &tag->id))
		return NULL;
	return find_id(list, id.bytes, id.len);
}

static bool has_prefix(const struct rfid_id *id,
		       const struct rfid_prefix *prefix)
{
	size_t whole = prefix->bits / BITS_PER_BYTE;
	u8 mask = rfid_partial_byte_mask(prefix);

	if (id->len * BITS_PER_BYTE < prefix->bits ||
	    memcmp(id->bytes, prefix->bytes, whole))
		return false;
	return !mask || (id->bytes[whole] & mask) == prefix->bytes[whole];
}

static const u8 *find_longest_prefix(const struct rfid_id_list *list,
				     const struct rfid_id *id)
{
	const u8 *grants = NULL;
	u32 i, bits = 0;

	for (i = 0; i < list->shape.list.prefix_count; i++) {
		if (list->prefixes[i].bits > bits &&
		    has_prefix(id, &list->prefixes[i])) {
			bits = list->prefixes[i].bits;
			grants = &list->ids[list->prefix_grants[i]];
		}
	}
	return grants;
}

static const u8 *find_entry(const struct rfid_id_list *list,
			    const struct rfid_tag *tag)
{
	const struct rfid_id *id = &tag->id;
	u32 len = list->shape.list.tail_bytes ?: id->len;
	const u8 *grants = NULL;

	if (len <= id->len)
		grants = find_id(list, &id->bytes[id->len - len], len);
	return grants ?: find_reversed(list, tag) ?:
				 find_longest_prefix(list, id);
}

int rfid_list_denial(const struct rfid_id_list *list, const struct rfid_tag *tag)
{
	const u8 *grants = list ? find_entry(list, tag) : NULL;
	struct rfid_attempt attempt;

	if (!grants)
		return RFID_DENIAL_UNLISTED;
	if (!rfid_list_has_grants(list))
		return RFID_GRANTED;
	attempt.second = ktime_get_real_seconds();
	attempt.address = tag->address;
	attempt.addressed = tag->fields & RFID_HAS_ADDRESS;
	return rfid_grants_denial(&list->tables, grants, &attempt);
}
