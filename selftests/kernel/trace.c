// SPDX-License-Identifier: GPL-2.0-only
/* The tracepoints with which users measure their own gate. */
#include "support/test.h"

#define TRACING "/sys/kernel/tracing/"

FIXTURE(trace){};

FIXTURE_SETUP(trace)
{
	ASSERT_EQ(0, write_text(TRACING "events/rfid/enable", "1"));
	close(MUST(open(TRACING "trace", O_WRONLY | O_TRUNC)));
}

FIXTURE_TEARDOWN_PARENT(trace)
{
	write_text(TRACING "events/rfid/enable", "0");
}

TEST_F(trace, the_way_from_bytes_to_the_relay)
{
	static const char *const points[] = {
		" rfid_rx: ",	    " rfid_frame: ", " rfid_tag: ",
		" rfid_decision: ", " rfid_tx: ",
	};
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, GATES);
	const char *trace;

	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALARM, 1, 1000));
	report_m200(rig, "5EC2E7C0FFEE", 1, -50);
	next_gate(node);
	hear_data(rig, M200_RELAY_1);
	settle(rig);
	trace = read_text(TRACING "trace");
	ASSERT_NE(NULL, trace);
	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		EXPECT_NE(NULL, strstr(trace, points[i]))
		{
			TH_LOG("no%s", points[i]);
		}
	}
}

TEST_HARNESS_MAIN
