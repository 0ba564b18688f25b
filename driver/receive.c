// SPDX-License-Identifier: GPL-2.0-only
/* From received bytes to frames, and from frames to those who want them. */

#include <linux/string.h>

#include "device.h"
#include "trace.h"

#define GAP_MS 20
#define GAP_CHARACTERS 4
#define AUTO_FRAME_TIMEOUT_MS 1000

static struct rfid_device *from_sink(struct rfid_sink *sink)
{
	return container_of(sink, struct rfid_device, rx.sink);
}

static struct rfid_device *from_framer(struct rfid_framer *framer)
{
	return container_of(framer, struct rfid_device, rx.framer);
}

static struct rfid_target sender(const struct rfid_frame *frame)
{
	return (struct rfid_target){
		.address = frame->address,
		.addressed = frame->flags & RFID_FRAME_HAS_ADDRESS,
	};
}

/* What "auto" took for a reader hears nothing until someone wants it to. */
static bool may_answer(const struct rfid_device *dev)
{
	return dev->vouched_for || rfid_scan_wanted(&dev->scanner) ||
	       dev->gate.mode != RFID_GATE_OFF;
}

/* The reader erases its copy on this, so a file must hold the event first. */
static void acknowledge(struct rfid_device *dev, const struct rfid_tag *tag)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	struct rfid_order order = {};

	if (may_answer(dev) && proto->acknowledge(tag, &order))
		rfid_chore_answer(dev, sender(dev->rx.frame), &order);
}

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct rfid_device *dev = from_sink(sink);
	u64 time_ns = dev->rx.frame->time_ns;
	struct rfid_verdict verdict = {};
	struct rfid_sighting sighting;
	bool queued;

	trace_rfid_tag(dev->index, tag);

	/* The relay comes first: only what it needs is done before it. */
	rfid_presence_look_up(dev, tag, time_ns, &sighting);
	if (sighting.arrives)
		rfid_gate_decide(dev, tag, time_ns, &verdict);

	dev->counters[RFID_COUNTER_TAGS]++;
	queued = rfid_event(dev, RFID_RECORD_READ, time_ns, tag, sizeof(*tag));
	rfid_presence_record(dev, tag, time_ns, &sighting);
	if (verdict.decision)
		rfid_gate_announce(dev, tag, time_ns, &verdict);

	if (queued && rfid_device_proto(dev)->acknowledge)
		acknowledge(dev, tag);
	rfid_scan_saw_tag(dev, dev->rx.frame);
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
	struct rfid_device *dev = from_sink(sink);
	struct rfid_gate_event event = *gate;

	event.source = RFID_GATE_SOURCE_READER;
	rfid_event(dev, RFID_RECORD_GATE, dev->rx.frame->time_ns, &event,
		   sizeof(event));
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	struct rfid_device *dev = from_sink(sink);

	rfid_event(dev, RFID_RECORD_INPUT, dev->rx.frame->time_ns, input,
		   sizeof(*input));
}

static void on_chosen(struct rfid_framer *framer)
{
	struct rfid_device *dev = from_framer(framer);

	dev->rx.announce_proto = false;
	rfid_event_state(dev, RFID_STATE_PROTOCOL, NULL);
}

static void answer(struct rfid_device *dev, const struct rfid_frame *frame)
{
	struct rfid_order order = {};

	if (may_answer(dev) && rfid_device_proto(dev)->answer(frame, &order))
		rfid_chore_answer(dev, sender(frame), &order);
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	struct rfid_device *dev = from_framer(framer);
	const struct rfid_proto *proto = framer->proto;
	struct rfid_reply reply;

	if (unlikely(dev->rx.announce_proto))
		on_chosen(framer);
	trace_rfid_frame(dev->index, frame->command, frame->len);
	dev->rx.frame = frame;
	rfid_event_frame_begin(dev, frame);

	/* A poll's reply frees the line for the relay that its tag may need. */
	reply = rfid_wire_take_reply(dev, frame);
	if (!proto->decode(frame, &dev->rx.session, &dev->rx.sink))
		dev->counters[RFID_COUNTER_UNDECODABLE]++;
	rfid_event_frame_end(dev);

	rfid_scan_heard(dev, frame);
	if (reply.job)
		rfid_job_finish(dev, reply.job, reply.match, frame);
	if (proto->answer)
		answer(dev, frame);
	dev->rx.frame = NULL;
}

static void on_junk(struct rfid_framer *framer, const u8 *bytes, size_t len,
		    u64 time_ns)
{
	rfid_event_junk(from_framer(framer), bytes, len, time_ns);
}

static const struct rfid_framer_ops framer_ops = {
	.frame = on_frame,
	.chosen = on_chosen,
	.junk = on_junk,
};

static u64 gap_ns(const struct rfid_device *dev)
{
	if (dev->rx.gap_ms)
		return rfid_ms(dev->rx.gap_ms);
	return rfid_ms(GAP_MS) + GAP_CHARACTERS * dev->byte_ns;
}

static u64 frame_timeout_ns(const struct rfid_device *dev)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);

	if (dev->rx.frame_timeout_ms)
		return rfid_ms(dev->rx.frame_timeout_ms);
	return rfid_ms(proto ? proto->frame_timeout_ms : AUTO_FRAME_TIMEOUT_MS);
}

static void feed(struct rfid_device *dev, const u8 *bytes, size_t len)
{
	size_t used = 0;

	if (unlikely(rfid_echo_awaited(&dev->echo)))
		used = rfid_echo_filter(dev, bytes, len);
	rfid_framer_feed(&dev->rx.framer, bytes + used, len - used,
			 dev->rx.last_byte_ns);
}

static void feed_damaged(struct rfid_device *dev, const u8 *bytes,
			 const u8 *errors, size_t len)
{
	const u8 *error;

	while ((error = memchr_inv(errors, 0, len))) {
		size_t good = error - errors;

		feed(dev, bytes, good);
		rfid_echo_give_back(dev);
		rfid_framer_line_error(&dev->rx.framer, bytes[good],
				       dev->rx.last_byte_ns);
		bytes += good + 1;
		errors += good + 1;
		len -= good + 1;
	}
	feed(dev, bytes, len);
}

/* The time that this piece took was no pause: the next may have been waiting. */
static void await_rest(struct rfid_device *dev)
{
	u64 wait_ns = min(gap_ns(dev), frame_timeout_ns(dev));

	dev->rx.pause_ns = ktime_get_ns();
	rfid_tick_at(dev, dev->rx.pause_ns + wait_ns);
}

void rfid_receive(struct rfid_device *dev, const u8 *bytes, const u8 *errors,
		  size_t len)
{
	u64 now_ns = ktime_get_ns();

	trace_rfid_rx(dev->index, len);
	if (rfid_device_lock(dev))
		return;
	dev->counters[RFID_COUNTER_BYTES] += len;
	dev->rx.last_byte_ns = now_ns;
	dev->rx.pause_ns = now_ns;
	dev->rx.now_ns = now_ns;
	dev->rx.gap_passed = false;

	if (unlikely(errors))
		feed_damaged(dev, bytes, errors, len);
	else
		feed(dev, bytes, len);

	if (rfid_framer_pending(&dev->rx.framer))
		await_rest(dev);
	rfid_device_unlock(dev);
}

void rfid_receive_tick(struct rfid_device *dev, u64 now_ns)
{
	struct rfid_receiver *rx = &dev->rx;

	rx->now_ns = now_ns;
	if (rfid_framer_pending(&rx->framer) && !rx->gap_passed &&
	    rfid_due(dev, rx->pause_ns + gap_ns(dev), now_ns)) {
		/* What made this tick late has held up the tty's worker too. */
		rx->pause_ns = now_ns - gap_ns(dev);
		rx->gap_passed = true;
		rfid_framer_quiet(&rx->framer);
	}
	if (rfid_framer_pending(&rx->framer) &&
	    rfid_due(dev, rx->pause_ns + frame_timeout_ns(dev), now_ns))
		rfid_framer_expire(&rx->framer);
}

/* No more bytes will come: deliver what a false start still holds back. */
void rfid_receive_finish(struct rfid_device *dev)
{
	rfid_echo_give_back(dev);
	rfid_framer_expire(&dev->rx.framer);
}

void rfid_receive_set_proto(struct rfid_device *dev,
			    const struct rfid_proto *proto)
{
	struct rfid_receiver *rx = &dev->rx;

	memset(&rx->session, 0, sizeof(rx->session));
	rx->gap_passed = false;
	rx->now_ns = ktime_get_ns();

	/* Bytes that were kept may give frames at once; the event leads. */
	rx->announce_proto = true;
	rfid_framer_set_proto(&rx->framer, proto);
	if (rx->announce_proto)
		on_chosen(&rx->framer);
	rfid_receive_tick(dev, rx->now_ns);
}

void rfid_receive_init(struct rfid_device *dev, const struct rfid_proto *proto)
{
	dev->rx.sink.tag = on_tag;
	dev->rx.sink.gate = on_gate;
	dev->rx.sink.input = on_input;
	rfid_framer_init(&dev->rx.framer, proto, RFID_FROM_READER, &framer_ops);
}
