/* SPDX-License-Identifier: GPL-2.0-only */
/* The gate's list of ids. It never changes once built. */
#ifndef RFID_GATE_LIST_H
#define RFID_GATE_LIST_H

#include <linux/rfid.h>

#include "base/kernel.h"

struct rfid_id_list {
	u8 *ids; /* as they came: a length byte, then that many bytes */
	u32 *slots; /* open addressing; an offset into @ids plus 1, or 0 */
	u32 slot_mask;
	u32 id_count;
	u32 tail_bytes;
	hsiphash_key_t key;
	u32 prefix_count;
	struct rfid_prefix prefixes[];
};

struct rfid_id_list *rfid_list_from_user(const struct rfid_list *source);

/* These take NULL as the empty list. */
void rfid_list_free(struct rfid_id_list *list);
bool rfid_list_has(const struct rfid_id_list *list, const struct rfid_id *id);
/* Is @tag an ISO 15693 label whose whole UID is listed with E0 last? */
bool rfid_list_has_reversed(const struct rfid_id_list *list,
			    const struct rfid_tag *tag);

#endif
