// SPDX-License-Identifier: GPL-2.0-only
#include "match.h"
#include "proto/ids.h"

unsigned int list_match_ids(unsigned int tail_bytes, const struct rfid_id *tag,
			    struct rfid_id ids[2])
{
	unsigned int len = tail_bytes ?: tag->len;

	if (len > tag->len)
		return 0;
	ids[0] = (struct rfid_id){ .len = len };
	memcpy(ids[0].bytes, tag->bytes + tag->len - len, len);
	return 1 + rfid_label_id_reversed(&ids[1], tag);
}

bool list_match_prefix(const uint8_t *prefix, unsigned int bits,
		       const struct rfid_id *tag)
{
	unsigned int whole = bits / 8;
	uint8_t mask = 0xFF00 >> bits % 8;

	return 8U * tag->len >= bits && !memcmp(tag->bytes, prefix, whole) &&
	       (!mask || (tag->bytes[whole] & mask) == prefix[whole]);
}

size_t list_match_key(uint8_t key[LIST_KEY_SIZE], const uint8_t *bytes,
		      size_t len, uint16_t prefix_bits)
{
	if (prefix_bits)
		len = (prefix_bits + 7) / 8;
	memcpy(key, &prefix_bits, LIST_KEY_HEAD);
	memcpy(key + LIST_KEY_HEAD, bytes, len);
	return LIST_KEY_HEAD + len;
}
