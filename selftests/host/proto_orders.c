// SPDX-License-Identifier: GPL-2.0-only
/* What the driver sends by itself, and which frames answer a request. */
#include <kselftest_harness.h>

#include "support/heard.h"

#define NO RFID_MATCH_NO
#define PART RFID_MATCH_PART
#define OK RFID_MATCH_OK
#define FAILED RFID_MATCH_FAILED
#define REJECTED RFID_MATCH_REJECTED

#define ISO14443A (1U << RFID_AIR_ISO14443A)
#define ISO15693 (1U << RFID_AIR_ISO15693)

static struct heard heard;

static const struct rfid_proto *start(const char *protocol)
{
	heard_start(&heard, protocol, RFID_FROM_READER);
	return heard.framer.proto;
}

/* COMMAND:DATA, and ! if no reply is awaited */
static const char *show(const struct rfid_order *order)
{
	static char text[64];

	snprintf(text, sizeof(text), "%X:%.32s%s", order->command,
		 heard_hex(order->data, order->len),
		 order->no_reply ? "!" : "");
	return text;
}

/* clang-format off */
static const struct exchange {
	const char *protocol;
	u16 request;
	u16 command, status;
	const char *data;
	enum rfid_match match;
} exchanges[] = {
	{ "cl7206", 0x0201, 0x0201, 0, "00", OK },
	{ "cl7206", 0x0201, 0x0201, 0, "02", FAILED },
	{ "cl7206", 0x0109, 0x0109, 0, "", FAILED },
	{ "cl7206", 0x0204, 0x0204, 0, "03", OK },
	{ "cl7206", 0x0400, 0x0400, 0, "00000001 01", FAILED },
	{ "cl7206", 0x0200, 0x1200, 0, "0002 1122 0800 01", NO },
	{ "cl7206", 0x1200, 0x1200, 0, "0002 1122 0800 01", NO },
	{ "cl7206", 0x0201, 0x1201, 0, "00", NO },
	{ "cl7206", 0x0201, 0x1000, 0, "04 01 2201 0002", REJECTED },
	{ "cl7206", 0x0201, 0x1000, 0, "01 00 1234 0002", REJECTED },
	{ "cl7206", 0x0201, 0x1000, 0, "04 01 011D 0004", NO },
	{ "cl7206", 0x011b, 0x011b, 0, "00", PART },
	{ "cl7206", 0x011b, 0x011b, 0, "01", OK },
	{ "cl7206", 0x011b, 0x011b, 0, "02", OK },
	{ "m200", 0x0001, 0x0001, 0x00, "FD08 01 00 02 1122", PART },
	{ "m200", 0x0001, 0x0001, 0x17, "", PART },
	{ "m200", 0x0001, 0x0001, 0x12, "", OK },
	{ "m200", 0x0001, 0x0001, 0x01, "", FAILED },
	{ "m200", 0x0002, 0x0001, 0x12, "", NO },
	{ "m200", 0x0082, 0x0082, 0x01, "10 00 00000001", NO },
	{ "m200", 0x0082, 0x0082, 0x01, "", FAILED },
	{ "m200", 0x0082, 0x0082, 0x00, "10 00 00000001", OK },
	{ "m200-alt", 0x0027, 0x0027, 0x12, "", OK },
	{ "cr802", 0x0201, 0x0201, 0x14, "", FAILED },
	{ "cr802", 0x0201, 0x0201, 0x0b, "", REJECTED },
	{ "cr802", 0x0201, 0x0202, 0x00, "11223344", NO },
	{ "rrhfoem04", 0x1001, 0x1001, 0xffff, "", FAILED },
	{ "rrhfoem04", 0x1001, 0xf001, 0, "", NO },
	{ "a0c0", 0x01, 0x01, 0, "0102", OK },
	{ "a0c0", 0x01, 0x01, 0, "", NO },
	{ "a0c0", 0x03, 0x03, 0, "", OK },
	{ "a0c0", 0x01, 0x91, 0, "E280F30200000001506DC0A4", NO },
	{ "a0c0", 0x91, 0x91, 1, "", FAILED },
	{ "r2000", 0x89, 0x89, 0, "04 1000 11223344 45", PART },
	{ "r2000", 0x89, 0x89, 0, "00 001B 00000001", OK },
	{ "r2000", 0x89, 0x89, 0, "22", FAILED },
	{ "r2000", 0x8a, 0x8a, 0, "01 22", PART },
	{ "r2000", 0x76, 0x76, 0, "10", OK },
	{ "r2000", 0x76, 0x76, 0, "21", FAILED },
	{ "r2000", 0x77, 0x77, 0, "21", OK },
	{ "r2000", 0x77, 0x77, 0, "24", FAILED },
	{ "r2000", 0x8b, 0x8b, 0, "04 0800 1122 45 0102", PART },
	{ "r2000", 0x82, 0x82, 0, "0002 06 0800 1122 0000 10 04 01", PART },
	{ "r2000", 0x82, 0x82, 0, "0001 06 0800 1122 0000 10 04 01", OK },
	{ "uhfreader18", 0x01, 0x01, 0x03, "01 02 1122", PART },
	{ "uhfreader18", 0x01, 0x01, 0x02, "01 02 1122", OK },
	{ "uhfreader18", 0x01, 0x01, 0xfb, "", OK },
	{ "uhfreader18", 0x02, 0x02, 0xfb, "", FAILED },
	{ "uhfreader18", 0x01, 0xee, 0x00, "1122", NO },
	{ "uhfreader18", 0x45, 0x00, 0xfe, "", REJECTED },
	{ "uhfreader288", 0x01, 0x01, 0x26, "01 0010 00000004", NO },
	{ "m100", 0x22, 0x22, 0, "C9 0000 0000", PART },
	{ "m100", 0x28, 0x22, 0, "C9 0000 0000", NO },
	{ "m100", 0x22, 0xff, 0, "15", OK },
	{ "m100", 0x27, 0xff, 0, "15", PART },
	{ "m100", 0x39, 0xff, 0, "15", NO },
	{ "m100", 0x39, 0xff, 0, "09", FAILED },
	{ "m100", 0x99, 0xff, 0, "17", REJECTED },
	{ "r200", 0x12, 0x0c, 0, "00", OK },
};
/* clang-format on */

TEST(frames_answer_their_own_requests)
{
	for (size_t i = 0; i < ARRAY_SIZE(exchanges); i++) {
		const struct exchange *row = &exchanges[i];
		const struct rfid_message request = { .command = row->request };
		const struct rfid_proto *proto = start(row->protocol);

		heard_reply(&heard, row->command, row->status, row->data);
		EXPECT_EQ(row->match, proto->match(&request, &heard.frame))
		TH_LOG("%s %X %s", row->protocol, row->command, row->data);
	}
}

TEST(an_addressed_request_takes_no_other_readers_reply)
{
	for_each_proto(proto) {
		struct rfid_message request = { .address = 3 };
		struct rfid_message reply = {
			.data = (const u8 *)"\1\2",
			.len = 2,
			.address = 4,
			.addressed = true,
		};
		u8 wire[RFID_FRAME_MAX];

		if (!proto->address_max)
			continue;
		request.command = proto->probe->command;
		reply.command = request.command;
		start(proto->name);
		heard_feed(&heard, wire,
			   proto->encode(&reply, RFID_FROM_READER, wire));

		EXPECT_EQ(OK, proto->match(&request, &heard.frame));
		request.addressed = true;
		EXPECT_EQ(NO, proto->match(&request, &heard.frame));
		request.address = 4;
		EXPECT_EQ(OK, proto->match(&request, &heard.frame));
	}
}

/*
 * A script alternates what the scan does with what it gets. It does an order,
 * "done", "streaming" or "failed". After an order it gets STATUS:DATA, or "-".
 */
/* clang-format off */
static const struct script {
	const char *protocol;
	u32 antennas, air;
	const char *text;
} scripts[] = {
	{ "cl7206", 5, 0, "2FF: 0:00 210:0501 0:00 streaming 210:0501 0:01 failed" },
	{ "cl7206", 1, 0, "2FF: - 100: - 210:0101 - failed" },
	{ "m200", 1, 0, "2: - 72: 0: 1:0000000000! - streaming 1:0000000000! - streaming" },
	{ "m200-alt", 1, 0, "21: - failed" },
	{ "m200-alt", 1, 0, "21: 1: failed" },
	{ "m200-alt", 1, 0, "21: 0: 28: 0: 27:0000! - streaming 27:0000! - streaming" },
	{ "r200", 1, 0, "28: 0:00 27:22FFFF! - streaming" },
	{ "m100", 1, 0, "28: - 3:00 - 27:22FFFF! - streaming" },
	{ "cr802", 1, 0, "10C:01 0: 201:52 14: done "
		"201:52 0:0400 202: 0:11223344 203:11223344 0:08 204: 0: done "
		"201:52 0:4400 212: 0:04112233445566 204: 0: done "
		"201:52 0:0400 202: A: done 201:52 - done 10C:01 - done" },
	{ "cr802", 1, ISO15693, "10C:01 0: 108:31 0: 1000: 14: done 108:31 0:" },
	{ "cr802", 1, ISO14443A, "10C:01 0: 108:41 - 201:52 14: done 201:52 14:" },
	{ "cr802-alt", 1, ISO14443A | ISO15693,
		"10C:01 0: 108:41 0: 201:52 14: 108:31 0: 1000: 0: done 108:41 0:" },
	{ "rrhfoem04", 1, 0, "1002:06 FFFF: 2F01: - done 1002:06 -" },
	{ "rrhfoem04", 1, ISO14443A, "2F01: FFFF: done 2F01: -" },
	{ "rrhfoem04-alt", 1, ISO15693, "1002:06 FFFF: done 1002:06 -" },
	{ "a0c0", 1, 0, "91:00 1: done 91:00 - 1: 0:0102 done 91:00 -" },
	{ "r2000", 1, 0, "74:00 0:10 89:01 0:36 done 89:01 - done 74:00 -" },
	{ "r2000", 10, 0, "74:01 0:10 89:01 0:22 74:03 0:10 89:01 0:36 done 74:01 -" },
	{ "r2000", 0x90, 0, "74:04 0:10 89:01 0:36 74:07 0:10 89:01 0:36 done" },
	{ "r2000", 0xf1, 0, "74:00 0:10 89:01 0:36 74:04 0:47 done 74:00 -" },
	{ "uhfreader18", 1, 0, "1: FB: done 1: - done" },
	{ "uhfreader288", 5, 0, "1:0400008003 1:0100 1:0400008203 - done 1:0400008003 -" },
};
/* clang-format on */

static const struct rfid_frame *play_reply(u16 command, const char *word)
{
	char *data;
	u16 status = strtoul(word, &data, 16);

	return *data == ':' ? heard_reply(&heard, command, status, data + 1) :
			      NULL;
}

TEST(scans_follow_their_scripts)
{
	static const char *const names[] = {
		[RFID_SCAN_ROUND_DONE] = "done",
		[RFID_SCAN_STREAMING] = "streaming",
		[RFID_SCAN_FAILED] = "failed",
	};

	for (size_t i = 0; i < ARRAY_SIZE(scripts); i++) {
		const struct rfid_proto *proto = start(scripts[i].protocol);
		const struct rfid_frame *reply = NULL;
		struct rfid_scan scan = {
			.session = &heard.session,
			.antennas = scripts[i].antennas,
			.air = scripts[i].air,
		};
		char text[512], *rest = text;

		snprintf(text, sizeof(text), "%s", scripts[i].text);
		while (rest) {
			const char *expected = strsep(&rest, " ");
			struct rfid_order order = {};
			enum rfid_scan_step step =
				proto->scan_next(&scan, reply, &order);
			const char *got = step ? names[step] : show(&order);

			ASSERT_STREQ(expected, got)
			TH_LOG("%s: %s", proto->name, scripts[i].text);
			reply = step ? NULL :
				       play_reply(order.command,
						  strsep(&rest, " "));
		}
	}
}

TEST(streams_end_with_their_last_frame)
{
	const struct rfid_proto *proto = start("cl7206");

	EXPECT_TRUE(proto->scan_ended(heard_reply(&heard, 0x1201, 0, "02")));
	EXPECT_FALSE(proto->scan_ended(heard_reply(&heard, 0x0201, 0, "00")));
	proto = start("m200");
	EXPECT_TRUE(proto->scan_ended(heard_reply(&heard, 1, 0x12, "")));
	EXPECT_FALSE(proto->scan_ended(heard_reply(&heard, 1, 0x17, "")));
	EXPECT_FALSE(proto->scan_ended(heard_reply(&heard, 3, 0x12, "")));
}

TEST(m200_alt_permits_only_0021_until_it_is_answered)
{
	const struct rfid_proto *proto = start("m200-alt");

	heard_reply(&heard, 0x0021, 1, "");
	heard_reply(&heard, 0x0072, 0, "");
	for (u32 command = 0; command <= 0xffff; command++)
		ASSERT_EQ(command == 0x0021,
			  proto->permits(&heard.session, command));
	heard_reply(&heard, 0x0021, 0, "");
	EXPECT_TRUE(proto->permits(&heard.session, 0x0052));
}

TEST(cl7206_answers_link_checks_and_acknowledges_numbered_tags)
{
	const struct rfid_proto *proto = start("cl7206");
	struct rfid_order order = {};

	EXPECT_FALSE(proto->answer(heard_reply(&heard, 0x0112, 0, ""), &order));
	EXPECT_FALSE(proto->answer(heard_reply(&heard, 0x1112, 0, ""), &order));
	EXPECT_TRUE(proto->answer(heard_reply(&heard, 0x1112, 0, "01020304"),
				  &order));
	EXPECT_STREQ("112:01020304!", show(&order));

	heard_reply(&heard, 0x1200, 0, "0002 1122 0800 01");
	EXPECT_FALSE(proto->acknowledge(&heard.tag, &order));
	heard_reply(&heard, 0x1200, 0, "0002 1122 0800 01 08 8060A7A6");
	EXPECT_TRUE(proto->acknowledge(&heard.tag, &order));
	EXPECT_STREQ("11D:8060A7A6!", show(&order));
}

TEST(relay_pulses_round_up_and_are_clamped)
{
	static const struct {
		const char *protocol;
		u8 relay;
		u32 ms;
		const char *close[3], *open;
	} pulses[] = {
		{ "m200", 1, 10, { "77:0201" }, "77:0100" },
		{ "m200", 2, 2001, { "78:0203" }, "78:0100" },
		{ "cl7206", 4, 500, { "109:0401" }, "109:0400" },
		{ "r2000", 2, 500, { "61:0401" }, "61:0400" },
		{ "rrhfoem04",
		  1,
		  250,
		  { "F022:0103", "F019:0101" },
		  "F019:0100" },
		{ "uhfreader288", 1, 1000, { "45:14" }, NULL },
		{ "uhfreader288", 1, 60000, { "45:FF" }, NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pulses); i++) {
		const struct rfid_proto *proto = start(pulses[i].protocol);
		struct rfid_order order = {};
		unsigned int step;

		for (step = 0; pulses[i].close[step]; step++) {
			ASSERT_TRUE(proto->relay_close(
				pulses[i].relay, pulses[i].ms, step, &order));
			EXPECT_STREQ(pulses[i].close[step], show(&order));
		}
		EXPECT_FALSE(proto->relay_close(pulses[i].relay, pulses[i].ms,
						step, &order));
		if (!pulses[i].open)
			continue;
		proto->relay_open(pulses[i].relay, &order);
		EXPECT_STREQ(pulses[i].open, show(&order));
	}
}

TEST(probes_on_the_wire)
{
	static const char *const probes[][2] = {
		{ "cl7206", "AA010000009403" },
		{ "m200", "CFFF00720017A5" },
		{ "cr802", "AABB05000000040105" },
		{ "cr802-alt", "AABB050000000401FA" },
		{ "rrhfoem04", "03F000892F" },
		{ "rrhfoem04-alt", "03F0000DEF" },
		{ "a0c0", "A00700010008C0" },
		{ "r2000", "A003FF72EC" },
		{ "uhfreader18", "04FF211995" },
		{ "uhfreader288", "04FF211995" },
		{ "m100", "BB0003000100047E" },
		{ "r200", "AA000300010004DD" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(probes); i++) {
		const struct rfid_proto *proto = start(probes[i][0]);
		const struct rfid_message probe = {
			.command = proto->probe->command,
			.data = proto->probe->data,
			.len = proto->probe->len,
		};
		u8 wire[RFID_FRAME_MAX];
		int len = proto->encode(&probe, RFID_FROM_HOST, wire);

		ASSERT_GT(len, 0);
		EXPECT_STREQ(probes[i][1], heard_hex(wire, len));
	}
}

TEST_HARNESS_MAIN
