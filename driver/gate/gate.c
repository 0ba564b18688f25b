// SPDX-License-Identifier: GPL-2.0-only
/* Decides on each tag that is presented to a reader. */

#include "events/emit.h"
#include "gate.h"

#define DEFAULT_PULSE_MS 1000

void rfid_gate_decide(struct rfid_gate *gate, const struct rfid_tag *tag,
		      u64 time_ns, bool locked, struct rfid_verdict *verdict)
{
	bool granted;

	verdict->denial = unlikely(locked) ? RFID_DENIAL_LOCKED :
					     rfid_list_denial(gate->list, tag);
	granted = verdict->denial == RFID_GRANTED;

	/* A report that was held back for long is of someone who has left. */
	verdict->fired = granted == (gate->mode == RFID_GATE_ALLOW) &&
			 time_ns + rfid_ms(RFID_PULSE_STALE_MS) >
				 gate->context->now_ns;
	verdict->relay = 0;
}

void rfid_gate_announce(struct rfid_gate *gate, const struct rfid_tag *tag,
			u64 time_ns, const struct rfid_verdict *verdict)
{
	bool denied = verdict->denial != RFID_GRANTED;
	struct rfid_context *context = gate->context;
	struct rfid_gate_event event = {
		.fields = RFID_HAS_ID |
			  (tag->fields & (RFID_HAS_ADDRESS | RFID_HAS_ANTENNA)),
		.address = tag->address,
		.antenna = tag->antenna,
		.source = RFID_GATE_SOURCE_DRIVER,
		.decision = denied ? RFID_DECISION_DENY : RFID_DECISION_ALLOW,
		.denial = denied ? verdict->denial : 0,
		.flags = verdict->fired ? RFID_GATE_FIRED : 0,
		.relay = verdict->relay,
		.decided_ns = verdict->decided_ns,
		.id = tag->id,
	};

	if (gate->mode == RFID_GATE_ALARM) {
		event.fields |= RFID_HAS_ALARM;
		event.alarm = denied;
	}
	context->counters[denied ? RFID_COUNTER_DENIED : RFID_COUNTER_ALLOWED]++;
	context->counters[RFID_COUNTER_PULSES] += verdict->fired;
	rfid_event(context->events, RFID_RECORD_GATE, time_ns, &event,
		   sizeof(event));
}

void rfid_gate_get(const struct rfid_gate *gate, struct rfid_gate_config *config)
{
	*config = (struct rfid_gate_config){
		.mode = gate->mode,
		.relay = gate->relay,
		.pulse_ms = gate->pulse_ms,
		.list_ids = gate->list ? gate->list->id_count : 0,
		.list_prefixes =
			gate->list ? gate->list->shape.list.prefix_count : 0,
	};
}

int rfid_gate_init(struct rfid_gate *gate, struct rfid_context *context)
{
	gate->context = context;
	gate->relay = 1;
	gate->pulse_ms = DEFAULT_PULSE_MS;
	return rfid_presence_init(&gate->presence, context);
}

void rfid_gate_exit(struct rfid_gate *gate)
{
	rfid_presence_exit(&gate->presence);
	rfid_list_put(gate->list);
}
