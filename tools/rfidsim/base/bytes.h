/* SPDX-License-Identifier: GPL-2.0-only */
/* Building and taking apart payloads without running off their ends. */
#ifndef SIM_BYTES_H
#define SIM_BYTES_H

#include "proto/proto.h"

/* What does not fit is left out, and the encoder then refuses the frame. */
struct payload {
	size_t len;
	u8 bytes[RFID_DATA_MAX + 1];
};

void put(struct payload *out, const void *bytes, size_t len);
void put_zeros(struct payload *out, size_t len);
void put8(struct payload *out, u8 value);
void put16(struct payload *out, u16 value);
void put24(struct payload *out, u32 value);
void put32(struct payload *out, u32 value);
void put_text(struct payload *out, const char *text);

#define PUT(out, ...)                         \
	put(out, (const u8[]){ __VA_ARGS__ }, \
	    sizeof((const u8[]){ __VA_ARGS__ }))

/* Past the end it gives zeros and sets @ran_out, to be checked once. */
struct cursor {
	const u8 *next;
	size_t left;
	bool ran_out;
};

/* Zeros are given for RFID_DATA_MAX bytes at most. */
const u8 *take(struct cursor *in, size_t len);
u8 take8(struct cursor *in);
u16 take16(struct cursor *in);
u32 take32(struct cursor *in);

/* Was everything taken, and no more? */
static inline bool took_all(const struct cursor *in)
{
	return !in->left && !in->ran_out;
}

static inline u16 load16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline u32 load32(const u8 *bytes)
{
	return (u32)load16(bytes) << 16 | load16(bytes + 2);
}

static inline void store16(u8 *bytes, u16 value)
{
	bytes[0] = value >> 8;
	bytes[1] = value;
}

#endif
