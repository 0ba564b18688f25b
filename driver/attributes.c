// SPDX-License-Identifier: GPL-2.0-only
/* Records as netlink attributes. What a reader does not report is left out. */

#include <net/netlink.h>

#include "netlink.h"

#define ALWAYS 0
#define UNLESS_ZERO BIT(31) /* not among the RFID_HAS_* bits */

enum shape {
	SHAPE_NUMBER,
	SHAPE_ID,
	SHAPE_TEXT,
};

struct member {
	u8 attribute; /* 0 ends a table */
	u32 when; /* ALWAYS, UNLESS_ZERO, or any of these RFID_HAS_* bits */
	u8 shape;
	u8 offset;
	u8 size;
};

#define PLACE(...) \
	.offset = offsetof(__VA_ARGS__), .size = sizeof_field(__VA_ARGS__)
#define NUMBER(type, name, attribute, when) \
	{ attribute, when, SHAPE_NUMBER, PLACE(struct type, name) }
#define ID(type, name, attribute, when) \
	{ attribute, when, SHAPE_ID, PLACE(struct type, name) }
#define TEXT(type, name, attribute, when) \
	{ attribute, when, SHAPE_TEXT, PLACE(struct type, name) }

static const struct member header_members[] = {
	NUMBER(rfid_record, device, RFID_A_DEVICE, ALWAYS),
	NUMBER(rfid_record, seq, RFID_A_SEQ, ALWAYS),
	NUMBER(rfid_record, type_seq, RFID_A_TYPE_SEQ, ALWAYS),
	NUMBER(rfid_record, time_ns, RFID_A_TIME_NS, ALWAYS),
	{}
};

static const struct member tag_members[] = {
	ID(rfid_tag, id, RFID_A_ID, ALWAYS),
	NUMBER(rfid_tag, air, RFID_A_AIR, UNLESS_ZERO),
	NUMBER(rfid_tag, address, RFID_A_ADDRESS, RFID_HAS_ADDRESS),
	NUMBER(rfid_tag, antenna, RFID_A_ANTENNA, RFID_HAS_ANTENNA),
	NUMBER(rfid_tag, rssi_mbm, RFID_A_RSSI_MBM, RFID_HAS_RSSI),
	NUMBER(rfid_tag, rssi_raw, RFID_A_RSSI_RAW, RFID_HAS_RSSI_RAW),
	NUMBER(rfid_tag, pc, RFID_A_PC, RFID_HAS_PC),
	ID(rfid_tag, tid, RFID_A_TID, RFID_HAS_TID),
	NUMBER(rfid_tag, frequency_khz, RFID_A_FREQUENCY_KHZ,
	       RFID_HAS_FREQUENCY),
	NUMBER(rfid_tag, channel, RFID_A_CHANNEL, RFID_HAS_CHANNEL),
	NUMBER(rfid_tag, phase, RFID_A_PHASE, RFID_HAS_PHASE),
	NUMBER(rfid_tag, reader_time_us, RFID_A_READER_TIME_US,
	       RFID_HAS_READER_TIME),
	NUMBER(rfid_tag, reader_seq, RFID_A_READER_SEQ, RFID_HAS_READER_SEQ),
	NUMBER(rfid_tag, read_count, RFID_A_READ_COUNT, RFID_HAS_READ_COUNT),
	NUMBER(rfid_tag, sub_antenna, RFID_A_SUB_ANTENNA, RFID_HAS_SUB_ANTENNA),
	NUMBER(rfid_tag, eas, RFID_A_EAS, RFID_HAS_EAS),
	NUMBER(rfid_tag, dsfid, RFID_A_DSFID, RFID_HAS_DSFID),
	NUMBER(rfid_tag, flags, RFID_A_TAG_FLAGS, UNLESS_ZERO),
	{}
};

static const struct member visit_members[] = {
	ID(rfid_visit, id, RFID_A_ID, ALWAYS),
	NUMBER(rfid_visit, air, RFID_A_AIR, UNLESS_ZERO),
	NUMBER(rfid_visit, address, RFID_A_ADDRESS, RFID_HAS_ADDRESS),
	NUMBER(rfid_visit, reads, RFID_A_READS, ALWAYS),
	NUMBER(rfid_visit, first_ns, RFID_A_FIRST_NS, ALWAYS),
	NUMBER(rfid_visit, last_ns, RFID_A_LAST_NS, ALWAYS),
	NUMBER(rfid_visit, peak_ns, RFID_A_PEAK_NS,
	       RFID_HAS_RSSI | RFID_HAS_RSSI_RAW),
	NUMBER(rfid_visit, peak_rssi_mbm, RFID_A_PEAK_RSSI_MBM, RFID_HAS_RSSI),
	NUMBER(rfid_visit, peak_rssi_raw, RFID_A_PEAK_RSSI_RAW,
	       RFID_HAS_RSSI_RAW),
	NUMBER(rfid_visit, first_antenna, RFID_A_FIRST_ANTENNA,
	       RFID_HAS_ANTENNA),
	NUMBER(rfid_visit, last_antenna, RFID_A_LAST_ANTENNA, RFID_HAS_ANTENNA),
	NUMBER(rfid_visit, direction, RFID_A_DIRECTION, UNLESS_ZERO),
	NUMBER(rfid_visit, reason, RFID_A_REASON, UNLESS_ZERO),
	{}
};

static const struct member gate_members[] = {
	ID(rfid_gate_event, id, RFID_A_ID, RFID_HAS_ID),
	NUMBER(rfid_gate_event, address, RFID_A_ADDRESS, RFID_HAS_ADDRESS),
	NUMBER(rfid_gate_event, antenna, RFID_A_ANTENNA, RFID_HAS_ANTENNA),
	NUMBER(rfid_gate_event, source, RFID_A_SOURCE, ALWAYS),
	NUMBER(rfid_gate_event, decision, RFID_A_DECISION, UNLESS_ZERO),
	NUMBER(rfid_gate_event, direction, RFID_A_DIRECTION, UNLESS_ZERO),
	NUMBER(rfid_gate_event, alarm, RFID_A_ALARM, RFID_HAS_ALARM),
	NUMBER(rfid_gate_event, flags, RFID_A_GATE_FLAGS, UNLESS_ZERO),
	NUMBER(rfid_gate_event, inputs, RFID_A_INPUTS, RFID_HAS_INPUTS),
	NUMBER(rfid_gate_event, relay, RFID_A_RELAY, UNLESS_ZERO),
	NUMBER(rfid_gate_event, error, RFID_A_ERROR, UNLESS_ZERO),
	NUMBER(rfid_gate_event, reader_time_us, RFID_A_READER_TIME_US,
	       RFID_HAS_READER_TIME),
	NUMBER(rfid_gate_event, decided_ns, RFID_A_DECIDED_NS, UNLESS_ZERO),
	{}
};

static const struct member input_members[] = {
	NUMBER(rfid_input, address, RFID_A_ADDRESS, RFID_HAS_ADDRESS),
	NUMBER(rfid_input, port, RFID_A_PORT, ALWAYS),
	NUMBER(rfid_input, level, RFID_A_LEVEL, ALWAYS),
	NUMBER(rfid_input, reader_time_us, RFID_A_READER_TIME_US,
	       RFID_HAS_READER_TIME),
	{}
};

static const struct member device_members[] = {
	NUMBER(rfid_device_record, protocol, RFID_A_PROTOCOL, ALWAYS),
	NUMBER(rfid_device_record, state, RFID_A_STATE, ALWAYS),
	NUMBER(rfid_device_record, address, RFID_A_ADDRESS, RFID_HAS_ADDRESS),
	TEXT(rfid_device_record, tty, RFID_A_TTY, ALWAYS),
	TEXT(rfid_device_record, name, RFID_A_NAME, UNLESS_ZERO),
	{}
};

static int put_member(struct sk_buff *skb, const struct member *member,
		      const void *value)
{
	const struct rfid_id *id = value;

	if (member->shape == SHAPE_ID)
		return nla_put(skb, member->attribute, id->len, id->bytes);
	if (member->shape == SHAPE_TEXT)
		return nla_put_string(skb, member->attribute, value);
	if (member->size == sizeof(u64))
		return nla_put_64bit(skb, member->attribute, sizeof(u64), value,
				     RFID_A_PAD);
	return nla_put(skb, member->attribute, member->size, value);
}

static int put_members(struct sk_buff *skb, const struct member *member,
		       const void *structure, u32 fields)
{
	for (; member->attribute; member++) {
		const void *value = structure + member->offset;

		if (member->when == UNLESS_ZERO) {
			if (!memchr_inv(value, 0, member->size))
				continue;
		} else if (member->when && !(member->when & fields)) {
			continue;
		}
		if (put_member(skb, member, value))
			return -EMSGSIZE;
	}
	return 0;
}

int rfid_netlink_put_visit(struct sk_buff *skb, const struct rfid_visit *visit)
{
	return put_members(skb, visit_members, visit, visit->fields);
}

enum rfid_genl_command rfid_netlink_command(enum rfid_record_type type)
{
	static const u8 commands[] = {
		[RFID_RECORD_READ] = RFID_CMD_READ,
		[RFID_RECORD_ARRIVE] = RFID_CMD_ARRIVE,
		[RFID_RECORD_DEPART] = RFID_CMD_DEPART,
		[RFID_RECORD_GATE] = RFID_CMD_GATE,
		[RFID_RECORD_INPUT] = RFID_CMD_INPUT,
		[RFID_RECORD_DEVICE] = RFID_CMD_DEVICE,
	};

	return commands[type];
}

int rfid_netlink_put_record(struct sk_buff *skb,
			    const struct rfid_record *record)
{
	const struct rfid_device_record *device = (const void *)record;
	const void *body = record + 1;
	const struct rfid_gate_event *gate = body;
	const struct rfid_input *input = body;
	const struct rfid_tag *tag = body;

	if (put_members(skb, header_members, record, 0))
		return -EMSGSIZE;
	switch (record->type) {
	case RFID_RECORD_DEPART:
		return rfid_netlink_put_visit(skb, body);
	case RFID_RECORD_GATE:
		return put_members(skb, gate_members, gate, gate->fields);
	case RFID_RECORD_INPUT:
		return put_members(skb, input_members, input, input->fields);
	case RFID_RECORD_DEVICE:
		return put_members(skb, device_members, device, device->fields);
	default:
		return put_members(skb, tag_members, tag, tag->fields);
	}
}
