// SPDX-License-Identifier: GPL-2.0-only
/* write(), a tty that takes nothing, and sharing a reader: claims. */
#include "support/test.h"

static const struct {
	const char *protocol;
	u16 command;
	const char *data;
	const char *wire;
} examples[] = {
	{ "cl7206", 0x0210, "0101", "AA02100002010171AD" },
	{ "m200", 0x0001, "0000000000", "CFFF0001050000000000F5B5" },
	{ "cr802", 0x0203, "46AAA6B8", "AABB09000000030246AA00A6B8F3" },
	{ "cr802-alt", 0x0104, "", "AABB050000000401FA" },
	{ "rrhfoem04", 0x1001, "26", "0410012692AD" },
	{ "rrhfoem04-alt", 0xF000, "", "03F0000DEF" },
	{ "a0c0", 0x91, "00", "A0080091000099C0" },
	{ "r2000", 0x72, "", "A003FF72EC" },
	{ "m100", 0x28, "", "BB00280000287E" },
	{ "r200", 0x03, "00", "AA000300010004DD" },
};

TEST(the_kernel_adds_length_check_and_stuffing)
{
	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		struct rig *rig = rig_start(examples[i].protocol);
		size_t len = strlen(examples[i].wire) / 2;

		ASSERT_EQ(0,
			  send_command(node_open(rig, 0)->fd, 0,
				       examples[i].command, examples[i].data));
		EXPECT_STREQ(examples[i].wire, hear_hex(rig, len));
		EXPECT_EQ(len, counter(rig, "sent_bytes"));
		EXPECT_EQ(1, counter(rig, "sent_frames"));
		rig_free(rig);
	}
}

TEST(bad_writes_send_nothing)
{
	struct rig *rig = rig_start("a0c0");
	int fd = node_open(rig, 0)->fd;
	struct rfid_command command[200] = { { .command = 1 } };

	EXPECT_EQ(EINVAL, ERRNO(write(fd, command, sizeof(*command) - 1)));
	EXPECT_EQ(EMSGSIZE, ERRNO(write(fd, command, sizeof(*command) + 249)));
	EXPECT_EQ(EMSGSIZE, ERRNO(write(fd, command, sizeof(command))));
	EXPECT_EQ(EINVAL, send_command(fd, 0, 0x100, ""));
	EXPECT_EQ(EINVAL, send_command(fd, 4, 1, ""));
	command->reserved[0] = 1;
	EXPECT_EQ(EINVAL, ERRNO(write(fd, command, sizeof(*command))));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST(a_write_waits_for_the_reply_to_the_one_before)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, SENT);
	u64 first;

	ASSERT_EQ(0, send_command(node->fd, 0, M200_INFO, ""));
	ASSERT_EQ(0, send_command(node->fd, 0, M200_LEVELS, ""));
	first = next_record(node)->header.time_ns;
	EXPECT_LE(first + 90 * NS_PER_MS, next_record(node)->header.time_ns);
}

static void write_frames(struct rig *rig, u8 writer)
{
	int fd = node_open(rig, 0)->fd;
	u8 data[1000];

	memset(data, writer, sizeof(data));
	for (u8 i = 0; i < 20; i++) {
		data[0] = i;
		if (send_command(fd, RFID_COMMAND_NO_REPLY, 0x0154,
				 to_hex(data, sizeof(data))))
			fail("write: %m");
	}
	_exit(0);
}

/* The frames fill the UART's buffer, so they go out in parts. */
TEST(frames_of_several_writers_do_not_interleave)
{
	struct rig *rig = rig_start_on(LINE_UART, "cl7206");
	u8 data[RFID_DATA_MAX], due[3] = {};
	pid_t writers[3];

	rig_slow_down(rig);
	for (int i = 0; i < 3; i++) {
		writers[i] = start_child();
		if (!writers[i])
			write_frames(rig, i);
	}
	for (int i = 0; i < 60; i++) {
		ASSERT_EQ(1000, from_hex(hear_data(rig, 0x0154), data));
		ASSERT_GT(3, data[1]);
		ASSERT_EQ(due[data[1]]++, data[0]);
	}
	for (int i = 0; i < 3; i++)
		EXPECT_EQ(0, finish_child(writers[i]));
}

/* At this speed the UART's full buffer is minutes of work, and no stall. */
TEST(a_slow_line_gets_time_for_its_backlog)
{
	struct rig *rig = rig_start_on(LINE_UART, "cl7206");
	struct node *node = node_open_with(rig, O_RDWR | O_NONBLOCK, 0);
	const char *data = strdupa(text("%02000d", 0));

	rig_slow_down(rig);
	ASSERT_EQ(0, tcflow(rig->tty, TCOOFF));
	for (int i = 0; i < 5; i++)
		ASSERT_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY,
					  0x0154, data));
	sleep_ms(2500);
	ASSERT_EQ(0, counter(rig, "send_stalls"));
	ASSERT_EQ(0, tcflow(rig->tty, TCOON));
	for (int i = 0; i < 5; i++)
		EXPECT_STREQ(data, hear_data(rig, 0x0154));
}

TEST(the_queue_of_commands_is_bounded)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open_with(rig, O_RDWR | O_NONBLOCK, 0);
	struct node *owner = node_open(rig, 0);

	ASSERT_EQ(0, node_ioctl(owner, RFID_IOC_CLAIM, 1));
	for (int i = 0; i < 64; i++)
		ASSERT_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY,
					  M200_LEVELS, text("%02X", i)));
	EXPECT_EQ(EAGAIN, send_command(node->fd, 0, M200_LEVELS, ""));
	EXPECT_EQ(0, poll_one(node->fd, POLLOUT, 0));

	/* Those who wait for the claim cannot lock its owner out. */
	EXPECT_EQ(0, send_command(owner->fd, RFID_COMMAND_NO_REPLY, M200_INFO,
				  ""));
	hear_data(rig, M200_INFO);

	node_close(owner);
	EXPECT_EQ(POLLOUT, poll_one(node->fd, POLLOUT, PATIENCE_MS));
	for (int i = 0; i < 64; i++)
		ASSERT_STREQ(text("%02X", i), hear_data(rig, M200_LEVELS));
}

TEST(stopped_output_blocks_nobody_for_ever)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	struct call call;

	ASSERT_EQ(0, tcflow(rig->tty, TCOOFF));
	call_prepare(&call, node->fd, M200_INFO, "");
	call_start(&call);
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	EXPECT_EQ(ECOMM, call_finish(&call));
	EXPECT_EQ(1, counter(rig, "send_stalls"));

	/* What was given up does not go out later. */
	ASSERT_EQ(0, tcflow(rig->tty, TCOON));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST(detaching_does_not_wait_for_stopped_output)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, 0);

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SCAN, 1));
	skip_to(rig, M200_INVENTORY);
	ASSERT_EQ(0, tcflow(rig->tty, TCOOFF));
	rig_detach(rig);
	EXPECT_EQ(NULL, next_or_end(node));
}

TEST(a_claim_makes_other_files_wait)
{
	struct rig *rig = rig_start("m200");
	struct node *owner = node_open(rig, 0), *other = node_open(rig, 0);
	struct call call;

	ASSERT_EQ(0, node_ioctl(owner, RFID_IOC_CLAIM, 1));
	EXPECT_EQ(RFID_INFO_CLAIMED, node_info(other).flags);
	call_prepare(&call, other->fd, M200_INFO, "");
	call_start(&call);
	call_await_sleep(&call);

	/* Only the owner can give it up. */
	node_ioctl(other, RFID_IOC_CLAIM, 0);
	ASSERT_EQ(0, send_command(owner->fd, RFID_COMMAND_NO_REPLY, M200_LEVELS,
				  ""));
	hear_data(rig, M200_LEVELS);
	EXPECT_EQ(1, counter(rig, "sent_frames"));

	ASSERT_EQ(0, node_ioctl(owner, RFID_IOC_CLAIM, 0));
	hear_data(rig, M200_INFO);
	reply(rig, M200_INFO, 0, "");
	EXPECT_EQ(0, call_finish(&call));
}

TEST(a_claim_ends_with_its_owner)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open_with(rig, O_RDWR | O_NONBLOCK, 0);
	pid_t owner = start_child(), heir;

	if (!owner) {
		node_ioctl(node_open(rig, 0), RFID_IOC_CLAIM, 1);
		pause();
	}
	AWAIT(node_info(node).flags & RFID_INFO_CLAIMED);
	EXPECT_EQ(EAGAIN, node_ioctl(node, RFID_IOC_CLAIM, 1));
	EXPECT_EQ(EINVAL, node_ioctl(node, RFID_IOC_CLAIM, 2));

	heir = start_child();
	if (!heir)
		_exit(node_ioctl(node_open(rig, 0), RFID_IOC_CLAIM, 1));
	AWAIT(sleeps_in(heir, SYS_ioctl));
	kill_child(owner);
	EXPECT_EQ(0, finish_child(heir));
	EXPECT_EQ(0, node_info(node).flags);
}

TEST(waiting_for_a_claim_ends_after_30_seconds)
{
	struct node *owner;
	struct call call;
	struct rig *rig;

	if (!rounds(0, 1))
		SKIP(return, "takes 30 s; part of the soak");
	rig = rig_start("m200");
	owner = node_open(rig, 0);
	ASSERT_EQ(0, node_ioctl(owner, RFID_IOC_CLAIM, 1));
	call_prepare(&call, node_open(rig, 0)->fd, M200_INFO, "");
	call_start(&call);
	EXPECT_EQ(EBUSY, node_ioctl(node_open(rig, 0), RFID_IOC_CLAIM, 1));
	EXPECT_EQ(EBUSY, call_finish(&call));
	EXPECT_EQ(0, counter(rig, "sent_frames"));
}

TEST_HARNESS_MAIN
