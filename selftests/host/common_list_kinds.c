// SPDX-License-Identifier: GPL-2.0-only
/* Lists that other programs wrote: what is taken, what is said, and the options. */
#include <kselftest_harness.h>

#include "common/list/list.h"

#define EPC "3039606303C74380001A0559"
#define ADA "04A32B1C"
#define BOB "5D00E17F"
#define BOTH ADA " " BOB
#define EM "120057A8B3"
#define EM_TEXT "31 32 30 30 35 37 41 38 42 33"
#define M100_REPORT "BB02220011C93000" EPC "DE24617E"
#define LONG_UID "04A1B2C3D4E580"

#define REFUSED NULL
#define QUIET NULL
#define HEX .format_given = true
#define DECIMAL .format = ID_FORMAT_DECIMAL, .format_given = true
#define FACILITY .format = ID_FORMAT_FACILITY, .format_given = true
#define STRIP(what) .strip = 1 << LIST_##what
#define REVERSED .reversed = true, .order_given = true

struct example {
	const char *text;
	const char *ids; /* with spaces between */
	const char *message; /* a part of the refusal or of the warnings */
	struct list_options options;
};

#define CASE(text, ids, message, ...) \
	{                             \
		text, ids, message,   \
		{                     \
			__VA_ARGS__   \
		}                     \
	}

static void check(struct __test_metadata *_metadata,
		  const struct example *example)
{
	FILE *in = fmemopen((void *)example->text, strlen(example->text), "r");
	char ids[512] = "", said[4096] = "";
	struct problem problem;
	struct list list;
	bool right;

	if (list_read(&list, in, &example->options, &problem)) {
		strcpy(said, problem.text);
		right = !example->ids;
	} else {
		FILE *out = fmemopen(ids, sizeof(ids), "w");

		list_print(out, &list);
		fclose(out);
		for (char *at = ids; (at = strchr(at, '\n'));)
			*at = at[1] ? ' ' : '\0';
		for (unsigned int i = 0; i < list.warning_count; i++)
			strcat(said, list.warnings[i].text);
		right = example->ids && !strcmp(ids, example->ids);
		list_free(&list);
	}
	fclose(in);
	right &= example->message ? !!strstr(said, example->message) : !*said;
	EXPECT_TRUE(right)
	TH_LOG("%s\ngave: %s\nsaid: %s", example->text, ids, said);
}

#define KIND(name, ...)                                              \
	TEST(name)                                                   \
	{                                                            \
		static const struct example all[] = { __VA_ARGS__ }; \
		for (size_t i = 0; i < ARRAY_SIZE(all); i++)         \
			check(_metadata, &all[i]);                   \
	}

/* clang-format off */
KIND(check_bytes,
	CASE(EM "5E", EM "5E", "use --strip xor"),
	CASE(EM "5E", EM "5E", "use list_strip = xor", .from_config = true),
	CASE(EM "5E", EM "5E", QUIET, .strip_nothing = true),
	CASE(EM "5E\n" ADA, EM " " ADA, QUIET, STRIP(XOR)),
	CASE(EPC "\n" ADA "\n" EM "5E", EPC " " ADA " " EM "5E", "line 3"),
	CASE(EM "5E\n" EM "5F", EM " " EM "5F", "line 2: \"" EM "5F\" is not", STRIP(XOR)),
	CASE("04 a3 2b 1c 90", ADA "90", "use --strip bcc"),
	CASE("04 a3 2b 1c 90", ADA "90", "use --strip bcc", STRIP(XOR)),
	CASE("04 a3 2b 1c 90", ADA, QUIET, STRIP(BCC)),
	CASE(LONG_UID "65", LONG_UID, QUIET, STRIP(BCC)),
	CASE(EM " 5E\n" ADA " 90", EM " " ADA, QUIET),
	CASE(EM " 5F", REFUSED, "several values"),
	/* One 125 kHz id in 256 has an XOR of 0. */
	CASE(EM "\n3C00CE754C\n" ADA "90", EM " 3C00CE754C " ADA "90", QUIET),
	CASE("19917380752", REFUSED, "use --strip bcc", DECIMAL),
	CASE("19917380752", ADA, QUIET, DECIMAL, STRIP(BCC)),
	CASE("19917380753", REFUSED, "not a card number", DECIMAL, STRIP(BCC)))

KIND(whole_frames,
	CASE("02 " EM_TEXT " 35 45 03", "0231323030353741384233354503", "--strip frame"),
	CASE("02 " EM_TEXT " 35 45 03\n02 " EM_TEXT " 5E 03", EM " " EM, QUIET, STRIP(FRAME)),
	CASE("02 " EM_TEXT " 35 45 0D 0A 03", EM, QUIET, STRIP(FRAME)),
	CASE("0A " EM_TEXT " 0D\n" EM_TEXT " 35 45", EM " " EM, QUIET, STRIP(FRAME)),
	CASE("02 " EM_TEXT " 35 46 03", "0231323030353741384233354603", QUIET, STRIP(FRAME)),
	CASE("02" EM "5E03\n020A02" EM "5603", EM " " EM, QUIET, STRIP(FRAME)),
	CASE(EM_TEXT, "31323030353741384233", QUIET, HEX),
	CASE("\x02" EM "5E\x03", EM, QUIET),
	CASE("\x02" EM "5F\x03", REFUSED, "line 1"),
	CASE(M100_REPORT, EPC, QUIET, STRIP(FRAME)),
	CASE(M100_REPORT, M100_REPORT, "whole frame"),
	CASE("1100EE00" EPC "F84F", EPC, QUIET, STRIP(FRAME)))

KIND(pc_and_crc,
	CASE("3400" EPC, "3400" EPC, "use --strip pc"),
	CASE(EPC "DE24", EPC "DE24", "use --strip pc"),
	CASE("3000" EPC "\n3000" EPC "DE24\nDE243000" EPC "\n" EPC "DE24",
	     EPC " " EPC " " EPC " " EPC, QUIET, STRIP(PC)),
	CASE("3000 " EPC, EPC, QUIET),
	CASE("4000" EPC ADA, EPC ADA, QUIET, STRIP(PC)),
	CASE("3000" EPC "0000", "3000" EPC "0000", QUIET, STRIP(PC)),
	/* A GDTI-96, whose header would count the five words after it. */
	CASE("2C34257BF46072000000162E", "2C34257BF46072000000162E", QUIET, STRIP(PC)))

KIND(cascades,
	CASE(ADA "\n" BOB "\n8804A1B2", BOTH " 8804A1B2", "line 3: \"8804A1B2\" looks like the cascade"),
	CASE("8804A1B29F", "8804A1B29F", "use --strip cascade", STRIP(BCC)),
	CASE("8804A1B29F\n" ADA, "04A1B2* " ADA, "lets in every card", STRIP(CASCADE)),
	CASE("88" LONG_UID "\n8804A1B29FC3D4E58072", LONG_UID " " LONG_UID, QUIET, STRIP(CASCADE)),
	CASE("584193258143", REFUSED, "cascade fragment", DECIMAL, STRIP(BCC)))

KIND(printed_numbers,
	CASE("08743187\n00827885", "08743187 00827885", "facility and card run together"),
	CASE("08743187\n00827885", "08743187 00827885", QUIET, HEX),
	CASE("20630028", REFUSED, "to facility"),
	CASE("8743187", REFUSED, "to facility"),
	CASE("08743187\n827885\n20630028", "57A8B3 086CED CE754C", QUIET, FACILITY),
	CASE("Ada;08743187\nBob;008,27885", "57A8B3 086CED", QUIET, FACILITY),
	CASE("43187", REFUSED, "not facility,card", FACILITY),
	CASE("0005744819", REFUSED, "not facility,card", FACILITY),
	CASE("Ada;087,43187;20260301", "57A8B3", QUIET, FACILITY),
	CASE("08743187\n00827885", "00856913 000CA1ED", "set --id-format to facility", DECIMAL),
	CASE("5744819\n13530444", "0057A8B3 00CE754C", QUIET, DECIMAL),
	CASE("0005744819 087,43187", "0057A8B3", QUIET, DECIMAL),
	CASE("0005744819  087,43187", "57A8B3", QUIET, FACILITY),
	CASE("0005744819 087,43187 Ada", "0057A8B3", QUIET, DECIMAL),
	CASE("Name;Card\nAda;0005744819 087,43187", "0057A8B3", QUIET, DECIMAL),
	CASE("0005744819 087,43188", REFUSED, "not those of one card", DECIMAL),
	CASE("0005744819 087,43187", REFUSED, "use --id-format decimal"))

KIND(byte_order,
	CASE("0472621828", "1C2BA304", "set --byte-order", DECIMAL),
	CASE("0472621828", "1C2BA304", QUIET, DECIMAL, .order_given = true),
	CASE("0472621828", ADA, QUIET, DECIMAL, REVERSED),
	CASE("80E5D4C3B2A104", "80E5D4C3B2A104", "7-byte UID in reverse"),
	CASE("80E5D4C3B2A104\n1C2BA304", LONG_UID " " ADA, QUIET, REVERSED),
	CASE("3034*", REFUSED, "cannot be reversed", REVERSED),
	CASE("087,43187", REFUSED, "cannot be reversed", FACILITY, REVERSED))

KIND(no_card,
	CASE("0000000000\n0005744819", "0057A8B3", "line 1: \"0000000000\" was skipped", DECIMAL),
	CASE("Guest,0\nAda,5744819", "0057A8B3", "line 1: \"0\" was skipped", DECIMAL),
	CASE("0\n5744819", "00000000 0057A8B3", QUIET, DECIMAL, .allow_zero = true),
	CASE("000,00000\n087,43187", "57A8B3", "zero", FACILITY),
	CASE("FC,Card\n87,0\n87,\n,\n87,43187", "57A8B3", "line 3: the row has no id", FACILITY),
	CASE("FC,Card\n,43187", REFUSED, "line 2", FACILITY),
	CASE(ADA "\n0\n000000000000000000000000", ADA, "zero stands for no card"),
	CASE("00000000", REFUSED, "--allow-zero"),
	CASE("0000*", "0000*", QUIET),
	CASE(ADA "\nFFFFFFFF", ADA " FFFFFFFF", "every bit set"),
	CASE("Name,UID\nEve,\nAda," ADA "\nIan,n/a\nJo,-\nKim\nLu,None\nMo,\nBob," BOB, BOTH,
	     "line 2: the row has no id, and was skipped (also line 4, line 5, line 6, line 7 and 1 more)"),
	CASE("Eve,\nAda," ADA, ADA, "line 1: the row has no id"),
	CASE("Name,2026\nAda," ADA, REFUSED, "line 1"),
	CASE("Revoked\nAda," ADA, REFUSED, "line 1"),
	CASE("Name,UID\nAda," ADA "\nBob,," BOB, REFUSED, "more cells"),
	CASE("Name,UID\nAda," ADA "\nBob,#N/A", REFUSED, "line 3"),
	CASE("Name,UID\nAda,", REFUSED, "no row has an id in column 2"))

KIND(labels,
	CASE("UID tag : 04 A3 2B 1C\nUID Value: 0x5D 0x00 0xE1 0x7F", BOTH, QUIET),
	CASE("09:15:02.114 -> Card UID: 04 A3 2B 1C\nuid=" BOB " Bob", BOTH, QUIET),
	CASE("EPC:" EPC "\n" ADA, EPC " " ADA, QUIET),
	CASE("Card number: 0005744819", "0057A8B3", QUIET, DECIMAL),
	CASE("Card: 087,43187", "57A8B3", QUIET, FACILITY),
	CASE("Card UID: " ADA "\nCard SAK: 08", REFUSED, "line 2"),
	CASE("EPC: " EPC "\nTID: E28011700000000000000001", REFUSED, "line 2"),
	CASE("TID: E28011700000000000000001\nEPC: " EPC, REFUSED, "line 2"),
	CASE("Denied card: " ADA, REFUSED, "not to get in"),
	CASE("Card: " BOB "\nUID\n" ADA, ADA, QUIET))

KIND(names,
	CASE(ADA " = Ada\n5d-00-e1-7f=Bob, stores", BOTH, QUIET),
	CASE(ADA ": Ada\n" BOB " - \u00C9mile", BOTH, QUIET),
	CASE(ADA ":Ada\n" BOB "=", BOTH, QUIET),
	CASE("04 A3 2B 1C Ada Face\n5D 00 E1 7F (van 2)", BOTH, QUIET),
	CASE("uid name\n" ADA " user1\n" BOB, BOTH, QUIET),
	CASE("0005744819 Ada", "0057A8B3", QUIET, DECIMAL),
	CASE("087,43187 Ada", "57A8B3", QUIET, FACILITY),
	CASE(ADA " Ada\n" BOB " Ed", BOTH, QUIET),
	CASE("04 A3 2B 1C Ada\n5D 00 E1 7F Ed", BOTH, QUIET),
	CASE("5D 00 E1 7F Ed", BOB "ED", "if it ends in a name"),
	CASE("Ada=" ADA "\nBob Stone: 5D 00 E1 7F\nCy " EM, BOTH " " EM, QUIET),
	CASE(ADA "\nTotal: 12345678", REFUSED, "line 2"),
	CASE("Staff 20260301\n" ADA, REFUSED, "line 2"),
	CASE(ADA " lost", REFUSED, "not to get in"),
	CASE(ADA "=0", REFUSED, "line 1"),
	CASE(ADA "=AABBCCDD", REFUSED, "several values"),
	CASE(ADA " to " BOB, REFUSED, "several values"),
	CASE("04 A1 B2 C3 D4 E5 8O", REFUSED, "line 1"),
	CASE("04 A1 B2 C3 GG E5 80", REFUSED, "line 1"),
	CASE("04:A1:B2:C3:D4:E5:O0", REFUSED, "line 1"),
	CASE("GG 04 A3 2B 1C", REFUSED, "line 1"),
	CASE("3039606303C74380 OO1A0559", REFUSED, "line 1"))

KIND(gs1_uris,
	CASE("urn:epc:tag:sgtin-96:3.0614141.812345.6789", "3074257BF7194E4000001A85", QUIET),
	CASE("urn:epc:tag:sscc-96:3.0614141.1234567890", "3174257BF4499602D2000000", QUIET),
	CASE("urn:epc:tag:sgln-96:3.0614141.12345.5678", "3274257BF46072000000162E", QUIET),
	CASE("urn:epc:tag:grai-96:3.0614141.12345.5678", "3374257BF40C0E400000162E", QUIET),
	CASE("urn:epc:tag:giai-96:3.0614141.5678", "3474257BF40000000000162E", QUIET),
	CASE("urn:epc:tag:gsrn-96:3.0614141.1234567890", "2D74257BF4499602D2000000", QUIET),
	CASE("urn:epc:tag:gdti-96:3.0614141.12345.5678", "2C74257BF46072000000162E", QUIET),
	CASE("urn:epc:tag:sgtin-198:3.0614141.712345.32a%2Fb",
	     "3674257BF6B7A659B2C2BF100000000000000000000000000000", QUIET),
	CASE("urn:epc:tag:grai-170:3.0614141.12345.32a%2Fb",
	     "3774257BF40C0E59B2C2BF1000000000000000000000", QUIET),
	CASE("urn:epc:tag:giai-202:3.0614141.32a%2Fb",
	     "3874257BF59B2C2BF10000000000000000000000000000000000", QUIET),
	CASE("Item,EPC\nVan,urn:epc:raw:96.x" EPC, EPC, QUIET),
	CASE("urn:epc:pat:sgtin-96:1.0614141.*.*", "3034257BF4/38", QUIET),
	CASE("urn:epc:id:sgtin:0614141.812345.6789", REFUSED, "--gs1-filter"),
	CASE("urn:epc:id:sgtin:0614141.812345.6789", "3074257BF7194E4000001A85", QUIET,
	     .gs1_filter = 3, .gs1_filter_given = true),
	CASE("urn:epc:pat:sgtin-96:*.0614141.*.*", REFUSED, "has a field"),
	CASE("urn:epc:pat:sgtin-96:1.0614141.*.5", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:3.0614141.812345.*", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:8.0614141.812345.1", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:3.0614141.81234.1", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:3.0614141.812345.01", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:3.0614141.812345.274877906944", REFUSED, "has a field"),
	CASE("urn:epc:tag:sgtin-96:3.0614141.812345", REFUSED, "has a field"),
	CASE("urn:epc:tag:usdod-96:3.CAGEY.5678", REFUSED, "scheme that is not read"),
	CASE("(01)80614141123458(21)6789", REFUSED, "GS1 key"))

KIND(other_columns,
	CASE("UID,Spare fob\n" ADA ",\n" BOB "," EM, BOTH, "line 3: column 2 (\"Spare fob\")"),
	CASE("UID,Partner\n" ADA "," BOB, ADA, "column 2"),
	CASE("Ada," ADA ",\nBob," BOB ",0A0B0C0D", BOTH, "column 3 has an id too"),
	CASE("Card,Card 2\n5744819,13530444", "0057A8B3", "Card 2", DECIMAL),
	CASE("UID,UID 2,UID 3\n" ADA ",," BOB "\n," EM ",-", BOTH " " EM, QUIET,
	     .extra_columns = "uid 2, 3"),
	CASE("UID,UID 2\n" ADA "," BOB, ADA, QUIET, .extra_columns = "none"),
	CASE("UID,UID 2\n" ADA ",typo", REFUSED, "line 2", .extra_columns = "2"),
	CASE("UID,UID 2\n" ADA ",", REFUSED, "no column is headed \"Fob\"", .extra_columns = "Fob"),
	CASE("EPC,TID,Phone\n" EPC ",E28011700000000000000001,55501234", EPC, QUIET),
	CASE("UID,Former card\n" ADA "," BOB, ADA, QUIET),
	CASE("UID,Lost card\n" ADA "," BOB, ADA, "\"Lost card\" looks like a rule"),
	CASE("Name,UID,Active,Valid until,Hours\nAda," ADA ",no,,", ADA,
	     "\"Active\", \"Valid until\", \"Hours\" look like rules"))

#define DITTOS "UID,Team\n" ADA ",\"\n" BOB ",\"\n"

KIND(quotes,
	CASE(DITTOS, ADA, "line 2: a quote joins"),
	CASE(DITTOS, BOTH, QUIET, .stray_quotes = true),
	CASE(DITTOS EM ",\"", REFUSED, "use --stray-quotes"),
	CASE("Team,UID\n\"," ADA "\n\"," BOB, BOB, "use --stray-quotes"),
	CASE("Team,UID,Room\n\"," ADA ",\"\n\"a, b\"," BOB ",\"5", BOTH, QUIET, .stray_quotes = true),
	CASE("UID,Address\n" ADA ",\"1 Mill Lane,\nLeeds\"", ADA, QUIET),
	CASE(ADA "\"\n\u201C" BOB "\u201D", BOTH, QUIET))

KIND(report_titles,
	CASE("Duration;00:01:30\nTotal reads;123456\nEPC;Count\n" EPC ";7", EPC, QUIET),
	CASE("Stock take\n12:30:45\nEPC\n" EPC, EPC, QUIET),
	CASE("Stock take\nSession,123456\nEPC,Count\n" EPC ",7", EPC, QUIET),
	CASE("[Staff]\nUID\n" ADA, ADA, QUIET),
	CASE("[2026] staff\nUID\n" ADA, ADA, QUIET),
	CASE("Count,123456,x\nAda,AB12,tag", "123456 AB12", QUIET, HEX),
	CASE("Ada:," ADA "\nBob:," BOB, BOTH, QUIET),
	CASE("Ada," ADA "\nName,UID\nBob," BOB, REFUSED, "line 2"))

#define Q(text) "\"" text "\""
#define UID(id) "{" Q("uid") ":" Q(id) "}"

KIND(json,
	CASE("[" Q(ADA) "," Q("5d:00:e1:7f") "," Q("3034*") "]", BOTH " 3034*", QUIET),
	CASE("\xEF\xBB\xBF [" UID(ADA) ",\r\n" UID(BOB) "]", BOTH, QUIET),
	CASE(UID(ADA) "\n" UID(BOB) "\n", BOTH, QUIET),
	CASE(UID(ADA), ADA, QUIET),
	CASE("[5744819, 0]", "0057A8B3", "zero", DECIMAL),
	CASE("[[\"Name\",\"UID\"],[\"Ada\"," Q(ADA) "]]", ADA, QUIET),
	CASE("{" Q(ADA) ":\"Ada\"," Q(BOB) ":{\"name\":\"Bob\"}}", BOTH, QUIET),
	CASE("{\"Ada\":" Q(ADA) ",\"Bob\":" Q(BOB) "}", BOTH, QUIET),
	CASE("{\"ada\":" UID(ADA) ",\"bob\":" UID(BOB) "}", BOTH, QUIET),
	CASE("{\"data\":{\"doors\":[\"front\"],\"users\":[" UID(ADA) "]},\"errors\":[]}", ADA, QUIET),
	CASE("[{\"id\":1,\"name\":\"#1\"},\n{\"id\":2,\"card\":" UID(ADA) "}]", ADA, "line 1: the row has no id"),
	CASE("[{\"cards\":[" Q(ADA) "," Q(BOB) "]},{\"cards\":[" Q(EM) "]}]", BOTH " " EM, QUIET),
	CASE("[{\"n\":\"\xE9\",\"uid\":" Q(ADA) ",\"enabled\":false}]", ADA, "\"enabled\" looks like a rule"),
	CASE("[{\"pin\":\"123456\",\"nfc\":" Q(ADA) "}]", REFUSED, "name one with --column"),
	CASE("[{\"pin\":\"123456\",\"nfc\":" Q(ADA) "}]", ADA, QUIET, .column = "nfc"),
	CASE("[[87,43187]]", "57A8B3", QUIET, FACILITY),
	CASE("[{\"fc\":87,\"card\":43187}]", "57A8B3", QUIET, FACILITY),
	CASE("{\"a\":[" Q(ADA) "],\"b\":[" Q(BOB) "]}", REFUSED, "\"a\", \"b\" could each be the list; name one with --json-key"),
	CASE("{\"a\":[],\"b\":[" Q(BOB) "]}", REFUSED, "--json-key"),
	CASE("{\"a\":[" Q(ADA) "],\"b\":[" Q(BOB) "]}", BOB, QUIET, .json_key = "b"),
	CASE("{\"a\":[" Q(ADA) "]}", REFUSED, "no key \"b\"", .json_key = "b"),
	CASE(ADA, REFUSED, "this is not JSON", .json_key = "b"),
	CASE("{\"blockedCards\":[" Q(ADA) "]}", REFUSED, "not to get in"),
	CASE("{" Q(ADA) ":true," Q(BOB) ":false}", REFUSED, "not to get in"),
	CASE("{\"error\":\"not found\",\"request\":" Q(ADA) "}", REFUSED, "line 1"),
	CASE("[{\"uid\":[4,163,43,28]}]", REFUSED, "line 1", DECIMAL),
	CASE("[{\"uid\":12E4}]", REFUSED, "scientific notation"),
	CASE("[" UID(ADA) ",\n\n" UID("4A32B1C") "]", REFUSED, "line 3: \"4A32B1C\""),
	CASE("[{\"uid\":" Q(ADA) ",\"uid\":" Q(BOB) "}]", REFUSED, "duplicate"),
	CASE("[" UID(ADA) "," UID(BOB), REFUSED, "cut off"),
	CASE("{\"list\":[" UID(ADA) "],\"more\":", REFUSED, "cut off"),
	CASE("[" Q(ADA) "][" Q(BOB) "]", REFUSED, "more follows"),
	CASE("['" ADA "','" BOB "','" EM "']", REFUSED, "not valid JSON"),
	CASE("// staff\n[\n" Q(ADA) ",\n" Q(BOB) "\n]", REFUSED, "line 2: if this is JSON"),
	CASE("[]", REFUSED, "empty"),
	CASE("{\"users\":[]}", "", QUIET, .allow_empty = true))
/* clang-format on */

TEST_HARNESS_MAIN
