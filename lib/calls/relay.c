// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on the reader's relays. */
#include <rfidtty/control.h>
#include <sys/ioctl.h>
#include <time.h>

#include "call.h"
#include "../device/reader.h"

#define NS_PER_S 1000000000

static int check_relay(struct rfid_call *call, unsigned int relay)
{
	if (!call->proto->relays)
		return rfid_call_unsupported(call, "switch a relay");
	if (relay < 1 || relay > call->proto->relays)
		return rfid_call_fail(
			call, ERANGE,
			"%s readers have no relay %u; the last is %u",
			call->proto->name, relay, call->proto->relays);
	return 0;
}

static int set_relay(struct rfid_call *call, unsigned int relay, bool closed)
{
	if (check_relay(call, relay))
		return -1;
	if (!call->ops->set_relay)
		return rfid_call_unsupported(call,
					     "hold a relay, only pulse it");
	return call->ops->set_relay(call, relay, closed);
}

int rfid_reader_set_relay(struct rfid_reader *reader, unsigned int relay,
			  bool closed)
{
	struct rfid_call call;

	return rfid_call_end(&call, rfid_call_begin(&call, reader) ?:
					    set_relay(&call, relay, closed));
}

static int obey(struct rfid_call *call, const struct rfid_order *order)
{
	const struct rfid_frame_record *reply;
	int result = rfid_call_order(call, order, &reply);

	if (!reply)
		return result;
	return rfid_call_accept(
		call, rfid_cmd_find_code(call->info.protocol, order->command),
		reply);
}

static int close_relay(struct rfid_call *call, unsigned int relay,
		       unsigned int pulse_ms)
{
	for (unsigned int step = 0;; step++) {
		struct rfid_order order = {};

		if (!call->proto->relay_close(relay, pulse_ms, step, &order))
			return 0;
		if (obey(call, &order))
			return -1;
	}
}

static int release_relay(struct rfid_call *call, unsigned int relay)
{
	struct rfid_order order = {};

	call->proto->relay_open(relay, &order);
	return obey(call, &order);
}

/* For a module of release 1.0, which stays loaded for a while after an upgrade. */
static int pulse_by_hand(struct rfid_call *call, unsigned int relay,
			 unsigned int pulse_ms)
{
	struct timespec end;
	uint64_t end_ns;
	int error;

	/* The relay may have closed although its reply was lost. */
	if (close_relay(call, relay, pulse_ms)) {
		error = errno;
		return release_relay(call, relay) ?: rfid_fail(error);
	}
	end_ns = rfid_deadline_ns(pulse_ms);
	end = (struct timespec){ end_ns / NS_PER_S, end_ns % NS_PER_S };
	do
		error = clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end,
					NULL);
	while (error == EINTR);

	/* A door must not stay open for one lost frame. */
	if (!release_relay(call, relay))
		return 0;
	rfid_call_recover(call);
	return release_relay(call, relay);
}

/* Gives the errno of the ioctl in @error, and judges the reply if there is one. */
static int ask_driver(struct rfid_call *call, unsigned long request,
		      struct rfid_pulse *pulse, int *error)
{
	struct rfid_frame_record *reply = (void *)call->reader->reply;
	struct rfid_order order = {};

	reply->header.size = 0;
	pulse->reply = (uintptr_t)reply;
	pulse->reply_size = sizeof(call->reader->reply);
	*error = ioctl(call->reader->fd, request, pulse) ? errno : 0;
	if (!reply->header.size)
		return *error ? -1 : 0;

	/* A rejection does not name the command. */
	call->proto->relay_open(pulse->relay, &order);
	return rfid_call_accept(
		call,
		rfid_cmd_find_code(call->info.protocol, reply->command) ?:
			rfid_cmd_find_code(call->info.protocol, order.command),
		reply) ?: *error ? rfid_fail(*error) : 0;
}

static bool unanswered(int error)
{
	return error == ETIMEDOUT || error == ETIME || error == EBADMSG;
}

static int pulse_by_driver(struct rfid_call *call, unsigned int relay,
			   unsigned int pulse_ms)
{
	const struct rfid_call_state *state = &call->reader->calls;
	struct rfid_pulse pulse = {
		.flags = state->addressed ? RFID_COMMAND_HAS_ADDRESS : 0,
		.protocol = call->info.protocol,
		.address = state->address,
		.relay = relay,
		.pulse_ms = pulse_ms,
		.timeout_ms = rfid_call_timeout_ms(call, 0),
	};
	int error, result = ask_driver(call, RFID_IOC_PULSE, &pulse, &error);

	if (error == ENOTTY)
		return pulse_by_hand(call, relay, pulse_ms);
	if (unanswered(error))
		return rfid_call_fail(
			call, error,
			"the reader did not acknowledge the pulse; the driver will release the relay all the same");
	if (result && error != EINTR)
		return -1;

	pulse.pulse_ms = 0;
	pulse.timeout_ms = 0;
	do
		result = ask_driver(call, RFID_IOC_AWAIT_RELEASE, &pulse,
				    &error);
	while (error == EINTR);
	if (unanswered(error))
		return rfid_call_fail(
			call, error,
			"the reader has not confirmed the release; the driver keeps trying");
	return result;
}

static int pulse_relay(struct rfid_call *call, unsigned int relay,
		       unsigned int pulse_ms)
{
	if (check_relay(call, relay))
		return -1;
	if (pulse_ms < RFID_PULSE_MIN_MS || pulse_ms > RFID_PULSE_MAX_MS)
		return rfid_call_fail(call, ERANGE, "a pulse takes %d to %d ms",
				      RFID_PULSE_MIN_MS, RFID_PULSE_MAX_MS);
	if (call->proto->relay_timed)
		return close_relay(call, relay, pulse_ms);
	return pulse_by_driver(call, relay, pulse_ms);
}

int rfid_reader_pulse_relay(struct rfid_reader *reader, unsigned int relay,
			    unsigned int pulse_ms)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     rfid_call_begin(&call, reader) ?:
				     pulse_relay(&call, relay, pulse_ms));
}
