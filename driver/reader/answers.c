// SPDX-License-Identifier: GPL-2.0-only
/* The answers that readers expect to what they say unasked. */

#include "answers.h"

static struct rfid_answers *from_job(struct rfid_job *job)
{
	return container_of(job, struct rfid_answers, job);
}

static void submit_next(struct rfid_answers *answers)
{
	if (answers->job.state == RFID_JOB_IDLE &&
	    kfifo_get(&answers->waiting, &answers->in_hand))
		rfid_link_submit(answers->link, &answers->job,
				 RFID_RANK_PROMPT);
}

static int prepare(struct rfid_job *job)
{
	struct rfid_answers *answers = from_job(job);
	const struct rfid_peer peer = {
		.link = answers->link,
		.target = answers->in_hand.target,
		.answering = true,
	};

	rfid_peer_order(&peer, &answers->in_hand.order, job);
	job->terms.optional = true;
	return 0;
}

static void done(struct rfid_job *job, int result,
		 const struct rfid_frame *reply)
{
	submit_next(from_job(job));
}

static const struct rfid_job_ops answer_ops = {
	.prepare = prepare,
	.done = done,
};

/* One that does not fit costs nothing: the reader asks again. */
void rfid_answers_add(struct rfid_answers *answers, struct rfid_target target,
		      const struct rfid_order *order)
{
	struct rfid_answer answer = { target, *order };

	kfifo_put(&answers->waiting, answer);
	submit_next(answers);
}

void rfid_answers_drop(struct rfid_answers *answers)
{
	kfifo_reset(&answers->waiting);
	rfid_link_cancel(answers->link, &answers->job);
}

void rfid_answers_init(struct rfid_answers *answers, struct rfid_link *link)
{
	answers->link = link;
	answers->job.ops = &answer_ops;
	INIT_KFIFO(answers->waiting);
}
