// SPDX-License-Identifier: GPL-2.0-only
/* Suspend and resume, as far as the devices: pm_test then wakes the guest. */
#include "support/test.h"

#define PM_TEST "/sys/power/pm_test"

FIXTURE(suspend){};

FIXTURE_SETUP(suspend)
{
	if (!exists(PM_TEST))
		SKIP(return, "this kernel has no pm_test");
	ASSERT_EQ(0, write_text(PM_TEST, "devices"));
	ASSERT_EQ(0, write_text("/sys/module/suspend/parameters/pm_test_delay",
				"1"));
}

FIXTURE_TEARDOWN_PARENT(suspend)
{
	write_text(PM_TEST, "none");
}

TEST_F(suspend, the_door_is_shut_first_and_the_scan_resumes)
{
	struct rig *rig = rig_start("cl7206");
	struct node *node;

	lock_connect(rig);
	node = gate_hold_open(rig);
	set(rig, "scan", "1");
	hear(rig);
	ASSERT_EQ(0, write_text("/sys/power/state", "freeze"));

	EXPECT_FALSE(lock_is_open());
	EXPECT_STREQ(RELAY_RELEASE, skip_to(rig, CL7206_OUTPUTS));
	serve_until_asked(rig);
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SELECT, READS));
	report(rig, 2);
	EXPECT_EQ(2, report_number(&next_read(node)->id));
	AWAIT(lock_is_open());
}

TEST_HARNESS_MAIN
