// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Chafon UHFReader18 and 288: length, address, command, [status], data, CRC(2),
 * with no start byte. The two differ in how they lay out tags.
 */
#include "family.h"

#define UHF_BROADCAST 0xff
#define UHF_HEAD 3
#define UHF_CRC 2
#define UHF_EMPTY_REPLY 5 /* as the length byte counts */
#define UHF18_REQUEST_MAX 96
#define UHF_KEEP_ALIVE 0x56

#define UHF_NO_COMMAND 0x00
#define UHF_INVENTORY 0x01
#define UHF_READ 0x02
#define UHF_ONE_TAG 0x0f
#define UHF_INFO 0x21
#define UHF_RELAY_PULSE 0x45
#define UHF_PUSHED 0xee

#define UHF_OK 0x00
#define UHF_ROUND_DONE 0x01
#define UHF_MORE_FRAMES 0x03
#define UHF_MEMORY_FULL 0x04
#define UHF_STATISTICS 0x26
#define UHF_EAS_ALARM 0xee
#define UHF_NO_TAG 0xfb
#define UHF_NOT_UNDERSTOOD 0xfe

#define UHF18_INFO_LEN 8
#define UHF288_INFO_LEN 12
#define UHF_USUAL_EPC 12
#define UHF288_WITH_TID 0x80
#define UHF288_TID 12
#define UHF288_WANT_STATISTICS 0x80
#define UHF288_FIRST_ANTENNA 0x80
#define UHF288_ANTENNAS 8
#define UHF288_Q 4
#define UHF288_SCAN_TIME 3 /* in 100 ms, the least allowed */
#define UHF288_POLL_TIMEOUT_MS 1000

/* The reader types, in the reply to UHF_INFO, that have each layout */
static const u8 uhf18_types[] = { 0x03, 0x06, 0x08, 0x09, 0x86, 0xd0 };
static const u8 uhf288_types[] = { 0x0c, 0x0f, 0x10, 0x20, 0x75, 0x8b };

static bool uhf_is_poll(u16 command)
{
	return command == UHF_INVENTORY || command == UHF_ONE_TAG;
}

static bool uhf_is_list(u16 command, u16 status)
{
	return uhf_is_poll(command) && status >= UHF_ROUND_DONE &&
	       status <= UHF_MEMORY_FULL;
}

static bool uhf_is_pushed(const struct rfid_frame *frame)
{
	return frame->command == UHF_PUSHED && frame->status == UHF_OK;
}

/* Every byte of junk is a false start, so even 16 bits pass now and then. */
static enum rfid_doubt uhf_doubt(const struct rfid_frame *frame)
{
	if (uhf_is_list(frame->command, frame->status) || uhf_is_pushed(frame))
		return RFID_DOUBT_NONE;
	if (frame->status == UHF_OK &&
	    (frame->command == UHF_READ || frame->command == UHF_INFO))
		return RFID_DOUBT_NONE;
	return RFID_DOUBT_MUCH;
}

static int uhf_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	bool reply = parser->from == RFID_FROM_READER;
	struct rfid_frame *frame = &parser->frame;
	size_t head = UHF_HEAD + reply;
	size_t size = bytes[0] + 1;

	if (size < head + UHF_CRC)
		return RFID_PARSE_BAD_LENGTH;
	/* Network bridges send 56 and five zeros, which would hold up a reply. */
	if (bytes[0] == UHF_KEEP_ALIVE) {
		if (len < RFID_HEAD_LEN)
			return RFID_HEAD_LEN;
		if (!rfid_be32(bytes + 1))
			return RFID_PARSE_JUNK;
	}
	if (len < size)
		return size;

	rfid_frame_span(frame, bytes, size, head, UHF_CRC);
	rfid_frame_set_address(frame, bytes[1]);
	frame->command = bytes[2];
	if (reply)
		rfid_frame_set_status(frame, bytes[UHF_HEAD]);
	parser->doubt = uhf_doubt(frame);
	return rfid_crc_mcrf4xx(bytes, size) ? RFID_PARSE_BAD_CHECK : (int)size;
}

static int uhf288_encode(const struct rfid_message *message,
			 enum rfid_from from, u8 *out)
{
	u16 address = rfid_message_address(message, from, UHF_BROADCAST);
	bool reply = from == RFID_FROM_READER;
	size_t len = UHF_HEAD + reply + message->len;

	if ((address | message->command) > 0xff ||
	    (reply && message->status > 0xff))
		return -EINVAL;
	if (len + UHF_CRC - 1 > 0xff)
		return -EMSGSIZE;

	out[0] = len + UHF_CRC - 1;
	out[1] = address;
	out[2] = message->command;
	if (reply)
		out[UHF_HEAD] = message->status;
	rfid_put_data(out, UHF_HEAD + reply, message);
	rfid_put_le16(out + len, rfid_crc_mcrf4xx(out, len));
	return len + UHF_CRC;
}

static int uhf18_encode(const struct rfid_message *message, enum rfid_from from,
			u8 *out)
{
	if (from == RFID_FROM_HOST &&
	    UHF_HEAD + message->len + UHF_CRC - 1 > UHF18_REQUEST_MAX)
		return -EMSGSIZE;
	return uhf288_encode(message, from, out);
}

static bool uhf_typical(const u8 *bytes, size_t len)
{
	if (len <= UHF_HEAD || bytes[0] < UHF_EMPTY_REPLY)
		return false;
	if (bytes[3] == UHF_OK)
		return bytes[2] == UHF_PUSHED || bytes[2] == UHF_READ ||
		       bytes[2] == UHF_INFO ||
		       (bytes[2] && bytes[0] == UHF_EMPTY_REPLY);
	return uhf_is_list(bytes[2], bytes[3]) ||
	       (bytes[0] == UHF_EMPTY_REPLY && bytes[3] >= UHF_NO_TAG);
}

/* A count, then for each tag a length and the EPC */
static bool uhf18_fits(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);
	size_t len = frame->data_len, at = 1;
	unsigned int count;

	if (frame->command == UHF_PUSHED)
		return !(len % 2) && len <= RFID_ID_MAX;
	/* One type adds a spare byte to an empty list. */
	if (!len || !data[0])
		return len <= 2;
	for (count = data[0]; count; count--, at += 1 + data[at])
		if (at >= len || data[at] > RFID_ID_MAX)
			return false;
	return at == len;
}

static bool uhf18_decode(const struct rfid_frame *frame,
			 struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *at = rfid_frame_payload(frame);
	struct rfid_tag tag;
	unsigned int count;

	if (uhf_is_list(frame->command, frame->status)) {
		if (!uhf18_fits(frame))
			return false;
		count = frame->data_len ? *at++ : 0;
		for (; count; count--, at += 1 + at[0]) {
			rfid_tag_start(&tag, frame, RFID_AIR_GEN2, at + 1, at[0]);
			rfid_tag_emit(&tag, sink);
		}
	} else if (uhf_is_pushed(frame)) {
		if (!uhf18_fits(frame))
			return false;
		rfid_tag_start(&tag, frame, RFID_AIR_GEN2, at, frame->data_len);
		rfid_tag_emit(&tag, sink);
	} else if (frame->command == UHF_PUSHED &&
		   frame->status == UHF_EAS_ALARM) {
		const struct rfid_gate_event gate = {
			.fields = RFID_HAS_ADDRESS | RFID_HAS_ALARM,
			.address = frame->address,
			.source = RFID_GATE_SOURCE_READER,
			.alarm = 1,
		};

		sink->gate(sink, &gate);
	}
	return true;
}

/* An entry is this byte, the EPC, perhaps a TID, and the RSSI. */
static size_t uhf288_entry_len(u8 first)
{
	return 1 + (first & ~UHF288_WITH_TID) + 1;
}

/* Above RFID_ID_MAX if the entry is too short for the TID it announces. */
static size_t uhf288_epc_len(u8 first)
{
	if (first & UHF288_WITH_TID)
		return (u8)(first - UHF288_WITH_TID - UHF288_TID);
	return first;
}

/* Antennas, a count unless the frame was pushed, then the entries */
static inline bool uhf288_fits(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);
	size_t len = frame->data_len, at = 2;
	unsigned int count;

	if (len < 2)
		return !len;
	if (frame->command == UHF_PUSHED)
		return data[1] <= RFID_ID_MAX &&
		       len == 1 + uhf288_entry_len(data[1]);
	for (count = data[1]; count; count--, at += uhf288_entry_len(data[at]))
		if (at >= len || uhf288_epc_len(data[at]) > RFID_ID_MAX)
			return false;
	return at == len;
}

/* If several antennas are named, which of them saw the tag is not known. */
static u8 uhf288_antenna(u8 mask)
{
	return mask & (mask - 1) ? 0 : __builtin_ffs(mask);
}

static bool uhf288_decode(const struct rfid_frame *frame,
			  struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	const u8 *end = data + frame->data_len;
	struct rfid_tag tag;
	const u8 *at;

	if (uhf_is_list(frame->command, frame->status))
		at = data + 2;
	else if (uhf_is_pushed(frame))
		at = data + 1;
	else
		return true;
	if (!uhf288_fits(frame))
		return false;

	while (at < end) {
		const u8 *next = at + uhf288_entry_len(at[0]);

		rfid_tag_start(&tag, frame, RFID_AIR_GEN2, at + 1,
			       uhf288_epc_len(at[0]));
		if (at[0] & UHF288_WITH_TID) {
			tag.fields |= RFID_HAS_TID;
			rfid_id_set(&tag.tid, at + 1 + tag.id.len, UHF288_TID);
		}
		tag.fields |= RFID_HAS_RSSI_RAW;
		tag.rssi_raw = next[-1];
		rfid_tag_set_antenna(&tag, uhf288_antenna(data[0]));
		rfid_tag_emit(&tag, sink);
		at = next;
	}
	return true;
}

/* EPCs are whole words, which settles most frames that fit both layouts. */
static bool uhf18_has_tags(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);

	if (uhf_is_pushed(frame))
		return frame->data_len && uhf18_fits(frame);
	return uhf_is_list(frame->command, frame->status) &&
	       frame->data_len > 2 && !(data[1] % 2) && uhf18_fits(frame);
}

static bool uhf288_has_tags(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);

	if (frame->data_len <= 3 || !uhf288_fits(frame))
		return false;
	if (uhf_is_pushed(frame))
		return !(data[1] % 2);
	return uhf_is_list(frame->command, frame->status) && !(data[2] % 2);
}

static bool uhf_names_type(const struct rfid_frame *frame, const u8 *types,
			   size_t count)
{
	return frame->command == UHF_INFO && frame->status == UHF_OK &&
	       (frame->data_len == UHF18_INFO_LEN ||
		frame->data_len == UHF288_INFO_LEN) &&
	       memchr(types, rfid_frame_payload(frame)[2], count);
}

static enum rfid_evidence uhf18_evidence(const struct rfid_frame *frame)
{
	if (uhf_names_type(frame, uhf18_types, sizeof(uhf18_types)))
		return RFID_EVIDENCE_PROOF;
	if (!uhf18_has_tags(frame) || uhf288_has_tags(frame))
		return RFID_EVIDENCE_NONE;
	/* A pushed EPC has no inner length to back it up. */
	if (uhf_is_pushed(frame) && frame->address &&
	    frame->data_len != UHF_USUAL_EPC)
		return RFID_EVIDENCE_HINT;
	return RFID_EVIDENCE_PROOF;
}

static enum rfid_evidence uhf288_evidence(const struct rfid_frame *frame)
{
	if (uhf_names_type(frame, uhf288_types, sizeof(uhf288_types)) ||
	    (uhf288_has_tags(frame) && !uhf18_has_tags(frame)))
		return RFID_EVIDENCE_PROOF;
	return RFID_EVIDENCE_NONE;
}

static enum rfid_match uhf_match_poll(const struct rfid_message *request,
				      const struct rfid_frame *frame)
{
	if (frame->status == UHF_MORE_FRAMES)
		return RFID_MATCH_PART;
	/* Statistics follow the end of a round, so they may be another's. */
	if (frame->status == UHF_STATISTICS)
		return request->len && request->data[0] & UHF288_WANT_STATISTICS ?
			       RFID_MATCH_OK :
			       RFID_MATCH_NO;
	if (frame->status <= UHF_MEMORY_FULL || frame->status == UHF_NO_TAG)
		return RFID_MATCH_OK;
	return RFID_MATCH_FAILED;
}

static enum rfid_match uhf_match(const struct rfid_message *request,
				 const struct rfid_frame *frame)
{
	if (rfid_from_other(request, frame, UHF_BROADCAST))
		return RFID_MATCH_NO;
	if (frame->command == UHF_NO_COMMAND &&
	    frame->status == UHF_NOT_UNDERSTOOD)
		return RFID_MATCH_REJECTED;
	if (frame->command != request->command || frame->command == UHF_PUSHED)
		return RFID_MATCH_NO;
	if (uhf_is_poll(frame->command))
		return uhf_match_poll(request, frame);
	return frame->status ? RFID_MATCH_FAILED : RFID_MATCH_OK;
}

/* The type decides, or for one that is not listed, the size of the reply. */
static const struct rfid_proto *uhf_identify(const struct rfid_frame *reply)
{
	u8 type = reply->data_len > 2 ? rfid_frame_payload(reply)[2] : 0;

	if (memchr(uhf18_types, type, sizeof(uhf18_types)))
		return &rfid_proto_uhfreader18;
	if (memchr(uhf288_types, type, sizeof(uhf288_types)) ||
	    reply->data_len > UHF18_INFO_LEN)
		return &rfid_proto_uhfreader288;
	return &rfid_proto_uhfreader18;
}

static enum rfid_scan_step uhf18_scan_next(struct rfid_scan *scan,
					   const struct rfid_frame *reply,
					   struct rfid_order *order)
{
	scan->step = !scan->step;
	if (!scan->step)
		return RFID_SCAN_ROUND_DONE;
	order->command = UHF_INVENTORY;
	return RFID_SCAN_SEND;
}

/* One poll for each antenna; the step is the one polled last, from 1. */
static enum rfid_scan_step uhf288_scan_next(struct rfid_scan *scan,
					    const struct rfid_frame *reply,
					    struct rfid_order *order)
{
	u8 antenna = rfid_scan_antenna(scan, scan->step, UHF288_ANTENNAS);
	/* Session 0 and target A, so that a tag answers in every round */
	const u8 data[] = { UHF288_Q, 0, 0, UHF288_FIRST_ANTENNA + antenna,
			    UHF288_SCAN_TIME };

	if (antenna >= UHF288_ANTENNAS) {
		scan->step = 0;
		return RFID_SCAN_ROUND_DONE;
	}
	scan->step = antenna + 1;
	rfid_order_set(order, UHF_INVENTORY, data, sizeof(data));
	order->timeout_ms = UHF288_POLL_TIMEOUT_MS;
	return RFID_SCAN_SEND;
}

static bool uhf288_relay_close(u8 relay, u32 pulse_ms, unsigned int step,
			       struct rfid_order *order)
{
	const u8 time = rfid_pulse_units(pulse_ms, 50);

	if (step)
		return false;
	rfid_order_set(order, UHF_RELAY_PULSE, &time, 1);
	return true;
}

static const struct rfid_order uhf_probe = { .command = UHF_INFO };

const struct rfid_proto rfid_proto_uhfreader18 = {
	.name = "uhfreader18",
	.id = RFID_PROTOCOL_UHFREADER18,
	.baud = 57600,
	.timeout_ms = 2500,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.probe = &uhf_probe,
	.parse = uhf_parse,
	.typical = uhf_typical,
	.evidence = uhf18_evidence,
	.encode = uhf18_encode,
	.decode = uhf18_decode,
	.match = uhf_match,
	.identify = uhf_identify,
	.scan_next = uhf18_scan_next,
};

const struct rfid_proto rfid_proto_uhfreader288 = {
	.name = "uhfreader288",
	.id = RFID_PROTOCOL_UHFREADER288,
	.baud = 57600,
	.timeout_ms = 2500,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.relays = 1,
	.relay_timed = true,
	.probe = &uhf_probe,
	.behind_sibling = true,
	.parse = uhf_parse,
	.typical = uhf_typical,
	.evidence = uhf288_evidence,
	.encode = uhf288_encode,
	.decode = uhf288_decode,
	.match = uhf_match,
	.scan_next = uhf288_scan_next,
	.relay_close = uhf288_relay_close,
};
