/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The checks that frames carry. */
#ifndef RFID_PROTO_CHECK_H
#define RFID_PROTO_CHECK_H

#include "port.h"

/* Polynomial 8005, high bit first, from 0. The kernel's crc16() reflects. */
u16 rfid_crc_buypass(const u8 *bytes, size_t len);

#ifdef __KERNEL__
#include <linux/crc-ccitt.h>
#include <linux/crc-itu-t.h>

static inline u16 rfid_crc_itu_t(u16 start, const u8 *bytes, size_t len)
{
	return crc_itu_t(start, bytes, len);
}

static inline u16 rfid_crc_mcrf4xx(const u8 *bytes, size_t len)
{
	return crc_ccitt(0xffff, bytes, len);
}
#else
/* Polynomial 1021, high bit first. */
u16 rfid_crc_itu_t(u16 start, const u8 *bytes, size_t len);
/* Polynomial 1021, low bit first, from FFFF. */
u16 rfid_crc_mcrf4xx(const u8 *bytes, size_t len);
#endif

/* What a Gen2 tag sends after its PC and EPC. */
static inline u16 rfid_crc_gen2(const u8 *bytes, size_t len)
{
	return rfid_crc_itu_t(0xffff, bytes, len) ^ 0xffff;
}

static inline u8 rfid_sum(const u8 *bytes, size_t len)
{
	u8 sum = 0;

	for (; len >= 4; len -= 4, bytes += 4)
		sum += bytes[0] + bytes[1] + bytes[2] + bytes[3];
	while (len--)
		sum += bytes[len];
	return sum;
}

static inline u8 rfid_xor(const u8 *bytes, size_t len)
{
	u8 sum = 0;

	for (; len >= 4; len -= 4, bytes += 4)
		sum ^= bytes[0] ^ bytes[1] ^ bytes[2] ^ bytes[3];
	while (len--)
		sum ^= bytes[len];
	return sum;
}

#endif
