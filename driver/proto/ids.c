// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "ids.h"

#include "family.h"

/* ST, NXP, Infineon, TI, Fujitsu, EM, Fudan and Maxim: a UID's second byte. */
static const u8 label_makers[] = { 0x02, 0x04, 0x05, 0x07,
				   0x08, 0x16, 0x1d, 0x2b };

bool rfid_has_fast_tid(const u8 *pc_epc)
{
	size_t len = rfid_epc_len(pc_epc[0]);
	u8 own_pc[2];
	u16 crc;

	if (len <= RFID_FAST_TID_EXTRA)
		return false;
	len -= RFID_FAST_TID_EXTRA;
	/* The CRC is over the PC that the EPC alone would have. */
	own_pc[0] = len / 2 << 3 | (pc_epc[0] & 7);
	own_pc[1] = pc_epc[1];
	crc = rfid_crc_itu_t(0xffff, own_pc, sizeof(own_pc));
	crc = rfid_crc_itu_t(crc, pc_epc + 2, len) ^ 0xffff;
	return crc == rfid_be16(pc_epc + 2 + len);
}

static bool is_maker(u8 code)
{
	return memchr(label_makers, code, sizeof(label_makers));
}

static void set_reversed(struct rfid_id *id, const u8 *uid)
{
	int i;

	id->len = RFID_LABEL_UID_LEN;
	for (i = 0; i < RFID_LABEL_UID_LEN; i++)
		id->bytes[i] = uid[RFID_LABEL_UID_LEN - 1 - i];
}

void rfid_label_id(struct rfid_id *id, const u8 *wire)
{
	if (wire[0] != RFID_LABEL_UID_FIRST &&
	    wire[RFID_LABEL_UID_LEN - 1] == RFID_LABEL_UID_FIRST)
		set_reversed(id, wire);
	else
		rfid_id_set(id, wire, RFID_LABEL_UID_LEN);
}

void rfid_label_id_by_maker(struct rfid_id *id, const u8 *wire)
{
	if (wire[RFID_LABEL_UID_LEN - 1] == RFID_LABEL_UID_FIRST &&
	    is_maker(wire[RFID_LABEL_UID_LEN - 2]) && !is_maker(wire[1]))
		set_reversed(id, wire);
	else
		rfid_label_id(id, wire);
}

bool rfid_label_id_reversed(struct rfid_id *reversed, const struct rfid_id *id)
{
	if (id->len != RFID_LABEL_UID_LEN ||
	    id->bytes[0] != RFID_LABEL_UID_FIRST)
		return false;
	set_reversed(reversed, id->bytes);
	return true;
}
