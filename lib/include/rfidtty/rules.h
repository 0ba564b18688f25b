/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Lists with rules, and reading a list back
 *
 * In a list with rules, an id or a prefix passes only by one of its grants. The
 * driver knows no calendar: times are seconds since 1970, and weekly hours are
 * a set of such seconds. See struct rfid_grant in <linux/rfid.h>.
 */
#ifndef RFIDTTY_RULES_H
#define RFIDTTY_RULES_H

#include <rfidtty.h>

#ifdef __cplusplus
extern "C" {
#endif

struct rfid_gate_list;

/**
 * rfid_list_builder_new_rules() - start an empty list with rules
 * @tail_bytes: as for rfid_list_builder_new()
 * @clock_from: before this second, grants that depend on the time allow nothing
 * @clock_until: from this second on, likewise
 *
 * Add each id and prefix once only, or rfid_reader_load_list() fails with
 * EINVAL. Until it is given a grant, it is listed but inactive.
 *
 * Return: the builder, or NULL.
 */
RFID_API struct rfid_list_builder *
rfid_list_builder_new_rules(size_t tail_bytes, uint32_t clock_from,
			    uint32_t clock_until);

/**
 * rfid_list_builder_add_set() - add hours or doors that grants can name
 * @builder: a builder from rfid_list_builder_new_rules()
 * @numbers: each above the last: seconds at which hours begin and end in turn,
 *	or bus addresses
 * @count: how many
 *
 * Return: the set's number, from 1; -1 with EINVAL, or E2BIG past
 * RFID_LIST_SETS_MAX or RFID_LIST_SET_WORDS_MAX.
 */
RFID_API int rfid_list_builder_add_set(struct rfid_list_builder *builder,
				       const uint32_t *numbers, size_t count);

/**
 * rfid_list_builder_add_grant() - let the id or prefix that was added last pass
 * @builder: a builder from rfid_list_builder_new_rules()
 * @grant: when and where; all zero is always and everywhere
 *
 * Return: 0; -1 with EINVAL if there is no such id or set, or E2BIG past
 * RFID_ID_GRANTS_MAX or RFID_LIST_GRANTS_MAX.
 */
RFID_API int rfid_list_builder_add_grant(struct rfid_list_builder *builder,
					 const struct rfid_grant *grant);

/**
 * struct rfid_list_entry - an id or a prefix of the gate's list
 * @id: the id, or the bytes that hold the prefix
 * @prefix_bits: 0 for a whole id
 * @grant_count: 0 if it is inactive. In a list without rules, each entry has
 *	one grant that is all zero
 * @grants: the grants
 */
struct rfid_list_entry {
	struct rfid_id id;
	uint16_t prefix_bits;
	uint16_t grant_count;
	struct rfid_grant grants[RFID_ID_GRANTS_MAX];
};

/**
 * rfid_gate_list_new() - take a snapshot of the list that the driver holds
 * @reader: a handle with RFID_OPEN_WRITE
 *
 * Return: the snapshot, or NULL.
 */
RFID_API struct rfid_gate_list *rfid_gate_list_new(struct rfid_reader *reader);

/**
 * rfid_gate_list_free() - free a snapshot of a list
 * @list: the snapshot
 */
RFID_API void rfid_gate_list_free(struct rfid_gate_list *list);

/**
 * rfid_gate_list_get_rules() - a snapshot as the driver gave it
 * @list: the snapshot
 *
 * Return: its counts, flags and range of the clock, valid as long as @list.
 */
RFID_API const struct rfid_rules *
rfid_gate_list_get_rules(const struct rfid_gate_list *list);

/**
 * rfid_gate_list_next() - step through a snapshot: the ids, then the prefixes
 * @list: the snapshot
 * @entry: receives the next entry
 *
 * Return: false after the last; the call after that starts over.
 */
RFID_API bool rfid_gate_list_next(struct rfid_gate_list *list,
				  struct rfid_list_entry *entry);

/**
 * rfid_gate_list_get_set() - the hours or doors that a grant names
 * @list: the snapshot
 * @number: the set's number, from 1
 * @count: receives how many numbers it has
 *
 * Return: the numbers, valid as long as @list; NULL with EINVAL.
 */
RFID_API const uint32_t *
rfid_gate_list_get_set(const struct rfid_gate_list *list, unsigned int number,
		       size_t *count);

#ifdef __cplusplus
}
#endif

#endif
