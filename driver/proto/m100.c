// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * MagicRF M100 modules: start, type, command, length(2), payload, sum, end.
 * m100 and r200 differ only in the first and the last byte.
 */
#include "family.h"

#define M100_START 0xbb
#define M100_END 0x7e
#define R200_START 0xaa
#define R200_END 0xdd
#define M100_HEAD 5
#define M100_TAIL 2
#define M100_PAYLOAD_MAX 1024

#define M100_TYPE_COMMAND 0
#define M100_TYPE_REPLY 1
#define M100_TYPE_NOTICE 2

#define M100_INFO 0x03
#define M100_SET_SELECT 0x0c
#define M100_SELECT_MODE 0x12
#define M100_INVENTORY 0x22
#define M100_INVENTORIES 0x27
#define M100_STOP 0x28
#define M100_ERROR 0xff

#define M100_NO_TAG 0x15
#define M100_UNKNOWN_COMMAND 0x17
#define M100_NO_CHANNEL 0x20

/* A notice is RSSI, PC(2), EPC and the tag's CRC(2). */
#define M100_NOTICE 5
#define M100_NOTICE_MAX (M100_NOTICE + RFID_ID_MAX)

/* Even an empty field gives a frame each round, until the count runs out. */
#define M100_QUIET_MS 1000

static size_t m100_payload_max(u8 type)
{
	return type == M100_TYPE_NOTICE ? M100_NOTICE_MAX : M100_PAYLOAD_MAX;
}

static u8 m100_end(u8 start)
{
	return start == M100_START ? M100_END : R200_END;
}

static bool m100_is_inventory(u16 command)
{
	return command == M100_INVENTORY || command == M100_INVENTORIES;
}

static int m100_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	size_t size;

	if (len < 2)
		return 2;
	if (parser->from == RFID_FROM_HOST ?
		    bytes[1] != M100_TYPE_COMMAND :
		    bytes[1] != M100_TYPE_REPLY && bytes[1] != M100_TYPE_NOTICE)
		return RFID_PARSE_JUNK;
	if (len < M100_HEAD)
		return M100_HEAD;
	size = rfid_be16(bytes + 3);
	if (size > m100_payload_max(bytes[1]))
		return RFID_PARSE_BAD_LENGTH;
	size += M100_HEAD + M100_TAIL;
	if (len < size)
		return size;
	if (bytes[size - 1] != m100_end(bytes[0]) ||
	    bytes[size - 2] != rfid_sum(bytes + 1, size - 1 - M100_TAIL))
		return RFID_PARSE_BAD_CHECK;

	rfid_frame_span(&parser->frame, bytes, size, M100_HEAD, M100_TAIL);
	parser->frame.command = bytes[2];
	parser->doubt = RFID_DOUBT_SOME;
	return size;
}

static int m100_encode_with(const struct rfid_message *message,
			    enum rfid_from from, u8 *out, u8 start)
{
	u8 type = M100_TYPE_COMMAND;
	size_t len;

	if (from == RFID_FROM_READER)
		type = m100_is_inventory(message->command) ? M100_TYPE_NOTICE :
							     M100_TYPE_REPLY;
	if (message->command > 0xff || (message->addressed && message->address))
		return -EINVAL;
	if (message->len > m100_payload_max(type))
		return -EMSGSIZE;

	out[0] = start;
	out[1] = type;
	out[2] = message->command;
	rfid_put_be16(out + 3, message->len);
	len = rfid_put_data(out, M100_HEAD, message);
	out[len] = rfid_sum(out + 1, len - 1);
	out[len + 1] = m100_end(start);
	return len + M100_TAIL;
}

static int m100_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	return m100_encode_with(message, from, out, M100_START);
}

static int r200_encode(const struct rfid_message *message, enum rfid_from from,
		       u8 *out)
{
	return m100_encode_with(message, from, out, R200_START);
}

static bool m100_is_notice(const struct rfid_frame *frame)
{
	return frame->bytes[1] == M100_TYPE_NOTICE &&
	       m100_is_inventory(frame->command);
}

/* The sum misses swapped bytes; the PC's length and the tag's CRC do not. */
static inline bool m100_tag_checks(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);
	size_t len = frame->data_len;

	return len >= M100_NOTICE &&
	       len == M100_NOTICE + rfid_epc_len(data[1]) &&
	       rfid_crc_gen2(data + 1, len - 3) == rfid_be16(data + len - 2);
}

static bool m100_typical(const u8 *bytes, size_t len)
{
	if (len < 3)
		return false;
	if (bytes[1] == M100_TYPE_NOTICE)
		return m100_is_inventory(bytes[2]);
	return bytes[1] == M100_TYPE_REPLY && bytes[2] == M100_ERROR;
}

static bool m100_decode(const struct rfid_frame *frame,
			struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;

	if (!m100_is_notice(frame))
		return true;
	if (!m100_tag_checks(frame))
		return false;

	rfid_tag_start(&tag, frame, RFID_AIR_GEN2, data + 3,
		       frame->data_len - M100_NOTICE);
	tag.fields |= RFID_HAS_RSSI | RFID_HAS_RSSI_RAW | RFID_HAS_PC;
	tag.rssi_raw = data[0];
	tag.rssi_mbm = (s8)data[0] * 100;
	tag.pc = rfid_be16(data + 1);
	rfid_tag_emit(&tag, sink);
	return true;
}

static enum rfid_evidence m100_evidence(const struct rfid_frame *frame)
{
	if (m100_is_notice(frame) && m100_tag_checks(frame))
		return RFID_EVIDENCE_PROOF;
	/* A cl7206 reply has the same header as an r200's. */
	return frame->bytes[1] == M100_TYPE_REPLY ? RFID_EVIDENCE_HINT :
						    RFID_EVIDENCE_NONE;
}

/* Errors do not name their command, and a running inventory has its own. */
static enum rfid_match m100_match_error(u16 command, u8 error)
{
	if (error == M100_UNKNOWN_COMMAND)
		return RFID_MATCH_REJECTED;
	if (error == M100_NO_TAG || error == M100_NO_CHANNEL) {
		if (command == M100_INVENTORIES)
			return RFID_MATCH_PART;
		if (error == M100_NO_TAG)
			return command == M100_INVENTORY ? RFID_MATCH_OK :
							   RFID_MATCH_NO;
		if (command == M100_STOP)
			return RFID_MATCH_NO;
	}
	return RFID_MATCH_FAILED;
}

static enum rfid_match m100_match(const struct rfid_message *request,
				  const struct rfid_frame *frame)
{
	if (frame->bytes[1] == M100_TYPE_NOTICE)
		return m100_is_notice(frame) &&
				       m100_is_inventory(request->command) ?
			       RFID_MATCH_PART :
			       RFID_MATCH_NO;
	if (frame->command == M100_ERROR && frame->data_len)
		return m100_match_error(request->command,
					rfid_frame_payload(frame)[0]);
	if (frame->command == request->command ||
	    (frame->command == M100_SET_SELECT &&
	     request->command == M100_SELECT_MODE))
		return RFID_MATCH_OK;
	return RFID_MATCH_NO;
}

/* The orders are the same for both names. */
static enum rfid_scan_step m100_scan_next(struct rfid_scan *scan,
					  const struct rfid_frame *reply,
					  struct rfid_order *order)
{
	static const struct rfid_order start = {
		.command = M100_INVENTORIES,
		.no_reply = true,
		.len = 3,
		.data = { M100_INVENTORY, 0xff, 0xff },
	};

	scan->quiet_ms = M100_QUIET_MS;
	return rfid_stream_next(&rfid_proto_m100, &start, scan, reply, order);
}

static const struct rfid_order m100_probe = { .command = M100_INFO, .len = 1 };

static const struct rfid_order m100_stop = {
	.command = M100_STOP,
	.timeout_ms = RFID_STOP_TIMEOUT_MS,
};

const struct rfid_proto rfid_proto_m100 = {
	.name = "m100",
	.id = RFID_PROTOCOL_M100,
	.baud = 115200,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.probe = &m100_probe,
	.start = M100_START,
	.parse = m100_parse,
	.typical = m100_typical,
	.evidence = m100_evidence,
	.encode = m100_encode,
	.decode = m100_decode,
	.match = m100_match,
	.scan_next = m100_scan_next,
	.scan_stop = &m100_stop,
};

const struct rfid_proto rfid_proto_r200 = {
	.name = "r200",
	.id = RFID_PROTOCOL_R200,
	.baud = 115200,
	.timeout_ms = 1000,
	.frame_timeout_ms = 1000,
	.probe = &m100_probe,
	.start = R200_START,
	.parse = m100_parse,
	.typical = m100_typical,
	.evidence = m100_evidence,
	.encode = r200_encode,
	.decode = m100_decode,
	.match = m100_match,
	.scan_next = m100_scan_next,
	.scan_stop = &m100_stop,
};
