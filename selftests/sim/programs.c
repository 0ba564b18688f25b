// SPDX-License-Identifier: GPL-2.0-only
/* Programs that may write to the node: they ask, claim and pulse. */
#include "sim.h"

#define CALLS_MAX 8
#define NOBODY 77

static struct call {
	struct rfid_errand errand;
	bool busy;
} calls[CALLS_MAX];

static struct rfid_client clients[2];

void programs_reset(void)
{
	memset(calls, 0, sizeof(calls));
	memset(clients, 0, sizeof(clients));
}

bool programs_idle(void)
{
	for (int i = 0; i < CALLS_MAX; i++)
		if (calls[i].busy)
			return false;
	return true;
}

/* A command keeps its own reader busy, and a claim keeps it so for longer. */
static void excuse(const struct rfid_errand *errand, u64 until_ns)
{
	struct rfid_target target = rfid_message_target(&errand->job.message);
	struct node *node = node_at(target);

	if (world.engine.errands.claimer)
		until_ns += RFID_CLAIM_IDLE_MS * MS;
	if (node || rfid_reaches_all(world.proto, target))
		disturb(node, until_ns);
}

static void sent(struct rfid_errand *errand)
{
	excuse(errand, world.now_ns + errand->timeout_ms * MS);
}

static void done(struct rfid_errand *errand, int result,
		 const struct rfid_frame *reply)
{
	const struct rfid_message *asked = &errand->job.message;

	say("a program's %04X ends with %d", asked->command, result);
	if (reply && (reply->command != asked->command ||
		      (asked->addressed && reply->address != asked->address)))
		broken("a program got another's reply");
	excuse(errand, world.now_ns);
	container_of(errand, struct call, errand)->busy = false;
}

static struct rfid_target any_target(void)
{
	if (!world.proto->address_max || one_in(6))
		return (struct rfid_target){};
	return (struct rfid_target){
		one_in(2) ? NOBODY :
			    world.nodes[below(world.node_count)].address,
		true
	};
}

static void ask(struct rfid_client *client)
{
	struct rfid_target target = any_target();
	struct call *call = &calls[below(CALLS_MAX)];

	if (call->busy)
		return;
	call->errand = (struct rfid_errand){
		.job.message = {
			.data = world.proto->probe->data,
			.len = world.proto->probe->len,
			.command = one_in(4) ? UNKNOWN_COMMAND :
					       world.proto->probe->command,
			.address = target.address,
			.addressed = target.addressed,
		},
		.client = client,
		.timeout_ms = PICK(100, 500, 2000),
		.wants_reply = !one_in(4),
		.sent = sent,
		.done = done,
	};
	say("a program asks %u for %04X, %u ms", target.address,
	    call->errand.job.message.command, call->errand.timeout_ms);
	call->busy = !rfid_errands_submit(&world.engine.errands, &call->errand);
	excuse(&call->errand, world.now_ns + call->errand.timeout_ms * MS);
}

static void pulse(void)
{
	struct rfid_target target = any_target();
	struct rfid_wish wish = {
		.relay = 1 + below(world.proto->relays),
		.pulse_ms = PICK(10, 300, 2000),
		.time_ns = world.now_ns,
	};

	say("a program pulses relay %u of %u for %u ms", wish.relay,
	    target.address, wish.pulse_ms);
	for_each_node(node)
		if (!target.addressed || target.address == node->address)
			promise_wish(node, wish.relay - 1, wish.pulse_ms,
				     NO_CARD);
	rfid_bus_pulse(&world.engine.bus, target, &wish, NULL);
}

static void claim(struct rfid_client *client)
{
	if (rfid_errands_claim(&world.engine.errands, client))
		return;
	say("a program claims");
	if (world.node_count == 1)
		disturb(NULL, world.now_ns + RFID_CLAIM_IDLE_MS * MS);
	for_each_node(node)
		if (world.engine.bus.listed[node - world.nodes]->claimed)
			disturb(node, world.now_ns + RFID_CLAIM_IDLE_MS * MS);
}

void program_act(void *unused, unsigned int detail)
{
	struct rfid_client *client = &clients[one_in(4)];

	if (!world.proto->match || world.parting || world.gone)
		return;
	world.programs_seen = true;
	switch (below(8)) {
	case 0:
		claim(client);
		break;
	case 1:
		say("a program ends");
		rfid_errands_leave(&world.engine.errands, client);
		break;
	case 2:
		if (world.proto->relays)
			pulse();
		break;
	default:
		ask(client);
	}
}
