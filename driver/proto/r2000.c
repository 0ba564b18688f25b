// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* R2000-style readers: A0, length, address, command, data, check. */
#include "family.h"
#include "ids.h"

#define R2000_START 0xa0
#define R2000_BROADCAST 0xff
#define R2000_UNCOUNTED 2 /* the start and the length itself */
#define R2000_HEAD 4
#define R2000_EMPTY (R2000_HEAD + 1)

#define R2000_READ_GPIO 0x60
#define R2000_WRITE_GPIO 0x61
#define R2000_GET_DETECTOR 0x63
#define R2000_GET_IDENTIFIER 0x68
#define R2000_GET_PROFILE 0x6a
#define R2000_VERSION 0x72
#define R2000_SET_ADDRESS 0x73
#define R2000_SET_ANTENNA 0x74
#define R2000_GET_ANTENNA 0x75
#define R2000_GET_POWER 0x77
#define R2000_GET_DRM 0x7d
#define R2000_GET_RETURN_LOSS 0x7e
#define R2000_READ 0x81
#define R2000_KILL 0x84
#define R2000_GET_MATCH 0x86
#define R2000_INVENTORY 0x89
#define R2000_SWITCH_INVENTORY 0x8a
#define R2000_SESSION_INVENTORY 0x8b
#define R2000_GET_FAST_TID 0x8e
#define R2000_FETCH 0x90
#define R2000_FETCH_AND_CLEAR 0x91
#define R2000_GET_POWER_8 0x97
#define R2000_INVENTORY_6B 0xb0
#define R2000_READ_6B 0xb1

#define R2000_SUCCESS 0x10
#define R2000_BAD_PARAMETER 0x41
#define R2000_BAD_ANTENNA 0x47

#define R2000_POWER_MAX 33
#define R2000_FAST_TID_ON 0x8d
#define R2000_FIRST_PROFILE 0xd0

/* The data of a report besides its EPC, in each dialect */
#define R2000_REPORT 4
#define R2000_REPORT_PHASE 6
#define R2000_REPORT_2 10
#define R2000_REPORT_6B 9
#define R2000_USUAL_EPC 12

/* The data of the other frames of a round */
#define R2000_STATUS 1
#define R2000_ANTENNA_MISSING 2
#define R2000_END_OLD 5
#define R2000_END 7
#define R2000_END_SWITCH_OLD 8

#define R2000_ANTENNAS 8
#define R2000_UPPER_ANTENNAS 0x80 /* in the RSSI: antennas 5 to 8 */
#define R2000_FIRST_OUTPUT 3
#define R2000_ROUND_TIMEOUT_MS 1000

static bool r2000_is_inventory(u16 command)
{
	return command >= R2000_INVENTORY && command <= R2000_SESSION_INVENTORY;
}

/* Their replies come one frame a tag, and start with the number of tags. */
static bool r2000_is_per_tag(u16 command)
{
	return (command >= R2000_READ && command <= R2000_KILL) ||
	       command == R2000_FETCH || command == R2000_FETCH_AND_CLEAR;
}

static enum rfid_doubt r2000_doubt(const struct rfid_frame *frame)
{
	u16 command = frame->command;

	/* These carry what somebody wrote to a tag or to the reader. */
	if (r2000_is_inventory(command) || r2000_is_per_tag(command) ||
	    command == R2000_GET_IDENTIFIER || command == R2000_GET_MATCH ||
	    command == R2000_INVENTORY_6B || command == R2000_READ_6B)
		return RFID_DOUBT_SOME;
	return RFID_DOUBT_MUCH;
}

static int r2000_parse(const u8 *bytes, size_t len, struct rfid_parser *parser)
{
	struct rfid_frame *frame = &parser->frame;
	size_t size;

	if (len < R2000_UNCOUNTED)
		return R2000_UNCOUNTED;
	size = R2000_UNCOUNTED + bytes[1];
	if (size < R2000_EMPTY)
		return RFID_PARSE_BAD_LENGTH;
	if (len < size)
		return size;
	if (rfid_sum(bytes, size))
		return RFID_PARSE_BAD_CHECK;

	rfid_frame_span(frame, bytes, size, R2000_HEAD, 1);
	rfid_frame_set_address(frame, bytes[2]);
	frame->command = bytes[3];
	parser->doubt = r2000_doubt(frame);
	return size;
}

static int r2000_encode(const struct rfid_message *message, enum rfid_from from,
			u8 *out)
{
	u16 address = rfid_message_address(message, from, R2000_BROADCAST);
	size_t length = R2000_EMPTY - R2000_UNCOUNTED + message->len;
	size_t len;

	if ((address | message->command) > 0xff)
		return -EINVAL;
	if (length > 0xff)
		return -EMSGSIZE;

	out[0] = R2000_START;
	out[1] = length;
	out[2] = address;
	out[3] = message->command;
	len = rfid_put_data(out, R2000_HEAD, message);
	out[len] = -rfid_sum(out, len);
	return len + 1;
}

/* Reads two bytes of @data at most, whatever @len says. */
static bool r2000_is_report(const u8 *data, size_t len)
{
	return len >= R2000_REPORT &&
	       (len == rfid_epc_len(data[1]) + R2000_REPORT ||
		len == rfid_epc_len(data[1]) + R2000_REPORT_PHASE ||
		len == rfid_epc_len(data[1]) + R2000_REPORT_2);
}

/* Is this the size of a frame of a round that is no report? */
static bool r2000_is_notice(size_t len)
{
	return len == R2000_STATUS || len == R2000_ANTENNA_MISSING ||
	       len == R2000_END_OLD || len == R2000_END ||
	       len == R2000_END_SWITCH_OLD;
}

static bool r2000_typical(const u8 *bytes, size_t len)
{
	size_t data_len = (u8)(bytes[1] + R2000_UNCOUNTED - R2000_EMPTY);

	/* With so little to go by, any more sizes would delay good frames. */
	if (len < R2000_HEAD)
		return data_len == R2000_USUAL_EPC + R2000_REPORT ||
		       data_len == R2000_USUAL_EPC + R2000_REPORT_2 ||
		       data_len == R2000_END;
	if (!r2000_is_inventory(bytes[3]))
		return false;
	return len < R2000_HEAD + 2 || r2000_is_notice(data_len) ||
	       r2000_is_report(bytes + R2000_HEAD, data_len);
}

static void r2000_first_dialect(struct rfid_tag *tag, u8 channel_antenna,
				u8 rssi)
{
	u8 channel = channel_antenna >> 2;

	tag->fields |= RFID_HAS_ANTENNA | RFID_HAS_CHANNEL;
	tag->antenna = (channel_antenna & 3) + 1;
	if (rssi & R2000_UPPER_ANTENNAS)
		tag->antenna += 4;
	rssi &= ~R2000_UPPER_ANTENNAS;
	tag->channel = channel;
	if (channel <= 59) {
		tag->fields |= RFID_HAS_FREQUENCY;
		tag->frequency_khz = channel <= 6 ?
					     865000 + channel * 500 :
					     902000 + (channel - 7) * 500;
	}

	tag->rssi_raw = rssi;
	if (rssi >= 31 && rssi <= 98) {
		tag->fields |= RFID_HAS_RSSI;
		tag->rssi_mbm = (rssi - (rssi < 90 ? 130 : 129)) * 100;
	}
}

/* @tail is RSSI(4), kHz(3). */
static void r2000_second_dialect(struct rfid_tag *tag, u8 antenna,
				 const u8 *tail)
{
	rfid_tag_set_antenna(tag, antenna);
	tag->fields |= RFID_HAS_FREQUENCY;
	tag->rssi_raw = rfid_be32(tail);
	tag->frequency_khz = rfid_be32(tail + 3) & 0xffffff;
}

static void r2000_decode_report(struct rfid_tag *tag,
				const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame), *epc = data + 3;
	size_t len = rfid_epc_len(data[1]);
	const u8 *tail = epc + len;
	bool fast_tid = rfid_has_fast_tid(data + 1);

	rfid_tag_start(tag, frame, RFID_AIR_GEN2, epc,
		       fast_tid ? len - RFID_FAST_TID_EXTRA : len);
	tag->fields |= RFID_HAS_PC | RFID_HAS_RSSI_RAW;
	tag->pc = rfid_be16(data + 1);
	if (fast_tid) {
		tag->fields |= RFID_HAS_TID;
		tag->pc -= RFID_FAST_TID_EXTRA / 2 << 11;
		rfid_id_set(&tag->tid, tail - RFID_FAST_TID_LEN,
			    RFID_FAST_TID_LEN);
	}

	if (frame->data_len == len + R2000_REPORT_2) {
		r2000_second_dialect(tag, data[0], tail);
		return;
	}
	r2000_first_dialect(tag, data[0], tail[0]);
	if (frame->data_len == len + R2000_REPORT_PHASE) {
		tag->fields |= RFID_HAS_WIDE_PHASE;
		tag->wide_phase = rfid_be16(tail + 1);
	}
}

static bool r2000_decode(const struct rfid_frame *frame,
			 struct rfid_session *session, struct rfid_sink *sink)
{
	const u8 *data = rfid_frame_payload(frame);
	struct rfid_tag tag;

	if (r2000_is_inventory(frame->command)) {
		if (!r2000_is_report(data, frame->data_len))
			return r2000_is_notice(frame->data_len);
		r2000_decode_report(&tag, frame);
	} else if (frame->command == R2000_INVENTORY_6B &&
		   frame->data_len == R2000_REPORT_6B) {
		rfid_tag_start(&tag, frame, RFID_AIR_ISO18000_6B, data + 1,
			       R2000_REPORT_6B - 1);
		rfid_tag_set_antenna(&tag, data[0] + 1);
	} else {
		return true;
	}
	rfid_tag_emit(&tag, sink);
	return true;
}

static enum rfid_evidence r2000_evidence(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);

	if ((frame->command == R2000_VERSION && frame->data_len == 2) ||
	    (frame->command == R2000_INVENTORY_6B &&
	     frame->data_len == R2000_REPORT_6B))
		return RFID_EVIDENCE_HINT;
	if (!r2000_is_inventory(frame->command))
		return RFID_EVIDENCE_NONE;
	if (!r2000_is_report(data, frame->data_len))
		return frame->data_len == R2000_END ? RFID_EVIDENCE_HINT :
						      RFID_EVIDENCE_NONE;
	/*
	 * The layout alone is worth 29 bits. A GS1 tag's PC ends in 00, and a
	 * report this long cannot lie inside an a0c0 report.
	 */
	return !data[2] && rfid_epc_len(data[1]) >= 4 ? RFID_EVIDENCE_PROOF :
							RFID_EVIDENCE_HINT;
}

static bool r2000_more_follow(const struct rfid_frame *frame)
{
	const u8 *data = rfid_frame_payload(frame);
	size_t len = frame->data_len;

	if (r2000_is_inventory(frame->command))
		return r2000_is_report(data, len) || !r2000_is_notice(len) ||
		       len == R2000_ANTENNA_MISSING;
	if (r2000_is_per_tag(frame->command))
		return len > 2 && rfid_be16(data) > 1;
	return frame->command == R2000_INVENTORY_6B && len == R2000_REPORT_6B;
}

/* For a reply of one byte: a getter's value, or else a status. */
static bool r2000_succeeded(const struct rfid_frame *frame)
{
	u8 byte = rfid_frame_payload(frame)[0];

	switch (frame->command) {
	case R2000_GET_DETECTOR:
		return true;
	case R2000_GET_PROFILE:
		return byte >= R2000_FIRST_PROFILE;
	case R2000_GET_ANTENNA:
		return byte < R2000_ANTENNAS;
	case R2000_GET_POWER:
	case R2000_GET_POWER_8:
		return byte <= R2000_POWER_MAX;
	case R2000_GET_DRM:
	case R2000_GET_MATCH:
		return byte <= 1;
	case R2000_GET_RETURN_LOSS:
		return byte < R2000_BAD_PARAMETER;
	case R2000_GET_FAST_TID:
		return !byte || byte == R2000_FAST_TID_ON;
	default:
		return byte == R2000_SUCCESS;
	}
}

static enum rfid_match r2000_match(const struct rfid_message *request,
				   const struct rfid_frame *frame)
{
	if (frame->command != request->command)
		return RFID_MATCH_NO;
	if (request->command != R2000_SET_ADDRESS &&
	    rfid_from_other(request, frame, R2000_BROADCAST))
		return RFID_MATCH_NO;
	if (frame->data_len != R2000_STATUS)
		return r2000_more_follow(frame) ? RFID_MATCH_PART :
						  RFID_MATCH_OK;
	return r2000_succeeded(frame) ? RFID_MATCH_OK : RFID_MATCH_FAILED;
}

enum r2000_step {
	R2000_BETWEEN_ROUNDS,
	R2000_SENT_ANTENNA,
	R2000_SENT_INVENTORY,
};

/* A round is one inventory on each antenna: 8A's layout varies by firmware. */
static enum rfid_scan_step r2000_scan_next(struct rfid_scan *scan,
					   const struct rfid_frame *reply,
					   struct rfid_order *order)
{
	u8 *current = &scan->scratch[0]; /* from 1; 0 if not known */
	const u8 repeat = 1;

	/* A unit with fewer antennas would read the one before again. */
	if (scan->step == R2000_SENT_ANTENNA && reply &&
	    reply->data_len == R2000_STATUS &&
	    rfid_frame_payload(reply)[0] == R2000_BAD_ANTENNA) {
		*current = 0;
		scan->step = R2000_BETWEEN_ROUNDS;
		return RFID_SCAN_ROUND_DONE;
	}
	if (scan->step != R2000_SENT_ANTENNA) {
		u8 from = scan->step == R2000_BETWEEN_ROUNDS ? 0 : *current;
		u8 antenna = rfid_scan_antenna(scan, from, R2000_ANTENNAS);

		/* After a silence the reader may have restarted. */
		if (scan->step == R2000_SENT_INVENTORY && !reply) {
			*current = 0;
			antenna = R2000_ANTENNAS;
		}
		if (antenna == R2000_ANTENNAS) {
			scan->step = R2000_BETWEEN_ROUNDS;
			return RFID_SCAN_ROUND_DONE;
		}
		if (antenna + 1 != *current) {
			*current = antenna + 1;
			scan->step = R2000_SENT_ANTENNA;
			rfid_order_set(order, R2000_SET_ANTENNA, &antenna, 1);
			order->timeout_ms = RFID_STOP_TIMEOUT_MS;
			return RFID_SCAN_SEND;
		}
	}
	scan->step = R2000_SENT_INVENTORY;
	rfid_order_set(order, R2000_INVENTORY, &repeat, 1);
	order->timeout_ms = R2000_ROUND_TIMEOUT_MS;
	return RFID_SCAN_SEND;
}

static void r2000_set_output(u8 relay, u8 level, struct rfid_order *order)
{
	const u8 data[] = { R2000_FIRST_OUTPUT + relay - 1, level };

	rfid_order_set(order, R2000_WRITE_GPIO, data, sizeof(data));
}

static bool r2000_relay_close(u8 relay, u32 pulse_ms, unsigned int step,
			      struct rfid_order *order)
{
	if (step)
		return false;
	r2000_set_output(relay, 1, order);
	return true;
}

static void r2000_relay_open(u8 relay, struct rfid_order *order)
{
	r2000_set_output(relay, 0, order);
}

static const struct rfid_order r2000_ask_inputs = {
	.command = R2000_READ_GPIO,
	.timeout_ms = RFID_INPUTS_TIMEOUT_MS,
};

static int r2000_input_levels(const struct rfid_frame *reply)
{
	const u8 *data = rfid_frame_payload(reply);

	if (reply->data_len != 2 || (data[0] | data[1]) > 1)
		return -1;
	return data[0] | data[1] << 1;
}

static const struct rfid_order r2000_probe = { .command = R2000_VERSION };

const struct rfid_proto rfid_proto_r2000 = {
	.name = "r2000",
	.id = RFID_PROTOCOL_R2000,
	.baud = 115200,
	.timeout_ms = 2000,
	.frame_timeout_ms = 1000,
	.address_max = 0xff,
	.relays = 2,
	.inputs = 2,
	.probe = &r2000_probe,
	.start = R2000_START,
	.parse = r2000_parse,
	.typical = r2000_typical,
	.evidence = r2000_evidence,
	.encode = r2000_encode,
	.decode = r2000_decode,
	.match = r2000_match,
	.scan_next = r2000_scan_next,
	.relay_close = r2000_relay_close,
	.relay_open = r2000_relay_open,
	.ask_inputs = &r2000_ask_inputs,
	.input_levels = r2000_input_levels,
};
