// SPDX-License-Identifier: GPL-2.0-only
/* What tags of every type can do. */
#include "tag.h"

void tag_format(struct tag *tag)
{
	memset(tag->memory, 0, tag->model->memory_size);
	if (tag->model->format)
		tag->model->format(tag);
}

void tag_number(struct tag *tag, u32 number)
{
	/* The first byte stays: it tells the kind of some ids. */
	for (int i = tag->id_len - 1; i > 0 && i >= tag->id_len - 4; i--) {
		tag->id[i] = number;
		number >>= 8;
	}
	tag_format(tag);
}

void tag_move(struct tag *tag, u8 antenna, int rssi_dbm)
{
	if (!tag->present || tag->antenna != antenna)
		tag->reads = 0;
	tag->present = true;
	tag->antenna = antenna;
	tag->rssi_dbm = rssi_dbm;
}

void tag_remove(struct tag *tag)
{
	tag->present = false;
	tag->asleep = false;
	tag->selected = false;
}

/* FNV-1a. */
u64 digest_add(u64 digest, const void *bytes, size_t len)
{
	const u8 *byte = bytes;

	digest = digest ?: 0xcbf29ce484222325;
	while (len--)
		digest = (digest ^ *byte++) * 0x100000001b3;
	return digest;
}

u64 tag_digest(u64 digest, const struct tag *tag)
{
	digest = digest_add(digest, &tag->killed, sizeof(tag->killed));
	digest = digest_add(digest, tag->id, sizeof(tag->id));
	return digest_add(digest, tag->memory, tag->model->memory_size);
}
