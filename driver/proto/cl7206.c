// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* CLOU CL7206: AA, control(2), [address], length(2), payload, CRC(2). */
#include "family.h"

#define CL7206_INPUTS 4
#define CL7206_START 0xaa
#define CL7206_HEAD 5
#define CL7206_CRC 2
#define CL7206_RECEIVE_MAX 1024
#define CL7206_SEND_MAX 1023

/* Bits of the control word */
#define CL7206_RESERVED 0xc000
#define CL7206_RS485 0x2000
#define CL7206_UNASKED 0x1000

#define CL7206_INFO 0x0100
#define CL7206_SET_OUTPUTS 0x0109
#define CL7206_GET_INPUTS 0x010a
#define CL7206_LINK_ANSWER 0x0112
#define CL7206_FACTORY_RESET 0x0114
#define CL7206_SET_RS485 0x0115
#define CL7206_REPLAY 0x011b
#define CL7206_ACKNOWLEDGE 0x011d
#define CL7206_LOAD_WHITELIST 0x0121
#define CL7206_INVENTORY 0x0210
#define CL7206_STOP 0x02ff
#define CL7206_UPGRADE 0x0400
#define CL7206_UPGRADE_RF 0x0401
#define CL7206_REJECTED 0x1000
#define CL7206_TRIGGER_BEGAN 0x1100
#define CL7206_TRIGGER_ENDED 0x1101
#define CL7206_LINK_CHECK 0x1112
#define CL7206_TAG 0x1200
#define CL7206_INVENTORY_OVER 0x1201
#define CL7206_TAG_6B 0x1220
#define CL7206_TAG_GB 0x1230

#define CL7206_ERROR_BAD_CRC 1
#define CL7206_CONTINUOUS 1
#define CL7206_REPLAY_BEGINS 0
#define CL7206_REPLAY_LAPSE_NS 2000000000ULL

/* The options of a tag report that become fields */
enum cl7206_pid {
	CL7206_PID_RSSI = 0x01,
	CL7206_PID_TID = 0x03,
	CL7206_PID_SUB_ANTENNA = 0x06,
	CL7206_PID_TIME = 0x07,
	CL7206_PID_SEQUENCE = 0x08,
	CL7206_PID_FREQUENCY = 0x09,
	CL7206_PID_PHASE = 0x0a,
	CL7206_PID_READ_COUNT = 0x10,
	CL7206_PID_RSSI_DB = 0x11,
	CL7206_PID_EAS = 0x14,
};

/* The size of each option by PID; 0 if unknown. */
#define VAR 0xff /* a 16-bit count, then that many bytes */
static const u8 cl7206_option_size[] = {
	[0x01] = 1,  [0x02] = 1,   [0x03] = VAR, [0x04] = VAR, [0x05] = VAR,
	[0x06] = 1,  [0x07] = 8,   [0x08] = 4,	 [0x09] = 4,   [0x0a] = 1,
	[0x0b] = 8,  [0x0c] = VAR, [0x0d] = 10,	 [0x0e] = VAR, [0x0f] = 4,
	[0x10] = 4,  [0x11] = 1,   [0x12] = 4,	 [0x13] = 2,   [0x14] = 1,
};

/* Commands whose reply starts with a result byte */
static const u16 cl7206_with_result[] = {
	0x0102, 0x0104, 0x0107, 0x0109, 0x010b, 0x010d, 0x0110, 0x0113,
	0x0114, 0x0115, 0x0117, 0x0119, 0x011c, 0x011e, 0x011f, 0x0123,
	0x012d, 0x012f, 0x0201, 0x0203, 0x0205, 0x0207, 0x0209, 0x020b,
	0x020d, 0x0210, 0x0211, 0x0212, 0x0213, 0x02ff,
};

static int cl7206_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	struct rfid_frame *frame = &parser->frame;
	size_t head, size;
	u16 control;

	if (len < 3)
		return 3;
	control = rfid_be16(bytes + 1);
	if (control & CL7206_RESERVED)
		return RFID_PARSE_JUNK;
	head = CL7206_HEAD + !!(control & CL7206_RS485);
	if (len < head)
		return head;
	size = rfid_be16(bytes + head - 2);
	if (size > CL7206_RECEIVE_MAX)
		return RFID_PARSE_BAD_LENGTH;
	size += head + CL7206_CRC;
	if (len < size)
		return size;

	rfid_frame_span(frame, bytes, size, head, CL7206_CRC);
	frame->command = control & ~CL7206_RS485;
	if (control & CL7206_RS485)
		rfid_frame_set_address(frame, bytes[3]);
	return rfid_crc_buypass(bytes + 1, size - 1) ? RFID_PARSE_BAD_CHECK :
						       (int)size;
}

static int cl7206_encode(const struct rfid_message *message,
			 enum rfid_from from, u8 *out)
{
	size_t head = CL7206_HEAD + message->addressed;
	u16 control = message->command;
	size_t len;

	if (control & (CL7206_RESERVED | CL7206_RS485) ||
	    (message->addressed && message->address > 0xff))
		return -EINVAL;
	if (message->len >
	    (from == RFID_FROM_HOST ? CL7206_SEND_MAX : CL7206_RECEIVE_MAX))
		return -EMSGSIZE;

	if (message->addressed) {
		control |= CL7206_RS485;
		out[3] = message->address;
	}
	out[0] = CL7206_START;
	rfid_put_be16(out + 1, control);
	rfid_put_be16(out + head - 2, message->len);
	len = rfid_put_data(out, head, message);
	rfid_put_be16(out + len, rfid_crc_buypass(out + 1, len - 1));
	return len + CL7206_CRC;
}

static u64 cl7206_time_us(const u8 *bytes)
{
	return rfid_be32(bytes) * 1000000ULL + rfid_be32(bytes + 4);
}

/* Stores an option in @tag, and returns its RFID_HAS_* bit. */
static u32 cl7206_option(struct rfid_tag *tag, u8 pid, const u8 *value,
			 size_t len)
{
	switch (pid) {
	case CL7206_PID_RSSI:
		tag->rssi_raw = value[0];
		return RFID_HAS_RSSI_RAW;
	case CL7206_PID_TID:
		if (!len || len > RFID_ID_MAX || tag->tid.len)
			return 0;
		rfid_id_set(&tag->tid, value, len);
		return RFID_HAS_TID;
	case CL7206_PID_SUB_ANTENNA:
		tag->sub_antenna = value[0];
		return RFID_HAS_SUB_ANTENNA;
	case CL7206_PID_TIME:
		tag->reader_time_us = cl7206_time_us(value);
		return RFID_HAS_READER_TIME;
	case CL7206_PID_SEQUENCE:
		tag->reader_seq = rfid_be32(value);
		return RFID_HAS_READER_SEQ;
	case CL7206_PID_FREQUENCY:
		tag->frequency_khz = rfid_be32(value);
		return RFID_HAS_FREQUENCY;
	case CL7206_PID_PHASE:
		tag->phase = value[0];
		return RFID_HAS_PHASE;
	case CL7206_PID_READ_COUNT:
		tag->read_count = rfid_be32(value);
		return RFID_HAS_READ_COUNT;
	case CL7206_PID_RSSI_DB:
		tag->rssi_mbm = (s8)value[0] * 100;
		return RFID_HAS_RSSI;
	case CL7206_PID_EAS:
		tag->eas = value[0];
		return RFID_HAS_EAS;
	default:
		return 0;
	}
}

/* Returns false if an option of known size runs past the end. */
static bool cl7206_options(struct rfid_tag *tag, const u8 *at, const u8 *end)
{
	while (at < end) {
		u8 pid = *at++;
		int len;

		/* What has no known size cannot be stepped over. */
		if (pid >= ARRAY_SIZE(cl7206_option_size) ||
		    !cl7206_option_size[pid])
			break;
		len = cl7206_option_size[pid];
		if (len == VAR) {
			if (end - at < 2)
				return false;
			len = rfid_be16(at);
			at += 2;
		}
		if (end - at < len)
			return false;
		tag->fields |= cl7206_option(tag, pid, at, len);
		at += len;
	}
	return true;
}

/* 0 means "no replay", and a caller without a clock gives that as the time. */
static u64 cl7206_replay_time(const struct rfid_frame *frame)
{
	return frame->time_ns ? frame->time_ns : 1;
}

static void cl7206_mark_stored(struct rfid_tag *tag,
			       const struct rfid_frame *frame,
			       struct rfid_session *session)
{
	if (frame->time_ns > session->replay_ns + CL7206_REPLAY_LAPSE_NS) {
		session->replay_ns = 0;
		return;
	}
	tag->flags |= RFID_TAG_STORED;
	/* Stored tags are numbered. Others must not keep a lost replay open. */
	if (tag->fields & RFID_HAS_READER_SEQ)
		session->replay_ns = cl7206_replay_time(frame);
}

/* EPC length(2), EPC, PC(2), antenna, options */
static bool cl7206_decode_tag(const struct rfid_frame *frame, enum rfid_air air,
			      struct rfid_session *session,
			      struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;
	size_t len;

	if (frame->data_len < 5)
		return false;
	len = rfid_be16(data);
	if (len > RFID_ID_MAX || len + 5 > frame->data_len)
		return false;

	rfid_tag_start(&tag, frame, air, data + 2, len);
	tag.fields |= RFID_HAS_PC;
	tag.pc = rfid_be16(data + 2 + len);
	rfid_tag_set_antenna(&tag, data[4 + len]);
	if (!cl7206_options(&tag, data + 5 + len, data + frame->data_len))
		return false;
	if (session->replay_ns)
		cl7206_mark_stored(&tag, frame, session);
	rfid_tag_emit(&tag, sink);
	return true;
}

/* Port from 0, level, time(8) */
static bool cl7206_decode_input(const struct rfid_frame *frame,
				struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_input input = { .address = frame->address };

	if (frame->data_len < 2 || data[0] == 0xff)
		return false;
	if (frame->flags & RFID_FRAME_HAS_ADDRESS)
		input.fields = RFID_HAS_ADDRESS;
	input.port = data[0] + 1;
	input.level = !!data[1];
	if (frame->data_len >= 10) {
		input.fields |= RFID_HAS_READER_TIME;
		input.reader_time_us = cl7206_time_us(data + 2);
	}
	sink->input(sink, &input);
	return true;
}

static bool cl7206_replay_begins(const struct rfid_frame *frame)
{
	return frame->data_len &&
	       rfid_frame_payload(frame)[0] == CL7206_REPLAY_BEGINS;
}

static bool cl7206_decode(const struct rfid_frame *frame,
			  struct rfid_session *session, struct rfid_sink *sink)
{
	enum rfid_air air = RFID_AIR_GEN2;

	switch (frame->command) {
	case CL7206_TAG:
		break;
	case CL7206_TAG_6B:
		air = RFID_AIR_ISO18000_6B;
		break;
	case CL7206_TAG_GB:
		air = RFID_AIR_GB;
		break;
	case CL7206_TRIGGER_BEGAN:
	case CL7206_TRIGGER_ENDED:
		return cl7206_decode_input(frame, sink);
	case CL7206_REPLAY:
		if (cl7206_replay_begins(frame))
			session->replay_ns = cl7206_replay_time(frame);
		else if (frame->data_len)
			session->replay_ns = 0;
		return true;
	default:
		return true;
	}
	/* The other two layouts are a guess, so a misfit is no fault. */
	return cl7206_decode_tag(frame, air, session, sink) ||
	       air != RFID_AIR_GEN2;
}

static enum rfid_evidence cl7206_evidence(const struct rfid_frame *frame)
{
	u8 type = (frame->command & ~CL7206_UNASKED) >> 8;
	u8 message = frame->command & 0xff;

	if (type > 2 || (message > 0x31 && message != 0xff))
		return RFID_EVIDENCE_NONE;
	if (frame->command == CL7206_TAG)
		return RFID_EVIDENCE_PROOF;
	/* An r200 frame has the same header, and ends in DD. */
	if (frame->data_len > 0xff || (!(frame->command & CL7206_UNASKED) &&
				       frame->bytes[frame->len - 1] == 0xdd))
		return RFID_EVIDENCE_HINT;
	return RFID_EVIDENCE_PROOF;
}

/* Error, state, the control word at fault(2), its length(2) */
static bool cl7206_rejects(const struct rfid_frame *frame, u16 command)
{
	const u8 *data = rfid_frame_payload(frame);
	u16 named;

	if (frame->data_len < 4 || data[0] == CL7206_ERROR_BAD_CRC)
		return true;
	named = rfid_be16(data + 2) & ~CL7206_RS485;
	return !named || named == command;
}

static bool cl7206_failed(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);
	size_t i;

	if (frame->command == CL7206_LOAD_WHITELIST ||
	    frame->command == CL7206_UPGRADE ||
	    frame->command == CL7206_UPGRADE_RF)
		return frame->data_len <= 4 || data[4];

	for (i = 0; i < ARRAY_SIZE(cl7206_with_result); i++)
		if (frame->command == cl7206_with_result[i])
			return !frame->data_len || data[0];
	return false;
}

static enum rfid_match cl7206_match(const struct rfid_message *request,
				    const struct rfid_frame *frame)
{
	bool readdresses = request->command == CL7206_SET_RS485 ||
			   request->command == CL7206_FACTORY_RESET;

	if (frame->flags & RFID_FRAME_HAS_ADDRESS && !readdresses &&
	    rfid_from_other(request, frame, -1))
		return RFID_MATCH_NO;
	if (frame->command == CL7206_REJECTED &&
	    cl7206_rejects(frame, request->command))
		return RFID_MATCH_REJECTED;
	if (frame->command != request->command ||
	    frame->command & CL7206_UNASKED)
		return RFID_MATCH_NO;
	if (frame->command == CL7206_REPLAY && cl7206_replay_begins(frame))
		return RFID_MATCH_PART;
	return cl7206_failed(frame) ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

static bool cl7206_answer(const struct rfid_frame *frame,
			  struct rfid_order *order)
{
	if (frame->command != CL7206_LINK_CHECK || frame->data_len < 4)
		return false;
	rfid_order_set(order, CL7206_LINK_ANSWER, rfid_frame_payload(frame), 4);
	order->no_reply = true;
	return true;
}

static bool cl7206_acknowledge(const struct rfid_tag *tag,
			       struct rfid_order *order)
{
	u8 data[4];

	if (!(tag->fields & RFID_HAS_READER_SEQ))
		return false;
	rfid_put_be16(data, tag->reader_seq >> 16);
	rfid_put_be16(data + 2, tag->reader_seq & 0xffff);
	rfid_order_set(order, CL7206_ACKNOWLEDGE, data, sizeof(data));
	order->no_reply = true;
	return true;
}

static enum rfid_scan_step cl7206_scan_next(struct rfid_scan *scan,
					    const struct rfid_frame *reply,
					    struct rfid_order *order)
{
	const struct rfid_order start = {
		.command = CL7206_INVENTORY,
		.len = 2,
		.data = { scan->antennas & 0xff, CL7206_CONTINUOUS },
	};

	return rfid_stream_next(&rfid_proto_cl7206, &start, scan, reply, order);
}

static bool cl7206_scan_ended(const struct rfid_frame *frame)
{
	return frame->command == CL7206_INVENTORY_OVER;
}

static void cl7206_set_output(u8 output, u8 level, struct rfid_order *order)
{
	const u8 data[] = { output, level };

	rfid_order_set(order, CL7206_SET_OUTPUTS, data, sizeof(data));
}

static bool cl7206_relay_close(u8 relay, u32 pulse_ms, unsigned int step,
			       struct rfid_order *order)
{
	if (step)
		return false;
	cl7206_set_output(relay, 1, order);
	return true;
}

static void cl7206_relay_open(u8 relay, struct rfid_order *order)
{
	cl7206_set_output(relay, 0, order);
}

static const struct rfid_order cl7206_ask_inputs = {
	.command = CL7206_GET_INPUTS,
	.timeout_ms = RFID_INPUTS_TIMEOUT_MS,
};

static int cl7206_input_levels(const struct rfid_frame *reply)
{
	const u8 *pair = rfid_frame_payload(reply);
	int i, levels = 0;

	/* Models with fewer inputs may list fewer. */
	if (!reply->data_len || reply->data_len % 2)
		return -1;
	for (i = 0; i < reply->data_len; i += 2) {
		if (!pair[i] || pair[i] > CL7206_INPUTS || pair[i + 1] > 1)
			return -1;
		levels |= pair[i + 1] << (pair[i] - 1);
	}
	return levels;
}

static const struct rfid_order cl7206_probe = { .command = CL7206_INFO };

static const struct rfid_order cl7206_stop = {
	.command = CL7206_STOP,
	.timeout_ms = RFID_STOP_TIMEOUT_MS,
};

const struct rfid_proto rfid_proto_cl7206 = {
	.name = "cl7206",
	.id = RFID_PROTOCOL_CL7206,
	.baud = 115200,
	.timeout_ms = 1500,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.relays = 4,
	.inputs = CL7206_INPUTS,
	.probe = &cl7206_probe,
	.start = CL7206_START,
	.parse = cl7206_parse,
	.evidence = cl7206_evidence,
	.encode = cl7206_encode,
	.decode = cl7206_decode,
	.match = cl7206_match,
	.answer = cl7206_answer,
	.acknowledge = cl7206_acknowledge,
	.scan_next = cl7206_scan_next,
	.scan_ended = cl7206_scan_ended,
	.scan_stop = &cl7206_stop,
	.relay_close = cl7206_relay_close,
	.relay_open = cl7206_relay_open,
	.ask_inputs = &cl7206_ask_inputs,
	.input_levels = cl7206_input_levels,
};
