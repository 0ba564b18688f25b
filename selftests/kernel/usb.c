// SPDX-License-Identifier: GPL-2.0-only
/* The emulated FTDI adapter: its latency timer, and pulling it out. */
#include "support/test.h"

#define LATENCY "/sys/bus/usb-serial/devices/ttyUSB0/latency_timer"

static void ftdi(const char *action)
{
	if (run_program(ARGV("ftdi", action)))
		fail("ftdi %s failed", action);
}

FIXTURE(usb){};

/* The emulated timer starts at 0, a real one at 16. */
FIXTURE_SETUP(usb)
{
	ftdi("plug");
	ASSERT_EQ(0, write_text(LATENCY, "16"));
}

FIXTURE_TEARDOWN_PARENT(usb)
{
	write_text(PARAMETERS "low_latency", "1");
}

TEST_F(usb, latency_is_low_while_attached)
{
	void (*const endings[])(struct rig * rig) = { rig_detach, rig_close_tty,
						      rig_hang_up };

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct rig *rig = rig_start_on(LINE_FTDI, "m200");

		EXPECT_STREQ("1", read_text(LATENCY));
		endings[i](rig);
		EXPECT_STREQ("16", read_text(LATENCY))
		{
			TH_LOG("ending %zu", i);
		}
		rig_free(rig);
	}
}

TEST_F(usb, latency_can_be_left_alone)
{
	ASSERT_EQ(0, write_text(PARAMETERS "low_latency", "0"));
	rig_start_on(LINE_FTDI, "m200");
	EXPECT_STREQ("16", read_text(LATENCY));
}

TEST_F(usb, the_last_close_releases_the_relay)
{
	struct rig *rig = rig_start_on(LINE_FTDI, "cl7206");

	gate_hold_open(rig);
	rig_close_tty(rig);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(rig, CL7206_OUTPUTS));
}

/* Each pull comes in mid-frame, mid-request and mid-pulse. */
TEST_F_TIMEOUT(usb, pulling_it_out, LONG_TIMEOUT)
{
	long memory = 0;

	for (unsigned int i = 0; i < rounds(2, 100); i++) {
		struct rig *rig = rig_start_on(LINE_FTDI, "cl7206");
		struct node *reads = node_open(rig, READS | STATES), *gate;
		const struct rfid_gate_event *event;
		struct call call;
		int lock = lock_connect(rig);

		ASSERT_EQ(0, rig->index);
		gate = gate_hold_open(rig);
		call_prepare(&call, gate->fd, CL7206_INFO, "");
		call_start(&call);
		hear_data(rig, CL7206_INFO);
		say_piece(rig, "\xAA\x12\x00\x00\x11", 5);
		ftdi("unplug");

		ASSERT_EQ(ENODEV, call_finish(&call));
		ASSERT_EQ(1, report_number(&next_read(reads)->id));
		ASSERT_EQ(RFID_STATE_DETACHED, next_state(reads));
		ASSERT_EQ(NULL, next_or_end(reads));
		AWAIT(!lock_is_open() && !exists("/dev/rfid0"));

		/* The release cannot reach the reader, and that is said. */
		do {
			event = next_gate(gate);
		} while (!(event->flags & RFID_GATE_RELEASE));
		ASSERT_NE(0, event->error);

		/* Open files of the device do not keep the tty's name taken. */
		rig_free(rig);
		ftdi("plug");
		ASSERT_TRUE(exists(FTDI));
		node_close(reads);
		node_close(gate);
		close(lock);
		if (!i)
			memory = kernel_memory_kib();
	}
	note("kernel memory grew by %ld KiB", kernel_memory_kib() - memory);
	AWAIT(kernel_memory_kib() < memory + 4096);
}

TEST_HARNESS_MAIN
