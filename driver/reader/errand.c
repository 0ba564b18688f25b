// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs' commands, and the claim that reserves readers for one program. A
 * claim names no reader: it pauses the scan of those that its commands are for.
 */

#include "errand.h"

#define GRACE_MIN_MS 500

static const struct rfid_proto *proto_of(const struct rfid_errands *errands)
{
	return rfid_link_proto(errands->bus->link);
}

static struct rfid_errand *from_job(struct rfid_job *job)
{
	return container_of(job, struct rfid_errand, job);
}

static struct rfid_target target_of(const struct rfid_errand *errand)
{
	return rfid_message_target(&errand->job.message);
}

static bool permitted(struct rfid_errands *errands,
		      const struct rfid_errand *errand)
{
	const struct rfid_proto *proto = proto_of(errands);
	struct rfid_target target = target_of(errand);
	const struct rfid_session unknown = {};
	const struct rfid_reader *reader;

	if (!proto->permits)
		return true;
	if (rfid_reaches_all(proto, target))
		target = (struct rfid_target){};
	reader = rfid_bus_find(errands->bus, target);
	return proto->permits(reader ? &reader->peer.session : &unknown,
			      errand->job.message.command);
}

/* Has any reader named itself? Until one has, it may be at any address. */
static bool anybody_known(struct rfid_bus *bus)
{
	struct rfid_reader *reader;

	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (!rfid_reaches_all(rfid_link_proto(bus->link),
				      reader->peer.target) &&
		    reader->peer.answering)
			return true;
	return false;
}

/* Does a command to @target reach what the scan of @listed is for? */
static bool concerns(struct rfid_bus *bus, struct rfid_target target,
		     const struct rfid_reader *listed)
{
	const struct rfid_reader *reader;

	if (rfid_reaches_all(rfid_link_proto(bus->link), target))
		return true;
	if (listed != bus->catch_all)
		return rfid_same_target(target, listed->peer.target);
	reader = rfid_bus_find(bus, target);
	return (reader && reader->peer.answering) || !anybody_known(bus);
}

static void pause_all(struct rfid_bus *bus, bool claimed)
{
	unsigned int i;

	for (i = 0; i < bus->listed_count; i++)
		bus->listed[i]->claimed = claimed;
}

static void use_claim(struct rfid_errands *errands, struct rfid_target target)
{
	struct rfid_bus *bus = errands->bus;
	unsigned int i;

	/* The only reader was paused on the guess that the claim was for it. */
	if (!errands->claim_used)
		pause_all(bus, false);
	for (i = 0; i < bus->listed_count; i++) {
		if (concerns(bus, target, bus->listed[i])) {
			bus->listed[i]->claimed = true;
			errands->claim_used = true;
		}
	}
	rfid_bus_update_scan(bus);
}

static void end_claim(struct rfid_errands *errands)
{
	WRITE_ONCE(errands->claimer, NULL);
	pause_all(errands->bus, false);
	rfid_bus_update_scan(errands->bus);
}

static void keep_claim(struct rfid_errands *errands)
{
	errands->claim_ns = errands->bus->link->context->now_ns;
	rfid_errands_tick(errands);
}

/* -EAGAIN if another has it. Taking it again keeps it from lapsing. */
int rfid_errands_claim(struct rfid_errands *errands, struct rfid_client *client)
{
	if (errands->claimer && errands->claimer != client)
		return -EAGAIN;
	if (!errands->claimer) {
		WRITE_ONCE(errands->claimer, client);
		errands->claim_used = false;
		pause_all(errands->bus, errands->bus->listed_count == 1);
		rfid_bus_update_scan(errands->bus);
	}
	client->lapsed = false;
	keep_claim(errands);
	return 0;
}

void rfid_errands_unclaim(struct rfid_errands *errands,
			  struct rfid_client *client)
{
	client->lapsed = false;
	if (errands->claimer == client)
		end_claim(errands);
}

void rfid_errands_tick(struct rfid_errands *errands)
{
	struct rfid_errand *errand;

	if (!errands->claimer || !errands->guarding)
		return;
	list_for_each_entry(errand, &errands->all, node)
		if (errand->client == errands->claimer)
			return;
	if (!rfid_due(errands->bus->link->context,
		      errands->claim_ns + rfid_ms(RFID_CLAIM_IDLE_MS)))
		return;
	errands->claimer->lapsed = true;
	end_claim(errands);
}

/* What it has written is still sent. */
void rfid_errands_leave(struct rfid_errands *errands, struct rfid_client *client)
{
	struct rfid_errand *errand;

	list_for_each_entry(errand, &errands->all, node)
		if (errand->client == client)
			errand->client = NULL;
	rfid_errands_unclaim(errands, client);
}

/* A card that the scan has half selected must not get a program's command. */
static bool would_intrude(struct rfid_bus *bus, struct rfid_target target,
			  const struct rfid_reader *reader)
{
	if (bus->listed_count == 1)
		return bus->listed[0]->scanner.in_sequence &&
		       concerns(bus, target, bus->listed[0]);
	return reader && reader->scanner.in_sequence;
}

/* The line is shared only when there is a reason to risk a slow reply for it. */
static u32 hold_ms(const struct rfid_errands *errands,
		   const struct rfid_errand *errand,
		   const struct rfid_reader *reader)
{
	if (!errands->guarding &&
	    (!errands->bus->scan_wanted || !errand->job.terms.doubted))
		return errand->timeout_ms;
	return reader ? rfid_peer_hold_ms(&reader->peer) : RFID_BRIEF_HOLD_MS;
}

static int prepare(struct rfid_job *job)
{
	struct rfid_errand *errand = from_job(job);
	struct rfid_errands *errands = errand->errands;
	const struct rfid_proto *proto = proto_of(errands);
	struct rfid_target target = target_of(errand);
	struct rfid_bus *bus = errands->bus;
	const struct rfid_reader *reader;

	if (bus->parting ||
	    (errands->claimer && errands->claimer != errand->client))
		return -EAGAIN;
	reader = rfid_bus_find(bus, target);
	if (would_intrude(bus, target, reader))
		return -EAGAIN;

	job->terms = (struct rfid_terms){
		.timeout_ms = errand->timeout_ms,
		.grace_ms = max_t(u32, proto->timeout_ms, GRACE_MIN_MS),
		.optional = !errand->wants_reply,
		.wary = errand->wants_reply,
		.doubted = !rfid_reaches_all(proto, target) &&
			   !(reader && reader->peer.answering),
	};
	job->terms.hold_ms = hold_ms(errands, errand, reader);
	return permitted(errands, errand) ? 0 : -EACCES;
}

static void stop_waiting(struct rfid_errand *errand)
{
	struct rfid_errands *errands = errand->errands;

	if (errand->waiting)
		WRITE_ONCE(errands->waiting, errands->waiting - 1);
	errand->waiting = false;
}

static void sent(struct rfid_job *job)
{
	struct rfid_errand *errand = from_job(job);

	stop_waiting(errand);
	errand->sent(errand);
}

static void let_go(struct rfid_errand *errand)
{
	struct rfid_errands *errands = errand->errands;

	stop_waiting(errand);
	list_del(&errand->node);
	if (errand->client && errand->client == errands->claimer)
		keep_claim(errands);
}

/* The first reply ends a broadcast, while the other readers are still at it. */
static void await_the_others(struct rfid_bus *bus, u64 reply_ns)
{
	unsigned int i;

	for (i = 0; i < bus->listed_count && !bus->catch_all; i++) {
		struct rfid_peer *peer = &bus->listed[i]->peer;

		if (peer->answering && peer->heard_ns < reply_ns)
			peer->busy_ns = reply_ns + rfid_ms(RFID_BRIEF_HOLD_MS);
	}
}

static void done(struct rfid_job *job, int result,
		 const struct rfid_frame *reply)
{
	struct rfid_errand *errand = from_job(job);
	struct rfid_reader *reader =
		rfid_bus_find(errand->errands->bus, target_of(errand));

	/* Many a command that is only written has no reply. */
	if (reader && errand->wants_reply)
		rfid_peer_learn(&reader->peer, job, result);
	if (reply && rfid_reaches_all(proto_of(errand->errands), target_of(errand)))
		await_the_others(errand->errands->bus, reply->time_ns);
	let_go(errand);
	errand->done(errand, result, reply);
}

static const struct rfid_job_ops errand_ops = {
	.prepare = prepare,
	.sent = sent,
	.done = done,
};

int rfid_errands_submit(struct rfid_errands *errands, struct rfid_errand *errand)
{
	/* The scan may have selected another tag since. */
	if (errand->client->lapsed)
		return -ENOLCK;
	if (!permitted(errands, errand))
		return -EACCES;
	if (errand->client == errands->claimer)
		use_claim(errands, target_of(errand));

	errand->errands = errands;
	errand->waiting = true;
	errand->job.ops = &errand_ops;
	list_add_tail(&errand->node, &errands->all);
	WRITE_ONCE(errands->waiting, errands->waiting + 1);
	rfid_link_submit(errands->bus->link, &errand->job, RFID_RANK_SHARED);
	return 0;
}

/* Returns whether it could be taken back before any of it was sent. */
bool rfid_errand_withdraw(struct rfid_errand *errand)
{
	if (errand->job.state != RFID_JOB_QUEUED)
		return false;
	rfid_link_cancel(errand->errands->bus->link, &errand->job);
	let_go(errand);
	return true;
}

void rfid_errands_fail(struct rfid_errands *errands, int err, bool only_begun)
{
	struct rfid_link *link = errands->bus->link;
	struct rfid_errand *errand, *next;

	list_for_each_entry_safe(errand, next, &errands->all, node) {
		if (errand->job.state == RFID_JOB_QUEUED) {
			if (only_begun)
				continue;
			errand->job.before = rfid_receiver_traffic(&link->rx);
		}
		rfid_link_cancel(link, &errand->job);
		let_go(errand);
		errand->done(errand, err, NULL);
	}
}

void rfid_errands_init(struct rfid_errands *errands, struct rfid_bus *bus)
{
	errands->bus = bus;
	INIT_LIST_HEAD(&errands->all);
}
