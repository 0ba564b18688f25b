/* SPDX-License-Identifier: GPL-2.0-only */
/* The line to the readers: carries jobs to them, and replies back. */
#ifndef RFID_LINK_LINK_H
#define RFID_LINK_LINK_H

#include "receiver.h"
#include "schedule.h"
#include "transmitter.h"

struct rfid_link {
	struct rfid_context *context;
	struct rfid_exchange *writing; /* the tty has only a part of its frame */
	struct rfid_schedule schedule;
	struct rfid_transmitter tx;
	struct rfid_exchanges exchanges;
	struct rfid_receiver rx;
};

/* @ops gets the frames, and must hand each to rfid_link_match(). */
void rfid_link_init(struct rfid_link *link, struct rfid_context *context,
		    struct rfid_port *port, const struct rfid_proto *proto,
		    const struct rfid_framer_ops *ops);
void rfid_link_set_baud(struct rfid_link *link, u32 baud);
void rfid_link_set_proto(struct rfid_link *link, const struct rfid_proto *proto);

/* NULL while "auto" is undecided, and then no job may be submitted. */
static inline const struct rfid_proto *
rfid_link_proto(const struct rfid_link *link)
{
	return link->rx.framer.proto;
}

/* @job must be idle. Nothing happens until the link runs. */
static inline void rfid_link_submit(struct rfid_link *link,
				    struct rfid_job *job, enum rfid_rank rank)
{
	rfid_schedule_add(&link->schedule, job, rank);
}

/* The same, before every job that waits. */
static inline void rfid_link_submit_ahead(struct rfid_link *link,
					  struct rfid_job *job)
{
	rfid_link_submit(link, job, RFID_RANK_FIRST);
	list_move(&job->node, &link->schedule.waiting[RFID_RANK_FIRST]);
}

/*
 * Makes any job idle, without a word to its owner. A frame that has begun is
 * still completed, and its reader is given time to answer.
 */
void rfid_link_cancel(struct rfid_link *link, struct rfid_job *job);

/* For struct rfid_terms. */
static inline u32 rfid_link_new_serial(struct rfid_link *link)
{
	u32 serial = ++link->schedule.tickets;

	return serial ?: 1;
}

/* Changes whenever a job begins that is not of the two urgent ranks. */
static inline u32 rfid_link_turns(const struct rfid_link *link)
{
	return link->schedule.turns;
}

static inline bool rfid_link_others_wait(const struct rfid_link *link,
					 const struct rfid_job *job)
{
	return link->schedule.count > (job->state == RFID_JOB_QUEUED);
}

static inline bool rfid_link_has_work(const struct rfid_link *link)
{
	return link->schedule.count || rfid_transmitter_stuck(&link->tx);
}

/* Starts what can go. A job's owner must not call these from its operations. */
void rfid_link_run(struct rfid_link *link);
void rfid_link_run_urgent(struct rfid_link *link);

void rfid_link_tick(struct rfid_link *link);

/*
 * If @frame ends a job, the line is free at once, for what the frame's tags may
 * need. The caller must then finish the job.
 */
static inline void rfid_link_match(struct rfid_link *link,
				   const struct rfid_frame *frame,
				   struct rfid_reply *reply)
{
	*reply = (struct rfid_reply){};
	if (link->exchanges.count || link->exchanges.lates.count)
		rfid_exchanges_match(&link->exchanges, rfid_link_proto(link),
				     frame, link->rx.framer.stats.skipped_bytes,
				     reply);
}

static inline void rfid_job_finish(struct rfid_job *job, int result,
				   const struct rfid_frame *reply)
{
	job->state = RFID_JOB_IDLE;
	job->ops->done(job, result, reply);
}

/* No reply to what has gone out is awaited beyond @wait_ms from now. */
void rfid_link_cut_short(struct rfid_link *link, u32 wait_ms);

/* If the tty has a backlog that will go out whenever it can, adds to its end. */
void rfid_link_leave_behind(struct rfid_link *link,
			    const struct rfid_message *message);

/* Has all that was written left the tty and the hardware behind it? */
bool rfid_link_drained(struct rfid_link *link);

#endif
