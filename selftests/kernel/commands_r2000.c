// SPDX-License-Identifier: GPL-2.0-only
/* An r2000 with eight antennas, FastTID, and a password for reading. */
#include <rfidtty/control.h>
#include <rfidtty/gen2.h>

#include "support/typed.h"

#define TAG ID(0x30, 0x14, 0xAB, 0xCD)
#define PASSWORD 0x55667788

FIXTURE(r2000)
{
	struct simulator sim;
};

FIXTURE_SETUP(r2000)
{
	simulator_start(&self->sim, RFID_PROTOCOL_R2000,
			"--tag 3014ABCD,antenna=7,rssi=-48");
	SUCCEEDS(rfid_device_set_setting(self->sim.device, "antennas", "0xff"));
}

FIXTURE_TEARDOWN(r2000)
{
	simulator_stop(&self->sim);
}

TEST_F(r2000, a_scan_with_fast_tid_reaches_antenna_7)
{
	struct rfid_values *on =
		rfid_values_new(RFID_PROTOCOL_R2000, "set-fast-tid");
	struct rfid_reader *reader = self->sim.reader;
	const struct rfid_record *record;
	const struct rfid_tag *tag;

	SUCCEEDS(rfid_values_parse(on, "enable", "on"));
	SUCCEEDS(rfid_reader_run_each(reader, on, NULL, NULL));
	rfid_values_free(on);
	SUCCEEDS(rfid_reader_select(reader, RFID_SELECT(RFID_RECORD_READ)));
	SUCCEEDS(rfid_reader_set_scan(reader, true));
	ASSERT_EQ(1,
		  rfid_reader_read(reader, &record, 1, SIMULATOR_PATIENCE_MS));
	tag = &((const struct rfid_tag_record *)record)->tag;
	EXPECT_TRUE(same_id(&tag->id, &TAG));
	EXPECT_EQ(12, tag->tid.len);
	EXPECT_EQ(7, tag->antenna);
	EXPECT_EQ(-4800, tag->rssi_mbm);
}

TEST_F(r2000, a_locked_password_is_read_with_itself)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t got[4];

	SUCCEEDS(rfid_gen2_write(reader, &TAG, 0, RFID_GEN2_BANK_RESERVED, 2,
				 "\x55\x66\x77\x88", 2));
	SUCCEEDS(rfid_gen2_lock(reader, &TAG, PASSWORD,
				RFID_GEN2_AREA_ACCESS_PASSWORD,
				RFID_GEN2_LOCK));
	ENDS_WITH(EIO, rfid_gen2_read(reader, &TAG, 0, RFID_GEN2_BANK_RESERVED,
				      2, got, 2));
	SUCCEEDS(rfid_gen2_read(reader, &TAG, PASSWORD, RFID_GEN2_BANK_RESERVED,
				2, got, 2));
	EXPECT_EQ(0, memcmp("\x55\x66\x77\x88", got, 4));
}

TEST_F(r2000, each_antenna_has_its_own_power)
{
	static const int wanted[] = { 2600, 2000, 2600, 2600,
				      2600, 2100, 2600, 2200 };
	struct rfid_reader *reader = self->sim.reader;
	int mbm;

	SUCCEEDS(rfid_reader_set_power(reader, 6, 2100));
	SUCCEEDS(rfid_reader_set_power(reader, 2, 2000));
	SUCCEEDS(rfid_reader_set_power(reader, 8, 2200));
	for (unsigned int i = 0; i < 8; i++) {
		SUCCEEDS(rfid_reader_get_power(reader, i + 1, &mbm));
		EXPECT_EQ(wanted[i], mbm);
	}
	REFUSED(ERANGE, rfid_reader_get_power(reader, 9, &mbm));
	REFUSED(ERANGE, rfid_reader_set_power(reader, 9, 2000));
}

TEST_F(r2000, a_unit_with_four_ports_and_one_antenna)
{
	uint8_t got[2];

	simulator_start(&self->sim, RFID_PROTOCOL_R2000,
			"--tag 3014ABCD --quirk four-ports,one-antenna");
	SUCCEEDS(rfid_device_set_setting(self->sim.device, "antennas", "0xff"));
	SUCCEEDS(rfid_gen2_read(self->sim.reader, &TAG, 0, RFID_GEN2_BANK_TID,
				0, got, 1));
	ENDS_WITH(ENODATA, rfid_gen2_read(self->sim.reader, &ID(1, 2), 0,
					  RFID_GEN2_BANK_TID, 0, got, 1));
	SUCCEEDS(rfid_reader_set_power(self->sim.reader, 4, 2000));
	SUCCEEDS(rfid_reader_set_timeout_ms(self->sim.reader, 1000));
	ENDS_WITH(ERANGE, rfid_reader_set_power(self->sim.reader, 5, 2000));
}

TEST_HARNESS_MAIN
