// SPDX-License-Identifier: GPL-2.0-only
/* The 125 kHz protocols: their forms, and what each must refuse. */
#include <kselftest_harness.h>

#include "support/heard.h"

#define CARD "3C00CE754CCB"
#define OTHER "0500207B326C"

static struct heard heard;

/* The ids in @text, where '|' is a pause and '!' a byte with a line error. */
static const char *ids_in(const char *protocol, const char *text)
{
	static char ids[256];

	heard_start(&heard, protocol, RFID_FROM_READER);
	for (; *text; text++) {
		if (*text == '|')
			rfid_framer_quiet(&heard.framer);
		else if (*text == '!')
			rfid_framer_line_error(&heard.framer, 0, 0);
		else
			heard_feed(&heard, (const u8 *)text, 1);
	}
	rfid_framer_expire(&heard.framer);

	*ids = '\0';
	for (size_t n = 0; n < heard.tags; n++)
		snprintf(ids + strlen(ids), sizeof(ids) - strlen(ids), "%s%s",
			 n ? " " : "", heard_id(&heard, n));
	return ids;
}

TEST(each_takes_its_own_forms_and_no_other)
{
	static const char *const protocols[] = { "em4100", "em18",
						 "em4100-nocheck", "auto" };
	static const char *const frames[][3] = {
		{ "em4100", "\0020114AE3BBC<\003", "0114AE3BBC" },
		{ "em4100", "\002" CARD "\003", "3C00CE754C" },
		{ "em4100", "\0023c00ce754ccb\003", "3C00CE754C" },
		{ "em4100", "\002" OTHER "\r\n\003", "0500207B32" },
		{ "em4100", "\0020000000002\002\003", "0000000002" },
		{ "em4100", "\0020000000003\003\003", "0000000003" },
		{ "em4100", "\002000000000D\r\003", "000000000D" },
		/* The next start stands where a raw check might. */
		{ "em4100", "\0021111111111\002" CARD "\003", "3C00CE754C" },
		{ "em18", CARD, "3C00CE754C" },
		{ "em18", "3c00ce754ccb", "3C00CE754C" },
		{ "em4100-nocheck", "\n0F0184F07A\r", "0F0184F07A" },
		{ "em4100-nocheck", "\0020F0184F07A\r\n\003", "0F0184F07A" },
		{ "none", "\0023C00CE754CCC\003" },
		{ "none", "\0023C00CE754GCB\003" },
		{ "none", "\002" OTHER "\r\r\003" },
		{ "none", "3C00CE754CCC" },
		{ "none", "000000000000" },
		{ "none", "\n0000000000\r" },
		{ "none", "\n0F0184F07\r" },
		{ "none", "\n0F0184F07A1\r" },
		{ "none", "\n0F0184G07A\r" },
		{ "none", "\0020F0184F07A\r" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		for (size_t p = 0; p < ARRAY_SIZE(protocols); p++) {
			const char *owner = strcmp(protocols[p], "auto") ?
						    protocols[p] :
						    "em4100";

			EXPECT_STREQ(strcmp(owner, frames[i][0]) ? "" :
								   frames[i][2],
				     ids_in(protocols[p], frames[i][1]))
			TH_LOG("frame %zu as %s", i, protocols[p]);
		}
	}
}

TEST(em18_counts_from_the_last_pause)
{
	static const char *const cases[][2] = {
		{ CARD OTHER, "3C00CE754C 0500207B32" },
		{ "3C00CE|" OTHER, "0500207B32" },
		{ CARD "\r\n|" OTHER, "3C00CE754C 0500207B32" },
		{ "3C00CE754CCC|" OTHER, "0500207B32" },
		/* The pause shows that the bad frame lost no byte. */
		{ CARD "3C00CE754CCC" OTHER, "3C00CE754C 0500207B32" },
		{ "3C00?E754CCB" OTHER, "0500207B32" },
		/* Each of these holds a shifted window with a good check. */
		{ "3C00754CCB" OTHER OTHER, "" },
		{ "3C0CE754CCB" OTHER OTHER "|" CARD, "3C00CE754C" },
		{ "?" CARD CARD, "" },
		{ "3!00CE754CCB" CARD "|" OTHER, "0500207B32" },
		{ "00CE754CCB|" CARD, "3C00CE754C" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_STREQ(cases[i][1], ids_in("em18", cases[i][0]))
		TH_LOG("%s", cases[i][0]);
	}
}

TEST(em18_counts_what_it_drops)
{
	ids_in("em18", "3C00CE754CCC|3C00|" CARD);
	EXPECT_EQ(1U, heard.framer.stats.bad_checks);
	EXPECT_EQ(1U, heard.framer.stats.timeouts);
	EXPECT_EQ(16U, heard.framer.stats.skipped_bytes);
}

TEST(em18_stays_in_doubt_on_a_line_that_never_pauses)
{
	heard_start(&heard, "em18", RFID_FROM_READER);
	heard_feed(&heard, (const u8 *)"??", 2);
	for (int i = 0; i < 1000; i++)
		heard_feed(&heard, (const u8 *)CARD, 12);
	rfid_framer_quiet(&heard.framer);
	EXPECT_EQ(0U, heard.tags);
	heard_feed(&heard, (const u8 *)CARD, 12);
	EXPECT_EQ(1U, heard.tags);
}

TEST_HARNESS_MAIN
