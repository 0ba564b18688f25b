// SPDX-License-Identifier: GPL-2.0-only
/* Decides on each arrival, and drives the LED trigger. */

#include <linux/slab.h>

#include "device.h"
#include "list.h"
#include "trace.h"

#define DEFAULT_PULSE_MS 1000

static void trigger_off(struct rfid_gate *gate)
{
	if (gate->trigger_off_ns == RFID_NEVER)
		return;
	gate->trigger_off_ns = RFID_NEVER;
	led_trigger_event(gate->trigger, LED_OFF);
}

void rfid_gate_tick(struct rfid_device *dev, u64 now_ns)
{
	if (rfid_due(dev, dev->gate.trigger_off_ns, now_ns))
		trigger_off(&dev->gate);
}

/* Ends every pulse now, and starts none that is still owed. */
void rfid_gate_rest(struct rfid_device *dev)
{
	trigger_off(&dev->gate);
	rfid_relays_rest(dev);
}

static void fire(struct rfid_device *dev, const struct rfid_tag *tag,
		 u64 time_ns, struct rfid_verdict *verdict)
{
	struct rfid_gate *gate = &dev->gate;

	if (gate->relay && rfid_device_proto(dev)->relays) {
		verdict->relay = gate->relay;
		rfid_relay_pulse(dev, tag, time_ns);
	}
	led_trigger_event(gate->trigger, LED_FULL);
	gate->trigger_off_ns = ktime_get_ns() + rfid_ms(gate->pulse_ms);
	rfid_tick_at(dev, gate->trigger_off_ns);
	dev->counters[RFID_COUNTER_PULSES]++;
}

void rfid_gate_decide(struct rfid_device *dev, const struct rfid_tag *tag,
		      u64 time_ns, struct rfid_verdict *verdict)
{
	struct rfid_gate *gate = &dev->gate;
	bool listed;

	if (gate->mode == RFID_GATE_OFF)
		return;
	listed = rfid_list_has(gate->list, &tag->id);
	verdict->decision = listed ? RFID_DECISION_ALLOW : RFID_DECISION_DENY;

	/* A report that was held back for long is of someone who has left. */
	verdict->fired =
		listed == (gate->mode == RFID_GATE_ALLOW) && !dev->resting &&
		time_ns + rfid_ms(RFID_PULSE_STALE_MS) > dev->rx.now_ns;
	trace_rfid_decision(dev->index, listed, verdict->fired);
	if (verdict->fired)
		fire(dev, tag, time_ns, verdict);
	verdict->decided_ns = ktime_get_ns();
	dev->counters[listed ? RFID_COUNTER_ALLOWED : RFID_COUNTER_DENIED]++;
}

void rfid_gate_announce(struct rfid_device *dev, const struct rfid_tag *tag,
			u64 time_ns, const struct rfid_verdict *verdict)
{
	struct rfid_gate_event event = {
		.fields = RFID_HAS_ID |
			  (tag->fields & (RFID_HAS_ADDRESS | RFID_HAS_ANTENNA)),
		.address = tag->address,
		.antenna = tag->antenna,
		.source = RFID_GATE_SOURCE_DRIVER,
		.decision = verdict->decision,
		.flags = verdict->fired ? RFID_GATE_FIRED : 0,
		.relay = verdict->relay,
		.decided_ns = verdict->decided_ns,
		.id = tag->id,
	};

	if (dev->gate.mode == RFID_GATE_ALARM) {
		event.fields |= RFID_HAS_ALARM;
		event.alarm = verdict->decision == RFID_DECISION_DENY;
	}
	rfid_event(dev, RFID_RECORD_GATE, time_ns, &event, sizeof(event));
}

void rfid_gate_get(const struct rfid_device *dev,
		   struct rfid_gate_config *config)
{
	const struct rfid_gate *gate = &dev->gate;

	*config = (struct rfid_gate_config){
		.mode = gate->mode,
		.relay = gate->relay,
		.pulse_ms = gate->pulse_ms,
		.list_ids = gate->list ? gate->list->id_count : 0,
		.list_prefixes = gate->list ? gate->list->prefix_count : 0,
	};
}

int rfid_gate_set(struct rfid_device *dev,
		  const struct rfid_gate_config *config)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	struct rfid_gate *gate = &dev->gate;
	bool turning_off = config->mode == RFID_GATE_OFF &&
			   config->relay == gate->relay;

	if (config->mode > RFID_GATE_ALARM || config->relay > U8_MAX ||
	    config->pulse_ms < RFID_PULSE_MIN_MS ||
	    config->pulse_ms > RFID_PULSE_MAX_MS)
		return -EINVAL;
	/* The relay may date from another protocol; "off" must always work. */
	if (proto && proto->relays && config->relay > proto->relays &&
	    !turning_off)
		return -EOPNOTSUPP;

	if (config->mode != gate->mode || config->relay != gate->relay)
		rfid_gate_rest(dev);
	gate->mode = config->mode;
	gate->relay = config->relay;
	gate->pulse_ms = config->pulse_ms;
	return 0;
}

int rfid_gate_init(struct rfid_device *dev)
{
	struct rfid_gate *gate = &dev->gate;

	gate->relay = 1;
	gate->pulse_ms = DEFAULT_PULSE_MS;
	gate->trigger_off_ns = RFID_NEVER;
	snprintf(gate->trigger_name, sizeof(gate->trigger_name), "rfid%u-gate",
		 dev->index);
	led_trigger_register_simple(gate->trigger_name, &gate->trigger);
	return IS_ENABLED(CONFIG_LEDS_TRIGGERS) && !gate->trigger ? -ENOMEM : 0;
}

void rfid_gate_exit(struct rfid_device *dev)
{
	led_trigger_unregister_simple(dev->gate.trigger);
	rfid_list_free(dev->gate.list);
}
