// SPDX-License-Identifier: GPL-2.0-only
/* Recognising a protocol by listening. */
#include <kselftest_harness.h>

#include "support/heard.h"

static struct heard heard;
static struct rfid_framer *const framer = &heard.framer;
static u8 wire[4 * RFID_FRAMER_BUFFER];

static void start(void)
{
	heard_start(&heard, "auto", RFID_FROM_READER);
}

static const char *choice(void)
{
	return framer->proto ? framer->proto->name : "auto";
}

static int encode(const char *protocol, u16 command, u16 status,
		  const char *hex)
{
	u8 data[RFID_FRAME_MAX];
	const struct rfid_message message = {
		.data = data,
		.len = heard_unhex(hex, data),
		.command = command,
		.status = status,
	};

	return rfid_proto_by_name(protocol)->encode(&message, RFID_FROM_READER,
						    wire);
}

TEST(one_report_is_enough)
{
	for_each_proto(proto) {
		struct dice dice = { 1 };

		for (u32 n = 0; !proto->opt_in && n < 1000; n++) {
			start();
			heard_feed_split(&heard, wire,
					 report_numbered(proto, n, wire), &dice,
					 20);
			rfid_framer_quiet(framer);
			ASSERT_STREQ(proto->name, choice());
			ASSERT_EQ(1U, heard.choices);
			ASSERT_EQ(1U, heard.tags);
			ASSERT_EQ(0U, heard.junk_bytes);
		}
	}
}

TEST(from_mid_frame_no_whole_report_is_lost)
{
	for_each_proto(proto) {
		for (u32 n = 0; !proto->opt_in && n < 20; n++) {
			size_t first = report_numbered(proto, 100 + n, wire);
			size_t len = first;

			for (u32 i = 0; i < 3; i++)
				len += report_numbered(proto, i, wire + len);
			for (size_t missed = 1; missed < first; missed++) {
				start();
				heard_feed(&heard, wire + missed, len - missed);
				rfid_framer_quiet(framer);
				ASSERT_STREQ(proto->name, choice());
				ASSERT_EQ(3U, heard.tags);
			}
		}
	}
}

TEST(a_report_after_long_noise_is_found)
{
	for_each_proto(proto) {
		struct dice dice = { proto->id };
		size_t noise = 3 * RFID_FRAMER_BUFFER + dice_below(&dice, 1024);

		if (proto->opt_in)
			continue;
		dice_fill(&dice, wire, noise);
		start();
		heard_feed(&heard, wire,
			   noise + report_numbered(proto, 5, wire + noise));
		rfid_framer_quiet(framer);
		EXPECT_STREQ(proto->name, choice());
		EXPECT_EQ(1U, heard.tags);
		EXPECT_EQ(framer->stats.bytes,
			  heard.frame_bytes + heard.junk_bytes);
	}
}

TEST(frames_before_the_deciding_one_keep_their_times)
{
	start();
	heard.now_ns = 10;
	heard_feed(&heard, wire, encode("r2000", 0x74, 0, "10"));
	rfid_framer_quiet(framer);
	heard.now_ns = 20;
	heard_feed(&heard, wire, encode("r2000", 0x89, 0, "04 0801 1122 45"));
	EXPECT_STREQ("auto", choice());
	heard.now_ns = 30;
	heard_feed(&heard, wire, encode("r2000", 0x89, 0, "04 0801 3344 45"));
	EXPECT_STREQ("r2000", choice());
	EXPECT_EQ(3U, heard.frames);
	EXPECT_EQ(20U, heard.times_ns[0]);
	EXPECT_EQ(30U, heard.times_ns[1]);
}

TEST(a_weak_report_decides_once_the_line_is_quiet)
{
	start();
	heard_feed(&heard, wire, encode("r2000", 0x89, 0, "04 0801 1122 45"));
	rfid_framer_quiet(framer);
	EXPECT_STREQ("1122", heard_id(&heard, 0));
}

TEST(a_report_of_another_protocol_in_an_epc_decides_nothing)
{
	static const char *const carriers[] = {
		"cl7206",	"m200", "r2000", "uhfreader18",
		"uhfreader288", "m100", "r200",
	};

	for (size_t i = 0; i < ARRAY_SIZE(carriers); i++) {
		for_each_proto(inner) {
			const struct rfid_proto *outer =
				rfid_proto_by_name(carriers[i]);
			struct rfid_id id = { .len = 32 };
			struct dice dice = {};

			report_numbered(inner, 1, id.bytes);
			start();
			heard_feed_split(&heard, wire,
					 report_of_id(outer, &id, wire), &dice,
					 1);
			rfid_framer_quiet(framer);
			EXPECT_STREQ(outer->name, choice());
			EXPECT_EQ(1U, heard.tags);
		}
	}
}

TEST(r2000_and_a0c0_are_never_confused)
{
	u8 report[REPORT_MAX] = {};
	int len = encode("r2000", 0x89, 0, "04 0800 1122 45");

	/* An a0c0 report whose EPC holds an r2000 report, from each byte on */
	memcpy(report, wire, len);
	len = encode("a0c0", 0x91, 0, heard_hex(report, 12));
	for (int missed = 0; missed < len; missed++) {
		start();
		heard_feed(&heard, wire + missed, len - missed);
		rfid_framer_quiet(framer);
		heard_feed(&heard, wire, len);
		EXPECT_STREQ("a0c0", choice());
	}

	/* An r2000 buffer record whose first 19 bytes are an a0c0 report */
	len = encode("a0c0", 0x91, 0, "01 0A 1800 112233445566 7788");
	memcpy(report, wire + 4, len - 4);
	report[len - 4] = 1;
	len = encode("r2000", 0x91, 0, heard_hex(report, 16));
	start();
	for (int i = 0; i < 3; i++) {
		heard_feed(&heard, wire, len);
		rfid_framer_quiet(framer);
	}
	EXPECT_STREQ("auto", choice());
}

TEST(the_uhfreaders_are_told_apart_by_layout)
{
	static const struct {
		u16 command, status;
		const char *data, *protocol;
	} frames[] = {
		{ 0xee, 0, "11223344", "uhfreader18" },
		{ 0xee, 0, "01 04 11223344 6D", "uhfreader288" },
		{ 0x01, 3, "02 02 1122 02 3344", "uhfreader18" },
		{ 0x01, 1, "02 01 04 04223344 6D", "uhfreader288" },
		{ 0x21, 0, "0502 86 02 31 80 1A 14", "uhfreader18" },
		{ 0x21, 0, "0016 0C 03 4E 00 1E 0A 01 0000 00",
		  "uhfreader288" },
		{ 0x21, 0, "0502 77 02 31 80 1A 14", "auto" },
		{ 0x01, 1, "01 00", "auto" },
		{ 0x01, 1, "02 02 02 1105 6D 02 3344 6D", "auto" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		start();
		heard_feed(&heard, wire,
			   encode("uhfreader18", frames[i].command,
				  frames[i].status, frames[i].data));
		rfid_framer_quiet(framer);
		EXPECT_STREQ(frames[i].protocol, choice());
	}
}

TEST(protocols_that_must_be_named_decide_nothing)
{
	for_each_proto(proto) {
		if (!proto->opt_in)
			continue;
		start();
		for (u32 n = 0; n < 200; n++)
			heard_feed(&heard, wire,
				   report_numbered(proto, n, wire));
		rfid_framer_expire(framer);
		EXPECT_STREQ("auto", choice());
		EXPECT_EQ(framer->stats.bytes, heard.junk_bytes);
	}
}

/* clang-format off */
FIXTURE(noise) {};
FIXTURE_SETUP(noise) {}
FIXTURE_TEARDOWN(noise) {}
/* clang-format on */

TEST_F_TIMEOUT(noise, of_16_mib_decides_nothing, 600)
{
	struct dice dice = { 16 };

	start();
	while (framer->stats.bytes < 16 << 20) {
		size_t len = 1 + dice_below(&dice, sizeof(wire));

		dice_fill(&dice, wire, len);
		heard_feed(&heard, wire, len);
		rfid_framer_quiet(framer);
		ASSERT_STREQ("auto", choice());
	}
	rfid_framer_expire(framer);
	EXPECT_EQ(framer->stats.bytes, heard.junk_bytes);
}

TEST_HARNESS_MAIN
