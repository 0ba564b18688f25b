// SPDX-License-Identifier: GPL-2.0-only
/* Records as netlink attributes. What a reader does not report is left out. */

#include <net/netlink.h>

#include "attributes.h"

/*
 * nla_put() for a size that the compiler knows. An event has a dozen numbers,
 * and the calls to copy and pad each one cost more than all the rest of it.
 */
static __always_inline bool put_sized(struct sk_buff *skb, bool present,
				      int attribute, const void *value,
				      const size_t size)
{
	struct nlattr *nla;

	if (!present)
		return true;
	if (size == sizeof(u64) && nla_need_padding_for_64bit(skb))
		return !nla_put_64bit(skb, attribute, size, value, RFID_A_PAD);
	if (skb_tailroom(skb) < nla_total_size(size))
		return false;
	nla = __skb_put(skb, nla_total_size(size));
	nla->nla_type = attribute;
	nla->nla_len = nla_attr_size(size);
	memset(nla_data(nla), 0, NLA_ALIGN(size));
	memcpy(nla_data(nla), value, size);
	return true;
}

/* Like all below, these give false if the message is full. */
#define PUT_IF(skb, present, attribute, member) \
	put_sized(skb, present, attribute, &(member), sizeof(member))
#define PUT(skb, attribute, member) PUT_IF(skb, true, attribute, member)

static bool put_id(struct sk_buff *skb, int attribute, const struct rfid_id *id)
{
	return !id->len || !nla_put(skb, attribute, id->len, id->bytes);
}

static bool put_header(struct sk_buff *skb, const struct rfid_record *header)
{
	return PUT(skb, RFID_A_DEVICE, header->device) &&
	       PUT(skb, RFID_A_SEQ, header->seq) &&
	       PUT(skb, RFID_A_TYPE_SEQ, header->type_seq) &&
	       PUT(skb, RFID_A_TIME_NS, header->time_ns);
}

#define USUAL_FIELDS                                           \
	(RFID_HAS_ADDRESS | RFID_HAS_ANTENNA | RFID_HAS_RSSI | \
	 RFID_HAS_RSSI_RAW | RFID_HAS_PC)
/* Without the id: three 64-bit numbers with room to align them, and 8 smaller. */
#define USUAL_READ_SIZE (3 * 16 + 8 * 8)
#define LARGEST_SIZE 384 /* a tag with every field */

static bool put_usual_fields(struct sk_buff *skb, const struct rfid_tag *tag)
{
	u32 has = tag->fields;

	return put_id(skb, RFID_A_ID, &tag->id) &&
	       PUT_IF(skb, tag->air, RFID_A_AIR, tag->air) &&
	       PUT_IF(skb, has & RFID_HAS_ADDRESS, RFID_A_ADDRESS,
		      tag->address) &&
	       PUT_IF(skb, has & RFID_HAS_ANTENNA, RFID_A_ANTENNA,
		      tag->antenna) &&
	       PUT_IF(skb, has & RFID_HAS_RSSI, RFID_A_RSSI_MBM,
		      tag->rssi_mbm) &&
	       PUT_IF(skb, has & RFID_HAS_RSSI_RAW, RFID_A_RSSI_RAW,
		      tag->rssi_raw) &&
	       PUT_IF(skb, has & RFID_HAS_PC, RFID_A_PC, tag->pc);
}

static bool put_rare_fields(struct sk_buff *skb, const struct rfid_tag *tag)
{
	u32 has = tag->fields;

	return put_id(skb, RFID_A_TID, &tag->tid) &&
	       PUT_IF(skb, has & RFID_HAS_FREQUENCY, RFID_A_FREQUENCY_KHZ,
		      tag->frequency_khz) &&
	       PUT_IF(skb, has & RFID_HAS_CHANNEL, RFID_A_CHANNEL,
		      tag->channel) &&
	       PUT_IF(skb, has & RFID_HAS_PHASE, RFID_A_PHASE, tag->phase) &&
	       PUT_IF(skb, has & RFID_HAS_WIDE_PHASE, RFID_A_WIDE_PHASE,
		      tag->wide_phase) &&
	       PUT_IF(skb, has & RFID_HAS_READER_TIME, RFID_A_READER_TIME_US,
		      tag->reader_time_us) &&
	       PUT_IF(skb, has & RFID_HAS_READER_SEQ, RFID_A_READER_SEQ,
		      tag->reader_seq) &&
	       PUT_IF(skb, has & RFID_HAS_READ_COUNT, RFID_A_READ_COUNT,
		      tag->read_count) &&
	       PUT_IF(skb, has & RFID_HAS_SUB_ANTENNA, RFID_A_SUB_ANTENNA,
		      tag->sub_antenna) &&
	       PUT_IF(skb, has & RFID_HAS_EAS, RFID_A_EAS, tag->eas) &&
	       PUT_IF(skb, has & RFID_HAS_DSFID, RFID_A_DSFID, tag->dsfid);
}

static bool put_tag(struct sk_buff *skb, const struct rfid_tag *tag)
{
	return put_usual_fields(skb, tag) &&
	       (!(tag->fields & ~USUAL_FIELDS) || put_rare_fields(skb, tag)) &&
	       PUT_IF(skb, tag->flags, RFID_A_TAG_FLAGS, tag->flags);
}

static bool put_visit(struct sk_buff *skb, const struct rfid_visit *visit)
{
	u32 has = visit->fields;

	return put_id(skb, RFID_A_ID, &visit->id) &&
	       PUT_IF(skb, visit->air, RFID_A_AIR, visit->air) &&
	       PUT_IF(skb, has & RFID_HAS_ADDRESS, RFID_A_ADDRESS,
		      visit->address) &&
	       PUT(skb, RFID_A_READS, visit->reads) &&
	       PUT(skb, RFID_A_FIRST_NS, visit->first_ns) &&
	       PUT(skb, RFID_A_LAST_NS, visit->last_ns) &&
	       PUT_IF(skb, has & (RFID_HAS_RSSI | RFID_HAS_RSSI_RAW),
		      RFID_A_PEAK_NS, visit->peak_ns) &&
	       PUT_IF(skb, has & RFID_HAS_RSSI, RFID_A_PEAK_RSSI_MBM,
		      visit->peak_rssi_mbm) &&
	       PUT_IF(skb, has & RFID_HAS_RSSI_RAW, RFID_A_PEAK_RSSI_RAW,
		      visit->peak_rssi_raw) &&
	       PUT_IF(skb, has & RFID_HAS_ANTENNA, RFID_A_FIRST_ANTENNA,
		      visit->first_antenna) &&
	       PUT_IF(skb, has & RFID_HAS_ANTENNA, RFID_A_LAST_ANTENNA,
		      visit->last_antenna) &&
	       PUT_IF(skb, visit->direction, RFID_A_DIRECTION,
		      visit->direction) &&
	       PUT_IF(skb, visit->reason, RFID_A_REASON, visit->reason);
}

static bool put_gate(struct sk_buff *skb, const struct rfid_gate_event *gate)
{
	u32 has = gate->fields;

	return put_id(skb, RFID_A_ID, &gate->id) &&
	       PUT_IF(skb, has & RFID_HAS_ADDRESS, RFID_A_ADDRESS,
		      gate->address) &&
	       PUT_IF(skb, has & RFID_HAS_ANTENNA, RFID_A_ANTENNA,
		      gate->antenna) &&
	       PUT(skb, RFID_A_SOURCE, gate->source) &&
	       PUT_IF(skb, gate->decision, RFID_A_DECISION, gate->decision) &&
	       PUT_IF(skb, gate->direction, RFID_A_DIRECTION,
		      gate->direction) &&
	       PUT_IF(skb, has & RFID_HAS_ALARM, RFID_A_ALARM, gate->alarm) &&
	       PUT_IF(skb, gate->flags, RFID_A_GATE_FLAGS, gate->flags) &&
	       PUT_IF(skb, has & RFID_HAS_INPUTS, RFID_A_INPUTS,
		      gate->inputs) &&
	       PUT_IF(skb, gate->relay, RFID_A_RELAY, gate->relay) &&
	       PUT_IF(skb, gate->error, RFID_A_ERROR, gate->error) &&
	       PUT_IF(skb, has & RFID_HAS_READER_TIME, RFID_A_READER_TIME_US,
		      gate->reader_time_us) &&
	       PUT_IF(skb, gate->decided_ns, RFID_A_DECIDED_NS,
		      gate->decided_ns) &&
	       PUT_IF(skb, has & RFID_HAS_UID, RFID_A_UID, gate->uid) &&
	       PUT_IF(skb, gate->denial, RFID_A_DENIAL, gate->denial) &&
	       PUT_IF(skb, gate->action, RFID_A_ACTION, gate->action);
}

static bool put_input(struct sk_buff *skb, const struct rfid_input *input)
{
	u32 has = input->fields;

	return PUT_IF(skb, has & RFID_HAS_ADDRESS, RFID_A_ADDRESS,
		      input->address) &&
	       PUT(skb, RFID_A_PORT, input->port) &&
	       PUT(skb, RFID_A_LEVEL, input->level) &&
	       PUT_IF(skb, has & RFID_HAS_READER_TIME, RFID_A_READER_TIME_US,
		      input->reader_time_us);
}

static bool put_state(struct sk_buff *skb,
		      const struct rfid_device_record *device)
{
	u32 has = device->fields;

	return PUT(skb, RFID_A_PROTOCOL, device->protocol) &&
	       PUT(skb, RFID_A_STATE, device->state) &&
	       PUT_IF(skb, has & RFID_HAS_ADDRESS, RFID_A_ADDRESS,
		      device->address) &&
	       !nla_put_string(skb, RFID_A_TTY, device->tty) &&
	       (!device->name[0] ||
		!nla_put_string(skb, RFID_A_NAME, device->name));
}

int rfid_netlink_put_visit(struct sk_buff *skb, const struct rfid_visit *visit)
{
	return put_visit(skb, visit) ? 0 : -EMSGSIZE;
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

static bool put_body(struct sk_buff *skb, enum rfid_record_type type,
		     const void *body)
{
	switch (type) {
	case RFID_RECORD_DEPART:
		return put_visit(skb, body);
	case RFID_RECORD_GATE:
		return put_gate(skb, body);
	case RFID_RECORD_INPUT:
		return put_input(skb, body);
	case RFID_RECORD_DEVICE:
		return put_state(skb, container_of(body, struct rfid_device_record,
						   protocol));
	default:
		return put_tag(skb, body);
	}
}

/* Many kernels clear what they allocate, so the usual read gets only enough. */
size_t rfid_netlink_record_size(enum rfid_record_type type, const void *body)
{
	const struct rfid_tag *tag = body;

	if (type == RFID_RECORD_READ && !(tag->fields & ~USUAL_FIELDS))
		return USUAL_READ_SIZE + nla_total_size(tag->id.len);
	return LARGEST_SIZE;
}

int rfid_netlink_put_record(struct sk_buff *skb,
			    const struct rfid_record *header, const void *body)
{
	if (put_header(skb, header) && put_body(skb, header->type, body))
		return 0;
	return -EMSGSIZE;
}
