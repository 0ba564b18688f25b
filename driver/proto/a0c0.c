// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A0, length, reader id, command, status, data, sum, C0; alike both ways. */
#include "family.h"

#define A0C0_START 0xa0
#define A0C0_END 0xc0
#define A0C0_HEAD 5
#define A0C0_TAIL 2
#define A0C0_EMPTY (A0C0_HEAD + A0C0_TAIL)
#define A0C0_EPC 12

#define A0C0_VERSION 0x01
#define A0C0_GET_ID 0x02
#define A0C0_SET_ID 0x04
#define A0C0_GET_MODE 0x08
#define A0C0_READ 0x80
#define A0C0_INVENTORY 0x91

#define A0C0_SINGLE_POLL 0x00
#define A0C0_POLL_TIMEOUT_MS 300

/* The data in a successful reply */
static size_t a0c0_reply_len(u16 command)
{
	switch (command) {
	case A0C0_GET_MODE:
		return 1;
	case A0C0_VERSION:
		return 2;
	case A0C0_GET_ID:
	case A0C0_READ:
		return 4;
	case A0C0_INVENTORY:
		return A0C0_EPC;
	default:
		return 0;
	}
}

static enum rfid_doubt a0c0_doubt(const struct rfid_frame *frame)
{
	if (!frame->data_len ||
	    (!frame->status && a0c0_reply_len(frame->command)))
		return RFID_DOUBT_SOME;
	return RFID_DOUBT_MUCH;
}

static int a0c0_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	struct rfid_frame *frame = &parser->frame;
	size_t size;

	if (len < 2)
		return 2;
	size = bytes[1];
	if (size < A0C0_EMPTY)
		return RFID_PARSE_BAD_LENGTH;
	if (len < size)
		return size;
	if (bytes[size - 1] != A0C0_END ||
	    bytes[size - 2] != rfid_sum(bytes + 1, size - 1 - A0C0_TAIL))
		return RFID_PARSE_BAD_CHECK;

	rfid_frame_span(frame, bytes, size, A0C0_HEAD, A0C0_TAIL);
	rfid_frame_set_address(frame, bytes[2]);
	frame->command = bytes[3];
	rfid_frame_set_status(frame, bytes[4]);
	parser->doubt = a0c0_doubt(frame);
	return size;
}

static int a0c0_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	u16 status = from == RFID_FROM_READER ? message->status : 0;
	u16 address = rfid_message_address(message, from, 0);
	size_t len;

	if ((address | message->command | status) > 0xff)
		return -EINVAL;
	if (message->len > 0xff - A0C0_EMPTY)
		return -EMSGSIZE;

	out[0] = A0C0_START;
	out[1] = A0C0_EMPTY + message->len;
	out[2] = address;
	out[3] = message->command;
	out[4] = status;
	len = rfid_put_data(out, A0C0_HEAD, message);
	out[len] = rfid_sum(out + 1, len - 1);
	out[len + 1] = A0C0_END;
	return len + A0C0_TAIL;
}

static bool a0c0_typical(const u8 *bytes, size_t len)
{
	if (bytes[1] != A0C0_EMPTY && bytes[1] != A0C0_EMPTY + A0C0_EPC)
		return false;
	return len < 4 || bytes[3] == A0C0_INVENTORY;
}

static bool a0c0_decode(const struct rfid_frame *frame,
			struct rfid_session *session, struct rfid_sink *sink)
{
	struct rfid_tag tag;

	if (frame->command != A0C0_INVENTORY || frame->status)
		return true;
	if (frame->data_len != A0C0_EPC)
		return !frame->data_len;
	rfid_tag_start(&tag, frame, RFID_AIR_GEN2, rfid_frame_payload(frame),
		       A0C0_EPC);
	rfid_tag_emit(&tag, sink);
	return true;
}

static enum rfid_evidence a0c0_evidence(const struct rfid_frame *frame)
{
	bool fits = !frame->status &&
		    frame->data_len == a0c0_reply_len(frame->command);

	if (frame->command == A0C0_VERSION && fits)
		return RFID_EVIDENCE_HINT;
	if (frame->command != A0C0_INVENTORY)
		return RFID_EVIDENCE_NONE;
	if (!fits)
		return frame->data_len ? RFID_EVIDENCE_NONE :
					 RFID_EVIDENCE_HINT;
	/* With this byte it may be the start of an r2000's buffer record. */
	return rfid_frame_payload(frame)[1] == 0x0a ? RFID_EVIDENCE_HINT :
						      RFID_EVIDENCE_PROOF;
}

/* An echo passes every check; only the size of its data gives it away. */
static bool a0c0_is_echo(const struct rfid_message *request,
			 const struct rfid_frame *frame)
{
	if (frame->status || frame->data_len != request->len ||
	    frame->data_len == a0c0_reply_len(frame->command))
		return false;
	return !request->len ||
	       !memcmp(rfid_frame_payload(frame), request->data, request->len);
}

static enum rfid_match a0c0_match(const struct rfid_message *request,
				  const struct rfid_frame *frame)
{
	if (frame->command != request->command || a0c0_is_echo(request, frame))
		return RFID_MATCH_NO;
	if (request->command != A0C0_SET_ID &&
	    rfid_from_other(request, frame, -1))
		return RFID_MATCH_NO;
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

enum a0c0_step {
	A0C0_BETWEEN_ROUNDS,
	A0C0_SENT_POLL,
	A0C0_SENT_PROBE,
};

static enum rfid_scan_step a0c0_scan_next(struct rfid_scan *scan,
					  const struct rfid_frame *reply,
					  struct rfid_order *order)
{
	const u8 mode = A0C0_SINGLE_POLL;

	if (scan->step == A0C0_BETWEEN_ROUNDS) {
		scan->step = A0C0_SENT_POLL;
		rfid_order_set(order, A0C0_INVENTORY, &mode, 1);
		order->may_be_silent = true;
	} else if (scan->step == A0C0_SENT_POLL && !reply) {
		/* Silence may mean an empty field, or no reader. */
		scan->step = A0C0_SENT_PROBE;
		order->command = A0C0_VERSION;
	} else {
		scan->step = A0C0_BETWEEN_ROUNDS;
		return RFID_SCAN_ROUND_DONE;
	}
	order->timeout_ms = A0C0_POLL_TIMEOUT_MS;
	return RFID_SCAN_SEND;
}

static const struct rfid_order a0c0_probe = { .command = A0C0_VERSION };

const struct rfid_proto rfid_proto_a0c0 = {
	.name = "a0c0",
	.id = RFID_PROTOCOL_A0C0,
	.baud = 115200,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.probe = &a0c0_probe,
	.start = A0C0_START,
	.parse = a0c0_parse,
	.typical = a0c0_typical,
	.evidence = a0c0_evidence,
	.encode = a0c0_encode,
	.decode = a0c0_decode,
	.match = a0c0_match,
	.scan_next = a0c0_scan_next,
};
