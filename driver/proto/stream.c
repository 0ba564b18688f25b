// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Starts the scan of a reader that then reports by itself. */
#include "family.h"

enum stream_step {
	STREAM_FRESH,
	STREAM_STOP_SENT,
	STREAM_READY,
	STREAM_START_SENT,
};

static bool accepted(const struct rfid_proto *proto,
		     const struct rfid_order *start,
		     const struct rfid_frame *reply)
{
	const struct rfid_message request = {
		.command = start->command,
		.data = start->data,
		.len = start->len,
	};

	if (start->no_reply)
		return true;
	return reply && proto->match(&request, reply) == RFID_MATCH_OK;
}

/*
 * The stop comes first, as the reader may be streaming already. If that goes
 * unanswered, the probe shows whether the reader is there at all.
 */
enum rfid_scan_step rfid_stream_next(const struct rfid_proto *proto,
				     const struct rfid_order *start,
				     struct rfid_scan *scan,
				     const struct rfid_frame *reply,
				     struct rfid_order *order)
{
	if (scan->step == STREAM_START_SENT) {
		scan->step = STREAM_READY;
		return accepted(proto, start, reply) ? RFID_SCAN_STREAMING :
						       RFID_SCAN_FAILED;
	}

	if (scan->step == STREAM_FRESH) {
		*order = *proto->scan_stop;
		scan->step = STREAM_STOP_SENT;
	} else if (scan->step == STREAM_STOP_SENT && !reply) {
		*order = *proto->probe;
		order->timeout_ms = 2 * RFID_STOP_TIMEOUT_MS;
		scan->step = STREAM_READY;
	} else {
		*order = *start;
		scan->step = STREAM_START_SENT;
	}
	return RFID_SCAN_SEND;
}
