// SPDX-License-Identifier: GPL-2.0-only
/* Draws a history from a seed, and lives through it. */
#include "sim.h"

#define STORY_MS 4000
#define SETTLING_MS 60000
#define PARTING_POLL_MS 5
#define CROWD 120

static u64 story_end_ns;

static u64 some_time_ns(void)
{
	return world.now_ns + below(STORY_MS * 1000) * (MS / 1000);
}

static void card_comes(void *subject, unsigned int card)
{
	struct node *node = subject;
	struct card *it = &world.cards[card];

	if (world.model->one_card && node->card_count)
		return;
	say("tag %u comes to reader %u", card, node->address);
	node->cards[node->card_count++] = card;
	it->stays[it->at[0] != node].from_ns = world.now_ns;
}

static void card_goes(void *subject, unsigned int card)
{
	struct node *node = subject;

	for (unsigned int i = 0; i < node->card_count; i++) {
		if (node->cards[i] != (int)card)
			continue;
		say("tag %u leaves reader %u", card, node->address);
		promise_card_leaves(node, card);
		node->cards[i] = node->cards[--node->card_count];
	}
}

static void plan_stay(unsigned int card, int nth, struct node *node,
		      u64 from_ns, u32 ms)
{
	world.cards[card].at[nth] = node;
	at(from_ns, card_comes, node, card);
	at(from_ns + ms * MS, card_goes, node, card);
	story_end_ns = max(story_end_ns, from_ns + ms * MS);
}

static struct node *any_node(void)
{
	return &world.nodes[below(world.node_count)];
}

static void plan_cards(void)
{
	for (int count = 1 + below(4); count; count--) {
		struct node *first = any_node(), *second = any_node();
		u64 from_ns = some_time_ns();

		plan_stay(world.card_count, 0, first, from_ns,
			  PICK(150, 600, 1500, 4000));
		if (second != first)
			plan_stay(world.card_count, 1, second,
				  from_ns + 400 * MS, PICK(150, 1500));
		world.card_count++;
	}
	if (!world.model->one_card && world.model->stop + world.model->poll &&
	    one_in(40)) {
		struct node *node = any_node();
		u64 from_ns = some_time_ns();

		for (int i = 0; i < CROWD; i++)
			plan_stay(world.card_count++, 0, node, from_ns, 3000);
	}
}

static void line_fault(u64 *until_ns, const char *what)
{
	u32 ms = PICK(300, 1500, 5000);

	say("the line is %s for %u ms", what, ms);
	*until_ns = max(*until_ns, world.now_ns + ms * MS);
	disturb(NULL, *until_ns);
	for_each_node(node)
		node->ever_troubled = true;
}

static void fault(void *unused, unsigned int detail)
{
	struct node *node = any_node();

	switch (below(6)) {
	case 0:
		line_fault(&world.stalled_ns, "stalled");
		for_each_node(each)
			node_cut_off(each, world.stalled_ns);
		break;
	case 1:
		line_fault(&world.noisy_ns, "noisy");
		/* A polled tag too may be lost three times in a row. */
		for_each_node(each)
			lose(each, world.noisy_ns);
		break;
	case 2:
	case 3:
		node->late_ms = PICK(300, 650, 1200);
		node->ever_troubled = true;
		break;
	default:
		node_power_cut(node, PICK(200, 700, 3000, 8000));
	}
}

static void run_until(u64 time_ns)
{
	while (clock_advance(time_ns))
		;
}

/* What the device does before a detach, a suspend or a change of protocol. */
static void part(enum rfid_parting how, bool keep_waiting_commands)
{
	u64 began_ns = world.now_ns;

	say("parting%s", how == RFID_PARTING_DEAF ? ", deaf" : "");
	world.parting = true;
	world.deaf = how == RFID_PARTING_DEAF;
	rfid_engine_part(&world.engine, how, -ECANCELED, keep_waiting_commands);
	while (!rfid_engine_parted(&world.engine)) {
		run_until(world.now_ns + PARTING_POLL_MS * MS);
		rfid_engine_tick(&world.engine);
	}
	if (world.now_ns > began_ns + 3100 * MS)
		broken("promise 1: the parting took too long");
	say("parted");
	world.parting_began_ns = began_ns;
}

static void go_on_after_parting(void)
{
	world.parting = false;
	for_each_node(node) {
		node->polled_ns = world.now_ns;
		/* Behind a crowd's reports, one stop's reply passes for the next's. */
		if (node->card_count > CROWD / 2)
			node_cut_off(node, world.now_ns);
	}
	disturb(NULL, world.now_ns);
}

static void suspend(void)
{
	part(RFID_PARTING, true);
	promises_check_parted();
	rfid_engine_resume(&world.engine);
	go_on_after_parting();
}

/* Nothing is promised for a relay that could not be released until now. */
static void forget_relays(void)
{
	run_until(world.now_ns + 1000 * MS);
	promises_check_parted();
	world.relays_forgiven = true;
}

static void change_protocol(void)
{
	part(RFID_PARTING, false);
	rfid_engine_set_proto(&world.engine, NULL);
	promises_check_parted();
	/* The driver forgets what each reader was in the middle of. */
	for_each_node(node) {
		lose(node, world.now_ns);
		if (node->disturbed_ns || node->work_ms + node->radio_ms > 20)
			world.relays_forgiven = true;
	}
	rfid_engine_part(&world.engine, RFID_PARTING, -ECANCELED, false);
	rfid_engine_set_proto(&world.engine, world.proto);
	go_on_after_parting();
}

static void detach(void)
{
	part(one_in(2) ? RFID_PARTING : RFID_PARTING_DEAF, false);
	rfid_engine_stop(&world.engine);
	world.gone = true;
	forget_relays();
	if (!programs_idle())
		broken("a program is left waiting");
	for (unsigned int i = 0; i < world.card_count; i++)
		if (world.cards[i].arrived)
			broken("tag %u has not departed", i);
}

static void settle(void)
{
	u64 limit_ns = story_end_ns + SETTLING_MS * MS;

	run_until(story_end_ns);
	while (!promises_settled()) {
		if (world.now_ns > limit_ns)
			broken("tags, relays or programs are left over");
		run_until(world.now_ns + 100 * MS);
	}
}

static void draw_bus(void)
{
	static const u32 favourites[] = { RFID_PROTOCOL_R2000,
					  RFID_PROTOCOL_CL7206 };
	unsigned int protocols = 1;

	while (rfid_proto_by_id(protocols + 1))
		protocols++;
	world.proto = rfid_proto_by_id(one_in(2) ? 1 + below(protocols) :
						   favourites[one_in(3)]);
	world.model = model_of(world.proto);
	world.port = below(PORT_KINDS);
	world.byte_ns = 10 * (NSEC_PER_SEC / world.proto->baud);
	world.node_count = 1;
	if (world.proto->address_max)
		world.node_count = one_in(200) ? NODES_MAX :
						 PICK(1, 2, 2, 3, 4);
	world.listed = world.node_count > 1 ||
		       (world.proto->address_max && one_in(2));
	/* Readers that stream would never get a word in on a shared pair. */
	world.shared_pair = world.model->poll && one_in(8);
	world.echoes = world.shared_pair && one_in(2);
	say("%s, port %d%s", world.proto->name, world.port,
	    world.shared_pair ? ", shared pair" : "");

	for_each_node(node) {
		node->address =
			world.proto->address_max ? 1 + node - world.nodes : 0;
		node->work_ms = one_in(8) ? PICK(80, 250, 650) : PICK(0, 1, 10);
		if (world.model->poll && !world.model->one_card)
			node->radio_ms = PICK(0, 0, 8, 8, 300);
		node->absent = node != world.nodes && one_in(6);
		node->polled_ns = world.now_ns;
		/* One that says nothing for an empty field must not be slow. */
		if (world.proto->id == RFID_PROTOCOL_A0C0 && node->work_ms > 10)
			lose(node, RFID_NEVER / 2);
		say("reader %u: %u + %u ms%s", node->address, node->work_ms,
		    node->radio_ms, node->absent ? ", absent" : "");
		node_start_unasked(node);
	}
}

static void load_list(void)
{
	struct rfid_id id = report_id(world.proto, 0);
	struct rfid_prefix prefix = { .bits = 8, .bytes = { id.bytes[0] } };
	struct rfid_rules list = { .list.prefixes = (uintptr_t)&prefix,
				   .list.prefix_count = 1 };

	world.engine.gate.list = rfid_list_from_user(&list);
}

static void start_engine(void)
{
	struct rfid_engine *engine = &world.engine;
	struct rfid_gate_config config = {
		.mode = one_in(2) ? RFID_GATE_ALLOW : RFID_GATE_ALARM,
		.relay = 1 + below(world.proto->relays ?: 1),
		.pulse_ms = PICK(10, 100, 500, 500, 2000),
	};
	u16 addresses[NODES_MAX];

	if (rfid_engine_init(engine, NULL, NULL, world.proto))
		broken("out of memory");
	rfid_engine_enter(engine);
	rfid_link_set_baud(&engine->link, world.proto->baud);
	engine->link.rx.echoes = world.echoes;
	engine->bus.settings.poll_ms =
		one_in(30) ? 0 : PICK(50, 100, 200, 200, 1500);
	world.longest_lull_ms = engine->bus.settings.poll_ms;
	if (world.proto->id == RFID_PROTOCOL_A0C0)
		world.longest_lull_ms += 400;
	for_each_node(node)
		addresses[node - world.nodes] = node->address;
	rfid_engine_set_addresses(engine, addresses,
				  world.listed ? world.node_count : 0);
	if (config.mode == RFID_GATE_ALLOW)
		load_list();
	rfid_engine_set_gate(engine, &config);
	rfid_engine_want_scan(engine, true);
	say("poll %u ms, pulse %u ms on relay %u", engine->bus.settings.poll_ms,
	    config.pulse_ms, config.relay);
}

void history_run(u64 seed, bool verbose)
{
	memset(&world, 0, sizeof(world));
	world.seed = seed;
	world.verbose = verbose;
	world.dice.state = seed * 0x2545f4914f6cdd1dULL;
	clock_reset();
	line_reset();
	programs_reset();
	story_end_ns = world.now_ns + STORY_MS * MS;

	draw_bus();
	start_engine();
	plan_cards();
	for (int count = PICK(0, 0, 1, 1, 3); count; count--)
		at(some_time_ns(), fault, NULL, 0);
	for (int count = PICK(0, 0, 2, 10); count; count--)
		at(some_time_ns(), program_act, NULL, 0);
	for (int count = PICK(0, 0, 0, 1, 2); count; count--) {
		u64 end_ns = operator_plan(any_node(), some_time_ns());

		story_end_ns = max(story_end_ns, end_ns);
	}

	if (one_in(2)) {
		run_until(some_time_ns());
		if (one_in(4))
			suspend();
		else if (one_in(3))
			change_protocol();
		else
			detach();
	}
	if (!world.gone) {
		settle();
		detach();
	}
	rfid_engine_exit(&world.engine);
}
