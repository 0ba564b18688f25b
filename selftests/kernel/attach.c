// SPDX-License-Identifier: GPL-2.0-only
/* Attaching, every way of detaching, and the tty in between. */
#include <sys/stat.h>

#include "support/test.h"

static void close_far_end(struct rig *rig)
{
	close(rig->far_end);
}

FIXTURE(detach)
{
	struct rig *rig;
};

FIXTURE_VARIANT(detach)
{
	enum line line;
	void (*end)(struct rig * rig);
};

#define DETACH(name, line, end)           \
	FIXTURE_VARIANT_ADD(detach, name) \
	{                                 \
		line, end                 \
	}

DETACH(pty_new_ldisc, LINE_PTY, rig_detach);
DETACH(pty_hangup, LINE_PTY, rig_hang_up);
DETACH(pty_master_closed, LINE_PTY, close_far_end);
DETACH(uart_new_ldisc, LINE_UART, rig_detach);
DETACH(uart_hangup, LINE_UART, rig_hang_up);
DETACH(uart_last_close, LINE_UART, rig_close_tty);

FIXTURE_SETUP(detach)
{
	self->rig = rig_start_on(variant->line, "m200");
}

FIXTURE_TEARDOWN(detach)
{
}

TEST_F(detach, queued_records_come_before_enodev)
{
	struct node *node = node_open(self->rig, READS | STATES);
	struct rfid_info info;

	report_many(self->rig, 1, 2);
	settle(self->rig);
	say_piece(self->rig, "\xCF\x01\x00", 3);
	variant->end(self->rig);
	AWAIT(!exists(node_path(self->rig)) &&
	      !exists(sysfs_path(self->rig, "")));

	EXPECT_EQ(POLLIN | POLLHUP, poll_one(node->fd, POLLIN, 0) & ~POLLERR);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	EXPECT_EQ(2, report_number(&next_read(node)->id));
	EXPECT_EQ(RFID_STATE_DETACHED, next_state(node));
	EXPECT_EQ(POLLHUP, poll_one(node->fd, POLLIN | POLLOUT, 0) & ~POLLERR);
	EXPECT_EQ(ENODEV, ERRNO(read(node->fd, node->buffer, RFID_RECORD_MAX)));
	EXPECT_EQ(ENODEV, send_command(node->fd, 0, M200_INFO, ""));
	EXPECT_EQ(ENODEV, ERRNO(ioctl(node->fd, RFID_IOC_GET_INFO, &info)));
	EXPECT_EQ(ENODEV, node_ioctl(node, RFID_IOC_SCAN, 1));
	EXPECT_EQ(ENODEV, node_ioctl(node, RFID_IOC_CLAIM, 1));
	EXPECT_EQ(ENODEV, load_ids(node->fd, "01", 0));
	EXPECT_EQ(ENODEV, set_gate(node->fd, RFID_GATE_ALLOW, 1, 1000));
}

static void *read_to_the_end(void *node)
{
	union record record;

	return (void *)(long)ERRNO(
		read(((struct node *)node)->fd, &record, sizeof(record)));
}

TEST_F(detach, sleepers_are_woken)
{
	struct node *node = node_open(self->rig, READS);
	struct call sent, queued;
	pthread_t thread;
	void *error;

	ASSERT_EQ(0, pthread_create(&thread, NULL, read_to_the_end, node));
	call_prepare(&sent, node->fd, M200_INFO, "");
	call_start(&sent);
	hear_data(self->rig, M200_INFO);
	call_prepare(&queued, node->fd, M200_LEVELS, "");
	call_start(&queued);
	call_await_sleep(&queued);

	variant->end(self->rig);
	EXPECT_EQ(ENODEV, call_finish(&sent));
	EXPECT_EQ(ENODEV, call_finish(&queued));
	pthread_join(thread, &error);
	EXPECT_EQ(ENODEV, (long)error);
}

TEST(stock_ldattach_makes_and_removes_the_device)
{
	struct rig *rig = rig_wire(LINE_UART);
	struct node *node;
	struct stat status;
	pid_t ldattach;

	close(rig->tty);
	ldattach = start_program(
		ARGV("ldattach", "-d", "-s", "115200", "29", UART));
	AWAIT(exists("/dev/rfid0") && exists(sysfs_path(rig, "tty")));
	ASSERT_EQ(0, stat("/dev/rfid0", &status));
	EXPECT_TRUE(S_ISCHR(status.st_mode));
	EXPECT_EQ(0, status.st_mode & S_IRWXO);
	EXPECT_STREQ("ttyS1", get(rig, "tty"));
	EXPECT_STREQ("auto", get(rig, "protocol"));
	EXPECT_TRUE(exists("/sys/class/tty/ttyS1/rfid0") ||
		    exists("/sys/class/tty/ttyS1/rfid/rfid0"));

	node = node_open(rig, READS);
	AWAIT(sleeps_in(ldattach, SYS_pause));
	say_hex(rig, M200_REPORT M200_REPORT M200_REPORT);
	EXPECT_STREQ("00000020", id_hex(&next_read(node)->id));
	kill_child(ldattach);
	AWAIT(!exists("/dev/rfid0"));
}

/* Stock ldattach keeps a dead file, and with it the tty and its settings. */
TEST(opening_a_hung_up_tty_does_not_attach_again)
{
	struct rig *rig = rig_start_on(LINE_UART, "m200");
	int tty, ldisc;

	rig_hang_up(rig);
	tty = MUST(open(UART, O_RDWR | O_NOCTTY | O_NONBLOCK));
	MUST(ioctl(tty, TIOCGETD, &ldisc));
	EXPECT_EQ(N_TTY, ldisc);
	EXPECT_FALSE(exists(node_path(rig)));
}

TEST(stty_keeps_working)
{
	struct rig *rig = rig_start_on(LINE_UART, "m200");
	struct node *node = node_open(rig, READS);

	EXPECT_EQ(0, run_program(ARGV("stty", "-F", UART, "9600")));
	EXPECT_EQ(9600, node_info(node).baud);
	EXPECT_EQ(0, run_program(ARGV("stty", "-F", UART, "-a")));
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
}

TEST(the_tty_itself_carries_no_data)
{
	struct rig *rig = rig_start("m200");
	char byte = 0;

	report(rig, 1);
	settle(rig);
	MUST(fcntl(rig->tty, F_SETFL, O_NONBLOCK));
	EXPECT_GE(0, read(rig->tty, &byte, 1));
	EXPECT_GE(0, write(rig->tty, &byte, 1));
	EXPECT_TRUE(line_is_idle(rig));
}

/* A bridge from TCP writes like this, far more than a pty buffers. */
TEST(a_pty_s_writer_is_woken)
{
	static const u8 zeros[256 * 1024];
	struct rig *rig = rig_start("m200");

	say_piece(rig, zeros, sizeof(zeros));
	EXPECT_EQ(sizeof(zeros), counter(rig, "skipped_bytes"));
}

TEST(an_old_file_does_not_reach_the_next_device)
{
	struct rig *rig = rig_start("m200");
	struct node *old = node_open(rig, READS), *fresh;

	rig_detach(rig);
	rig_attach(rig, "m200");
	fresh = node_open(rig, READS);
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(fresh)->id));
	EXPECT_EQ(NULL, next_or_end(old));
	EXPECT_EQ(ENODEV, send_command(old->fd, 0, M200_INFO, ""));

	/* A replugged adapter gets its number back despite the old file. */
	EXPECT_EQ(0, rig->index);
}

TEST(devices_are_independent)
{
	struct node *nodes[64];
	struct rig *rigs[64];

	for (u32 i = 0; i < 64; i++) {
		rigs[i] = rig_start(i % 2 ? "m200" : "cl7206");
		nodes[i] = node_open(rigs[i], READS);
	}
	for (u32 i = 0; i < 64; i++)
		report(rigs[i], i + 1);
	for (u32 i = 0; i < 64; i++) {
		EXPECT_EQ(i + 1, report_number(&next_read(nodes[i])->id));
		rig_free(rigs[i]);
		EXPECT_EQ(NULL, next_or_end(nodes[i]));
	}
}

TEST(the_tty_works_as_before_afterwards)
{
	struct rig *rig = rig_start_on(LINE_UART, "m200");
	char byte;

	rig_detach(rig);
	say(rig, "x", 1);
	ASSERT_EQ(1, read(rig->tty, &byte, 1));
	EXPECT_EQ('x', byte);
	ASSERT_EQ(1, write(rig->tty, "y", 1));
	EXPECT_STREQ("79", hear_hex(rig, 1));
}

TEST_HARNESS_MAIN
