// SPDX-License-Identifier: GPL-2.0-only
/* The jobs that wait for the line, and which of them is next. */

#include "schedule.h"

/* The other exchanges are kept for jobs with a place in line of their own. */
#define SHARED_EXCHANGES_MAX 16

/* One search for the next job. */
struct search {
	struct rfid_schedule *schedule;
	const struct rfid_exchanges *exchanges;
	const struct rfid_proto *proto;
	struct rfid_job *job;
	u64 ticket;
	int verdict; /* on @job: 0, an errno, or -EAGAIN if all must wait for it */
};

void rfid_schedule_init(struct rfid_schedule *schedule)
{
	int rank;

	for (rank = 0; rank < RFID_RANKS; rank++)
		INIT_LIST_HEAD(&schedule->waiting[rank]);
}

void rfid_schedule_add(struct rfid_schedule *schedule, struct rfid_job *job,
		       enum rfid_rank rank)
{
	job->state = RFID_JOB_QUEUED;
	job->rank = rank;
	job->ambiguous = false;
	job->damaged = false;
	job->shared = false;
	job->ticket = ++schedule->tickets;
	list_add_tail(&job->node, &schedule->waiting[rank]);
	schedule->count++;
}

void rfid_schedule_remove(struct rfid_schedule *schedule, struct rfid_job *job)
{
	job->state = RFID_JOB_IDLE;
	list_del(&job->node);
	schedule->count--;
}

void rfid_schedule_begin(struct rfid_schedule *schedule, struct rfid_job *job)
{
	rfid_schedule_remove(schedule, job);
	job->state = RFID_JOB_BEGUN;
	if (job->rank > RFID_RANK_URGENT)
		schedule->turns++;
	if (job->rank > RFID_RANK_TURN)
		schedule->last_rank = job->rank;
}

/* More like it would hold a wary job back for ever, or pass it. */
static bool behind_wary_job(const struct rfid_schedule *schedule,
			    const struct rfid_job *job)
{
	const struct rfid_job *other;

	list_for_each_entry(other, &schedule->waiting[RFID_RANK_SHARED], node)
		if (other->ticket < job->ticket && other->terms.wary &&
		    other->message.command == job->message.command &&
		    rfid_same_target(rfid_message_target(&other->message),
				     rfid_message_target(&job->message)))
			return true;
	return false;
}

static bool awaits_late_reply(const struct search *search,
			      const struct rfid_job *job)
{
	const struct rfid_exchanges *exchanges = search->exchanges;
	u64 until_ns;

	if (!exchanges->lates.count || job->rank <= RFID_RANK_URGENT ||
	    job->terms.serial)
		return false;
	until_ns = rfid_late_expected(&exchanges->lates, search->proto,
				      &job->message);
	return until_ns > exchanges->context->now_ns &&
	       (job->terms.wary || behind_wary_job(search->schedule, job)) &&
	       !rfid_due(exchanges->context, until_ns);
}

/* Makes the first job of @rank that can go the search's, if it is older. */
static void search_rank(struct search *search, enum rfid_rank rank)
{
	struct rfid_schedule *schedule = search->schedule;
	struct rfid_job *job;

	list_for_each_entry(job, &schedule->waiting[rank], node) {
		u64 ticket = max(job->ticket, schedule->place[rank]);
		int verdict;

		if (search->job && search->ticket < ticket)
			return;
		verdict = job->ops->prepare(job);
		if (verdict == -EAGAIN ||
		    (!verdict && awaits_late_reply(search, job)))
			continue;
		if (!verdict && search->exchanges->count &&
		    rfid_exchanges_block(search->exchanges, search->proto, job)) {
			/* Else there might never be a time when all are free. */
			if (job->terms.doubted ||
			    !rfid_reaches_all(search->proto,
					      rfid_message_target(&job->message)))
				continue;
			verdict = -EAGAIN;
		}
		search->job = job;
		search->ticket = ticket;
		search->verdict = verdict;
		return;
	}
}

static bool line_is_free(const struct rfid_exchanges *exchanges,
			 enum rfid_rank rank)
{
	return !exchanges->count ||
	       (exchanges->count < RFID_EXCHANGES_MAX &&
		rfid_due(exchanges->context,
			 rfid_exchanges_quiet_until(exchanges, rank)));
}

static void search_all(struct search *search, bool only_urgent)
{
	struct rfid_schedule *schedule = search->schedule;
	enum rfid_rank rank;

	if (!list_empty(&schedule->waiting[RFID_RANK_FIRST]) &&
	    line_is_free(search->exchanges, RFID_RANK_FIRST))
		search_rank(search, RFID_RANK_FIRST);
	if (search->job || !line_is_free(search->exchanges, RFID_RANK_URGENT))
		return;
	search_rank(search, RFID_RANK_URGENT);
	if (search->job || only_urgent)
		return;

	/* Behind all who came while that job had the line. */
	if (schedule->last_rank)
		schedule->place[schedule->last_rank] = ++schedule->tickets;
	schedule->last_rank = 0;

	for (rank = RFID_RANK_PROMPT; rank < RFID_RANKS; rank++) {
		if (search->job && rank <= RFID_RANK_TURN)
			return;
		if (rank != RFID_RANK_SHARED ||
		    search->exchanges->count < SHARED_EXCHANGES_MAX)
			search_rank(search, rank);
	}
}

/* Returns a prepared job, still queued, with 0 or its failure in @err. */
struct rfid_job *rfid_schedule_next(struct rfid_schedule *schedule,
				    const struct rfid_exchanges *exchanges,
				    const struct rfid_proto *proto,
				    bool only_urgent, int *err)
{
	struct search search = {
		.schedule = schedule,
		.exchanges = exchanges,
		.proto = proto,
	};

	search_all(&search, only_urgent);
	*err = search.verdict;
	return search.verdict == -EAGAIN ? NULL : search.job;
}
