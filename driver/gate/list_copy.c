// SPDX-License-Identifier: GPL-2.0-only
/* Builds the gate's list from a program's, checking all of it, and gives it back. */

#include "list.h"

#define IDS_BETWEEN_BREAKS 4096

/* Where the check of the packed ids stands. */
struct cursor {
	u32 offset;
	u32 grants;
};

/* The copy is never empty, so that a pointer into it is never NULL. */
static void *copy_in(u64 address, size_t size)
{
	void *copy = kvmalloc(size ?: 1, RFID_GFP_USER);

	if (!copy)
		return ERR_PTR(-ENOMEM);
	if (!copy_from_user(copy, u64_to_user_ptr(address), size))
		return copy;
	kvfree(copy);
	return ERR_PTR(-EFAULT);
}

static bool prefix_valid(const struct rfid_prefix *prefix)
{
	size_t used = DIV_ROUND_UP(prefix->bits, BITS_PER_BYTE);
	u8 mask = rfid_partial_byte_mask(prefix);

	if (!used || used > RFID_ID_MAX)
		return false;
	if (mask && (prefix->bytes[used - 1] & ~mask))
		return false;
	return !memchr_inv(&prefix->bytes[used], 0, RFID_ID_MAX - used);
}

static int load_prefixes(struct rfid_id_list *list,
			 const struct rfid_list *source)
{
	const struct rfid_prefix *prefixes = list->prefixes;
	u32 i, j;

	if (copy_from_user(list->prefixes, u64_to_user_ptr(source->prefixes),
			   flex_array_size(list, prefixes, source->prefix_count)))
		return -EFAULT;
	for (i = 0; i < source->prefix_count; i++) {
		if (!prefix_valid(&prefixes[i]))
			return -EINVAL;
		for (j = 0; j < i && rfid_list_has_grants(list); j++)
			if (!memcmp(&prefixes[i], &prefixes[j], sizeof(*prefixes)))
				return -EINVAL;
	}
	return 0;
}

static int count_sets(const u32 *words, u32 left)
{
	u32 count, i;

	for (count = 0; left; count++) {
		if (words[0] >= left)
			return -EINVAL;
		if (count == RFID_LIST_SETS_MAX)
			return -E2BIG;
		for (i = 1; i < words[0]; i++)
			if (words[i] >= words[i + 1])
				return -EINVAL;
		left -= 1 + words[0];
		words += 1 + words[0];
		cond_resched();
	}
	return count;
}

static int load_sets(struct rfid_id_list *list, const struct rfid_rules *source)
{
	u32 *words = copy_in(source->sets, source->set_words * sizeof(u32));
	const u32 **sets;
	int count, i;

	if (IS_ERR(words))
		return PTR_ERR(words);
	list->set_words = words;
	count = count_sets(words, source->set_words);
	if (count <= 0)
		return count;
	sets = kvcalloc(count, sizeof(*sets), RFID_GFP_USER);
	if (!sets)
		return -ENOMEM;
	for (i = 0; i < count; i++, words += 1 + words[0])
		sets[i] = words;
	list->tables.sets = sets;
	list->set_count = count;
	return 0;
}

static int pass_grants(const struct rfid_id_list *list, struct cursor *cursor)
{
	u32 left = list->shape.list.ids_size - cursor->offset;
	struct rfid_grant grant;
	u8 count;

	if (!rfid_list_has_grants(list))
		return 0;
	if (!left)
		return -EINVAL;
	count = list->ids[cursor->offset++];
	cursor->grants += count;
	if (count > RFID_ID_GRANTS_MAX || cursor->grants > RFID_LIST_GRANTS_MAX)
		return -E2BIG;
	if (count * sizeof(grant) >= left)
		return -EINVAL;
	for (; count; count--, cursor->offset += sizeof(grant)) {
		memcpy(&grant, &list->ids[cursor->offset], sizeof(grant));
		if (grant.hours > list->set_count || grant.doors > list->set_count)
			return -EINVAL;
	}
	return 0;
}

static int index_id(struct rfid_id_list *list, struct cursor *cursor)
{
	const struct rfid_list *shape = &list->shape.list;
	u32 *slot;
	u8 len;

	if (cursor->offset == shape->ids_size)
		return -EINVAL;
	len = list->ids[cursor->offset++];
	if (!len || len > RFID_ID_MAX || len > shape->ids_size - cursor->offset ||
	    (shape->tail_bytes && len != shape->tail_bytes))
		return -EINVAL;
	slot = rfid_list_slot(list, &list->ids[cursor->offset], len);
	if (!*slot) {
		*slot = cursor->offset;
		list->id_count++;
	} else if (rfid_list_has_grants(list)) {
		return -EINVAL;
	}
	cursor->offset += len;
	return pass_grants(list, cursor);
}

static int index_entries(struct rfid_id_list *list)
{
	const struct rfid_list *shape = &list->shape.list;
	struct cursor cursor = {};
	int err = 0;
	u32 i;

	for (i = 1; i <= shape->id_count && !err; i++) {
		err = index_id(list, &cursor);
		if (i % IDS_BETWEEN_BREAKS)
			continue;
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	for (i = 0; i < shape->prefix_count && !err; i++) {
		list->prefix_grants[i] = cursor.offset;
		err = pass_grants(list, &cursor);
	}
	return err ?: cursor.offset == shape->ids_size ? 0 : -EINVAL;
}

static int load_ids(struct rfid_id_list *list, const struct rfid_list *source)
{
	/* At most half full, so a search is short and always ends. */
	u32 slots = roundup_pow_of_two(2 * source->id_count + 1);
	u8 *ids = copy_in(source->ids, source->ids_size);

	if (IS_ERR(ids))
		return PTR_ERR(ids);
	list->ids = ids;
	list->slot_mask = slots - 1;
	get_random_bytes(&list->key, sizeof(list->key));
	list->slots = kvcalloc(slots, sizeof(*list->slots), RFID_GFP_USER);
	return list->slots ? index_entries(list) : -ENOMEM;
}

static bool reserved_in_use(const struct rfid_rules *rules)
{
	return memchr_inv(rules->list.reserved, 0, sizeof(rules->list.reserved)) ||
	       memchr_inv(rules->reserved, 0, sizeof(rules->reserved));
}

static int check_shape(const struct rfid_rules *rules)
{
	const struct rfid_list *list = &rules->list;
	u32 entries, size_max;

	if (list->id_count > RFID_LIST_IDS_MAX ||
	    list->prefix_count > RFID_LIST_PREFIXES_MAX ||
	    rules->set_words > RFID_LIST_SET_WORDS_MAX)
		return -E2BIG;
	entries = list->id_count + list->prefix_count;
	size_max = list->id_count * (1 + RFID_ID_MAX);
	if (rules->flags == RFID_RULES_GRANTS)
		size_max += entries + sizeof(struct rfid_grant) *
					      min_t(u32, entries * RFID_ID_GRANTS_MAX,
						    RFID_LIST_GRANTS_MAX);
	else if (rules->flags || rules->set_words || rules->clock_from ||
		 rules->clock_until)
		return -EINVAL;
	if (list->ids_size > size_max || list->tail_bytes > RFID_ID_MAX ||
	    reserved_in_use(rules))
		return -EINVAL;
	return 0;
}

struct rfid_id_list *rfid_list_from_user(const struct rfid_rules *source)
{
	struct rfid_id_list *list;
	int err = check_shape(source);

	if (err)
		return ERR_PTR(err);
	list = kzalloc(struct_size(list, prefixes, source->list.prefix_count),
		       RFID_GFP_USER);
	if (!list)
		return ERR_PTR(-ENOMEM);
	refcount_set(&list->users, 1);
	list->shape = *source;
	list->tables.clock_from = source->clock_from;
	list->tables.clock_until = source->clock_until;
	err = load_prefixes(list, &source->list) ?: load_sets(list, source) ?:
		      load_ids(list, &source->list);
	if (err) {
		rfid_list_put(list);
		return ERR_PTR(err);
	}
	return list;
}

/* Leaves the list's shape in @room, with -ENOSPC too. */
int rfid_list_to_user(const struct rfid_id_list *list, struct rfid_rules *room)
{
	const struct rfid_rules given = *room;

	if (reserved_in_use(&given))
		return -EINVAL;
	*room = list ? list->shape : (struct rfid_rules){};
	room->list.ids = given.list.ids;
	room->list.prefixes = given.list.prefixes;
	room->sets = given.sets;
	if (!list)
		return 0;
	if (room->list.ids_size > given.list.ids_size ||
	    room->list.prefix_count > given.list.prefix_count ||
	    room->set_words > given.set_words)
		return -ENOSPC;
	if (copy_to_user(u64_to_user_ptr(room->list.ids), list->ids,
			 room->list.ids_size) ||
	    copy_to_user(u64_to_user_ptr(room->list.prefixes), list->prefixes,
			 flex_array_size(list, prefixes, room->list.prefix_count)) ||
	    copy_to_user(u64_to_user_ptr(room->sets), list->set_words,
			 room->set_words * sizeof(u32)))
		return -EFAULT;
	return 0;
}

void rfid_list_put(struct rfid_id_list *list)
{
	if (!list || !refcount_dec_and_test(&list->users))
		return;
	kvfree((void *)list->tables.sets);
	kvfree(list->set_words);
	kvfree(list->slots);
	kvfree(list->ids);
	kfree(list);
}
