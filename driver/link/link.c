// SPDX-License-Identifier: GPL-2.0-only
/* Takes each job from the schedule through the tty to its reply or timeout. */

#include "events/emit.h"
#include "link.h"

#define BITS_PER_CHARACTER 10
#define SLOWEST_BAUD 300U
/* For the bytes in a UART's or an adapter's own buffer. */
#define HARDWARE_DRAIN_MS 5
/* A frame that leaves this much later than it should gets its time anew. */
#define DELAYED_MS 20
/* A perishable frame is looked for early, so that its time counts from then. */
#define PERISHABLE_CHECK_MS 100
/* How long a reader is left alone when its reply cannot be recognised. */
#define FOREIGN_WAIT_MS 100

void rfid_link_init(struct rfid_link *link, struct rfid_context *context,
		    struct rfid_port *port, const struct rfid_proto *proto,
		    const struct rfid_framer_ops *ops)
{
	link->context = context;
	link->tx.context = context;
	link->tx.port = port;
	link->rx.context = context;
	rfid_schedule_init(&link->schedule);
	rfid_exchanges_init(&link->exchanges, context);
	rfid_framer_init(&link->rx.framer, proto, RFID_FROM_READER, ops);
}

void rfid_link_set_baud(struct rfid_link *link, u32 baud)
{
	link->tx.byte_ns = BITS_PER_CHARACTER *
			   ((u32)NSEC_PER_SEC / max(baud, SLOWEST_BAUD));
	link->rx.byte_ns = link->tx.byte_ns;
}

static void finish(struct rfid_job *job, int result)
{
	if (job)
		rfid_job_finish(job, result, NULL);
}

static void fail_writing(struct rfid_link *link)
{
	struct rfid_exchange *exchange = link->writing;

	link->writing = NULL;
	finish(rfid_exchange_close(&link->exchanges, exchange), -ECOMM);
}

static void await_reply(struct rfid_link *link)
{
	struct rfid_exchange *exchange = link->writing;
	struct rfid_transmitter *tx = &link->tx;
	struct rfid_job *job = exchange->job;

	link->writing = NULL;
	link->context->counters[RFID_COUNTER_SENT_FRAMES]++;
	if (exchange->proto)
		rfid_event_sent(link->context->events, exchange->proto,
				tx->frame, tx->len);
	exchange->end = rfid_transmitter_total(tx);
	if (job) {
		job->sent_ns = tx->clear_ns;
		if (job->ops->sent)
			job->ops->sent(job);
	}
	if (exchange->terms.perishable)
		rfid_tick_at(link->context,
			     tx->clear_ns + rfid_ms(PERISHABLE_CHECK_MS));
	if (exchange->terms.timeout_ms)
		rfid_exchange_await(&link->exchanges, exchange, tx->clear_ns);
	else
		finish(rfid_exchange_close(&link->exchanges, exchange),
		       RFID_MATCH_OK);
}

static void wrote(struct rfid_link *link, int err)
{
	if (err)
		fail_writing(link);
	else if (!rfid_transmitter_writing(&link->tx))
		await_reply(link);
}

static void start(struct rfid_link *link, struct rfid_job *job, u16 len)
{
	struct rfid_transmitter *tx = &link->tx;
	int err = rfid_transmitter_start(tx, len);

	rfid_schedule_begin(&link->schedule, job);
	job->before = rfid_receiver_traffic(&link->rx);
	link->writing = rfid_exchange_open(&link->exchanges,
					   rfid_link_proto(link), job);
	if (!err && link->rx.echoes)
		rfid_receiver_expect_echo(&link->rx, tx->frame, len,
					  max(tx->clear_ns,
					      link->context->now_ns));
	wrote(link, err);
}

static void refuse(struct rfid_link *link, struct rfid_job *job, int err)
{
	rfid_schedule_remove(&link->schedule, job);
	job->before = rfid_receiver_traffic(&link->rx);
	finish(job, err);
}

/* Returns whether it is worth another call. */
static bool start_next(struct rfid_link *link, bool only_urgent)
{
	const struct rfid_proto *proto = rfid_link_proto(link);
	struct rfid_job *job;
	int len;

	if (!link->schedule.count || rfid_transmitter_stuck(&link->tx) ||
	    link->rx.echo.len)
		return false;
	job = rfid_schedule_next(&link->schedule, &link->exchanges, proto,
				 only_urgent, &len);
	if (!job)
		return false;
	if (!len)
		len = proto->encode(&job->message, RFID_FROM_HOST,
				    link->tx.frame);
	if (len < 0)
		refuse(link, job, len);
	else if (!job->terms.perishable ||
		 rfid_transmitter_await_clear(&link->tx, len))
		start(link, job, len);
	return true;
}

void rfid_link_run_urgent(struct rfid_link *link)
{
	start_next(link, true);
}

/* Fails the commands that may have been in the backlog, the perishable or not. */
static void fail_unsent(struct rfid_link *link, bool perishable)
{
	struct rfid_exchange *exchange;

again: /* an owner may cancel other jobs */
	list_for_each_entry(exchange, &link->exchanges.open, node) {
		if (exchange->gone || exchange->terms.perishable != perishable)
			continue;
		finish(rfid_exchange_give_up(&link->exchanges, exchange),
		       -ECOMM);
		goto again;
	}
}

static void end_jam(struct rfid_link *link)
{
	u64 now_ns = link->context->now_ns;
	bool discarded = link->tx.discarding;
	bool all_read = link->tx.far_end_counts;
	struct rfid_exchange *exchange;

	if (!rfid_transmitter_unjam(&link->tx))
		return;
	if (discarded)
		fail_unsent(link, true);
	list_for_each_entry(exchange, &link->exchanges.open, node) {
		if (exchange->gone)
			continue;
		if (exchange->terms.perishable)
			exchange->limit_ns = RFID_NEVER;
		if (exchange->terms.perishable ||
		    exchange->deadline_ns + rfid_ms(DELAYED_MS) < now_ns)
			rfid_exchange_await(&link->exchanges, exchange, now_ns);
		exchange->gone = all_read || !exchange->terms.perishable;
	}
	rfid_tick_at(link->context, now_ns);
}

void rfid_link_run(struct rfid_link *link)
{
	if (link->writing)
		wrote(link, rfid_transmitter_go_on(&link->tx));
	if (link->tx.jammed && !link->writing)
		end_jam(link);
	while (start_next(link, false))
		;
}

static struct rfid_job *first_ready(struct rfid_link *link, u64 last_ticket,
				    bool only_perishable)
{
	struct rfid_job *job;
	int rank;

	for (rank = 0; rank < RFID_RANKS; rank++)
		list_for_each_entry(job, &link->schedule.waiting[rank], node)
			if (job->ticket <= last_ticket &&
			    job->ops->prepare(job) != -EAGAIN &&
			    (job->terms.perishable || !only_perishable))
				return job;
	return NULL;
}

/* A perishable command fails only when it is sure not to go out after all. */
static void give_up_sending(struct rfid_link *link)
{
	u64 last_ticket = link->schedule.tickets;
	bool hopeless = link->tx.given_up;
	struct rfid_job *job;

	rfid_transmitter_give_up(&link->tx);
	if (link->writing)
		fail_writing(link);
	fail_unsent(link, false);
	while ((job = first_ready(link, last_ticket, !hopeless)))
		refuse(link, job, -ECOMM);
}

static int why_unanswered(const struct rfid_link *link,
			  const struct rfid_traffic *before)
{
	struct rfid_traffic now = rfid_receiver_traffic(&link->rx);

	if (now.bad_checks != before->bad_checks)
		return -EBADMSG;
	if (now.bytes != before->bytes &&
	    (rfid_framer_pending(&link->rx.framer) ||
	     now.timeouts != before->timeouts))
		return -ETIME;
	return -ETIMEDOUT;
}

static void time_out(struct rfid_link *link, struct rfid_exchange *exchange)
{
	struct rfid_job *job = rfid_exchange_give_up(&link->exchanges, exchange);
	struct rfid_traffic now = rfid_receiver_traffic(&link->rx);

	if (!job)
		return;
	if (!job->terms.optional)
		link->context->counters[RFID_COUNTER_UNANSWERED]++;
	job->damaged = now.skipped_bytes != job->before.skipped_bytes;
	finish(job, why_unanswered(link, &job->before));
}

/* A timeout counts only for a frame that has left the tty. */
static bool overdue(struct rfid_link *link, struct rfid_exchange *exchange)
{
	u64 check_ns = exchange->deadline_ns;

	if (exchange == link->writing)
		return false;
	if (exchange->terms.perishable)
		check_ns = min(check_ns,
			       exchange->active_ns + rfid_ms(PERISHABLE_CHECK_MS));
	/* In a jam, what is being discarded may look as if it had left. */
	if (!exchange->gone && rfid_due(link->context, check_ns) &&
	    !link->tx.jammed)
		exchange->gone = rfid_transmitter_await_gone(&link->tx, exchange->end,
							     exchange->terms.perishable);
	return rfid_due(link->context, exchange->deadline_ns) && exchange->gone;
}

/* An echo that came after its time would pass for a reply. */
static void await_echo_longer(struct rfid_link *link)
{
	struct rfid_transmitter *tx = &link->tx;

	if (rfid_transmitter_stuck(tx) ||
	    (link->rx.echo.deadline_ns <= link->context->now_ns &&
	     !rfid_transmitter_await_gone(tx, rfid_transmitter_total(tx), true)))
		rfid_receiver_delay_echo(&link->rx, link->context->now_ns);
}

void rfid_link_tick(struct rfid_link *link)
{
	struct rfid_exchange *exchange;

	if (link->rx.echo.len)
		await_echo_longer(link);
	rfid_receiver_tick(&link->rx);
	if (link->tx.jammed && !link->writing)
		end_jam(link);
	if (rfid_transmitter_stalled(&link->tx))
		give_up_sending(link);
again: /* an owner may cancel other jobs */
	list_for_each_entry(exchange, &link->exchanges.open, node) {
		if (overdue(link, exchange)) {
			time_out(link, exchange);
			goto again;
		}
	}
}

void rfid_link_cancel(struct rfid_link *link, struct rfid_job *job)
{
	struct rfid_exchange *exchange;

	if (job->state == RFID_JOB_QUEUED)
		rfid_schedule_remove(&link->schedule, job);
	if (job->state == RFID_JOB_IDLE)
		return;
	list_for_each_entry(exchange, &link->exchanges.open, node)
		if (exchange->job == job)
			rfid_exchange_orphan(exchange);
	job->state = RFID_JOB_IDLE;
}

void rfid_link_cut_short(struct rfid_link *link, u32 wait_ms)
{
	u64 limit_ns = max(link->context->now_ns, link->tx.clear_ns) +
		       rfid_ms(wait_ms);
	struct rfid_exchange *exchange;

	list_for_each_entry(exchange, &link->exchanges.open, node) {
		exchange->limit_ns = min(exchange->limit_ns, limit_ns);
		if (exchange != link->writing)
			exchange->deadline_ns =
				min(exchange->deadline_ns, limit_ns);
	}
	rfid_tick_at(link->context, limit_ns);
}

void rfid_link_leave_behind(struct rfid_link *link,
			    const struct rfid_message *message)
{
	struct rfid_transmitter *tx = &link->tx;
	int len;

	if (!tx->jammed || tx->discarding || link->writing)
		return;
	link->rx.echo.len = 0;
	len = rfid_link_proto(link)->encode(message, RFID_FROM_HOST, tx->frame);
	if (len > 0)
		rfid_transmitter_start(tx, len);
	tx->written = tx->len;
}

bool rfid_link_drained(struct rfid_link *link)
{
	return !link->writing && !rfid_port_backlog(link->tx.port) &&
	       link->tx.clear_ns + rfid_ms(HARDWARE_DRAIN_MS) <=
		       link->context->now_ns;
}

/* All jobs must be idle. */
void rfid_link_set_proto(struct rfid_link *link, const struct rfid_proto *proto)
{
	struct rfid_exchange *exchange;

	rfid_link_cut_short(link, FOREIGN_WAIT_MS);
	list_for_each_entry(exchange, &link->exchanges.open, node)
		exchange->proto = NULL;
	link->exchanges.lates.count = 0;
	rfid_receiver_set_proto(&link->rx, proto);
}
