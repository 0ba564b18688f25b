// SPDX-License-Identifier: GPL-2.0-only
/* What an allow list is read as, and what refuses it. */
#include <kselftest_harness.h>

#include "common/list/list.h"

#define A "3039606303C74380001A0559"
#define B "E28011700000000000000001"
#define BOTH A "\n" B "\n"

/* @wanted is the ids, or else a part of the refusal. */
struct example {
	const char *text;
	const char *wanted;
	const char *column;
	const char *format;
};

#define CASE(...)                   \
	{                           \
		.text = __VA_ARGS__ \
	}

static const struct example accepted[] = {
	CASE(A "\r" B, BOTH),
	CASE("# a \"quote\n// b\n\n \t\n" A " # Stores, east\n\t" B " \n",
	     BOTH),
	CASE("0x3039606303c74380001a0559\nE280-1170-0000-0000-0000-0001", BOTH),
	CASE("30396063 03C74380 001A0559\n0xE2 0x80\n04:a3\n3E-23\n12E4",
	     A "\nE280\n04A3\n3E23\n12E4\n"),
	CASE("'" A "\n=\"" B "\"", BOTH),
	CASE("\u00A0" A "\u200B\n\"" B "\"", BOTH),
	CASE(A "\n" A, A "\n" A "\n"),
	CASE("EPC\n" BOTH, BOTH),
	CASE("RFID tags\nExported 2026-03-01\n\nname,epc\nx," A "\ny," B, BOTH),
	CASE("Exported,2026-03-01\nYear,2026\nname,epc\nx," A, A "\n"),
	CASE("sep=;\nName, first;Tag ID\na,b;" A "\n;\n\"c;d\"; \"" B "\" ",
	     BOTH),
	CASE("\"Valid\nuntil\",UID\n\"a\n\"\"b\"\"\"," A "\n5\" disc," B, BOTH),
	CASE("id,tid,epc\n10," B "," A, A "\n"),
	CASE("id\tcard_no\n10\t" A "\n\t" B, BOTH),
	CASE("name|badge\nx|" A, A "\n"),
	CASE("#,name,epc\n1,x," A "\n# 2,y," B "\n#y,z," B, A "\n"),
	CASE("name,epc\n\"# gone, for now\",\nx," A, A "\n"),
	CASE("epc,name\n" A ",Stores, east\n#" B ",gone", A "\n"),
	CASE("epc,name\n" A ",x\nepc,name\n" B ",y", BOTH),
	CASE(A ",card\n" B ",y", BOTH),
	CASE("1,x," A "\n2,y," B, BOTH),
	CASE("Schlüssel;epc\n" A ";" B, A "\n", "SCHLüSSEL"),
	CASE("old,new\n" B "," A, A "\n", "2"),
	CASE(B "," A, A "\n", "2"),
	CASE("00000020\n00000021", "00000020\n00000021\n"),
	CASE("300000000000000000000000", "300000000000000000000000\n"),
	CASE("0x300834123456789000000000", "300834123456789000000000\n"),
	CASE("0005744819", "0005744819\n", NULL, "hex"),
	CASE("0005744819\n5744819\n4294967295",
	     "0057A8B3\n0057A8B3\nFFFFFFFF\n", NULL, "decimal"),
	CASE("087,43187\n255:65535\n\"8, 1\"", "57A8B3\nFFFFFF\n080001\n", NULL,
	     "facility"),
	CASE("facility,card\n087,43187", "57A8B3\n", NULL, "facility"),
	CASE("card,name,site code\n43187,x,87", "57A8B3\n", NULL, "facility"),
	CASE("card\n087,43187", "57A8B3\n", NULL, "facility"),
	CASE("name;card\nx;087,43187", "57A8B3\n", NULL, "facility"),
	CASE("name,card\nx,\"087,43187\"", "57A8B3\n", NULL, "facility"),
	CASE("30 34 2*\n" A "\n3034257BF400/38\n3034/16",
	     "30342*\n" A "\n3034257BF4/38\n3034*\n"),
};

static const struct example refused[] = {
	CASE("\n", "empty"),
	CASE("# nothing\nname,epc\n,\n", "empty"),
	CASE(A "\n3.00834E+23",
	     "line 2: \"3.00834E+23\" was damaged by a spreadsheet"),
	CASE("3,00834E+23\n" A, "line 1: \"3,00834E+23\" was damaged"),
	CASE("x;epc\ny;3E+23", "line 2: \"3E+23\" was damaged"),
	CASE(A "\n300834123456789000000000",
	     "line 2: \"300834123456789000000000\" looks rounded"),
	CASE(A "\r\n\r\n4A3B2C1", "line 3: \"4A3B2C1\" has an odd number"),
	CASE("4:A3:2:C1", "odd number"),
	CASE("3O39606303C74380001A0559\n" B, "line 1: \"3O39"),
	CASE("epc\nlost\n" A, "line 2: \"lost\" is not a hex id"),
	CASE("name,epc\nx,card\ny," A, "line 2: \"card\" is not"),
	CASE(A "\nepc\n" B, "line 2: \"epc\" is not"),
	CASE(BOTH "Total: 2", "line 3"),
	CASE(A "\n#N/A\n", "line 2: \"#N/A\""),
	CASE("epc,name\n" A ",x\n#REF!,y", "line 3: \"#REF!\""),
	CASE("name,epc\n#\"x\ny\"," A, "line 3: this may be the rest"),
	CASE("no,epc\n#1," A, "line 2: this could be a comment"),
	CASE("AABBCCDD EEFF0011", "several values"),
	CASE(A " " B, "several values"),
	CASE(A "\n2026-03-01", "line 2: \"2026-03-01\" may be several"),
	CASE(A "," B, "line 1: several cells"),
	CASE(A "\n" A "\t" B, "line 2"),
	CASE(A "\n30,39,60,63", "line 2"),
	CASE("name,room,epc\nStores, east,1024," A, "line 2: \"Stores, east"),
	CASE("name,epc\n\"x," A "\ny," B, "line 2: a quote is not closed"),
	CASE("name,epc\n\"x," A "\n\"y\"," B, "line 2: a quote is not closed"),
	CASE("\"3039\"6063", "not a hex id"),
	CASE("uid,card\n" A "," B, "both \"uid\" and \"card\""),
	CASE("Schlüssel\n" A, "--column"),
	CASE("name,epc\nx," A, "no column is headed \"key\"", "key"),
	CASE(BOTH, "no column is headed \"key\"", "key"),
	CASE("x," A, "line 1", "3"),
	CASE("0005744819\n0013530444",
	     "line 1: \"0005744819\" looks like a decimal"),
	CASE("0005744819\n0013530444\n00097769B0", "looks like a decimal"),
	CASE("card\n13530444", "line 2: \"13530444\" looks like a decimal"),
	CASE("5744819", "--id-format"),
	CASE("087,43187", "looks like facility,card"),
	CASE("4294967296", "not a card number", NULL, "decimal"),
	CASE("120057A8B3", "not a decimal", NULL, "decimal"),
	CASE("1\n5,744,819", "line 2", NULL, "decimal"),
	CASE("1\n57*", "line 2", NULL, "decimal"),
	CASE("256,1", "out of range", NULL, "facility"),
	CASE("1,1\n1,65536", "line 2", NULL, "facility"),
	CASE("08765536", "not facility,card", NULL, "facility"),
	CASE("*", "prefix rule"),
	CASE("3*", "fewer than 8 bits"),
	CASE("30*34", "prefix rule"),
	CASE("3034/17", "prefix rule"),
	CASE("3035/15", "bits set beyond"),
	CASE(A A A A A "112233", "62 bytes"),
	CASE("\x1B[2J", "\"\\x1B[2J\""),
};

static struct problem problem;
static struct list list;

static int read_text(const char *text, const struct list_options *options)
{
	FILE *in = fmemopen((void *)text, strlen(text), "r");
	int result = list_read(&list, in, options, &problem);

	fclose(in);
	return result;
}

static int read_example(const struct example *example)
{
	struct list_options options = { .column = example->column };

	if (example->format)
		list_options_set_format(&options, example->format);
	return read_text(example->text, &options);
}

static int read_repeated(const char *line, size_t count)
{
	char *text = malloc(count * strlen(line) + 1), *end = text;
	int result;

	while (count--)
		end = stpcpy(end, line);
	result = read_text(text, &(struct list_options){ 0 });
	free(text);
	return result;
}

TEST(lists_as_people_keep_them)
{
	for (size_t i = 0; i < ARRAY_SIZE(accepted); i++) {
		char ids[512] = "";
		FILE *out = fmemopen(ids, sizeof(ids), "w");

		if (read_example(&accepted[i]))
			fputs(problem.text, out);
		else
			list_print(out, &list);
		fclose(out);
		list_free(&list);
		EXPECT_STREQ(accepted[i].wanted, ids)
		TH_LOG("from: %s", accepted[i].text);
	}
}

TEST(doubt_refuses_the_whole_file)
{
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++) {
		*problem.text = '\0';
		EXPECT_EQ(-1, read_example(&refused[i]));
		EXPECT_TRUE(strstr(problem.text, refused[i].wanted))
		TH_LOG("%s gave: %s", refused[i].text, problem.text);
		list_free(&list);
	}
}

TEST(number_among_hex_ids_is_pointed_out)
{
	ASSERT_EQ(0, read_text(BOTH "1234\n", &(struct list_options){ 0 }));
	EXPECT_TRUE(strstr(list.warnings[0].text, "line 3: \"1234\""));
	list_free(&list);
}

TEST(empty_list_only_when_asked_for)
{
	ASSERT_EQ(0, read_text("epc\n",
			       &(struct list_options){ .allow_empty = true }));
	EXPECT_EQ(0U, list.id_count);
}

TEST(limits_are_the_drivers)
{
	ASSERT_EQ(0, read_repeated("AB\n", RFID_LIST_IDS_MAX));
	EXPECT_EQ(1000000U, list.id_count);
	list_free(&list);
	ASSERT_EQ(-1, read_repeated("AB\n", RFID_LIST_IDS_MAX + 1));
	EXPECT_STREQ("line 1000001: more than the limit of 1000000 ids",
		     problem.text);

	EXPECT_EQ(0, read_repeated("AB*\n", RFID_LIST_PREFIXES_MAX));
	ASSERT_EQ(-1, read_repeated("AB*\n", RFID_LIST_PREFIXES_MAX + 1));
	EXPECT_STREQ("line 65: more than the limit of 64 prefix rules",
		     problem.text);
}

TEST_HARNESS_MAIN
