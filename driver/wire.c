// SPDX-License-Identifier: GPL-2.0-only
/*
 * The line to the reader. It has no queue of its own: whenever it is free it
 * asks the relay, the chores, and then the users and the scan in turn.
 */

#include <linux/delay.h>

#include "device.h"
#include "trace.h"

#define STALL_MS 2000
/* How long a reader is left alone when its reply cannot be recognised. */
#define BLIND_WAIT_MS 100
/* For the bytes in a UART's or an adapter's own buffer. */
#define HARDWARE_DRAIN_MS 5

/* @order must last until the job is done. */
void rfid_job_from_order(struct rfid_job *job, const struct rfid_proto *proto,
			 struct rfid_target target,
			 const struct rfid_order *order)
{
	job->proto = proto;
	job->message = (struct rfid_message){
		.data = order->data,
		.len = order->len,
		.command = order->command,
		.address = target.address,
		.addressed = target.addressed,
	};
	job->timeout_ms = order->timeout_ms ?: proto->timeout_ms;
	if (order->no_reply)
		job->timeout_ms = 0;
	job->own = true;
}

void rfid_job_finish(struct rfid_device *dev, struct rfid_job *job, int result,
		     const struct rfid_frame *reply)
{
	job->busy = false;
	job->done(dev, job, result, reply);
}

static void finish(struct rfid_device *dev, int result)
{
	struct rfid_job *job = dev->wire.job;

	dev->wire.job = NULL;
	if (job)
		rfid_job_finish(dev, job, result, NULL);
}

bool rfid_wire_idle(const struct rfid_device *dev)
{
	return !dev->wire.job && !dev->wire.reserved &&
	       !rfid_echo_awaited(&dev->echo);
}

/* Frames that await no reply can pile up in the tty, ahead of this one. */
static u64 travel_ns(const struct rfid_device *dev)
{
	return max_t(u64, dev->wire.len, rfid_port_backlog(dev->port)) *
	       dev->byte_ns;
}

static u64 reader_bytes(const struct rfid_device *dev)
{
	return dev->counters[RFID_COUNTER_BYTES] - dev->wire.echoed_bytes;
}

/* What the reader has sent since the last job went out. */
void rfid_wire_seen(const struct rfid_device *dev, u32 *bytes, u32 *frames)
{
	*bytes = reader_bytes(dev) - dev->wire.bytes_before;
	*frames = dev->rx.framer.stats.frames - dev->wire.stats_before.frames;
}

static void account_sent(struct rfid_device *dev, const struct rfid_job *job)
{
	trace_rfid_tx(dev->index, job->message.command, dev->wire.len);
	dev->counters[RFID_COUNTER_SENT_FRAMES]++;
	rfid_event_sent(dev, job->proto, dev->wire.frame, dev->wire.len);
}

static void await_reply(struct rfid_device *dev)
{
	struct rfid_wire *wire = &dev->wire;
	struct rfid_job *job = wire->job;
	u64 sent_ns = ktime_get_ns() + travel_ns(dev);

	account_sent(dev, job);
	if (job->sent)
		job->sent(dev, job);
	if (!job->timeout_ms) {
		finish(dev, RFID_MATCH_OK);
		return;
	}
	wire->deadline_ns = sent_ns + rfid_ms(job->timeout_ms);
	wire->limit_ns = sent_ns + rfid_ms(RFID_TIMEOUT_MAX_MS);
	if (job->proto != rfid_device_proto(dev)) {
		wire->deadline_ns = sent_ns + rfid_ms(BLIND_WAIT_MS);
		wire->reserved = true;
		finish(dev, RFID_MATCH_OK);
	}
	rfid_tick_at(dev, wire->deadline_ns);
}

/* Hands the tty what it will take; false if it has failed. */
static bool write_some(struct rfid_device *dev)
{
	struct rfid_wire *wire = &dev->wire;
	ssize_t written = rfid_port_write(dev->port,
					  wire->frame + wire->written,
					  wire->len - wire->written);

	if (written < 0)
		return false;
	wire->written += written;
	dev->counters[RFID_COUNTER_SENT_BYTES] += written;
	return true;
}

static void give_up_writing(struct rfid_device *dev)
{
	dev->counters[RFID_COUNTER_SEND_STALLS]++;
	dev->wire.written = dev->wire.len;
	dev->wire.reserved = false;
	finish(dev, -ECOMM);
}

static void go_on_writing(struct rfid_device *dev)
{
	if (!write_some(dev))
		give_up_writing(dev);
	else if (!rfid_wire_writing(&dev->wire) && dev->wire.job)
		await_reply(dev);
}

bool rfid_wire_permits(const struct rfid_device *dev, u16 command)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);

	return !proto->permits || proto->permits(&dev->rx.session, command);
}

static int encode(struct rfid_device *dev, const struct rfid_job *job)
{
	const struct rfid_proto *proto = job->proto;
	int len;

	if (proto == rfid_device_proto(dev) &&
	    !rfid_wire_permits(dev, job->message.command))
		return -EACCES;
	len = proto->encode(&job->message, RFID_FROM_HOST, dev->wire.frame);
	if (len < 0)
		return len;
	dev->wire.len = len;
	dev->wire.written = 0;
	return 0;
}

/* The wire must be idle. The job may be done by the time that this returns. */
void rfid_wire_start(struct rfid_device *dev, struct rfid_job *job)
{
	struct rfid_wire *wire = &dev->wire;
	int err = encode(dev, job);
	bool working = !err && write_some(dev);

	job->busy = true;
	wire->job = job;
	wire->bytes_before = reader_bytes(dev);
	wire->stats_before = dev->rx.framer.stats;
	if (err) {
		finish(dev, err);
		return;
	}
	if (!working) {
		give_up_writing(dev);
		return;
	}

	if (dev->echo.enabled)
		rfid_echo_expect(dev, wire->len,
				 ktime_get_ns() + travel_ns(dev));
	if (rfid_wire_writing(wire)) {
		wire->deadline_ns =
			ktime_get_ns() + travel_ns(dev) + rfid_ms(STALL_MS);
		rfid_tick_at(dev, wire->deadline_ns);
	} else {
		await_reply(dev);
	}
}

static struct rfid_job *next_job(struct rfid_device *dev)
{
	struct rfid_wire *wire = &dev->wire;
	struct rfid_job *job;
	bool held = false;

	job = rfid_relay_next(dev) ?: rfid_chore_next(dev);
	if (job)
		return job;

	if (!wire->users_turn || rfid_scan_in_sequence(dev)) {
		job = rfid_scan_next(dev);
		if (job) {
			wire->users_turn = true;
			return job;
		}
	}
	job = rfid_request_next(dev, &held);
	if (job) {
		wire->users_turn = false;
		return job;
	}
	/* More unanswered polls would hold that request back for ever. */
	return held || !wire->users_turn ? NULL : rfid_scan_next(dev);
}

void rfid_wire_run(struct rfid_device *dev)
{
	struct rfid_job *job;

	if (dev->resting)
		return;
	if (rfid_wire_writing(&dev->wire))
		go_on_writing(dev);
	while (rfid_wire_idle(dev) && (job = next_job(dev)))
		rfid_wire_start(dev, job);
}

/* Frees the wire if @frame ends its job, which the caller must then finish. */
struct rfid_reply rfid_wire_take_reply(struct rfid_device *dev,
				       const struct rfid_frame *frame)
{
	struct rfid_wire *wire = &dev->wire;
	struct rfid_job *job = wire->job;
	bool late_possible = frame->time_ns < wire->late_until_ns;
	struct rfid_reply reply = {};

	/* In doubt, a user is better served by a timeout than by a mix-up. */
	if (late_possible && !(job && job->own) && rfid_late_take(dev, frame))
		return reply;
	if (!job || rfid_wire_writing(wire))
		return reply;

	reply.match = job->proto->match(&job->message, frame);
	if (reply.match == RFID_MATCH_NO) {
		if (late_possible && job->own)
			rfid_late_take(dev, frame);
	} else if (reply.match == RFID_MATCH_PART && job->own) {
		wire->deadline_ns =
			clamp(frame->time_ns + rfid_ms(job->timeout_ms),
			      wire->deadline_ns, wire->limit_ns);
	} else {
		reply.job = job;
		wire->job = NULL;
	}
	return reply;
}

static int why_unanswered(const struct rfid_device *dev)
{
	const struct rfid_framer_stats *before = &dev->wire.stats_before;
	const struct rfid_framer *framer = &dev->rx.framer;

	if (framer->stats.bad_checks != before->bad_checks)
		return -EBADMSG;
	if (reader_bytes(dev) != dev->wire.bytes_before &&
	    (rfid_framer_pending(framer) ||
	     framer->stats.timeouts != before->timeouts))
		return -ETIME;
	return -ETIMEDOUT;
}

void rfid_wire_tick(struct rfid_device *dev, u64 now_ns)
{
	struct rfid_wire *wire = &dev->wire;

	if (!wire->job && !wire->reserved)
		return;
	if (!rfid_due(dev, wire->deadline_ns, now_ns))
		return;

	/* A command left in a stopped tty could open a door much later. */
	if (rfid_port_discard(dev->port) || rfid_wire_writing(wire)) {
		give_up_writing(dev);
		return;
	}
	wire->reserved = false;
	if (!wire->job)
		return;
	if (!wire->job->optional)
		dev->counters[RFID_COUNTER_UNANSWERED]++;
	rfid_late_remember(wire, wire->job, now_ns);
	finish(dev, why_unanswered(dev));
}

/* Ends the job. Its frame is still completed, and given time to be answered. */
void rfid_wire_cancel(struct rfid_device *dev, int err)
{
	struct rfid_wire *wire = &dev->wire;

	memset(wire->late, 0, sizeof(wire->late));
	wire->late_until_ns = 0;
	if (!wire->job)
		return;
	if (!rfid_wire_writing(wire))
		wire->deadline_ns =
			min(wire->deadline_ns, ktime_get_ns() + travel_ns(dev) +
						       rfid_ms(BLIND_WAIT_MS));
	wire->reserved = true;
	rfid_tick_at(dev, wire->deadline_ns);
	finish(dev, err);
}

static bool write_and_drain(struct rfid_device *dev)
{
	if (rfid_wire_writing(&dev->wire) && !write_some(dev))
		return false;
	if (rfid_wire_writing(&dev->wire) || !rfid_port_drain(dev->port))
		return false;
	msleep(HARDWARE_DRAIN_MS + div_u64(travel_ns(dev), NSEC_PER_MSEC));
	return true;
}

/*
 * Sends @job and waits until it has left, for when neither replies nor the
 * timer can be had any more. No job may be on the wire.
 */
bool rfid_wire_send_blind(struct rfid_device *dev, const struct rfid_job *job)
{
	struct rfid_wire *wire = &dev->wire;

	if (rfid_wire_writing(wire) && !write_and_drain(dev))
		return false;
	if (wire->reserved)
		msleep(BLIND_WAIT_MS);
	dev->echo.len = 0;
	dev->echo.held = 0;

	if (encode(dev, job))
		return false;
	if (!write_and_drain(dev)) {
		give_up_writing(dev);
		return false;
	}
	account_sent(dev, job);
	wire->reserved = job->timeout_ms;
	wire->deadline_ns = ktime_get_ns() + rfid_ms(BLIND_WAIT_MS);
	rfid_tick_at(dev, wire->deadline_ns);
	return true;
}
