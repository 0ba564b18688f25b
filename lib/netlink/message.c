// SPDX-License-Identifier: LGPL-2.1-or-later
/* Turns netlink messages into the structures that the device node gives. */
#include <string.h>

#include "netlink.h"

enum member_kind {
	NUMBER,
	ID,
	STRING
};

/* Where an attribute goes, and the RFID_HAS_* bit that its presence sets. */
struct member {
	uint8_t attribute;
	uint8_t kind;
	uint16_t offset;
	uint16_t size;
	uint32_t has;
};

#define MEMBER(type, name, attribute, kind, has)                       \
	{                                                              \
		RFID_A_##attribute, kind, offsetof(struct type, name), \
			sizeof(((struct type *)0)->name), has          \
	}

#define HEADER(...) MEMBER(rfid_record, __VA_ARGS__)
#define TAG(...) MEMBER(rfid_tag, __VA_ARGS__)
#define VISIT(...) MEMBER(rfid_visit, __VA_ARGS__)
#define GATE(...) MEMBER(rfid_gate_event, __VA_ARGS__)
#define INPUT(...) MEMBER(rfid_input, __VA_ARGS__)
#define STATE(...) MEMBER(rfid_device_record, __VA_ARGS__)
#define INFO(...) MEMBER(rfid_info, __VA_ARGS__)

static const struct member header_members[] = {
	HEADER(device, DEVICE, NUMBER, 0),
	HEADER(seq, SEQ, NUMBER, 0),
	HEADER(type_seq, TYPE_SEQ, NUMBER, 0),
	HEADER(time_ns, TIME_NS, NUMBER, 0),
	{ 0 },
};

static const struct member tag_members[] = {
	TAG(id, ID, ID, 0),
	TAG(air, AIR, NUMBER, 0),
	TAG(flags, TAG_FLAGS, NUMBER, 0),
	TAG(address, ADDRESS, NUMBER, RFID_HAS_ADDRESS),
	TAG(antenna, ANTENNA, NUMBER, RFID_HAS_ANTENNA),
	TAG(rssi_mbm, RSSI_MBM, NUMBER, RFID_HAS_RSSI),
	TAG(rssi_raw, RSSI_RAW, NUMBER, RFID_HAS_RSSI_RAW),
	TAG(pc, PC, NUMBER, RFID_HAS_PC),
	TAG(tid, TID, ID, RFID_HAS_TID),
	TAG(frequency_khz, FREQUENCY_KHZ, NUMBER, RFID_HAS_FREQUENCY),
	TAG(channel, CHANNEL, NUMBER, RFID_HAS_CHANNEL),
	TAG(phase, PHASE, NUMBER, RFID_HAS_PHASE),
	TAG(wide_phase, WIDE_PHASE, NUMBER, RFID_HAS_WIDE_PHASE),
	TAG(reader_time_us, READER_TIME_US, NUMBER, RFID_HAS_READER_TIME),
	TAG(reader_seq, READER_SEQ, NUMBER, RFID_HAS_READER_SEQ),
	TAG(read_count, READ_COUNT, NUMBER, RFID_HAS_READ_COUNT),
	TAG(sub_antenna, SUB_ANTENNA, NUMBER, RFID_HAS_SUB_ANTENNA),
	TAG(eas, EAS, NUMBER, RFID_HAS_EAS),
	TAG(dsfid, DSFID, NUMBER, RFID_HAS_DSFID),
	{ 0 },
};

static const struct member visit_members[] = {
	VISIT(id, ID, ID, 0),
	VISIT(air, AIR, NUMBER, 0),
	VISIT(address, ADDRESS, NUMBER, RFID_HAS_ADDRESS),
	VISIT(direction, DIRECTION, NUMBER, 0),
	VISIT(first_antenna, FIRST_ANTENNA, NUMBER, RFID_HAS_ANTENNA),
	VISIT(last_antenna, LAST_ANTENNA, NUMBER, RFID_HAS_ANTENNA),
	VISIT(reason, REASON, NUMBER, 0),
	VISIT(peak_rssi_mbm, PEAK_RSSI_MBM, NUMBER, RFID_HAS_RSSI),
	VISIT(peak_rssi_raw, PEAK_RSSI_RAW, NUMBER, RFID_HAS_RSSI_RAW),
	VISIT(reads, READS, NUMBER, 0),
	VISIT(first_ns, FIRST_NS, NUMBER, 0),
	VISIT(last_ns, LAST_NS, NUMBER, 0),
	VISIT(peak_ns, PEAK_NS, NUMBER, 0),
	{ 0 },
};

static const struct member gate_members[] = {
	GATE(id, ID, ID, RFID_HAS_ID),
	GATE(address, ADDRESS, NUMBER, RFID_HAS_ADDRESS),
	GATE(antenna, ANTENNA, NUMBER, RFID_HAS_ANTENNA),
	GATE(source, SOURCE, NUMBER, 0),
	GATE(decision, DECISION, NUMBER, 0),
	GATE(direction, DIRECTION, NUMBER, 0),
	GATE(alarm, ALARM, NUMBER, RFID_HAS_ALARM),
	GATE(flags, GATE_FLAGS, NUMBER, 0),
	GATE(inputs, INPUTS, NUMBER, RFID_HAS_INPUTS),
	GATE(relay, RELAY, NUMBER, 0),
	GATE(error, ERROR, NUMBER, 0),
	GATE(reader_time_us, READER_TIME_US, NUMBER, RFID_HAS_READER_TIME),
	GATE(decided_ns, DECIDED_NS, NUMBER, 0),
	GATE(uid, UID, NUMBER, RFID_HAS_UID),
	GATE(denial, DENIAL, NUMBER, 0),
	GATE(action, ACTION, NUMBER, 0),
	{ 0 },
};

static const struct member input_members[] = {
	INPUT(address, ADDRESS, NUMBER, RFID_HAS_ADDRESS),
	INPUT(port, PORT, NUMBER, 0),
	INPUT(level, LEVEL, NUMBER, 0),
	INPUT(reader_time_us, READER_TIME_US, NUMBER, RFID_HAS_READER_TIME),
	{ 0 },
};

static const struct member state_members[] = {
	STATE(protocol, PROTOCOL, NUMBER, 0),
	STATE(state, STATE, NUMBER, 0),
	STATE(address, ADDRESS, NUMBER, RFID_HAS_ADDRESS),
	STATE(tty, TTY, STRING, 0),
	STATE(name, NAME, STRING, 0),
	{ 0 },
};

static const struct member info_members[] = {
	INFO(device, DEVICE, NUMBER, 0),
	INFO(protocol, PROTOCOL, NUMBER, 0),
	INFO(flags, INFO_FLAGS, NUMBER, 0),
	INFO(baud, BAUD, NUMBER, 0),
	INFO(tty, TTY, STRING, 0),
	INFO(name, NAME, STRING, 0),
	{ 0 },
};

/* A number of another width than ours is left out, like an unknown field. */
static bool copy_member(void *to, const struct member *member,
			const struct nlattr *attribute)
{
	size_t len = nla_len(attribute);
	struct rfid_id *id = to;

	switch (member->kind) {
	case ID:
		if (len > RFID_ID_MAX)
			return false;
		id->len = len;
		memcpy(id->bytes, nla_data(attribute), len);
		return true;
	case STRING:
		nla_strlcpy(to, attribute, member->size);
		return true;
	default:
		if (len != member->size)
			return false;
		memcpy(to, nla_data(attribute), len);
		return true;
	}
}

/* Fills a zeroed structure, and returns its RFID_HAS_* bits. */
static uint32_t fill(void *to, const struct member *member,
		     struct nlattr *const *attributes)
{
	uint32_t fields = 0;

	for (; member->attribute; member++)
		if (attributes[member->attribute] &&
		    copy_member((char *)to + member->offset, member,
				attributes[member->attribute]))
			fields |= member->has;
	return fields;
}

static bool parse(struct nlmsghdr *message, struct nlattr **attributes)
{
	return !genlmsg_parse(message, 0, attributes, RFID_A_MAX, NULL);
}

static bool set_type(union rfid_any_record *record, unsigned int type,
		     size_t size)
{
	record->header.type = type;
	record->header.size = size;
	return true;
}

bool rfid_netlink_to_record(struct nlmsghdr *message,
			    union rfid_any_record *record)
{
	struct nlattr *attributes[RFID_A_MAX + 1];
	struct rfid_gate_event *gate = &record->gate.gate;
	struct rfid_visit *visit = &record->visit.visit;
	struct rfid_input *input = &record->input.input;
	struct rfid_tag *tag = &record->tag.tag;

	if (!parse(message, attributes))
		return false;
	memset(record, 0, sizeof(*record));
	fill(&record->header, header_members, attributes);

	switch (genlmsg_hdr(message)->cmd) {
	case RFID_CMD_READ:
		tag->fields = fill(tag, tag_members, attributes);
		return set_type(record, RFID_RECORD_READ, sizeof(record->tag));
	case RFID_CMD_ARRIVE:
		tag->fields = fill(tag, tag_members, attributes);
		return set_type(record, RFID_RECORD_ARRIVE,
				sizeof(record->tag));
	case RFID_CMD_DEPART:
		visit->fields = fill(visit, visit_members, attributes);
		return set_type(record, RFID_RECORD_DEPART,
				sizeof(record->visit));
	case RFID_CMD_GATE:
		gate->fields = fill(gate, gate_members, attributes);
		return set_type(record, RFID_RECORD_GATE, sizeof(record->gate));
	case RFID_CMD_INPUT:
		input->fields = fill(input, input_members, attributes);
		return set_type(record, RFID_RECORD_INPUT,
				sizeof(record->input));
	case RFID_CMD_DEVICE:
		record->device.fields =
			fill(&record->device, state_members, attributes);
		return set_type(record, RFID_RECORD_DEVICE,
				sizeof(record->device));
	default:
		return false;
	}
}

bool rfid_netlink_to_visit(struct nlmsghdr *message, struct rfid_visit *visit)
{
	struct nlattr *attributes[RFID_A_MAX + 1];

	if (!parse(message, attributes))
		return false;
	memset(visit, 0, sizeof(*visit));
	visit->fields = fill(visit, visit_members, attributes);
	return true;
}

bool rfid_netlink_to_device(struct nlmsghdr *message, struct rfid_info *info,
			    uint64_t counters[RFID_COUNTER_MAX + 1])
{
	struct nlattr *attributes[RFID_A_MAX + 1], *counter;
	int left;

	if (!parse(message, attributes) || !attributes[RFID_A_COUNTERS])
		return false;
	memset(info, 0, sizeof(*info));
	fill(info, info_members, attributes);

	memset(counters, 0, (RFID_COUNTER_MAX + 1) * sizeof(*counters));
	nla_for_each_nested(counter, attributes[RFID_A_COUNTERS], left)
		if (rfid_counter_name(nla_type(counter)))
			counters[nla_type(counter)] = nla_get_u64(counter);
	return true;
}

/* libnl has its own error numbers, and folds EPERM into one with EACCES. */
int rfid_netlink_fail(int error)
{
	switch (-error) {
	case NLE_NOMEM:
		return rfid_fail(ENOMEM);
	case NLE_OBJ_NOTFOUND:
		return rfid_fail(ENOENT);
	case NLE_NODEV:
		return rfid_fail(ENODEV);
	case NLE_PERM:
	case NLE_NOACCESS:
		return rfid_fail(EPERM);
	case NLE_INTR:
		return rfid_fail(EINTR);
	case NLE_INVAL:
		return rfid_fail(EINVAL);
	case NLE_DUMP_INTR:
		return rfid_fail(EAGAIN);
	default:
		return rfid_fail(EIO);
	}
}

struct nl_sock *rfid_netlink_open(int *family)
{
	struct nl_sock *sock = nl_socket_alloc();
	int result;

	if (!sock)
		return rfid_fail_null(ENOMEM);
	result = genl_connect(sock);
	if (!result)
		result = genl_ctrl_resolve(sock, RFID_GENL_NAME);
	if (result < 0) {
		nl_socket_free(sock);
		rfid_netlink_fail(result);
		return NULL;
	}
	*family = result;
	return sock;
}

void rfid_netlink_close(struct nl_sock *sock)
{
	int error = errno;

	nl_socket_free(sock);
	errno = error;
}
