// SPDX-License-Identifier: GPL-2.0-only
/* Many cycles and many tags. RFID_SOAK=1 gives the full counts. */
#include "support/test.h"

#define BATCH 500
#define SLACK_KIB 2048

static void expect_flat(long before)
{
	AWAIT(kernel_memory_kib() < before + SLACK_KIB);
	note("kernel memory grew by %ld KiB", kernel_memory_kib() - before);
}

FIXTURE(soak)
{
	struct rig *rig;
};

FIXTURE_SETUP(soak)
{
	self->rig = rig_start("m200");
}

FIXTURE_TEARDOWN(soak)
{
	rig_free(self->rig);
}

static void stream_for_ever(const struct rig *rig)
{
	u8 bytes[4096];

	MUST(fcntl(rig->far_end, F_SETFL, O_NONBLOCK));
	for (u32 number = 1;; number++) {
		if (write(rig->far_end, bytes,
			  build_report(rig, number, bytes)) < 0 &&
		    errno != EAGAIN)
			fail("write: %m");
		while (read(rig->far_end, bytes, sizeof(bytes)) > 0)
			;
		usleep(500);
	}
}

TEST_F_TIMEOUT(soak, attaching_and_detaching_under_traffic, LONG_TIMEOUT)
{
	unsigned int cycles = rounds(100, 10000);
	pid_t reader = start_child();
	long memory = 0;

	if (!reader)
		stream_for_ever(self->rig);
	for (unsigned int i = 0; i < cycles; i++) {
		struct node *node = node_open(self->rig, ARRIVALS);

		ASSERT_EQ(0, load_ids(node->fd, "01 02", 0));
		ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALARM, 0, 1000));
		next_arrival(node);
		rig_detach(self->rig);
		while (next_or_end(node))
			;
		node_close(node);
		rig_attach(self->rig, "m200");
		if (i == cycles / 10)
			memory = kernel_memory_kib();
	}
	kill_child(reader);
	note("%u cycles", cycles);
	expect_flat(memory);
}

/* Flips a bit, cuts the frame short or drops a byte; gives the new length. */
static size_t damage(struct dice *dice, u8 *frame, size_t len)
{
	size_t at = dice_below(dice, len - 3);

	switch (dice_below(dice, 3)) {
	case 0:
		frame[dice_below(dice, len)] ^= 1 << dice_below(dice, 8);
		return len;
	case 1:
		return at + 1;
	default:
		/* Not the start byte: what came before could supply it. */
		memmove(frame + at + 1, frame + at + 2, len - at - 2);
		return len - 1;
	}
}

TEST_F_TIMEOUT(soak, every_undamaged_tag_arrives_once_and_in_order,
	       LONG_TIMEOUT)
{
	struct node *node = node_open(self->rig, READS);
	u32 count = rounds(25000, 1000000), damaged = 0;
	struct dice dice = { test_seed() };
	u64 bytes = 0, damaged_bytes = 0;
	long memory = 0;

	/* A full table keeps its size, whatever the guest's speed. */
	set(self->rig, "max_tags", "1000");
	set(self->rig, "depart_ms", "86400000");
	for (u32 first = 1; first <= count; first += BATCH) {
		static u8 wire[BATCH * 32 + RFID_FRAME_MAX];
		bool spoilt[BATCH];
		size_t len = 0;

		for (u32 i = 0; i < BATCH; i++) {
			size_t size =
				build_report(self->rig, first + i, wire + len);

			spoilt[i] = !dice_below(&dice, 100) &&
				    first + i < count;
			if (spoilt[i]) {
				size = damage(&dice, wire + len, size);
				damaged_bytes += size;
				damaged++;
			}
			len += size;
		}
		say(self->rig, wire, len);
		bytes += len;
		for (u32 i = 0; i < BATCH; i++)
			if (!spoilt[i])
				ASSERT_EQ(first + i,
					  report_number(&next_read(node)->id));
		if (first == 4 * BATCH + 1)
			memory = kernel_memory_kib();
	}
	note("%u tags, %u damaged", count, damaged);
	EXPECT_EQ(bytes, counter(self->rig, "bytes"));
	EXPECT_EQ(count - damaged, counter(self->rig, "frames"));
	EXPECT_EQ(count - damaged, counter(self->rig, "tags"));
	EXPECT_EQ(damaged_bytes, counter(self->rig, "skipped_bytes"));
	EXPECT_EQ(0, counter(self->rig, "lost_records"));
	EXPECT_EQ(counter(self->rig, "arrivals"),
		  counter(self->rig, "departures") + 1000);
	expect_flat(memory);
}

TEST_HARNESS_MAIN
