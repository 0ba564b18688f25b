// SPDX-License-Identifier: GPL-2.0-only
/* Every value of each status byte: only a known success is one. */
#include <kselftest_harness.h>
#include <rfidtty/commands.h>

#include "support/heard.h"

#define NO_STATUS (-1)

/* clang-format off */
static const struct place {
	const char *protocol;
	u16 command;
	const char *data; /* "??" is the byte to vary; without it, the status is */
	const char *successes; /* each with a space after it */
} places[] = {
	{ "m200", 0x0003, "?? 01 0000 0800 02 1122 01 AABB", "00 FF " },
	{ "m200", 0x0004, "?? 01 0000 0800 02 1122", "00 FF " },
	{ "m200", 0x0005, "?? 01 0000 0800 02 1122", "00 FF " },
	{ "m200", 0x0006, "?? 01 0000 0800 02 1122", "00 FF " },
	{ "m200", 0x0006, "00 01 0000 0800 02 1122", "00 " },
	{ "m200", 0x0077, "", "00 " },
	{ "m200", 0x0001, "", "00 12 " },
	{ "m200-alt", 0x002f, "", "00 " },
	{ "uhfreader18", 0x03, "", "00 " },
	{ "uhfreader18", 0x05, "", "00 " },
	{ "uhfreader288", 0x06, "", "00 " },
	{ "uhfreader288", 0x45, "", "00 " },
	{ "uhfreader18", 0x01, "", "00 01 02 03 04 26 FB " },
	{ "m100", 0x49, "04 0800 1122 ??", "00 " },
	{ "m100", 0x65, "04 0800 1122 ??", "00 " },
	{ "r200", 0xb6, "??", "00 " },
	{ "m100", 0xff, "??", "" },
	{ "cl7206", 0x0109, "??", "00 " },
	{ "cl7206", 0x0211, "??", "00 " },
	{ "cl7206", 0x0213, "??", "00 " },
	{ "cl7206", 0x0400, "00000001 ??", "00 " },
	{ "cl7206", 0x1200, "0002 1122 0800 01 02 ??", "00 " },
	{ "r2000", 0x61, "??", "10 " },
	{ "r2000", 0x84, "??", "10 " },
	{ "r2000", 0x82, "0001 06 0800 1122 0000 ?? 04 01", "10 " },
	{ "r2000", 0x75, "??", "00 01 02 03 04 05 06 07 " },
	{ "r2000", 0x7d, "??", "00 01 " },
	{ "r2000", 0x8e, "??", "00 8D " },
	{ "r2000", 0xb3, "00 ??", "00 FE " },
	{ "r2000", 0xb4, "00 ??", "00 FE " },
	{ "cr802", 0x0209, "", "00 " },
	{ "cr802", 0x1007, "", "00 " },
	{ "rrhfoem04", 0x1007, "", "00 " },
	{ "rrhfoem04", 0x1006, "?? 01020304", "00 " },
	{ "rrhfoem04", 0x1009, "?? 01020304", "00 " },
	{ "rrhfoem04", 0x100e, "?? E004010203040506", "00 " },
	{ "a0c0", 0x83, "", "00 " },
};
/* clang-format on */

/* The reply's error, or NULL for a success. */
static const char *error_of(const char *protocol, u16 command, int status,
			    const char *hex)
{
	const struct rfid_proto *proto = rfid_proto_by_name(protocol);
	static char error[RFID_TEXT_SIZE];
	union {
		struct rfid_frame_record frame;
		u8 room[RFID_RECORD_MAX];
	} record = { .frame = { .protocol = proto->id, .command = command } };
	struct rfid_values *reply;

	record.frame.data_len = heard_unhex(hex, record.frame.bytes);
	if (status != NO_STATUS) {
		record.frame.flags = RFID_FRAME_HAS_STATUS;
		record.frame.status = status;
	}
	reply = rfid_values_decode(&record.frame, NULL);
	if (!reply)
		return "does not fit";
	snprintf(error, sizeof(error), "%s",
		 rfid_values_get_error(reply) ?: "");
	rfid_values_free(reply);
	return *error ? error : NULL;
}

TEST(every_other_value_fails_and_is_shown_as_a_number)
{
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		const struct place *place = &places[i];
		char successes[3 * 256 + 1] = "";

		for (unsigned int byte = 0; byte < 256; byte++) {
			char data[128], number[8], *varied;
			const char *error;

			strcpy(data, place->data);
			sprintf(number, "0x%02X", byte);
			varied = strstr(data, "??");
			if (varied)
				memcpy(varied, number + 2, 2);
			error = error_of(place->protocol, place->command,
					 varied ? NO_STATUS : (int)byte, data);
			if (!error) {
				sprintf(strchr(successes, '\0'), "%02X ", byte);
				continue;
			}
			EXPECT_NE(NULL, strstr(error, number))
			TH_LOG("%s %X %s: %s", place->protocol, place->command,
			       number, error);
		}
		EXPECT_STREQ(place->successes, successes)
		TH_LOG("%s %X", place->protocol, place->command);
	}
}

TEST(a_status_is_not_taken_for_a_value)
{
	EXPECT_EQ(NULL, error_of("r2000", 0x77, NO_STATUS, "21"));
	EXPECT_STREQ("reading the flash failed (status 0x24)",
		     error_of("r2000", 0x77, NO_STATUS, "24"));
	EXPECT_STREQ("failure (status 0x11)",
		     error_of("r2000", 0x6a, NO_STATUS, "11"));
	EXPECT_STREQ("undocumented failure (status 0xEE)",
		     error_of("r2000", 0x7e, NO_STATUS, "EE"));
	EXPECT_STREQ("undocumented failure (status 0x00)",
		     error_of("r2000", 0xb3, NO_STATUS, "00"));
	EXPECT_STREQ("does not fit", error_of("r2000", 0x60, NO_STATUS, "10"));
}

TEST_HARNESS_MAIN
