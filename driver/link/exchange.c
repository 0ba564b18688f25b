// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands that have gone out. One has the line to itself at first. If its
 * reader is slow or dead, the line then goes to the other readers, and only that
 * one is left alone until it replies or its time is up.
 */

#include "exchange.h"

/* The parts of a reply that come closer than this keep the line. */
#define BURST_MS 20
/* How long a reader counts as busy with a reply that nobody follows. */
#define TRAILING_MS 500
/* How long a job of the first rank respects the quiet for another reader. */
#define FIRST_RANK_PATIENCE_MS 140

void rfid_exchanges_init(struct rfid_exchanges *exchanges,
			 struct rfid_context *context)
{
	int i;

	exchanges->context = context;
	INIT_LIST_HEAD(&exchanges->open);
	INIT_LIST_HEAD(&exchanges->spare);
	for (i = 0; i < RFID_EXCHANGES_MAX; i++)
		list_add_tail(&exchanges->all[i].node, &exchanges->spare);
}

/* Returns its job, which is yet to be told, or NULL. */
struct rfid_job *rfid_exchange_close(struct rfid_exchanges *exchanges,
				     struct rfid_exchange *exchange)
{
	list_move(&exchange->node, &exchanges->spare);
	exchanges->count--;
	return exchange->job;
}

/* The same, for when its reply may yet come. */
struct rfid_job *rfid_exchange_give_up(struct rfid_exchanges *exchanges,
				       struct rfid_exchange *exchange)
{
	if (exchange->proto && !exchange->trailing)
		rfid_late_add(&exchanges->lates, exchange->message,
			      &exchange->terms, exchanges->context->now_ns);
	return rfid_exchange_close(exchanges, exchange);
}

static struct rfid_target target_of(const struct rfid_exchange *exchange)
{
	return rfid_message_target(exchange->message);
}

/* There must be room. It has no deadline until it is awaited. */
struct rfid_exchange *rfid_exchange_open(struct rfid_exchanges *exchanges,
					 const struct rfid_proto *proto,
					 struct rfid_job *job)
{
	struct rfid_exchange *exchange, *next;

	list_for_each_entry_safe(exchange, next, &exchanges->open, node) {
		if (exchange->job)
			exchange->job->shared = true;
		/* Whoever asks next has read the rest, or does not want it. */
		if (exchange->trailing &&
		    rfid_targets_overlap(proto, target_of(exchange),
					 rfid_message_target(&job->message)))
			rfid_exchange_close(exchanges, exchange);
	}

	exchange = list_first_entry(&exchanges->spare, struct rfid_exchange,
				    node);
	list_move_tail(&exchange->node, &exchanges->open);
	exchanges->count++;
	exchange->job = job;
	exchange->proto = proto;
	exchange->message = &job->message;
	exchange->terms = job->terms;
	exchange->deadline_ns = RFID_NEVER;
	exchange->limit_ns = RFID_NEVER;
	exchange->gone = false;
	exchange->suspect = false;
	exchange->trailing = false;
	return exchange;
}

/* Its frame has left, or will have, at @sent_ns. */
void rfid_exchange_await(struct rfid_exchanges *exchanges,
			 struct rfid_exchange *exchange, u64 sent_ns)
{
	exchange->limit_ns = min(exchange->limit_ns,
				 sent_ns + rfid_ms(RFID_TIMEOUT_MAX_MS));
	exchange->deadline_ns =
		min(exchange->limit_ns,
		    sent_ns + rfid_ms(exchange->terms.timeout_ms));
	exchange->active_ns = sent_ns;
	exchange->hold_ns = sent_ns + rfid_ms(exchange->terms.hold_ms);
	rfid_tick_at(exchanges->context, exchange->deadline_ns);
}

void rfid_exchange_orphan(struct rfid_exchange *exchange)
{
	if (!exchange->job)
		return;
	rfid_stub_set(&exchange->stub, exchange->message);
	exchange->message = &exchange->stub.message;
	exchange->job = NULL;
}

/* Until when no job of this rank may go to anybody. */
u64 rfid_exchanges_quiet_until(const struct rfid_exchanges *exchanges,
			       enum rfid_rank rank)
{
	const struct rfid_exchange *exchange;
	u64 until_ns = 0;

	list_for_each_entry(exchange, &exchanges->open, node) {
		u64 hold_ns = exchange->hold_ns;

		if (rank == RFID_RANK_FIRST)
			hold_ns = min(hold_ns,
				      exchange->active_ns +
					      rfid_ms(FIRST_RANK_PATIENCE_MS));
		until_ns = max(until_ns, hold_ns);
	}
	return until_ns;
}

static bool blocks(struct rfid_context *context,
		   const struct rfid_exchange *exchange,
		   const struct rfid_proto *proto, const struct rfid_job *job)
{
	struct rfid_target wanted = rfid_message_target(&job->message);
	struct rfid_target busy = target_of(exchange);
	u32 wait_ms;

	if (!rfid_targets_overlap(proto, busy, wanted) ||
	    (exchange->terms.doubted && !rfid_same_target(busy, wanted)))
		return false;
	if (exchange->trailing && job->rank == RFID_RANK_SHARED)
		return false;
	if (job->rank != RFID_RANK_FIRST)
		return true;
	/* By then, a reader has finished or is not going to. */
	wait_ms = exchange->suspect ? FIRST_RANK_PATIENCE_MS : proto->timeout_ms;
	return !rfid_due(context, exchange->active_ns + rfid_ms(wait_ms));
}

/* Is a reader that @job is for still busy? Many drop a command then. */
bool rfid_exchanges_block(const struct rfid_exchanges *exchanges,
			  const struct rfid_proto *proto,
			  const struct rfid_job *job)
{
	const struct rfid_exchange *exchange;

	list_for_each_entry(exchange, &exchanges->open, node)
		if (blocks(exchanges->context, exchange, proto, job))
			return true;
	return false;
}

/*
 * Prefers one that named the frame's sender, and then the latest. Sets @several
 * if there was a choice.
 */
static struct rfid_exchange *find_asker(struct rfid_exchanges *exchanges,
					const struct rfid_proto *proto,
					const struct rfid_frame *frame,
					enum rfid_match *match, bool *several)
{
	struct rfid_exchange *exchange, *best = NULL;

	list_for_each_entry(exchange, &exchanges->open, node) {
		enum rfid_match verdict;

		if (exchange->proto != proto ||
		    exchange->deadline_ns == RFID_NEVER)
			continue;
		verdict = proto->match(exchange->message, frame);
		if (verdict == RFID_MATCH_NO)
			continue;
		*several = best;
		if (best && best->message->addressed &&
		    rfid_same_target(target_of(best), rfid_frame_sender(frame)))
			continue;
		best = exchange;
		*match = verdict;
	}
	return best;
}

static void take_part(struct rfid_exchanges *exchanges,
		      struct rfid_exchange *exchange, u64 time_ns)
{
	u64 deadline_ns = time_ns + rfid_ms(exchange->terms.timeout_ms);

	exchange->active_ns = time_ns;
	if (exchange->terms.whole) {
		exchange->hold_ns =
			max(exchange->hold_ns, time_ns + rfid_ms(BURST_MS));
		deadline_ns = max(deadline_ns, exchange->deadline_ns);
	} else {
		rfid_exchange_orphan(exchange);
		exchange->trailing = true;
		exchange->hold_ns = 0;
		deadline_ns = time_ns + rfid_ms(TRAILING_MS);
	}
	exchange->deadline_ns = min(deadline_ns, exchange->limit_ns);
	rfid_tick_at(exchanges->context, exchange->deadline_ns);
}

/* A reader that has only now finished may have dropped what it got since. */
static void suspect_dropped(struct rfid_exchanges *exchanges,
			    const struct rfid_proto *proto,
			    const struct rfid_frame *late)
{
	struct rfid_exchange *exchange;

	list_for_each_entry(exchange, &exchanges->open, node) {
		if (!rfid_targets_overlap(proto, target_of(exchange),
					  rfid_frame_sender(late)))
			continue;
		exchange->suspect = true;
		exchange->active_ns = max(exchange->active_ns, late->time_ns);
	}
}

static bool take_late(struct rfid_exchanges *exchanges,
		      const struct rfid_proto *proto,
		      const struct rfid_frame *frame, bool only_expected,
		      struct rfid_reply *reply)
{
	enum rfid_match match;

	if (!exchanges->lates.count)
		return false;
	match = rfid_late_take(&exchanges->lates, proto, frame, only_expected);
	reply->late = match != RFID_MATCH_NO && match != RFID_MATCH_PART;
	if (reply->late) {
		exchanges->context->counters[RFID_COUNTER_LATE_REPLIES]++;
		suspect_dropped(exchanges, proto, frame);
	}
	return match != RFID_MATCH_NO;
}

/* Fills in @reply, which comes zeroed, and frees the reader if it is done. */
void rfid_exchanges_match(struct rfid_exchanges *exchanges,
			  const struct rfid_proto *proto,
			  const struct rfid_frame *frame, u32 skipped_bytes,
			  struct rfid_reply *reply)
{
	enum rfid_match match = RFID_MATCH_NO;
	struct rfid_exchange *exchange;
	bool ambiguous = false;
	struct rfid_job *job;

	exchange = find_asker(exchanges, proto, frame, &match, &ambiguous);
	if (!exchange) {
		take_late(exchanges, proto, frame, false, reply);
		return;
	}
	/* In doubt, a program is better served by a timeout than by a mix-up. */
	if (!exchange->terms.whole &&
	    take_late(exchanges, proto, frame, true, reply))
		return;

	job = exchange->job;
	reply->match = match;
	reply->awaited = true;
	reply->asked = target_of(exchange);
	exchange->gone = true;
	if (exchange->terms.serial && exchanges->lates.count)
		ambiguous |= rfid_late_rivals(&exchanges->lates, proto, frame,
					      exchange->message,
					      exchange->terms.serial);
	if (job) {
		job->ambiguous = ambiguous;
		job->damaged = skipped_bytes != job->before.skipped_bytes;
	}
	if (match != RFID_MATCH_PART || !exchange->terms.whole)
		reply->job = job;

	/* A reader that streams takes commands between its reports. */
	if (match == RFID_MATCH_PART &&
	    (exchange->terms.whole || !proto->scan_stop))
		take_part(exchanges, exchange, frame->time_ns);
	else
		rfid_exchange_close(exchanges, exchange);
}
