// SPDX-License-Identifier: GPL-2.0-only
/* Link, readers and gate, wired together. */

#include "base/trace.h"
#include "engine.h"
#include "events/emit.h"

/* The longest that putting the readers to rest may take. */
#define PARTING_MS 3000
/* How long a busy reader is waited for before a release, and before a stop. */
#define BUSY_WAIT_MS 2000
#define COURTESY_WAIT_MS 100

static struct rfid_engine *from_sink(struct rfid_sink *sink)
{
	return container_of(sink, struct rfid_engine, sink);
}

static struct rfid_engine *from_framer(struct rfid_framer *framer)
{
	return container_of(framer, struct rfid_engine, link.rx.framer);
}

void rfid_engine_enter(struct rfid_engine *engine)
{
	engine->context.now_ns = ktime_get_ns();
}

/* A report may bear no address, or the broadcast's. */
static struct rfid_target reader_of(const struct rfid_engine *engine,
				    const struct rfid_tag *tag)
{
	struct rfid_target target = rfid_tag_reader(tag);

	if (rfid_reaches_all(rfid_engine_proto(engine), target))
		return engine->sender->peer.target;
	return target;
}

static void decide(struct rfid_engine *engine, const struct rfid_tag *tag,
		   struct rfid_door *door, struct rfid_verdict *verdict)
{
	u64 time_ns = engine->frame->time_ns;
	bool locked = likely(door->place) ? door->mode == RFID_DOOR_LOCK :
					    rfid_doors_any_locked(&engine->doors);

	rfid_gate_decide(&engine->gate, tag, time_ns, locked, verdict);
	if (engine->bus.parting)
		verdict->fired = false;
	trace_rfid_decision(engine->index, verdict->denial == RFID_GRANTED,
			    verdict->fired);
	if (verdict->fired) {
		/* Many frames may have come before this one, in one piece. */
		rfid_engine_enter(engine);
		verdict->relay = rfid_door_admit(door, reader_of(engine, tag),
						 &tag->id, time_ns);
	}
	verdict->decided_ns = ktime_get_ns();
}

/* What "auto" took for a reader hears nothing until someone wants it to. */
static bool may_answer(const struct rfid_engine *engine)
{
	return !engine->bus.parting &&
	       (engine->vouched_for || engine->bus.scan_wanted ||
		engine->gate.mode != RFID_GATE_OFF);
}

/* The reader erases its copy on this, so a file must hold the event first. */
static void acknowledge(struct rfid_engine *engine, const struct rfid_tag *tag)
{
	struct rfid_order order = {};

	if (may_answer(engine) &&
	    rfid_engine_proto(engine)->acknowledge(tag, &order))
		rfid_answers_add(&engine->answers,
				 rfid_frame_sender(engine->frame), &order);
}

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct rfid_engine *engine = from_sink(sink);
	struct rfid_reader *scanned =
		rfid_bus_scanned_as(&engine->bus, engine->sender);
	struct rfid_gate *gate = &engine->gate;
	u64 time_ns = engine->frame->time_ns;
	struct rfid_sighting sighting;
	struct rfid_verdict verdict;
	bool decided, queued;

	trace_rfid_tag(engine->index, tag);

	/* The relay comes first: only what it needs is done before it. */
	rfid_presence_look_up(&gate->presence, tag, &sighting);
	decided = sighting.presented && gate->mode != RFID_GATE_OFF;
	if (decided)
		decide(engine, tag, rfid_door_of(&engine->doors, scanned),
		       &verdict);

	engine->with_tag = true;
	engine->context.counters[RFID_COUNTER_TAGS]++;
	queued = rfid_event(engine->context.events, RFID_RECORD_READ, time_ns,
			    tag, sizeof(*tag));
	rfid_presence_record(&gate->presence, tag, time_ns,
			     &scanned->scanner.hearing, &sighting);
	if (decided)
		rfid_gate_announce(gate, tag, time_ns, &verdict);
	if (queued && rfid_engine_proto(engine)->acknowledge)
		acknowledge(engine, tag);
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
	struct rfid_engine *engine = from_sink(sink);
	struct rfid_gate_event event = *gate;

	event.source = RFID_GATE_SOURCE_READER;
	rfid_event(engine->context.events, RFID_RECORD_GATE,
		   engine->frame->time_ns, &event, sizeof(event));
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	struct rfid_engine *engine = from_sink(sink);
	struct rfid_reader *scanned =
		rfid_bus_scanned_as(&engine->bus, engine->sender);

	rfid_event(engine->context.events, RFID_RECORD_INPUT,
		   engine->frame->time_ns, input, sizeof(*input));
	if (!engine->bus.parting)
		rfid_door_sense(rfid_door_of(&engine->doors, scanned),
				input->port, input->level);
}

/* Holds and inputs rest during a parting, and while there is no protocol. */
static void wake_doors(struct rfid_engine *engine)
{
	rfid_tick_at(&engine->context, engine->context.now_ns);
}

static void on_chosen(struct rfid_framer *framer)
{
	struct rfid_engine *engine = from_framer(framer);

	rfid_event_protocol(engine->context.events,
			    framer->proto ? framer->proto->id :
					    RFID_PROTOCOL_AUTO);
	if (engine->changing_proto)
		rfid_bus_resume(&engine->bus);
	else
		rfid_bus_update_scan(&engine->bus);
	engine->changing_proto = false;
	wake_doors(engine);
}

static void answer(struct rfid_engine *engine, const struct rfid_frame *frame)
{
	struct rfid_order order = {};

	if (may_answer(engine) &&
	    rfid_engine_proto(engine)->answer(frame, &order))
		rfid_answers_add(&engine->answers, rfid_frame_sender(frame),
				 &order);
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	struct rfid_engine *engine = from_framer(framer);
	struct rfid_context *context = &engine->context;
	const struct rfid_proto *proto = framer->proto;
	struct rfid_reply reply;

	if (unlikely(engine->changing_proto))
		on_chosen(framer);
	rfid_event_frame_begin(context->events, frame);
	rfid_link_match(&engine->link, frame, &reply);

	engine->frame = frame;
	engine->sender = rfid_bus_sender(&engine->bus, frame, &reply);
	engine->with_tag = false;
	if (!proto->decode(frame, &engine->sender->peer.session, &engine->sink))
		context->counters[RFID_COUNTER_UNDECODABLE]++;
	rfid_event_frame_end(context->events);

	rfid_bus_heard(&engine->bus, engine->sender, frame, &reply,
		       engine->with_tag);
	if (reply.job)
		rfid_job_finish(reply.job, reply.match, frame);
	if (proto->answer)
		answer(engine, frame);
}

static void on_junk(struct rfid_framer *framer, const u8 *bytes, size_t len,
		    u64 time_ns)
{
	rfid_event_junk(from_framer(framer)->context.events, bytes, len,
			time_ns);
}

static const struct rfid_framer_ops framer_ops = {
	.frame = on_frame,
	.chosen = on_chosen,
	.junk = on_junk,
};

void rfid_engine_receive(struct rfid_engine *engine, const u8 *bytes,
			 const u8 *errors, size_t len, u64 time_ns)
{
	struct rfid_receiver *rx = &engine->link.rx;

	engine->context.now_ns = max(engine->context.now_ns, time_ns);
	rfid_receiver_feed(rx, bytes, errors, len, time_ns);
	if (rfid_framer_pending(&rx->framer)) {
		rfid_engine_enter(engine);
		rfid_receiver_await_rest(rx);
	}
}

/* Then no program may keep a reader, or the line, for as long as it likes. */
bool rfid_engine_guards(struct rfid_engine *engine)
{
	return engine->gate.mode != RFID_GATE_OFF ||
	       rfid_doors_in_use(&engine->doors);
}

static void tick_errands(struct rfid_engine *engine)
{
	engine->errands.guarding = rfid_engine_guards(engine);
	rfid_errands_tick(&engine->errands);
}

void rfid_engine_tick(struct rfid_engine *engine)
{
	engine->context.due_ns = RFID_NEVER;
	rfid_link_tick(&engine->link);
	tick_errands(engine);
	/* Before the relays, so that a late tick does not release a held one. */
	rfid_doors_tick(&engine->doors);
	rfid_bus_tick(&engine->bus);
	rfid_wiring_tick(&engine->doors);
	rfid_presence_tick(&engine->gate.presence);
}

void rfid_engine_want_scan(struct rfid_engine *engine, bool wanted)
{
	engine->bus.scan_wanted = wanted;
	rfid_bus_update_scan(&engine->bus);
}

int rfid_engine_set_addresses(struct rfid_engine *engine, const u16 *addresses,
			      unsigned int count)
{
	const struct rfid_proto *proto = rfid_engine_proto(engine);
	unsigned int i;
	int err;

	for (i = 0; proto && i < count; i++)
		if (!proto->address_max || addresses[i] > proto->address_max)
			return -EINVAL;
	err = rfid_bus_set_addresses(&engine->bus, addresses, count);
	rfid_doors_follow_bus(&engine->doors);
	return err;
}

int rfid_engine_set_gate(struct rfid_engine *engine,
			 const struct rfid_gate_config *config)
{
	const struct rfid_proto *proto = rfid_engine_proto(engine);
	struct rfid_gate *gate = &engine->gate;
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

	if (config->mode != gate->mode || config->relay != gate->relay) {
		rfid_doors_end_pulses(&engine->doors);
		rfid_bus_end_pulses(&engine->bus);
	}
	gate->mode = config->mode;
	gate->relay = config->relay;
	gate->pulse_ms = config->pulse_ms;
	tick_errands(engine);
	return 0;
}

/* Programs' commands fail with @err. */
void rfid_engine_part(struct rfid_engine *engine, enum rfid_parting how,
		      int err, bool keep_waiting_commands)
{
	rfid_doors_end_pulses(&engine->doors);
	rfid_wiring_part(&engine->doors);
	rfid_bus_part(&engine->bus, how);
	if (how == RFID_PARTING_DEAF)
		rfid_receiver_finish(&engine->link.rx);
	rfid_errands_fail(&engine->errands, err, keep_waiting_commands);
	rfid_answers_drop(&engine->answers);
	if (rfid_bus_relays_in_use(&engine->bus))
		rfid_link_cut_short(&engine->link, BUSY_WAIT_MS);
	else if (!rfid_bus_parted(&engine->bus))
		rfid_link_cut_short(&engine->link, COURTESY_WAIT_MS);
	engine->parting_end_ns = rfid_after_ms(&engine->context, PARTING_MS);
	engine->parting_bytes = rfid_transmitter_total(&engine->link.tx);
}

bool rfid_engine_parted(struct rfid_engine *engine)
{
	struct rfid_link *link = &engine->link;

	if (engine->parting_end_ns <= engine->context.now_ns)
		return true;
	return rfid_bus_parted(&engine->bus) &&
	       (engine->parting_bytes == rfid_transmitter_total(&link->tx) ||
		rfid_link_drained(link));
}

/* It must not be left again: the port may be gone. */
void rfid_engine_stop(struct rfid_engine *engine)
{
	bool timed_out = engine->parting_end_ns <= engine->context.now_ns;

	rfid_receiver_finish(&engine->link.rx);
	rfid_errands_fail(&engine->errands, -ENODEV, false);
	rfid_bus_abandon(&engine->bus, timed_out ? -ETIMEDOUT : -ECOMM);
	if (engine->errands.claimer)
		rfid_errands_unclaim(&engine->errands, engine->errands.claimer);
	rfid_presence_depart_all(&engine->gate.presence);
}

void rfid_engine_resume(struct rfid_engine *engine)
{
	rfid_bus_resume(&engine->bus);
	wake_doors(engine);
}

void rfid_engine_set_proto(struct rfid_engine *engine,
			   const struct rfid_proto *proto)
{
	rfid_errands_fail(&engine->errands, -ECANCELED, false);
	rfid_bus_abandon(&engine->bus, -ETIMEDOUT);

	/* Bytes that were kept may give frames at once; the event leads. */
	engine->changing_proto = true;
	rfid_link_set_proto(&engine->link, proto);
	if (engine->changing_proto)
		on_chosen(&engine->link.rx.framer);
	rfid_receiver_tick(&engine->link.rx);
}

int rfid_engine_init(struct rfid_engine *engine, struct rfid_events *events,
		     struct rfid_port *port, const struct rfid_proto *proto)
{
	engine->context.events = events;
	engine->context.due_ns = RFID_NEVER;
	engine->vouched_for = proto;
	engine->sink.tag = on_tag;
	engine->sink.gate = on_gate;
	engine->sink.input = on_input;
	rfid_link_init(&engine->link, &engine->context, port, proto,
		       &framer_ops);
	rfid_bus_init(&engine->bus, &engine->link);
	rfid_answers_init(&engine->answers, &engine->link);
	rfid_errands_init(&engine->errands, &engine->bus);
	rfid_doors_init(&engine->doors, &engine->bus, &engine->gate);
	return rfid_gate_init(&engine->gate, &engine->context);
}

/* After rfid_engine_stop(), if it ever ran. */
void rfid_engine_exit(struct rfid_engine *engine)
{
	rfid_gate_exit(&engine->gate);
}
