// SPDX-License-Identifier: GPL-2.0-only
/* Other programs and other readers neither hold a door, nor delay or open it. */
#include <stdatomic.h>

#include "support/bus.h"
#include "support/steady.h"
#include "support/test.h"

/* Gives 0 or an errno, as a user who may open the port but not the node. */
static int as_dialout(const struct rig *rig, unsigned long request, int value)
{
	pid_t pid = start_child();

	if (!pid) {
		become_nobody();
		_exit(ERRNO(ioctl(rig->tty, request, value)));
	}
	return finish_child(pid);
}

STEADY_TEST(a_user_of_the_port_cannot_hold_the_release_back)
{
	struct bus *bus = bus_start("r2000", "--tag " CARD);

	bus_open_gate(bus, RFID_PULSE_MAX_MS);
	bus_tell(bus, "report");
	AWAIT(bus_relay_is_closed(bus));
	CHECK_EQ(EPERM, as_dialout(bus->rig, TCXONC, TCOOFF));
	CHECK_EQ(EPERM, as_dialout(bus->rig, TCFLSH, TCIOFLUSH));
	set(bus->rig, "gate_mode", "off");
	AWAIT(!bus_relay_is_closed(bus));

	CHECK_EQ(0, as_dialout(bus->rig, TCXONC, TCOON));
}

STEADY_TEST(an_idle_claim_does_not_stop_a_gate_for_ever)
{
	struct bus *bus = bus_start("r2000", "");

	bus_open_gate(bus, 100);
	set(bus->rig, "scan", "1");
	CHECK_EQ(0, node_ioctl(node_open(bus->rig, 0), RFID_IOC_CLAIM, 1));
	bus_tell(bus, "add " CARD);
	AWAIT(bus_count(bus, CLOSED));
}

struct resizer {
	const struct node *node;
	atomic_bool done;
	u64 took_ns;
};

static void *resize(void *argument)
{
	struct resizer *resizer = argument;
	u64 start_ns = now_ns();

	CHECK_EQ(0, node_ioctl(resizer->node, RFID_IOC_SET_QUEUE_SIZE,
			       RFID_QUEUE_MAX));
	resizer->took_ns = now_ns() - start_ns;
	resizer->done = true;
	return NULL;
}

/* From a new tag to its relay frame. */
static u64 pass_the_door(struct rig *rig)
{
	static u32 number = 1000;
	u64 start_ns = now_ns();

	report(rig, number++);
	reply(rig, M200_RELAY_1, 0, hear_data(rig, M200_RELAY_1));
	return now_ns() - start_ns;
}

/*
 * Tags keep coming during one resize. If the door waits for it, one of them
 * takes most of its time. A stall looks the same, so false proves nothing; and one
 * between two tags can hide it, so neither does a single true.
 */
static bool door_works_during_resize(struct rig *rig, const struct node *node)
{
	struct resizer resizer = { .node = node };
	u64 usual_ns = pass_the_door(rig), worst_ns = 0;
	pthread_t thread;

	CHECK_EQ(0, pthread_create(&thread, NULL, resize, &resizer));
	do {
		u64 ns = pass_the_door(rig);

		worst_ns = ns > worst_ns ? ns : worst_ns;
	} while (!resizer.done);
	pthread_join(thread, NULL);
	return worst_ns < resizer.took_ns / 4 + 2 * usual_ns;
}

TEST(resizing_a_full_queue_does_not_hold_the_door)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open_with(rig, O_RDONLY, FRAMES | READS);

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MAX));
	while (!counter(rig, "lost_records"))
		report_many(rig, 1, 500);
	settle(rig);
	set(rig, "gate_mode", "alarm");
	AWAIT(door_works_during_resize(rig, node) &&
	      door_works_during_resize(rig, node) &&
	      door_works_during_resize(rig, node));
}

static struct rig *start_named(const char *name)
{
	struct rig *rig = rig_start("m200");

	set(rig, "name", name);
	gate_start(rig, 0, RFID_PULSE_MAX_MS);
	return rig;
}

static bool opens_the_lock(struct rig *rig, u32 tag)
{
	u64 pulses = counter(rig, "pulses");

	report(rig, tag);
	settle(rig);
	CHECK_EQ(pulses + 1, counter(rig, "pulses"));
	return lock_is_open();
}

TEST(a_named_trigger_stays_with_its_reader)
{
	struct rig *front = start_named("front"), *back;
	u32 index = front->index;

	rig_detach(front);
	back = start_named("back");
	front = start_named("front");
	ASSERT_NE(index, front->index);

	lock_connect_to("rfid-front-gate");
	EXPECT_FALSE(opens_the_lock(back, 1));
	report(front, 1);
	AWAIT(lock_is_open());

	/* Under another name, the reader has no say over that lock. */
	set(front, "name", "side");
	AWAIT(!lock_is_open());
	EXPECT_FALSE(opens_the_lock(front, 2));
}

TEST_HARNESS_MAIN
