// SPDX-License-Identifier: GPL-2.0-only
/* Reading /dev/rfidN: records, queues, loss, poll and the end of the stream. */
#include <sys/epoll.h>

#include "support/test.h"

#define TAG_RECORD sizeof(struct rfid_tag_record)

FIXTURE(records)
{
	struct rig *rig;
};

FIXTURE_SETUP(records)
{
	self->rig = rig_start("m200");
}

FIXTURE_TEARDOWN(records)
{
	rig_free(self->rig);
}

TEST_F(records, a_fresh_file_gets_frames)
{
	int fd = MUST(open(node_path(self->rig), O_RDONLY));
	union record record;
	u64 before = now_ns();

	say_hex(self->rig, M200_REPORT);
	ASSERT_EQ(80, read(fd, &record, sizeof(record)));
	EXPECT_EQ(80, record.header.size);
	EXPECT_EQ(RFID_RECORD_FRAME, record.header.type);
	EXPECT_EQ(self->rig->index, record.header.device);
	EXPECT_EQ(1, record.header.type_seq);
	EXPECT_LE(before, record.header.time_ns);
	EXPECT_GE(now_ns(), record.header.time_ns);
	EXPECT_EQ(RFID_PROTOCOL_M200, record.frame.protocol);
	EXPECT_EQ(RFID_FRAME_HAS_ADDRESS | RFID_FRAME_HAS_STATUS,
		  record.frame.flags);
	EXPECT_EQ(1, record.frame.address);
	EXPECT_EQ(M200_INVENTORY, record.frame.command);
	EXPECT_EQ(0, record.frame.status);
	EXPECT_STREQ(M200_REPORT, to_hex(record.frame.bytes, record.frame.len));
	EXPECT_STREQ("FD0801000400000020", data_hex(&record.frame));
}

TEST_F(records, the_time_is_that_of_the_last_byte)
{
	struct node *node = node_open(self->rig, FRAMES | READS);
	u8 wire[RFID_FRAME_MAX];
	size_t len = from_hex(M200_REPORT, wire);
	u64 between, time_ns;

	say_piece(self->rig, wire, len - 1);
	between = now_ns();
	say(self->rig, wire + len - 1, 1);
	time_ns = next_frame(node)->header.time_ns;
	EXPECT_LE(between, time_ns);
	EXPECT_EQ(time_ns, next_of(node, RFID_RECORD_READ)->header.time_ns);
}

TEST_F(records, sequence_numbers_rise)
{
	struct node *node = node_open(self->rig, FRAMES | READS);
	u64 seq = 0;

	report_many(self->rig, 1, 20);
	for (unsigned int i = 0; i < 40; i++) {
		const struct rfid_record *header = &next_record(node)->header;

		ASSERT_EQ(i % 2 ? RFID_RECORD_READ : RFID_RECORD_FRAME,
			  header->type);
		ASSERT_EQ(i / 2 + 1, header->type_seq);
		ASSERT_LT(seq, header->seq);
		seq = header->seq;
	}
}

TEST_F(records, read_gives_whole_records_only)
{
	struct node *node = node_open(self->rig, READS);
	struct rfid_tag_record got[4];

	report_many(self->rig, 1, 3);
	settle(self->rig);
	EXPECT_EQ(EMSGSIZE, ERRNO(read(node->fd, got, TAG_RECORD - 1)));
	ASSERT_EQ(2 * TAG_RECORD, read(node->fd, got, 3 * TAG_RECORD - 1));
	ASSERT_EQ(TAG_RECORD, read(node->fd, got + 2, 2 * TAG_RECORD));
	for (u32 i = 0; i < 3; i++)
		EXPECT_EQ(i + 1, report_number(&got[i].tag.id));
}

TEST_F(records, a_bad_buffer_loses_nothing)
{
	void *hole =
		mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct node *node = node_open(self->rig, READS);

	report(self->rig, 7);
	EXPECT_EQ(EFAULT, ERRNO(read(node->fd, hole, 4096)));
	EXPECT_EQ(7, report_number(&next_read(node)->id));
}

TEST_F(records, selecting_drops_queued_records_of_other_types)
{
	struct node *node = node_open(self->rig, FRAMES | READS);

	report_many(self->rig, 1, 2);
	settle(self->rig);
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SELECT, READS));
	EXPECT_EQ(READS, node_info(node).select);
	EXPECT_EQ(1, report_number(&next_read(node)->id));
	EXPECT_EQ(2, report_number(&next_read(node)->id));
	EXPECT_FALSE(has_record(node));

	EXPECT_EQ(EINVAL, node_ioctl(node, RFID_IOC_SELECT, 1U << 31));
	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SELECT, 0));
	report(self->rig, 3);
	settle(self->rig);
	EXPECT_FALSE(has_record(node));
}

TEST_F(records, junk_and_sent_frames_can_be_watched)
{
	struct node *node = node_open(self->rig, JUNK | SENT);
	const struct rfid_frame_record *frame;

	say_hex(self->rig, "55" M200_REPORT);
	frame = &next_of(node, RFID_RECORD_JUNK)->frame;
	EXPECT_STREQ("55", to_hex(frame->bytes, frame->len));

	ASSERT_EQ(0, send_command(node->fd, 0, M200_PARAMETERS, ""));
	frame = &next_of(node, RFID_RECORD_SENT)->frame;
	EXPECT_STREQ("CFFF00720017A5", to_hex(frame->bytes, frame->len));
	EXPECT_EQ(M200_PARAMETERS, frame->command);
}

TEST_F(records, nonblocking_read_poll_and_epoll)
{
	struct node *node =
		node_open_with(self->rig, O_RDWR | O_NONBLOCK, READS);
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = MUST(epoll_create1(0));
	union record record;

	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, node->fd, &event));
	for (u32 i = 1; i <= 3; i++) {
		EXPECT_EQ(EAGAIN,
			  ERRNO(read(node->fd, &record, sizeof(record))));
		EXPECT_EQ(POLLOUT, poll_one(node->fd, POLLIN | POLLOUT, 0));
		report(self->rig, i);
		ASSERT_EQ(1, epoll_wait(epoll, &event, 1, PATIENCE_MS));
		EXPECT_EQ(EPOLLIN, event.events);
		EXPECT_EQ(i, report_number(&next_read(node)->id));
	}
}

static long times_asleep(pid_t pid)
{
	static const char name[] = "\nvoluntary_ctxt_switches:";
	const char *status = read_text(text("/proc/%d/status", pid));

	return strtol(strstr(status, name) + strlen(name), NULL, 10);
}

TEST_F(records, pieces_of_a_frame_wake_nobody)
{
	struct node *node = node_open(self->rig, FRAMES);
	u8 wire[RFID_FRAME_MAX];
	size_t len = from_hex(M200_REPORT, wire);
	pid_t child = start_child();
	long before;

	if (!child)
		_exit(read(node->fd, node->buffer, RFID_RECORD_MAX) != 80);
	AWAIT(sleeps_in(child, SYS_read));
	before = times_asleep(child);
	for (size_t i = 0; i < len - 1; i++)
		say_piece(self->rig, wire + i, 1);
	EXPECT_EQ(before, times_asleep(child));
	say(self->rig, wire + len - 1, 1);
	EXPECT_EQ(0, finish_child(child));
}

TEST_F(records, a_slow_file_loses_only_its_own_records)
{
	struct node *slow = node_open(self->rig, READS);
	struct node *quick = node_open(self->rig, READS);
	const union record *record;
	u32 kept = 0;

	ASSERT_EQ(0, node_ioctl(slow, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN));
	report_many(self->rig, 1, 100);
	for (u32 i = 1; i <= 100; i++)
		ASSERT_EQ(i, report_number(&next_read(quick)->id));
	settle(self->rig);

	/* The notice comes although no record follows it yet. */
	while ((record = next_record(slow))->header.type == RFID_RECORD_READ)
		ASSERT_EQ(++kept, report_number(&record->tag.tag.id));
	ASSERT_EQ(RFID_RECORD_LOST, record->header.type);
	EXPECT_LT(10, kept);
	EXPECT_EQ(100 - kept, record->lost.count);
	EXPECT_EQ(100 - kept, counter(self->rig, "lost_records"));

	report(self->rig, 101);
	EXPECT_EQ(101, report_number(&next_read(slow)->id));
}

TEST_F(records, losses_stand_where_records_are_missing)
{
	struct node *node = node_open(self->rig, READS);
	u32 sent = 0, due = 1, notices = 0;

	ASSERT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN));
	while (due <= 300) {
		union record record;

		if (sent < 300) {
			report_many(self->rig, sent + 1, 10);
			sent += 10;
			AWAIT(counter(self->rig, "tags") == sent);
		}
		ASSERT_LT(0, read(node->fd, &record, TAG_RECORD));
		if (record.header.type == RFID_RECORD_LOST) {
			due += record.lost.count;
			notices++;
		} else {
			ASSERT_EQ(due++, report_number(&record.tag.tag.id));
		}
	}
	EXPECT_EQ(301, due);
	EXPECT_LT(1, notices);
}

TEST_F(records, resizing_keeps_the_queue)
{
	struct node *node = node_open(self->rig, READS);

	EXPECT_EQ(RFID_QUEUE_DEFAULT, node_info(node).queue_size);
	report_many(self->rig, 1, 50);
	settle(self->rig);
	EXPECT_EQ(EBUSY,
		  node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN));
	EXPECT_EQ(EINVAL, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE,
				     RFID_QUEUE_MIN - 1));
	EXPECT_EQ(EINVAL, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE,
				     RFID_QUEUE_MAX + 1));
	EXPECT_EQ(0, node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, 12000));
	EXPECT_EQ(16384, node_info(node).queue_size);
	for (u32 i = 1; i <= 50; i++)
		ASSERT_EQ(i, report_number(&next_read(node)->id));

	/* Round the ring's end many times. */
	for (u32 i = 51; i <= 1000; i++) {
		if (i % 50 == 1)
			report_many(self->rig, i, 50);
		ASSERT_EQ(i, report_number(&next_read(node)->id));
	}
}

TEST_F(records, open_files_are_limited)
{
	int last = -1;

	for (int i = 0; i < 256; i++)
		last = MUST(open(node_path(self->rig), O_RDONLY));
	EXPECT_EQ(EMFILE, ERRNO(open(node_path(self->rig), O_RDONLY)));
	close(last);
	EXPECT_EQ(0, ERRNO(open(node_path(self->rig), O_RDONLY)));
}

TEST_F(records, info_describes_the_device)
{
	struct rfid_info info;

	set(self->rig, "name", "front-door");
	info = node_info(node_open(self->rig, READS));
	EXPECT_EQ(self->rig->index, info.device);
	EXPECT_EQ(RFID_PROTOCOL_M200, info.protocol);
	EXPECT_EQ(0, info.flags);
	EXPECT_EQ(115200, info.baud);
	EXPECT_EQ(proto_of(self->rig)->timeout_ms, info.timeout_ms);
	EXPECT_STREQ(get(self->rig, "tty"), info.tty);
	EXPECT_STREQ("front-door", info.name);
}

TEST_HARNESS_MAIN
