// SPDX-License-Identifier: LGPL-2.1-or-later
/* The names of protocols and counters. */
#include <strings.h>

#include "private.h"
#include "proto/proto.h"

#define COMMONEST_BAUD 115200

static const char *const counter_names[] = {
	[RFID_COUNTER_BYTES] = "bytes",
	[RFID_COUNTER_FRAMES] = "frames",
	[RFID_COUNTER_TAGS] = "tags",
	[RFID_COUNTER_SKIPPED_BYTES] = "skipped_bytes",
	[RFID_COUNTER_BAD_CHECKS] = "bad_checks",
	[RFID_COUNTER_BAD_LENGTHS] = "bad_lengths",
	[RFID_COUNTER_TIMEOUTS] = "timeouts",
	[RFID_COUNTER_LINE_ERRORS] = "line_errors",
	[RFID_COUNTER_UNDECODABLE] = "undecodable",
	[RFID_COUNTER_QUIRKS] = "quirks",
	[RFID_COUNTER_LOST_RECORDS] = "lost_records",
	[RFID_COUNTER_LOST_NETLINK] = "lost_netlink",
	[RFID_COUNTER_SENT_BYTES] = "sent_bytes",
	[RFID_COUNTER_SENT_FRAMES] = "sent_frames",
	[RFID_COUNTER_SEND_STALLS] = "send_stalls",
	[RFID_COUNTER_ECHOES] = "echoes",
	[RFID_COUNTER_UNANSWERED] = "unanswered",
	[RFID_COUNTER_LATE_REPLIES] = "late_replies",
	[RFID_COUNTER_SILENCES] = "silences",
	[RFID_COUNTER_ARRIVALS] = "arrivals",
	[RFID_COUNTER_DEPARTURES] = "departures",
	[RFID_COUNTER_EVICTIONS] = "evictions",
	[RFID_COUNTER_UNTRACKED] = "untracked",
	[RFID_COUNTER_ALLOWED] = "allowed",
	[RFID_COUNTER_DENIED] = "denied",
	[RFID_COUNTER_PULSES] = "pulses",
	[RFID_COUNTER_RELAY_FAILURES] = "relay_failures",
};

_Static_assert(ARRAY_SIZE(counter_names) == RFID_COUNTER_MAX + 1,
	       "every counter has a name");

const char *rfid_counter_name(unsigned int counter)
{
	return counter <= RFID_COUNTER_MAX ? counter_names[counter] : NULL;
}

const char *rfid_protocol_name(unsigned int protocol)
{
	const struct rfid_proto *proto = rfid_proto_by_id(protocol);

	if (protocol == RFID_PROTOCOL_AUTO)
		return "auto";
	return proto ? proto->name : NULL;
}

int rfid_protocol_from_name(const char *name)
{
	unsigned int protocol;

	for (protocol = 0; rfid_protocol_name(protocol); protocol++)
		if (!strcasecmp(rfid_protocol_name(protocol), name))
			return protocol;
	return rfid_fail(EINVAL);
}

unsigned int rfid_protocol_default_baud(unsigned int protocol)
{
	const struct rfid_proto *proto = rfid_proto_by_id(protocol);

	return proto ? proto->baud : COMMONEST_BAUD;
}
