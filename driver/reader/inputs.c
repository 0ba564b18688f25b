// SPDX-License-Identifier: GPL-2.0-only
/* Asks one reader for the levels of its inputs, again and again. */

#include "inputs.h"

/* Shorter than a press of a button. */
#define POLL_MS 100
#define RETRY_MS 2000

static struct rfid_inputs *from_job(struct rfid_job *job)
{
	return container_of(job, struct rfid_inputs, job);
}

static int prepare(struct rfid_job *job)
{
	const struct rfid_reader *reader = from_job(job)->reader;

	if (reader->claimed)
		return -EBUSY;
	if (rfid_peer_busy(&reader->peer))
		return -EAGAIN;
	rfid_peer_order(&reader->peer,
			rfid_peer_proto(&reader->peer)->ask_inputs, job);
	/* A slow reader's scan has already had most of what it may cost others. */
	if (!reader->peer.hold_ms)
		job->terms.hold_ms = RFID_BRIEF_HOLD_MS;
	return 0;
}

static void done(struct rfid_job *job, int result,
		 const struct rfid_frame *reply)
{
	struct rfid_inputs *inputs = from_job(job);
	struct rfid_peer *peer = &inputs->reader->peer;
	struct rfid_context *context = rfid_peer_context(peer);
	int levels = -1;

	if (result == RFID_MATCH_OK)
		levels = rfid_peer_proto(peer)->input_levels(reply);
	else if (result >= 0 || rfid_peer_doubted(peer))
		inputs->due_ns = rfid_after_ms(context, RETRY_MS);
	else /* At once, it would again follow whatever kept the reader busy. */
		inputs->due_ns = rfid_after_ms(context, POLL_MS);
	rfid_peer_learn(peer, job, result);
	rfid_tick_at(context, inputs->due_ns);
	if (levels >= 0)
		inputs->heard(inputs, levels);
}

static const struct rfid_job_ops input_ops = {
	.prepare = prepare,
	.done = done,
};

void rfid_inputs_tick(struct rfid_inputs *inputs)
{
	struct rfid_peer *peer = &inputs->reader->peer;
	const struct rfid_proto *proto = rfid_peer_proto(peer);
	struct rfid_context *context = rfid_peer_context(peer);

	if (!proto || !proto->ask_inputs || inputs->job.state != RFID_JOB_IDLE ||
	    !rfid_due(context, inputs->due_ns))
		return;
	inputs->due_ns = rfid_after_ms(context, POLL_MS);
	inputs->job.ops = &input_ops;
	if (rfid_reader_left_to_scan(inputs->reader))
		rfid_tick_at(context, inputs->due_ns);
	else
		rfid_link_submit(peer->link, &inputs->job, RFID_RANK_TURN);
}

void rfid_inputs_stop(struct rfid_inputs *inputs)
{
	rfid_link_cancel(inputs->reader->peer.link, &inputs->job);
}
