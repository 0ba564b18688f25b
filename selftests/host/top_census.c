// SPDX-License-Identifier: GPL-2.0-only
/* What rfidctl top counts, on a clock of the test's own. */
#include <kselftest_harness.h>

#include "rfidctl/subcommands/top/census.h"

#define KEEP_MS 10000
#define MS(n) ((n)*1000000ULL)

FIXTURE(top)
{
	struct census *census;
};

FIXTURE_SETUP(top)
{
	self->census = census_new(KEEP_MS);
	ASSERT_NE(NULL, self->census);
}

FIXTURE_TEARDOWN(top)
{
	census_free(self->census);
}

static struct rfid_tag tag_at(uint32_t number, uint8_t antenna, int dbm)
{
	return (struct rfid_tag){
		.fields = RFID_HAS_ADDRESS | RFID_HAS_ANTENNA | RFID_HAS_RSSI,
		.address = 1,
		.antenna = antenna,
		.rssi_mbm = dbm * 100,
		.id = { .len = 3,
			.bytes = { number >> 16, number >> 8, number } },
	};
}

static void see(struct census *census, struct rfid_tag tag, uint64_t ms)
{
	census_add(census, &tag, MS(ms));
}

static const struct snapshot *at(struct census *census, uint64_t ms)
{
	return census_snapshot(census, ORDER_ID, MS(ms));
}

TEST_F(top, a_steady_rate_reads_the_same_at_every_moment)
{
	for (int ms = 0; ms < 9000; ms += 50) {
		see(self->census, tag_at(1, 1, -60), ms);
		if (ms >= CENSUS_WINDOW_MS)
			ASSERT_EQ(200,
				  (int)(10 * at(self->census, ms + 7)->rate));
	}
	EXPECT_EQ(20, (int)at(self->census, 9000)->lines[0]->rate);
	EXPECT_EQ(10, (int)at(self->census, 10000)->lines[0]->rate);
	EXPECT_EQ(0, (int)at(self->census, 11000)->lines[0]->rate);
	EXPECT_EQ(180, at(self->census, 11000)->lines[0]->reads);

	/* Nothing is left of the old slots. */
	see(self->census, tag_at(1, 1, -60), 15000);
	EXPECT_EQ(5, (int)(10 * at(self->census, 15200)->rate));
}

TEST_F(top, a_tag_fades_and_goes_but_its_antenna_stays)
{
	const struct snapshot *now;

	see(self->census, tag_at(1, 1, -40), 0);
	see(self->census, tag_at(1, 1, -70), 0);
	now = at(self->census, CENSUS_WINDOW_MS - 1);
	EXPECT_EQ(1, now->tags);
	EXPECT_EQ(-7000, now->lines[0]->signal.level);
	EXPECT_EQ(-4000, now->lines[0]->peak.level);

	now = at(self->census, CENSUS_WINDOW_MS);
	ASSERT_EQ(1, now->line_count);
	EXPECT_EQ(0, now->tags);
	EXPECT_EQ(SIGNAL_NONE, now->lines[0]->signal.scale);
	EXPECT_EQ(SIGNAL_NONE, now->antennas[0]->signal.scale);

	now = at(self->census, KEEP_MS);
	EXPECT_EQ(0, now->line_count);
	ASSERT_EQ(1, now->antenna_count);
	EXPECT_EQ(-4000, now->antennas[0]->peak.level);
}

TEST_F(top, antennas_and_readers_are_counted_apart)
{
	struct rfid_tag elsewhere = tag_at(1, 1, -80);
	const struct snapshot *now;

	elsewhere.address = 2;
	see(self->census, elsewhere, 0);
	see(self->census, tag_at(2, 1, -50), 0);
	see(self->census, tag_at(1, 2, -70), 0);
	see(self->census, tag_at(1, 1, -60), 0);
	now = at(self->census, 200);
	EXPECT_EQ(2, now->tags);
	EXPECT_EQ(4, now->line_count);
	ASSERT_EQ(3, now->antenna_count);
	EXPECT_EQ(2, now->antennas[0]->tags);
	EXPECT_EQ(-5000, now->antennas[0]->signal.level);
	EXPECT_EQ(2, now->antennas[2]->place.address);

	census_expect(self->census, 0x80000003);
	now = at(self->census, 200);
	ASSERT_EQ(6, now->antenna_count);
	EXPECT_EQ(32, now->antennas[5]->place.antenna);
	EXPECT_EQ(0, now->antennas[5]->tags);
}

TEST_F(top, only_what_the_reader_told_counts)
{
	struct rfid_tag tag = tag_at(1, 3, -60);
	const struct snapshot *now;

	tag.fields = RFID_HAS_READ_COUNT;
	tag.read_count = 7;
	see(self->census, tag, 0);
	tag.flags = RFID_TAG_STORED;
	see(self->census, tag, 0);
	census_expect(self->census, 0xf);
	now = at(self->census, 0);
	ASSERT_EQ(1, now->antenna_count);
	EXPECT_EQ(0, now->lines[0]->place.antenna);
	EXPECT_EQ(SIGNAL_NONE, now->lines[0]->peak.scale);
	EXPECT_EQ(7, now->lines[0]->reads);
}

TEST_F(top, orders)
{
	static const int first[] = {
		[ORDER_ID] = 1, [ORDER_SIGNAL] = 2, [ORDER_RATE] = 3
	};

	see(self->census, tag_at(3, 1, -70), 0);
	see(self->census, tag_at(3, 1, -70), 0);
	see(self->census, tag_at(2, 1, -40), 0);
	see(self->census, tag_at(1, 1, -60), 0);
	for (int order = 0; order < ORDER_END; order++)
		EXPECT_EQ(first[order],
			  census_snapshot(self->census, order, MS(200))
				  ->lines[0]
				  ->id.bytes[2]);
}

TEST_F(top, a_flood_of_ids_pushes_out_the_stalest)
{
	const struct snapshot *now;

	for (int i = 1; i <= 3 * CENSUS_LINES_MAX; i++) {
		see(self->census, tag_at(0, 1, -60), 0);
		see(self->census, tag_at(i, 1, -60), 0);
	}
	now = at(self->census, 200);
	ASSERT_EQ(CENSUS_LINES_MAX, now->line_count);
	EXPECT_TRUE(now->overflowed);
	EXPECT_EQ(3 * CENSUS_LINES_MAX, now->lines[0]->reads);
	EXPECT_EQ(6 * CENSUS_LINES_MAX, now->antennas[0]->reads);
	EXPECT_FALSE(at(self->census, CENSUS_WINDOW_MS)->overflowed);
}

TEST_F(top, a_flood_of_addresses_is_cut_off)
{
	struct rfid_tag tag = tag_at(1, 1, -60);

	for (; tag.address < 2 * CENSUS_ANTENNAS_MAX; tag.address++)
		see(self->census, tag, 0);
	census_expect(self->census, UINT32_MAX);
	EXPECT_EQ(CENSUS_ANTENNAS_MAX, at(self->census, 0)->antenna_count);
	EXPECT_TRUE(at(self->census, 0)->overflowed);

	census_clear(self->census);
	EXPECT_EQ(0, at(self->census, 0)->antenna_count);
	EXPECT_EQ(0, at(self->census, 0)->line_count);
}

TEST_HARNESS_MAIN
