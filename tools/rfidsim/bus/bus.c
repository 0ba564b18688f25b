// SPDX-License-Identifier: GPL-2.0-only
/* From the host's bytes to the handlers of the readers that they are for. */
#include <stdlib.h>

#include "bus.h"
#include "common/hex.h"
#include "node.h"
#include "proto/framer.h"

#define QUIET_MS 30
#define HELD_MAX 256
#define BROADCAST 0xff

/* A command that a reader is working on. */
struct held {
	struct timer timer;
	struct node *node;
	unsigned int deaths; /* the reader's: one more ends the work */
	u16 code;
	struct payload data;
	struct late_reply reply;
};

static struct rfid_framer framer;
static u64 bad_checks; /* the framer's count at the last good frame */
static unsigned int held_count;

static const struct command *find_command(u16 code)
{
	for (const struct command *command = options.family->commands;
	     command->run; command++)
		if (command->code == code ||
		    (command->code < code && code <= command->last_code))
			return command;
	return NULL;
}

static void run(struct node *node, u16 code, const u8 *data, size_t len)
{
	const struct command *command = find_command(code);
	struct request request = {
		.command = command,
		.code = code,
		.len = len,
		.in = { .next = data, .left = len },
	};
	int status;

	if (!command)
		status = options.family->unknown;
	else if (len < command->min_len || len > command->max_len)
		status = options.family->bad_length;
	else if (options.family->admits &&
		 !options.family->admits(node, &request))
		status = NO_REPLY;
	else
		status = command->run(node, &request);
	node_reply(node, &request, status);
	if (command && command->effect == POLLS)
		node->polled = true;
}

static bool forgotten(const struct held *held)
{
	return held->deaths != held->node->deaths;
}

static void finish(struct timer *timer)
{
	struct held *held = container_of(timer, struct held, timer);

	late_end(&held->reply, !forgotten(held) && node_on_line(held->node));
	if (!forgotten(held))
		held->node->busy--;
	held_count--;
	free(held);
}

/* How late the reply to this command is. */
static u32 take_lateness(struct timing *timing, u16 code)
{
	u32 ms = timing->late_ms;

	if (timing->late_code != ANY_CODE && timing->late_code != code)
		return 0;
	if (timing->late_once)
		timing->late_ms = 0;
	return ms;
}

static void obey(struct timer *timer)
{
	struct held *held = container_of(timer, struct held, timer);
	struct node *node = held->node;
	u32 late_ms = 0;

	if (!forgotten(held) && node_on_line(node)) {
		late_ms = take_lateness(&node->timing, held->code);
		node->late = late_ms ? &held->reply : NULL;
		run(node, held->code, held->data.bytes, held->data.len);
		node->late = NULL;
	}
	timer->fire = finish;
	if (late_ms)
		timer_after_ms(timer, late_ms);
	else
		finish(timer);
}

static u32 working_ms(const struct timing *timing, u16 code)
{
	const struct command *command = find_command(code);

	if (command && command->effect == POLLS)
		return timing->delay_ms + timing->round_ms;
	return timing->delay_ms;
}

static void hold(struct node *node, u16 code, const u8 *data, size_t len)
{
	struct held *held;

	if (held_count == HELD_MAX)
		return;
	held = allocate(sizeof(*held));
	held->timer.fire = obey;
	held->node = node;
	held->deaths = node->deaths;
	held->code = code;
	put(&held->data, data, len);
	node->busy++;
	held_count++;
	timer_after_ms(&held->timer, working_ms(&node->timing, code));
}

static const char *effect_name(u16 code, const u8 *data, size_t len)
{
	const struct command *command = find_command(code);

	if (!command)
		return "unknown";
	if (command->effect == CHANGES ||
	    (command->effect == CHANGES_IF_01 && len && data[0] == 1))
		return "changes";
	return "reads";
}

static bool hears(const struct node *node, const struct rfid_frame *frame)
{
	if (!node_on_line(node))
		return false;
	if (options.family->hears)
		return options.family->hears(node, frame);
	return !(frame->flags & RFID_FRAME_HAS_ADDRESS) ||
	       frame->address == node->address || frame->address == BROADCAST;
}

static void deliver(struct node *node, const struct rfid_frame *frame)
{
	const u8 *data = frame->bytes + frame->data_offset;
	char hex[HEX_SIZE(RFID_FRAME_MAX)];
	size_t len = frame->data_len;

	if (node->busy && node->timing.deaf_when_busy) {
		node_log(node, "dropped %04X %s", frame->command,
			 len ? hex_format(hex, data, len) : "-");
		return;
	}
	if (!options.quiet)
		node_log(node, "command %04X %s %s", frame->command,
			 len ? hex_format(hex, data, len) : "-",
			 effect_name(frame->command, data, len));
	if (node->busy && options.family->rushed &&
	    options.family->rushed(node))
		return;
	/* Even with no delay, commands that came together are not yet run. */
	hold(node, frame->command, data, len);
}

static void got_frame(struct rfid_framer *unused,
		      const struct rfid_frame *frame)
{
	struct node *node;

	(void)unused;
	bad_checks = framer.stats.bad_checks;
	for (unsigned int i = 0; (node = node_at(i)); i++)
		if (hears(node, frame))
			deliver(node, frame);
}

static void frame_timed_out(struct timer *timer)
{
	(void)timer;
	rfid_framer_expire(&framer);
	bad_checks = framer.stats.bad_checks;
}

static struct timer frame_timer = { .fire = frame_timed_out };

static void line_went_quiet(struct timer *timer)
{
	(void)timer;
	rfid_framer_quiet(&framer);
	if (framer.stats.bad_checks != bad_checks && options.family->garbled)
		options.family->garbled(node_at(0));
	bad_checks = framer.stats.bad_checks;
	if (rfid_framer_pending(&framer))
		timer_after_ms(&frame_timer, options.proto->frame_timeout_ms);
}

static struct timer quiet_timer = { .fire = line_went_quiet };

void bus_open(void)
{
	static const struct rfid_framer_ops ops = { .frame = got_frame };

	rfid_framer_init(&framer, options.proto, RFID_FROM_HOST, &ops);
}

void bus_receive(const u8 *bytes, size_t len)
{
	if (!options.family->commands)
		return;
	rfid_framer_feed(&framer, bytes, len, now_ns());
	timer_stop(&frame_timer);
	timer_stop(&quiet_timer);
	if (rfid_framer_pending(&framer) ||
	    framer.stats.bad_checks != bad_checks)
		timer_after_ms(&quiet_timer, QUIET_MS);
}
