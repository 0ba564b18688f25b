// SPDX-License-Identifier: GPL-2.0-only
/* The calls of cards.h on both readers, with and without their quirks. */
#include <rfidtty/cards.h>
#include <rfidtty/control.h>

#include "support/typed.h"

#define LABEL(last) ID(0xE0, 0x04, 0x01, 0, 0, 0, 0, last)
#define DEFAULT_KEY "\xFF\xFF\xFF\xFF\xFF\xFF"
#define NEW_KEY "secret"
#define TRAILER NEW_KEY "\xFF\x07\x80\x69" DEFAULT_KEY
#define BAD_TRAILER NEW_KEY "\xFF\x07\x81\x69" DEFAULT_KEY

FIXTURE(cards)
{
	struct simulator sim;
	struct rfid_id uid;
};

FIXTURE_VARIANT(cards)
{
	unsigned int protocol;
	const char *options;
};

READER(cards, cr802, CR802, "--tags 0");
READER(cards, cr802_quirks, CR802,
       "--tags 0 --quirk short-xor,antenna-off,auto-transfer,no-card-0d,uid-reversed");
READER(cards, rrhfoem04, RRHFOEM04, "--tags 0");
READER(cards, rrhfoem04_quirks, RRHFOEM04,
       "--tags 0 --quirk len-14,uid-reversed,every-second-poll,extra-block");

FIXTURE_SETUP(cards)
{
	simulator_start(&self->sim, variant->protocol, variant->options);
	SUCCEEDS(rfid_reader_claim(self->sim.reader));
}

FIXTURE_TEARDOWN(cards)
{
	simulator_stop(&self->sim);
}

static int open_sector(FIXTURE_DATA(cards) * self, unsigned int block,
		       const char *key)
{
	return rfid_card_select(self->sim.reader, &self->uid) ?:
		       rfid_mifare_authenticate(self->sim.reader, &self->uid,
						block, RFID_MIFARE_KEY_A, key);
}

TEST_F(cards, classic_blocks_and_keys)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t got[RFID_MIFARE_BLOCK_SIZE];

	ENDS_WITH(ENODATA, rfid_card_select(reader, &self->uid));
	TELL("add 46AAA6B8");
	SUCCEEDS(open_sector(self, 4, DEFAULT_KEY));
	EXPECT_TRUE(same_id(&self->uid, &ID(0x46, 0xAA, 0xA6, 0xB8)));
	SUCCEEDS(rfid_mifare_write(reader, 4, "0123456789abcdef", 0));

	REFUSED(EPERM, rfid_mifare_write(reader, 7, TRAILER, 0));
	REFUSED(EPERM, rfid_mifare_write(reader, 143, TRAILER, 0));
	REFUSED(EPERM, rfid_mifare_set_value(reader, 7, 1));
	REFUSED(EPERM, rfid_mifare_copy_value(reader, 4, 7));
	REFUSED(EINVAL,
		rfid_mifare_write(reader, 7, BAD_TRAILER, RFID_CARD_FORCE));
	REFUSED(ERANGE, rfid_mifare_read(reader, 256, got));
	SUCCEEDS(rfid_mifare_write(reader, 7, TRAILER, RFID_CARD_FORCE));
	SUCCEEDS(rfid_card_halt(reader));

	ENDS_WITH(EKEYREJECTED, open_sector(self, 4, DEFAULT_KEY));
	SUCCEEDS(open_sector(self, 4, NEW_KEY));
	SUCCEEDS(rfid_mifare_read(reader, 4, got));
	EXPECT_EQ(0, memcmp("0123456789abcdef", got, sizeof(got)));
	ENDS_WITH(EIO, rfid_mifare_read(reader, 8, got));
}

TEST_F(cards, value_blocks)
{
	struct rfid_reader *reader = self->sim.reader;
	int32_t value;

	TELL("add 04112233445566,type=classic4k");
	SUCCEEDS(open_sector(self, 128, DEFAULT_KEY));
	ENDS_WITH(EILSEQ, rfid_mifare_get_value(reader, 131, &value));
	SUCCEEDS(rfid_mifare_set_value(reader, 131, -5));
	SUCCEEDS(rfid_mifare_get_value(reader, 131, &value));
	EXPECT_EQ(-5, value);
	if (variant->protocol == RFID_PROTOCOL_RRHFOEM04) {
		ENDS_WITH(EOPNOTSUPP, rfid_mifare_add_value(reader, 131, 1));
		REFUSED(EOPNOTSUPP, rfid_mifare_copy_value(reader, 131, 132));
		return;
	}
	SUCCEEDS(rfid_mifare_add_value(reader, 131, 100));
	SUCCEEDS(rfid_mifare_add_value(reader, 131, -30));
	ENDS_WITH(ERANGE, rfid_mifare_add_value(reader, 131, INT32_MAX));
	SUCCEEDS(rfid_mifare_copy_value(reader, 131, 132));
	SUCCEEDS(rfid_mifare_get_value(reader, 132, &value));
	EXPECT_EQ(65, value);
}

TEST_F(cards, ultralight_pages)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t got[6 * RFID_ULTRALIGHT_PAGE_SIZE];

	TELL("add 04112233445566");
	SUCCEEDS(rfid_card_select(reader, &self->uid));
	EXPECT_EQ(7, self->uid.len);
	SUCCEEDS(rfid_ultralight_write(reader, 5, "five", 0));
	SUCCEEDS(rfid_ultralight_read(reader, 0, got, 6));
	EXPECT_EQ(0, memcmp("\x04\x11\x22", got, 3));
	EXPECT_EQ(0, memcmp("five", got + 20, 4));

	REFUSED(ERANGE, rfid_ultralight_read(reader, 255, got, 2));
	REFUSED(EPERM, rfid_ultralight_write(reader, 2, "\0\0\x20", 0));
	SUCCEEDS(rfid_ultralight_write(reader, 2, "\0\0\x20", RFID_CARD_FORCE));
	ENDS_WITH(EIO, rfid_ultralight_write(reader, 5, "more", 0));
}

TEST_F(cards, a_part_of_a_long_uid_is_no_uid)
{
	int result;

	TELL("add 04112233445566778899,type=desfire");
	result = rfid_card_select(self->sim.reader, &self->uid);
	if (variant->protocol == RFID_PROTOCOL_CR802) {
		ENDS_WITH(EOPNOTSUPP, result);
		return;
	}
	SUCCEEDS(result);
	EXPECT_EQ(10, self->uid.len);
}

TEST_F(cards, labels)
{
	struct rfid_reader *reader = self->sim.reader;
	const struct rfid_id *uid = &LABEL(2);
	uint8_t got[12];

	ENDS_WITH(ENODATA, rfid_label_read(reader, NULL, 0, 4, got, 1));
	TELL("add E004010000000001");
	SUCCEEDS(rfid_label_write(reader, NULL, 1, 4, "only", 1));
	TELL("add E004010000000002");
	ENDS_WITH(ENOTUNIQ, rfid_label_read(reader, NULL, 0, 4, got, 1));
	ENDS_WITH(ENODATA, rfid_label_read(reader, &LABEL(3), 0, 4, got, 1));

	SUCCEEDS(rfid_label_write(reader, uid, 1, 4, "one two ", 2));
	SUCCEEDS(rfid_label_read(reader, uid, 0, 4, got, 3));
	EXPECT_EQ(0, memcmp("\0\0\0\0one two ", got, 12));
	SUCCEEDS(rfid_label_lock(reader, uid, 1));
	ENDS_WITH(EIO, rfid_label_write(reader, uid, 1, 4, "more", 1));
	SUCCEEDS(rfid_label_read(reader, &LABEL(1), 1, 4, got, 1));
	EXPECT_EQ(0, memcmp("only", got, 4));
	SUCCEEDS(rfid_label_write(reader, &LABEL(1), 1, 4, "more", 1));

	for (int which = RFID_LABEL_AFI; which <= RFID_LABEL_DSFID; which++) {
		SUCCEEDS(rfid_label_set_byte(reader, uid, which, 7 + which));
		SUCCEEDS(rfid_label_lock_byte(reader, uid, which));
		ENDS_WITH(EIO, rfid_label_set_byte(reader, uid, which, 1));
		EXPECT_EQ(7 + which, rfid_label_get_byte(reader, uid, which));
		EXPECT_EQ(0, rfid_label_get_byte(reader, &LABEL(1), which));
	}

	/* A name may have E0 last, as 1.0.0 gave it, or at both ends. */
	SUCCEEDS(rfid_label_read(reader, &ID(2, 0, 0, 0, 0, 1, 4, 0xE0), 1, 4,
				 got, 1));
	EXPECT_EQ(0, memcmp("one ", got, 4));
	TELL("add E0040100000099E0");
	SUCCEEDS(rfid_label_read(reader, &ID(0xE0, 4, 1, 0, 0, 0, 0x99, 0xE0),
				 0, 4, got, 1));

	/* The reader is left speaking to cards. */
	TELL("add 46AAA6B8");
	SUCCEEDS(rfid_card_select(reader, &self->uid));
}

TEST_HARNESS_MAIN
