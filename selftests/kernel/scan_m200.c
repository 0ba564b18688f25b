// SPDX-License-Identifier: GPL-2.0-only
/* An m200 that answers a start with status 12, and then may or may not run. */
#include <rfidtty/commands.h>
#include <time.h>

#include "support/typed.h"

#define RESTARTS 4
#define REST_MS 200

FIXTURE(m200)
{
	struct simulator sim;
};

FIXTURE_VARIANT(m200)
{
	unsigned int protocol;
	const char *options;
};

READER(m200, goes_on, M200, "--tags 0");
READER(m200, ends, M200, "--tags 0 --quirk empty-ends-run,idle-stop-ignored");

FIXTURE_SETUP(m200)
{
	simulator_start(&self->sim, variant->protocol, variant->options);
}

FIXTURE_TEARDOWN(m200)
{
	simulator_stop(&self->sim);
}

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static int next_type(struct rfid_reader *reader)
{
	const struct rfid_record *record;

	return rfid_reader_read(reader, &record, 1, SIMULATOR_PATIENCE_MS) ==
			       1 ?
		       record->type :
		       -1;
}

TEST_F(m200, tags_come_and_go_without_a_tight_loop)
{
	struct rfid_reader *reader = self->sim.reader;
	long long start_ms = now_ms();

	SUCCEEDS(rfid_reader_select(reader,
				    RFID_SELECT(RFID_RECORD_ARRIVE) |
					    RFID_SELECT(RFID_RECORD_DEPART)));
	SUCCEEDS(rfid_reader_set_scan(reader, true));
	for (int i = 0; i <= RESTARTS; i++)
		LOGS("command 0001 ");
	/* A lower bound, which a slow machine cannot break. */
	EXPECT_GE(now_ms() - start_ms, RESTARTS * REST_MS);

	TELL("add 3014ABCD");
	EXPECT_EQ(RFID_RECORD_ARRIVE, next_type(reader));

	/* The claim ends the run, so the tag has to age between restarts. */
	SUCCEEDS(rfid_reader_claim(reader));
	TELL("clear");
	SUCCEEDS(rfid_reader_release(reader));
	EXPECT_EQ(RFID_RECORD_DEPART, next_type(reader));
}

TEST_HARNESS_MAIN
