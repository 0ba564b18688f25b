// SPDX-License-Identifier: GPL-2.0-only
/* Reports that flow by themselves, round after round over the field. */
#include "../line/output.h"
#include "stream.h"

#define EMPTY_ROUND_NS (50 * NS_PER_MS)
#define CATCH_UP_NS (100 * NS_PER_MS)
#define BURST_MAX 64

struct view default_view(const struct node *node)
{
	struct view view = {
		.types = options.family->tag_types,
		.antennas = ALL_ANTENNAS,
	};

	if (options.family->view)
		options.family->view(node, &view);
	return view;
}

static bool report(struct node *node, struct tag *tag)
{
	const struct family *family = options.family;

	/* A muted reader must not use up numbers or the count. */
	if (!node_on_line(node) ||
	    (family->withholds && family->withholds(node, tag)))
		return false;
	field_report(tag);
	family->report(node, tag);
	return true;
}

unsigned int stream_round(struct node *node, const struct view *view)
{
	unsigned int found = 0;
	size_t index = 0;
	struct tag *tag;

	node->polled = true;
	for (; (tag = field_next(node, view, &index)); found++)
		report(node, tag);
	return found;
}

struct tag *next_in_turn(const struct node *node, const struct view *view,
			 size_t *index)
{
	struct tag *tag = field_next(node, view, index);

	if (tag)
		return tag;
	*index = 0;
	return field_next(node, view, index);
}

unsigned int stream_burst(struct node *node, unsigned int count)
{
	struct view view = default_view(node);
	unsigned int sent = 0;
	size_t index = 0;
	struct tag *tag;

	view.antennas = ALL_ANTENNAS;
	for (; sent < count && (tag = next_in_turn(node, &view, &index));
	     sent++)
		report(node, tag);
	return sent;
}

static void run_out(struct node *node)
{
	stream_stop(node);
	if (options.family->stream_over)
		options.family->stream_over(node);
}

/* Sends the next report. Returns false if the field or the stream gave out. */
static bool step(struct node *node)
{
	struct stream *stream = &node->stream;
	struct tag *tag = field_next(node, &stream->view, &stream->index);

	while (!tag) {
		bool empty = !stream->found;

		if (empty && stream->rounds && options.family->empty_round)
			options.family->empty_round(node);
		stream->index = 0;
		stream->found = false;
		if (stream->rounds && !--stream->rounds)
			run_out(node);
		if (empty || !stream->on)
			return false;
		tag = field_next(node, &stream->view, &stream->index);
	}
	stream->found = true;
	/* No frame paces a filtered read, so without a rate this would spin. */
	if (!report(node, tag) && !options.rate)
		stream->due_ns += NS_PER_MS;
	return true;
}

/* With nothing to do, sleep until streams_wake() or the stream's end. */
static void park(struct stream *stream)
{
	if (stream->on && stream->end_ns)
		timer_at(&stream->timer, stream->end_ns);
}

static void tick(struct timer *timer)
{
	struct node *node = container_of(timer, struct node, stream.timer);
	struct stream *stream = &node->stream;
	u64 now = now_ns();

	if (stream->end_ns && now >= stream->end_ns) {
		run_out(node);
		return;
	}
	if (stream->due_ns + CATCH_UP_NS < now)
		stream->due_ns = now;
	for (int i = 0; i < BURST_MAX && stream->due_ns <= now; i++) {
		if (!node_on_line(node) || output_busy()) {
			park(stream);
			return;
		}
		if (step(node)) {
			stream->due_ns +=
				options.rate ? NS_PER_S / options.rate : 0;
		} else if (stream->on && stream->rounds) {
			stream->due_ns = now + EMPTY_ROUND_NS;
		} else {
			park(stream);
			return;
		}
	}
	timer_at(timer, MAX(stream->due_ns, now));
}

void stream_start(struct node *node, const struct view *view, u32 rounds,
		  u64 ms)
{
	struct stream *stream = &node->stream;

	if (!stream->on)
		node_log(node, "scan on");
	stream->on = true;
	stream->view = view ? *view : default_view(node);
	stream->rounds = rounds;
	stream->due_ns = now_ns();
	stream->end_ns = ms ? stream->due_ns + ms * NS_PER_MS : 0;
	stream->index = 0;
	stream->found = false;
	stream->timer.fire = tick;
	timer_at(&stream->timer, stream->due_ns);
}

void stream_stop(struct node *node)
{
	if (node->stream.on)
		node_log(node, "scan off");
	node->stream.on = false;
	timer_stop(&node->stream.timer);
}

void streams_wake(void)
{
	struct node *node;

	for (unsigned int i = 0; (node = node_at(i)); i++)
		if (node->stream.on)
			timer_at(&node->stream.timer,
				 MAX(node->stream.due_ns, now_ns()));
}
