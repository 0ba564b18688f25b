// SPDX-License-Identifier: GPL-2.0-only
/* Arrivals, departures, direction and the table's limits. */
#include "support/test.h"

#define NEVER "86400000"

FIXTURE(presence)
{
	struct rig *rig;
	struct node *node;
};

/* Tags stay until a test shortens depart_ms, so none depends on its speed. */
FIXTURE_SETUP(presence)
{
	self->rig = rig_start("m200");
	self->node = node_open(self->rig, ARRIVALS | DEPARTURES);
	set(self->rig, "depart_ms", NEVER);
}

FIXTURE_TEARDOWN(presence)
{
	rig_free(self->rig);
}

static void let_all_depart(struct rig *rig)
{
	settle(rig);
	set(rig, "depart_ms", "1");
	AWAIT(!get_number(rig, "present"));
	set(rig, "depart_ms", NEVER);
}

TEST_F(presence, ten_thousand_reads_are_two_events)
{
	const struct rfid_visit *visit;

	for (int i = 0; i < 100; i++) {
		u8 wire[100 * 17];

		for (size_t len = 0; len < sizeof(wire);)
			len += from_hex(M200_REPORT, wire + len);
		say(self->rig, wire, sizeof(wire));
	}
	EXPECT_EQ(-7600, next_arrival(self->node)->rssi_mbm);
	let_all_depart(self->rig);
	visit = next_departure(self->node);
	EXPECT_STREQ("00000020", id_hex(&visit->id));
	EXPECT_EQ(10000, visit->reads);
	EXPECT_EQ(RFID_DEPART_UNSEEN, visit->reason);
	EXPECT_FALSE(has_record(self->node));
	EXPECT_EQ(1, counter(self->rig, "arrivals"));
	EXPECT_EQ(1, counter(self->rig, "departures"));
}

TEST_F(presence, a_tag_departs_after_depart_ms_and_can_return)
{
	set(self->rig, "depart_ms", "100");
	for (int i = 0; i < 2; i++) {
		const union record *record;

		report(self->rig, 1);
		next_arrival(self->node);
		record = next_of(self->node, RFID_RECORD_DEPART);
		EXPECT_LE(record->visit.visit.last_ns + 100 * NS_PER_MS,
			  record->header.time_ns);
	}
}

TEST_F(presence, a_visit_sums_up_its_reads)
{
	static const int dbm[] = { -70, -45, -60 };
	struct node *reads = node_open(self->rig, READS);
	const struct rfid_visit *visit;
	u64 times[3];

	for (int i = 0; i < 3; i++) {
		report_m200(self->rig, "0A0B", 2 + i, dbm[i]);
		times[i] = next_record(reads)->header.time_ns;
	}
	let_all_depart(self->rig);
	EXPECT_EQ(2, next_arrival(self->node)->antenna);
	visit = next_departure(self->node);
	EXPECT_EQ(3, visit->reads);
	EXPECT_EQ(times[0], visit->first_ns);
	EXPECT_EQ(times[1], visit->peak_ns);
	EXPECT_EQ(times[2], visit->last_ns);
	EXPECT_EQ(-4500, visit->peak_rssi_mbm);
	EXPECT_EQ(2, visit->first_antenna);
	EXPECT_EQ(4, visit->last_antenna);
	EXPECT_EQ(RFID_DIRECTION_NONE, visit->direction);
}

TEST_F(presence, ids_differ_by_length_too)
{
	report_m200(self->rig, "0100", 1, -50);
	report_m200(self->rig, "01", 1, -50);
	report_m200(self->rig, "010000", 1, -50);
	settle(self->rig);
	EXPECT_EQ(3, get_number(self->rig, "present"));
}

TEST_F(presence, too_few_reads_are_no_visit)
{
	set(self->rig, "min_reads", "3");
	for (int i = 0; i < 5; i++)
		report(self->rig, i % 2 ? 1 : 2);
	EXPECT_EQ(2, report_number(&next_arrival(self->node)->id));
	EXPECT_EQ(1, get_number(self->rig, "present"));
	rig_detach(self->rig);
	EXPECT_EQ(3, next_departure(self->node)->reads);
	EXPECT_EQ(NULL, next_or_end(self->node));
}

TEST_F(presence, weak_reads_are_ignored)
{
	set(self->rig, "rssi_floor", "-60");
	report_m200(self->rig, "01", 1, -61);
	report_m200(self->rig, "02", 1, -60);
	EXPECT_STREQ("02", id_hex(&next_arrival(self->node)->id));
	EXPECT_EQ(2, counter(self->rig, "tags"));
	set(self->rig, "rssi_floor", "off");
	report_m200(self->rig, "01", 1, -120);
	EXPECT_STREQ("01", id_hex(&next_arrival(self->node)->id));
}

TEST_F(presence, antennas_give_the_direction)
{
	static const struct {
		const char *antennas;
		enum rfid_direction direction;
	} walks[] = {
		{ "1133", RFID_DIRECTION_IN },
		{ "4321", RFID_DIRECTION_OUT },
		{ "1331", RFID_DIRECTION_TURNED_BACK },
		{ "3123", RFID_DIRECTION_TURNED_BACK },
		{ "52535", RFID_DIRECTION_IN },
		{ "12", RFID_DIRECTION_TURNED_BACK },
		{ "55", RFID_DIRECTION_NONE },
	};

	set(self->rig, "antennas_outside", "0x13");
	set(self->rig, "antennas_inside", "0x1c");
	for (size_t i = 0; i < ARRAY_SIZE(walks); i++) {
		for (const char *at = walks[i].antennas; *at; at++)
			report_m200(self->rig, "01", *at - '0', -50);
		let_all_depart(self->rig);
		next_arrival(self->node);
		EXPECT_EQ(walks[i].direction,
			  next_departure(self->node)->direction)
		{
			TH_LOG("antennas %s", walks[i].antennas);
		}
	}
}

TEST_F(presence, antenna_numbers_beyond_the_masks)
{
	set(self->rig, "antennas_outside", "0x1");
	set(self->rig, "antennas_inside", "0x2");
	report_m200(self->rig, "01", 33, -50);
	report_m200(self->rig, "01", 0, -50);
	report_m200(self->rig, "01", 255, -50);
	report_m200(self->rig, "01", 2, -50);
	let_all_depart(self->rig);
	next_arrival(self->node);
	EXPECT_EQ(RFID_DIRECTION_TURNED_BACK,
		  next_departure(self->node)->direction);
}

TEST_F(presence, a_full_table_evicts_the_stalest)
{
	const struct rfid_visit *visit;

	set(self->rig, "max_tags", "3");
	report_many(self->rig, 1, 3);
	report(self->rig, 1);
	report(self->rig, 4);
	settle(self->rig);
	ASSERT_EQ(0, node_ioctl(self->node, RFID_IOC_SELECT, DEPARTURES));
	visit = next_departure(self->node);
	EXPECT_EQ(2, report_number(&visit->id));
	EXPECT_EQ(RFID_DEPART_EVICTED, visit->reason);
	EXPECT_EQ(1, counter(self->rig, "evictions"));
	EXPECT_EQ(3, get_number(self->rig, "present"));

	set(self->rig, "max_tags", "1");
	EXPECT_EQ(3, report_number(&next_departure(self->node)->id));
	EXPECT_EQ(1, report_number(&next_departure(self->node)->id));
	EXPECT_EQ(1, get_number(self->rig, "present"));
}

TEST_F(presence, a_larger_table_keeps_its_tags)
{
	set(self->rig, "max_tags", "100");
	report_many(self->rig, 1, 100);
	settle(self->rig);
	set(self->rig, "max_tags", "1048576");
	report_many(self->rig, 1, 200);
	settle(self->rig);
	EXPECT_EQ(200, counter(self->rig, "arrivals"));
	EXPECT_EQ(0, counter(self->rig, "departures"));
}

TEST_F(presence, detaching_departs_all)
{
	struct node *node = node_open(self->rig, DEPARTURES | STATES);

	report_many(self->rig, 1, 100);
	settle(self->rig);
	rig_detach(self->rig);
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(RFID_DEPART_DETACHED, next_departure(node)->reason);
	EXPECT_EQ(RFID_STATE_DETACHED, next_state(node));
}

TEST_F(presence, netlink_lists_who_is_present)
{
	struct genl *genl = genl_open();
	bool seen[1000] = {};

	report_many(self->rig, 1, 1000);
	settle(self->rig);
	genl_ask(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, self->rig->index);
	while (genl_next(genl)) {
		struct rfid_id id;

		id.len = from_hex(genl_hex(genl, RFID_A_ID), id.bytes);
		ASSERT_GT(1000, report_number(&id) - 1);
		ASSERT_FALSE(seen[report_number(&id) - 1]);
		seen[report_number(&id) - 1] = true;
		ASSERT_EQ(1, genl_number(genl, RFID_A_READS));

		/* Tags are read again while the dump goes on. */
		report(self->rig, report_number(&id));
	}
	EXPECT_EQ(0, genl->error);
	EXPECT_EQ(NULL, memchr(seen, 0, sizeof(seen)));
}

TEST_F(presence, a_hundred_thousand_tags_leave_memory_bounded)
{
	long full;

	ASSERT_EQ(0, node_ioctl(self->node, RFID_IOC_SELECT, 0));
	report_many(self->rig, 1, 20000);
	AWAIT(counter(self->rig, "arrivals") == 20000);
	full = kernel_memory_kib();
	report_many(self->rig, 20001, 80000);
	AWAIT(counter(self->rig, "arrivals") == 100000);
	EXPECT_EQ(16384, get_number(self->rig, "present"));
	EXPECT_EQ(100000 - 16384, counter(self->rig, "evictions"));

	/* Keeping the other 80,000 would take more than 5 MiB. */
	AWAIT(kernel_memory_kib() < full + 2048);
}

TEST_HARNESS_MAIN
