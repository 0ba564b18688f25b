// SPDX-License-Identifier: GPL-2.0-only
/*
 * Late replies. No protocol numbers its requests, so the only way to keep a
 * late reply from the next request is to remember what went unanswered.
 */

#include "device.h"

#define GRACE_MIN_MS 500

void rfid_late_remember(struct rfid_wire *wire, const struct rfid_job *job,
			u64 now_ns)
{
	u32 grace_ms = max_t(u32, job->proto->timeout_ms, GRACE_MIN_MS);
	struct rfid_late *late = &wire->late[0];
	int i;

	for (i = 1; i < RFID_LATE_MAX; i++)
		if (wire->late[i].until_ns < late->until_ns)
			late = &wire->late[i];

	late->message = job->message;
	late->message.len = min_t(u16, job->message.len, sizeof(late->data));
	late->message.data = late->data;
	memcpy(late->data, job->message.data, late->message.len);
	late->until_ns = now_ns + rfid_ms(grace_ms);
	wire->late_until_ns = late->until_ns;
}

/* Until when a reply to an earlier @command may still come; 0 if none. */
u64 rfid_late_until(const struct rfid_wire *wire, u16 command)
{
	u64 until_ns = 0;
	int i;

	for (i = 0; i < RFID_LATE_MAX; i++)
		if (wire->late[i].message.command == command)
			until_ns = max(until_ns, wire->late[i].until_ns);
	return until_ns;
}

/* Returns whether @frame belongs to a command that was given up. */
bool rfid_late_take(struct rfid_device *dev, const struct rfid_frame *frame)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	int i;

	for (i = 0; i < RFID_LATE_MAX; i++) {
		struct rfid_late *late = &dev->wire.late[i];
		enum rfid_match match;

		if (late->until_ns <= frame->time_ns)
			continue;
		match = proto->match(&late->message, frame);
		if (match == RFID_MATCH_NO)
			continue;
		if (match != RFID_MATCH_PART) {
			late->until_ns = 0;
			dev->counters[RFID_COUNTER_LATE_REPLIES]++;
		}
		return true;
	}
	return false;
}
