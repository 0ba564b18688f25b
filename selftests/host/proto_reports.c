// SPDX-License-Identifier: GPL-2.0-only
/* What each protocol's frames report. */
#include <kselftest_harness.h>

#include "support/heard.h"

#define SECOND_NS 1000000000ULL

static struct heard heard;
static const struct rfid_tag *const tag = &heard.tag;

static void start(const char *protocol)
{
	heard_start(&heard, protocol, RFID_FROM_READER);
}

/* clang-format off */
static const struct report {
	const char *protocol;
	u16 command, status;
	const char *data;
	const char *ids; /* each followed by a space; NULL if undecodable */
} reports[] = {
	{ "cl7206", 0x1200, 0, "0002 1122 0800 01", "1122 " },
	{ "cl7206", 0x1200, 0, "0002 1122 0800 01 7F 03 FF", "1122 " },
	{ "cl7206", 0x1200, 0, "0002 1122 0800 01 00", "1122 " },
	{ "cl7206", 0x1200, 0, "0000 0000 01", "" },
	{ "cl7206", 0x1200, 0, "0003 1122 0800 01", NULL },
	{ "cl7206", 0x1200, 0, "0002 1122 0800 01 03 0004 AABB", NULL },
	{ "cl7206", 0x1200, 0, "0002 1122 0800 01 03 00", NULL },
	{ "cl7206", 0x1200, 0, "", NULL },
	{ "cl7206", 0x1220, 0, "0002 1122 0800 01", "1122 " },
	{ "cl7206", 0x1230, 0, "E0 04 11 22", "" },
	{ "cl7206", 0x0100, 0, "0002 1122 0800 01", "" },
	{ "cl7206", 0x1100, 0, "00", NULL },
	{ "m200", 0x0001, 0x00, "FD08 01 00 02 1122", "1122 " },
	{ "m200", 0x0001, 0x00, "FD08 01 00 03 1122", NULL },
	{ "m200", 0x0001, 0x00, "FD08 01 00 00", "" },
	{ "m200", 0x0001, 0x00, "", "" },
	{ "m200", 0x0001, 0x12, "", "" },
	{ "m200", 0x0070, 0x00, "FD08 01 00 02 1122", "" },
	{ "m200", 0x0027, 0x00, "B4 01 0800 02 1122", "" },
	{ "m200", 0x0082, 0x01, "10 00", NULL },
	{ "m200-alt", 0x0027, 0x00, "B4 01 0800 02 1122 B4 02 0800 01 33", "1122 33 " },
	{ "m200-alt", 0x0027, 0x00, "B4 01 0800 02 1122 B4 02", NULL },
	{ "m200-alt", 0x0001, 0x00, "FD08 01 00 02 1122", "" },
	{ "cr802", 0x0202, 0x00, "46FFA6B8", "46FFA6B8 " },
	{ "cr802", 0x0202, 0x00, "88041FAE", "" },
	{ "cr802", 0x0202, 0x00, "46FFA6", NULL },
	{ "cr802", 0x0202, 0x0a, "", "" },
	{ "cr802", 0x0212, 0x00, "04112233445566", "04112233445566 " },
	{ "cr802", 0x1000, 0x00, "00 E001020304050607 05 E011121314151617", "E001020304050607 E011121314151617 " },
	{ "cr802", 0x1001, 0x00, "00 07060504030201E0", "E001020304050607 " },
	{ "cr802", 0x1000, 0x00, "00 E0AA0203040504E0 00 E0040203040599E0", "E00405040302AAE0 E0040203040599E0 " },
	{ "cr802-alt", 0x1000, 0x00, "00 78563412500104E0 00 E007111213141516", "E004015012345678 E007111213141516 " },
	{ "rrhfoem04", 0x1001, 0, "01 E0AA0203040504E0", "E0AA0203040504E0 " },
	{ "cr802", 0x1001, 0x00, "E001020304050607", NULL },
	{ "rrhfoem04", 0x1001, 0, "01 07060504030201E0", "E001020304050607 " },
	{ "rrhfoem04", 0x1002, 0, "02 E0010203040506E0 E011121314151617", "E0010203040506E0 E011121314151617 " },
	{ "rrhfoem04", 0x1002, 0, "02 E001020304050607", NULL },
	{ "rrhfoem04", 0x1f01, 0, "09 E001020304050607", "E001020304050607 " },
	{ "rrhfoem04", 0x1f01, 0, "09 E0010203040506", NULL },
	{ "rrhfoem04", 0x1001, 0xffff, "", "" },
	{ "rrhfoem04", 0x2f01, 0, "07 04112233445566", "04112233445566 " },
	{ "rrhfoem04", 0x2f01, 0, "07 04112233", NULL },
	{ "a0c0", 0x91, 0, "E280F30200000001506DC0A4", "E280F30200000001506DC0A4 " },
	{ "a0c0", 0x91, 1, "E280F30200000001506DC0A4", "" },
	{ "a0c0", 0x91, 0, "E280F30200000001506DC0", NULL },
	{ "r2000", 0x8a, 0, "04 1000 11223344 45", "11223344 " },
	{ "r2000", 0x8a, 0, "00000001 00000010", "" },
	{ "r2000", 0x89, 0, "00 001B 00000001", "" },
	{ "r2000", 0x89, 0, "04 3000 112233445566 45", NULL },
	{ "r2000", 0x91, 0, "04 1000 11223344 45", "" },
	{ "r2000", 0xb0, 0, "00 E004010203040506", "E004010203040506 " },
	{ "uhfreader18", 0x01, 0x03, "02 02 1122 04 33445566", "1122 33445566 " },
	{ "uhfreader18", 0x01, 0x01, "00 09", "" },
	{ "uhfreader18", 0x01, 0x01, "02 02 1122", NULL },
	{ "uhfreader18", 0x01, 0x01, "01 01 02 1122 6D", NULL },
	{ "uhfreader18", 0xee, 0x00, "11223344", "11223344 " },
	{ "uhfreader18", 0xee, 0x00, "01 02 1122 6D", NULL },
	{ "uhfreader18", 0x21, 0x00, "0502 86 02 31 80 1A 14", "" },
	{ "uhfreader288", 0x0f, 0x01, "01 02 02 1122 6D 02 3344 6E", "1122 3344 " },
	{ "uhfreader288", 0x01, 0x01, "01 00", "" },
	{ "uhfreader288", 0x01, 0x01, "01 02 1122", NULL },
	{ "uhfreader288", 0x01, 0x01, "01 01 82 1122 6D", NULL },
	{ "uhfreader288", 0x01, 0x26, "01 0010 00000004", "" },
	{ "uhfreader288", 0xee, 0x00, "01 02 1122 6D", "1122 " },
	{ "uhfreader288", 0xee, 0x28, "00000001 01000000 00000000", "" },
	{ "m100", 0x22, 0, "C9 3400 30751FEB705C5904E3D50D70 3A76", "30751FEB705C5904E3D50D70 " },
	{ "r200", 0x27, 0, "C9 3400 30751FEB705C5904E3D50D70 3A76", "30751FEB705C5904E3D50D70 " },
	{ "m100", 0x22, 0, "C9 3400 75301FEB705C5904E3D50D70 3A76", NULL },
	{ "m100", 0x22, 0, "C9 3400 3A76", NULL },
	{ "m100", 0xff, 0, "15", "" },
	{ "em4100", 0, 0, "0000000001", "0000000001 " },
	{ "em4100", 0, 0, "0000000000", "" },
};
/* clang-format on */

TEST(frames_give_their_ids_or_count_as_undecodable)
{
	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		const struct report *report = &reports[i];
		char ids[256] = "";

		start(report->protocol);
		heard_reply(&heard, report->command, report->status,
			    report->data);
		for (size_t n = 0; n < heard.tags; n++)
			snprintf(ids + strlen(ids), sizeof(ids) - strlen(ids),
				 "%s ", heard_id(&heard, n));
		EXPECT_STREQ(report->ids ? report->ids : "", ids);
		EXPECT_EQ(!report->ids, !!heard.undecodable)
		TH_LOG("%s %s", report->protocol, report->data);
	}
}

TEST(the_longest_id_fits_and_a_longer_one_gives_no_tag)
{
	u8 data[5 + RFID_ID_MAX + 1] = { [4] = RFID_ID_MAX };

	start("m200");
	heard_reply(&heard, 1, 0, heard_hex(data, sizeof(data) - 1));
	EXPECT_EQ(RFID_ID_MAX, tag->id.len);
	data[4]++;
	heard_reply(&heard, 1, 0, heard_hex(data, sizeof(data)));
	EXPECT_EQ(1U, heard.undecodable);
}

TEST(cl7206_options_in_any_order)
{
	start("cl7206");
	heard_reply(&heard, 0x1200, 0,
		    "0002 1122 0800 03  0B 0102030405060708  06 05  0A 40"
		    "09 000DF638  02 01  04 0001 FF  03 0002 E280  01 62"
		    "07 00000002 00000003  08 00000102  10 00000009  11 C4"
		    "14 01  55 06 07");
	ASSERT_EQ(1U, heard.tags);
	EXPECT_EQ(RFID_HAS_ANTENNA | RFID_HAS_PC | RFID_HAS_SUB_ANTENNA |
			  RFID_HAS_PHASE | RFID_HAS_FREQUENCY | RFID_HAS_TID |
			  RFID_HAS_RSSI_RAW | RFID_HAS_READER_TIME |
			  RFID_HAS_READER_SEQ | RFID_HAS_READ_COUNT |
			  RFID_HAS_RSSI | RFID_HAS_EAS,
		  tag->fields);
	EXPECT_EQ(3, tag->antenna);
	EXPECT_EQ(0x0800, tag->pc);
	EXPECT_EQ(5, tag->sub_antenna);
	EXPECT_EQ(0x40, tag->phase);
	EXPECT_EQ(915000U, tag->frequency_khz);
	EXPECT_STREQ("E280", heard_hex(tag->tid.bytes, tag->tid.len));
	EXPECT_EQ(98U, tag->rssi_raw);
	EXPECT_EQ(2000003U, tag->reader_time_us);
	EXPECT_EQ(0x102U, tag->reader_seq);
	EXPECT_EQ(9U, tag->read_count);
	EXPECT_EQ(-6000, tag->rssi_mbm);
}

TEST(cl7206_on_rs485)
{
	start("cl7206");
	heard_feed_hex(&heard,
		       "AA 3200 01 000B 0004 11223344 3000 01 0162 718F");
	EXPECT_EQ(0x1200, heard.frame.command);
	EXPECT_EQ(1, tag->address);
	EXPECT_EQ(RFID_HAS_ADDRESS | RFID_HAS_ANTENNA | RFID_HAS_PC |
			  RFID_HAS_RSSI_RAW,
		  tag->fields);
}

static bool stored_after(u64 wait_ns, bool numbered)
{
	heard.now_ns += wait_ns;
	heard_reply(&heard, 0x1200, 0,
		    numbered ? "0002 1122 0800 01 08 00000001" :
			       "0002 1122 0800 01");
	return tag->flags & RFID_TAG_STORED;
}

TEST(cl7206_marks_replayed_tags_until_the_end_or_a_lapse)
{
	start("cl7206");
	EXPECT_FALSE(stored_after(0, true));
	heard_reply(&heard, 0x011b, 0, "00");
	for (int i = 0; i < 5; i++)
		EXPECT_TRUE(stored_after(SECOND_NS, true));
	heard_reply(&heard, 0x011b, 0, "02");
	EXPECT_FALSE(stored_after(0, true));

	heard_reply(&heard, 0x011b, 0, "00");
	EXPECT_FALSE(stored_after(3 * SECOND_NS, true));

	/* The end is lost, and live tags follow without a break. */
	heard_reply(&heard, 0x011b, 0, "00");
	EXPECT_TRUE(stored_after(SECOND_NS, false));
	EXPECT_TRUE(stored_after(SECOND_NS, false));
	EXPECT_FALSE(stored_after(SECOND_NS, false));
}

TEST(cl7206_inputs_count_from_1)
{
	start("cl7206");
	heard_reply(&heard, 0x1101, 0, "00 01 00000002 00000003");
	ASSERT_EQ(1U, heard.inputs);
	EXPECT_EQ(1, heard.input.port);
	EXPECT_EQ(1, heard.input.level);
	EXPECT_EQ(2000003U, heard.input.reader_time_us);
}

TEST(m200_rssi_is_two_bytes)
{
	start("m200");
	heard_reply(&heard, 1, 0, "FD08 02 07 02 1122");
	EXPECT_EQ(-7600, tag->rssi_mbm);
	EXPECT_EQ(2, tag->antenna);
	EXPECT_EQ(7, tag->channel);
	EXPECT_FALSE(tag->fields & RFID_HAS_PC);
}

TEST(m200_gate_reports)
{
	u8 data[37] = { 0x50, 2, 0x11, 0x22, [36] = 9 };

	start("m200");
	heard_reply(&heard, 0x82, 1, heard_hex(data, sizeof(data)));
	EXPECT_EQ(1, heard.gate.alarm);
	EXPECT_EQ(2, heard.gate.id.len);
	EXPECT_EQ(9000U, heard.gate.reader_time_us);

	heard_reply(&heard, 0x82, 1, "20 03 00000001");
	EXPECT_EQ(RFID_DIRECTION_OUT, heard.gate.direction);
	EXPECT_EQ(3, heard.gate.inputs);
	EXPECT_FALSE(heard.gate.fields & (RFID_HAS_ID | RFID_HAS_ALARM));

	data[1] = 32;
	heard_reply(&heard, 0x82, 1, heard_hex(data, sizeof(data)));
	EXPECT_EQ(1U, heard.undecodable);
	heard_reply(&heard, 0x82, 0, "00 03 00000001");
	EXPECT_EQ(2U, heard.gates);
	EXPECT_EQ(0U, heard.tags);
}

TEST(r2000_in_both_dialects)
{
	start("r2000");
	heard_reply(&heard, 0x89, 0, "04 0800 1122 45");
	EXPECT_EQ(1, tag->antenna);
	EXPECT_EQ(865500U, tag->frequency_khz);
	EXPECT_EQ(-6100, tag->rssi_mbm);

	heard_reply(&heard, 0x89, 0, "EF 0800 1122 5A");
	EXPECT_EQ(4, tag->antenna);
	EXPECT_EQ(928000U, tag->frequency_khz);
	EXPECT_EQ(-3900, tag->rssi_mbm);

	heard_reply(&heard, 0x89, 0, "F0 0800 1122 67");
	EXPECT_FALSE(tag->fields & (RFID_HAS_RSSI | RFID_HAS_FREQUENCY));
	EXPECT_EQ(0x67U, tag->rssi_raw);

	heard_reply(&heard, 0x89, 0, "01 0800 1122 E644C7F0 0DC46A");
	EXPECT_EQ(1, tag->antenna);
	EXPECT_EQ(902250U, tag->frequency_khz);
	EXPECT_EQ(0xe644c7f0, tag->rssi_raw);
	EXPECT_FALSE(tag->fields & RFID_HAS_RSSI);
}

TEST(r2000_antennas_5_to_8)
{
	start("r2000");
	for (int antenna = 5; antenna <= 8; antenna++) {
		char data[32];

		sprintf(data, "%02X 0800 1122 C5", 4 + antenna - 5);
		heard_reply(&heard, 0x8a, 0, data);
		EXPECT_EQ(antenna, tag->antenna);
		EXPECT_EQ(-6100, tag->rssi_mbm);
		EXPECT_EQ(0x45U, tag->rssi_raw);
	}
}

TEST(r2000_with_phase)
{
	start("r2000");
	heard_reply(&heard, 0x8b, 0, "06 1000 11223344 D2 0FA1");
	EXPECT_STREQ("11223344", heard_id(&heard, 0));
	EXPECT_EQ(7, tag->antenna);
	EXPECT_EQ(-4800, tag->rssi_mbm);
	EXPECT_TRUE(tag->fields & RFID_HAS_WIDE_PHASE);
	EXPECT_EQ(0xfa1U, tag->wide_phase);
}

#define EPC "3039606303C74380001A0559"
#define TID "E280117003C74380001A0559"

TEST(r2000_tells_a_fast_tid_from_a_long_epc)
{
	static const char *const reports[] = {
		"04 6800" EPC "DE24" TID "52",
		"04 6800" EPC "DE24" TID "D2 0102",
		"01 6800" EPC "DE24" TID "E644C7F0 0DC46A",
	};

	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		start("r2000");
		heard_reply(&heard, 0x8b, 0, reports[i]);
		EXPECT_STREQ(EPC, heard_id(&heard, 0));
		EXPECT_STREQ(TID, heard_hex(tag->tid.bytes, tag->tid.len));
		EXPECT_EQ(0x3000, tag->pc);
	}

	heard_reply(&heard, 0x89, 0, "04 6800" EPC "DE25" TID "52");
	EXPECT_EQ(26, tag->id.len);
	EXPECT_FALSE(tag->fields & RFID_HAS_TID);
}

TEST(uhfreader_antennas_tids_and_alarms)
{
	start("uhfreader288");
	heard_reply(&heard, 1, 1, "04 01 8E 1122 E28011052000000000000001 6D");
	EXPECT_STREQ("1122", heard_id(&heard, 0));
	EXPECT_STREQ("E28011052000000000000001",
		     heard_hex(tag->tid.bytes, tag->tid.len));
	EXPECT_EQ(3, tag->antenna);
	EXPECT_EQ(0x6dU, tag->rssi_raw);
	heard_reply(&heard, 1, 1, "05 01 02 1122 6D");
	EXPECT_FALSE(tag->fields & RFID_HAS_ANTENNA);

	start("uhfreader18");
	heard_reply(&heard, 0xee, 0xee, "");
	EXPECT_EQ(1, heard.gate.alarm);
}

TEST_HARNESS_MAIN
