// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps one reader's tag reports coming. The protocol says what a round consists
 * of; this file says when there is one, notices silence, and runs the clock by
 * which the reader's tags age.
 */

#include "events/emit.h"
#include "scan.h"

#define PAUSE_MIN_MS 100U
#define PAUSE_MAX_MS 2000U
#define PROBE_TIMEOUT_MS 500
/* One lost reply is noise on the line. */
#define UNANSWERED_FOR_SILENCE 2
/* Where replies get lost, a tag must be missed in so many rounds in a row. */
#define FLAWED_ROUNDS 3
/* So much of each wait, for the line or for a reply, is part of polling. */
#define ROUTINE_WAIT_MS 100
/* A round's orders follow each other directly for so long. */
#define UNBROKEN_MS 50
/* For a reader to take in an order that it need not answer. */
#define SETTLING_MS 20

static struct rfid_context *context_of(const struct rfid_scanner *scanner)
{
	return rfid_peer_context(scanner->peer);
}

static bool is_polled(const struct rfid_scanner *scanner)
{
	return !rfid_peer_proto(scanner->peer)->scan_stop;
}

static u64 routine_end_ns(const struct rfid_scanner *scanner)
{
	return rfid_after_ms(context_of(scanner), ROUTINE_WAIT_MS);
}

/* The driver does not keep the reader from reporting: it streams, or fails. */
static void let_tags_age(struct rfid_scanner *scanner)
{
	scanner->hearing.polled = false;
	scanner->missed = false;
	rfid_hearing_resume(&scanner->hearing, context_of(scanner), RFID_NEVER);
}

/* From now on, it reports only when the scan makes it. */
static void hold_tags(struct rfid_scanner *scanner)
{
	scanner->hearing.polled = is_polled(scanner);
	rfid_hearing_stop(&scanner->hearing,
			  is_polled(scanner) ? routine_end_ns(scanner) :
					       context_of(scanner)->now_ns);
}

static void start_afresh(struct rfid_scanner *scanner)
{
	scanner->scan = (struct rfid_scan){
		.session = &scanner->peer->session,
		.antennas = scanner->settings->antennas,
		.air = scanner->settings->air,
	};
	scanner->tag_ns = context_of(scanner)->now_ns;
}

static bool in_doubt(const struct rfid_scanner *scanner)
{
	return scanner->unanswered || scanner->peer->silent;
}

/* A stream's next round is its restart, after too long a lull. */
static u64 round_due_ns(const struct rfid_scanner *scanner)
{
	u32 pause_ms = scanner->pause_ms ?: scanner->settings->poll_ms;
	u64 due_ns;

	if (scanner->phase != RFID_PHASE_STREAMING)
		return scanner->paused_ns ?
			       scanner->paused_ns + rfid_ms(pause_ms) :
			       0;
	due_ns = scanner->tag_ns + rfid_ms(scanner->settings->silence_ms);
	if (scanner->scan.quiet_ms)
		due_ns = min(due_ns,
			     max(scanner->peer->heard_ns, scanner->tag_ns) +
				     rfid_ms(scanner->scan.quiet_ms));
	return due_ns;
}

static void submit(struct rfid_scanner *scanner)
{
	enum rfid_rank rank = RFID_RANK_TURN;

	if (scanner->peer->silent)
		rank = RFID_RANK_SPARE;
	else if (scanner->in_sequence &&
		 scanner->round_ns + rfid_ms(UNBROKEN_MS) >
			 context_of(scanner)->now_ns)
		rank = RFID_RANK_SEQUEL;
	rfid_link_submit(scanner->peer->link, &scanner->job, rank);
}

static enum rfid_scan_step next_order(struct rfid_scanner *scanner,
				      const struct rfid_frame *reply)
{
	enum rfid_scan_step step;

	memset(&scanner->order, 0, sizeof(scanner->order));
	step = rfid_peer_proto(scanner->peer)->scan_next(&scanner->scan, reply,
							 &scanner->order);
	if (step == RFID_SCAN_SEND)
		submit(scanner);
	return step;
}

static void fall_silent(struct rfid_scanner *scanner)
{
	struct rfid_context *context = context_of(scanner);
	struct rfid_peer *peer = scanner->peer;

	peer->silent = true;
	rfid_peer_forget(peer);
	context->counters[RFID_COUNTER_SILENCES]++;
	rfid_event_state(context->events, RFID_STATE_SILENT, &peer->target);
}

static void back_off(struct rfid_scanner *scanner)
{
	scanner->pause_ms =
		clamp(2 * scanner->pause_ms, PAUSE_MIN_MS, PAUSE_MAX_MS);
	scanner->paused_ns = context_of(scanner)->now_ns;
	start_afresh(scanner);
	if (scanner->peer->silent || !scanner->unanswered)
		let_tags_age(scanner);
}

static void end_poll(struct rfid_scanner *scanner)
{
	struct rfid_context *context = context_of(scanner);
	struct rfid_hearing *hearing = &scanner->hearing;

	if (!scanner->flawed)
		hearing->swept = hearing->round;
	else if (hearing->round - hearing->swept >= FLAWED_ROUNDS)
		hearing->swept = hearing->round - (FLAWED_ROUNDS - 1);
	if (!scanner->missed)
		rfid_hearing_run(hearing, context,
				 max(round_due_ns(scanner), context->now_ns) +
					 rfid_ms(ROUTINE_WAIT_MS));
}

static void end_round(struct rfid_scanner *scanner, enum rfid_scan_step step)
{
	struct rfid_context *context = context_of(scanner);
	bool probed = scanner->phase == RFID_PHASE_PROBE;

	scanner->phase = RFID_PHASE_WAITING;
	scanner->in_sequence = false;
	if (scanner->unanswered >= UNANSWERED_FOR_SILENCE &&
	    !scanner->peer->silent)
		fall_silent(scanner);
	if (scanner->peer->silent || step == RFID_SCAN_FAILED) {
		back_off(scanner);
		return;
	}

	scanner->pause_ms = 0;
	scanner->paused_ns = scanner->round_ns ?: context->now_ns;
	if (step == RFID_SCAN_STREAMING) {
		scanner->phase = RFID_PHASE_STREAMING;
		scanner->tag_ns = context->now_ns;
		let_tags_age(scanner);
		return;
	}
	if (probed || scanner->unanswered) {
		/* It may have rebooted, and lost what the first round set. */
		start_afresh(scanner);
		scanner->paused_ns = 0;
	}
	if (!probed)
		end_poll(scanner);
}

/* Whatever is at an address that does not answer, this cannot harm it. */
static void begin_probe(struct rfid_scanner *scanner)
{
	const struct rfid_proto *proto = rfid_peer_proto(scanner->peer);

	scanner->phase = RFID_PHASE_PROBE;
	scanner->order = *proto->probe;
	scanner->order.timeout_ms =
		min_t(u16, proto->timeout_ms, PROBE_TIMEOUT_MS);
	submit(scanner);
}

static void begin_round(struct rfid_scanner *scanner)
{
	u64 silence_ns = rfid_ms(scanner->settings->silence_ms);
	enum rfid_scan_step step;

	if (scanner->phase == RFID_PHASE_STREAMING ||
	    scanner->tag_ns + silence_ns <= context_of(scanner)->now_ns)
		start_afresh(scanner);
	scanner->phase = RFID_PHASE_ROUND;
	scanner->flawed = false;
	scanner->round_ns = 0;
	scanner->hearing.round++;
	if (!scanner->hearing.polled)
		hold_tags(scanner);

	step = next_order(scanner, NULL);
	if (step != RFID_SCAN_SEND) {
		/* As with antennas that the reader lacks */
		end_round(scanner, RFID_SCAN_FAILED);
		rfid_tick_at(context_of(scanner), round_due_ns(scanner));
	}
}

void rfid_scanner_tick(struct rfid_scanner *scanner)
{
	if (scanner->mode != RFID_SCAN_ON ||
	    scanner->job.state != RFID_JOB_IDLE ||
	    !rfid_due(context_of(scanner), round_due_ns(scanner)))
		return;
	if (in_doubt(scanner))
		begin_probe(scanner);
	else
		begin_round(scanner);
}

static struct rfid_scanner *from_job(struct rfid_job *job)
{
	return container_of(job, struct rfid_scanner, job);
}

static int prepare_order(struct rfid_job *job)
{
	struct rfid_scanner *scanner = from_job(job);

	if (rfid_peer_busy(scanner->peer))
		return -EAGAIN;
	rfid_peer_order(scanner->peer, &scanner->order, job);
	/* Its late reply would do for anybody else who sends the probe. */
	if (scanner->phase == RFID_PHASE_PROBE)
		job->terms.grace_ms = 0;
	return rfid_peer_permits(scanner->peer, scanner->order.command) ?
		       0 :
		       -EACCES;
}

static void order_sent(struct rfid_job *job)
{
	struct rfid_scanner *scanner = from_job(job);
	struct rfid_context *context = context_of(scanner);

	if (scanner->phase != RFID_PHASE_ROUND)
		return;
	scanner->started = true;
	if (scanner->order.no_reply)
		scanner->peer->busy_ns = job->sent_ns + rfid_ms(SETTLING_MS);
	if (!scanner->round_ns)
		scanner->round_ns = context->now_ns;
	if (scanner->hearing.polled && !scanner->missed)
		rfid_hearing_resume(&scanner->hearing, context,
				    routine_end_ns(scanner));
}

static void note_result(struct rfid_scanner *scanner, int result,
			const struct rfid_frame *reply)
{
	rfid_peer_learn(scanner->peer, &scanner->job, result);
	scanner->in_sequence = result >= 0;
	if (reply)
		scanner->unanswered = 0;
	else if (result < 0 && scanner->unanswered < U8_MAX)
		scanner->unanswered++;

	scanner->flawed |= scanner->job.damaged;
	if (result < 0 && !scanner->order.may_be_silent) {
		scanner->missed = true;
		scanner->flawed = true;
	} else if (scanner->hearing.polled && !scanner->missed) {
		rfid_hearing_run(&scanner->hearing, context_of(scanner),
				 routine_end_ns(scanner));
	}
}

static void order_done(struct rfid_job *job, int result,
		       const struct rfid_frame *reply)
{
	struct rfid_scanner *scanner = from_job(job);
	enum rfid_scan_step step;

	note_result(scanner, result, reply);
	if (result < 0 && !rfid_unanswered(result))
		step = RFID_SCAN_FAILED;
	else if (scanner->phase == RFID_PHASE_PROBE)
		step = RFID_SCAN_ROUND_DONE;
	else if (scanner->unanswered >= UNANSWERED_FOR_SILENCE &&
		 is_polled(scanner))
		step = RFID_SCAN_FAILED;
	else
		step = next_order(scanner, reply);

	if (step != RFID_SCAN_SEND) {
		end_round(scanner, step);
		rfid_scanner_tick(scanner);
	}
}

static const struct rfid_job_ops order_ops = {
	.prepare = prepare_order,
	.sent = order_sent,
	.done = order_done,
};

static int prepare_stop(struct rfid_job *job)
{
	struct rfid_peer *peer =
		container_of(job, struct rfid_scanner, stop)->peer;

	rfid_peer_order(peer, rfid_peer_proto(peer)->scan_stop, job);
	job->terms.hold_ms = RFID_BRIEF_HOLD_MS;
	job->terms.optional = true;
	return 0;
}

static void stop_done(struct rfid_job *job, int result,
		      const struct rfid_frame *reply)
{
}

static const struct rfid_job_ops stop_ops = {
	.prepare = prepare_stop,
	.done = stop_done,
};

static void stop_stream(struct rfid_scanner *scanner)
{
	struct rfid_peer *peer = scanner->peer;
	const struct rfid_order *stop = rfid_peer_proto(peer)->scan_stop;

	if (stop && scanner->stop.state == RFID_JOB_IDLE &&
	    rfid_peer_permits(peer, stop->command))
		rfid_link_submit(peer->link, &scanner->stop,
				 peer->silent ? RFID_RANK_SPARE :
						RFID_RANK_PROMPT);
}

/* Stops the stream. If the scan is on, it then starts afresh. */
void rfid_scanner_restart(struct rfid_scanner *scanner)
{
	bool begun = scanner->job.state == RFID_JOB_BEGUN;

	rfid_link_cancel(scanner->peer->link, &scanner->job);
	if (scanner->started || (begun && scanner->phase == RFID_PHASE_ROUND))
		stop_stream(scanner);
	scanner->phase = RFID_PHASE_WAITING;
	scanner->started = false;
	scanner->in_sequence = false;
	scanner->missed = false;
	scanner->unanswered = 0;
	scanner->pause_ms = 0;
	scanner->paused_ns = 0;
	start_afresh(scanner);

	if (scanner->mode == RFID_SCAN_OFF || scanner->peer->silent)
		let_tags_age(scanner);
	else
		hold_tags(scanner);
	rfid_scanner_tick(scanner);
}

void rfid_scanner_set_mode(struct rfid_scanner *scanner,
			   enum rfid_scan_mode mode)
{
	if (mode == scanner->mode)
		return;
	scanner->mode = mode;
	rfid_scanner_restart(scanner);
}

/* The scan must not be on. Drops its stop, if that has not gone out. */
void rfid_scanner_abandon(struct rfid_scanner *scanner)
{
	rfid_link_cancel(scanner->peer->link, &scanner->stop);
}

static void come_back(struct rfid_scanner *scanner)
{
	struct rfid_context *context = context_of(scanner);

	scanner->peer->silent = false;
	scanner->pause_ms = 0;
	scanner->paused_ns = 0;
	rfid_event_state(context->events, RFID_STATE_BACK,
			 &scanner->peer->target);
	rfid_tick_at(context, context->now_ns);
}

/* A late reply shows that it was busy, and may have missed an unanswered start. */
void rfid_scanner_was_deaf(struct rfid_scanner *scanner)
{
	if (scanner->phase != RFID_PHASE_STREAMING ||
	    scanner->peer->heard_ns >= scanner->tag_ns)
		return;
	rfid_hearing_stop(&scanner->hearing, scanner->tag_ns);
	rfid_scanner_restart(scanner);
}

/* Call for each frame of the reader, before the job that it ends is told. */
void rfid_scanner_heard(struct rfid_scanner *scanner,
			const struct rfid_frame *frame, bool with_tag)
{
	const struct rfid_proto *proto = rfid_peer_proto(scanner->peer);
	struct rfid_context *context = context_of(scanner);
	struct rfid_hearing *hearing = &scanner->hearing;

	scanner->unanswered = 0;
	if (with_tag)
		scanner->tag_ns = frame->time_ns;
	if (unlikely(scanner->peer->silent))
		come_back(scanner);
	if (scanner->mode != RFID_SCAN_ON)
		return;

	if (hearing->polled && scanner->missed)
		rfid_hearing_resume(hearing, context, routine_end_ns(scanner));
	else if (hearing->polled && scanner->job.state == RFID_JOB_BEGUN)
		rfid_hearing_run(hearing, context, routine_end_ns(scanner));
	scanner->missed = false;

	if (scanner->phase == RFID_PHASE_STREAMING && proto->scan_ended &&
	    proto->scan_ended(frame)) {
		scanner->phase = RFID_PHASE_WAITING;
		if (scanner->scan.rest_ms)
			scanner->pause_ms = max_t(u32, scanner->scan.rest_ms,
						  scanner->settings->poll_ms);
		else
			hold_tags(scanner);
		rfid_scanner_tick(scanner);
	}
}

void rfid_scanner_init(struct rfid_scanner *scanner, struct rfid_peer *peer,
		       const struct rfid_scan_settings *settings)
{
	scanner->peer = peer;
	scanner->settings = settings;
	scanner->hearing.stop_ns = RFID_NEVER;
	scanner->job.ops = &order_ops;
	scanner->stop.ops = &stop_ops;
}
