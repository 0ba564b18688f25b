// SPDX-License-Identifier: GPL-2.0-only
/* RFID_IOC_READ_BACKLOG and RFID_IOC_GET_PRESENT. */
#include <time.h>

#include "support/test.h"

MODULE_FIXTURE(backlog);

static struct rig *start_deciding(u32 tags)
{
	struct rig *rig = rig_start("m200");

	set(rig, "depart_ms", "86400000");
	set(rig, "gate_mode", "allow");
	report_many(rig, 1, tags);
	AWAIT(counter(rig, "denied") == tags);
	return rig;
}

static u64 attachment_of(const struct node *node)
{
	u8 room[RFID_RECORD_MAX];
	struct rfid_backlog backlog = { .events = (uintptr_t)room,
					.size = sizeof(room) };

	MUST(ioctl(node->fd, RFID_IOC_READ_BACKLOG, &backlog));
	return backlog.attachment;
}

TEST(what_nobody_heard_is_kept_beyond_the_detach)
{
	u64 before = time(NULL), position = 0, attachment;
	struct rig *rig = start_deciding(2);
	struct node *node = node_open_with(rig, O_RDONLY, 0);
	const struct rfid_kept *kept;

	attachment = attachment_of(node);
	rig_detach(rig);
	EXPECT_EQ(RFID_STATE_ATTACHED,
		  kept_record(next_kept(node->fd, &position))->device.state);
	EXPECT_EQ(RFID_STATE_PROTOCOL,
		  kept_record(next_kept(node->fd, &position))->device.state);
	for (u32 tag = 1; tag <= 2; tag++) {
		kept = next_kept(node->fd, &position);
		EXPECT_EQ(tag, report_number(&kept_record(kept)->gate.gate.id));
		EXPECT_LE(before, kept->real_ns / 1000000000);
		EXPECT_GE((u64)time(NULL) + 1, kept->real_ns / 1000000000);
	}
	EXPECT_EQ(RFID_STATE_DETACHED,
		  kept_record(next_kept(node->fd, &position))->device.state);
	EXPECT_EQ(5, position);
	EXPECT_EQ(NULL, next_kept(node->fd, &position));

	EXPECT_EQ(attachment, attachment_of(node));
	rig_attach(rig, "m200");
	EXPECT_NE(attachment, attachment_of(node_open(rig, 0)));
}

/* Reads it all in batches, and gives the first position that is still there. */
static u64 check_newest(const struct node *node, u32 tags)
{
	static u64 room[3 * RFID_RECORD_MAX / sizeof(u64)];
	struct rfid_backlog backlog = { .events = (uintptr_t)room };
	u64 first = 0, count = 0;

	do {
		backlog.size = sizeof(room);
		MUST(ioctl(node->fd, RFID_IOC_READ_BACKLOG, &backlog));
		for (u32 at = 0; at < backlog.size; count++) {
			const struct rfid_kept *kept =
				(void *)((u8 *)room + at);
			const union record *record = kept_record(kept);

			first = count ? first : kept->position;
			/* The two device events come first. */
			if (kept->position != first + count ||
			    report_number(&record->gate.gate.id) !=
				    kept->position - 1)
				fail("event %llu is not right", kept->position);
			at += sizeof(*kept) + record->header.size;
		}
	} while (backlog.size);
	if (first + count != tags + 2 || backlog.position != first + count)
		fail("it ends at %llu", first + count);
	return first;
}

TEST(by_default_16384_are_kept)
{
	EXPECT_EQ(12, check_newest(node_open(start_deciding(16394), 0), 16394));
}

TEST_F(backlog, the_oldest_are_overwritten)
{
	struct rig *rig;

	EXPECT_EQ(EINVAL, write_text(PARAMETERS "backlog", "0"));
	EXPECT_EQ(EINVAL, write_text(PARAMETERS "backlog", "1048577"));
	ASSERT_EQ(0, write_text(PARAMETERS "backlog", "50"));
	rig = start_deciding(173);
	EXPECT_EQ(125, check_newest(node_open(rig, 0), 173));
}

TEST(the_tags_present_come_in_batches)
{
	struct node *node = node_open_with(start_deciding(200), O_RDONLY, 0);
	struct rfid_visit visits[7];
	struct rfid_present present = { .visits = (uintptr_t)visits };
	u8 seen[201] = {};

	do {
		present.count = ARRAY_SIZE(visits);
		ASSERT_EQ(0, ioctl(node->fd, RFID_IOC_GET_PRESENT, &present));
		for (u32 i = 0; i < present.count; i++)
			seen[report_number(&visits[i].id)]++;
	} while (present.count);
	for (int tag = 1; tag <= 200; tag++)
		ASSERT_EQ(1, seen[tag]);
}

#define EXPECT_REFUSED(error, request, type, ...)       \
	EXPECT_EQ(error, ERRNO(ioctl(node->fd, request, \
				     &(struct type){ __VA_ARGS__ })))

TEST(bad_arguments)
{
	struct node *node = node_open(start_deciding(1), 0);

	EXPECT_REFUSED(EMSGSIZE, RFID_IOC_READ_BACKLOG, rfid_backlog,
		       .size = RFID_RECORD_MAX - 1);
	EXPECT_REFUSED(EFAULT, RFID_IOC_READ_BACKLOG, rfid_backlog,
		       .size = RFID_RECORD_MAX);
	EXPECT_REFUSED(0, RFID_IOC_READ_BACKLOG, rfid_backlog,
		       .size = RFID_RECORD_MAX, .position = UINT64_MAX);
	EXPECT_REFUSED(EINVAL, RFID_IOC_READ_BACKLOG, rfid_backlog,
		       .size = RFID_RECORD_MAX, .reserved[4] = 1);
	EXPECT_REFUSED(EINVAL, RFID_IOC_GET_PRESENT, rfid_present, .count = 0);
	EXPECT_REFUSED(EFAULT, RFID_IOC_GET_PRESENT, rfid_present, .count = 1);
	EXPECT_REFUSED(0, RFID_IOC_GET_PRESENT, rfid_present, .count = 1,
		       .cursor = UINT64_MAX);
	EXPECT_REFUSED(EINVAL, RFID_IOC_GET_PRESENT, rfid_present, .count = 1,
		       .reserved[2] = 1);
}

TEST_HARNESS_MAIN
