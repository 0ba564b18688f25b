// SPDX-License-Identifier: GPL-2.0-only
#include "bytes.h"

static const u8 zeros[RFID_DATA_MAX];

void put(struct payload *out, const void *bytes, size_t len)
{
	size_t room = sizeof(out->bytes) - out->len;

	if (len > room)
		len = room;
	memcpy(out->bytes + out->len, bytes, len);
	out->len += len;
}

void put_zeros(struct payload *out, size_t len)
{
	while (len--)
		put8(out, 0);
}

void put8(struct payload *out, u8 value)
{
	put(out, &value, 1);
}

void put16(struct payload *out, u16 value)
{
	put8(out, value >> 8);
	put8(out, value);
}

void put24(struct payload *out, u32 value)
{
	put8(out, value >> 16);
	put16(out, value);
}

void put32(struct payload *out, u32 value)
{
	put16(out, value >> 16);
	put16(out, value);
}

void put_text(struct payload *out, const char *text)
{
	put(out, text, strlen(text));
}

const u8 *take(struct cursor *in, size_t len)
{
	const u8 *bytes = in->next;

	if (len > in->left) {
		in->left = 0;
		in->ran_out = true;
		return zeros;
	}
	in->next += len;
	in->left -= len;
	return bytes;
}

u8 take8(struct cursor *in)
{
	return *take(in, 1);
}

u16 take16(struct cursor *in)
{
	return load16(take(in, 2));
}

u32 take32(struct cursor *in)
{
	return load32(take(in, 4));
}
