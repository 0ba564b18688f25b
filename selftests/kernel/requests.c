// SPDX-License-Identifier: GPL-2.0-only
/* RFID_IOC_REQUEST: replies, each way to fail, order and echoes. */
#include <sys/time.h>

#include "support/test.h"

FIXTURE(request)
{
	struct rig *rig;
	struct node *node;
	struct call call;
};

FIXTURE_SETUP(request)
{
	self->rig = rig_start("m200");
	self->node = node_open(self->rig, READS);
	call_prepare(&self->call, self->node->fd, M200_PARAMETERS, "");
}

FIXTURE_TEARDOWN(request)
{
	rig_free(self->rig);
}

TEST_F(request, reports_flow_while_the_reply_is_awaited)
{
	call_start(&self->call);
	EXPECT_STREQ("CFFF00720017A5", hear_hex(self->rig, 7));
	report(self->rig, 1);
	EXPECT_EQ(1, report_number(&next_read(self->node)->id));
	reply(self->rig, M200_LEVELS, 0, "01");
	reply_from(self->rig, 9, M200_PARAMETERS, 0, "ABCD");
	ASSERT_EQ(0, call_finish(&self->call));
	EXPECT_EQ(RFID_RECORD_FRAME, self->call.reply.header.type);
	EXPECT_EQ(9, self->call.reply.frame.address);
	EXPECT_STREQ("ABCD", data_hex(&self->call.reply.frame));
}

TEST_F(request, only_the_addressed_reader_can_reply)
{
	self->call.request.command.flags = RFID_COMMAND_HAS_ADDRESS;
	self->call.request.command.address = 5;
	call_start(&self->call);
	EXPECT_EQ(5, hear(self->rig)->address);
	reply_from(self->rig, 4, M200_PARAMETERS, 0, "04");
	reply_from(self->rig, 5, M200_PARAMETERS, 0, "05");
	ASSERT_EQ(0, call_finish(&self->call));
	EXPECT_STREQ("05", data_hex(&self->call.reply.frame));
}

TEST_F(request, a_failure_status_is_a_reply)
{
	call_start(&self->call);
	hear(self->rig);
	reply(self->rig, M200_PARAMETERS, 2, "");
	ASSERT_EQ(0, call_finish(&self->call));
	EXPECT_EQ(2, self->call.reply.frame.status);
}

TEST_F(request, no_reply_leaves_the_buffer_alone)
{
	self->call.request.command.flags = RFID_COMMAND_NO_REPLY;
	EXPECT_EQ(0, call_run(&self->call));
	EXPECT_TRUE(all_zero(&self->call.reply, sizeof(self->call.reply)));
	hear_data(self->rig, M200_PARAMETERS);
}

TEST_F(request, silence_is_etimedout)
{
	u64 start = now_ms();

	self->call.request.timeout_ms = 100;
	EXPECT_EQ(ETIMEDOUT, call_run(&self->call));
	EXPECT_LE(start + 90, now_ms());
	EXPECT_EQ(0, self->call.request.seen_bytes);
	EXPECT_EQ(1, counter(self->rig, "unanswered"));
}

/*
 * Lets the request time out after @hex came instead of its reply. If the
 * guest was too slow to bring the bytes in time, it is asked again.
 */
static int answer_with(struct rig *rig, struct call *call, const char *hex)
{
	u8 wire[RFID_FRAME_MAX];
	size_t len = from_hex(hex, wire);

	for (u32 ms = 200;; ms *= 2) {
		int error;

		call->request.timeout_ms = ms;
		call->request.seen_bytes = 0;
		call->request.seen_frames = 0;
		call_start(call);
		hear(rig);
		say_piece(rig, wire, len);
		error = call_finish(call);
		if (call->request.seen_bytes == len || ms > 10000)
			return error;
		settle(rig);
	}
}

TEST_F(request, a_timeout_says_what_was_seen)
{
	EXPECT_EQ(ETIMEDOUT,
		  answer_with(self->rig, &self->call, "5555" M200_REPORT));
	EXPECT_EQ(19, self->call.request.seen_bytes);
	EXPECT_EQ(1, self->call.request.seen_frames);
}

TEST_F(request, an_unfinished_reply_is_etime)
{
	EXPECT_EQ(ETIME, answer_with(self->rig, &self->call, "CF0100721A0001"));
}

TEST_F(request, a_damaged_reply_is_ebadmsg)
{
	EXPECT_EQ(EBADMSG,
		  answer_with(self->rig, &self->call, "CF01007201000000"));
}

TEST_F(request, a_good_reply_after_a_damaged_frame_counts)
{
	call_start(&self->call);
	hear(self->rig);
	say_hex(self->rig, "CF01007201000000");
	reply(self->rig, M200_PARAMETERS, 0, "01");
	EXPECT_EQ(0, call_finish(&self->call));
}

TEST_F(request, a_rejection_is_eremoteio)
{
	struct rig *rig = rig_start("cl7206");

	call_prepare(&self->call, node_open(rig, 0)->fd, CL7206_INFO, "");
	call_start(&self->call);
	hear(rig);
	reply(rig, CL7206_REJECTED, 0, "04 01 0100 0000");
	EXPECT_EQ(EREMOTEIO, call_finish(&self->call));
	EXPECT_STREQ("040101000000", data_hex(&self->call.reply.frame));
}

TEST_F(request, a_reply_in_several_frames)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, FRAMES);

	call_prepare(&self->call, node->fd, 0x011B, "");
	call_start(&self->call);
	hear(rig);
	reply(rig, 0x011B, 0, "00");
	ASSERT_EQ(0, call_finish(&self->call));
	EXPECT_TRUE(self->call.reply.frame.flags & RFID_FRAME_MORE);
	reply(rig, 0x011B, 0, "02");
	EXPECT_STREQ("00", data_hex(next_frame(node)));
	EXPECT_STREQ("02", data_hex(next_frame(node)));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST_F(request, a_protocol_change_cancels)
{
	struct call queued;

	call_start(&self->call);
	hear(self->rig);
	call_prepare(&queued, self->node->fd, 0x0052, "");
	call_start(&queued);
	call_await_sleep(&queued);
	set(self->rig, "protocol", "cl7206");
	EXPECT_EQ(ECANCELED, call_finish(&self->call));
	EXPECT_EQ(ECANCELED, call_finish(&queued));

	queued.request.command.protocol = RFID_PROTOCOL_M200;
	EXPECT_EQ(ECANCELED, call_run(&queued));
	EXPECT_EQ(1, counter(self->rig, "sent_frames"));
}

TEST_F(request, some_protocols_take_no_commands)
{
	set(self->rig, "protocol", "auto");
	EXPECT_EQ(ENOPROTOOPT, call_run(&self->call));
	set(self->rig, "protocol", "em4100");
	EXPECT_EQ(EOPNOTSUPP, call_run(&self->call));
	EXPECT_EQ(0, counter(self->rig, "sent_bytes"));
}

#define EXPECT_REFUSED(error, member, value)      \
	do {                                      \
		struct call bad = self->call;     \
		bad.request.member = (value);     \
		EXPECT_EQ(error, call_run(&bad)); \
	} while (0)

TEST_F(request, bad_arguments_send_nothing)
{
	self->call.request.data_len = 1;
	EXPECT_REFUSED(EINVAL, command.flags, 0x8000);
	EXPECT_REFUSED(EINVAL, command.address, 1);
	EXPECT_REFUSED(EINVAL, command.reserved[1], 1);
	EXPECT_REFUSED(EINVAL, reserved[2], 1);
	EXPECT_REFUSED(EINVAL, timeout_ms, RFID_TIMEOUT_MAX_MS + 1);
	EXPECT_REFUSED(EMSGSIZE, data_len, 256);
	EXPECT_REFUSED(EMSGSIZE, data_len, ~0U);
	EXPECT_REFUSED(EMSGSIZE, reply_size, RFID_RECORD_MAX - 1);
	EXPECT_REFUSED(EFAULT, data, 1);
	self->call.request.command.flags = RFID_COMMAND_HAS_ADDRESS;
	EXPECT_REFUSED(EINVAL, command.address, 256);
	EXPECT_EQ(EFAULT, ERRNO(ioctl(self->node->fd, RFID_IOC_REQUEST, NULL)));
	EXPECT_EQ(ENOTTY, node_ioctl(self->node, _IO(RFID_IOC_MAGIC, 0x7F), 0));
	EXPECT_TRUE(line_is_idle(self->rig));
}

static void on_signal(int signal)
{
}

TEST_F(request, a_signal_does_not_send_the_command_twice)
{
	struct sigaction action = { .sa_handler = on_signal,
				    .sa_flags = SA_RESTART };

	MUST(sigaction(SIGUSR1, &action, NULL));
	call_start(&self->call);
	hear(self->rig);
	call_await_sleep(&self->call);
	pthread_kill(self->call.thread, SIGUSR1);
	EXPECT_EQ(EINTR, call_finish(&self->call));

	/* The orphan's reply is not the next caller's. */
	call_start(&self->call);
	call_await_sleep(&self->call);
	reply(self->rig, M200_PARAMETERS, 0, "01");
	hear(self->rig);
	reply(self->rig, M200_PARAMETERS, 0, "02");
	ASSERT_EQ(0, call_finish(&self->call));
	EXPECT_STREQ("02", data_hex(&self->call.reply.frame));
}

TEST_F(request, one_is_on_the_wire_at_a_time_in_order)
{
	struct call calls[4];

	for (int i = 0; i < 4; i++) {
		call_prepare(&calls[i], node_open(self->rig, 0)->fd,
			     M200_LEVELS, text("%02X", i));
		call_start(&calls[i]);
		call_await_sleep(&calls[i]);
	}
	for (int i = 0; i < 4; i++) {
		EXPECT_STREQ(text("%02X", i),
			     hear_data(self->rig, M200_LEVELS));
		EXPECT_EQ(i + 1, counter(self->rig, "sent_frames"));
		reply(self->rig, M200_LEVELS, 0, text("%02X", i));
		ASSERT_EQ(0, call_finish(&calls[i]));
		EXPECT_STREQ(text("%02X", i), data_hex(&calls[i].reply.frame));
	}
}

/* False if the guest was too slow to be late within the driver's window. */
static bool reply_late(struct rig *rig, struct call *call)
{
	u64 sent = counter(rig, "sent_frames"), start = now_ms();
	bool in_time;

	call->request.timeout_ms = 20;
	if (call_run(call) != ETIMEDOUT)
		fail("an unanswered request did not time out");
	hear(rig);
	call->request.timeout_ms = RFID_TIMEOUT_MAX_MS;
	call_start(call);
	call_await_sleep(call);
	reply(rig, M200_PARAMETERS, 0, "01");
	AWAIT(counter(rig, "sent_frames") == sent + 2);
	in_time = now_ms() - start < proto_of(rig)->timeout_ms;
	hear(rig);
	reply(rig, M200_PARAMETERS, 0, "02");
	if (call_finish(call))
		fail("the second request failed");
	return in_time;
}

TEST_F(request, a_late_reply_is_not_the_next_request_s)
{
	AWAIT(reply_late(self->rig, &self->call));
	EXPECT_STREQ("02", data_hex(&self->call.reply.frame));
	EXPECT_LE(1, counter(self->rig, "late_replies"));
}

TEST_F(request, a_command_that_timed_out_can_be_repeated)
{
	self->call.request.timeout_ms = 20;
	EXPECT_EQ(ETIMEDOUT, call_run(&self->call));
	hear(self->rig);
	self->call.request.timeout_ms = RFID_TIMEOUT_MAX_MS;
	call_start(&self->call);
	hear(self->rig);
	reply(self->rig, M200_PARAMETERS, 0, "02");
	EXPECT_EQ(0, call_finish(&self->call));
}

/* On a slow line, the echo of this much is awaited for eight seconds. */
#define LONG_DATA text("%0480d", 0)
#define LONG_FRAME (240 + 7)

/* With a0c0 the echo of a request is a well-formed reply to it. */
TEST(the_echo_is_dropped_and_a_fast_reply_kept)
{
	struct rig *rig = rig_start("a0c0");
	struct node *node = node_open(rig, FRAMES);
	struct call call;

	set(rig, "echo", "1");
	rig_slow_down(rig);
	call_prepare(&call, node->fd, 0x01, LONG_DATA);
	call_start(&call);
	say_hex(rig, text("%s A00900010001020DC0", hear_hex(rig, LONG_FRAME)));
	ASSERT_EQ(0, call_finish(&call));
	EXPECT_STREQ("0102", data_hex(&call.reply.frame));
	EXPECT_STREQ("0102", data_hex(next_frame(node)));
	EXPECT_EQ(1, counter(rig, "echoes"));
	EXPECT_EQ(0, counter(rig, "skipped_bytes"));
}

TEST(an_echo_in_pieces_and_behind_a_report)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	u8 echo[LONG_FRAME];
	struct call call;

	set(rig, "echo", "1");
	rig_slow_down(rig);
	call_prepare(&call, node->fd, M200_PARAMETERS, LONG_DATA);
	call_start(&call);
	from_hex(hear_hex(rig, sizeof(echo)), echo);
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	say_piece(rig, echo, 3);
	say(rig, echo + 3, sizeof(echo) - 3);
	reply(rig, M200_PARAMETERS, 0, "01");
	EXPECT_EQ(0, call_finish(&call));
	EXPECT_EQ(1, counter(rig, "echoes"));
	EXPECT_EQ(0, counter(rig, "skipped_bytes"));
}

TEST(a_missing_echo_costs_no_reply)
{
	struct rig *rig = rig_start("m200");
	struct call call;

	set(rig, "echo", "1");
	call_prepare(&call, node_open(rig, 0)->fd, M200_PARAMETERS, "");
	call_start(&call);
	hear(rig);

	/* It begins as the echo would. */
	reply_from(rig, 0xFF, M200_PARAMETERS, 0, "01");
	EXPECT_EQ(0, call_finish(&call));
	EXPECT_EQ(0, counter(rig, "echoes"));
}

TEST(m200_alt_is_locked_until_it_has_answered)
{
	struct rig *rig = rig_start("m200-alt");
	struct node *node = node_open(rig, 0);
	struct call call;

	/* On a real M-200 this code is the factory reset. */
	EXPECT_EQ(EACCES, send_command(node->fd, 0, 0x0052, ""));
	for (int status = 1; status >= 0; status--) {
		call_prepare(&call, node->fd, 0x0052, "");
		EXPECT_EQ(EACCES, call_run(&call));
		call_prepare(&call, node->fd, 0x0021, "");
		call_start(&call);
		hear_data(rig, 0x0021);
		reply(rig, 0x0021, status, status ? "" : text("%048d", 0));
		ASSERT_EQ(0, call_finish(&call));
	}
	EXPECT_EQ(0, send_command(node->fd, 0, 0x0052, ""));
	hear_data(rig, 0x0052);

	set(rig, "protocol", "m200");
	set(rig, "protocol", "m200-alt");
	EXPECT_EQ(EACCES, send_command(node->fd, 0, 0x0052, ""));
}

TEST_HARNESS_MAIN
