// SPDX-License-Identifier: GPL-2.0-only
/* Just enough of each foreign frame to be sure of it: its length and check. */
#include "foreign.h"

#define SHORTEST 6

static u8 sum(const u8 *bytes, size_t len)
{
	u8 result = 0;

	while (len--)
		result += *bytes++;
	return result;
}

static u8 parity(const u8 *bytes, size_t len)
{
	u8 result = 0;

	while (len--)
		result ^= *bytes++;
	return result;
}

static u16 crc_1021(u16 crc, const u8 *bytes, size_t len)
{
	while (len--) {
		crc ^= *bytes++ << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc;
}

static u16 crc_modbus(const u8 *bytes, size_t len)
{
	u16 crc = 0xFFFF;

	while (len--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xA001 : 0);
	}
	return crc;
}

/* Each has SHORTEST bytes or more, and gives the length of a frame or 0. */

/* 02, length, card type, id, XOR, 03 */
static size_t binary_125khz(const u8 *bytes, size_t len)
{
	size_t size = bytes[1];

	if (bytes[0] != 0x02 || size < SHORTEST || size > len)
		return 0;
	return bytes[size - 1] == 0x03 && !parity(bytes + 1, size - 2) ? size :
									 0;
}

/* 53, address, length (2), control, code, data, a sum or a CRC */
static size_t osdp(const u8 *bytes, size_t len)
{
	size_t size = bytes[2] | bytes[3] << 8;

	if (bytes[0] != 0x53 || size <= SHORTEST || size > len)
		return 0;
	if (!(bytes[4] & 0x04))
		return sum(bytes, size) ? 0 : size;
	return crc_1021(0x1D0F, bytes, size - 2) ==
			       (bytes[size - 2] | bytes[size - 1] << 8) ?
		       size :
		       0;
}

/* 00 00 FF, length, its sum, D4 or D5, data, sum, 00; or an acknowledgement */
static size_t pn532(const u8 *bytes, size_t len)
{
	size_t size = bytes[3] + 7;

	if (!memcmp(bytes, "\0\0\xFF\0\xFF\0", 6))
		return 6;
	if (memcmp(bytes, "\0\0\xFF", 3) || sum(bytes + 3, 2) || size > len)
		return 0;
	return sum(bytes + 5, bytes[3] + 1) ? 0 : size;
}

/* "SW" or "CT", length (2), address, command, data, sum */
static size_t sw_ct(const u8 *bytes, size_t len)
{
	size_t size = (bytes[2] << 8 | bytes[3]) + 4;

	if ((memcmp(bytes, "SW", 2) && memcmp(bytes, "CT", 2)) || size > len)
		return 0;
	return sum(bytes, size) ? 0 : size;
}

/* 7C or CC, address (2), command (2), length, data, sum */
static size_t start_7c_cc(const u8 *bytes, size_t len)
{
	size_t size = bytes[5] + 7;

	if ((bytes[0] != 0x7C && bytes[0] != 0xCC) || size > len)
		return 0;
	return sum(bytes, size) ? 0 : size;
}

/* FF, length, command, status (2), data, CRC; its last two bytes are XORed in */
static size_t thingmagic(const u8 *bytes, size_t len)
{
	size_t size = bytes[1] + 7;
	const u8 *tail;

	if (bytes[0] != 0xFF || size > len)
		return 0;
	tail = bytes + size - 4;
	return crc_1021(0x1D0F, bytes + 1, size - 5) ==
			       ((tail[0] ^ tail[2]) << 8 |
				(tail[1] ^ tail[3])) ?
		       size :
		       0;
}

/* The reply to a read of registers: address, 03 or 04, length, data, CRC */
static size_t modbus(const u8 *bytes, size_t len)
{
	size_t size = bytes[2] + 5;

	if ((bytes[1] != 0x03 && bytes[1] != 0x04) || size > len)
		return 0;
	return crc_modbus(bytes, size) ? 0 : size;
}

static const struct foreigner {
	size_t (*frame)(const u8 *bytes, size_t len);
	const char *name;
} foreigners[] = {
	{ binary_125khz,
	  "a module that sends the id in binary, such as the 7941E" },
	{ osdp, "an OSDP reader" },
	{ pn532, "a PN532 module" },
	{ sw_ct, "a UHF reader with \"SW\" and \"CT\" frames" },
	{ start_7c_cc, "a UHF reader with 7C and CC frames" },
	{ thingmagic, "a ThingMagic module" },
	{ modbus, "a Modbus RTU device" },
};

static size_t framed(const struct foreigner *foreigner, const u8 *bytes,
		     size_t len)
{
	size_t total = 0;

	for (size_t at = 0; at + SHORTEST <= len;) {
		size_t size = foreigner->frame(bytes + at, len - at);

		total += size;
		at += size ?: 1;
	}
	return total;
}

const char *foreign_identify(const u8 *bytes, size_t len)
{
	for (size_t i = 0; i < sizeof(foreigners) / sizeof(*foreigners); i++)
		if (2 * framed(&foreigners[i], bytes, len) > len)
			return foreigners[i].name;
	return NULL;
}
