// SPDX-License-Identifier: GPL-2.0-only
/* Every system call once. The Makefile also builds this as a 32-bit program. */
#include "support/test.h"

TEST(reading)
{
	struct rig *rig = rig_start("m200");
	struct node *node =
		node_open(rig, FRAMES | READS | ARRIVALS | DEPARTURES);
	u64 before = now_ns();

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, 8192));
	EXPECT_EQ(8192, node_info(node).queue_size);
	EXPECT_STREQ(get(rig, "tty"), node_info(node).tty);
	say_hex(rig, M200_REPORT);
	EXPECT_STREQ("FD0801000400000020", data_hex(next_frame(node)));
	EXPECT_EQ(-7600, next_read(node)->rssi_mbm);
	EXPECT_STREQ("00000020", id_hex(&next_arrival(node)->id));
	rig_detach(rig);
	EXPECT_LE(before, next_departure(node)->first_ns);
	EXPECT_EQ(NULL, next_or_end(node));
}

TEST(sending)
{
	struct rig *rig = rig_start("a0c0");
	struct node *node = node_open(rig, 0);
	struct call call;

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_CLAIM, 1));
	ASSERT_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY, 0x09, "01"));
	EXPECT_STREQ("A0080009000112C0", hear_hex(rig, 8));
	call_prepare(&call, node->fd, 0x01, "");
	call_start(&call);
	EXPECT_STREQ("A00700010008C0", hear_hex(rig, 7));
	say_hex(rig, "A00900010001020DC0");
	ASSERT_EQ(0, call_finish(&call));
	EXPECT_STREQ("0102", data_hex(&call.reply.frame));
	EXPECT_EQ(1, call.request.seen_frames);

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_CLAIM, 0));
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SCAN, 1));
	EXPECT_STREQ("A0080091000099C0", hear_hex(rig, 8));
}

TEST(the_gate)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, GATES);
	struct rfid_gate_config config;

	ASSERT_EQ(0, load_ids(node->fd, "00000020 01", 0));
	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALLOW, 0, 250));
	ASSERT_EQ(0, ioctl(node->fd, RFID_IOC_GET_GATE, &config));
	EXPECT_EQ(250, config.pulse_ms);
	EXPECT_EQ(2, config.list_ids);
	say_hex(rig, M200_REPORT);
	EXPECT_EQ(RFID_DECISION_ALLOW, next_gate(node)->decision);
}

TEST(a_pulse)
{
	struct rig *rig = rig_start("r2000");
	struct node *node = node_open(rig, 0);
	union record reply = {};
	struct rfid_pulse pulse = {
		.relay = 2,
		.pulse_ms = RFID_PULSE_MAX_MS,
		.timeout_ms = RFID_TIMEOUT_MAX_MS,
		.reply = (uintptr_t)&reply,
		.reply_size = sizeof(reply),
	};
	pid_t reader = start_child();

	if (!reader) {
		if (!strcmp("A005FF610401F6", hear_hex(rig, 7)))
			say_hex(rig, "A004016110EA");
		_exit(0);
	}
	ASSERT_EQ(0, ioctl(node->fd, RFID_IOC_PULSE, &pulse));
	EXPECT_STREQ("10", data_hex(&reply.frame));
	pulse = (struct rfid_pulse){ .relay = 1 };
	EXPECT_EQ(0, ioctl(node->fd, RFID_IOC_AWAIT_RELEASE, &pulse));
	rig_free(rig);
}

TEST(rules_and_doors)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, GATES);
	struct rfid_visit visit;
	struct rfid_present present = { .visits = (uintptr_t)&visit,
					.count = 1 };
	struct ruled_list list;
	u64 position = 2;

	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALLOW, 0, 250));
	set(rig, "depart_ms", "600000");
	rules_begin(&list);
	rules_add_id(&list, "00000020",
		     GRANTS({ .doors = rules_add_set(&list, NUMBERS(7)) }));
	ASSERT_EQ(0, rules_load(node->fd, &list));
	ASSERT_EQ(0, rules_get(node->fd, &list));
	EXPECT_EQ(7, list.sets[1]);
	say_hex(rig, M200_REPORT);
	EXPECT_EQ(RFID_DENIAL_DOOR, next_gate(node)->denial);
	EXPECT_EQ(
		RFID_DENIAL_DOOR,
		kept_record(next_kept(node->fd, &position))->gate.gate.denial);
	ASSERT_EQ(0, ioctl(node->fd, RFID_IOC_GET_PRESENT, &present));
	EXPECT_STREQ("00000020", id_hex(&visit.id));

	ASSERT_EQ(0, wire_door(node->fd, ONLY_DOOR,
			       (struct rfid_door_wiring){ .held_ms = 5 }));
	ASSERT_EQ(0, work_door(node->fd, ONLY_DOOR, RFID_DOOR_LOCK, 0));
	EXPECT_EQ(5, door_status(node->fd, 0).wiring.held_ms);
	EXPECT_EQ(RFID_DOOR_LOCK, door_status(node->fd, 0).mode);
}

TEST(netlink)
{
	struct rig *rig = rig_start("m200");
	struct genl *genl = genl_open();

	ASSERT_EQ(0, genl_join(genl, genl->reads_group));
	say_hex(rig, M200_REPORT);
	genl_expect(genl, RFID_CMD_READ);
	EXPECT_STREQ("00000020", genl_hex(genl, RFID_A_ID));
	genl_ask(genl, RFID_CMD_GET_DEVICE, NLM_F_DUMP, NO_DEVICE);
	genl_expect(genl, RFID_CMD_GET_DEVICE);
	EXPECT_EQ(17, genl_counter(genl, RFID_COUNTER_BYTES));
}

TEST_HARNESS_MAIN
