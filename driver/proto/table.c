// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The list of protocols, and what works on a single frame of any of them. */
#include "family.h"

const struct rfid_proto *const rfid_protos[] = {
	[RFID_PROTOCOL_CL7206] = &rfid_proto_cl7206,
	[RFID_PROTOCOL_M200] = &rfid_proto_m200,
	[RFID_PROTOCOL_M200_ALT] = &rfid_proto_m200_alt,
	[RFID_PROTOCOL_CR802] = &rfid_proto_cr802,
	[RFID_PROTOCOL_CR802_ALT] = &rfid_proto_cr802_alt,
	[RFID_PROTOCOL_RRHFOEM04] = &rfid_proto_rrhfoem04,
	[RFID_PROTOCOL_RRHFOEM04_ALT] = &rfid_proto_rrhfoem04_alt,
	[RFID_PROTOCOL_A0C0] = &rfid_proto_a0c0,
	[RFID_PROTOCOL_R2000] = &rfid_proto_r2000,
	[RFID_PROTOCOL_UHFREADER18] = &rfid_proto_uhfreader18,
	[RFID_PROTOCOL_UHFREADER288] = &rfid_proto_uhfreader288,
	[RFID_PROTOCOL_M100] = &rfid_proto_m100,
	[RFID_PROTOCOL_R200] = &rfid_proto_r200,
	[RFID_PROTOCOL_EM4100] = &rfid_proto_em4100,
	[RFID_PROTOCOL_EM18] = &rfid_proto_em18,
	[RFID_PROTOCOL_EM4100_NOCHECK] = &rfid_proto_em4100_nocheck,
	NULL,
};

const struct rfid_proto *rfid_proto_by_id(unsigned int id)
{
	return id < ARRAY_SIZE(rfid_protos) ? rfid_protos[id] : NULL;
}

const struct rfid_proto *rfid_proto_by_name(const char *name)
{
	unsigned int id;

	for (id = RFID_PROTOCOL_AUTO + 1; rfid_protos[id]; id++)
		if (!strcmp(rfid_protos[id]->name, name))
			return rfid_protos[id];
	return NULL;
}

bool rfid_proto_parse(const struct rfid_proto *proto, enum rfid_from from,
		      const u8 *wire, size_t len, u8 *scratch,
		      struct rfid_frame *frame)
{
	struct rfid_parser parser = { .from = from, .scratch = scratch };

	if (len < RFID_HEAD_LEN || len > RFID_FRAME_MAX)
		return false;
	if (proto->start && wire[0] != proto->start)
		return false;
	/* Stuffing after the last byte is no part of the frame. */
	if (proto->stuffed && wire[len - 2] == proto->start && !wire[len - 1])
		len--;
	if (proto->parse(wire, len, &parser) != (int)len)
		return false;
	*frame = parser.frame;
	return true;
}

size_t rfid_proto_to_wire(const struct rfid_proto *proto, const u8 *bytes,
			  size_t len, u8 *out)
{
	size_t i, used = 0;

	for (i = 0; i < len && used < RFID_FRAME_MAX; i++) {
		out[used++] = bytes[i];
		if (proto->stuffed && i >= 2 && bytes[i] == proto->start &&
		    used < RFID_FRAME_MAX)
			out[used++] = 0;
	}
	return used;
}
