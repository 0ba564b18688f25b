// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "proto/check.h"
#include "reports.h"

#define CUT_OFF_NUMBER 0xf00000

/* SplitMix64 */
u32 dice_roll(struct dice *dice)
{
	u64 mixed = dice->state += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9ULL;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebULL;
	return (mixed ^ mixed >> 31) >> 32;
}

u32 dice_below(struct dice *dice, u32 limit)
{
	return dice_roll(dice) % limit;
}

void dice_fill(struct dice *dice, u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = dice_roll(dice);
}

struct rfid_id report_id(const struct rfid_proto *proto, u32 number)
{
	struct dice dice = { number };
	struct rfid_id id = { .len = 12 };
	u8 first = 0x30;

	switch (proto->id) {
	case RFID_PROTOCOL_CR802:
	case RFID_PROTOCOL_CR802_ALT:
		id.len = 7;
		first = 0x04;
		break;
	case RFID_PROTOCOL_RRHFOEM04:
	case RFID_PROTOCOL_RRHFOEM04_ALT:
		id.len = 8;
		first = 0xe0;
		break;
	case RFID_PROTOCOL_EM4100:
	case RFID_PROTOCOL_EM18:
	case RFID_PROTOCOL_EM4100_NOCHECK:
		id.len = 5;
		break;
	default:
		break;
	}
	dice_fill(&dice, id.bytes, id.len);
	id.bytes[0] = first;
	id.bytes[id.len - 3] = number >> 16;
	id.bytes[id.len - 2] = number >> 8;
	id.bytes[id.len - 1] = number;
	return id;
}

u32 report_number(const struct rfid_id *id)
{
	u32 number = 0;

	for (int i = id->len > 3 ? id->len - 3 : 0; i < id->len; i++)
		number = number << 8 | id->bytes[i];
	return number;
}

/* A report's data is a few bytes, the id, and a few more. */
struct layout {
	u16 command;
	u8 status;
	u8 before_len;
	u8 before[5];
	u8 after_len;
	u8 after[5];
};

static struct layout layout_of(enum rfid_protocol protocol, u8 len)
{
	u8 pc = len / 2 << 3;

	/* clang-format off */
	switch (protocol) {
	case RFID_PROTOCOL_CL7206:
		return (struct layout){ 0x1200, 0, 2, { 0, len }, 5, { pc, 0, 1, 1, 98 } };
	case RFID_PROTOCOL_M200:
		return (struct layout){ 0x0001, 0, 5, { 0xfd, 0x08, 1, 0, len }, 0, {} };
	case RFID_PROTOCOL_M200_ALT:
		return (struct layout){ 0x0027, 0, 5, { 0xb4, 1, pc, 0, len }, 0, {} };
	case RFID_PROTOCOL_CR802:
	case RFID_PROTOCOL_CR802_ALT:
		return (struct layout){ .command = len == 4 ? 0x0202 : 0x0212 };
	case RFID_PROTOCOL_RRHFOEM04:
	case RFID_PROTOCOL_RRHFOEM04_ALT:
		if (len == 8)
			return (struct layout){ 0x1002, 0, 1, { 1 }, 0, {} };
		return (struct layout){ 0x2f01, 0, 1, { len }, 0, {} };
	case RFID_PROTOCOL_A0C0:
		return (struct layout){ .command = 0x91 };
	case RFID_PROTOCOL_R2000:
		return (struct layout){ 0x89, 0, 3, { 0x04, pc, 0 }, 1, { 0x45 } };
	case RFID_PROTOCOL_UHFREADER18:
		return (struct layout){ 0x01, 1, 2, { 1, len }, 0, {} };
	case RFID_PROTOCOL_UHFREADER288:
		return (struct layout){ 0x01, 1, 3, { 1, 1, len }, 1, { 0x6d } };
	case RFID_PROTOCOL_M100:
	case RFID_PROTOCOL_R200:
		return (struct layout){ 0x22, 0, 3, { 0xc9, pc, 0 }, 2, {} };
	default:
		return (struct layout){};
	}
	/* clang-format on */
}

size_t report_of_id(const struct rfid_proto *proto, const struct rfid_id *id,
		    u8 *wire)
{
	struct layout layout = layout_of(proto->id, id->len);
	u8 data[REPORT_MAX], out[RFID_FRAME_MAX];
	struct rfid_message message = {
		.data = data,
		.len = layout.before_len + id->len + layout.after_len,
		.command = layout.command,
		.status = layout.status,
	};
	int len;

	memcpy(data, layout.before, layout.before_len);
	memcpy(data + layout.before_len, id->bytes, id->len);
	if (proto->id == RFID_PROTOCOL_M100 ||
	    proto->id == RFID_PROTOCOL_R200) {
		u16 crc = rfid_crc_gen2(data + 1, 2 + id->len);

		layout.after[0] = crc >> 8;
		layout.after[1] = crc;
	}
	memcpy(data + layout.before_len + id->len, layout.after,
	       layout.after_len);

	len = proto->encode(&message, RFID_FROM_READER, out);
	if (len < 0 || len > REPORT_MAX)
		abort();
	memcpy(wire, out, len);
	return len;
}

size_t report_numbered(const struct rfid_proto *proto, u32 number, u8 *wire)
{
	struct rfid_id id = report_id(proto, number);

	return report_of_id(proto, &id, wire);
}

/* Would the first byte of a report make a whole frame of this cut-off one? */
static bool is_made_whole(const struct rfid_proto *proto, const u8 *report,
			  size_t cut)
{
	u8 wire[REPORT_MAX], scratch[RFID_FRAME_MAX];
	struct rfid_frame frame;

	memcpy(wire, report, cut);
	wire[cut] = report[0];
	return rfid_proto_parse(proto, RFID_FROM_READER, wire, cut, scratch,
				&frame) ||
	       rfid_proto_parse(proto, RFID_FROM_READER, wire, cut + 1, scratch,
				&frame);
}

size_t report_litter(const struct rfid_proto *proto, enum litter kind,
		     struct dice *dice, u8 *out)
{
	size_t len = report_numbered(
		proto, CUT_OFF_NUMBER + dice_below(dice, 0x10000), out);
	size_t kept = 0;

	if (kind == LITTER_CUT_OFF) {
		do
			kept = 1 + dice_below(dice, len - 1);
		while (is_made_whole(proto, out, kept));
		return kept;
	}
	if (kind == LITTER_FALSE_START)
		kept = 1 + dice_below(dice, 2);
	len = kept ? dice_below(dice, 6) : 1 + dice_below(dice, 24);
	dice_fill(dice, out + kept, len);
	return kept + len;
}

size_t report_littered_stream(const struct rfid_proto *proto, u32 count,
			      u64 seed, u8 *out)
{
	struct dice dice = { seed };
	size_t len = 0;

	for (u32 number = 0; number < count; number++) {
		len += report_litter(proto, dice_below(&dice, LITTER_KINDS),
				     &dice, out + len);
		len += report_numbered(proto, number, out + len);
	}
	return len;
}
