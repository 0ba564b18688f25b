// SPDX-License-Identifier: GPL-2.0-only
/* A Gen2 call reaches the tag that it names, or no tag at all. */
#include <rfidtty/gen2.h>

#include "common/hex.h"
#include "support/typed.h"

#define SHORT "3014"
#define USUAL SHORT "0A0B0C0D0E0F10111213"
#define LONG USUAL "2021222324252627282930313233343536373839404142434445"
#define KILL_PASSWORD 0x11223344

FIXTURE(aim)
{
	struct simulator sim;
};

/* How a call ends if another tag starts with the EPC, or differs only late. */
FIXTURE_VARIANT(aim)
{
	unsigned int protocol;
	int beside_longer;
	int beside_twin;
	const char *options;
};

READER(aim, cl7206, CL7206, 0, 0, "");
READER(aim, m100, M100, 0, 0, "--quirk pc-varies");
READER(aim, uhfreader288, UHFREADER288, 0, 0, "");
READER(aim, r2000, R2000, ENOTUNIQ, 0, "");
READER(aim, m200, M200, ENOTUNIQ, ENOTUNIQ, "--quirk closing-status");
READER(aim, uhfreader18, UHFREADER18, ENOTUNIQ, ENOTUNIQ, "");

FIXTURE_SETUP(aim)
{
	simulator_start(&self->sim, variant->protocol, variant->options);
	TELL("clear");
}

FIXTURE_TEARDOWN(aim)
{
	simulator_stop(&self->sim);
}

static const struct rfid_id *epc(const char *hex)
{
	static struct rfid_id id;
	struct problem problem;

	id.len = hex_parse(hex, id.bytes, sizeof(id.bytes), &problem);
	return &id;
}

static int mark(FIXTURE_DATA(aim) * self, const char *hex)
{
	return rfid_gen2_write(self->sim.reader, epc(hex), 0,
			       RFID_GEN2_BANK_USER, 0, "\x00\x01", 1);
}

/* Gives 1 if that tag was marked, judged with no other in the field. */
static int is_marked(FIXTURE_DATA(aim) * self, const char *hex)
{
	char add[160];
	uint8_t word[2];

	snprintf(add, sizeof(add), "add %s", hex);
	if (!simulator_tell(&self->sim, "clear") ||
	    !simulator_tell(&self->sim, add) ||
	    rfid_gen2_read(self->sim.reader, epc(hex), 0, RFID_GEN2_BANK_USER,
			   0, word, 1))
		return -1;
	return word[1];
}

TEST_F(aim, a_part_of_an_epc_names_no_tag)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t word[2];

	TELL("add " USUAL);
	SUCCEEDS(rfid_gen2_write(reader, epc(USUAL), 0, RFID_GEN2_BANK_RESERVED,
				 0, "\x11\x22\x33\x44", 2));
	ENDS_WITH(ENODATA, mark(self, SHORT));
	ENDS_WITH(ENODATA, mark(self, USUAL "0000"));
	ENDS_WITH(ENODATA, rfid_gen2_read(reader, epc(SHORT), 0,
					  RFID_GEN2_BANK_TID, 0, word, 1));
	ENDS_WITH(ENODATA,
		  rfid_gen2_write_epc(reader, epc(SHORT), 0, &ID(0xAA, 0xAA)));
	ENDS_WITH(ENODATA,
		  rfid_gen2_lock(reader, epc(SHORT), 0, RFID_GEN2_AREA_USER,
				 RFID_GEN2_LOCK_FOREVER));
	ENDS_WITH(ENODATA, rfid_gen2_kill(reader, epc(SHORT), KILL_PASSWORD));
	EXPECT_EQ(0, is_marked(self, USUAL));
}

TEST_F(aim, an_epc_that_starts_another)
{
	TELL("add " USUAL);
	TELL("add " SHORT);
	ENDS_WITH(variant->beside_longer, mark(self, SHORT));
	EXPECT_EQ(!variant->beside_longer, is_marked(self, SHORT));
	EXPECT_EQ(0, is_marked(self, USUAL));

	TELL("add " SHORT);
	SUCCEEDS(mark(self, USUAL));
	EXPECT_EQ(1, is_marked(self, USUAL));
}

/* The rest of the old EPC is still in its memory, where a mask finds it. */
TEST_F(aim, a_tag_whose_epc_was_shortened)
{
	TELL("add " USUAL);
	SUCCEEDS(rfid_gen2_write_epc(self->sim.reader, NULL, 0, epc(SHORT)));
	TELL("add " USUAL);
	ENDS_WITH(variant->beside_twin, mark(self, USUAL));
	EXPECT_EQ(0, is_marked(self, SHORT));
}

TEST_F(aim, epcs_longer_than_a_mask)
{
	TELL("add " LONG "0001");
	ENDS_WITH(ENODATA, mark(self, LONG "0002"));
	TELL("add " LONG "0002");
	ENDS_WITH(variant->beside_twin, mark(self, LONG "0002"));
	EXPECT_EQ(!variant->beside_twin, is_marked(self, LONG "0002"));
	EXPECT_EQ(0, is_marked(self, LONG "0001"));

	SUCCEEDS(rfid_gen2_write_epc(self->sim.reader, NULL, 0,
				     epc("AAAA" LONG USUAL)));
	EXPECT_EQ(0, is_marked(self, "AAAA" LONG USUAL));
}

FIXTURE(hidden)
{
	struct simulator sim;
};

FIXTURE_SETUP(hidden)
{
}

FIXTURE_TEARDOWN(hidden)
{
	simulator_stop(&self->sim);
}

TEST_F(hidden, on_an_antenna_that_the_scan_does_not_use)
{
	uint8_t word[2];

	simulator_start(&self->sim, RFID_PROTOCOL_UHFREADER288,
			"--tag " LONG "0001,antenna=2 --tag " LONG "0002");
	SUCCEEDS(rfid_gen2_write(self->sim.reader, epc(LONG "0002"), 0,
				 RFID_GEN2_BANK_USER, 0, "AB", 1));
	TELL("remove " LONG "0002");
	SUCCEEDS(rfid_gen2_read(self->sim.reader, epc(LONG "0001"), 0,
				RFID_GEN2_BANK_USER, 0, word, 1));
	EXPECT_EQ(0, word[1]);
}

TEST_F(hidden, behind_the_readers_filter)
{
	struct rfid_values *filter =
		rfid_values_new(RFID_PROTOCOL_M200, "set-rssi-filter");

	simulator_start(&self->sim, RFID_PROTOCOL_M200,
			"--tag " USUAL ",rssi=-90 --tag " SHORT);
	SUCCEEDS(rfid_values_parse(filter, "offsets",
				   "00000000000000000000000000000000"));
	SUCCEEDS(rfid_reader_run_each(self->sim.reader, filter, NULL, NULL));
	rfid_values_free(filter);
	ENDS_WITH(ENOTUNIQ, rfid_gen2_write(self->sim.reader, epc(SHORT), 0,
					    RFID_GEN2_BANK_USER, 0, "AB", 1));
	SUCCEEDS(rfid_gen2_write(self->sim.reader, epc(USUAL), 0,
				 RFID_GEN2_BANK_USER, 0, "AB", 1));
}

TEST_HARNESS_MAIN
