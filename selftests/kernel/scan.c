// SPDX-License-Identifier: GPL-2.0-only
/* Who owns the scan, how it survives a reader's silence, and what is answered. */
#include "support/test.h"

#define FOR_EVER "600000"

/* With a stream that is never restarted, the line has no other traffic. */
static struct rig *start_streamer(const char *protocol)
{
	struct rig *rig = rig_start(protocol);

	set(rig, "silence_ms", FOR_EVER);
	return rig;
}

static struct node *start_scan(struct rig *rig, u32 select)
{
	struct node *node = node_open(rig, select);

	if (node_ioctl(node, RFID_IOC_SCAN, 1))
		fail("cannot scan: %m");
	return node;
}

static void serve_stop(struct rig *rig)
{
	hear_data(rig, M200_STOP);
	reply(rig, M200_STOP, 0, "");
}

TEST(the_scan_stops_with_its_last_owner)
{
	struct rig *rig = start_streamer("m200");
	struct node *node = start_scan(rig, 0);
	pid_t crasher;

	serve_until_asked(rig);
	crasher = start_child();
	if (!crasher) {
		close(node->fd);
		start_scan(rig, 0);
		pause();
	}
	AWAIT(sleeps_in(crasher, SYS_pause));
	node_close(node);
	EXPECT_TRUE(line_is_idle(rig));
	EXPECT_STREQ("1", get(rig, "scan"));

	kill_child(crasher);
	serve_stop(rig);
	EXPECT_STREQ("0", get(rig, "scan"));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST(a_scan_from_sysfs_stays_on_until_the_detach)
{
	struct rig *rig = start_streamer("m200");

	set(rig, "scan", "1");
	serve_until_asked(rig);
	node_close(start_scan(rig, 0));
	EXPECT_TRUE(line_is_idle(rig));
	rig_detach(rig);
	hear_data(rig, M200_STOP);
}

TEST(a_reader_that_streams_already_is_stopped_first)
{
	struct rig *rig = start_streamer("cl7206");
	struct node *node = node_open(rig, READS);

	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	set(rig, "antennas", "0x5");
	set(rig, "scan", "1");
	hear_data(rig, CL7206_STOP);
	report(rig, 2);
	reply(rig, CL7206_STOP, 0, "00");
	EXPECT_STREQ("0501", skip_to(rig, CL7206_INVENTORY));
	EXPECT_EQ(2, report_number(&next_read(node)->id));
}

TEST(a_scan_waits_for_auto)
{
	struct rig *rig = rig_start("auto");

	set(rig, "scan", "1");
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
	rig->protocol = "m200";
	report(rig, 1);
	serve_until_asked(rig);
}

TEST(a_stream_is_restarted_when_it_ends_or_falls_quiet)
{
	struct rig *rig = start_streamer("m200");

	set(rig, "scan", "1");
	serve_until_asked(rig);
	reply(rig, M200_INVENTORY, 0x12, "");
	serve_until_asked(rig);
	set(rig, "silence_ms", "100");
	serve_until_asked(rig);
}

TEST(a_claim_pauses_the_scan)
{
	struct rig *rig = start_streamer("m200");
	struct node *node = node_open(rig, 0);

	set(rig, "scan", "1");
	serve_until_asked(rig);
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_CLAIM, 1));
	serve_stop(rig);
	ASSERT_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY, M200_LEVELS,
				  ""));
	hear_data(rig, M200_LEVELS);
	EXPECT_EQ(0, poll_one(rig->far_end, POLLIN, 200));
	node_close(node);
	serve_until_asked(rig);
}

TEST(polls_keep_their_interval)
{
	struct rig *rig = rig_start("a0c0");
	u64 start = now_ms();

	set(rig, "poll_ms", "100");
	set(rig, "scan", "1");
	for (int i = 0; i < 4; i++) {
		serve_until_asked(rig);
		reply(rig, 0x91, 1, "");
	}
	EXPECT_LE(start + 300, now_ms());
}

TEST(a_silent_reader_is_retried_ever_less_often)
{
	struct rig *rig = rig_start("cr802");
	struct node *node = start_scan(rig, STATES);
	struct node *sent;
	u64 last_ns;

	EXPECT_EQ(RFID_STATE_SILENT, next_state(node));
	EXPECT_STREQ("silent", get(rig, "state"));
	EXPECT_TRUE(node_info(node).flags & RFID_INFO_SILENT);
	sent = node_open(rig, SENT);
	last_ns = next_record(sent)->header.time_ns;
	for (u64 pause_ms = 200; pause_ms <= 800; pause_ms *= 2) {
		u64 time_ns = next_record(sent)->header.time_ns;

		EXPECT_LE(last_ns + pause_ms * NS_PER_MS, time_ns);
		last_ns = time_ns;
	}
	EXPECT_EQ(1, counter(rig, "silences"));

	/* It comes back with its antenna off. */
	EXPECT_STREQ("01", hear_data(rig, 0x010C));
	reply(rig, 0x010C, 0, "");
	EXPECT_EQ(RFID_STATE_BACK, next_state(node));
	serve_until_asked(rig);
}

TEST(a_streaming_reader_that_dies_is_noticed)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = start_scan(rig, 0);

	serve_until_asked(rig);
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SELECT, STATES));
	set(rig, "silence_ms", "100");
	while (next_state(node) != RFID_STATE_SILENT)
		;
	serve_until_asked(rig);
	EXPECT_EQ(RFID_STATE_BACK, next_state(node));
}

/* Node 1 has a card with a 4-byte UID and node 3 one with 7. Node 2 is dead. */
static void serve_bus(struct rig *rig)
{
	const struct heard *heard = hear(rig);
	const char *data = "";

	if (heard->address != 1 && heard->address != 3)
		return;
	if (heard->command == CR802_REQUEST)
		data = heard->address == 1 ? "0400" : "4400";
	else if (heard->command == 0x0202 && heard->address == 1)
		data = "46AAA6B8";
	else if (heard->command == 0x0212 && heard->address == 3)
		data = "04112233445566";
	reply_from(rig, heard->address, heard->command, 0, data);
}

TEST(several_readers_share_a_bus)
{
	struct rig *rig = rig_start("cr802");
	bool seen[4] = {};
	struct node *node;
	u64 since = now_ms();

	set(rig, "addresses", "1 2 3");
	node = start_scan(rig, READS | STATES);
	while (!(seen[1] && seen[2] && seen[3])) {
		const union record *record;

		ASSERT_GT(since + PATIENCE_MS, now_ms());
		serve_bus(rig);
		if (!has_record(node))
			continue;
		record = next_record(node);
		if (record->header.type == RFID_RECORD_DEVICE) {
			seen[2] |= record->device.address == 2 &&
				   record->device.state == RFID_STATE_SILENT;
			continue;
		}
		ASSERT_STREQ(record->tag.tag.address == 1 ? "46AAA6B8" :
							    "04112233445566",
			     id_hex(&record->tag.tag.id));
		seen[record->tag.tag.address] = true;
	}
}

TEST(rrhfoem04_polls_both_kinds_of_tag_or_one)
{
	struct rig *rig = rig_start("rrhfoem04");
	struct node *node = start_scan(rig, READS);

	hear_data(rig, 0x1002);
	say_hex(rig, "0E1001000001E0020808E8336EA8121D");
	EXPECT_EQ(RFID_AIR_ISO15693, next_read(node)->air);
	reply(rig, 0x1002, 0xFFFF, "");
	hear_data(rig, 0x2F01);
	say_hex(rig, "0A2F01000004E35801286732");
	EXPECT_STREQ("E3580128", id_hex(&next_read(node)->id));

	rig = rig_start("rrhfoem04");
	set(rig, "air", "iso14443a");
	set(rig, "scan", "1");
	for (int i = 0; i < 3; i++)
		reply(rig, 0x2F01, 0xFFFF, hear_data(rig, 0x2F01));
}

TEST(an_unverified_m200_alt_gets_nothing_but_0021)
{
	struct rig *rig = rig_start("m200-alt");
	struct node *node = start_scan(rig, SENT);
	const union record *record;

	for (int i = 0; i < 2; i++) {
		hear_data(rig, 0x0021);
		reply(rig, 0x0021, 1, "");
	}
	set(rig, "protocol", "em4100");
	rig_detach(rig);
	while ((record = next_or_end(node)))
		EXPECT_EQ(0x0021, record->frame.command);
}

TEST(link_checks_are_answered)
{
	struct rig *rig = rig_start("cl7206");

	ASSERT_EQ(0, node_ioctl(node_open(rig, 0), RFID_IOC_CLAIM, 1));
	reply(rig, CL7206_LINK_ANSWER, 0, "");
	reply(rig, CL7206_LINK_CHECK, 0, "00000007");
	EXPECT_STREQ("00000007", hear_data(rig, CL7206_LINK_ANSWER));
	settle(rig);
	EXPECT_EQ(1, counter(rig, "sent_frames"));
}

static void report_cached(const struct rig *rig, u32 number)
{
	reply(rig, CL7206_TAG, 0,
	      text("0004 %08X 3000 01 08 %08X", number, number));
}

TEST(a_reader_that_auto_found_is_sent_nothing)
{
	struct rig *rig = rig_start("auto");
	struct node *node = node_open(rig, READS);

	rig->protocol = "cl7206";
	report_cached(rig, 1);
	next_read(node);
	reply(rig, CL7206_LINK_CHECK, 0, "00000007");
	settle(rig);
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST(a_cached_tag_is_acknowledged_once_a_file_holds_it)
{
	struct rig *rig = rig_start("cl7206");
	struct genl *genl = genl_open();
	u32 held = RFID_QUEUE_MIN / sizeof(struct rfid_tag_record);
	struct node *node;

	/* Neither netlink nor a file that wants only frames counts. */
	ASSERT_EQ(0, genl_join(genl, genl->reads_group));
	node = node_open(rig, FRAMES);
	report_cached(rig, 1000);
	settle(rig);
	EXPECT_TRUE(line_is_idle(rig));

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SELECT, READS));
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN));
	for (u32 i = 1; i <= held + 5; i++)
		report_cached(rig, i);
	settle(rig);
	for (u32 i = 1; i <= held; i++)
		ASSERT_STREQ(text("%08X", i),
			     hear_data(rig, CL7206_ACKNOWLEDGE));
	EXPECT_TRUE(line_is_idle(rig));
}

#define CALLERS 8
#define CALLS 25

static void make_calls(const struct rig *rig, int caller)
{
	int fd = node_open(rig, 0)->fd;

	for (int i = 0; i < CALLS; i++) {
		struct call call;

		call_prepare(&call, fd, M200_LEVELS,
			     text("%02X%02X", caller, i));
		if (call_run(&call))
			fail("request: %m");
		if (strcmp(to_hex(call.data, 2), data_hex(&call.reply.frame)))
			fail("caller %d got the reply %s", caller,
			     data_hex(&call.reply.frame));
	}
	_exit(0);
}

/* The line is never idle: each reply comes between two runs of reports. */
TEST(eight_callers_during_a_full_rate_scan)
{
	struct rig *rig = start_streamer("m200");
	struct node *node = start_scan(rig, READS);
	pid_t callers[CALLERS];
	u32 number = 1;

	serve_until_asked(rig);
	for (int i = 0; i < CALLERS; i++) {
		callers[i] = start_child();
		if (!callers[i])
			make_calls(rig, i);
	}
	for (int i = 0; i < CALLERS * CALLS; i++) {
		const char *data = hear_data(rig, M200_LEVELS);

		report_many(rig, number, 20);
		reply(rig, M200_LEVELS, 0, data);
		report_many(rig, number + 20, 20);
		for (int read = 0; read < 40; read++)
			ASSERT_EQ(number++,
				  report_number(&next_read(node)->id));
	}
	for (int i = 0; i < CALLERS; i++)
		EXPECT_EQ(0, finish_child(callers[i]));
}

TEST_HARNESS_MAIN
