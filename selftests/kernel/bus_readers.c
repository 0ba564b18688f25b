// SPDX-License-Identifier: GPL-2.0-only
/* Several readers on a bus: each decides for itself, and none pays for another. */
#include "support/bus.h"
#include "support/steady.h"
#include "support/test.h"

#define BOTH "--address 1 --address 2"
#define ONLY_THE_FIRST "--address 1"
#define FIRST_POLLED R2000_POLLED " 01 reads address=1"
/* At the default poll_ms, these take longer than the default depart_ms. */
#define MANY_POLLS 30

static void lay_card_on_first(struct bus *bus)
{
	bus_tell(bus, "add " CARD ",address=1");
	AWAIT(bus_count(bus, RELEASED));
}

static void check_card_opened_once(struct bus *bus, const char *poll)
{
	bus_await_more(bus, poll, MANY_POLLS);
	CHECK_EQ(1, bus_count(bus, CLOSED));
	CHECK_EQ(1, counter(bus->rig, "arrivals"));
	CHECK_EQ(1, counter(bus->rig, "pulses"));
}

static void await_state(struct node *node, enum rfid_state state, u16 address)
{
	const union record *record;

	do
		record = next_record(node);
	while (record->header.type != RFID_RECORD_DEVICE);
	CHECK_EQ(state, record->device.state);
	CHECK_EQ(address, record->device.address);
}

STEADY_TEST(a_still_card_opens_once_when_another_reader_dies)
{
	struct bus *bus =
		bus_start_doors("r2000", BOTH " --startup 200", "1 2");
	struct node *states = node_open(bus->rig, STATES);

	lay_card_on_first(bus);
	bus_tell(bus, "kill 2");
	await_state(states, RFID_STATE_SILENT, 2);
	check_card_opened_once(bus, FIRST_POLLED);

	bus_tell(bus, "reboot 2");
	await_state(states, RFID_STATE_BACK, 2);
	bus_tell(bus, "add " OTHER_CARD ",address=2");
	AWAIT(bus_count(bus, CLOSED " address=2"));
	CHECK_EQ(1, bus_count(bus, CLOSED " address=1"));
}

STEADY_TEST(the_cards_of_a_dead_reader_depart)
{
	struct bus *bus = bus_start_doors("r2000", BOTH, "1 2");
	struct node *departures = node_open(bus->rig, DEPARTURES);

	lay_card_on_first(bus);
	bus_tell(bus, "add " OTHER_CARD ",address=2");
	AWAIT(bus_count(bus, RELEASED " address=2"));
	bus_tell(bus, "kill 2");
	CHECK(!strcmp(OTHER_CARD, id_hex(&next_departure(departures)->id)));
	bus_await_more(bus, FIRST_POLLED, 3);
	CHECK_EQ(1, counter(bus->rig, "departures"));
}

STEADY_TEST(a_still_card_opens_once_while_info_asks_nobody)
{
	struct bus *bus = bus_start_doors("r2000", ONLY_THE_FIRST, "1");

	lay_card_on_first(bus);
	CHECK_EQ(1, run_program(ARGV("sh", "-c",
				     "rfidctl info --address 2 $0 2>&1",
				     node_path(bus->rig))));
	check_card_opened_once(bus, R2000_POLLED);
}

static void prepare_probe(struct call *call, const struct rig *rig, u16 address)
{
	call_prepare(call, node_open(rig, 0)->fd, proto_of(rig)->probe->command,
		     "");
	call->request.command.flags = RFID_COMMAND_HAS_ADDRESS;
	call->request.command.address = address;
}

STEADY_TEST(a_still_card_opens_once_after_short_requests_to_nobody)
{
	struct bus *bus = bus_start_doors("r2000", ONLY_THE_FIRST, "1");
	struct call call;

	lay_card_on_first(bus);
	for (int i = 0; i < 2; i++) {
		prepare_probe(&call, bus->rig, 2);
		call.request.timeout_ms = 100;
		CHECK_EQ(ETIMEDOUT, call_run(&call));
	}
	/* What 2 may still owe is not looked for in the reply of 1. */
	prepare_probe(&call, bus->rig, 1);
	CHECK_EQ(0, call_run(&call));
	CHECK_EQ(1, call.reply.frame.address);
	check_card_opened_once(bus, R2000_POLLED);
}

STEADY_TEST(a_card_opens_the_next_door_before_it_has_departed)
{
	struct bus *bus = bus_start_doors("r2000", BOTH, "1 2");
	struct node *gates = node_open(bus->rig, GATES);

	set(bus->rig, "depart_ms", "86400000");
	lay_card_on_first(bus);
	bus_tell(bus, "remove " CARD);
	bus_tell(bus, "add " CARD ",address=2");
	bus_await_more(bus, FIRST_POLLED, 5);
	CHECK_EQ(1, bus_count(bus, CLOSED " address=2"));
	CHECK_EQ(1, bus_count(bus, CLOSED " address=1"));
	CHECK_EQ(1, counter(bus->rig, "arrivals"));
	for (u16 address = 1; address <= 2; address++) {
		const struct rfid_gate_event *event = next_gate(gates);

		CHECK_EQ(address, event->address);
		CHECK_EQ(RFID_GATE_FIRED, event->flags);
	}
}

static u16 next_command_for(struct node *node, u16 address)
{
	const union record *record;
	u64 since = now_ms();

	do {
		CHECK(now_ms() - since < PATIENCE_MS);
		record = next_record(node);
	} while (record->header.type != RFID_RECORD_SENT ||
		 record->frame.address != address);
	return record->frame.command;
}

/* Probes are seldom, so the buses wait for theirs side by side. */
STEADY_TEST(a_silent_address_gets_only_the_probe)
{
	static const char *const protocols[] = { "r2000", "cl7206", "m200",
						 "uhfreader18" };
	struct node *nodes[ARRAY_SIZE(protocols)];
	struct bus *buses[ARRAY_SIZE(protocols)];

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		buses[i] = bus_start(protocols[i], ONLY_THE_FIRST);
		nodes[i] = node_open(buses[i]->rig, STATES | SENT);
		set(buses[i]->rig, "addresses", "1 2");
		set(buses[i]->rig, "poll_ms", "200");
		set(buses[i]->rig, "scan", "1");
	}
	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		await_state(nodes[i], RFID_STATE_SILENT, 2);
		for (int probe = 0; probe < 2; probe++)
			CHECK_EQ(proto_of(buses[i]->rig)->probe->command,
				 next_command_for(nodes[i], 2));
	}
}

static void open_door_during_request(const char *protocol)
{
	struct bus *bus = bus_start_doors(protocol, ONLY_THE_FIRST, "1");
	struct node *sent = node_open(bus->rig, SENT);
	struct call call;

	lay_card_on_first(bus);
	prepare_probe(&call, bus->rig, 2);
	call_start(&call);
	next_command_for(sent, 2);
	bus_tell(bus, "add " OTHER_CARD);
	AWAIT(bus_count(bus, CLOSED) == 2);
	CHECK(sleeps_in(call.tid, SYS_ioctl));
}

STEADY_TEST(a_polled_door_opens_while_a_request_waits_for_nobody)
{
	open_door_during_request("r2000");
}

STEADY_TEST(a_streaming_door_opens_while_a_request_waits_for_nobody)
{
	open_door_during_request("m200");
}

STEADY_TEST(a_slow_reply_reaches_its_program_while_others_are_polled)
{
	struct bus *bus = bus_start_doors("r2000", BOTH, "1");
	struct node *traffic = node_open(bus->rig, SENT | FRAMES);
	const union record *record;
	unsigned int polls = 0;
	struct call call;

	bus_tell(bus, "late 1000 any 2");
	prepare_probe(&call, bus->rig, 2);
	CHECK_EQ(0, call_run(&call));
	CHECK_EQ(2, call.reply.frame.address);
	next_command_for(traffic, 2);
	while ((record = next_record(traffic))->frame.address != 2)
		polls += record->header.type == RFID_RECORD_SENT;
	CHECK(polls > 0);
}

TEST_HARNESS_MAIN
