// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * RapidRadio RRHFOEM04: length, command(2), [error(2)], data, CRC(2), with no
 * start byte. rrhfoem04-alt leaves the length out of the CRC.
 */
#include "family.h"
#include "ids.h"

#define RRHF_REQUEST_HEAD 3
#define RRHF_REPLY_HEAD 5
#define RRHF_CRC 2

#define RRHF_INVENTORY_1 0x1001
#define RRHF_INVENTORY_16 0x1002
#define RRHF_INVENTORY_FULL 0x1f01
#define RRHF_MIFARE_READ 0x2102
#define RRHF_INVENTORY_14443A 0x2f01
#define RRHF_INFO 0xf000
#define RRHF_NEXT_UIDS 0xf002
#define RRHF_SWITCH_RELAY 0xf019
#define RRHF_RELAY_AUTO_OFF 0xf022

#define RRHF_FAILURE 0xffff
#define RRHF_SHORT_READ_LENGTH 0x14
#define RRHF_FLAGS_16_SLOTS 0x06
#define RRHF_UID 8
#define RRHF_UIDS_A_FRAME 7
#define RRHF_POLL_TIMEOUT_MS 500

/* The reader XORs each byte into the low half of the register, not the high. */
static u16 rrhf_crc(const u8 *bytes, size_t len)
{
	return rfid_crc_itu_t(0xe1f0, bytes, len - 1) ^ bytes[len - 1] << 8 ^
	       0xffff;
}

static bool rrhf_known_group(u16 command)
{
	switch (command >> 8) {
	case 0x00:
		return command && command <= 0x05;
	case 0x10:
	case 0x11:
	case 0x1f:
	case 0x20:
	case 0x21:
	case 0x22:
	case 0x2f:
	case 0xf0:
	case 0xff:
		return (command & 0xff) < 0x30;
	default:
		return false;
	}
}

/* With no start byte, this is what keeps junk from holding up a frame. */
static bool rrhf_plausible(size_t length, u16 command, u16 error)
{
	if (!error)
		return true;
	return length == RRHF_REPLY_HEAD &&
	       (error == RRHF_FAILURE || rrhf_known_group(command));
}

static bool rrhf_typical(const u8 *bytes, size_t len)
{
	if (len < RRHF_REPLY_HEAD || bytes[3] != bytes[4])
		return false;
	if (bytes[3] ? bytes[3] != 0xff || bytes[0] != RRHF_REPLY_HEAD :
		       bytes[0] < RRHF_REPLY_HEAD)
		return false;
	return rrhf_known_group(rfid_be16(bytes + 1));
}

/* @first is the first byte that the CRC covers. */
static inline bool rrhf_checks(const struct rfid_frame *frame, size_t first)
{
	size_t length = frame->len - RRHF_CRC;

	return rrhf_crc(frame->bytes + first, length - first) ==
	       rfid_be16(frame->bytes + length);
}

/* A block that was read may come with a length that is one short. */
static int rrhf_parse_block(struct rfid_frame *frame, size_t len, size_t first)
{
	if (rrhf_checks(frame, first))
		return frame->len;
	frame->len++;
	frame->data_len++;
	frame->flags |= RFID_FRAME_QUIRK;
	if (len < frame->len || rrhf_checks(frame, first))
		return frame->len;
	return RFID_PARSE_BAD_CHECK;
}

static inline int rrhf_parse_from(const u8 *bytes, size_t len,
				  struct rfid_parser *parser, size_t first)
{
	bool reply = parser->from == RFID_FROM_READER;
	size_t head = reply ? RRHF_REPLY_HEAD : RRHF_REQUEST_HEAD;
	struct rfid_frame *frame = &parser->frame;
	size_t length = bytes[0];

	if (length < head)
		return RFID_PARSE_BAD_LENGTH;
	if (len < head)
		return head;
	rfid_frame_span(frame, bytes, length + RRHF_CRC, head, RRHF_CRC);
	frame->command = rfid_be16(bytes + 1);
	if (reply)
		rfid_frame_set_status(frame, rfid_be16(bytes + 3));
	if (!rrhf_plausible(length, frame->command, frame->status))
		return RFID_PARSE_JUNK;
	if (len < frame->len)
		return frame->len;
	if (reply && length == RRHF_SHORT_READ_LENGTH &&
	    frame->command == RRHF_MIFARE_READ)
		return rrhf_parse_block(frame, len, first);
	return rrhf_checks(frame, first) ? frame->len : RFID_PARSE_BAD_CHECK;
}

static int rrhf_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	return rrhf_parse_from(bytes, len, parser, 0);
}

static int rrhf_alt_parse(const u8 *bytes, size_t len,
			  struct rfid_parser *parser)
{
	return rrhf_parse_from(bytes, len, parser, 1);
}

static int rrhf_encode_from(const struct rfid_message *message,
			    enum rfid_from from, u8 *out, size_t first)
{
	bool reply = from == RFID_FROM_READER;
	size_t head = reply ? RRHF_REPLY_HEAD : RRHF_REQUEST_HEAD;
	size_t len = head + message->len;

	if (len > 0xff)
		return -EMSGSIZE;
	if ((message->addressed && message->address) ||
	    (reply && !rrhf_plausible(len, message->command, message->status)))
		return -EINVAL;

	out[0] = len;
	rfid_put_be16(out + 1, message->command);
	if (reply)
		rfid_put_be16(out + 3, message->status);
	rfid_put_data(out, head, message);
	rfid_put_be16(out + len, rrhf_crc(out + first, len - first));
	return len + RRHF_CRC;
}

static int rrhf_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	return rrhf_encode_from(message, from, out, 0);
}

static int rrhf_alt_encode(const struct rfid_message *message,
			   enum rfid_from from, u8 *out)
{
	return rrhf_encode_from(message, from, out, 1);
}

/* A count that is not the frame's must be the total of a longer list. */
static bool rrhf_list_goes_on(const struct rfid_frame *frame)
{
	return frame->command == RRHF_INVENTORY_FULL ||
	       frame->command == RRHF_NEXT_UIDS ||
	       (frame->data_len == 1 + RRHF_UIDS_A_FRAME * RRHF_UID &&
		rfid_frame_payload(frame)[0] > RRHF_UIDS_A_FRAME);
}

/* A count, then UIDs */
static bool rrhf_decode_15693(const struct rfid_frame *frame,
			      struct rfid_sink *sink)
{
	const u8 *uid = rfid_frame_payload(frame);
	const u8 *end = uid + frame->data_len;
	struct rfid_tag tag;

	if (frame->data_len != 1 + uid[0] * RRHF_UID &&
	    (frame->data_len % RRHF_UID != 1 || !rrhf_list_goes_on(frame)))
		return false;

	for (uid++; uid != end; uid += RRHF_UID) {
		rfid_tag_clear(&tag);
		tag.air = RFID_AIR_ISO15693;
		rfid_label_id(&tag.id, uid);
		sink->tag(sink, &tag);
	}
	return true;
}

/* The UID's size, then the UID */
static bool rrhf_decode_14443a(const struct rfid_frame *frame,
			       struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;

	if (data[0] >= frame->data_len)
		return false;
	if (data[0] != 4 && data[0] != 7 && data[0] != 10)
		return !data[0];
	rfid_tag_start(&tag, frame, RFID_AIR_ISO14443A, data + 1, data[0]);
	rfid_tag_emit(&tag, sink);
	return true;
}

static bool rrhf_decode(const struct rfid_frame *frame,
			struct rfid_session *session, struct rfid_sink *sink)
{
	if (frame->status || !frame->data_len)
		return true;

	switch (frame->command) {
	case RRHF_INVENTORY_1:
	case RRHF_INVENTORY_16:
	case RRHF_INVENTORY_FULL:
	case RRHF_NEXT_UIDS:
		return rrhf_decode_15693(frame, sink);
	case RRHF_INVENTORY_14443A:
		return rrhf_decode_14443a(frame, sink);
	default:
		return true;
	}
}

static enum rfid_evidence rrhf_evidence(const struct rfid_frame *frame)
{
	return rrhf_typical(frame->bytes, frame->len) ? RFID_EVIDENCE_PROOF :
							RFID_EVIDENCE_NONE;
}

static enum rfid_match rrhf_match(const struct rfid_message *request,
				  const struct rfid_frame *frame)
{
	if (frame->command != request->command)
		return RFID_MATCH_NO;
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

enum rrhf_step {
	RRHF_BETWEEN_ROUNDS,
	RRHF_SENT_15693,
	RRHF_SENT_14443A,
};

static enum rfid_scan_step rrhf_scan_next(struct rfid_scan *scan,
					  const struct rfid_frame *reply,
					  struct rfid_order *order)
{
	bool vicinity = scan->air & 1U << RFID_AIR_ISO15693;
	bool proximity = scan->air & 1U << RFID_AIR_ISO14443A;
	const u8 flags = RRHF_FLAGS_16_SLOTS;

	if (scan->step < RRHF_SENT_15693 && (vicinity || !proximity)) {
		scan->step = RRHF_SENT_15693;
		rfid_order_set(order, RRHF_INVENTORY_16, &flags, 1);
	} else if (scan->step < RRHF_SENT_14443A && (proximity || !vicinity)) {
		scan->step = RRHF_SENT_14443A;
		order->command = RRHF_INVENTORY_14443A;
	} else {
		scan->step = RRHF_BETWEEN_ROUNDS;
		return RFID_SCAN_ROUND_DONE;
	}
	order->timeout_ms = RRHF_POLL_TIMEOUT_MS;
	return RFID_SCAN_SEND;
}

/* The reader's own timer is set first, in case the release never comes. */
static bool rrhf_relay_close(u8 relay, u32 pulse_ms, unsigned int step,
			     struct rfid_order *order)
{
	const u8 timer[] = { relay, rfid_pulse_units(pulse_ms, 100) };
	const u8 on[] = { relay, 1 };

	if (step == 0)
		rfid_order_set(order, RRHF_RELAY_AUTO_OFF, timer, sizeof(timer));
	else if (step == 1)
		rfid_order_set(order, RRHF_SWITCH_RELAY, on, sizeof(on));
	return step <= 1;
}

static void rrhf_relay_open(u8 relay, struct rfid_order *order)
{
	const u8 off[] = { relay, 0 };

	rfid_order_set(order, RRHF_SWITCH_RELAY, off, sizeof(off));
}

static const struct rfid_order rrhf_probe = { .command = RRHF_INFO };

const struct rfid_proto rfid_proto_rrhfoem04 = {
	.name = "rrhfoem04",
	.id = RFID_PROTOCOL_RRHFOEM04,
	.baud = 19200,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.relays = 2,
	.probe = &rrhf_probe,
	.parse = rrhf_parse,
	.typical = rrhf_typical,
	.evidence = rrhf_evidence,
	.encode = rrhf_encode,
	.decode = rrhf_decode,
	.match = rrhf_match,
	.scan_next = rrhf_scan_next,
	.relay_close = rrhf_relay_close,
	.relay_open = rrhf_relay_open,
};

const struct rfid_proto rfid_proto_rrhfoem04_alt = {
	.name = "rrhfoem04-alt",
	.id = RFID_PROTOCOL_RRHFOEM04_ALT,
	.opt_in = true,
	.baud = 19200,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.relays = 2,
	.probe = &rrhf_probe,
	.parse = rrhf_alt_parse,
	.typical = rrhf_typical,
	.encode = rrhf_alt_encode,
	.decode = rrhf_decode,
	.match = rrhf_match,
	.scan_next = rrhf_scan_next,
	.relay_close = rrhf_relay_close,
	.relay_open = rrhf_relay_open,
};
