// SPDX-License-Identifier: GPL-2.0-only
/* The gate's outputs: what is sent and when, and that every pulse ends. */
#include "support/test.h"

#define RRHFOEM04_SWITCH 0xF019
#define RRHFOEM04_AUTO_OFF 0xF022
#define R2000_WRITE_GPIO 0x61
#define UHFREADER288_PULSE 0x45

static const struct rfid_gate_event *next_failure(struct node *node)
{
	const struct rfid_gate_event *gate;

	do {
		gate = next_gate(node);
	} while (gate->source != RFID_GATE_SOURCE_RELAY);
	return gate;
}

TEST(a_card_held_in_place_gives_one_pulse)
{
	struct rig *rig = rig_start("m200");
	struct node *node = gate_start(rig, 2, 3000);
	const struct rfid_gate_event *gate;

	report(rig, 9);
	EXPECT_EQ(0, next_gate(node)->relay);
	for (int i = 0; i < 100; i++)
		report(rig, 1);
	gate = next_gate(node);
	EXPECT_EQ(RFID_GATE_FIRED, gate->flags);
	EXPECT_EQ(2, gate->relay);
	EXPECT_STREQ("0203", hear_data(rig, M200_RELAY_2));
	reply(rig, M200_RELAY_2, 0, "0203");
	settle(rig);
	EXPECT_TRUE(line_is_idle(rig));
	EXPECT_EQ(1, counter(rig, "pulses"));
	EXPECT_EQ(1, counter(rig, "arrivals") - counter(rig, "denied"));
}

/* To an m200, zero seconds means for ever. */
TEST(a_short_timed_pulse_is_rounded_up)
{
	struct rig *rig = rig_start("m200");

	gate_start(rig, 1, RFID_PULSE_MIN_MS);
	report(rig, 1);
	EXPECT_STREQ("0201", hear_data(rig, M200_RELAY_1));
}

TEST(the_pulse_goes_to_the_reader_that_saw_the_tag)
{
	struct rig *rig = rig_start("m200");

	gate_start(rig, 1, 1000);
	reply_from(rig, 42, M200_INVENTORY, 0,
		   text("FD08 01 00 0C %s", tag_hex(rig, 1)));
	EXPECT_EQ(42, hear(rig)->address);
}

TEST(the_driver_releases_where_the_reader_cannot)
{
	struct rig *rig = rig_start("cl7206");
	u64 start;

	gate_start(rig, 1, 200);
	start = now_ms();
	report(rig, 1);
	EXPECT_STREQ(RELAY_CLOSE, hear_data(rig, CL7206_OUTPUTS));
	reply(rig, CL7206_OUTPUTS, 0, "00");
	EXPECT_STREQ(RELAY_RELEASE, hear_data(rig, CL7206_OUTPUTS));
	EXPECT_LE(start + 200, now_ms());
}

/* Its outputs are the pins 3 and 4. */
TEST(r2000_is_released_by_the_driver)
{
	struct rig *rig = rig_start("r2000");

	gate_start(rig, 2, 10);
	report(rig, 1);
	EXPECT_STREQ("0401", hear_data(rig, R2000_WRITE_GPIO));
	reply(rig, R2000_WRITE_GPIO, 0, "10");
	EXPECT_STREQ("0400", hear_data(rig, R2000_WRITE_GPIO));
}

TEST(uhfreader288_times_the_pulse_itself)
{
	struct rig *rig = rig_start("uhfreader288");

	gate_start(rig, 1, 1010);
	report(rig, 1);
	EXPECT_STREQ("15", hear_data(rig, UHFREADER288_PULSE));
	reply(rig, UHFREADER288_PULSE, 0, "");

	/* Not zero, as 256 steps would be. */
	set(rig, "gate_pulse_ms", "12800");
	report(rig, 2);
	EXPECT_STREQ("FF", hear_data(rig, UHFREADER288_PULSE));
}

TEST(failures_are_reported_and_the_release_repeated)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = gate_start(rig, 1, 10);
	const struct rfid_gate_event *gate;

	report(rig, 1);
	EXPECT_STREQ(RELAY_CLOSE, hear_data(rig, CL7206_OUTPUTS));
	gate = next_failure(node);
	EXPECT_EQ(ETIMEDOUT, gate->error);
	EXPECT_EQ(1, gate->relay);
	EXPECT_EQ(0, gate->flags);
	EXPECT_STREQ(tag_hex(rig, 1), id_hex(&gate->id));

	/* The relay may have closed all the same. */
	EXPECT_STREQ(RELAY_RELEASE, hear_data(rig, CL7206_OUTPUTS));
	EXPECT_EQ(RFID_GATE_RELEASE, next_failure(node)->flags);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(rig, CL7206_OUTPUTS));
	EXPECT_LE(2, counter(rig, "relay_failures"));
}

/* Gives the error of the pulse's failure event, or 0 without one. */
static int pulse_answered_with(struct rig *rig, struct node *node, u16 status)
{
	static u32 number = 100;
	int error = 0;

	report(rig, number++);
	hear_data(rig, M200_RELAY_1);
	reply(rig, M200_RELAY_1, status, "");

	/* The marker goes out only when the pulse has had its result. */
	if (!line_is_idle(rig))
		fail("the pulse was repeated");
	while (has_record(node))
		error |= next_gate(node)->error;
	return error;
}

/* A slow guest can miss the time for the answer, hence the retries. */
TEST(an_acknowledgement_is_told_from_a_refusal)
{
	struct rig *rig = rig_start("m200");
	struct node *node = gate_start(rig, 1, 1000);

	set(rig, "gate_mode", "alarm");
	AWAIT(pulse_answered_with(rig, node, 0) == 0);
	AWAIT(pulse_answered_with(rig, node, 2) == EREMOTEIO);
}

TEST(the_relay_waits_for_the_reply_but_passes_the_queue)
{
	struct rig *rig = rig_start("m200");
	struct node *node = gate_start(rig, 1, 1000);
	struct call sent, queued;

	call_prepare(&sent, node->fd, M200_INFO, "");
	call_start(&sent);
	hear_data(rig, M200_INFO);
	call_prepare(&queued, node->fd, M200_LEVELS, "");
	call_start(&queued);
	call_await_sleep(&queued);

	report(rig, 1);
	next_gate(node);
	EXPECT_EQ(1, counter(rig, "sent_frames"));
	reply(rig, M200_INFO, 0, "");
	hear_data(rig, M200_RELAY_1);
	reply(rig, M200_RELAY_1, 0, "0201");
	hear_data(rig, M200_LEVELS);
	reply(rig, M200_LEVELS, 0, "");
	EXPECT_EQ(0, call_finish(&sent));
	EXPECT_EQ(0, call_finish(&queued));
}

TEST(the_relay_never_cuts_into_a_frame)
{
	struct rig *rig = rig_start_on(LINE_UART, "cl7206");
	struct node *node = node_open_with(rig, O_RDWR | O_NONBLOCK, 0);
	struct node *gate = gate_start(rig, 1, RFID_PULSE_MAX_MS);
	char data[2001];

	/* The UART's buffer takes four of these and part of the fifth. */
	strcpy(data, text("%02000d", 0));
	rig_slow_down(rig);
	ASSERT_EQ(0, tcflow(rig->tty, TCOOFF));
	for (int i = 0; i < 6; i++)
		ASSERT_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY,
					  0x0154, data));
	report(rig, 1);
	next_gate(gate);
	ASSERT_EQ(0, tcflow(rig->tty, TCOON));
	EXPECT_STREQ(RELAY_CLOSE, skip_to(rig, CL7206_OUTPUTS));
	reply(rig, CL7206_OUTPUTS, 0, "00");
	EXPECT_STREQ(data, hear_data(rig, 0x0154));
}

TEST(a_pulse_that_a_stopped_tty_held_is_not_sent_later)
{
	struct rig *rig = rig_start_on(LINE_UART, "m200");
	struct node *node = gate_start(rig, 1, 1000);

	ASSERT_EQ(0, tcflow(rig->tty, TCOOFF));
	report(rig, 1);
	EXPECT_EQ(ECOMM, next_failure(node)->error);
	ASSERT_EQ(0, tcflow(rig->tty, TCOON));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST(a_pulse_that_waited_ten_seconds_is_dropped)
{
	struct rig *rig = rig_start("m200");
	struct node *node = gate_start(rig, 1, 1000);
	struct call call;

	call_prepare(&call, node->fd, M200_INFO, "");
	call_start(&call);
	hear_data(rig, M200_INFO);
	report(rig, 1);
	EXPECT_EQ(RFID_GATE_FIRED, next_gate(node)->flags);
	sleep_ms(10000);
	reply(rig, M200_INFO, 0, "");
	EXPECT_EQ(EBUSY, next_failure(node)->error);
	EXPECT_TRUE(line_is_idle(rig));
	call_finish(&call);
}

TEST(neither_a_claim_nor_a_full_queue_stops_the_gate)
{
	struct rig *rig = rig_start("m200");
	struct node *node = gate_start(rig, 1, 1000);

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_CLAIM, 1));
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN));
	report_many(rig, 100, 100);
	report(rig, 1);
	hear_data(rig, M200_RELAY_1);
	EXPECT_LT(0, counter(rig, "lost_records"));
}

TEST(stored_tags_open_no_door)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = gate_start(rig, 1, 1000);

	ASSERT_EQ(0,
		  node_ioctl(node, RFID_IOC_SELECT, READS | GATES | ARRIVALS));
	reply(rig, 0x011B, 0, "00");
	reply(rig, CL7206_TAG, 0,
	      text("000C %s 3000 01 07 0000000100000000 08 00000001",
		   tag_hex(rig, 1)));
	reply(rig, 0x011B, 0, "02");
	EXPECT_EQ(RFID_TAG_STORED, next_read(node)->flags);
	settle(rig);
	EXPECT_FALSE(has_record(node));
	EXPECT_EQ(0, counter(rig, "pulses"));
}

/* False if the guest was too slow to answer in time, which ends the pulse. */
static bool pulse_rrhfoem04(void)
{
	struct rig *rig = rig_start("rrhfoem04");
	struct node *node = gate_start(rig, 1, 1500);
	bool closed;

	report(rig, 1);
	if (strcmp("010F", hear_data(rig, RRHFOEM04_AUTO_OFF)))
		fail("the reader's timer was not set to 1.5 s");
	reply(rig, RRHFOEM04_AUTO_OFF, 0, "");
	closed = !strcmp("0101", hear_data(rig, RRHFOEM04_SWITCH));
	if (!closed && next_failure(node)->error != ETIMEDOUT)
		fail("the relay was not closed");
	node_close(node);
	rig_free(rig);
	return closed;
}

TEST(rrhfoem04_sets_the_time_before_it_closes)
{
	AWAIT(pulse_rrhfoem04());
}

TEST(rrhfoem04_that_refuses_the_time_is_not_closed)
{
	struct rig *rig = rig_start("rrhfoem04");
	struct node *node = gate_start(rig, 1, 100);

	report(rig, 1);
	hear_data(rig, RRHFOEM04_AUTO_OFF);
	reply(rig, RRHFOEM04_AUTO_OFF, 0xFFFF, "");
	EXPECT_NE(0, next_failure(node)->error);
	EXPECT_STREQ("0100", hear_data(rig, RRHFOEM04_SWITCH));
}

TEST(the_led_trigger_pulses)
{
	struct rig *rig = rig_start("em4100");
	struct node *node = gate_start(rig, 1, RFID_PULSE_MAX_MS);

	lock_connect(rig);
	report(rig, 9);
	next_gate(node);
	EXPECT_FALSE(lock_is_open());
	report(rig, 1);
	next_gate(node);
	EXPECT_TRUE(lock_is_open());

	set(rig, "gate_pulse_ms", "10");
	report(rig, 2);
	AWAIT(!lock_is_open());
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST(the_gate_works_with_only_ldattach_left)
{
	struct rig *rig = rig_wire(LINE_UART);
	pid_t ldattach, setup;

	close(rig->tty);
	rig->protocol = "m200";
	ldattach = start_program(
		ARGV("ldattach", "-d", "-s", "115200", "29", UART));
	AWAIT(sleeps_in(ldattach, SYS_pause));
	setup = start_child();
	if (!setup) {
		set(rig, "protocol", "m200");
		gate_start(rig, 1, 1000);
		pause();
	}
	AWAIT(get_number(rig, "depart_ms") > 1000);
	kill_child(setup);

	report(rig, 9);
	report(rig, 1);
	EXPECT_STREQ("0201", hear_data(rig, M200_RELAY_1));
	EXPECT_EQ(1, counter(rig, "pulses"));
	kill_child(ldattach);
}

TEST(the_last_close_releases_although_a_dead_file_is_left)
{
	struct rig *dead = rig_wire(LINE_UART), *rig;

	rig_hang_up(dead);
	rig = rig_start_on(LINE_UART, "cl7206");
	gate_hold_open(rig);
	rig_close_tty(rig);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(rig, CL7206_OUTPUTS));
	AWAIT(!exists(node_path(rig)));
}

static void mode_off(struct rig *rig)
{
	set(rig, "gate_mode", "off");
}

static void other_relay(struct rig *rig)
{
	set(rig, "gate_relay", "2");
}

static void other_protocol(struct rig *rig)
{
	set(rig, "protocol", "m200");
}

static void back_to_auto(struct rig *rig)
{
	set(rig, "protocol", "auto");
}

static void holder_killed(struct rig *rig)
{
	pid_t holder = start_child();

	if (!holder)
		pause();
	close(rig->tty);
	kill_child(holder);
}

FIXTURE(release)
{
	struct rig *rig;
};

FIXTURE_VARIANT(release)
{
	enum line line;
	void (*interrupt)(struct rig * rig);
};

#define RELEASE(name, line, how)           \
	FIXTURE_VARIANT_ADD(release, name) \
	{                                  \
		line, how                  \
	}

RELEASE(mode_off, LINE_PTY, mode_off);
RELEASE(other_relay, LINE_PTY, other_relay);
RELEASE(other_protocol, LINE_PTY, other_protocol);
RELEASE(back_to_auto, LINE_PTY, back_to_auto);
RELEASE(pty_new_ldisc, LINE_PTY, rig_detach);
RELEASE(uart_new_ldisc, LINE_UART, rig_detach);
RELEASE(uart_hangup, LINE_UART, rig_hang_up);
RELEASE(uart_last_close, LINE_UART, rig_close_tty);
RELEASE(uart_holder_killed, LINE_UART, holder_killed);

FIXTURE_SETUP(release)
{
	self->rig = rig_start_on(variant->line, "cl7206");
	lock_connect(self->rig);
	gate_hold_open(self->rig);
	ASSERT_TRUE(lock_is_open());
}

FIXTURE_TEARDOWN(release)
{
}

/* The pulse itself would outlast the test's patience. */
TEST_F(release, in_mid_pulse)
{
	variant->interrupt(self->rig);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
	AWAIT(!lock_is_open());
}

TEST_F(release, with_a_request_on_the_wire)
{
	struct call call;

	call_prepare(&call, node_open(self->rig, 0)->fd, CL7206_INFO, "");
	call.request.timeout_ms = 300;
	call_start(&call);
	hear_data(self->rig, CL7206_INFO);
	variant->interrupt(self->rig);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
	EXPECT_NE(0, call_finish(&call));
}

TEST_HARNESS_MAIN
