// SPDX-License-Identifier: GPL-2.0-only
/* The calls of gen2.h on every reader that has them. */
#include <rfidtty/control.h>
#include <rfidtty/gen2.h>

#include "support/typed.h"

#define FIRST ID(0xE2, 0x80, 0x11, 0x70, 0, 0, 0, 0, 0, 0, 0, 1)
#define SECOND ID(0xE2, 0x80, 0x11, 0x70, 0, 0, 0, 0, 0, 0, 0, 2)
#define USER RFID_GEN2_BANK_USER
#define USER_WORDS 32
#define KILL_PASSWORD 0x11223344
#define PASSWORD 0x55667788

FIXTURE(gen2)
{
	struct simulator sim;
};

/* Readers differ in how much of a tag's refusal they pass on. */
FIXTURE_VARIANT(gen2)
{
	unsigned int protocol;
	int locked;
	int beyond_the_end;
};

READER(gen2, cl7206, CL7206, EROFS, ERANGE);
READER(gen2, m200, M200, EROFS, ERANGE);
READER(gen2, r2000, R2000, EIO, EIO);
READER(gen2, uhfreader18, UHFREADER18, EROFS, ERANGE);
READER(gen2, uhfreader288, UHFREADER288, EROFS, ERANGE);
READER(gen2, m100, M100, EROFS, ERANGE);
READER(gen2, r200, R200, EROFS, ERANGE);

FIXTURE_SETUP(gen2)
{
	simulator_start(&self->sim, variant->protocol, "--tags 2");
}

FIXTURE_TEARDOWN(gen2)
{
	simulator_stop(&self->sim);
}

static int count_tags(struct rfid_reader *reader)
{
	struct rfid_inventory *inventory =
		rfid_reader_take_inventory(reader, 0);
	int count = inventory ? (int)rfid_inventory_get_count(inventory) : -1;

	rfid_inventory_free(inventory);
	return count;
}

TEST_F(gen2, only_the_named_tag_is_written)
{
	const struct rfid_id renamed = ID(0x30, 0x14, 0xAB, 0xCD);
	uint8_t data[2 * USER_WORDS], got[sizeof(data)];
	struct rfid_reader *reader = self->sim.reader;

	for (size_t i = 0; i < sizeof(data); i++)
		data[i] = 0xA0 + i;
	SUCCEEDS(
		rfid_gen2_write(reader, &SECOND, 0, USER, 0, data, USER_WORDS));
	SUCCEEDS(rfid_gen2_read(reader, &SECOND, 0, USER, 0, got, USER_WORDS));
	EXPECT_EQ(0, memcmp(data, got, sizeof(data)));
	SUCCEEDS(rfid_gen2_read(reader, &FIRST, 0, USER, 5, got, 1));
	EXPECT_EQ(0, got[0] | got[1]);
	SUCCEEDS(rfid_gen2_read(reader, &SECOND, 0, RFID_GEN2_BANK_TID, 5, got,
				1));
	EXPECT_EQ(2, got[1]);
	ENDS_WITH(variant->beyond_the_end,
		  rfid_gen2_read(reader, &FIRST, 0, USER, USER_WORDS, got, 1));

	SUCCEEDS(rfid_gen2_write_epc(reader, &SECOND, 0, &renamed));
	SUCCEEDS(rfid_gen2_read(reader, &renamed, 0, RFID_GEN2_BANK_EPC, 1, got,
				3));
	EXPECT_EQ(0, memcmp("\x10\x00\x30\x14\xAB\xCD", got, 6));
	ENDS_WITH(ENODATA, rfid_gen2_read(reader, &SECOND, 0, USER, 0, got, 1));
	/* No selection is left behind. */
	EXPECT_EQ(2, count_tags(reader));

	REFUSED(ERANGE, rfid_gen2_read(reader, &FIRST, 0, USER, 0, got, 0));
	REFUSED(EINVAL, rfid_gen2_read(reader, &ID(1), 0, USER, 0, got, 1));
	REFUSED(EINVAL, rfid_gen2_read(reader, &FIRST, 0, 4, 0, got, 1));
}

TEST_F(gen2, passwords_locks_and_the_kill)
{
	static const uint8_t passwords[] = { 0x11, 0x22, 0x33, 0x44,
					     0x55, 0x66, 0x77, 0x88 };
	struct rfid_reader *reader = self->sim.reader;
	uint8_t data[2] = { 0xBE, 0xEF };

	ENDS_WITH(ENOTUNIQ, rfid_gen2_write(reader, NULL, 0, USER, 0, data, 1));
	SUCCEEDS(rfid_gen2_write(reader, &FIRST, 0, RFID_GEN2_BANK_RESERVED, 0,
				 passwords, 4));
	ENDS_WITH(EKEYREJECTED,
		  rfid_gen2_lock(reader, &FIRST, 1, RFID_GEN2_AREA_USER,
				 RFID_GEN2_LOCK));
	SUCCEEDS(rfid_gen2_lock(reader, &FIRST, PASSWORD, RFID_GEN2_AREA_USER,
				RFID_GEN2_LOCK));
	ENDS_WITH(variant->locked,
		  rfid_gen2_write(reader, &FIRST, 0, USER, 0, data, 1));
	SUCCEEDS(rfid_gen2_write(reader, &FIRST, PASSWORD, USER, 0, data, 1));
	SUCCEEDS(rfid_gen2_lock(reader, &FIRST, PASSWORD, RFID_GEN2_AREA_USER,
				RFID_GEN2_UNLOCK));
	SUCCEEDS(rfid_gen2_write(reader, &FIRST, 0, USER, 0, data, 1));
	SUCCEEDS(rfid_gen2_lock(reader, &FIRST, PASSWORD, RFID_GEN2_AREA_USER,
				RFID_GEN2_LOCK_FOREVER));
	ENDS_WITH(variant->locked,
		  rfid_gen2_write(reader, &FIRST, PASSWORD, USER, 0, data, 1));

	EXPECT_EQ(-1, rfid_gen2_kill(reader, &FIRST, PASSWORD));
	EXPECT_LE(0, rfid_reader_get_status(reader));
	SUCCEEDS(rfid_gen2_kill(reader, &FIRST, KILL_PASSWORD));
	SUCCEEDS(rfid_gen2_read(reader, NULL, 0, RFID_GEN2_BANK_TID, 5, data,
				1));
	EXPECT_EQ(2, data[1]);
	TELL("clear");
	ENDS_WITH(ENODATA, rfid_gen2_read(reader, NULL, 0, USER, 0, data, 1));
}

TEST_F(gen2, a_running_scan_pauses_and_goes_on)
{
	struct rfid_reader *reader = self->sim.reader;
	const struct rfid_record *record;
	uint8_t data[2];

	SUCCEEDS(rfid_reader_select(reader, RFID_SELECT(RFID_RECORD_READ)));
	SUCCEEDS(rfid_reader_set_scan(reader, true));
	ASSERT_EQ(1,
		  rfid_reader_read(reader, &record, 1, SIMULATOR_PATIENCE_MS));
	SUCCEEDS(rfid_gen2_read(reader, &SECOND, 0, RFID_GEN2_BANK_TID, 5, data,
				1));
	EXPECT_EQ(2, data[1]);

	TELL("add AAAA");
	do {
		ASSERT_EQ(1, rfid_reader_read(reader, &record, 1,
					      SIMULATOR_PATIENCE_MS));
	} while (!same_id(&((const struct rfid_tag_record *)record)->tag.id,
			  &ID(0xAA, 0xAA)));
}

FIXTURE(a0c0)
{
	struct simulator sim;
};

FIXTURE_SETUP(a0c0)
{
	simulator_start(&self->sim, RFID_PROTOCOL_A0C0, "");
}

FIXTURE_TEARDOWN(a0c0)
{
	simulator_stop(&self->sim);
}

TEST_F(a0c0, moves_pairs_of_words_of_any_tag)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t got[8];

	SUCCEEDS(rfid_gen2_write(reader, NULL, 0, USER, 0, "abcdefgh", 4));
	SUCCEEDS(rfid_gen2_write(reader, NULL, 0, USER, 0, "AB", 1));
	SUCCEEDS(rfid_gen2_write(reader, NULL, 0, USER, 2, "EF", 1));
	SUCCEEDS(rfid_gen2_read(reader, NULL, 0, USER, 0, got, 4));
	EXPECT_EQ(0, memcmp("ABcdEFgh", got, 8));
	SUCCEEDS(rfid_gen2_read(reader, NULL, 0, USER, USER_WORDS - 3, got, 3));

	REFUSED(EOPNOTSUPP, rfid_gen2_read(reader, &FIRST, 0, USER, 0, got, 1));
	REFUSED(EOPNOTSUPP, rfid_gen2_read(reader, NULL, 1, USER, 0, got, 1));
	SUCCEEDS(rfid_gen2_lock(reader, NULL, 0, RFID_GEN2_AREA_USER,
				RFID_GEN2_LOCK_FOREVER));
	ENDS_WITH(EIO, rfid_gen2_write(reader, NULL, 0, USER, 0, "AB", 1));
}

TEST_HARNESS_MAIN
