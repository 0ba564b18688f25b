// SPDX-License-Identifier: GPL-2.0-only
/* Pulses the reader's relay, and sees to it that every pulse ends. */

#include "device.h"

#define ACKNOWLEDGE_MS 500
#define RETRY_MIN_MS 200U
#define RETRY_MAX_MS 5000U
/* A reader that hears a release and refuses it will not change its mind. */
#define REFUSALS_MAX 5

static void report(struct rfid_device *dev, struct rfid_gate_event *event,
		   struct rfid_target target, int result)
{
	if (target.addressed) {
		event->fields |= RFID_HAS_ADDRESS;
		event->address = target.address;
	}
	event->source = RFID_GATE_SOURCE_RELAY;
	event->error = result < 0 ? -result : EREMOTEIO;
	dev->counters[RFID_COUNTER_RELAY_FAILURES]++;
	rfid_event(dev, RFID_RECORD_GATE, ktime_get_ns(), event,
		   sizeof(*event));
}

static void report_pulse(struct rfid_device *dev,
			 const struct rfid_pulse *pulse, int result)
{
	struct rfid_gate_event event = {
		.fields = RFID_HAS_ID,
		.relay = pulse->relay,
		.id = pulse->id,
	};

	report(dev, &event, pulse->target, result);
}

void rfid_relay_report_release(struct rfid_device *dev,
			       struct rfid_target target, u8 relay, int result)
{
	struct rfid_gate_event event = {
		.flags = RFID_GATE_RELEASE,
		.relay = relay,
	};

	report(dev, &event, target, result);
}

static struct rfid_job *job_for(struct rfid_device *dev,
				struct rfid_target target)
{
	struct rfid_relays *relays = &dev->relays;

	if (!relays->order.timeout_ms)
		relays->order.timeout_ms = ACKNOWLEDGE_MS;
	rfid_job_from_order(&relays->job, rfid_device_proto(dev), target,
			    &relays->order);
	return &relays->job;
}

static struct rfid_held_relay *find_held(struct rfid_relays *relays,
					 const struct rfid_pulse *pulse)
{
	unsigned int i;

	for (i = 0; i < relays->held_count; i++) {
		struct rfid_held_relay *held = &relays->held[i];

		if (held->relay == pulse->relay &&
		    held->target.address == pulse->target.address &&
		    held->target.addressed == pulse->target.addressed)
			return held;
	}
	if (relays->held_count == RFID_RELAYS_HELD_MAX)
		return NULL;
	return &relays->held[relays->held_count++];
}

/* The release is noted before the relay can close, acknowledged or not. */
static bool plan_release(struct rfid_device *dev)
{
	const struct rfid_pulse *pulse = &dev->relays.pulse;
	struct rfid_held_relay *held = find_held(&dev->relays, pulse);

	if (!held)
		return false;
	*held = (struct rfid_held_relay){
		.release_ns = ktime_get_ns() + rfid_ms(dev->gate.pulse_ms),
		.target = pulse->target,
		.relay = pulse->relay,
	};
	return true;
}

static struct rfid_job *next_step(struct rfid_device *dev)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	struct rfid_relays *relays = &dev->relays;
	struct rfid_pulse *pulse = &relays->pulse;

	memset(&relays->order, 0, sizeof(relays->order));
	relays->pulsing = proto->relay_close(pulse->relay, dev->gate.pulse_ms,
					     relays->step++, &relays->order);
	if (!relays->pulsing)
		return NULL;
	if (!proto->relay_timed && !plan_release(dev)) {
		relays->pulsing = false;
		report_pulse(dev, pulse, -ENOBUFS);
		return NULL;
	}
	return job_for(dev, pulse->target);
}

static struct rfid_job *next_release(struct rfid_device *dev, u64 now_ns)
{
	struct rfid_relays *relays = &dev->relays;
	unsigned int i;

	for (i = 0; i < relays->held_count; i++) {
		struct rfid_held_relay *held = &relays->held[i];

		if (!rfid_due(dev, held->release_ns, now_ns))
			continue;
		memset(&relays->order, 0, sizeof(relays->order));
		rfid_device_proto(dev)->relay_open(held->relay, &relays->order);
		relays->releasing = held;
		return job_for(dev, held->target);
	}
	return NULL;
}

static struct rfid_job *next_pulse(struct rfid_device *dev, u64 now_ns)
{
	struct rfid_relays *relays = &dev->relays;
	struct rfid_job *job = NULL;

	while (!job && kfifo_get(&relays->owed, &relays->pulse)) {
		relays->step = 0;
		if (relays->pulse.read_ns + rfid_ms(RFID_PULSE_STALE_MS) >
		    now_ns)
			job = next_step(dev);
		else
			report_pulse(dev, &relays->pulse, -EBUSY);
	}
	return job;
}

struct rfid_job *rfid_relay_next(struct rfid_device *dev)
{
	struct rfid_relays *relays = &dev->relays;
	struct rfid_job *job = relays->pulsing ? next_step(dev) : NULL;
	u64 now_ns;

	if (job || !rfid_relays_active(relays))
		return job;
	now_ns = ktime_get_ns();
	return next_release(dev, now_ns) ?: next_pulse(dev, now_ns);
}

static void describe_pulse(struct rfid_device *dev, const struct rfid_tag *tag,
			   u64 time_ns, struct rfid_pulse *pulse)
{
	pulse->read_ns = time_ns;
	pulse->target.address = tag->address;
	pulse->target.addressed = tag->fields & RFID_HAS_ADDRESS;
	pulse->relay = dev->gate.relay;
	pulse->id = tag->id;
}

/* Sends the pulse at once if the line is free, and else as soon as it is. */
void rfid_relay_pulse(struct rfid_device *dev, const struct rfid_tag *tag,
		      u64 time_ns)
{
	struct rfid_relays *relays = &dev->relays;
	struct rfid_pulse pulse;
	struct rfid_job *job;

	describe_pulse(dev, tag, time_ns, &pulse);
	if (pulse.relay > rfid_device_proto(dev)->relays)
		report_pulse(dev, &pulse, -EOPNOTSUPP);
	else if (!kfifo_put(&relays->owed, pulse))
		report_pulse(dev, &pulse, -ENOBUFS);

	if (!rfid_wire_idle(dev) || relays->job.busy)
		return;
	job = rfid_relay_next(dev);
	if (job)
		rfid_wire_start(dev, job);
}

static void release_done(struct rfid_device *dev, int result)
{
	struct rfid_relays *relays = &dev->relays;
	struct rfid_held_relay *held = relays->releasing;

	relays->releasing = NULL;
	if (result == -ECANCELED || result == -ENODEV)
		return; /* still held, and about to be handed over */
	if (result != RFID_MATCH_OK)
		rfid_relay_report_release(dev, held->target, held->relay,
					  result);

	if (result == RFID_MATCH_OK ||
	    (result >= 0 && ++held->refusals == REFUSALS_MAX)) {
		*held = relays->held[--relays->held_count];
		return;
	}
	held->retry_ms = clamp(2 * held->retry_ms, RETRY_MIN_MS, RETRY_MAX_MS);
	held->release_ns = ktime_get_ns() + rfid_ms(held->retry_ms);
}

static void job_done(struct rfid_device *dev, struct rfid_job *job, int result,
		     const struct rfid_frame *reply)
{
	if (dev->relays.releasing) {
		release_done(dev, result);
	} else if (result != RFID_MATCH_OK) {
		/* The step that failed may be the one that limits the next. */
		dev->relays.pulsing = false;
		report_pulse(dev, &dev->relays.pulse, result);
	}
}

/* Drops the pulses that are owed, and makes every release due. */
void rfid_relays_rest(struct rfid_device *dev)
{
	struct rfid_relays *relays = &dev->relays;
	struct rfid_pulse pulse;
	unsigned int i;

	while (kfifo_get(&relays->owed, &pulse))
		report_pulse(dev, &pulse, -ECANCELED);
	relays->pulsing = false;
	for (i = 0; i < relays->held_count; i++)
		relays->held[i].release_ns = 0;
}

/* Turns the releases into chores, for when no reply will be understood. */
void rfid_relays_hand_over(struct rfid_device *dev)
{
	struct rfid_relays *relays = &dev->relays;

	while (relays->held_count) {
		struct rfid_held_relay *held =
			&relays->held[--relays->held_count];
		struct rfid_order order = {};

		rfid_device_proto(dev)->relay_open(held->relay, &order);
		rfid_chore_add(dev, held->target, &order, held->relay);
	}
}

void rfid_relays_init(struct rfid_device *dev)
{
	INIT_KFIFO(dev->relays.owed);
	dev->relays.job.done = job_done;
}
