// SPDX-License-Identifier: GPL-2.0-only
/* Every protocol, through a pty and through the 8250 UART. */
#include "support/test.h"

#define REPORTS 1000

FIXTURE(protocol){};

FIXTURE_VARIANT(protocol)
{
	const char *name;
	enum rfid_air air;
};

#define PROTOCOL(variant, name, air)           \
	FIXTURE_VARIANT_ADD(protocol, variant) \
	{                                      \
		name, RFID_AIR_##air           \
	}

PROTOCOL(cl7206, "cl7206", GEN2);
PROTOCOL(m200, "m200", GEN2);
PROTOCOL(m200_alt, "m200-alt", GEN2);
PROTOCOL(cr802, "cr802", ISO14443A);
PROTOCOL(cr802_alt, "cr802-alt", ISO14443A);
PROTOCOL(rrhfoem04, "rrhfoem04", ISO15693);
PROTOCOL(rrhfoem04_alt, "rrhfoem04-alt", ISO15693);
PROTOCOL(a0c0, "a0c0", GEN2);
PROTOCOL(r2000, "r2000", GEN2);
PROTOCOL(uhfreader18, "uhfreader18", GEN2);
PROTOCOL(uhfreader288, "uhfreader288", GEN2);
PROTOCOL(m100, "m100", GEN2);
PROTOCOL(r200, "r200", GEN2);
PROTOCOL(em4100, "em4100", EM4100);
PROTOCOL(em18, "em18", EM4100);
PROTOCOL(em4100_nocheck, "em4100-nocheck", EM4100);

FIXTURE_SETUP(protocol)
{
}

FIXTURE_TEARDOWN(protocol)
{
}

/* The seed is fixed: other junk may pass an 8-bit check, and then is none. */
static void say_reports_among_junk(struct rig *rig)
{
	static u8 wire[REPORTS * 2 * REPORT_MAX];
	size_t len = report_littered_stream(proto_of(rig), REPORTS, 1, wire);
	struct dice dice = { 1 };

	for (size_t at = 0, piece; at < len; at += piece) {
		piece = 1 + dice_below(&dice, 300);
		say(rig, wire + at, piece < len - at ? piece : len - at);
	}
	AWAIT(counter(rig, "bytes") == len);
}

/* Where frames are counted off, only a pause parts junk from a report. */
static void say_reports_after_junk(struct rig *rig)
{
	for (u32 i = 0; i < REPORTS; i += REPORTS / 4) {
		static u8 junk[REPORTS / 4 + 1];
		u64 skipped = counter(rig, "skipped_bytes");

		memset(junk, '7', sizeof(junk));
		junk[0] = '?';
		say(rig, junk, sizeof(junk));
		AWAIT(counter(rig, "skipped_bytes") == skipped + sizeof(junk));
		report_many(rig, i, REPORTS / 4);
		AWAIT(counter(rig, "tags") == i + REPORTS / 4);
	}
}

static void check_reports_among_junk(struct __test_metadata *_metadata,
				     const FIXTURE_VARIANT(protocol) * variant,
				     enum line line)
{
	struct rig *rig = rig_start_on(line, variant->name);
	struct node *node = node_open(rig, READS);

	if (proto_of(rig)->counted_len) {
		/* The guest's stalls must not pass for pauses. */
		set(rig, "gap_ms", "500");
		say_reports_after_junk(rig);
	} else {
		say_reports_among_junk(rig);
	}
	for (u32 i = 0; i < REPORTS; i++) {
		const struct rfid_tag *tag = next_read(node);

		ASSERT_STREQ(tag_hex(rig, i), id_hex(&tag->id));
		ASSERT_EQ(variant->air, tag->air);
	}
	EXPECT_EQ(REPORTS, counter(rig, "tags"));
	EXPECT_LT(REPORTS, counter(rig, "skipped_bytes"));
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST_F(protocol, reports_among_junk_on_a_pty)
{
	check_reports_among_junk(_metadata, variant, LINE_PTY);
}

TEST_F(protocol, reports_among_junk_on_the_uart)
{
	check_reports_among_junk(_metadata, variant, LINE_UART);
}

TEST_F(protocol, auto_decides_in_mid_frame_and_loses_nothing)
{
	struct rig *rig = rig_start("auto");
	struct node *node = node_open(rig, READS | STATES);
	u8 wire[RFID_FRAME_MAX];
	size_t len;

	rig->protocol = variant->name;
	len = build_report(rig, 9, wire);
	say_piece(rig, wire + len / 2, len - len / 2);
	EXPECT_STREQ("auto", get(rig, "protocol"));
	report_many(rig, 1, 3);
	if (proto_of(rig)->opt_in) {
		AWAIT(counter(rig, "bytes") >= 3 * len);
		EXPECT_STRNE(variant->name, get(rig, "protocol"));
		return;
	}
	ASSERT_EQ(proto_of(rig)->id,
		  next_of(node, RFID_RECORD_DEVICE)->device.protocol);
	for (u32 i = 1; i <= 3; i++)
		EXPECT_STREQ(tag_hex(rig, i), id_hex(&next_read(node)->id));
	EXPECT_STREQ(variant->name, get(rig, "protocol"));
	EXPECT_EQ(0, counter(rig, "sent_bytes"));
}

TEST_F(protocol, scan_on_makes_tags_flow)
{
	struct rig *rig = rig_start(variant->name);
	struct node *node = node_open(rig, READS);

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SCAN, 1));
	EXPECT_TRUE(node_info(node).flags & RFID_INFO_SCANNING);
	if (proto_of(rig)->scan_next)
		serve_until_asked(rig);
	report(rig, 1);
	EXPECT_STREQ(tag_hex(rig, 1), id_hex(&next_read(node)->id));

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SCAN, 0));
	if (proto_of(rig)->scan_stop)
		skip_to(rig, proto_of(rig)->scan_stop->command);
}

TEST(auto_finds_nothing_in_noise)
{
	struct rig *rig = rig_start("auto");
	struct dice dice = { 1 };
	u8 noise[4096];

	for (unsigned int i = 0; i < rounds(64, 4096); i++) {
		dice_fill(&dice, noise, sizeof(noise));
		say_piece(rig, noise, sizeof(noise));
	}
	EXPECT_STREQ("auto", get(rig, "protocol"));
	EXPECT_EQ(0, counter(rig, "tags") + counter(rig, "sent_bytes"));
}

TEST(one_swipe_is_enough_for_auto)
{
	struct rig *rig = rig_start("auto");
	struct node *node = node_open(rig, READS);

	say_hex(rig, "02 33433030434537353443 4342 03");
	EXPECT_STREQ("3C00CE754C", id_hex(&next_read(node)->id));
}

TEST_HARNESS_MAIN
