// SPDX-License-Identifier: GPL-2.0-only
/* Opening, holding and locking doors by hand, on a bus whose readers may fail. */
#include "support/bus.h"
#include "support/steady.h"
#include "support/test.h"

#define BOTH "--address 1 --address 2"
/* Renewals that take longer than one of a hold's pulses. */
#define OUTLASTING 4

static struct node *node;

static struct bus *start_doors(const char *protocol, const char *readers,
			       const char *scanned)
{
	struct bus *bus = bus_start_doors(protocol, readers, scanned);

	node = node_open(bus->rig, GATES);
	return bus;
}

static void work(int address, enum rfid_door_action action)
{
	const struct rfid_gate_event *event;

	CHECK_EQ(0, work_door(node->fd, address, action, 0));
	do
		event = next_gate(node);
	while (event->source == RFID_GATE_SOURCE_RELAY);
	CHECK_EQ(action, event->action);
}

STEADY_TEST(open_is_one_pulse_at_one_door_and_names_the_user)
{
	struct bus *bus = start_doors("r2000", BOTH, "1 2");
	const struct rfid_gate_event *event;

	MUST(seteuid(NOBODY));
	CHECK_EQ(EDESTADDRREQ,
		 work_door(node->fd, ONLY_DOOR, RFID_DOOR_OPEN, 0));
	CHECK_EQ(ENXIO, work_door(node->fd, 3, RFID_DOOR_OPEN, 0));
	CHECK_EQ(0, work_door(node->fd, 2, RFID_DOOR_OPEN, 300));
	MUST(seteuid(0));
	event = next_gate(node);
	CHECK_EQ(RFID_GATE_SOURCE_USER, event->source);
	CHECK_EQ(RFID_HAS_ADDRESS | RFID_HAS_UID, event->fields);
	CHECK_EQ(2, event->address);
	CHECK_EQ(NOBODY, event->uid);
	CHECK_EQ(RFID_GATE_FIRED, event->flags);
	CHECK_EQ(1, event->relay);
	AWAIT(bus_count(bus, RELEASED " address=2"));
	CHECK_EQ(1, bus_count(bus, CLOSED));
	AWAIT(!door_status(node->fd, 1).state);
}

STEADY_TEST(a_hold_outlasts_a_badge_and_a_reboot)
{
	struct bus *bus = start_doors("r2000", "--address 1 --startup 200", "");

	work(ONLY_DOOR, RFID_DOOR_HOLD);
	bus_tell(bus, "add " CARD);
	CHECK_EQ(RFID_DECISION_ALLOW, next_gate(node)->decision);
	bus_await_more(bus, "command 0061", OUTLASTING);
	CHECK_EQ(0, bus_count(bus, RELEASED));
	CHECK_EQ(RFID_DOOR_HOLD, door_status(node->fd, 0).mode);

	bus_tell(bus, "remove " CARD);
	bus_tell(bus, "reboot 1");
	bus_await_more(bus, CLOSED, 1);
	work(1, RFID_DOOR_AUTO);
	AWAIT(!bus_relay_is_closed(bus));
	CHECK_EQ(RFID_DOOR_AUTO, door_status(node->fd, 0).mode);
}

STEADY_TEST(a_hold_is_renewed_where_the_reader_times_pulses)
{
	struct bus *bus = start_doors("uhfreader288", "", "");

	work(ONLY_DOOR, RFID_DOOR_HOLD);
	bus_await_more(bus, "command 0045", OUTLASTING);
	CHECK_EQ(0, bus_count(bus, RELEASED));
	work(ONLY_DOOR, RFID_DOOR_AUTO);
	AWAIT(bus_count(bus, RELEASED));
}

STEADY_TEST(a_hold_ends_with_its_door)
{
	struct bus *bus = start_doors("r2000", BOTH, "1 2");

	work(1, RFID_DOOR_HOLD);
	work(2, RFID_DOOR_HOLD);
	set(bus->rig, "addresses", "2");
	CHECK_EQ(RFID_DOOR_AUTO, next_gate(node)->action);
	AWAIT(bus_count(bus, RELEASED " address=1"));
	CHECK_EQ(0, bus_count(bus, RELEASED " address=2"));
	rig_detach(bus->rig);
	AWAIT(bus_count(bus, RELEASED " address=2"));
}

STEADY_TEST(a_lock_ends_a_hold_and_refuses_badges_at_its_own_door)
{
	struct bus *bus = start_doors("r2000", BOTH, "1 2");

	work(1, RFID_DOOR_HOLD);
	work(1, RFID_DOOR_LOCK);
	AWAIT(bus_count(bus, RELEASED " address=1"));
	bus_tell(bus, "add " CARD ",address=1");
	CHECK_EQ(RFID_DENIAL_LOCKED, next_gate(node)->denial);
	bus_tell(bus, "add " OTHER_CARD ",address=2");
	CHECK_EQ(RFID_GATE_FIRED, next_gate(node)->flags);
	AWAIT(bus_count(bus, RELEASED " address=2"));
	CHECK_EQ(1, bus_count(bus, CLOSED " address=1"));

	/* The same addresses, as a reload writes them, do not undo it. */
	set(bus->rig, "addresses", "2 1");
	work(1, RFID_DOOR_EXIT);
	AWAIT(bus_count(bus, CLOSED " address=1") == 2);
	CHECK_EQ(RFID_DOOR_LOCK, door_status(node->fd, 1).mode);
}

STEADY_TEST(a_dead_reader_fails_the_call_and_shows)
{
	struct bus *bus = start_doors("r2000", BOTH, "1 2");
	const u32 trouble = RFID_DOOR_IS_SILENT | RFID_DOOR_IS_FAULTY;

	bus_tell(bus, "kill 2");
	CHECK_EQ(ETIMEDOUT, work_door(node->fd, 2, RFID_DOOR_OPEN, 0));
	AWAIT(door_status(node->fd, 1).state == trouble);
	CHECK_EQ(0, door_status(node->fd, 0).state);
	bus_tell(bus, "reboot 2");
	AWAIT(!door_status(node->fd, 1).state);
	CHECK_EQ(0, bus_count(bus, CLOSED));
}

TEST(readers_that_are_heard_but_not_listed_are_not_opened_together)
{
	struct rig *rig = rig_start("m200");

	node = node_open(rig, 0);
	reply_from(rig, 1, M200_INFO, 0, "");
	reply_from(rig, 2, M200_INFO, 0, "");
	AWAIT(counter(rig, "frames") == 2);
	EXPECT_EQ(EDESTADDRREQ,
		  work_door(node->fd, ONLY_DOOR, RFID_DOOR_HOLD, 0));
	EXPECT_EQ(ENXIO, work_door(node->fd, 1, RFID_DOOR_LOCK, 0));
	EXPECT_EQ(RFID_DOOR_AUTO, door_status(node->fd, 0).mode);
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

static const struct rfid_gate_event *badge_at(struct rig *rig, u16 address,
					      u32 tag)
{
	reply_from(rig, address, M200_INVENTORY, 0,
		   text("FD0801000C%s", tag_hex(rig, tag)));
	return next_gate(node);
}

TEST(a_reader_that_is_no_door_gets_round_no_lock)
{
	struct rig *rig = rig_start("m200");

	node = gate_start(rig, 0, 10);
	set(rig, "addresses", "1");
	EXPECT_EQ(RFID_GATE_FIRED, badge_at(rig, 2, 1)->flags);
	work(1, RFID_DOOR_LOCK);
	EXPECT_EQ(RFID_DENIAL_LOCKED, badge_at(rig, 2, 2)->denial);
}

TEST(a_report_from_the_broadcast_address_opens_no_door_of_a_bus)
{
	struct rig *rig = rig_start("m200");

	node = gate_start(rig, 1, 1000);
	set(rig, "addresses", "1 2");
	EXPECT_EQ(EDESTADDRREQ, badge_at(rig, 0xff, 1)->error);
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

STEADY_TEST(a_reader_s_own_timer_is_cut_by_a_lock_and_not_by_a_badge)
{
	struct bus *bus = start_doors("m200", "--address 1", "1");

	CHECK_EQ(0, work_door(node->fd, ONLY_DOOR, RFID_DOOR_OPEN,
			      RFID_PULSE_MAX_MS));
	bus_tell(bus, "add " CARD);
	AWAIT(bus_count(bus, "command 0077") == 2);
	CHECK_EQ(0, bus_count(bus, "command 0077 0201"));
	CHECK_EQ(0, work_door(node->fd, ONLY_DOOR, RFID_DOOR_LOCK, 0));
	AWAIT(bus_count(bus, RELEASED));
}

TEST(each_door_has_a_trigger_that_stays_while_it_does)
{
	struct rig *rig = rig_start("m200");

	node = gate_start(rig, 0, RFID_PULSE_MAX_MS);
	set(rig, "name", "hall");
	set(rig, "addresses", "1 2");
	lock_connect_to("rfid-hall-gate-2");
	ASSERT_EQ(0, work_door(node->fd, 1, RFID_DOOR_OPEN, 0));
	EXPECT_FALSE(lock_is_open());
	ASSERT_EQ(0, work_door(node->fd, 2, RFID_DOOR_HOLD, 0));
	EXPECT_TRUE(lock_is_open());

	set(rig, "addresses", "2 3");
	set(rig, "name", "hall");
	EXPECT_TRUE(lock_is_open());
	ASSERT_EQ(0, work_door(node->fd, 2, RFID_DOOR_AUTO, 0));
	EXPECT_FALSE(lock_is_open());
	badge_at(rig, 2, 1);
	AWAIT(lock_is_open());
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

#define EXPECT_REFUSED(...)                                 \
	EXPECT_EQ(EINVAL,                                   \
		  ERRNO(ioctl(node->fd, RFID_IOC_WORK_DOOR, \
			      &(struct rfid_door_command){ __VA_ARGS__ })))

TEST(bad_commands_change_nothing)
{
	struct rig *rig = rig_start("cl7206");

	node = node_open(rig, GATES);
	EXPECT_REFUSED(.action = RFID_DOOR_NO_ACTION);
	EXPECT_REFUSED(.action = RFID_DOOR_FORCED_OPEN);
	EXPECT_REFUSED(.action = 256 + RFID_DOOR_OPEN);
	EXPECT_REFUSED(.action = RFID_DOOR_OPEN, .flags = 2);
	EXPECT_REFUSED(.action = RFID_DOOR_OPEN, .address = 1);
	EXPECT_REFUSED(.action = RFID_DOOR_OPEN, .reserved[4] = 1);
	EXPECT_REFUSED(.action = RFID_DOOR_HOLD, .pulse_ms = 100);
	EXPECT_REFUSED(.action = RFID_DOOR_OPEN,
		       .pulse_ms = RFID_PULSE_MIN_MS - 1);
	EXPECT_REFUSED(.action = RFID_DOOR_OPEN,
		       .pulse_ms = RFID_PULSE_MAX_MS + 1);
	set(rig, "gate_relay", "4");
	set(rig, "protocol", "r2000");
	EXPECT_EQ(EOPNOTSUPP,
		  work_door(node->fd, ONLY_DOOR, RFID_DOOR_HOLD, 0));
	set(rig, "protocol", "auto");
	EXPECT_EQ(ENOPROTOOPT,
		  work_door(node->fd, ONLY_DOOR, RFID_DOOR_OPEN, 0));
	EXPECT_EQ(RFID_DOOR_AUTO, door_status(node->fd, 0).mode);
	EXPECT_FALSE(has_record(node));
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST_HARNESS_MAIN
