// SPDX-License-Identifier: GPL-2.0-only
/* The calls of control.h on every reader, and EOPNOTSUPP for all it cannot do. */
#include <rfidtty/cards.h>
#include <rfidtty/control.h>
#include <rfidtty/gen2.h>
#include <rfidtty/transfer.h>

#include "support/typed.h"

enum {
	GET_POWER = 1 << 0,
	SET_POWER = 1 << 1,
	POWER = GET_POWER | SET_POWER,
	EACH_ANTENNA = 1 << 2,
	HOLD = 1 << 3,
	PULSE = 1 << 4,
	RELAY = HOLD | PULSE,
	OUTPUTS = 1 << 5,
	INPUTS = 1 << 6,
	PINS = OUTPUTS | INPUTS,
	BEEP = 1 << 7,
	GEN2 = 1 << 8,
	CARDS = 1 << 9,
	TRANSFERS = 1 << 10,
};

FIXTURE(reader)
{
	struct simulator sim;
};

FIXTURE_VARIANT(reader)
{
	unsigned int protocol;
	unsigned int can;
	const char *tells; /* a field of its identity */
};

READER(reader, cl7206, CL7206,
       POWER | EACH_ANTENNA | RELAY | PINS | BEEP | GEN2 | TRANSFERS,
       "antenna_count");
READER(reader, m200, M200, POWER | RELAY | PINS | GEN2, "rf_firmware");
READER(reader, m200_alt, M200_ALT, SET_POWER, "serial");
READER(reader, cr802, CR802, BEEP | CARDS, "model");
READER(reader, cr802_alt, CR802_ALT, BEEP | CARDS, "model");
READER(reader, rrhfoem04, RRHFOEM04, POWER | RELAY | BEEP | CARDS, "serial");
READER(reader, rrhfoem04_alt, RRHFOEM04_ALT, POWER | RELAY | BEEP | CARDS,
       "model");
READER(reader, a0c0, A0C0, GEN2, "serial");
READER(reader, r2000, R2000, POWER | EACH_ANTENNA | RELAY | PINS | GEN2,
       "firmware");
READER(reader, uhfreader18, UHFREADER18, POWER | BEEP | GEN2, "reader_type");
READER(reader, uhfreader288, UHFREADER288,
       POWER | PULSE | OUTPUTS | BEEP | GEN2, "reader_type");
READER(reader, m100, M100, POWER | GEN2, "maker");
READER(reader, r200, R200, POWER | GEN2, "firmware");
READER(reader, em4100, EM4100, 0, NULL);
READER(reader, em4100_nocheck, EM4100_NOCHECK, 0, NULL);
READER(reader, em18, EM18, 0, NULL);

FIXTURE_SETUP(reader)
{
	simulator_start(&self->sim, variant->protocol, "--tags 3 --paused");
}

FIXTURE_TEARDOWN(reader)
{
	simulator_stop(&self->sim);
}

#define STEP(name)                                          \
	static void name(struct __test_metadata *_metadata, \
			 FIXTURE_DATA(reader) * self,       \
			 const FIXTURE_VARIANT(reader) * variant)

/* Succeeds on a reader with this ability, and is refused on the rest. */
#define IF_ABLE(ability, call)                     \
	({                                         \
		if (variant->can & (ability))      \
			SUCCEEDS(call);            \
		else                               \
			REFUSED(EOPNOTSUPP, call); \
		variant->can &(ability);           \
	})

STEP(identity)
{
	struct rfid_values *values = rfid_reader_identify(self->sim.reader);

	ENDS_WITH(variant->tells ? 0 : EOPNOTSUPP, values ? 0 : -1);
	if (values) {
		EXPECT_EQ(1U, rfid_values_get_count(values, variant->tells));
	}
	rfid_values_free(values);
}

STEP(power)
{
	struct rfid_reader *reader = self->sim.reader;
	int mbm;

	for (int wanted = 2000; wanted <= 2300; wanted += 300) {
		IF_ABLE(SET_POWER, rfid_reader_set_power(reader, 0, wanted));
		if (IF_ABLE(GET_POWER,
			    rfid_reader_get_power(reader, 0, &mbm))) {
			EXPECT_EQ(wanted, mbm);
		}
	}
	if (variant->can & SET_POWER)
		ENDS_WITH(ERANGE, rfid_reader_set_power(reader, 0, 3700));
	if (!IF_ABLE(EACH_ANTENNA, rfid_reader_set_power(reader, 2, 2100)))
		return;
	for (int antenna = 1; antenna <= 4; antenna++) {
		SUCCEEDS(rfid_reader_get_power(reader, antenna, &mbm));
		EXPECT_EQ(antenna == 2 ? 2100 : 2300, mbm);
	}
	ENDS_WITH(ERANGE, rfid_reader_get_power(reader, 9, &mbm));
}

STEP(relays)
{
	struct rfid_reader *reader = self->sim.reader;

	if (IF_ABLE(PULSE, rfid_reader_pulse_relay(reader, 1, 50))) {
		LOGS("relay 1 closed");
		LOGS("relay 1 open");
		REFUSED(ERANGE, rfid_reader_pulse_relay(reader, 5, 50));
		REFUSED(ERANGE, rfid_reader_pulse_relay(reader, 1, 0));
	}
	if (IF_ABLE(HOLD, rfid_reader_set_relay(reader, 1, true))) {
		LOGS("relay 1 closed");
		SUCCEEDS(rfid_reader_set_relay(reader, 1, false));
		LOGS("relay 1 open");
		REFUSED(ERANGE, rfid_reader_set_relay(reader, 0, true));
	}
}

static const char *sign_of_output_2(unsigned int protocol)
{
	if (protocol == RFID_PROTOCOL_M200)
		return "command 0080 010000000302FFFF";
	return protocol == RFID_PROTOCOL_UHFREADER288 ? "command 0046 02 " :
							"relay 2 closed";
}

STEP(pins_and_buzzer)
{
	struct rfid_reader *reader = self->sim.reader;
	uint32_t levels;

	if (IF_ABLE(OUTPUTS, rfid_reader_set_outputs(reader, 3, 2))) {
		LOGS(sign_of_output_2(variant->protocol));
		REFUSED(ERANGE, rfid_reader_set_outputs(reader, 1 << 8, 0));
	}
	TELL("input 2 1");
	if (IF_ABLE(INPUTS, rfid_reader_get_inputs(reader, &levels))) {
		EXPECT_EQ(2U, levels);
	}
	if (IF_ABLE(BEEP, rfid_reader_beep(reader, 15))) {
		LOGS("beep");
		REFUSED(ERANGE, rfid_reader_beep(reader, 0));
	}
}

/* The readers that can do these have tests of their own. */
STEP(other_kinds_of_reader)
{
	struct rfid_reader *reader = self->sim.reader;
	uint8_t data[16] = {};
	struct rfid_id uid;

	if (!(variant->can & GEN2)) {
		REFUSED(EOPNOTSUPP,
			rfid_gen2_read(reader, NULL, 0, RFID_GEN2_BANK_TID, 0,
				       data, 1));
		REFUSED(EOPNOTSUPP, rfid_gen2_kill(reader, NULL, 1));
	}
	if (!(variant->can & CARDS)) {
		REFUSED(EOPNOTSUPP, rfid_card_select(reader, &uid));
		REFUSED(EOPNOTSUPP, rfid_mifare_write(reader, 4, data, 0));
		REFUSED(EOPNOTSUPP, rfid_ultralight_read(reader, 4, data, 1));
		REFUSED(EOPNOTSUPP,
			rfid_label_read(reader, NULL, 0, 4, data, 1));
	}
	if (!(variant->can & TRANSFERS)) {
		REFUSED(EOPNOTSUPP,
			rfid_reader_replay_cache(reader, NULL, NULL));
		REFUSED(EOPNOTSUPP, rfid_reader_upload_whitelist(
					    reader, data, 1, NULL, NULL));
	}
}

/* A bit for each number that ends an id; -1 if one is listed twice. */
static int numbers_in(const struct rfid_inventory *inventory, bool *read_again)
{
	const struct rfid_tag *tag;
	unsigned int reads;
	int numbers = 0;

	for (size_t i = 0; (tag = rfid_inventory_get_tag(inventory, i, &reads));
	     i++) {
		int bit = 1 << tag->id.bytes[tag->id.len - 1] % 16;

		if (numbers & bit)
			return -1;
		numbers |= bit;
		*read_again |= reads > 1;
	}
	return numbers;
}

STEP(inventory_has_each_tag_once)
{
	struct rfid_inventory *inventory =
		rfid_reader_take_inventory(self->sim.reader, 0);
	bool read_again = false;
	int numbers = 0;

	SUCCEEDS(inventory ? 0 : -1);
	EXPECT_EQ(0U, rfid_inventory_get_count(inventory));
	rfid_inventory_free(inventory);

	/* How many rounds fit in a time depends on the machine. */
	TELL("resume");
	for (int ms = 50; numbers != 0x0E || !read_again; ms *= 2) {
		read_again = false;
		inventory = rfid_reader_take_inventory(self->sim.reader, ms);
		SUCCEEDS(inventory ? 0 : -1);
		numbers = numbers_in(inventory, &read_again);
		rfid_inventory_free(inventory);
		ASSERT_EQ(0, numbers & ~0x0E);
	}
}

/* In one test, as starting a simulator is what takes the time. */
TEST_F(reader, does_what_it_can_and_refuses_the_rest)
{
	identity(_metadata, self, variant);
	power(_metadata, self, variant);
	relays(_metadata, self, variant);
	pins_and_buzzer(_metadata, self, variant);
	other_kinds_of_reader(_metadata, self, variant);
	inventory_has_each_tag_once(_metadata, self, variant);
}

TEST_HARNESS_MAIN
