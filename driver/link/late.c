// SPDX-License-Identifier: GPL-2.0-only
/*
 * Late replies. No protocol numbers its requests, so the only way to keep a
 * late reply from the next request is to count what went unanswered.
 */

#include "late.h"

/* No reader has more replies than this under way. */
#define OWED_MAX 8
/* How long a reply stays possible, at the least, when none was accounted for. */
#define MEMORY_MS 3000

void rfid_stub_set(struct rfid_stub *stub, const struct rfid_message *message)
{
	stub->message = *message;
	stub->message.len = min_t(u16, message->len, sizeof(stub->data));
	stub->message.data = stub->data;
	memcpy(stub->data, message->data, stub->message.len);
}

static void drop(struct rfid_lates *lates, struct rfid_late *late)
{
	*late = lates->entries[--lates->count];
	late->stub.message.data = late->stub.data;
}

static void drop_old(struct rfid_lates *lates, u64 now_ns)
{
	unsigned int i = lates->count;

	while (i--)
		if (lates->entries[i].possible_ns <= now_ns)
			drop(lates, &lates->entries[i]);
}

/* Those with a serial number guard a relay, and go last. */
static bool matters_less(const struct rfid_late *a, const struct rfid_late *b)
{
	if (!a->serial != !b->serial)
		return !a->serial;
	return a->possible_ns < b->possible_ns;
}

static struct rfid_late *entry_for(struct rfid_lates *lates,
				   const struct rfid_message *message,
				   u32 serial)
{
	struct rfid_late *least = lates->entries, *late;

	for (late = least; late < lates->entries + lates->count; late++) {
		if (late->serial == serial &&
		    late->stub.message.command == message->command &&
		    rfid_same_target(rfid_message_target(&late->stub.message),
				     rfid_message_target(message)))
			return late;
		if (matters_less(late, least))
			least = late;
	}
	if (lates->count < RFID_LATE_MAX)
		lates->count++;
	else
		late = least;
	*late = (struct rfid_late){ .serial = serial };
	return late;
}

static void owe(struct rfid_lates *lates, const struct rfid_message *message,
		u32 serial, u64 expected_ns, u64 possible_ns)
{
	struct rfid_late *late = entry_for(lates, message, serial);

	rfid_stub_set(&late->stub, message);
	if (late->owed < OWED_MAX)
		late->owed++;
	late->expected_ns = max(late->expected_ns, expected_ns);
	late->possible_ns = max(late->possible_ns, possible_ns);
}

void rfid_late_add(struct rfid_lates *lates, const struct rfid_message *message,
		   const struct rfid_terms *terms, u64 now_ns)
{
	/* A program's command may be a relay's too. */
	bool precious = terms->serial || !terms->whole;

	drop_old(lates, now_ns);
	owe(lates, message, terms->serial, now_ns + rfid_ms(terms->grace_ms),
	    now_ns + rfid_ms(precious ? RFID_TIMEOUT_MAX_MS : MEMORY_MS));
}

/* Until when a late reply is likely that @message could get; 0 if none is. */
u64 rfid_late_expected(const struct rfid_lates *lates,
		       const struct rfid_proto *proto,
		       const struct rfid_message *message)
{
	const struct rfid_late *late;
	u64 until_ns = 0;

	for (late = lates->entries; late < lates->entries + lates->count; late++)
		if (late->stub.message.command == message->command &&
		    rfid_targets_overlap(proto, rfid_message_target(message),
					 rfid_message_target(&late->stub.message)))
			until_ns = max(until_ns, late->expected_ns);
	return until_ns;
}

static void repay(struct rfid_lates *lates, struct rfid_late *late)
{
	late->expected_ns = 0;
	if (!--late->owed)
		drop(lates, late);
}

/* Says what @frame is to the commands that were given up, and books it. */
enum rfid_match rfid_late_take(struct rfid_lates *lates,
			       const struct rfid_proto *proto,
			       const struct rfid_frame *frame,
			       bool only_expected)
{
	enum rfid_match result = RFID_MATCH_NO;
	struct rfid_late *best = NULL, *late;

	drop_old(lates, frame->time_ns);
	for (late = lates->entries; late < lates->entries + lates->count;
	     late++) {
		enum rfid_match match;

		if (only_expected && late->expected_ns <= frame->time_ns)
			continue;
		match = proto->match(&late->stub.message, frame);
		if (match == RFID_MATCH_NO ||
		    (best && best->expected_ns >= late->expected_ns))
			continue;
		best = late;
		result = match;
	}
	if (best && result != RFID_MATCH_PART)
		repay(lates, best);
	return result;
}

/*
 * @frame answers @message. Could it be the late reply to a command with another
 * serial number? Then the debt passes to @message, so that among enough replies
 * to repeats of it, one is sure to be its own.
 */
bool rfid_late_rivals(struct rfid_lates *lates, const struct rfid_proto *proto,
		      const struct rfid_frame *frame,
		      const struct rfid_message *message, u32 serial)
{
	struct rfid_late *late;

	drop_old(lates, frame->time_ns);
	for (late = lates->entries; late < lates->entries + lates->count;
	     late++) {
		u64 possible_ns = max(late->possible_ns,
				      frame->time_ns + rfid_ms(MEMORY_MS));

		if (late->serial == serial ||
		    proto->match(&late->stub.message, frame) == RFID_MATCH_NO)
			continue;
		repay(lates, late);
		owe(lates, message, serial, 0, possible_ns);
		return true;
	}
	return false;
}
