// SPDX-License-Identifier: GPL-2.0-only
/* The framing rules, case by case. */
#include <kselftest_harness.h>

#include "support/heard.h"

static struct heard heard;
static struct rfid_framer *const framer = &heard.framer;
static u8 wire[4 * RFID_FRAME_MAX];

static void start(const char *protocol)
{
	heard_start(&heard, protocol, RFID_FROM_READER);
}

static void feed_report(u32 number)
{
	u8 report[REPORT_MAX];

	heard_feed(&heard, report,
		   report_numbered(framer->proto, number, report));
}

static u32 last_number(void)
{
	return report_number(&heard.tag.id);
}

/* For these, only a pause ends damage: see proto_em4100.c. */
static bool is_counted(const struct rfid_proto *proto)
{
	return proto->counted_len;
}

TEST(a_frame_cut_anywhere_survives_a_pause)
{
	for_each_proto(proto) {
		size_t len = report_numbered(proto, 7, wire);

		if (is_counted(proto))
			continue;
		for (size_t cut = 1; cut < len; cut++) {
			start(proto->name);
			heard_feed(&heard, wire, cut);
			rfid_framer_quiet(framer);
			ASSERT_TRUE(rfid_framer_pending(framer));
			heard.now_ns = 5;
			heard_feed(&heard, wire + cut, len - cut);
			ASSERT_EQ(1U, heard.tags);
			ASSERT_EQ(5U, heard.frame.time_ns);
			ASSERT_EQ(0U, heard.junk_bytes);
		}
	}
}

TEST(a_reply_and_a_report_in_one_piece_keep_their_order)
{
	size_t len = heard_unhex("AA 02 FF 00 01 00 0A D8", wire);

	start("cl7206");
	len += report_numbered(framer->proto, 1, wire + len);
	heard_feed(&heard, wire, len);
	EXPECT_EQ(2U, heard.frames);
	EXPECT_EQ(1U, heard.tags);
	EXPECT_EQ(0x1200, heard.frame.command);
}

TEST(opening_in_mid_frame_gives_the_next_whole_one)
{
	for_each_proto(proto) {
		size_t len = report_numbered(proto, 1, wire);

		if (is_counted(proto))
			continue;
		for (size_t missed = 1; missed < len; missed++) {
			start(proto->name);
			heard_feed(&heard, wire + missed, len - missed);
			heard_feed_hex(&heard, "00 00");
			feed_report(2);
			rfid_framer_quiet(framer);
			ASSERT_EQ(1U, heard.frames);
			ASSERT_EQ(2U, last_number());
			ASSERT_EQ(len - missed + 2, heard.junk_bytes);
		}
	}
}

TEST(a_pause_frees_frames_behind_a_false_start_with_their_own_times)
{
	start("m200");
	heard_feed_hex(&heard, "CF 00 00 01 F0");
	for (int i = 1; i <= 3; i++) {
		heard.now_ns = 100 * i;
		feed_report(i);
	}
	heard.now_ns = 400;
	heard_feed_hex(&heard, "CF 00");
	EXPECT_EQ(0U, heard.frames);

	rfid_framer_quiet(framer);
	ASSERT_EQ(3U, heard.tags);
	EXPECT_EQ(100U, heard.times_ns[0]);
	EXPECT_EQ(200U, heard.times_ns[1]);
	EXPECT_EQ(300U, heard.times_ns[2]);
	EXPECT_EQ(5U, heard.junk_bytes);
	EXPECT_EQ(2U, rfid_framer_pending_bytes(framer));
	EXPECT_EQ(0U, framer->stats.timeouts);
}

TEST(an_unfinished_frame_is_dropped_and_counted_once)
{
	for_each_proto(proto) {
		size_t len = report_numbered(proto, 1, wire) - 2;

		start(proto->name);
		heard_feed(&heard, wire, len);
		rfid_framer_expire(framer);
		rfid_framer_expire(framer);
		EXPECT_EQ(1U, framer->stats.timeouts);
		EXPECT_EQ(len, heard.junk_bytes);
		feed_report(2);
		EXPECT_EQ(1U, heard.tags);
	}
}

TEST(a_bad_check_counts_once_even_without_a_start_byte)
{
	for_each_proto(proto) {
		u32 number = 0x555555;
		size_t len;

		if (is_counted(proto) ||
		    proto->id == RFID_PROTOCOL_EM4100_NOCHECK)
			continue;
		/* Nothing inside may look like the start of a second frame. */
		do {
			len = report_numbered(proto, ++number, wire);
			wire[len - 4] ^= 1;
		} while (proto->start &&
			 memchr(wire + 1, proto->start, len - 1));

		start(proto->name);
		heard_feed(&heard, wire, len);
		EXPECT_EQ(1U, framer->stats.bad_checks);
		rfid_framer_expire(framer);
		EXPECT_EQ(1U, framer->stats.bad_checks);
		EXPECT_EQ(0U, framer->stats.timeouts);
		EXPECT_EQ(0U, heard.frames);
	}
}

TEST(an_impossible_length_holds_nothing_back)
{
	static const char *const cases[][2] = {
		{ "cl7206", "AA 12 00 04 01" },
		{ "m200", "CF 00 00 01 00" },
		{ "cr802", "AA BB D7 00" },
		{ "cr802", "AA BB 05 00" },
		{ "cr802", "AA BB 06 01" },
		{ "rrhfoem04", "04" },
		{ "a0c0", "A0 06" },
		{ "r2000", "A0 02" },
		{ "uhfreader18", "04" },
		{ "m100", "BB 02 22 00 44" },
		{ "r200", "AA 01 39 FF FF" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i][0]);
		heard_feed_hex(&heard, cases[i][1]);
		feed_report(1);
		EXPECT_EQ(1U, framer->stats.bad_lengths);
		EXPECT_EQ(1U, heard.tags);
	}
}

TEST(a_frame_in_tag_memory_is_payload)
{
	static const struct {
		const char *protocol;
		u16 command;
	} reads[] = {
		{ "cl7206", 0x0120 },	 { "m200", 0x0003 },
		{ "cr802", 0x0208 },	 { "rrhfoem04", 0x1009 },
		{ "a0c0", 0x80 },	 { "r2000", 0x81 },
		{ "r2000", 0xe5 },	 { "a0c0", 0xe5 },
		{ "uhfreader18", 0x02 }, { "uhfreader288", 0x02 },
		{ "m100", 0x39 },	 { "r200", 0x39 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
		size_t len;

		start(reads[i].protocol);
		len = report_numbered(framer->proto, 1, wire);
		heard_reply(&heard, reads[i].command, 0, heard_hex(wire, len));
		rfid_framer_expire(framer);
		EXPECT_EQ(1U, heard.frames);
		EXPECT_EQ(0U, heard.tags);
	}
}

TEST(a_line_error_spoils_its_own_frame_only)
{
	for_each_proto(proto) {
		size_t len = report_numbered(proto, 2, wire);

		if (is_counted(proto))
			continue;
		for (size_t bad = 0; bad < len; bad++) {
			start(proto->name);
			feed_report(1);
			heard_feed(&heard, wire, bad);
			rfid_framer_line_error(framer, wire[bad], 0);
			heard_feed(&heard, wire + bad + 1, len - bad - 1);
			feed_report(3);
			rfid_framer_quiet(framer);
			ASSERT_EQ(2U, heard.tags);
			ASSERT_EQ(3U, last_number());
			ASSERT_EQ(1U, framer->stats.line_errors);
			ASSERT_EQ(len, heard.junk_bytes);
		}
	}
}

TEST(a_line_error_frees_what_a_false_start_held)
{
	start("m200");
	heard_feed_hex(&heard, "CF 00 00 01 F0");
	feed_report(1);
	rfid_framer_line_error(framer, 0, 0);
	EXPECT_EQ(1U, heard.tags);
	EXPECT_FALSE(rfid_framer_pending(framer));
}

TEST(a_frame_keeps_a_first_byte_that_completed_the_one_before)
{
	static const char *const protocols[] = {
		"cl7206", "m200", "cr802", "rrhfoem04", "r2000", "uhfreader18",
	};

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		u32 number = 0;
		size_t len;

		start(protocols[i]);
		/* cr802 adds a 00 after the byte that is looked for. */
		do
			len = report_numbered(framer->proto, ++number, wire) -
			      framer->proto->stuffed;
		while (wire[len - 1] != wire[0]);

		heard_feed(&heard, wire, len - 1);
		feed_report(0);
		rfid_framer_quiet(framer);
		EXPECT_EQ(2U, heard.tags);
		EXPECT_EQ(0U, last_number());
		EXPECT_EQ(0U, heard.junk_bytes);
	}
}

/* Tries each value of one byte of the litter: one of them passes the sum. */
static int costs(const char *protocol, const char *litter, size_t varied)
{
	size_t len = heard_unhex(litter, wire);
	int failures = 0;

	for (int value = 0; value < 256; value++) {
		start(protocol);
		wire[varied] = value;
		heard_feed(&heard, wire, len);
		feed_report(1);
		heard_feed_hex(&heard, "00 00 00");
		feed_report(2);
		rfid_framer_quiet(framer);
		failures += heard.tags != 2 || report_number(heard.ids) != 1;
	}
	return failures;
}

TEST(an_8_bit_check_passed_by_chance_swallows_nothing)
{
	/* A cut-off report that ends inside the next */
	EXPECT_EQ(0, costs("r2000", "A0 13 00 89 04 30 00 E2 00 11", 9));
	/* False starts that end with a report, and in the junk after it */
	EXPECT_EQ(0, costs("r2000", "A0 18 55 66 00", 4));
	EXPECT_EQ(0, costs("r2000", "A0 1A 55 66 00", 4));
	EXPECT_EQ(0, costs("a0c0", "A0 16 00", 2));
	EXPECT_EQ(0, costs("m100", "BB 01 00 00 16", 2));
}

TEST(a_frame_that_may_hide_a_start_waits_for_more_or_a_pause)
{
	static const char *const report =
		"A0 13 00 89 04 30 00 11 22 33 44 55 66 A0 13 00 89 04 30 45 76";

	for (int paused = 0; paused < 2; paused++) {
		start("r2000");
		heard_feed_hex(&heard, report);
		EXPECT_EQ(0U, heard.tags);
		if (paused)
			rfid_framer_quiet(framer);
		else
			feed_report(1);
		EXPECT_STREQ("112233445566A01300890430", heard_id(&heard, 0));
		EXPECT_EQ(0U, heard.junk_bytes);
	}
}

TEST(a_change_of_protocol_tries_the_pending_bytes)
{
	const struct rfid_proto *m100 = rfid_proto_by_name("m100");

	start("m200");
	heard_feed_hex(&heard, "CF 00 00 01 F0");
	heard_feed(&heard, wire, report_numbered(m100, 9, wire));
	rfid_framer_set_proto(framer, m100);
	EXPECT_EQ(9U, last_number());
	EXPECT_EQ(5U, heard.junk_bytes);
}

TEST(cr802_failure_with_the_command_left_out_of_its_xor)
{
	start("cr802");
	heard_feed_hex(&heard, "AA BB 06 00 00 00 01 02 14 14");
	EXPECT_EQ(0x14, heard.frame.status);
	EXPECT_TRUE(heard.frame.flags & RFID_FRAME_QUIRK);
	heard_feed_hex(&heard, "AA BB 06 00 00 00 01 02 14 17");
	EXPECT_EQ(2U, heard.frames);
	EXPECT_EQ(1U, framer->stats.quirks);
	EXPECT_EQ(0U, framer->stats.bad_checks);

	/* A success gets no such allowance. */
	heard_feed_hex(&heard, "AA BB 06 00 00 00 01 02 00 00");
	EXPECT_EQ(1U, framer->stats.bad_checks);
}

TEST(cr802_xor_of_aa_with_or_without_its_stuffing)
{
	static const char *const reply = "AA BB 07 00 00 00 03 02 00 AB AA";

	start("cr802");
	heard_feed_hex(&heard, reply);
	EXPECT_EQ(1U, heard.frames);
	EXPECT_FALSE(rfid_framer_pending(framer));
	heard_feed_hex(&heard, "00");
	heard_feed_hex(&heard, reply);
	heard_feed_hex(&heard, reply);
	EXPECT_EQ(3U, heard.frames);
	EXPECT_EQ(0U, heard.junk_bytes);
	heard_feed_hex(&heard, "00 00");
	EXPECT_EQ(1U, heard.junk_bytes);
}

TEST(cr802_stuffing_is_removed_and_a_header_ends_a_cut_off_frame)
{
	start("cr802");
	heard_feed_hex(&heard, "AA BB 60 00 00 00 08 02 00 11");
	heard_feed_hex(&heard, "AA BB 0A 00 00 00 02 02 00 46 AA 00 A6 B8 F2");
	EXPECT_STREQ("46AAA6B8", heard_id(&heard, 0));
	EXPECT_EQ(14, heard.frame.len);

	/* A length of 170 is stuffed too. */
	memset(wire, 0xaa, 164);
	EXPECT_EQ(
		164,
		heard_reply(&heard, 0x0211, 0, heard_hex(wire, 164))->data_len);
}

/* As the reader's documents define it */
static u16 rrhfoem04_crc(const u8 *bytes, size_t len)
{
	u16 crc = 0xffff;

	while (len--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc >> 15 ? 0x1021 : 0);
	}
	return ~crc;
}

TEST(rrhfoem04_block_whose_length_is_one_short)
{
	for (int alt = 0; alt < 2; alt++) {
		u16 crc;

		heard_unhex("14 21 02 00 00 00112233445566778899AABBCCDDEEFF",
			    wire);
		crc = rrhfoem04_crc(wire + alt, 21 - alt);
		wire[21] = crc >> 8;
		wire[22] = crc;
		start(alt ? "rrhfoem04-alt" : "rrhfoem04");
		heard_feed(&heard, wire, 23);
		EXPECT_EQ(16, heard.frame.data_len);
		EXPECT_EQ(1U, framer->stats.quirks);
	}
}

TEST(uhfreader_is_not_held_up_by_a_bridge_keep_alive)
{
	start("uhfreader288");
	heard_feed_hex(&heard, "56 00 00 00 00 00");
	feed_report(1);
	EXPECT_EQ(1U, heard.tags);
	EXPECT_EQ(0U, framer->stats.bad_checks);
}

TEST(the_longest_frames_pass_and_one_byte_more_is_refused)
{
	static const struct {
		const char *protocol;
		u16 most[2]; /* by enum rfid_from */
	} limits[] = {
		{ "cl7206", { 1024, 1023 } },
		{ "m200", { 254, 255 } },
		{ "cr802", { 208, 208 } },
		{ "rrhfoem04", { 250, 252 } },
		{ "a0c0", { 248, 248 } },
		{ "r2000", { 252, 252 } },
		{ "uhfreader18", { 250, 92 } },
		{ "uhfreader288", { 250, 251 } },
		{ "m100", { 1024, 1024 } },
	};
	u8 data[RFID_FRAME_MAX];

	memset(data, 0xaa, sizeof(data));
	for (size_t i = 0; i < 2 * ARRAY_SIZE(limits); i++) {
		struct rfid_message message = {
			.data = data,
			.len = limits[i / 2].most[i % 2],
			.command = 2,
		};
		int len;

		heard_start(&heard, limits[i / 2].protocol, i % 2);
		len = framer->proto->encode(&message, i % 2, wire);
		ASSERT_GT(len, message.len);
		heard_feed(&heard, wire, len);
		EXPECT_EQ(message.len, heard.frame.data_len);
		message.len++;
		EXPECT_EQ(-EMSGSIZE,
			  framer->proto->encode(&message, i % 2, wire));
	}
}

TEST_HARNESS_MAIN
