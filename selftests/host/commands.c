// SPDX-License-Identifier: GPL-2.0-only
/* The command tables, the encoder, the decoder and the parser of values. */
#include <errno.h>
#include <kselftest_harness.h>

#include "common/hex.h"
#include "support/transcript.h"

#define M200 RFID_PROTOCOL_M200
#define LOWER "abcdefghijklmnopqrstuvwxyz0123456789"
#define WORDS(...) ((char *[]){ __VA_ARGS__, NULL })

static const char *frame_of(unsigned int protocol, char **words)
{
	static char hex[HEX_SIZE(RFID_WIRE_MAX)];
	struct rfid_values *request = transcript_request(protocol, words);
	uint8_t wire[RFID_WIRE_MAX];
	int len = request ? rfid_values_encode_frame(request, RFID_ADDRESS_ANY,
						     wire, sizeof(wire)) :
			    -1;

	snprintf(hex, sizeof(hex), "%s",
		 request && len < 0 ? rfid_values_get_error(request) : "");
	rfid_values_free(request);
	return len < 0 ? hex : hex_format(hex, wire, len);
}

/* Documentation/protocols credits the sources of the frames in these two tests. */
TEST(requests_are_the_known_frames)
{
	EXPECT_STREQ("CFFF0001050000000000F5B5",
		     frame_of(M200, WORDS("inventory")));
	EXPECT_STREQ("CFFF00720017A5", frame_of(M200, WORDS("GET_PARAMETERS")));
	EXPECT_STREQ("AA02100002010171AD",
		     frame_of(RFID_PROTOCOL_CL7206,
			      WORDS("inventory", "mode=continuous")));
	EXPECT_STREQ("AABB09000000030246AA00A6B8F3",
		     frame_of(RFID_PROTOCOL_CR802,
			      WORDS("select", "uid=46AAA6B8")));
	EXPECT_STREQ("A003FF72EC",
		     frame_of(RFID_PROTOCOL_R2000, WORDS("get-version")));
	EXPECT_STREQ("BB0027000322FFFF4A7E",
		     frame_of(RFID_PROTOCOL_M100,
			      WORDS("multiple-inventory", "rounds=65535")));
}

static void take_frame(const struct rfid_record *record, void *text)
{
	struct rfid_values *reply;

	if (record->type != RFID_RECORD_FRAME)
		return;
	reply = rfid_values_decode((const void *)record, NULL);
	if (reply)
		transcript_add_reply(reply, text);
	rfid_values_free(reply);
}

static const char *fields_of(unsigned int protocol, const char *hex)
{
	static char text[TRANSCRIPT_REPLY_SIZE];
	struct rfid_decoder *decoder =
		rfid_decoder_new(protocol, 0, take_frame, text);
	uint8_t wire[RFID_WIRE_MAX];
	struct problem problem;

	*text = '\0';
	rfid_decoder_feed(decoder, wire,
			  hex_parse(hex, wire, sizeof(wire), &problem), 0);
	rfid_decoder_flush(decoder);
	rfid_decoder_free(decoder);
	return text;
}

TEST(known_frames_give_their_fields)
{
	EXPECT_STREQ("rssi=-76\nantenna=1\nchannel=0\nepc=00000020\n",
		     fields_of(M200, "CF0100010A00FD0801000400000020B387"));
	EXPECT_STREQ("antenna=1\nrate=27\ntotal=1\n",
		     fields_of(RFID_PROTOCOL_R2000,
			       "A00A018900001B00000001B0"));
	EXPECT_STREQ("channel=1\nantenna=6\npc=0x3000\n"
		     "epc=3039606303C74380001A0559\nrssi_raw=82\n",
		     fields_of(RFID_PROTOCOL_R2000,
			       "A01301890530003039606303C74380001A0559D28B"));
	EXPECT_STREQ("uid=46FFA6B8\n",
		     fields_of(RFID_PROTOCOL_CR802,
			       "AABB0A00525102020046FFA6B8A4"));
	EXPECT_STREQ(
		"major=5\nminor=2\nreader_type=0x86\ngen2=on\niso18000_6b=off\n"
		"band=us\nlast_channel=49\nfirst_channel=0\npower=26\nscan_time=2000\n",
		fields_of(RFID_PROTOCOL_UHFREADER18,
			  "0D0021000502860231801A14975C"));
}

static struct rfid_values *reply_with(unsigned int protocol, unsigned int code,
				      const char *hex)
{
	union {
		struct rfid_frame_record frame;
		uint8_t room[256];
	} record = { .frame = { .protocol = protocol, .command = code } };
	struct problem problem;

	record.frame.data_len =
		hex_parse(hex, record.frame.bytes, 128, &problem);
	return rfid_values_decode(&record.frame, NULL);
}

TEST(replies_that_are_short_long_or_failed)
{
	struct rfid_values *reply =
		reply_with(RFID_PROTOCOL_CL7206, 0x0204, "63AB");
	char text[8];

	ASSERT_NE(NULL, reply);
	EXPECT_EQ(2, rfid_values_format(reply, "band", 0, text, sizeof(text)));
	EXPECT_STREQ("99", text);
	EXPECT_EQ(1U, rfid_values_get_count(reply, "extra"));
	EXPECT_EQ(-1, rfid_values_format(reply, "extra", 0, text, 2));
	rfid_values_free(reply);

	/* No field of a table may share the name of the bytes left over. */
	reply = reply_with(RFID_PROTOCOL_CL7206, 0x0124, "010002AABBCC");
	ASSERT_NE(NULL, reply);
	EXPECT_EQ(1U, rfid_values_get_count(reply, "extra"));
	rfid_values_free(reply);

	reply = reply_with(RFID_PROTOCOL_CL7206, 0x0211, "07");
	ASSERT_NE(NULL, reply);
	EXPECT_EQ(7, rfid_values_get_status(reply));
	EXPECT_STREQ("the tag's memory is locked (status 0x07)",
		     rfid_values_get_error(reply));
	EXPECT_STREQ("tag lost",
		     rfid_status_text(RFID_PROTOCOL_CL7206, 0x0213, 7));
	rfid_values_free(reply);

	EXPECT_EQ(NULL,
		  reply_with(RFID_PROTOCOL_CL7206, 0x0100, "00010013FFFF41"));
	EXPECT_EQ(EPROTO, errno);
	EXPECT_EQ(NULL, reply_with(RFID_PROTOCOL_CL7206, 0x0777, "00"));
	EXPECT_EQ(ENOENT, errno);
}

/* The value as it is then shown, or the name of the error. */
static const char *parsed(const char *command, const char *field,
			  const char *text)
{
	static char shown[RFID_TEXT_SIZE];
	struct rfid_values *request = rfid_values_new(M200, command);

	if (rfid_values_parse(request, field, text) ||
	    rfid_values_format(request, field, 0, shown, sizeof(shown)) < 0)
		strcpy(shown, strerrorname_np(errno));
	rfid_values_free(request);
	return shown;
}

TEST(values_are_taken_as_people_write_them)
{
	static const char *const cases[][4] = {
		{ "set-power", "power", " 26 dBm", "26" },
		{ "set-power", "POWER", "0x1A", "26" },
		{ "set-power", "power", "34", "ERANGE" },
		{ "set-power", "power", "-1", "ERANGE" },
		{ "set-power", "power", "26.5", "ERANGE" },
		{ "set-power", "power", "26 mW", "EINVAL" },
		{ "set-power", "power", "2e1", "EINVAL" },
		{ "set-power", "power", "", "EINVAL" },
		{ "set-power", "power", "18446744073709551642", "EINVAL" },
		{ "set-power", "watts", "1", "ENOENT" },
		{ "set-parameters", "buzzer-time", "0.07s", "70" },
		{ "set-parameters", "buzzer_time", "15", "ERANGE" },
		{ "set-parameters", "baud", "9600", "9600" },
		{ "set-parameters", "baud", "4", "ERANGE" },
		{ "set-parameters", "region", "EU", "eu" },
		{ "set-parameters", "region", "mars", "EINVAL" },
		{ "set-parameters", "wiegand", "yes", "on" },
		{ "set-rssi-filter", "base", "-70", "-70" },
		{ "set-network", "ip", "192.0.2.10", "192.0.2.10" },
		{ "set-network", "ip", "192.0.2.256", "EINVAL" },
		{ "set-network", "mac", "02-00-00-0a-0b-0c",
		  "02:00:00:0A:0B:0C" },
		{ "set-network", "mac", "02:00", "ERANGE" },
		{ "write-tag", "data", "0xde 0xad", "DEAD" },
		{ "write-tag", "data", "DEA", "EINVAL" },
		{ "write-tag", "data", "DEADBE", "ERANGE" },
		{ "set-wifi", "ssid", "0123456789012345678901234567890123",
		  "ERANGE" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_STREQ(cases[i][3],
			     parsed(cases[i][0], cases[i][1], cases[i][2]))
		TH_LOG("%s=%s", cases[i][1], cases[i][2]);
	}
}

TEST(fields_must_be_there_and_go_together)
{
	EXPECT_STREQ("the field power is missing: 0 to 33 dBm",
		     frame_of(M200, WORDS("set-power")));
	EXPECT_STREQ("give seconds or rounds, not both",
		     frame_of(M200,
			      WORDS("inventory", "seconds=1", "rounds=1")));
	EXPECT_STREQ("mask_bits does not agree with the length of mask",
		     frame_of(M200,
			      WORDS("select-mask", "mask=E2", "mask_bits=9")));
	EXPECT_STREQ("power takes 1, 4 or 8 values",
		     frame_of(RFID_PROTOCOL_R2000,
			      WORDS("set-power", "power=1,2")));
}

static bool is_destructive(unsigned int protocol, char **words)
{
	struct rfid_values *request = transcript_request(protocol, words);
	bool destructive = rfid_values_is_destructive(request);

	rfid_values_free(request);
	return destructive;
}

TEST(a_write_is_destructive_where_it_can_lock_a_card)
{
	static const unsigned int protocols[] = { RFID_PROTOCOL_CR802,
						  RFID_PROTOCOL_RRHFOEM04 };

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		unsigned int protocol = protocols[i];

		EXPECT_TRUE(is_destructive(protocol,
					   WORDS("write-block", "block=127")));
		EXPECT_FALSE(is_destructive(protocol,
					    WORDS("write-block", "block=131")));
		EXPECT_TRUE(is_destructive(protocol,
					   WORDS("write-block", "block=143")));
		EXPECT_TRUE(is_destructive(protocol,
					   WORDS("write-page", "page=3")));
		EXPECT_FALSE(is_destructive(protocol,
					    WORDS("write-page", "page=4")));
	}
}

static bool is_a_name(const char *name, const char *characters)
{
	return *name && !name[strspn(name, characters)];
}

TEST(the_tables_are_well_formed)
{
	const struct rfid_field *field;
	const struct rfid_cmd *cmd;

	for (unsigned int protocol = 0; rfid_protocol_name(protocol);
	     protocol++) {
		for (size_t i = 0; (cmd = rfid_cmd_at(protocol, i)); i++) {
			const char *name = rfid_cmd_get_name(cmd);

			EXPECT_EQ(cmd, rfid_cmd_find(protocol, name));
			EXPECT_TRUE(is_a_name(name, LOWER "-"));
			EXPECT_TRUE(
				!strstr(name, "kill") ||
				is_destructive(protocol, WORDS((char *)name)))
			TH_LOG("%s", name);

			for (size_t at = 0;
			     (field = rfid_cmd_get_field(cmd, RFID_SIDE_REQUEST,
							 at));
			     at++) {
				name = rfid_field_get_name(field);
				EXPECT_TRUE(is_a_name(name, LOWER "_"));
				EXPECT_TRUE((strcmp(name, "key") &&
					     strcmp(name, "password")) ||
					    rfid_field_get_flags(field) &
						    RFID_FIELD_FLAG_SECRET);
			}
		}
	}
}

TEST_HARNESS_MAIN
