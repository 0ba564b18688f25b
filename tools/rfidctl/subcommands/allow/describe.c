// SPDX-License-Identifier: GPL-2.0-only
#include "describe.h"

char *prefix_text(char out[LIST_PREFIX_TEXT_SIZE],
		  const struct packed_entry *entry)
{
	struct rfid_prefix prefix = { .bits = entry->prefix_bits };

	memcpy(prefix.bytes, entry->bytes, entry->len);
	return list_prefix_to_text(out, &prefix);
}

enum id_format format_of_tail(unsigned int tail_bytes)
{
	if (tail_bytes == id_format_tail(ID_FORMAT_DECIMAL))
		return ID_FORMAT_DECIMAL;
	if (tail_bytes == id_format_tail(ID_FORMAT_FACILITY))
		return ID_FORMAT_FACILITY;
	return ID_FORMAT_HEX;
}

void out_listed_id(struct out *out, const uint8_t *id, size_t len,
		   unsigned int tail_bytes)
{
	enum id_format format = format_of_tail(tail_bytes);
	bool json = out->style == OUT_JSON;
	char text[ID_TEXT_SIZE];

	id_to_text(text, format, id, len);
	if (json)
		out_hex(out, "id", id, len);
	if (!json || format != ID_FORMAT_HEX)
		out_string(out, json ? "id_text" : NULL, text);
}
