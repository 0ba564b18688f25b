// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps tag reports coming. The protocol says what a round consists of; this
 * file says when each reader on the bus gets one, and notices silence.
 */

#include "device.h"

#define DEFAULT_POLL_MS 50
#define DEFAULT_SILENCE_MS 3000
#define PAUSE_MIN_MS 100U
#define PAUSE_MAX_MS 2000U
/* One lost reply is noise on the line. */
#define UNANSWERED_FOR_SILENCE 2

bool rfid_scan_silent(const struct rfid_device *dev)
{
	unsigned int i;

	for (i = 0; i < dev->scanner.count; i++)
		if (dev->scanner.nodes[i].silent)
			return true;
	return false;
}

static bool running(const struct rfid_device *dev)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);

	return rfid_scan_wanted(&dev->scanner) && !dev->requests.claimer &&
	       proto && proto->scan_next;
}

static void start_afresh(struct rfid_device *dev, struct rfid_node *node,
			 u64 now_ns)
{
	node->scan = (struct rfid_scan){
		.session = &dev->rx.session,
		.antennas = dev->scanner.antennas,
		.air = dev->scanner.air,
	};
	node->streaming = false;
	node->tag_ns = now_ns;
}

static void stop_stream(struct rfid_device *dev, const struct rfid_node *node)
{
	const struct rfid_order *stop = rfid_device_proto(dev)->scan_stop;

	if (stop && rfid_wire_permits(dev, stop->command))
		rfid_chore_add(dev, node->target, stop, 0);
}

/* Stops all streams. If the scan is still wanted, it then starts afresh. */
void rfid_scan_reset(struct rfid_device *dev)
{
	struct rfid_scanner *scanner = &dev->scanner;
	unsigned int i;

	scanner->orphaned = scanner->job.busy;
	scanner->in_round = NULL;
	for (i = 0; i < scanner->count; i++) {
		struct rfid_node *node = &scanner->nodes[i];

		if (node->started)
			stop_stream(dev, node);
		node->started = false;
		node->unanswered = 0;
		node->pause_ms = 0;
		node->paused_ns = 0;
		start_afresh(dev, node, 0);
	}
}

/* Call after a change to who wants the scan, or to the claim. */
void rfid_scan_demand_changed(struct rfid_device *dev)
{
	if (!running(dev))
		rfid_scan_reset(dev);
}

void rfid_scan_set_addresses(struct rfid_device *dev, const u16 *addresses,
			     unsigned int count)
{
	struct rfid_scanner *scanner = &dev->scanner;
	unsigned int i;

	rfid_scan_reset(dev);
	memset(scanner->nodes, 0, sizeof(scanner->nodes));
	for (i = 0; i < count; i++) {
		scanner->nodes[i].target.address = addresses[i];
		scanner->nodes[i].target.addressed = true;
	}
	scanner->count = max(count, 1U);
	scanner->turn = 0;
	rfid_scan_reset(dev);
}

static void back_off(struct rfid_device *dev, struct rfid_node *node,
		     u64 now_ns)
{
	node->pause_ms = clamp(2 * node->pause_ms, PAUSE_MIN_MS, PAUSE_MAX_MS);
	node->paused_ns = now_ns;
	start_afresh(dev, node, now_ns);
}

static void end_round(struct rfid_device *dev, struct rfid_node *node,
		      enum rfid_scan_step step)
{
	struct rfid_scanner *scanner = &dev->scanner;
	u64 now_ns = ktime_get_ns();

	scanner->in_round = NULL;
	if (node->unanswered >= UNANSWERED_FOR_SILENCE && !node->silent) {
		node->silent = true;
		dev->counters[RFID_COUNTER_SILENCES]++;
		rfid_event_state(dev, RFID_STATE_SILENT, &node->target);
	}
	if (node->silent || step == RFID_SCAN_FAILED) {
		back_off(dev, node, now_ns);
		return;
	}

	node->pause_ms = 0;
	node->paused_ns = scanner->round_ns;
	if (step == RFID_SCAN_STREAMING) {
		node->streaming = true;
		node->heard_ns = now_ns;
		node->tag_ns = now_ns;
	} else if (node->unanswered) {
		/* It may have rebooted, and lost what the first round set. */
		start_afresh(dev, node, now_ns);
	}
}

static void advance(struct rfid_device *dev, const struct rfid_frame *reply)
{
	struct rfid_scanner *scanner = &dev->scanner;
	struct rfid_node *node = scanner->in_round;
	enum rfid_scan_step step;

	memset(&scanner->order, 0, sizeof(scanner->order));
	step = rfid_device_proto(dev)->scan_next(&node->scan, reply,
						 &scanner->order);
	if (step != RFID_SCAN_SEND)
		end_round(dev, node, step);
}

static void order_done(struct rfid_device *dev, struct rfid_job *job,
		       int result, const struct rfid_frame *reply)
{
	struct rfid_scanner *scanner = &dev->scanner;
	struct rfid_node *node = scanner->in_round;

	if (scanner->orphaned) {
		scanner->orphaned = false;
		return;
	}
	if (result == -ECANCELED || result == -ENODEV)
		return; /* a reset follows */

	scanner->answered = result >= 0;
	if (reply)
		node->unanswered = 0;
	else if (result < 0 && node->unanswered < U8_MAX)
		node->unanswered++;

	if (result >= 0 || result == -ETIMEDOUT || result == -ETIME ||
	    result == -EBADMSG)
		advance(dev, reply);
	else
		end_round(dev, node, RFID_SCAN_FAILED);
}

/* A stream's next round is its restart, after too long a lull. */
static u64 round_due_ns(const struct rfid_device *dev,
			const struct rfid_node *node)
{
	u32 pause_ms = node->pause_ms ?: dev->scanner.poll_ms;
	u64 due_ns;

	if (!node->streaming)
		return node->paused_ns ? node->paused_ns + rfid_ms(pause_ms) :
					 0;
	due_ns = node->tag_ns + rfid_ms(dev->scanner.silence_ms);
	if (node->scan.quiet_ms)
		due_ns = min(due_ns,
			     node->heard_ns + rfid_ms(node->scan.quiet_ms));
	return due_ns;
}

static void begin_round(struct rfid_device *dev, struct rfid_node *node,
			u64 now_ns)
{
	struct rfid_scanner *scanner = &dev->scanner;

	if (node->streaming ||
	    node->tag_ns + rfid_ms(scanner->silence_ms) <= now_ns)
		start_afresh(dev, node, now_ns);
	node->started = true;
	scanner->in_round = node;
	scanner->round_ns = now_ns;
	advance(dev, NULL);
}

/* A card that is half selected must not get another's command. */
bool rfid_scan_in_sequence(const struct rfid_device *dev)
{
	return dev->scanner.in_round && dev->scanner.answered;
}

struct rfid_job *rfid_scan_next(struct rfid_device *dev)
{
	struct rfid_scanner *scanner = &dev->scanner;
	unsigned int tried;
	u64 now_ns;

	if (!running(dev))
		return NULL;

	now_ns = ktime_get_ns();
	for (tried = 0; !scanner->in_round; tried++) {
		struct rfid_node *node = &scanner->nodes[scanner->turn];

		if (tried == scanner->count)
			return NULL;
		if (++scanner->turn == scanner->count)
			scanner->turn = 0;
		if (round_due_ns(dev, node) <= now_ns)
			begin_round(dev, node, now_ns);
		if (!scanner->in_round)
			rfid_tick_at(dev, round_due_ns(dev, node));
	}
	rfid_job_from_order(&scanner->job, rfid_device_proto(dev),
			    scanner->in_round->target, &scanner->order);
	return &scanner->job;
}

static struct rfid_node *sender(struct rfid_scanner *scanner,
				const struct rfid_frame *frame)
{
	unsigned int i;

	if (scanner->count == 1)
		return &scanner->nodes[0];
	if (!(frame->flags & RFID_FRAME_HAS_ADDRESS))
		return scanner->in_round;
	for (i = 0; i < scanner->count; i++)
		if (scanner->nodes[i].target.address == frame->address)
			return &scanner->nodes[i];
	return NULL;
}

void rfid_scan_heard(struct rfid_device *dev, const struct rfid_frame *frame)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	struct rfid_node *node = sender(&dev->scanner, frame);

	if (!node)
		return;
	node->heard_ns = frame->time_ns;
	node->unanswered = 0;
	if (unlikely(node->silent)) {
		node->silent = false;
		node->paused_ns = 0;
		rfid_event_state(dev, RFID_STATE_BACK, &node->target);
	}
	if (node->streaming && proto->scan_ended && proto->scan_ended(frame))
		node->streaming = false;
}

void rfid_scan_saw_tag(struct rfid_device *dev, const struct rfid_frame *frame)
{
	struct rfid_node *node = sender(&dev->scanner, frame);

	if (node)
		node->tag_ns = frame->time_ns;
}

void rfid_scan_init(struct rfid_device *dev)
{
	struct rfid_scanner *scanner = &dev->scanner;

	scanner->poll_ms = DEFAULT_POLL_MS;
	scanner->silence_ms = DEFAULT_SILENCE_MS;
	scanner->antennas = BIT(0);
	scanner->job.done = order_done;
	rfid_scan_set_addresses(dev, NULL, 0);
}
