// SPDX-License-Identifier: GPL-2.0-only
/* The tty and the cable, in place of driver/port. */
#include "sim.h"

#define ACM_BUFFER 1280
#define NOISE_ONE_IN 8
#define MOMENT_NS (MS / 5)

static struct line {
	struct frame *first, *last; /* in the tty */
	struct frame *leaving;
	unsigned int backlog;
	bool draining; /* a call of start_next() is to come */
	bool unread;
	bool to_flush;
	struct frame *coming; /* from the readers */
} line;

void line_reset(void)
{
	line = (struct line){};
}

bool line_idle(void)
{
	return !line.first && !line.leaving;
}

static void deliver(const struct frame *frame)
{
	if (!world.deaf && !world.gone)
		rfid_engine_receive(&world.engine, frame->bytes, NULL,
				    frame->len, world.now_ns);
}

static void collide(struct frame *a, struct frame *b)
{
	if (!world.shared_pair || !a || !b || a->until_ns <= b->from_ns ||
	    b->until_ns <= a->from_ns)
		return;
	say("two frames collide");
	a->damaged = true;
	b->damaged = true;
	disturb(NULL, world.now_ns);
	for_each_node(node)
		lose(node, world.now_ns);
}

static void collide_with_coming(struct frame *frame)
{
	for (struct frame *other = line.coming; other; other = other->next)
		collide(frame, other);
}

/* The engine runs after every step, which is all that this is for. */
static void wake(void *unused, unsigned int detail)
{
}

static void start_next(void *unused, unsigned int detail);

static void left(void *subject, unsigned int detail)
{
	struct frame *frame = subject;

	line.leaving = NULL;
	if (world.echoes && !frame->damaged)
		deliver(frame);
	if (world.noisy_ns > world.now_ns && one_in(NOISE_ONE_IN))
		frame->damaged = true;
	if (!frame->damaged)
		nodes_hear(frame);
	frame_free(frame);
	start_next(NULL, 0);
}

static void start_next(void *unused, unsigned int detail)
{
	struct frame *frame = line.first;

	line.draining = frame;
	if (!frame)
		return;
	if (world.stalled_ns > world.now_ns) {
		at(world.stalled_ns, start_next, NULL, 0);
		return;
	}
	line.first = frame->next;
	line.backlog -= frame->len;
	line.leaving = frame;
	frame->from_ns = world.now_ns;
	frame->until_ns = world.now_ns + (u64)frame->len * world.byte_ns;
	collide_with_coming(frame);
	at(frame->until_ns, left, frame, 0);
}

ssize_t rfid_port_write(struct rfid_port *port, const u8 *bytes, size_t len)
{
	const u8 *start = world.engine.link.tx.frame;
	struct frame *frame;

	if (world.gone)
		broken("a port that is gone was written to");
	if (len > 1 && one_in(50)) {
		at(world.now_ns + MOMENT_NS, wake, NULL, 0);
		return below(len);
	}

	frame = frame_new(start, bytes + len - start);
	promise_written(frame);
	if (line.first)
		line.last->next = frame;
	else
		line.first = frame;
	line.last = frame;
	line.backlog += frame->len;
	if (!line.draining)
		at(world.now_ns, start_next, NULL, 0);
	line.draining = true;
	return len;
}

unsigned int rfid_port_backlog(struct rfid_port *port)
{
	if (world.port == PORT_PTY)
		return 0;
	if (world.port == PORT_ACM)
		return line_idle() ? 0 : ACM_BUFFER;
	return line.backlog;
}

bool rfid_port_clear(struct rfid_port *port, size_t len)
{
	return !rfid_port_backlog(port);
}

bool rfid_port_unread(struct rfid_port *port)
{
	return line.unread || line.to_flush;
}

static void drop_backlog(void)
{
	while (line.first) {
		struct frame *frame = line.first;

		say("a frame is taken back");
		line.first = frame->next;
		frame_free(frame);
	}
	line.backlog = 0;
}

bool rfid_port_discard(struct rfid_port *port)
{
	if (world.port == PORT_PTY)
		line.to_flush = true;
	else if (world.port != PORT_USB_SERIAL)
		drop_backlog();
	return world.port != PORT_USB_SERIAL;
}

void line_survey(void)
{
	if (line.to_flush)
		drop_backlog();
	line.to_flush = false;
	line.unread = world.port == PORT_PTY && line.first;
}

void rfid_triggers_set(struct rfid_triggers *triggers, unsigned int place,
		       bool on)
{
}

static void arrived(void *subject, unsigned int detail)
{
	struct frame *frame = subject;
	struct frame **place = &line.coming;

	while (*place != frame)
		place = &(*place)->next;
	*place = frame->next;
	if (world.noisy_ns > world.now_ns && one_in(NOISE_ONE_IN))
		frame->damaged = true;
	/* Such junk begins no frame, so none appears that nobody sent. */
	if (frame->damaged)
		memset(frame->bytes, 0x01, frame->len);
	deliver(frame);
	frame_free(frame);
}

/* Readers take turns, unless they cannot know of each other. */
void line_send(struct frame *frame)
{
	frame->from_ns = world.now_ns;
	for (struct frame *other = line.coming; other; other = other->next)
		if (!world.shared_pair || other->sender == frame->sender)
			frame->from_ns = max(frame->from_ns, other->until_ns);
	frame->until_ns = frame->from_ns + (u64)frame->len * world.byte_ns;
	collide(frame, line.leaving);
	collide_with_coming(frame);
	frame->next = line.coming;
	line.coming = frame;
	at(frame->until_ns, arrived, frame, 0);
}
