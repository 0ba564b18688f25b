// SPDX-License-Identifier: GPL-2.0-only
/* The library's calls against the driver, with an m200 played on a pty. */
#include <errno.h>
#include <fcntl.h>
#include <kselftest_harness.h>
#include <poll.h>
#include <pthread.h>
#include <rfidtty.h>

#include "proto/proto.h"

#define PATIENCE_MS 20000
#define TEST_TIMEOUT_S 120

#define M200_TAG_REPORT 0x0001
#define M200_GET_PARAMETERS 0x0072

FIXTURE(line)
{
	int far_end;
	struct rfid_attachment *attachment;
	struct rfid_reader *reader;
	unsigned int device;
	char name[16];
};

FIXTURE_SETUP(line)
{
	self->far_end = posix_openpt(O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, unlockpt(self->far_end));
	self->attachment = rfid_attachment_open(ptsname(self->far_end),
						RFID_PROTOCOL_M200, 250000);
	ASSERT_NE(NULL, self->attachment);
	self->device = rfid_attachment_get_device(self->attachment);
	snprintf(self->name, sizeof(self->name), "rfid%u", self->device);
	self->reader = rfid_reader_open(self->name, RFID_OPEN_WRITE);
	ASSERT_NE(NULL, self->reader);
}

FIXTURE_TEARDOWN(line)
{
	rfid_reader_close(self->reader);
	rfid_attachment_close(self->attachment);
	close(self->far_end);
}

static bool play(int far_end, uint16_t command, const uint8_t *data, size_t len)
{
	const struct rfid_message message = {
		.command = command,
		.data = data,
		.len = len,
		.address = 1,
		.addressed = true,
	};
	uint8_t wire[RFID_FRAME_MAX];
	int wire_len = rfid_proto_by_id(RFID_PROTOCOL_M200)
			       ->encode(&message, RFID_FROM_READER, wire);

	return wire_len > 0 && write(far_end, wire, wire_len) == wire_len;
}

static bool play_tag(int far_end, uint8_t first, uint8_t second)
{
	const uint8_t data[] = { 0xFD, 0xA8, 1, 0, 2, first, second };

	return play(far_end, M200_TAG_REPORT, data, sizeof(data));
}

/* Answers one command, with a tag report before the reply and one behind. */
static void *answer(void *context)
{
	const uint8_t parameters[] = { 0x5A };
	int far_end = *(int *)context;
	uint8_t byte;

	if (read(far_end, &byte, 1) == 1 && play_tag(far_end, 0, 1) &&
	    play(far_end, M200_GET_PARAMETERS, parameters, 1))
		play_tag(far_end, 0, 2);
	return NULL;
}

static const void *read_one(struct rfid_reader *reader)
{
	const struct rfid_record *record;

	if (rfid_reader_read(reader, &record, 1, PATIENCE_MS) != 1)
		return NULL;
	return record;
}

TEST_F_TIMEOUT(line, small_batches_lose_nothing, TEST_TIMEOUT_S)
{
	const struct rfid_record *records[3];
	int next = 0, count, i;

	ASSERT_EQ(0, rfid_reader_select(self->reader,
					RFID_SELECT(RFID_RECORD_READ)));
	EXPECT_EQ(0, rfid_reader_read(self->reader, records, 3, 0));
	for (i = 0; i < 200; i++)
		ASSERT_TRUE(play_tag(self->far_end, 1, i));
	while (next < 200) {
		count = rfid_reader_read(self->reader, records, 3, PATIENCE_MS);
		ASSERT_TRUE(count >= 1 && count <= 3);
		for (i = 0; i < count; i++, next++) {
			const struct rfid_tag_record *read =
				(const void *)records[i];

			ASSERT_EQ(next, read->tag.id.bytes[1]);
		}
	}
	EXPECT_EQ(0, rfid_reader_read(self->reader, records, 3, 1));
}

TEST_F_TIMEOUT(line, receive_goes_on_behind_the_reply, TEST_TIMEOUT_S)
{
	struct rfid_command get = { .command = M200_GET_PARAMETERS };
	const struct rfid_frame_record *frame;
	pthread_t reader;

	ASSERT_EQ(0, pthread_create(&reader, NULL, answer, &self->far_end));
	ASSERT_EQ(0, rfid_reader_request(self->reader, &get, NULL, 0,
					 PATIENCE_MS, &frame));
	pthread_join(reader, NULL);
	EXPECT_EQ(0x5A, rfid_frame_data(frame)[0]);

	frame = rfid_reader_receive(self->reader, PATIENCE_MS);
	ASSERT_NE(NULL, frame);
	EXPECT_EQ(M200_TAG_REPORT, frame->command);
	EXPECT_EQ(2, rfid_frame_data(frame)[6]);
	EXPECT_EQ(NULL, rfid_reader_receive(self->reader, 1));
	EXPECT_EQ(ETIMEDOUT, errno);

	EXPECT_EQ(-1,
		  rfid_reader_request(self->reader, &get, NULL, 0, 1, &frame));
	EXPECT_EQ(ETIMEDOUT, errno);
	EXPECT_EQ(NULL, frame);
}

TEST_F_TIMEOUT(line, a_built_list_decides, TEST_TIMEOUT_S)
{
	static const struct {
		uint8_t id[2];
		enum rfid_decision decision;
	} cases[] = {
		{ { 0x12, 0x34 }, RFID_DECISION_ALLOW },
		{ { 0x12, 0x35 }, RFID_DECISION_DENY },
		{ { 0xAB, 0xC0 }, RFID_DECISION_ALLOW },
		{ { 0xAB, 0x80 }, RFID_DECISION_DENY },
	};
	struct rfid_gate_config config = { .mode = RFID_GATE_ALLOW,
					   .pulse_ms = 10 };
	struct rfid_list_builder *builder = rfid_list_builder_new(0);
	size_t i;

	ASSERT_EQ(0, rfid_list_builder_add_id(builder, "\x12\x34", 2));
	ASSERT_EQ(0, rfid_list_builder_add_prefix(builder, "\xAB\xFF", 10));
	ASSERT_EQ(0, rfid_reader_load_list(self->reader, builder));
	rfid_list_builder_free(builder);
	ASSERT_EQ(0, rfid_reader_set_gate(self->reader, &config));
	ASSERT_EQ(0, rfid_reader_select(self->reader,
					RFID_SELECT(RFID_RECORD_GATE)));

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct rfid_gate_record *record;

		ASSERT_TRUE(play_tag(self->far_end, cases[i].id[0],
				     cases[i].id[1]));
		record = read_one(self->reader);
		ASSERT_NE(NULL, record);
		EXPECT_EQ(cases[i].decision, record->gate.decision);
	}
}

TEST_F_TIMEOUT(line, netlink_gives_the_nodes_record, TEST_TIMEOUT_S)
{
	uint32_t reads = RFID_SELECT(RFID_RECORD_READ);
	struct rfid_listener *listener = rfid_listener_open(reads);
	const struct rfid_record *event, *record;

	ASSERT_NE(NULL, listener);
	ASSERT_EQ(0, rfid_reader_select(self->reader, reads));
	EXPECT_EQ(0, rfid_listener_read(listener, &event, 1, 1));
	ASSERT_TRUE(play_tag(self->far_end, 7, 7));
	ASSERT_EQ(1, rfid_listener_read(listener, &event, 1, PATIENCE_MS));
	record = read_one(self->reader);
	ASSERT_NE(NULL, record);
	EXPECT_EQ(0, memcmp(record, event, sizeof(struct rfid_tag_record)));
	rfid_listener_close(listener);
}

TEST_F_TIMEOUT(line, snapshots_span_many_messages, TEST_TIMEOUT_S)
{
	struct rfid_device_list *devices;
	struct rfid_visit_list *visits;
	unsigned int i;

	ASSERT_EQ(0, rfid_device_set_setting(self->device, "depart_ms",
					     "86400000"));
	ASSERT_EQ(0, rfid_reader_select(self->reader,
					RFID_SELECT(RFID_RECORD_ARRIVE)));
	for (i = 0; i < 1000; i++)
		ASSERT_TRUE(play_tag(self->far_end, 1 + i / 256, i));
	for (i = 0; i < 1000; i++)
		ASSERT_NE(NULL, read_one(self->reader));

	visits = rfid_visit_list_new(self->device);
	ASSERT_NE(NULL, visits);
	ASSERT_EQ(1000U, rfid_visit_list_get_count(visits));
	EXPECT_EQ(-6000, rfid_visit_list_get_visit(visits, 999)->peak_rssi_mbm);
	EXPECT_EQ(NULL, rfid_visit_list_get_visit(visits, 1000));
	rfid_visit_list_free(visits);
	EXPECT_EQ(NULL, rfid_visit_list_new(self->device + 1000));
	EXPECT_EQ(ENODEV, errno);

	devices = rfid_device_list_new();
	ASSERT_NE(NULL, devices);
	ASSERT_EQ(1U, rfid_device_list_get_count(devices));
	EXPECT_EQ(250000U, rfid_device_list_get_info(devices, 0)->baud);
	EXPECT_EQ(1000U,
		  rfid_device_list_get_counter(devices, 0, RFID_COUNTER_TAGS));
	rfid_device_list_free(devices);
}

static void *hang_up(void *context)
{
	close(*(int *)context);
	return NULL;
}

TEST_F_TIMEOUT(line, a_hang_up_reaches_every_handle, TEST_TIMEOUT_S)
{
	struct pollfd port = { .fd = rfid_attachment_get_fd(self->attachment) };
	const struct rfid_record *record;
	pthread_t far_end;

	ASSERT_EQ(0, pthread_create(&far_end, NULL, hang_up, &self->far_end));
	EXPECT_EQ(1, poll(&port, 1, PATIENCE_MS));
	EXPECT_TRUE(port.revents & POLLHUP);
	pthread_join(far_end, NULL);
	self->far_end = -1;

	EXPECT_EQ(-1, rfid_reader_read(self->reader, &record, 1,
				       RFID_WAIT_FOREVER));
	EXPECT_EQ(ENODEV, errno);
	EXPECT_EQ(NULL, rfid_reader_receive(self->reader, 0));
	EXPECT_EQ(ENODEV, errno);
}

TEST_HARNESS_MAIN
