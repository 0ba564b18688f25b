// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * A call's frames. The later parts of a reply come through a second file, so
 * that what the caller has selected and queued is left alone.
 */
#include <sys/param.h>

#include "call.h"
#include "../device/reader.h"

#define NS_PER_MS 1000000
#define CLAIM_RENEW_MS 250
#define CLAIM_SURE_MS 1900
#define LISTENER_QUEUE (1024 * 1024)

int rfid_call_listen(struct rfid_call *call)
{
	if (call->listener)
		return 0;
	call->listener = rfid_reader_reopen(call->reader);
	if (!call->listener)
		return -1;
	return rfid_reader_set_queue_size(call->listener, LISTENER_QUEUE);
}

unsigned int rfid_call_timeout_ms(const struct rfid_call *call,
				  unsigned int own_ms)
{
	return call->reader->calls.timeout_ms ?:
		       own_ms		      ?:
						call->info.timeout_ms;
}

/* Each protocol's broadcast is its least or its greatest address. */
bool rfid_call_is_ours(const struct rfid_call *call,
		       const struct rfid_frame_record *frame)
{
	const struct rfid_call_state *state = &call->reader->calls;

	return !state->addressed || !(frame->flags & RFID_FRAME_HAS_ADDRESS) ||
	       frame->address == state->address || !state->address ||
	       state->address == call->proto->address_max;
}

/*
 * While a gate is on, an idle claim lapses after 2 s, and listening is not idle.
 * One that may have lapsed already is left so, and the next command says it.
 */
static void keep_claim(struct rfid_call *call, uint64_t now_ns)
{
	uint64_t idle_ms = (now_ns - call->active_ns) / NS_PER_MS;

	if (call->reader->claimed && idle_ms >= CLAIM_RENEW_MS &&
	    idle_ms < CLAIM_SURE_MS && !rfid_reader_claim(call->reader))
		call->active_ns = now_ns;
}

const struct rfid_frame_record *rfid_call_receive(struct rfid_call *call,
						  uint64_t deadline_ns)
{
	for (;;) {
		const struct rfid_frame_record *frame;
		uint64_t now_ns = rfid_now_ns();
		uint64_t left_ns = deadline_ns > now_ns ? deadline_ns - now_ns :
							  0;
		uint64_t wait_ms = left_ns / NS_PER_MS + 1;

		keep_claim(call, now_ns);
		frame = rfid_reader_receive(call->listener,
					    MIN(wait_ms, CLAIM_RENEW_MS));
		if (!frame && errno == ETIMEDOUT && wait_ms > CLAIM_RENEW_MS)
			continue;
		if (!frame)
			return NULL;
		if (frame->header.seq > call->reply_seq &&
		    rfid_call_is_ours(call, frame))
			return frame;
		if (frame->header.time_ns > deadline_ns)
			return rfid_fail_null(ETIMEDOUT);
	}
}

int rfid_call_request(struct rfid_call *call, struct rfid_message *message,
		      bool no_reply, unsigned int timeout_ms,
		      const struct rfid_frame_record **reply)
{
	const struct rfid_call_state *state = &call->reader->calls;
	struct rfid_command command = {
		.flags = (state->addressed ? RFID_COMMAND_HAS_ADDRESS : 0) |
			 (no_reply ? RFID_COMMAND_NO_REPLY : 0),
		.protocol = call->info.protocol,
		.address = state->address,
		.command = message->command,
	};
	int result;

	message->addressed = state->addressed;
	message->address = state->address;
	result = rfid_reader_request(call->reader, &command, message->data,
				     message->len, timeout_ms, reply);
	if (*reply)
		call->reply_seq = (*reply)->header.seq;
	call->active_ns = rfid_now_ns();
	if (result && errno == ENOLCK)
		return rfid_call_fail(
			call, ENOLCK,
			"the claim lapsed, as it was idle for 2 s while a gate is on");
	return result;
}

const struct rfid_frame_record *
rfid_call_next_part(struct rfid_call *call, const struct rfid_message *message,
		    unsigned int timeout_ms, bool *more)
{
	uint64_t deadline_ns = rfid_deadline_ns(timeout_ms);
	const struct rfid_frame_record *record;

	while ((record = rfid_call_receive(call, deadline_ns))) {
		struct rfid_frame frame = rfid_frame_of(record);
		enum rfid_match match = call->proto->match(message, &frame);

		*more = match == RFID_MATCH_PART;
		if (match != RFID_MATCH_NO)
			return record;
		if (record->header.time_ns > deadline_ns)
			return rfid_fail_null(ETIMEDOUT);
	}
	return NULL;
}

int rfid_call_order(struct rfid_call *call, const struct rfid_order *order,
		    const struct rfid_frame_record **reply)
{
	unsigned int timeout_ms = rfid_call_timeout_ms(call, order->timeout_ms);
	uint64_t limit_ns = rfid_deadline_ns(RFID_TIMEOUT_MAX_MS);
	struct rfid_message message = { .command = order->command,
					.data = order->data,
					.len = order->len };
	bool more;

	if (rfid_call_listen(call) ||
	    rfid_call_request(call, &message, order->no_reply, timeout_ms,
			      reply))
		return -1;
	more = *reply && (*reply)->flags & RFID_FRAME_MORE;
	while (more && *reply && rfid_now_ns() < limit_ns)
		*reply = rfid_call_next_part(call, &message, timeout_ms, &more);
	return *reply || order->no_reply ? 0 : -1;
}
