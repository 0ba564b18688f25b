// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suspend and resume. The guest's root file system would not survive a whole
 * suspend, so a wake-up event turns it back once every driver has prepared.
 * That takes this driver through both of its callbacks.
 */
#include <sys/epoll.h>

#include "support/test.h"

#define WAKEUP_COUNT "/sys/power/wakeup_count"

/* Returns once the driver has sent something on the way down. */
static void suspend_until_sent(const struct rig *rig)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLWAKEUP };
	struct node *sent = node_open(rig, SENT);
	int epoll = MUST(epoll_create1(0));

	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, sent->fd, &event));
	AWAIT(!write_text(WAKEUP_COUNT, read_text(WAKEUP_COUNT)));
	if (write_text("/sys/power/state", "freeze") != EBUSY)
		fail("the suspend was not turned back");
	close(epoll);
	node_close(sent);
}

/* True once the driver has nothing more to say. */
static bool confirm_release(struct rig *door)
{
	struct rfid_pulse relay = { .relay = 1 };
	struct node *node = node_open(door, 0);
	pid_t reader = start_child();
	int error;

	while (!reader) {
		if (strcmp(RELAY_RELEASE, hear_data(door, CL7206_OUTPUTS)))
			fail("that was no release");
		reply(door, CL7206_OUTPUTS, 0, "00");
	}
	error = ERRNO(ioctl(node->fd, RFID_IOC_AWAIT_RELEASE, &relay));
	kill_child(reader);
	node_close(node);
	return !error;
}

TEST(the_door_is_shut_first_and_the_scan_resumes)
{
	struct rig *rig = rig_start("m200");
	struct rig *door = rig_start("cl7206");
	struct node *node = node_open(rig, READS);

	set(rig, "silence_ms", "600000");
	set(rig, "scan", "1");
	serve_until_asked(rig);
	lock_connect(door);
	gate_hold_open(door);

	suspend_until_sent(door);
	EXPECT_FALSE(lock_is_open());
	EXPECT_LT(1, counter(door, "sent_frames"));
	hear_data(rig, M200_STOP);

	/* Frozen, this test could confirm no release, so the driver goes on. */
	EXPECT_STREQ(RELAY_RELEASE, hear_data(door, CL7206_OUTPUTS));
	AWAIT(confirm_release(door));

	serve_until_asked(rig);
	report(rig, 1);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	report(door, 2);
	/* Behind the releases that were on their way when one was confirmed */
	AWAIT(!strcmp(RELAY_CLOSE, hear_data(door, CL7206_OUTPUTS)));
	AWAIT(lock_is_open());
}

TEST_HARNESS_MAIN
