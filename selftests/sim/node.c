// SPDX-License-Identifier: GPL-2.0-only
/* Readers of every family: deaf while busy, and slow, late or dead at times. */
#include "sim.h"

#define STREAM_MS 100
#define CR802_REQUEST 0x0201
#define CR802_NO_CARD 0x14
#define M200_RELEASE 1
#define UHF_MORE 3
#define UHF_NO_TAG 0xfb

static const struct model models[] = {
	{ "cl7206", .start = 0x0210, .stop = 0x02ff, .relay = 0x0109, 0x00, 1 },
	{ "m200-alt", .start = 0x0027, .stop = 0x0028 },
	{ "m200", .start = 0x0001, .stop = 0x0002, .relay = 0x0077 },
	{ "cr802", .poll = 0x0212, .one_card = true },
	{ "rrhfoem04", .poll = 0x1002, .relay = 0xf019, .one_card = true },
	{ "a0c0", .poll = 0x91, .ok = 1, .ok_len = 2, .one_card = true },
	{ "r2000", .poll = 0x89, .relay = 0x61, 0x10, 1 },
	{ "uhfreader288", .poll = 0x01, .relay = 0x45 },
	{ "uhfreader18", .poll = 0x01 },
	{ "m100", .start = 0x27, .stop = 0x28, .ok_len = 1 },
	{ "r200", .start = 0x27, .stop = 0x28, .ok_len = 1 },
	{ .name = "em" },
};

const struct model *model_of(const struct rfid_proto *proto)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (!strncmp(proto->name, models[i].name,
			     strlen(models[i].name)))
			return &models[i];
	broken("there is no model of %s", proto->name);
}

static bool is(const char *name)
{
	return !strcmp(world.model->name, name);
}

/* The only one that @target can mean, or NULL. */
struct node *node_at(struct rfid_target target)
{
	if (rfid_reaches_all(world.proto, target))
		return world.node_count == 1 ? world.nodes : NULL;
	for_each_node(node)
		if (node->address == target.address)
			return node;
	return NULL;
}

static struct frame *make_frame(const struct node *node, u16 command,
				u16 status, const u8 *data, size_t len)
{
	struct rfid_message message = {
		.data = data,
		.len = len,
		.command = command,
		.status = status,
		.address = node->address,
		.addressed = world.proto->address_max,
	};
	u8 wire[RFID_FRAME_MAX];
	int wire_len = world.proto->encode(&message, RFID_FROM_READER, wire);
	struct frame *frame;

	if (wire_len < 0)
		broken("cannot encode %04X", command);
	frame = frame_new(wire, wire_len);
	frame->sender = node;
	return frame;
}

static void reply(const struct node *node, u16 command, u16 status,
		  const u8 *data, size_t len)
{
	line_send(make_frame(node, command, status, data, len));
}

static void report(const struct node *node, int card, bool more)
{
	u8 wire[RFID_FRAME_MAX], scratch[RFID_FRAME_MAX];
	size_t len = report_numbered(world.proto, card, wire);
	struct rfid_frame parsed;
	struct frame *frame;

	if (!world.proto->address_max) {
		frame = frame_new(wire, len);
		frame->sender = node;
		line_send(frame);
		return;
	}
	rfid_proto_parse(world.proto, RFID_FROM_READER, wire, len, scratch,
			 &parsed);
	reply(node, parsed.command,
	      more && parsed.status ? UHF_MORE : parsed.status,
	      parsed.bytes + parsed.data_offset, parsed.data_len);
}

static void report_all(const struct node *node)
{
	for (unsigned int i = 0; i < node->card_count; i++)
		report(node, node->cards[i], i + 1 < node->card_count);
}

static void stream(void *subject, unsigned int life)
{
	static const u8 no_tag = 0x15;
	struct node *node = subject;

	if (life != node->life || !node->streaming)
		return;
	report_all(node);
	if (!node->card_count && !world.proto->address_max && world.model->stop)
		reply(node, 0xff, 0, &no_tag, 1);
	at(world.now_ns + STREAM_MS * MS +
		   node->card_count * 32ULL * world.byte_ns,
	   stream, node, life);
}

static void start_stream(struct node *node)
{
	node->streaming = true;
	at(world.now_ns + 2 * MS, stream, node, ++node->life);
}

void node_start_unasked(struct node *node)
{
	if (!world.proto->scan_next)
		start_stream(node);
}

static void answer_poll(const struct node *node)
{
	static const u8 round_end[7];
	u16 poll = world.model->poll;

	report_all(node);
	if (is("r2000"))
		reply(node, poll, 0, round_end, sizeof(round_end));
	else if (!node->card_count && !is("a0c0"))
		reply(node, poll, is("rrhfoem04") ? 0xffff : UHF_NO_TAG, NULL,
		      0);
}

/* @relay counts from 0. */
bool node_switches(const struct rfid_frame *command, int *relay, bool *closed)
{
	const u8 *data = command->bytes + command->data_offset;
	u16 first = world.model->relay;

	*relay = command->command - first;
	*closed = !is("m200") || !command->data_len || data[0] != M200_RELEASE;
	if (world.proto->relay_timed)
		return *relay >= 0 && *relay < world.proto->relays;
	if (!first || command->command != first)
		return false;
	*relay = data[0] - (is("r2000") ? 3 : 1);
	*closed = data[1];
	return true;
}

static void send_late(void *frame, unsigned int detail)
{
	line_send(frame);
}

static void answer(struct node *node, const struct rfid_frame *command)
{
	static const u8 atqa[] = { 0x44, 0x00 };
	const struct model *model = world.model;
	const u8 ok[] = { model->ok, model->ok };
	u16 code = command->command;
	struct frame *frame;
	bool closed;
	int relay;

	if (model->stop && code == model->stop)
		node->streaming = false;
	if (model->start && code == model->start)
		start_stream(node);
	if (code == UNKNOWN_COMMAND || (code == model->start && !is("cl7206")))
		return;
	if (code == model->poll) {
		answer_poll(node);
		return;
	}
	if (code == CR802_REQUEST && is("cr802")) {
		reply(node, code, node->card_count ? 0 : CR802_NO_CARD, atqa,
		      node->card_count ? sizeof(atqa) : 0);
		return;
	}

	frame = make_frame(node, code, 0, ok, model->ok_len);
	if (!node_switches(command, &relay, &closed)) {
		line_send(frame);
		return;
	}
	say("reader %u: relay %d %s", node->address, relay + 1,
	    closed ? "closed" : "open");
	node->relays[relay].closed = closed && !world.proto->relay_timed;
	if (!node->late_ms) {
		line_send(frame);
		return;
	}
	/* It has obeyed, but says so only much later, and is deaf till then. */
	node->busy_ns = world.now_ns + node->late_ms * MS;
	node->late_ms = 0;
	disturb(node, node->busy_ns);
	at(node->busy_ns, send_late, frame, 0);
}

static bool parse(const struct frame *frame, struct rfid_frame *command)
{
	static u8 scratch[RFID_FRAME_MAX];

	return rfid_proto_parse(world.proto, RFID_FROM_HOST, frame->bytes,
				frame->len, scratch, command);
}

static void work_done(void *subject, unsigned int index)
{
	struct node *node = &world.nodes[index];
	struct frame *frame = subject;
	struct rfid_frame command;

	if (node->dead_ns < frame->from_ns && parse(frame, &command))
		answer(node, &command);
	frame_free(frame);
}

static void hear(struct node *node, const struct frame *frame,
		 const struct rfid_frame *command)
{
	bool dead = node->absent || node->dead_ns >= world.now_ns;
	bool busy = !dead && node->busy_ns > world.now_ns;
	u32 ms = node->work_ms;
	struct frame *copy;

	say("reader %u %s %04X", node->address,
	    dead ? "is dead to" :
	    busy ? "drops" :
		   "gets",
	    command->command);
	promise_heard(node, frame, command, busy);
	if (dead || busy)
		return;
	if (command->command == world.model->poll)
		ms += node->radio_ms;
	/* Where nothing answers a start, the host cannot know how long it takes. */
	if (command->command != world.model->start || is("cl7206"))
		node->busy_ns = world.now_ns + ms * MS;
	copy = frame_new(frame->bytes, frame->len);
	copy->from_ns = world.now_ns;
	at(world.now_ns + ms * MS, work_done, copy, node - world.nodes);
}

void nodes_hear(const struct frame *frame)
{
	struct rfid_frame command;
	struct rfid_target target;

	if (!parse(frame, &command))
		broken("the driver sent bytes that are no frame");
	target = rfid_frame_sender(&command);
	for_each_node(node)
		if (rfid_reaches_all(world.proto, target) ||
		    target.address == node->address ||
		    (is("a0c0") && !target.address))
			hear(node, frame, &command);
}

static void boot(void *subject, unsigned int life)
{
	struct node *node = subject;

	if (life == node->life)
		node_start_unasked(node);
}

/* Only where an empty field has a reply can the driver tell it from this. */
void node_cut_off(struct node *node, u64 until_ns)
{
	if (!world.model->poll || is("a0c0"))
		lose(node, until_ns);
}

/* Its relays stay as they are, which is the harder case. */
void node_power_cut(struct node *node, u32 ms)
{
	say("reader %u is dead for %u ms", node->address, ms);
	node->dead_ns = max(node->dead_ns, world.now_ns + ms * MS);
	node->streaming = false;
	node->ever_troubled = true;
	disturb(node, node->dead_ns);
	node_cut_off(node, node->dead_ns);
	at(node->dead_ns, boot, node, ++node->life);
}
