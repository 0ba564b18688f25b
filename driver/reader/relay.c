// SPDX-License-Identifier: GPL-2.0-only
/*
 * One reader's relays. A close is sent once or not at all, as a door must not
 * open twice or late. A release is sent until the reader has confirmed it.
 */

#include "events/emit.h"
#include "relay.h"

#define ACKNOWLEDGE_MS 500
#define RETRY_MIN_MS 200U
#define RETRY_MAX_MS 5000U
/*
 * A reader that took no close, and refuses the release, has no such relay. One
 * with a timer of its own is not asked more often either.
 */
#define REFUSALS_MAX 5
/* A program that waits for a release is told of so many failures. */
#define FAILURES_WORTH_TELLING 2
/* Releases that cannot be confirmed: how many, how far apart, and how brisk. */
#define BLIND_RELEASES 2
#define BLIND_WAIT_MS 100
#define BLIND_HOLD_MS 30

static struct rfid_context *context_of(const struct rfid_relays *relays)
{
	return rfid_peer_context(relays->peer);
}

static struct rfid_relay *relay_of(struct rfid_relays *relays, u8 number)
{
	return &relays->relay[number - 1];
}

/* Tells everybody that a relay command has failed. */
void rfid_relay_report(struct rfid_context *context, struct rfid_target target,
		       u8 relay, const struct rfid_id *id, u8 flags, int result)
{
	struct rfid_gate_event event = {
		.source = RFID_GATE_SOURCE_RELAY,
		.flags = flags,
		.relay = relay,
		.error = result < 0 ? -result : EREMOTEIO,
	};

	if (target.addressed) {
		event.fields |= RFID_HAS_ADDRESS;
		event.address = target.address;
	}
	if (id) {
		event.fields |= RFID_HAS_ID;
		event.id = *id;
	}
	context->counters[RFID_COUNTER_RELAY_FAILURES]++;
	rfid_event(context->events, RFID_RECORD_GATE, context->now_ns, &event,
		   sizeof(event));
}

static void report(struct rfid_relays *relays, u8 number,
		   const struct rfid_id *id, u8 flags, int result)
{
	rfid_relay_report(context_of(relays), relays->peer->target, number, id,
			  flags, result);
}

static void tell(struct rfid_relays *relays, u8 number,
		 enum rfid_watch_stage stage, int result,
		 const struct rfid_frame *reply)
{
	struct rfid_watch *watch, *next;

	list_for_each_entry_safe(watch, next, &relays->watches, node) {
		if (watch->relay != number || watch->stage != stage)
			continue;
		list_del_init(&watch->node);
		watch->done(watch, result, reply);
	}
}

static void drop_owed(struct rfid_relays *relays, u8 number, int err)
{
	struct rfid_close *owed = &relay_of(relays, number)->owed;

	if (!owed->pulse_ms)
		return;
	report(relays, number, owed->for_tag ? &relays->owed_id : NULL, 0, err);
	*owed = (struct rfid_close){};
	tell(relays, number, RFID_WATCH_OWED, err, NULL);
	if (!relay_of(relays, number)->held)
		tell(relays, number, RFID_WATCH_RELEASE, err, NULL);
}

static enum rfid_rank rank_of(const struct rfid_relays *relays, bool releasing,
			      u8 number)
{
	const struct rfid_link *link = relays->peer->link;

	if (releasing && relays->peer->silent && relays->relay[number - 1].tries)
		return RFID_RANK_SPARE;
	if (releasing)
		return RFID_RANK_FIRST;
	/* One close after another would leave no room for anybody else. */
	if (!relays->step && relays->turn == rfid_link_turns(link) &&
	    rfid_link_others_wait(link, &relays->job))
		return RFID_RANK_TURN;
	return RFID_RANK_URGENT;
}

/* Returns the relay that is next, or 0. A release comes before a close. */
static u8 choose(struct rfid_relays *relays, bool *releasing)
{
	struct rfid_context *context = context_of(relays);
	u8 number, release = 0, close = 0;

	for (number = RFID_RELAYS_MAX; number; number--) {
		struct rfid_relay *relay = relay_of(relays, number);

		if (relay->owed.pulse_ms &&
		    rfid_due(context, relay->owed.stale_ns))
			drop_owed(relays, number, -EBUSY);
		if (relay->owed.pulse_ms)
			close = number;
		if (relay->held && rfid_due(context, relay->release_ns))
			release = number;
	}
	*releasing = release;
	return release ?: close;
}

static void end_close(struct rfid_relays *relays, int result,
		      const struct rfid_frame *reply)
{
	/* While parting, nobody looks whether it may be on its way after all. */
	bool unsure = relays->parting && rfid_unanswered(result);

	if (result != RFID_MATCH_OK && !unsure)
		report(relays, relays->active,
		       relays->closing.for_tag ? &relays->closing_id : NULL, 0,
		       result);
	relays->step = 0;
	relays->closing.pulse_ms = 0;
	tell(relays, relays->active, RFID_WATCH_CLOSING, result, reply);
}

/* Puts the one job to what is most needed, unless it is under way. */
void rfid_relays_tick(struct rfid_relays *relays)
{
	struct rfid_link *link = relays->peer->link;
	struct rfid_job *job = &relays->job;
	enum rfid_rank rank;
	bool releasing;
	u8 number;

	if (job->state == RFID_JOB_BEGUN)
		return;
	if (relays->step) {
		if (!rfid_due(link->context, relays->closing.stale_ns))
			return;
		rfid_link_cancel(link, job);
		end_close(relays, -EBUSY, NULL);
	}

	number = choose(relays, &releasing);
	rank = rank_of(relays, releasing, number);
	if (job->state == RFID_JOB_QUEUED) {
		/* A release is not put back, not even for another. */
		if (releasing == relays->releasing && rank >= job->rank &&
		    (number == relays->active || releasing))
			return;
		rfid_link_cancel(link, job);
	}
	if (!number)
		return;
	relays->active = number;
	relays->releasing = releasing;
	rfid_link_submit(link, job, rank);
}

static struct rfid_relays *from_job(struct rfid_job *job)
{
	return container_of(job, struct rfid_relays, job);
}

/* A reader's own timer must not cut short what an earlier wish was granted. */
static u32 length_ms(struct rfid_relays *relays)
{
	const struct rfid_relay *relay = relay_of(relays, relays->active);
	u64 now_ns = context_of(relays)->now_ns;
	u32 pulse_ms = relay->owed.pulse_ms;

	if (!(relay->held && relay->tries) &&
	    relay->release_ns > now_ns + rfid_ms(pulse_ms))
		return div_u64(relay->release_ns - now_ns, NSEC_PER_MSEC);
	return pulse_ms;
}

static int prepare(struct rfid_job *job)
{
	struct rfid_relays *relays = from_job(job);
	const struct rfid_proto *proto = rfid_peer_proto(relays->peer);
	struct rfid_relay *relay = relay_of(relays, relays->active);
	const struct rfid_close *close = relays->step ? &relays->closing :
							&relay->owed;
	struct rfid_order *order = &relays->order;

	/* The result must not depend on how late the timer is. */
	if (!relays->releasing && close->stale_ns <= context_of(relays)->now_ns)
		return -EBUSY;
	if (rfid_peer_busy(relays->peer))
		return -EAGAIN;

	*order = (struct rfid_order){ .timeout_ms = ACKNOWLEDGE_MS };
	if (relays->releasing)
		proto->relay_open(relays->active, order);
	else
		proto->relay_close(relays->active,
				   relays->step ? close->pulse_ms :
						  length_ms(relays),
				   relays->step, order);
	rfid_peer_order(relays->peer, order, job);

	if (!relays->releasing) {
		job->terms.timeout_ms = close->timeout_ms ?:
						job->terms.timeout_ms;
		job->terms.perishable = true;
		if (!proto->relay_timed)
			job->terms.serial = rfid_link_new_serial(relays->peer->link);
		return 0;
	}
	job->terms.serial = relay->serial;
	if (relays->parting == RFID_PARTING_DEAF) {
		job->terms.timeout_ms = BLIND_WAIT_MS + relays->reply_ms;
		job->terms.hold_ms = BLIND_HOLD_MS;
		job->terms.optional = true;
	}
	return 0;
}

static void extend(struct rfid_relays *relays, struct rfid_relay *relay,
		   u32 pulse_ms)
{
	u64 end_ns = rfid_after_ms(context_of(relays), pulse_ms);

	relay->release_ns = max(relay->release_ns, end_ns);
}

static void let_go(struct rfid_relays *relays, u8 number, int result,
		   const struct rfid_frame *reply)
{
	struct rfid_relay *relay = relay_of(relays, number);

	relay->held = false;
	relay->taken = false;
	relay->release_ns = 0;
	tell(relays, number, RFID_WATCH_RELEASE, result, reply);
}

static void take_hold(struct rfid_relays *relays, struct rfid_relay *relay)
{
	relay->held = true;
	relay->tries = 0;
	relay->retry_ms = 0;
	relay->serial = rfid_link_new_serial(relays->peer->link);
}

/* The release is planned when the relay can close, acknowledged or not. */
static void plan_release(struct rfid_relays *relays)
{
	struct rfid_relay *relay = relay_of(relays, relays->active);

	if (!rfid_peer_proto(relays->peer)->relay_timed) {
		if (!relay->held || relay->tries) {
			relay->confirmed = false;
			relay->release_ns = 0;
		}
		take_hold(relays, relay);
	} else if (relay->held) {
		let_go(relays, relays->active, -ECANCELED, NULL);
	}
	extend(relays, relay, relays->closing.pulse_ms);
}

static void sent(struct rfid_job *job)
{
	struct rfid_relays *relays = from_job(job);
	struct rfid_relay *relay = relay_of(relays, relays->active);
	struct rfid_watch *watch;

	if (relays->releasing)
		return;
	if (!relays->step) {
		relays->turn = rfid_link_turns(relays->peer->link);
		relays->closing = relay->owed;
		relays->closing_id = relays->owed_id;
		relay->owed = (struct rfid_close){};
		list_for_each_entry(watch, &relays->watches, node)
			if (watch->relay == relays->active &&
			    watch->stage == RFID_WATCH_OWED)
				watch->stage = RFID_WATCH_CLOSING;
	}
	plan_release(relays);
}

static void close_done(struct rfid_relays *relays, int result,
		       const struct rfid_frame *reply)
{
	const struct rfid_proto *proto = rfid_peer_proto(relays->peer);
	u32 pulse_ms = relays->closing.pulse_ms;
	struct rfid_order order = {};

	if (!pulse_ms) {
		/* It never went out. */
		drop_owed(relays, relays->active, result);
		return;
	}
	if (result == RFID_MATCH_OK || !reply || relays->job.ambiguous)
		relay_of(relays, relays->active)->taken = true;
	/* The step that failed may be the one that limits the next. */
	if (result != RFID_MATCH_OK) {
		end_close(relays, result, reply);
	} else if (!proto->relay_close(relays->active, pulse_ms,
				       ++relays->step, &order)) {
		relay_of(relays, relays->active)->confirmed = true;
		end_close(relays, result, reply);
	} else if (!relays->closing.stale_ns) {
		end_close(relays, -ECANCELED, NULL);
	} else {
		rfid_link_submit(relays->peer->link, &relays->job,
				 RFID_RANK_URGENT);
	}
}

static void release_failed(struct rfid_relays *relays, int result,
			   const struct rfid_frame *reply)
{
	struct rfid_relay *relay = relay_of(relays, relays->active);

	report(relays, relays->active, NULL, RFID_GATE_RELEASE, result);
	if (relay->tries >= FAILURES_WORTH_TELLING)
		tell(relays, relays->active, RFID_WATCH_RELEASE, result, reply);
	if (relay->tries >= REFUSALS_MAX &&
	    ((reply && !relay->taken) || rfid_peer_proto(relays->peer)->relay_timed)) {
		let_go(relays, relays->active, result, reply);
		return;
	}
	relay->retry_ms = relays->parting ? RETRY_MIN_MS :
					    clamp(2 * relay->retry_ms,
						  RETRY_MIN_MS, RETRY_MAX_MS);
	relay->release_ns = rfid_after_ms(context_of(relays), relay->retry_ms);
}

static void release_done(struct rfid_relays *relays, int result,
			 const struct rfid_frame *reply)
{
	struct rfid_relay *relay = relay_of(relays, relays->active);

	/* At once, or another relay's release could take turns at the doubt. */
	if (reply && relays->job.ambiguous) {
		rfid_link_submit_ahead(relays->peer->link, &relays->job);
		return;
	}
	if (relay->tries < U8_MAX)
		relay->tries++;
	if (result == RFID_MATCH_OK) {
		let_go(relays, relays->active, result, reply);
	} else if (relays->parting != RFID_PARTING_DEAF ||
		   !rfid_unanswered(result)) {
		release_failed(relays, result, reply);
	} else if (relays->trusted && relay->tries >= BLIND_RELEASES) {
		let_go(relays, relays->active, -ENODEV, NULL);
	} else if (!relays->trusted) {
		relay->release_ns =
			rfid_after_ms(context_of(relays), RETRY_MIN_MS);
	}
}

static void done(struct rfid_job *job, int result,
		 const struct rfid_frame *reply)
{
	struct rfid_relays *relays = from_job(job);
	u64 now_ns = context_of(relays)->now_ns;

	rfid_peer_learn(relays->peer, job, result);
	relays->faulty = result != RFID_MATCH_OK;
	if (reply && now_ns > job->sent_ns)
		relays->reply_ms = div_u64(now_ns - job->sent_ns, NSEC_PER_MSEC);
	if (relays->releasing)
		release_done(relays, result, reply);
	else
		close_done(relays, result, reply);
	rfid_relays_tick(relays);
}

static const struct rfid_job_ops relay_ops = {
	.prepare = prepare,
	.sent = sent,
	.done = done,
};

/* The relay must be one that the protocol has. */
void rfid_relays_pulse(struct rfid_relays *relays, const struct rfid_wish *wish)
{
	struct rfid_relay *relay = relay_of(relays, wish->relay);
	struct rfid_close *owed = &relay->owed;

	owed->pulse_ms = max(owed->pulse_ms, wish->pulse_ms);
	owed->timeout_ms = max(owed->timeout_ms, wish->timeout_ms);
	owed->stale_ns = max(owed->stale_ns,
			     wish->time_ns + rfid_ms(RFID_PULSE_STALE_MS));
	if (wish->id) {
		owed->for_tag = true;
		relays->owed_id = *wish->id;
	}
	/* A door that is open stays so, even if the close has to wait. */
	if (relay->held && relay->confirmed && !relay->tries &&
	    !(relays->releasing && relays->job.state == RFID_JOB_BEGUN))
		extend(relays, relay, wish->pulse_ms);
	rfid_relays_tick(relays);
}

/* A close is watched before it is wished for. False if there is no release due. */
bool rfid_relays_watch(struct rfid_relays *relays, struct rfid_watch *watch)
{
	const struct rfid_relay *relay = relay_of(relays, watch->relay);

	if (watch->stage == RFID_WATCH_RELEASE && !relay->held &&
	    (!relay->owed.pulse_ms || rfid_peer_proto(relays->peer)->relay_timed))
		return false;
	list_add_tail(&watch->node, &relays->watches);
	return true;
}

/* The reader is back: releases that have failed need not wait any longer. */
void rfid_relays_hasten(struct rfid_relays *relays)
{
	int i;

	for (i = 0; i < RFID_RELAYS_MAX; i++)
		if (relays->relay[i].tries)
			relays->relay[i].release_ns = 0;
	rfid_relays_tick(relays);
}

/* Drops the pulses that are owed, and makes every release due. */
void rfid_relays_end_pulses(struct rfid_relays *relays)
{
	struct rfid_job *job = &relays->job;
	bool closing = job->state == RFID_JOB_BEGUN && !relays->releasing;
	u8 number;

	/* The tty has a part of this close, so it will go out. */
	if (closing && !relays->closing.pulse_ms) {
		rfid_link_cancel(relays->peer->link, job);
		sent(job);
		relay_of(relays, relays->active)->taken = true;
		end_close(relays, RFID_MATCH_OK, NULL);
	}
	relays->closing.stale_ns = 0;
	if (relays->step && job->state == RFID_JOB_QUEUED) {
		rfid_link_cancel(relays->peer->link, job);
		end_close(relays, -ECANCELED, NULL);
	}
	for (number = 1; number <= RFID_RELAYS_MAX; number++) {
		drop_owed(relays, number, -ECANCELED);
		relay_of(relays, number)->release_ns = 0;
	}
	rfid_relays_tick(relays);
}

/* The same, but it does not leave a pulse to the reader's own timer either. */
void rfid_relays_shut(struct rfid_relays *relays)
{
	const struct rfid_proto *proto = rfid_peer_proto(relays->peer);
	struct rfid_relay *relay;

	for (relay = relays->relay; relay < relays->relay + RFID_RELAYS_MAX; relay++)
		if (!relay->held && relay->release_ns > context_of(relays)->now_ns &&
		    proto && proto->relay_open)
			take_hold(relays, relay);
	rfid_relays_end_pulses(relays);
}

void rfid_relays_part(struct rfid_relays *relays, enum rfid_parting parting)
{
	int i;

	relays->parting = parting;
	if (!parting)
		return;
	relays->trusted = relays->peer->answering && !relays->peer->slow;
	for (i = 0; i < RFID_RELAYS_MAX; i++)
		relays->relay[i].tries = 0;
	rfid_relays_end_pulses(relays);
}

/* A close may be stuck in the tty, and go out when nobody is left to undo it. */
static void leave_release(struct rfid_relays *relays, u8 number)
{
	struct rfid_order order = {};
	struct rfid_job job;

	rfid_peer_proto(relays->peer)->relay_open(number, &order);
	rfid_peer_order(relays->peer, &order, &job);
	rfid_link_leave_behind(relays->peer->link, &job.message);
}

/* After a parting: gives up the releases. -ECOMM says that the port is gone. */
void rfid_relays_abandon(struct rfid_relays *relays, int err)
{
	u8 number;

	rfid_link_cancel(relays->peer->link, &relays->job);
	if (relays->closing.pulse_ms)
		end_close(relays, -ETIMEDOUT, NULL);
	for (number = 1; number <= RFID_RELAYS_MAX; number++) {
		struct rfid_relay *relay = relay_of(relays, number);

		if (!relay->held)
			continue;
		if (err != -ECOMM)
			leave_release(relays, number);
		/* Else it went out, and nothing more can be known. */
		if (relays->parting != RFID_PARTING_DEAF || !relay->tries)
			report(relays, number, NULL, RFID_GATE_RELEASE, err);
		let_go(relays, number, err, NULL);
	}
}

bool rfid_relays_in_use(const struct rfid_relays *relays)
{
	int i;

	for (i = 0; i < RFID_RELAYS_MAX; i++)
		if (relays->relay[i].held || relays->relay[i].owed.pulse_ms)
			return true;
	return relays->job.state != RFID_JOB_IDLE;
}

void rfid_relays_init(struct rfid_relays *relays, struct rfid_peer *peer)
{
	relays->peer = peer;
	relays->turn = U32_MAX;
	relays->job.ops = &relay_ops;
	INIT_LIST_HEAD(&relays->watches);
}
