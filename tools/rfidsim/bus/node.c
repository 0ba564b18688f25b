// SPDX-License-Identifier: GPL-2.0-only
/* What all readers have: an address, settings, relays and a voice. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../line/output.h"
#include "node.h"

static struct node nodes[NODES_MAX];
static unsigned int node_count;

struct node *node_at(unsigned int index)
{
	return index < node_count ? &nodes[index] : NULL;
}

struct node *node_named(const char *address, struct problem *problem)
{
	long long number;

	if (parse_number("the address", address, 0, 0xffff, &number, problem))
		return NULL;
	for (unsigned int i = 0; i < node_count; i++)
		if (nodes[i].address == number)
			return &nodes[i];
	problem_set(problem, 0, "no reader has the address %lld", number);
	return NULL;
}

void node_log(const struct node *node, const char *format, ...)
{
	char text[3 * RFID_FRAME_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	if (node_count > 1)
		log_line("%s address=%u", text, node->address);
	else
		log_line("%s", text);
}

void relay_set(struct node *node, unsigned int number, bool closed, u32 ms)
{
	struct relay *relay = &node->relays[number - 1];

	timer_stop(&relay->timer);
	if (closed && ms)
		timer_after_ms(&relay->timer, ms);
	if (closed || relay->closed)
		node_log(node, "relay %u %s", number,
			 closed ? "closed" : "open");
	relay->closed = closed;
}

static void relay_expired(struct timer *timer)
{
	struct relay *relay = container_of(timer, struct relay, timer);

	relay_set(relay->node, relay - relay->node->relays + 1, false, 0);
}

u8 relays_closed(const struct node *node)
{
	u8 closed = 0;

	for (int i = 0; i < RELAYS_MAX; i++)
		closed |= node->relays[i].closed << i;
	return closed;
}

void node_factory_reset(struct node *node)
{
	memset(node->settings, 0, options.family->settings_size);
	if (options.family->factory)
		options.family->factory(node);
}

u32 node_uptime_ms(const struct node *node)
{
	return (now_ns() - node->boot_ns) / NS_PER_MS;
}

void nodes_create(void)
{
	const struct family *family = options.family;

	node_count = options.address_count ?: 1;
	for (unsigned int i = 0; i < node_count; i++) {
		struct node *node = &nodes[i];

		node->address = options.address_count ? options.addresses[i] :
							family->address;
		node->timing = options.timing;
		node->settings = allocate(family->settings_size);
		node->state = allocate(family->state_size);
		for (int relay = 0; relay < RELAYS_MAX; relay++) {
			node->relays[relay].node = node;
			node->relays[relay].timer.fire = relay_expired;
		}
		node_factory_reset(node);
		if (options.unasked && family->unasked)
			family->unasked(node);
	}
}

u64 nodes_digest(void)
{
	u64 digest = digest_add(0, &options.baud, sizeof(options.baud));
	const struct tag *tag;

	for (unsigned int i = 0; i < node_count; i++) {
		const struct node *node = &nodes[i];
		const u16 common[] = { node->address, node->stream.on,
				       relays_closed(node) };

		digest = digest_add(digest, common, sizeof(common));
		digest = digest_add(digest, node->settings,
				    options.family->settings_size);
	}
	for (size_t i = 0; (tag = field_tag(i)); i++)
		digest = tag_digest(digest, tag);
	return digest;
}

size_t node_encode(const struct node *node, u16 command, u16 status,
		   const struct payload *data, u8 *wire)
{
	static const struct payload nothing;
	/* Where addresses are optional, --address puts the reader on a bus. */
	bool addressed =
		options.proto->address_max &&
		(options.address_count || !options.family->address_optional);
	struct rfid_message message = {
		.data = (data ?: &nothing)->bytes,
		.len = (data ?: &nothing)->len,
		.command = command,
		.status = status,
		.address = addressed ? node->address : 0,
		.addressed = addressed,
	};
	int len = options.proto->encode(&message, RFID_FROM_READER, wire);

	if (len > 0)
		return len;
	node_log(node, "unsendable %04X: %s", command, strerror(-len));
	return 0;
}

void node_send_wire(const struct node *node, const u8 *wire, size_t len)
{
	if (!len || !node_on_line(node))
		return;
	if (node->late)
		late_keep(node->late, wire, len);
	else
		output_frame(wire, len);
}

void node_send(const struct node *node, u16 command, u16 status,
	       const struct payload *data)
{
	u8 wire[RFID_FRAME_MAX];

	node_send_wire(node, wire,
		       node_encode(node, command, status, data, wire));
}

int node_reply(struct node *node, struct request *request, int status)
{
	const struct family *family = options.family;

	if (status == NO_REPLY)
		return NO_REPLY;
	if (family->reply)
		family->reply(node, request, status);
	else
		node_send(node, request->code, status,
			  status == family->ok ? &request->out : NULL);
	return NO_REPLY;
}
