// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * CR802 family: AA BB, length(2), node(2), command(2), [status], data, XOR.
 * Numbers are little-endian, and each AA after the header is followed by 00.
 * cr802-alt starts its XOR at FF.
 */
#include "family.h"
#include "ids.h"

#define CR802_START 0xaa
#define CR802_START_2 0xbb
#define CR802_UNCOUNTED 4 /* the header and the length itself */
#define CR802_HEAD 8
#define CR802_LENGTH_MAX (RFID_UNSTUFFED_MAX - CR802_UNCOUNTED)
#define CR802_DATA_MAX 208
#define CR802_BROADCAST 0x0000
#define CR802_BROADCAST_2 0xffff
#define CR802_ALT_SEED 0xff

#define CR802_SET_NODE 0x0102
#define CR802_VERSION 0x0104
#define CR802_CARD_TYPE 0x0108
#define CR802_ANTENNA 0x010c
#define CR802_REQUEST 0x0201
#define CR802_ANTICOLLISION 0x0202
#define CR802_SELECT 0x0203
#define CR802_HALT 0x0204
#define CR802_ONE_STEP_SELECT 0x0205
#define CR802_ULTRALIGHT_SELECT 0x0212
#define CR802_INVENTORY 0x1000
#define CR802_INVENTORY_ONE 0x1001

#define CR802_UNKNOWN_COMMAND 0x0b
#define CR802_TYPE_A 0x41
#define CR802_TYPE_15693 0x31
#define CR802_REQUEST_ALL 0x52
#define CR802_ATQA_SIZE_MASK 0xc0
#define CR802_ATQA_DOUBLE 0x40
#define CR802_CASCADE_TAG 0x88
#define CR802_15693_ENTRY 9 /* DSFID, UID(8) */

/* Copies a frame of @size bytes to @out. Gives a verdict like parse's. */
static int cr802_unstuff(const u8 *bytes, size_t len, size_t size, u8 *out)
{
	size_t at = 0, used = 0;

	while (used < size) {
		if (at == len)
			return len + 1;
		out[used++] = bytes[at++];
		if (bytes[at - 1] != CR802_START || used == 1 || used == size)
			continue;
		if (at == len)
			return len + 1;
		if (bytes[at++])
			return RFID_PARSE_BAD_LENGTH;
	}
	return at;
}

static int cr802_parse_from(const u8 *bytes, size_t len,
			    struct rfid_parser *parser, u8 seed)
{
	bool reply = parser->from == RFID_FROM_READER;
	struct rfid_frame *frame = &parser->frame;
	size_t size;
	int wire;
	u8 sum;

	if (len > 1 && bytes[1] != CR802_START_2)
		return RFID_PARSE_JUNK;
	if (len < CR802_UNCOUNTED)
		return len + 1;
	size = CR802_UNCOUNTED + bytes[2];
	if (bytes[3] || bytes[2] > CR802_LENGTH_MAX ||
	    size <= CR802_HEAD + (size_t)reply)
		return RFID_PARSE_BAD_LENGTH;

	wire = size;
	if (memchr(bytes + 2, CR802_START, (len < size ? len : size - 1) - 2)) {
		wire = cr802_unstuff(bytes, len, size, parser->scratch);
		if (wire < 0 || (size_t)wire > len)
			return wire;
		bytes = parser->scratch;
		if (bytes[3])
			return RFID_PARSE_BAD_LENGTH;
	} else if (len < size) {
		/* Any next byte may show that the frame was cut off. */
		return len + 1;
	}

	rfid_frame_span(frame, bytes, size, CR802_HEAD + reply, 1);
	rfid_frame_set_address(frame, rfid_le16(bytes + 4));
	frame->command = rfid_le16(bytes + 6);
	if (reply)
		rfid_frame_set_status(frame, bytes[CR802_HEAD]);

	sum = seed ^ rfid_xor(bytes + CR802_UNCOUNTED, size - CR802_UNCOUNTED);
	if (!sum)
		return wire;
	/* Some readers leave the command out of the XOR of a failure. */
	if (!frame->status || frame->data_len || sum != (bytes[6] ^ bytes[7]))
		return RFID_PARSE_BAD_CHECK;
	frame->flags |= RFID_FRAME_QUIRK;
	return wire;
}

static int cr802_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	return cr802_parse_from(bytes, len, parser, 0);
}

static int cr802_alt_parse(const u8 *bytes, size_t len,
			   struct rfid_parser *parser)
{
	return cr802_parse_from(bytes, len, parser, CR802_ALT_SEED);
}

static int cr802_encode_from(const struct rfid_message *message,
			     enum rfid_from from, u8 *out, u8 seed)
{
	bool reply = from == RFID_FROM_READER;
	u8 plain[RFID_UNSTUFFED_MAX];
	size_t len;

	if (reply && message->status > 0xff)
		return -EINVAL;
	if (message->len > CR802_DATA_MAX)
		return -EMSGSIZE;

	plain[0] = CR802_START;
	plain[1] = CR802_START_2;
	rfid_put_le16(plain + 4,
		      rfid_message_address(message, from, CR802_BROADCAST));
	rfid_put_le16(plain + 6, message->command);
	if (reply)
		plain[CR802_HEAD] = message->status;
	len = rfid_put_data(plain, CR802_HEAD + reply, message) -
	      CR802_UNCOUNTED;
	rfid_put_le16(plain + 2, len + 1);
	plain[CR802_UNCOUNTED + len] =
		seed ^ rfid_xor(plain + CR802_UNCOUNTED, len);
	return rfid_proto_to_wire(&rfid_proto_cr802, plain,
				  CR802_UNCOUNTED + len + 1, out);
}

static int cr802_encode(const struct rfid_message *message, enum rfid_from from,
			u8 *out)
{
	return cr802_encode_from(message, from, out, 0);
}

static int cr802_alt_encode(const struct rfid_message *message,
			    enum rfid_from from, u8 *out)
{
	return cr802_encode_from(message, from, out, CR802_ALT_SEED);
}

static bool cr802_decode_15693(const struct rfid_frame *frame,
			       struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;
	size_t at;

	if (frame->data_len % CR802_15693_ENTRY)
		return false;
	for (at = 0; at < frame->data_len; at += CR802_15693_ENTRY) {
		rfid_tag_start(&tag, frame, RFID_AIR_ISO15693, data, 0);
		rfid_label_id_by_maker(&tag.id, data + at + 1);
		tag.fields |= RFID_HAS_DSFID;
		tag.dsfid = data[at];
		rfid_tag_emit(&tag, sink);
	}
	return true;
}

static inline bool cr802_decode_uid(const struct rfid_frame *frame, size_t len,
				    struct rfid_sink *sink)
{
	const u8 *uid = rfid_frame_payload(frame);
	struct rfid_tag tag;

	if (frame->data_len != len)
		return !frame->data_len;
	/* Only the start of a longer UID, which other cards share. */
	if (len == 4 && uid[0] == CR802_CASCADE_TAG)
		return true;
	rfid_tag_start(&tag, frame, RFID_AIR_ISO14443A, uid, len);
	rfid_tag_emit(&tag, sink);
	return true;
}

static bool cr802_decode(const struct rfid_frame *frame,
			 struct rfid_session *session, struct rfid_sink *sink)
{
	if (frame->status)
		return true;

	switch (frame->command) {
	case CR802_ANTICOLLISION:
	case CR802_ONE_STEP_SELECT:
		return cr802_decode_uid(frame, 4, sink);
	case CR802_ULTRALIGHT_SELECT:
		return cr802_decode_uid(frame, 7, sink);
	case CR802_INVENTORY:
	case CR802_INVENTORY_ONE:
		return cr802_decode_15693(frame, sink);
	default:
		return true;
	}
}

static enum rfid_evidence cr802_evidence(const struct rfid_frame *frame)
{
	u8 group = frame->command >> 8;

	if (!group || group > 0x10 || (frame->status && frame->data_len))
		return RFID_EVIDENCE_NONE;
	return RFID_EVIDENCE_PROOF;
}

static enum rfid_match cr802_match(const struct rfid_message *request,
				   const struct rfid_frame *frame)
{
	if (frame->command != request->command)
		return RFID_MATCH_NO;
	if (request->command != CR802_SET_NODE &&
	    request->address != CR802_BROADCAST_2 &&
	    rfid_from_other(request, frame, CR802_BROADCAST))
		return RFID_MATCH_NO;
	if (frame->status == CR802_UNKNOWN_COMMAND)
		return RFID_MATCH_REJECTED;
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

/* Each but the first two names the order whose reply is awaited. */
enum cr802_step {
	CR802_FRESH,
	CR802_BETWEEN_ROUNDS,
	CR802_SENT_ANTENNA,
	CR802_SENT_TYPE_A,
	CR802_SENT_REQUEST,
	CR802_SENT_ANTICOLLISION,
	CR802_SENT_SELECT,
	CR802_SENT_HALT,
	CR802_SENT_TYPE_15693,
	CR802_SENT_INVENTORY,
};

static const struct rfid_order cr802_orders[] = {
	[CR802_SENT_ANTENNA] = { .command = CR802_ANTENNA, .len = 1, .data = { 1 } },
	[CR802_SENT_TYPE_A] = { .command = CR802_CARD_TYPE, .len = 1,
				.data = { CR802_TYPE_A } },
	[CR802_SENT_REQUEST] = { .command = CR802_REQUEST, .len = 1,
				 .data = { CR802_REQUEST_ALL } },
	[CR802_SENT_ANTICOLLISION] = { .command = CR802_ANTICOLLISION },
	[CR802_SENT_SELECT] = { .command = CR802_ULTRALIGHT_SELECT },
	[CR802_SENT_HALT] = { .command = CR802_HALT },
	[CR802_SENT_TYPE_15693] = { .command = CR802_CARD_TYPE, .len = 1,
				    .data = { CR802_TYPE_15693 } },
	[CR802_SENT_INVENTORY] = { .command = CR802_INVENTORY,
				   .timeout_ms = 500 },
};

static bool cr802_wants(const struct rfid_scan *scan, enum rfid_air air)
{
	return scan->air & 1U << air;
}

static enum cr802_step cr802_first_step(const struct rfid_scan *scan)
{
	/* Not every reader knows 0108, so it is sent only if air is set. */
	if (cr802_wants(scan, RFID_AIR_ISO14443A) &&
	    (cr802_wants(scan, RFID_AIR_ISO15693) ||
	     scan->step == CR802_SENT_ANTENNA))
		return CR802_SENT_TYPE_A;
	if (cr802_wants(scan, RFID_AIR_ISO15693))
		return CR802_SENT_TYPE_15693;
	return CR802_SENT_REQUEST;
}

static enum cr802_step cr802_step_after(const struct rfid_scan *scan,
					const struct rfid_frame *reply)
{
	const u8 *data = rfid_frame_payload(reply);

	switch (scan->step) {
	case CR802_SENT_ANTENNA:
		return cr802_first_step(scan);
	case CR802_SENT_TYPE_A:
		return CR802_SENT_REQUEST;
	case CR802_SENT_REQUEST:
		if (reply->status || !reply->data_len)
			break;
		if ((data[0] & CR802_ATQA_SIZE_MASK) == CR802_ATQA_DOUBLE)
			return CR802_SENT_SELECT;
		return CR802_SENT_ANTICOLLISION;
	case CR802_SENT_ANTICOLLISION:
		if (reply->status || reply->data_len != 4)
			break;
		return CR802_SENT_SELECT;
	case CR802_SENT_SELECT:
		/* A card left selected would ignore the next request. */
		if (reply->status)
			break;
		return CR802_SENT_HALT;
	case CR802_SENT_TYPE_15693:
		return CR802_SENT_INVENTORY;
	case CR802_SENT_INVENTORY:
		return CR802_BETWEEN_ROUNDS;
	default:
		break;
	}
	return cr802_wants(scan, RFID_AIR_ISO15693) ? CR802_SENT_TYPE_15693 :
						      CR802_BETWEEN_ROUNDS;
}

static enum rfid_scan_step cr802_scan_next(struct rfid_scan *scan,
					   const struct rfid_frame *reply,
					   struct rfid_order *order)
{
	enum cr802_step before = scan->step;

	if (before == CR802_FRESH)
		scan->step = CR802_SENT_ANTENNA;
	else if (before == CR802_BETWEEN_ROUNDS)
		scan->step = cr802_first_step(scan);
	else if (reply)
		scan->step = cr802_step_after(scan, reply);
	else if (before == CR802_SENT_TYPE_A)
		scan->step = CR802_SENT_REQUEST;
	else /* It may have restarted, with its antenna off. */
		scan->step = CR802_FRESH;

	if (scan->step <= CR802_BETWEEN_ROUNDS)
		return RFID_SCAN_ROUND_DONE;
	if (reply && before == CR802_SENT_ANTICOLLISION &&
	    scan->step == CR802_SENT_SELECT)
		rfid_order_set(order, CR802_SELECT, rfid_frame_payload(reply),
			       4);
	else
		*order = cr802_orders[scan->step];
	return RFID_SCAN_SEND;
}

static const struct rfid_order cr802_probe = { .command = CR802_VERSION };

const struct rfid_proto rfid_proto_cr802 = {
	.name = "cr802",
	.id = RFID_PROTOCOL_CR802,
	.baud = 19200,
	.timeout_ms = 100,
	.frame_timeout_ms = 100,
	.address_max = 0xffff,
	.zero_reaches_all = true,
	.probe = &cr802_probe,
	.start = CR802_START,
	.stuffed = true,
	.parse = cr802_parse,
	.evidence = cr802_evidence,
	.encode = cr802_encode,
	.decode = cr802_decode,
	.match = cr802_match,
	.scan_next = cr802_scan_next,
};

const struct rfid_proto rfid_proto_cr802_alt = {
	.name = "cr802-alt",
	.id = RFID_PROTOCOL_CR802_ALT,
	.opt_in = true,
	.baud = 19200,
	.timeout_ms = 100,
	.frame_timeout_ms = 100,
	.address_max = 0xffff,
	.zero_reaches_all = true,
	.probe = &cr802_probe,
	.start = CR802_START,
	.stuffed = true,
	.parse = cr802_alt_parse,
	.encode = cr802_alt_encode,
	.decode = cr802_decode,
	.match = cr802_match,
	.scan_next = cr802_scan_next,
};
