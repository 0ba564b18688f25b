/* SPDX-License-Identifier: GPL-2.0-only */
/* The line to the reader, which carries one command at a time. */
#ifndef RFID_WIRE_H
#define RFID_WIRE_H

#include "proto/framer.h"

#define RFID_LATE_MAX 8
#define RFID_LATE_DATA 16

struct rfid_device;

struct rfid_target {
	u16 address;
	bool addressed; /* if not, the protocol's broadcast */
};

/**
 * struct rfid_job - a command on its way
 * @proto: the protocol to send it in
 * @message: the command
 * @timeout_ms: how long to wait for a reply; 0 not to
 * @own: the driver's. It waits for the last frame of a reply, and a user's job
 *	for the first
 * @optional: a timeout is no fault
 * @busy: started and not yet finished
 * @sent: optional; the tty has the whole frame
 * @done: called once. @result is the enum rfid_match of @reply, which is
 *	RFID_MATCH_OK without a reply if none was awaited; or a negative errno
 */
struct rfid_job {
	const struct rfid_proto *proto;
	struct rfid_message message;
	u32 timeout_ms;
	bool own;
	bool optional;
	bool busy;
	void (*sent)(struct rfid_device *dev, struct rfid_job *job);
	void (*done)(struct rfid_device *dev, struct rfid_job *job, int result,
		     const struct rfid_frame *reply);
};

/* A command that was given up, but whose reply may still come. */
struct rfid_late {
	u64 until_ns;
	struct rfid_message message;
	u8 data[RFID_LATE_DATA];
};

struct rfid_wire {
	struct rfid_job *job; /* being sent, or awaiting its reply */
	bool reserved; /* by a cancelled job, until the deadline */
	bool users_turn; /* they alternate with the scan's rounds */
	u16 len;
	u16 written;
	u64 deadline_ns;
	u64 limit_ns; /* however many parts the reply has */
	u64 late_until_ns; /* the latest of @late */
	u64 echoed_bytes;
	u64 bytes_before;
	struct rfid_framer_stats stats_before;
	struct rfid_late late[RFID_LATE_MAX];
	u8 frame[RFID_FRAME_MAX];
};

struct rfid_reply {
	struct rfid_job *job;
	enum rfid_match match;
};

static inline bool rfid_wire_writing(const struct rfid_wire *wire)
{
	return wire->written < wire->len;
}

void rfid_job_from_order(struct rfid_job *job, const struct rfid_proto *proto,
			 struct rfid_target target,
			 const struct rfid_order *order);
void rfid_job_finish(struct rfid_device *dev, struct rfid_job *job, int result,
		     const struct rfid_frame *reply);

bool rfid_wire_idle(const struct rfid_device *dev);
bool rfid_wire_permits(const struct rfid_device *dev, u16 command);
void rfid_wire_start(struct rfid_device *dev, struct rfid_job *job);
void rfid_wire_run(struct rfid_device *dev);
void rfid_wire_tick(struct rfid_device *dev, u64 now_ns);
void rfid_wire_cancel(struct rfid_device *dev, int err);
bool rfid_wire_send_blind(struct rfid_device *dev, const struct rfid_job *job);
struct rfid_reply rfid_wire_take_reply(struct rfid_device *dev,
				       const struct rfid_frame *frame);
void rfid_wire_seen(const struct rfid_device *dev, u32 *bytes, u32 *frames);

void rfid_late_remember(struct rfid_wire *wire, const struct rfid_job *job,
			u64 now_ns);
u64 rfid_late_until(const struct rfid_wire *wire, u16 command);
bool rfid_late_take(struct rfid_device *dev, const struct rfid_frame *frame);

#endif
