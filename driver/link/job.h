/* SPDX-License-Identifier: GPL-2.0-only */
/* A command for the link to carry, and how it is to be treated. */
#ifndef RFID_LINK_JOB_H
#define RFID_LINK_JOB_H

#include "base/context.h"
#include "proto/proto.h"

enum rfid_rank {
	/* Each of these goes before all below it. */
	RFID_RANK_FIRST, /* does not even wait out a long timeout */
	RFID_RANK_URGENT,
	RFID_RANK_PROMPT,
	RFID_RANK_SEQUEL,

	/* These queue together. Of the last two, each has one place in line. */
	RFID_RANK_TURN,
	RFID_RANK_SHARED,
	RFID_RANK_SPARE,
	RFID_RANKS
};

/**
 * struct rfid_terms - how the link waits for a reply
 * @timeout_ms: for how long; 0 not to
 * @hold_ms: for how long of that the line stays quiet. Then other readers get
 *	their commands, while this one's reply is still awaited
 * @grace_ms: after a timeout, how long @wary jobs wait for the late reply
 * @serial: if not 0, every reply is accounted for, and the job learns whether
 *	its reply may be that to a job with another serial number
 * @whole: wait for the last frame of a reply, not for the first
 * @optional: a timeout is no fault
 * @wary: must not be sent while a like command's late reply is expected
 * @perishable: must not be sent late. It goes only to an empty tty, and fails
 *	only once it has left or has been taken back
 * @doubted: probably nobody is there, so it keeps no other address busy
 */
struct rfid_terms {
	u32 timeout_ms;
	u32 hold_ms;
	u32 grace_ms;
	u32 serial;
	bool whole;
	bool optional;
	bool wary;
	bool perishable;
	bool doubted;
};

enum rfid_job_state {
	RFID_JOB_IDLE,
	RFID_JOB_QUEUED,
	RFID_JOB_BEGUN, /* the tty has some of it */
};

/* What has come from the line so far; wraps. */
struct rfid_traffic {
	u32 bytes;
	u32 frames;
	u32 skipped_bytes;
	u32 bad_checks;
	u32 timeouts;
};

struct rfid_job;

/**
 * struct rfid_job_ops - a job's owner
 * @prepare: the job may be next: fill in its message and terms. Returns 0,
 *	-EAGAIN to be passed over, or an errno to fail with. It must not call
 *	the link
 * @sent: optional; the tty has the whole frame
 * @done: @result is the enum rfid_match of @reply, which is RFID_MATCH_OK
 *	without a reply if none was awaited; or a negative errno
 */
struct rfid_job_ops {
	int (*prepare)(struct rfid_job *job);
	void (*sent)(struct rfid_job *job);
	void (*done)(struct rfid_job *job, int result,
		     const struct rfid_frame *reply);
};

struct rfid_job {
	const struct rfid_job_ops *ops;
	struct rfid_message message;
	struct rfid_terms terms;

	/* The link's, for the owner to read. */
	enum rfid_job_state state;
	enum rfid_rank rank;
	struct list_head node;
	u64 ticket;
	u64 sent_ns;
	struct rfid_traffic before;
	bool ambiguous; /* the reply may be an earlier command's */
	bool damaged; /* bytes made no frame meanwhile */
	bool shared; /* other commands went out meanwhile */
};

static inline struct rfid_target
rfid_message_target(const struct rfid_message *message)
{
	return (struct rfid_target){ message->address, message->addressed };
}

static inline struct rfid_target
rfid_frame_sender(const struct rfid_frame *frame)
{
	return (struct rfid_target){ frame->address,
				     frame->flags & RFID_FRAME_HAS_ADDRESS };
}

static inline bool rfid_reaches_all(const struct rfid_proto *proto,
				    struct rfid_target target)
{
	return !target.addressed || target.address == proto->address_max ||
	       (!target.address && proto->zero_reaches_all);
}

/* Might one reader take both? */
static inline bool rfid_targets_overlap(const struct rfid_proto *proto,
					struct rfid_target a,
					struct rfid_target b)
{
	return a.address == b.address || rfid_reaches_all(proto, a) ||
	       rfid_reaches_all(proto, b);
}

/* The command went out, and no reply that could be understood came back. */
static inline bool rfid_unanswered(int result)
{
	return result == -ETIMEDOUT || result == -ETIME || result == -EBADMSG;
}

#endif
