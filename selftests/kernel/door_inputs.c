// SPDX-License-Identifier: GPL-2.0-only
/* The exit button and the door contact, on a reader's inputs or told by a program. */
#include "support/bus.h"
#include "support/steady.h"
#include "support/test.h"

#define WIRING(...) ((struct rfid_door_wiring){ __VA_ARGS__ })

static struct node *node;

static void expect_action(enum rfid_door_action action)
{
	const struct rfid_gate_event *event = next_gate(node);

	CHECK_EQ(RFID_GATE_SOURCE_INPUT, event->source);
	CHECK_EQ(action, event->action);
}

/* The second reader of a scanned bus, with its button on 1 and its contact on 2. */
static void walk_out(const char *protocol)
{
	struct bus *bus = bus_start(protocol, "--address 1 --address 2");

	node = node_open(bus->rig, GATES);
	bus_open_gate(bus, RFID_PULSE_MAX_MS);
	set(bus->rig, "addresses", "1 2");
	set(bus->rig, "scan", "1");
	CHECK_EQ(0, wire_door(node->fd, 2,
			      WIRING(.exit_input = 1, .contact_input = 2,
				     .held_ms = 200)));
	AWAIT(door_status(node->fd, 1).state == RFID_DOOR_IS_CLOSED);

	bus_tell(bus, "input 2 1 2");
	expect_action(RFID_DOOR_FORCED_OPEN);
	expect_action(RFID_DOOR_HELD_OPEN);
	bus_tell(bus, "input 2 0 2");
	expect_action(RFID_DOOR_CLOSED);
	CHECK_EQ(0, bus_count(bus, CLOSED));

	bus_tell(bus, "input 1 1 1");
	bus_tell(bus, "input 1 1 2");
	expect_action(RFID_DOOR_EXIT);
	AWAIT(bus_count(bus, CLOSED " address=2"));
	bus_tell(bus, "input 2 1 2");
	expect_action(RFID_DOOR_OPENED);
	expect_action(RFID_DOOR_HELD_OPEN);
	CHECK_EQ(1, bus_count(bus, CLOSED));
	CHECK_EQ(1, counter(bus->rig, "pulses"));
	bus_stop(bus);
}

STEADY_TEST(an_r2000_s_inputs)
{
	walk_out("r2000");
}

STEADY_TEST(a_cl7206_s_inputs)
{
	walk_out("cl7206");
}

STEADY_TEST(an_m200_s_inputs)
{
	walk_out("m200");
}

/* Over an empty field, it is started again and again, and is deaf each time. */
STEADY_TEST(no_question_follows_an_m200_s_start_directly)
{
	struct bus *bus = bus_start("m200", "--delay 5");

	node = node_open(bus->rig, 0);
	set(bus->rig, "scan", "1");
	CHECK_EQ(0, wire_door(node->fd, ONLY_DOOR, WIRING(.exit_input = 1)));
	bus_await_more(bus, "command 0081", 10);
	CHECK_EQ(0, bus_count(bus, "dropped 0081"));
}

STEADY_TEST(a_button_that_is_found_pressed_opens_nothing)
{
	struct bus *bus = bus_start("r2000", "");

	node = node_open(bus->rig, GATES);
	CHECK_EQ(0, wire_door(node->fd, ONLY_DOOR,
			      WIRING(.exit_input = 1, .contact_input = 2,
				     .polarity = RFID_DOOR_EXIT_LOW |
						 RFID_DOOR_CONTACT_LOW)));
	expect_action(RFID_DOOR_OPENED);
	bus_tell(bus, "input 1 1");
	bus_tell(bus, "input 2 1");
	expect_action(RFID_DOOR_CLOSED);
	CHECK_EQ(0, bus_count(bus, CLOSED));
	bus_tell(bus, "input 1 0");
	expect_action(RFID_DOOR_EXIT);
	AWAIT(bus_count(bus, RELEASED));
}

STEADY_TEST(an_idle_claim_does_not_stop_the_button)
{
	struct bus *bus = bus_start("r2000", "");

	node = node_open(bus->rig, GATES);
	CHECK_EQ(0, node_ioctl(node, RFID_IOC_CLAIM, 1));
	CHECK_EQ(0, wire_door(node->fd, ONLY_DOOR, WIRING(.exit_input = 1)));
	bus_await_more(bus, "command 0060", 2);
	bus_tell(bus, "input 1 1");
	expect_action(RFID_DOOR_EXIT);
}

static void tell(enum rfid_door_action action)
{
	CHECK_EQ(0, work_door(node->fd, ONLY_DOOR, action, 0));
}

TEST(a_program_reports_inputs_that_are_elsewhere)
{
	struct rig *rig = rig_start("em4100");

	node = node_open(rig, GATES);
	ASSERT_EQ(0, wire_door(node->fd, ONLY_DOOR, WIRING(.held_ms = 0)));
	tell(RFID_DOOR_OPENED);
	tell(RFID_DOOR_OPENED);
	expect_action(RFID_DOOR_FORCED_OPEN);
	EXPECT_EQ(RFID_DOOR_IS_OPEN | RFID_DOOR_IS_FORCED_OPEN,
		  door_status(node->fd, 0).state);
	tell(RFID_DOOR_CLOSED);
	expect_action(RFID_DOOR_CLOSED);

	/* Nobody is told that a door which is to stay open does. */
	ASSERT_EQ(0, wire_door(node->fd, ONLY_DOOR, WIRING(.held_ms = 1)));
	tell(RFID_DOOR_HOLD);
	next_gate(node);
	tell(RFID_DOOR_OPENED);
	expect_action(RFID_DOOR_OPENED);
	EXPECT_EQ(0, poll_one(node->fd, POLLIN, 100));
	tell(RFID_DOOR_AUTO);
	next_gate(node);
	expect_action(RFID_DOOR_HELD_OPEN);
}

#define EXPECT_REFUSED(error, ...) \
	EXPECT_EQ(error, wire_door(node->fd, ONLY_DOOR, WIRING(__VA_ARGS__)))

TEST(bad_wiring_changes_nothing)
{
	struct rig *rig = rig_start("r2000");

	node = node_open(rig, 0);
	EXPECT_REFUSED(EOPNOTSUPP, .exit_input = 3);
	EXPECT_REFUSED(EINVAL, .contact_input = RFID_DOOR_INPUTS_MAX + 1);
	EXPECT_REFUSED(EINVAL, .exit_input = 1, .contact_input = 1);
	EXPECT_REFUSED(EINVAL, .polarity = 4);
	EXPECT_REFUSED(EINVAL, .held_ms = RFID_HELD_MAX_MS + 1);
	EXPECT_REFUSED(EINVAL, .address = 1);
	EXPECT_REFUSED(EINVAL, .reserved[4] = 1);
	EXPECT_EQ(ENXIO, wire_door(node->fd, 1, WIRING(.exit_input = 1)));
	EXPECT_EQ(30000, door_status(node->fd, 0).wiring.held_ms);
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST_HARNESS_MAIN
