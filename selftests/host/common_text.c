// SPDX-License-Identifier: GPL-2.0-only
/* Escaping, reading text in any encoding, hex, and the forms of an id. */
#include <kselftest_harness.h>

#include "common/hex.h"
#include "common/ids.h"
#include "common/paste/paste.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static char result[1024];
static struct problem problem;

static const char *printed(void (*print)(FILE *, const void *, size_t),
			   const char *text, size_t len)
{
	FILE *out = fmemopen(result, sizeof(result), "w");

	print(out, text, len);
	fclose(out);
	return result;
}

/* Each line followed by a bar, or the problem. */
static const char *lines(const char *text, size_t len)
{
	struct text_reader reader = { .in = fmemopen((void *)text, len, "r") };
	char *end = result, *line;
	int got;

	*end = '\0';
	while ((got = text_read_line(&reader, &line, &problem)) > 0)
		end = stpcpy(stpcpy(end, line), "|");
	text_reader_free(&reader);
	fclose(reader.in);
	return got ? problem.text : result;
}

static void append_hex(const uint8_t *bytes, size_t len, enum rfid_from from,
		       void *context)
{
	hex_format(result + strlen(result), bytes, len);
}

static const char *pasted(const char *text, size_t len)
{
	const struct paste_options options = { .take = append_hex };
	FILE *in = fmemopen((void *)text, len, "r");
	struct paste_report report;
	int failed;

	*result = '\0';
	failed = paste_read(in, &options, &report, &problem);
	fclose(in);
	/* Without the advice. */
	*strchrnul(problem.text, ';') = '\0';
	return failed ? problem.text : result;
}

static const char *shown(enum id_format format, const char *hex)
{
	uint8_t id[RFID_ID_MAX];

	id_to_text(result, format, id,
		   hex_parse(hex, id, sizeof(id), &problem));
	return result;
}

TEST(terminal_gets_no_control_characters)
{
	EXPECT_STREQ("\\x1B[2J\\x00\\x0Aé\\xFF\\xC2\\x9B",
		     printed(text_print, BYTES("\x1B[2J\0\né\xFF\xC2\x9B")));
	EXPECT_STREQ("\\xE2\\x80\\x8F",
		     printed(text_print, BYTES("\xE2\x80\x8F")));
	EXPECT_STREQ("ab", text_escape(result, 6, BYTES("ab\ncd")));
}

TEST(json_is_valid_for_any_bytes)
{
	EXPECT_STREQ(
		"\"\\\"\\\\\\u000A\\u0000é\\u00C0\\u0080\\u00ED\\u00A0\\u0080\"",
		printed(text_print_json,
			BYTES("\"\\\n\0é\xC0\x80\xED\xA0\x80")));
}

TEST(csv_cells_start_no_formula)
{
	EXPECT_STREQ("door", printed(text_print_csv, BYTES("door")));
	EXPECT_STREQ("'=1+1", printed(text_print_csv, BYTES("=1+1")));
	EXPECT_STREQ("' @a", printed(text_print_csv, BYTES(" @a")));
	EXPECT_STREQ("\\x09=1", printed(text_print_csv, BYTES("\t=1")));
	EXPECT_STREQ("\"'-a,\"\"b\"", printed(text_print_csv, BYTES("-a,\"b")));
}

TEST(numbers_are_whole_and_in_range)
{
	static const char *const bad[] = {
		"",   "1.0", "1,000", "0x",  " 1",
		"1s", "+1",  "101",   "-11", "99999999999999999999"
	};
	long long value;

	EXPECT_TRUE(text_to_number("010", -10, 100, &value) && value == 10);
	EXPECT_TRUE(text_to_number("0X1f", -10, 100, &value) && value == 31);
	EXPECT_TRUE(text_to_number("-10", -10, 100, &value) && value == -10);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_FALSE(text_to_number(bad[i], -10, 100, &value));
}

TEST(every_line_end_is_one)
{
	EXPECT_STREQ("a|b|c||d|", lines(BYTES("a\nb\r\nc\r\rd")));
	EXPECT_STREQ("a|", lines(BYTES("a\r\n\x1A")));
	EXPECT_STREQ("a|", lines(BYTES("a")));
}

TEST(every_encoding_becomes_utf8)
{
	EXPECT_STREQ("é|b|", lines(BYTES("\xEF\xBB\xBFé\n\xEF\xBB\xBF"
					 "b")));
	EXPECT_STREQ("é€|", lines(BYTES("\xE9\x80")));
	EXPECT_STREQ("é|\U0001F511|",
		     lines(BYTES("\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\x11\xDD")));
	EXPECT_STREQ("é|", lines(BYTES("\xFE\xFF\0\xE9")));
	EXPECT_STREQ("ab|", lines(BYTES("a\0b\0")));
	EXPECT_STREQ("ab|", lines(BYTES("\0a\0b")));
	EXPECT_STREQ("a|", lines(BYTES("\xFF\xFE\0\0a\0\0\0")));
	EXPECT_STREQ("a|", lines(BYTES("\0\0\xFE\xFF\0\0\0a")));
}

TEST(what_is_not_text_is_refused_with_its_line)
{
	EXPECT_TRUE(
		strstr(lines(BYTES("ab\nc\0d")), "line 2: this is not text"));
	EXPECT_TRUE(strstr(lines(BYTES("\xFF\xFE\n\0a")), "line 2: a UTF-16"));
	EXPECT_TRUE(strstr(lines(BYTES("\xFF\xFE\x3D\xD8x\0")),
			   "line 1: a UTF-16"));
}

TEST(hex_is_read_as_pasted)
{
	EXPECT_STREQ(
		"AABB0C0D05EEFF1122",
		pasted(BYTES(
			"\xEF\xBB\xBF"
			"aa Bb\r\n\r\n0x0c,0X0D, 0x5 # note\nee:ff-0x110x22")));
	EXPECT_STREQ("line 2: \"GG\" is not hex", pasted(BYTES("AA\nBB GG")));
	EXPECT_STREQ("line 1: \"0x\" is not hex", pasted(BYTES("0x")));
	EXPECT_STREQ("line 3: \"ABC\" has an odd number of hex digits",
		     pasted(BYTES("\r\rAA ABC D")));
	EXPECT_STREQ("line 1: \"\\x1Bc\" is not hex", pasted(BYTES("AA BB \x1B"
								   "c")));
}

TEST(hex_argument_respects_its_room)
{
	uint8_t bytes[2];

	EXPECT_EQ(0, hex_parse("", bytes, sizeof(bytes), &problem));
	EXPECT_EQ(2, hex_parse("01 02", bytes, sizeof(bytes), &problem));
	EXPECT_EQ(-1, hex_parse("01 0203", bytes, sizeof(bytes), &problem));
}

TEST(id_shows_as_printed_on_the_card)
{
	EXPECT_STREQ("0005744819", shown(ID_FORMAT_DECIMAL, "120057A8B3"));
	EXPECT_STREQ("087,43187", shown(ID_FORMAT_FACILITY, "120057A8B3"));
	EXPECT_STREQ("4294967295", shown(ID_FORMAT_DECIMAL, "FFFFFFFFFF"));
	EXPECT_STREQ("008,27885", shown(ID_FORMAT_FACILITY, "62E3086CED"));
	EXPECT_STREQ("57A8B3", shown(ID_FORMAT_DECIMAL, "57A8B3"));
}

/* Company 0614141 is that of the examples which GS1 publishes. */
TEST(epc_shows_as_its_uri)
{
	static const char *const cases[][2] = {
		{ "3039606303C74380001A0559",
		  "urn:epc:id:sgtin:360844.0990478.1705305" },
		{ "3074257BF7194E4000001A85",
		  "urn:epc:id:sgtin:0614141.812345.6789" },
		{ "3174257BF4499602D2000000",
		  "urn:epc:id:sscc:0614141.1234567890" },
		{ "3274257BF46072000000162E",
		  "urn:epc:id:sgln:0614141.12345.5678" },
		{ "3374257BF40C0E400000162E",
		  "urn:epc:id:grai:0614141.12345.5678" },
		{ "3474257BF40000000000162E", "urn:epc:id:giai:0614141.5678" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][1], shown(ID_FORMAT_GS1, cases[i][0]));
	EXPECT_STREQ("urn:epc:id:sgln:000000000001..2",
		     shown(ID_FORMAT_GS1, "320000000000040000000002"));
}

TEST(epc_that_breaks_the_standard_stays_hex)
{
	static const char *const cases[] = {
		"307C257BF7194E4000001A85", /* partition 7 */
		"3077FFFFFF194E4000001A85", /* a company of too many digits */
		"3174257BF4499602D2000001", /* reserved bits */
		"3574257BF7194E4000001A85", /* another scheme */
		"3074257BF7194E4000001A",
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i], shown(ID_FORMAT_GS1, cases[i]));
}

TEST_HARNESS_MAIN
