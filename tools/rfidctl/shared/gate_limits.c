// SPDX-License-Identifier: GPL-2.0-only
/* Warns of a relay that the reader lacks, and of a pulse that it cuts short. */
#include "gate_limits.h"
#include "proto/proto.h"
#include "subcommand.h"

/* These readers count a pulse's steps in one byte. */
static unsigned int longest_pulse_ms(unsigned int protocol)
{
	switch (protocol) {
	case RFID_PROTOCOL_UHFREADER288:
		return 255 * 50;
	case RFID_PROTOCOL_RRHFOEM04:
	case RFID_PROTOCOL_RRHFOEM04_ALT:
		return 255 * 100;
	default:
		return RFID_PULSE_MAX_MS;
	}
}

void warn_of_relay_limits(const char *subject, unsigned int protocol,
			  unsigned int relay, unsigned int pulse_ms)
{
	const struct rfid_proto *proto = rfid_proto_by_id(protocol);

	if (!proto || !relay)
		return;
	if (!proto->relays)
		note("%s: warning: %s has no relay, so only the LED trigger can open the door; relay 0 says so",
		     subject, proto->name);
	else if (pulse_ms > longest_pulse_ms(protocol))
		note("%s: warning: %s ends a pulse after %g s, not %g s",
		     subject, proto->name, longest_pulse_ms(protocol) / 1000.0,
		     pulse_ms / 1000.0);
}
