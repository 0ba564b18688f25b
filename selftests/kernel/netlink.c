// SPDX-License-Identifier: GPL-2.0-only
/* Events and dumps of the generic netlink family. */
#include <sys/socket.h>

#include "support/test.h"

static struct genl *listen_to(bool reads, bool events)
{
	struct genl *genl = genl_open();

	if ((reads && genl_join(genl, genl->reads_group)) ||
	    (events && genl_join(genl, genl->events_group)))
		fail("cannot join a group: %m");
	return genl;
}

TEST(a_read_matches_its_record)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, READS);
	struct genl *genl = listen_to(true, false);
	const struct rfid_record *header;

	say_hex(rig, M200_REPORT);
	header = &next_record(node)->header;
	genl_expect(genl, RFID_CMD_READ);
	EXPECT_EQ(rig->index, genl_number(genl, RFID_A_DEVICE));
	EXPECT_EQ(header->seq, genl_number(genl, RFID_A_SEQ));
	EXPECT_EQ(header->type_seq, genl_number(genl, RFID_A_TYPE_SEQ));
	EXPECT_EQ(header->time_ns, genl_number(genl, RFID_A_TIME_NS));
	EXPECT_STREQ("00000020", genl_hex(genl, RFID_A_ID));
	EXPECT_EQ(RFID_AIR_GEN2, genl_number(genl, RFID_A_AIR));
	EXPECT_EQ(1, genl_number(genl, RFID_A_ADDRESS));
	EXPECT_EQ(1, genl_number(genl, RFID_A_ANTENNA));
	EXPECT_EQ(-7600, (s32)genl_number(genl, RFID_A_RSSI_MBM));
	EXPECT_FALSE(genl_has(genl, RFID_A_PC));
	EXPECT_FALSE(genl_has(genl, RFID_A_TID));
	EXPECT_FALSE(genl_has(genl, RFID_A_FREQUENCY_KHZ));
}

TEST(a_read_has_every_field_that_the_reader_gave)
{
	struct rig *rig = rig_start("cl7206");
	struct genl *genl = listen_to(true, false);

	reply_from(rig, 7, CL7206_TAG, 0,
		   text("003E %0124d 3000 02  01 62  03 003E %0124d  06 05"
			"07 00000002 00000003  08 00000009  09 000E0BB2  0A 40"
			"10 00000004  11 C4  14 01",
			1, 2));
	genl_expect(genl, RFID_CMD_READ);
	EXPECT_STREQ(text("%0124d", 1), genl_hex(genl, RFID_A_ID));
	EXPECT_STREQ(text("%0124d", 2), genl_hex(genl, RFID_A_TID));
	EXPECT_EQ(7, genl_number(genl, RFID_A_ADDRESS));
	EXPECT_EQ(0x3000, genl_number(genl, RFID_A_PC));
	EXPECT_EQ(0x62, genl_number(genl, RFID_A_RSSI_RAW));
	EXPECT_EQ(5, genl_number(genl, RFID_A_SUB_ANTENNA));
	EXPECT_EQ(2000003, genl_number(genl, RFID_A_READER_TIME_US));
	EXPECT_EQ(9, genl_number(genl, RFID_A_READER_SEQ));
	EXPECT_EQ(920498, genl_number(genl, RFID_A_FREQUENCY_KHZ));
	EXPECT_EQ(0x40, genl_number(genl, RFID_A_PHASE));
	EXPECT_EQ(4, genl_number(genl, RFID_A_READ_COUNT));
	EXPECT_EQ(-6000, (s32)genl_number(genl, RFID_A_RSSI_MBM));
	EXPECT_EQ(1, genl_number(genl, RFID_A_EAS));
}

TEST(a_device_s_life_in_events)
{
	struct genl *genl = listen_to(false, true);
	struct rig *rig = rig_start("m200");

	genl_expect(genl, RFID_CMD_DEVICE);
	EXPECT_EQ(RFID_STATE_ATTACHED, genl_number(genl, RFID_A_STATE));
	EXPECT_EQ(RFID_PROTOCOL_AUTO, genl_number(genl, RFID_A_PROTOCOL));
	EXPECT_STREQ(get(rig, "tty"), genl_string(genl, RFID_A_TTY));
	genl_expect(genl, RFID_CMD_DEVICE);
	EXPECT_EQ(RFID_STATE_PROTOCOL, genl_number(genl, RFID_A_STATE));
	EXPECT_EQ(RFID_PROTOCOL_M200, genl_number(genl, RFID_A_PROTOCOL));

	/* Reads go to the other group. */
	set(rig, "depart_ms", "600000");
	set(rig, "antennas_outside", "1");
	set(rig, "antennas_inside", "2");
	report_m200(rig, "0A0B", 1, -70);
	report_m200(rig, "0A0B", 2, -40);
	settle(rig);
	rig_detach(rig);
	genl_expect(genl, RFID_CMD_ARRIVE);
	EXPECT_STREQ("0A0B", genl_hex(genl, RFID_A_ID));
	genl_expect(genl, RFID_CMD_DEPART);
	EXPECT_EQ(2, genl_number(genl, RFID_A_READS));
	EXPECT_EQ(-4000, (s32)genl_number(genl, RFID_A_PEAK_RSSI_MBM));
	EXPECT_EQ(1, genl_number(genl, RFID_A_FIRST_ANTENNA));
	EXPECT_EQ(2, genl_number(genl, RFID_A_LAST_ANTENNA));
	EXPECT_EQ(RFID_DIRECTION_IN, genl_number(genl, RFID_A_DIRECTION));
	EXPECT_EQ(RFID_DEPART_DETACHED, genl_number(genl, RFID_A_REASON));
	genl_expect(genl, RFID_CMD_DEVICE);
	EXPECT_EQ(RFID_STATE_DETACHED, genl_number(genl, RFID_A_STATE));
}

static void skip_to_event(struct genl *genl, u8 command)
{
	while (!genl_next(genl) || genl->command != command)
		;
}

TEST(gate_and_input_events)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node = node_open(rig, INPUTS);
	struct genl *genl = listen_to(false, true);
	const struct rfid_input *input;

	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALARM, 0, 10));
	report(rig, 1);
	skip_to_event(genl, RFID_CMD_GATE);
	EXPECT_STREQ(tag_hex(rig, 1), genl_hex(genl, RFID_A_ID));
	EXPECT_EQ(RFID_DECISION_DENY, genl_number(genl, RFID_A_DECISION));
	EXPECT_EQ(RFID_GATE_FIRED, genl_number(genl, RFID_A_GATE_FLAGS));
	EXPECT_LE(genl_number(genl, RFID_A_TIME_NS),
		  genl_number(genl, RFID_A_DECIDED_NS));

	/* The reader counts its inputs from 0. */
	reply(rig, 0x1100, 0, "01 01 00000002 00000003");
	input = &next_of(node, RFID_RECORD_INPUT)->input.input;
	EXPECT_EQ(2, input->port);
	EXPECT_EQ(1, input->level);
	EXPECT_EQ(2000003, input->reader_time_us);
	skip_to_event(genl, RFID_CMD_INPUT);
	EXPECT_EQ(2, genl_number(genl, RFID_A_PORT));
	EXPECT_EQ(1, genl_number(genl, RFID_A_LEVEL));
}

TEST(one_device_with_its_counters)
{
	struct rig *rig = rig_start("m200");
	struct genl *genl = genl_open();

	set(rig, "name", "dock-4");
	say_hex(rig, "55" M200_REPORT);
	AWAIT(counter(rig, "tags"));
	genl_ask(genl, RFID_CMD_GET_DEVICE, 0, rig->index);
	genl_expect(genl, RFID_CMD_GET_DEVICE);
	EXPECT_STREQ("dock-4", genl_string(genl, RFID_A_NAME));
	EXPECT_EQ(RFID_PROTOCOL_M200, genl_number(genl, RFID_A_PROTOCOL));
	EXPECT_EQ(115200, genl_number(genl, RFID_A_BAUD));
	EXPECT_EQ(18, genl_counter(genl, RFID_COUNTER_BYTES));
	EXPECT_EQ(1, genl_counter(genl, RFID_COUNTER_SKIPPED_BYTES));
	EXPECT_EQ(1, genl_counter(genl, RFID_COUNTER_TAGS));
	EXPECT_EQ(0, genl_counter(genl, RFID_COUNTER_MAX));
}

TEST(a_dump_lists_every_device_once)
{
	struct genl *genl = genl_open();

	genl_ask(genl, RFID_CMD_GET_DEVICE, NLM_F_DUMP, NO_DEVICE);
	EXPECT_EQ(0, genl_drain(genl));

	/* More than one message buffer holds. */
	for (int i = 0; i < 80; i++)
		rig_start("m200");
	genl_ask(genl, RFID_CMD_GET_DEVICE, NLM_F_DUMP, NO_DEVICE);
	for (u32 i = 0; i < 80; i++) {
		genl_expect(genl, RFID_CMD_GET_DEVICE);
		ASSERT_EQ(i, genl_number(genl, RFID_A_DEVICE));
	}
	EXPECT_EQ(0, genl_drain(genl));
	EXPECT_EQ(0, genl->error);
}

static int refusal(struct genl *genl, u8 command, u16 flags, int device)
{
	genl_ask(genl, command, flags, device);
	genl_drain(genl);
	return genl->error;
}

TEST(bad_questions_get_errors)
{
	struct genl *genl = genl_open();

	EXPECT_EQ(ENODEV, refusal(genl, RFID_CMD_GET_DEVICE, 0, 200));
	EXPECT_EQ(EINVAL, refusal(genl, RFID_CMD_GET_DEVICE, 0, NO_DEVICE));
	EXPECT_EQ(ENODEV, refusal(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, 200));
	EXPECT_EQ(EINVAL,
		  refusal(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, NO_DEVICE));
	EXPECT_EQ(EOPNOTSUPP, refusal(genl, RFID_CMD_READ, 0, NO_DEVICE));
}

TEST(a_slow_listener_is_told_and_hurts_no_other)
{
	struct rig *rig = rig_start("m200");
	struct genl *slow = listen_to(true, false),
		    *quick = listen_to(true, false);
	int room = 4096;

	MUST(setsockopt(slow->fd, SOL_SOCKET, SO_RCVBUF, &room, sizeof(room)));
	report_many(rig, 1, 200);
	for (u32 i = 1; i <= 200; i++) {
		genl_expect(quick, RFID_CMD_READ);
		ASSERT_EQ(i, genl_number(quick, RFID_A_TYPE_SEQ));
	}
	EXPECT_EQ(ENOBUFS,
		  ERRNO(recv(slow->fd, slow->buffer, sizeof(slow->buffer), 0)));
}

TEST_HARNESS_MAIN
