// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Chafon M-200: CF, address, command(2), length, [status], data, CRC(2).
 * m200-alt has the same frames and another table of commands.
 */
#include "family.h"

#define M200_START 0xcf
#define M200_BROADCAST 0xff
#define M200_HEAD 5
#define M200_CRC 2

#define M200_INVENTORY 0x0001
#define M200_STOP 0x0002
#define M200_FACTORY_RESET 0x0052
#define M200_SET_PARAMS 0x0071
#define M200_GET_PARAMS 0x0072
#define M200_RELAY_1 0x0077
#define M200_GET_LEVELS 0x0081
#define M200_GATE_STATUS 0x0082

#define M200_ALT_INFO 0x0021
#define M200_ALT_INVENTORY 0x0027
#define M200_ALT_STOP 0x0028

#define M200_OK 0x00
#define M200_GATE_UNASKED 0x01
#define M200_FINISHED 0x12
#define M200_TAG_TOO_LONG 0x17

#define M200_RELAY_RELEASE 0x01
#define M200_RELAY_CLOSE 0x02

/* Both tables put five bytes before an EPC, the last being its length. */
#define M200_TAG_HEAD 5

#define M200_PARAMS_LEN 25

/* An empty field answers each start, and the run may go on all the same. */
#define M200_REST_MS 200

#define M200_GATE_LONG 37
#define M200_GATE_SHORT 6
#define M200_GATE_CODE_MAX 31
#define M200_GATE_IN 0x10
#define M200_GATE_OUT 0x20
#define M200_GATE_ALARM 0x50
#define M200_GATE_NO_ALARM 0x51

static int m200_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	bool reply = parser->from == RFID_FROM_READER;
	struct rfid_frame *frame = &parser->frame;
	size_t size;

	if (len < M200_HEAD)
		return M200_HEAD;
	if (reply && !bytes[4])
		return RFID_PARSE_BAD_LENGTH;
	size = M200_HEAD + bytes[4] + M200_CRC;
	if (len < size)
		return size;

	rfid_frame_span(frame, bytes, size, M200_HEAD + reply, M200_CRC);
	rfid_frame_set_address(frame, bytes[1]);
	frame->command = rfid_be16(bytes + 2);
	if (reply)
		rfid_frame_set_status(frame, bytes[M200_HEAD]);
	if (rfid_crc_mcrf4xx(bytes, size - M200_CRC) !=
	    rfid_be16(bytes + size - M200_CRC))
		return RFID_PARSE_BAD_CHECK;
	return size;
}

static int m200_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	u16 address = rfid_message_address(message, from, M200_BROADCAST);
	bool reply = from == RFID_FROM_READER;
	size_t len;

	if (address > 0xff || (reply && message->status > 0xff))
		return -EINVAL;
	if (message->len + reply > 0xff)
		return -EMSGSIZE;

	out[0] = M200_START;
	out[1] = address;
	rfid_put_be16(out + 2, message->command);
	out[4] = message->len + reply;
	if (reply)
		out[M200_HEAD] = message->status;
	len = rfid_put_data(out, M200_HEAD + reply, message);
	rfid_put_be16(out + len, rfid_crc_mcrf4xx(out, len));
	return len + M200_CRC;
}

static bool m200_tag_fits(const u8 *data, size_t len)
{
	return len >= M200_TAG_HEAD && data[4] <= RFID_ID_MAX &&
	       data[4] <= len - M200_TAG_HEAD;
}

static bool m200_decode_tag(const struct rfid_frame *frame,
			    struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;

	if (!m200_tag_fits(data, frame->data_len))
		return !frame->data_len;

	rfid_tag_start(&tag, frame, RFID_AIR_GEN2, data + M200_TAG_HEAD,
		       data[4]);
	tag.fields |= RFID_HAS_RSSI | RFID_HAS_RSSI_RAW | RFID_HAS_CHANNEL;
	tag.rssi_raw = rfid_be16(data);
	tag.rssi_mbm = (s16)tag.rssi_raw * 10;
	rfid_tag_set_antenna(&tag, data[2]);
	tag.channel = data[3];
	rfid_tag_emit(&tag, sink);
	return true;
}

static bool m200_decode_gate(const struct rfid_frame *frame,
			     struct rfid_sink *sink)
{
	bool unasked = frame->status == M200_GATE_UNASKED;
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_gate_event gate = {
		.fields = RFID_HAS_ADDRESS | RFID_HAS_READER_TIME,
		.address = frame->address,
		.source = RFID_GATE_SOURCE_READER,
	};

	if (frame->data_len == M200_GATE_SHORT) {
		gate.fields |= RFID_HAS_INPUTS;
		gate.inputs = data[1];
	} else if (frame->data_len != M200_GATE_LONG) {
		return !frame->data_len;
	} else if (unasked && data[1]) {
		if (data[1] > M200_GATE_CODE_MAX)
			return false;
		gate.fields |= RFID_HAS_ID;
		rfid_id_set(&gate.id, data + 2, data[1]);
	}
	gate.reader_time_us = rfid_be32(data + frame->data_len - 4) * 1000ULL;

	if (data[0] == M200_GATE_IN)
		gate.direction = RFID_DIRECTION_IN;
	if (data[0] == M200_GATE_OUT)
		gate.direction = RFID_DIRECTION_OUT;
	if (data[0] == M200_GATE_ALARM || data[0] == M200_GATE_NO_ALARM)
		gate.fields |= RFID_HAS_ALARM;
	gate.alarm = data[0] == M200_GATE_ALARM;

	/* A reply that says "nothing happened" is no event. */
	if (unasked || data[0])
		sink->gate(sink, &gate);
	return true;
}

static bool m200_decode(const struct rfid_frame *frame,
			struct rfid_session *session, struct rfid_sink *sink)
{
	if (frame->command == M200_INVENTORY && frame->status == M200_OK)
		return m200_decode_tag(frame, sink);
	if (frame->command == M200_GATE_STATUS &&
	    frame->status <= M200_GATE_UNASKED)
		return m200_decode_gate(frame, sink);
	return true;
}

static enum rfid_evidence m200_evidence(const struct rfid_frame *frame)
{
	u16 command = frame->command;

	/* The gap holds the codes that only m200-alt has. */
	if (!command || (command > 0x13 && command < 0x50) || command > 0x84)
		return RFID_EVIDENCE_NONE;
	if (frame->status <= M200_GATE_UNASKED || !frame->data_len)
		return RFID_EVIDENCE_PROOF;
	return RFID_EVIDENCE_NONE;
}

static bool m200_from_other(const struct rfid_message *request,
			    const struct rfid_frame *frame)
{
	/* The manual shows replies from the broadcast address. */
	return frame->address != M200_BROADCAST &&
	       rfid_from_other(request, frame, M200_BROADCAST);
}

static bool m200_ends_inventory(const struct rfid_frame *frame)
{
	return frame->status != M200_OK && frame->status != M200_TAG_TOO_LONG;
}

static enum rfid_match m200_match_inventory(const struct rfid_frame *frame)
{
	if (!m200_ends_inventory(frame))
		return RFID_MATCH_PART;
	return frame->status == M200_FINISHED ? RFID_MATCH_OK :
						RFID_MATCH_FAILED;
}

static enum rfid_match m200_match(const struct rfid_message *request,
				  const struct rfid_frame *frame)
{
	bool readdresses = request->command == M200_SET_PARAMS ||
			   request->command == M200_FACTORY_RESET;

	if (frame->command != request->command ||
	    (!readdresses && m200_from_other(request, frame)))
		return RFID_MATCH_NO;
	if (frame->command == M200_INVENTORY)
		return m200_match_inventory(frame);
	if (frame->command == M200_GATE_STATUS &&
	    frame->status == M200_GATE_UNASKED && frame->data_len)
		return RFID_MATCH_NO;
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

/* In the other table the probe's code is a restart, which has less to say. */
static const struct rfid_proto *m200_identify(const struct rfid_frame *reply)
{
	return reply->data_len < M200_PARAMS_LEN ? &rfid_proto_m200_alt :
						   &rfid_proto_m200;
}

static enum rfid_scan_step m200_scan_next(struct rfid_scan *scan,
					  const struct rfid_frame *reply,
					  struct rfid_order *order)
{
	/* For 0 seconds, which is until stopped. */
	static const struct rfid_order start = {
		.command = M200_INVENTORY,
		.no_reply = true,
		.len = 5,
	};

	scan->rest_ms = M200_REST_MS;
	return rfid_stream_next(&rfid_proto_m200, &start, scan, reply, order);
}

static bool m200_scan_ended(const struct rfid_frame *frame)
{
	return frame->command == M200_INVENTORY && m200_ends_inventory(frame);
}

static bool m200_relay_close(u8 relay, u32 pulse_ms, unsigned int step,
			     struct rfid_order *order)
{
	const u8 data[] = { M200_RELAY_CLOSE, rfid_pulse_units(pulse_ms, 1000) };

	if (step)
		return false;
	rfid_order_set(order, M200_RELAY_1 + relay - 1, data, sizeof(data));
	return true;
}

static void m200_relay_open(u8 relay, struct rfid_order *order)
{
	const u8 data[] = { M200_RELAY_RELEASE, 0 };

	rfid_order_set(order, M200_RELAY_1 + relay - 1, data, sizeof(data));
}

static const struct rfid_order m200_ask_inputs = {
	.command = M200_GET_LEVELS,
	.timeout_ms = RFID_INPUTS_TIMEOUT_MS,
};

static int m200_input_levels(const struct rfid_frame *reply)
{
	return reply->data_len >= 2 ? rfid_frame_payload(reply)[0] : -1;
}

static const struct rfid_order m200_probe = { .command = M200_GET_PARAMS };

static const struct rfid_order m200_stop = {
	.command = M200_STOP,
	.timeout_ms = RFID_STOP_TIMEOUT_MS,
};

const struct rfid_proto rfid_proto_m200 = {
	.name = "m200",
	.id = RFID_PROTOCOL_M200,
	.baud = 115200,
	.timeout_ms = 2000,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.relays = 2,
	.relay_timed = true,
	.inputs = 8,
	.probe = &m200_probe,
	.start = M200_START,
	.parse = m200_parse,
	.evidence = m200_evidence,
	.encode = m200_encode,
	.decode = m200_decode,
	.match = m200_match,
	.identify = m200_identify,
	.scan_next = m200_scan_next,
	.scan_ended = m200_scan_ended,
	.scan_stop = &m200_stop,
	.relay_close = m200_relay_close,
	.relay_open = m200_relay_open,
	.ask_inputs = &m200_ask_inputs,
	.input_levels = m200_input_levels,
};

static bool m200_alt_decode(const struct rfid_frame *frame,
			    struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	const u8 *end = data + frame->data_len;
	struct rfid_tag tag;
	const u8 *at;

	if (frame->command == M200_ALT_INFO && frame->status == M200_OK)
		session->verified = true;
	if (frame->command != M200_ALT_INVENTORY || frame->status != M200_OK)
		return true;

	for (at = data; at < end; at += M200_TAG_HEAD + at[4])
		if (!m200_tag_fits(at, end - at))
			return false;

	for (at = data; at < end; at += M200_TAG_HEAD + at[4]) {
		rfid_tag_start(&tag, frame, RFID_AIR_GEN2, at + M200_TAG_HEAD,
			       at[4]);
		tag.fields |= RFID_HAS_RSSI | RFID_HAS_RSSI_RAW | RFID_HAS_PC;
		tag.rssi_raw = at[0];
		tag.rssi_mbm = (s8)at[0] * 100;
		rfid_tag_set_antenna(&tag, at[1]);
		tag.pc = rfid_be16(at + 2);
		rfid_tag_emit(&tag, sink);
	}
	return true;
}

static enum rfid_match m200_alt_match(const struct rfid_message *request,
				      const struct rfid_frame *frame)
{
	if (frame->command != request->command ||
	    m200_from_other(request, frame))
		return RFID_MATCH_NO;
	if (frame->command == M200_ALT_INVENTORY)
		return m200_match_inventory(frame);
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

/* This table's "get all parameters" would wipe a real M-200. */
static bool m200_alt_permits(const struct rfid_session *session, u16 command)
{
	return session->verified || command == M200_ALT_INFO;
}

static const struct rfid_order m200_alt_probe = { .command = M200_ALT_INFO };

static enum rfid_scan_step m200_alt_scan_next(struct rfid_scan *scan,
					      const struct rfid_frame *reply,
					      struct rfid_order *order)
{
	static const struct rfid_order start = {
		.command = M200_ALT_INVENTORY,
		.no_reply = true,
		.len = 2,
	};
	u8 *info_sent = &scan->scratch[0];

	if (!*info_sent) {
		*info_sent = true;
		*order = m200_alt_probe;
		return RFID_SCAN_SEND;
	}
	if (!scan->session->verified)
		return RFID_SCAN_FAILED;
	return rfid_stream_next(&rfid_proto_m200_alt, &start, scan, reply,
				order);
}

static bool m200_alt_scan_ended(const struct rfid_frame *frame)
{
	return frame->command == M200_ALT_INVENTORY &&
	       m200_ends_inventory(frame);
}

static const struct rfid_order m200_alt_stop = {
	.command = M200_ALT_STOP,
	.timeout_ms = RFID_STOP_TIMEOUT_MS,
};

const struct rfid_proto rfid_proto_m200_alt = {
	.name = "m200-alt",
	.id = RFID_PROTOCOL_M200_ALT,
	.opt_in = true,
	.baud = 115200,
	.timeout_ms = 2000,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.probe = &m200_alt_probe,
	.behind_sibling = true,
	.start = M200_START,
	.parse = m200_parse,
	.encode = m200_encode,
	.decode = m200_alt_decode,
	.match = m200_alt_match,
	.permits = m200_alt_permits,
	.scan_next = m200_alt_scan_next,
	.scan_ended = m200_alt_scan_ended,
	.scan_stop = &m200_alt_stop,
};
