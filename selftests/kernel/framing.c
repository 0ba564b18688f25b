// SPDX-License-Identifier: GPL-2.0-only
/* What readers and lines really do to frames, and how it is counted. */
#include <sched.h>

#include "support/test.h"

TEST(a_frame_cut_at_any_place_is_one_frame)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, FRAMES);
	u8 wire[RFID_FRAME_MAX];
	size_t len = from_hex(M200_REPORT, wire);

	for (size_t cut = 1; cut < len; cut++) {
		const struct rfid_frame_record *frame;

		say_piece(rig, wire, cut);
		say(rig, wire + cut, len - cut);
		frame = next_frame(node);
		ASSERT_STREQ(M200_REPORT, to_hex(frame->bytes, frame->len));
	}
	EXPECT_EQ(len - 1, counter(rig, "frames"));
	EXPECT_EQ(0, counter(rig, "skipped_bytes"));
}

TEST(a_pause_inside_a_frame_is_no_loss)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);

	set(rig, "gap_ms", "1");
	say_hex(rig, "CF0100010A00FD08");
	AWAIT(counter(rig, "bytes") == 8);
	sleep_ms(100);
	say_hex(rig, "01000400000020B387");
	EXPECT_STREQ("00000020", id_hex(&next_read(node)->id));
}

TEST(a_reply_and_a_report_in_one_piece)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, FRAMES | READS);

	say_hex(rig, "AA02FF0001000AD8 AA320001000B0004112233443000010162718F");
	EXPECT_EQ(CL7206_STOP, next_frame(node)->command);
	EXPECT_EQ(CL7206_TAG, next_frame(node)->command);
	EXPECT_STREQ("11223344", id_hex(&next_read(node)->id));
}

TEST(opening_in_mid_frame_and_stray_zeros)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);

	say_hex(rig, "00000020B387" M200_REPORT "0000" M200_REPORT);
	EXPECT_STREQ("00000020", id_hex(&next_read(node)->id));
	EXPECT_STREQ("00000020", id_hex(&next_read(node)->id));
	EXPECT_EQ(8, counter(rig, "skipped_bytes"));
	EXPECT_EQ(42, counter(rig, "bytes"));
}

TEST(a_false_start_holds_no_frame_back)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);

	/* Only the gap can release it: the frame timeout outlasts the test. */
	say_hex(rig, "CF010001F0" M200_REPORT);
	EXPECT_STREQ("00000020", id_hex(&next_read(node)->id));
	EXPECT_EQ(5, counter(rig, "skipped_bytes"));
}

TEST(an_unfinished_frame_times_out)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	u64 start = now_ms();

	set(rig, "frame_timeout_ms", "200");
	say_hex(rig, "CF0100010A00FD08");
	AWAIT(counter(rig, "timeouts") == 1);
	EXPECT_LE(start + 190, now_ms());
	EXPECT_EQ(8, counter(rig, "skipped_bytes"));

	set(rig, "frame_timeout_ms", "60000");
	say_hex(rig, "01000400000020B387");
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
}

static void run_on(int cpu, int policy)
{
	struct sched_param priority = { policy == SCHED_FIFO };
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(cpu, &cpus);
	MUST(sched_setaffinity(0, sizeof(cpus), &cpus));
	MUST(sched_setscheduler(0, policy, &priority));
}

TEST(a_stall_of_the_computer_is_no_pause_on_the_line)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	u64 before_gap = now_ms(), stall_end = before_gap + 800;
	pid_t hog;

	set(rig, "gap_ms", "200");
	set(rig, "frame_timeout_ms", "600");

	/* Both CPUs are taken from the workers, the second one first. */
	run_on(0, SCHED_OTHER);
	hog = start_child();
	if (!hog) {
		run_on(1, SCHED_FIFO);
		while (now_ms() < stall_end)
			;
		_exit(0);
	}

	/* The report behind the false start shows when the gap was noticed. */
	say_hex(rig, "CF010001F0" M200_REPORT "CF0100010A00FD08");
	AWAIT(counter(rig, "bytes") == 30);
	run_on(0, SCHED_FIFO);
	for (u64 now = now_ms(); now < stall_end && !has_record(node);
	     now = now_ms())
		before_gap = now;
	run_on(0, SCHED_OTHER);

	AWAIT(counter(rig, "timeouts") == 1);
	EXPECT_LE(before_gap + 200, now_ms());
	EXPECT_EQ(0, finish_child(hog));
}

TEST(bad_checks_and_lengths_are_counted)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, FRAMES);

	say_hex(rig, "AA02FF0001000AD9 AA02FF7FFF AA02FF0001000AD8");
	EXPECT_EQ(CL7206_STOP, next_frame(node)->command);
	EXPECT_EQ(1, counter(rig, "bad_checks"));
	EXPECT_EQ(1, counter(rig, "bad_lengths"));
	EXPECT_EQ(13, counter(rig, "skipped_bytes"));
	EXPECT_EQ(1, counter(rig, "frames"));
}

TEST(a_frame_inside_a_frame_is_payload)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);

	report_m200(rig, M200_REPORT "00", 1, -50);
	EXPECT_STREQ(M200_REPORT "00", id_hex(&next_read(node)->id));
	settle(rig);
	EXPECT_EQ(1, counter(rig, "tags"));
}

TEST(inner_lengths_that_do_not_fit_give_no_tag)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, FRAMES | READS);

	reply(rig, M200_INVENTORY, 0, "FD08 01 00 0C 1122");
	report(rig, 1);
	EXPECT_STREQ("FD0801000C1122", data_hex(next_frame(node)));
	next_frame(node);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	EXPECT_EQ(1, counter(rig, "undecodable"));
}

TEST(the_longest_frame_fits_a_record)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, FRAMES);
	u8 data[RFID_DATA_MAX];

	memset(data, 0xAA, sizeof(data));
	reply_from(rig, 1, 0x0120, 0, to_hex(data, sizeof(data)));
	EXPECT_STREQ(to_hex(data, sizeof(data)), data_hex(next_frame(node)));
}

TEST(device_information_is_no_tag)
{
	struct rig *rig = rig_start("m200");
	u8 info[152];

	for (size_t i = 0; i < sizeof(info); i += 8)
		from_hex("FD08 01 00 03 112233", info + i);
	reply(rig, M200_INFO, 0, to_hex(info, sizeof(info)));
	settle(rig);
	EXPECT_EQ(2, counter(rig, "frames"));
	EXPECT_EQ(0, counter(rig, "tags"));
}

TEST(m200_signal_has_two_bytes)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	const struct rfid_tag *tag;

	say_hex(rig, M200_REPORT);
	tag = next_read(node);
	EXPECT_EQ(-7600, tag->rssi_mbm);
	EXPECT_EQ(1, tag->antenna);
	EXPECT_EQ(1, tag->address);
	EXPECT_EQ(RFID_AIR_GEN2, tag->air);
	EXPECT_TRUE(tag->fields & RFID_HAS_RSSI);
	EXPECT_FALSE(tag->fields & (RFID_HAS_PC | RFID_HAS_TID));
}

TEST(cr802_no_card_is_a_status)
{
	struct rig *rig = rig_start("cr802");
	struct node *node = node_open(rig, FRAMES);
	const struct rfid_frame_record *frame;

	say_hex(rig, "AABB0600000001021414");
	frame = next_frame(node);
	EXPECT_EQ(0x14, frame->status);
	EXPECT_TRUE(frame->flags & RFID_FRAME_QUIRK);
	EXPECT_EQ(1, counter(rig, "quirks"));
	EXPECT_EQ(0, counter(rig, "bad_checks"));
}

TEST(cr802_reply_that_ends_in_stuffing)
{
	struct rig *rig = rig_start("cr802");
	struct node *node = node_open(rig, FRAMES);

	/* The XOR is AA. The frame does not wait for its stuffed zero. */
	say_hex(rig, "AABB 0700 0000 0302 00 AB AA");
	EXPECT_STREQ("AB", data_hex(next_frame(node)));
	say_hex(rig, "00 AABB 0A00 5251 0202 00 46FFA6B8 A4");
	EXPECT_STREQ("46FFA6B8", data_hex(next_frame(node)));
	say_hex(rig, "AABB 0A00 0000 0202 00 46AA00A6B8 F2");
	EXPECT_STREQ("46AAA6B8", data_hex(next_frame(node)));
	EXPECT_EQ(0, counter(rig, "skipped_bytes"));
}

TEST(cl7206_options_known_and_unknown)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, READS);
	const struct rfid_tag *tag;

	reply(rig, CL7206_TAG, 0,
	      "0004 11223344 3000 02  01 62  06 05  0B 0102030405060708"
	      "09 000E0BB2  0A 40  03 0004 E2801100  EE 0102");
	tag = next_read(node);
	EXPECT_STREQ("11223344", id_hex(&tag->id));
	EXPECT_EQ(0x3000, tag->pc);
	EXPECT_EQ(2, tag->antenna);
	EXPECT_EQ(0x62, tag->rssi_raw);
	EXPECT_EQ(5, tag->sub_antenna);
	EXPECT_EQ(920498, tag->frequency_khz);
	EXPECT_EQ(0x40, tag->phase);
	EXPECT_STREQ("E2801100", id_hex(&tag->tid));
	EXPECT_FALSE(tag->fields & (RFID_HAS_RSSI | RFID_HAS_ADDRESS));
}

TEST(em4100_has_three_sizes)
{
	struct rig *rig = rig_start("em4100");
	struct node *node = node_open(rig, READS);

	say_hex(rig, "02 30313134414533424243 3C 03"
		     "02 33433030434537353443 4342 03"
		     "02 30353030323037423332 3643 0D0A 03");
	EXPECT_STREQ("0114AE3BBC", id_hex(&next_read(node)->id));
	EXPECT_STREQ("3C00CE754C", id_hex(&next_read(node)->id));
	EXPECT_STREQ("0500207B32", id_hex(&next_read(node)->id));
}

TEST(em4100_phantoms)
{
	struct rig *rig = rig_start("em4100");
	struct node *node = node_open(rig, ARRIVALS);

	set(rig, "depart_ms", "600000");
	set(rig, "min_reads", "2");
	for (int i = 0; i < 2; i++)
		say_hex(rig, "02 30303030303030303030 3030 03");
	report(rig, 0x78F);
	report(rig, 5);
	report(rig, 5);
	EXPECT_EQ(5, report_number(&next_arrival(node)->id));
	EXPECT_EQ(3, counter(rig, "tags"));
}

TEST(a_break_spoils_its_frame)
{
	struct rig *rig = rig_start_on(LINE_UART, "m200");
	struct node *node = node_open(rig, READS);

	/* Serial drivers flag a break only if asked to. */
	ASSERT_EQ(0, run_program(ARGV("stty", "-F", UART, "brkint")));

	/* A break reads as 00, the very byte that the frame lacks here. */
	say_hex(rig, "CF0100010A00FD08010004");
	AWAIT(counter(rig, "bytes") == 11);
	ASSERT_EQ(0, run_program(ARGV("uart-break")));
	AWAIT(counter(rig, "line_errors") == 1);
	say_hex(rig, "000020B387");
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	EXPECT_EQ(17, counter(rig, "skipped_bytes"));
}

TEST_HARNESS_MAIN
