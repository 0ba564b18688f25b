// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate's list of ids. As it never changes, it can be two flat arrays: an id
 * costs its own bytes and 9 to 17 more, where a node in an rhashtable would be
 * an allocation each, a million times over.
 */

#include "list.h"
#include "proto/ids.h"

#define IDS_BETWEEN_BREAKS 4096

/* Returns the slot that holds the id, or the free one where it belongs. */
static u32 *find_slot(const struct rfid_id_list *list, const u8 *id, u8 len)
{
	u32 at = hsiphash(id, len, &list->key);

	for (;; at++) {
		u32 *slot = &list->slots[at & list->slot_mask];

		if (!*slot || (list->ids[*slot - 1] == len &&
			       !memcmp(&list->ids[*slot], id, len)))
			return slot;
	}
}

static u8 partial_byte_mask(const struct rfid_prefix *prefix)
{
	return 0xff00 >> (prefix->bits % BITS_PER_BYTE);
}

static bool has_prefix(const struct rfid_id *id,
		       const struct rfid_prefix *prefix)
{
	size_t whole = prefix->bits / BITS_PER_BYTE;
	u8 mask = partial_byte_mask(prefix);

	if (id->len * BITS_PER_BYTE < prefix->bits ||
	    memcmp(id->bytes, prefix->bytes, whole))
		return false;
	return !mask || (id->bytes[whole] & mask) == prefix->bytes[whole];
}

bool rfid_list_has(const struct rfid_id_list *list, const struct rfid_id *id)
{
	u32 len, i;

	if (!list)
		return false;
	len = list->tail_bytes ?: id->len;
	if (len <= id->len && *find_slot(list, &id->bytes[id->len - len], len))
		return true;
	for (i = 0; i < list->prefix_count; i++)
		if (has_prefix(id, &list->prefixes[i]))
			return true;
	return false;
}

/*
 * Lists that were made on a cr802 with 1.0.0 can hold that order. A tail or a
 * prefix of it would stand for many labels, so only a whole id counts.
 */
bool rfid_list_has_reversed(const struct rfid_id_list *list,
			    const struct rfid_tag *tag)
{
	struct rfid_id id;

	return list && tag->air == RFID_AIR_ISO15693 &&
	       rfid_label_id_reversed(&id, &tag->id) &&
	       *find_slot(list, id.bytes, id.len);
}

static bool prefix_valid(const struct rfid_prefix *prefix)
{
	size_t used = DIV_ROUND_UP(prefix->bits, BITS_PER_BYTE);
	u8 mask = partial_byte_mask(prefix);

	if (!used || used > RFID_ID_MAX)
		return false;
	if (mask && (prefix->bytes[used - 1] & ~mask))
		return false;
	return !memchr_inv(&prefix->bytes[used], 0, RFID_ID_MAX - used);
}

static int load_prefixes(struct rfid_id_list *list,
			 const struct rfid_list *source)
{
	u32 i;

	list->prefix_count = source->prefix_count;
	if (copy_from_user(list->prefixes, u64_to_user_ptr(source->prefixes),
			   flex_array_size(list, prefixes, list->prefix_count)))
		return -EFAULT;
	for (i = 0; i < list->prefix_count; i++)
		if (!prefix_valid(&list->prefixes[i]))
			return -EINVAL;
	return 0;
}

static int index_ids(struct rfid_id_list *list, const struct rfid_list *source)
{
	u32 offset = 0;
	u32 i;

	for (i = 1; i <= source->id_count; i++) {
		u32 *slot;
		u8 len;

		if (offset == source->ids_size)
			return -EINVAL;
		len = list->ids[offset++];
		if (!len || len > RFID_ID_MAX ||
		    len > source->ids_size - offset ||
		    (list->tail_bytes && len != list->tail_bytes))
			return -EINVAL;
		slot = find_slot(list, &list->ids[offset], len);
		if (!*slot) {
			*slot = offset;
			list->id_count++;
		}
		offset += len;

		if (i % IDS_BETWEEN_BREAKS)
			continue;
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	return offset == source->ids_size ? 0 : -EINVAL;
}

static int load_ids(struct rfid_id_list *list, const struct rfid_list *source)
{
	/* At most half full, so a search is short and always ends. */
	u32 slots = roundup_pow_of_two(2 * source->id_count + 1);

	list->slot_mask = slots - 1;
	list->tail_bytes = source->tail_bytes;
	get_random_bytes(&list->key, sizeof(list->key));
	list->ids = kvmalloc(source->ids_size, RFID_GFP_USER);
	if (!list->ids)
		return -ENOMEM;
	list->slots = kvcalloc(slots, sizeof(*list->slots), RFID_GFP_USER);
	if (!list->slots)
		return -ENOMEM;
	if (copy_from_user(list->ids, u64_to_user_ptr(source->ids),
			   source->ids_size))
		return -EFAULT;
	return index_ids(list, source);
}

struct rfid_id_list *rfid_list_from_user(const struct rfid_list *source)
{
	struct rfid_id_list *list;
	int err;

	if (source->id_count > RFID_LIST_IDS_MAX ||
	    source->prefix_count > RFID_LIST_PREFIXES_MAX)
		return ERR_PTR(-E2BIG);
	if (source->ids_size > source->id_count * (1 + RFID_ID_MAX) ||
	    source->tail_bytes > RFID_ID_MAX ||
	    memchr_inv(source->reserved, 0, sizeof(source->reserved)))
		return ERR_PTR(-EINVAL);

	list = kzalloc(struct_size(list, prefixes, source->prefix_count),
		       RFID_GFP_USER);
	if (!list)
		return ERR_PTR(-ENOMEM);
	err = load_prefixes(list, source) ?: load_ids(list, source);
	if (err) {
		rfid_list_free(list);
		return ERR_PTR(err);
	}
	return list;
}

void rfid_list_free(struct rfid_id_list *list)
{
	if (!list)
		return;
	kvfree(list->slots);
	kvfree(list->ids);
	kfree(list);
}
