// SPDX-License-Identifier: GPL-2.0-only
/* Captures read back as written, and damage is named. */
#include <kselftest_harness.h>

#include "common/capture.h"

/* Where the first packet starts, behind pcap's file and packet headers. */
#define FIRST 40

static const struct capture_packet packets[] = {
	{ 1790000000123456789, CAPTURE_FRAME, RFID_FROM_HOST,
	  RFID_PROTOCOL_M200, 57600, 0, (const uint8_t *)"\xCF\x00\x01", 3 },
	{ 1790000001000000000, CAPTURE_JUNK, RFID_FROM_READER,
	  RFID_PROTOCOL_AUTO, 0, 0, (const uint8_t *)"\xFF", 1 },
	{ 1790000002000000000, CAPTURE_LOST, RFID_FROM_READER,
	  RFID_PROTOCOL_AUTO, 0, 5000000000, (const uint8_t *)"", 0 },
};

FIXTURE(capture)
{
	char *file;
	size_t size;
	struct problem problem;
};

FIXTURE_SETUP(capture)
{
	struct capture_writer *writer =
		capture_writer_open(open_memstream(&self->file, &self->size));

	ASSERT_TRUE(writer);
	for (size_t i = 0; i < ARRAY_SIZE(packets); i++)
		ASSERT_EQ(0, capture_write(writer, &packets[i], NULL));
	ASSERT_EQ(0, capture_writer_close(writer));
}

FIXTURE_TEARDOWN(capture)
{
	free(self->file);
}

/* How many packets are read before the end or a problem. */
static int count_packets(FIXTURE_DATA(capture) * self)
{
	struct capture_reader *reader = capture_reader_open(
		fmemopen(self->file, self->size, "r"), &self->problem);
	struct capture_packet packet;
	int count = 0;

	if (!reader)
		return -1;
	while (capture_read(reader, &packet, &self->problem) > 0)
		count++;
	capture_reader_close(reader);
	return count;
}

TEST_F(capture, reads_back_as_written)
{
	FILE *in = fmemopen(self->file, self->size, "r");
	struct capture_reader *reader;
	struct capture_packet got;

	ASSERT_TRUE(capture_detect(in));
	reader = capture_reader_open(in, &self->problem);
	ASSERT_TRUE(reader);
	for (size_t i = 0; i < ARRAY_SIZE(packets); i++) {
		ASSERT_EQ(1, capture_read(reader, &got, &self->problem));
		EXPECT_EQ(packets[i].time_ns, got.time_ns);
		EXPECT_EQ(packets[i].kind, got.kind);
		EXPECT_EQ(packets[i].from, got.from);
		EXPECT_EQ(packets[i].protocol, got.protocol);
		EXPECT_EQ(packets[i].baud, got.baud);
		EXPECT_EQ(packets[i].lost, got.lost);
		ASSERT_EQ(packets[i].len, got.len);
		EXPECT_EQ(0, memcmp(packets[i].bytes, got.bytes, got.len));
	}
	EXPECT_EQ(0, capture_read(reader, &got, &self->problem));
	capture_reader_close(reader);
}

TEST_F(capture, cut_off_file_gives_its_whole_packets)
{
	self->size--;
	EXPECT_EQ(2, count_packets(self));
	EXPECT_TRUE(strstr(self->problem.text, "packet 3: "));
}

TEST_F(capture, later_kinds_and_options_are_skipped)
{
	self->file[FIRST + 13] = 99;
	EXPECT_EQ(3, count_packets(self));
	self->file[FIRST + 5] = 99;
	EXPECT_EQ(2, count_packets(self));
	EXPECT_STREQ("", self->problem.text);
}

TEST_F(capture, other_version_is_refused)
{
	self->file[FIRST + 4] = 2;
	EXPECT_EQ(0, count_packets(self));
	EXPECT_TRUE(strstr(self->problem.text, "newer format"));
}

TEST_F(capture, option_beyond_the_header_is_refused)
{
	self->file[FIRST + 15] = 5;
	EXPECT_EQ(0, count_packets(self));
	EXPECT_STREQ("packet 1 is damaged", self->problem.text);
}

TEST_F(capture, other_link_type_is_refused)
{
	const uint32_t ethernet = 1;

	memcpy(self->file + 20, &ethernet, sizeof(ethernet));
	EXPECT_EQ(-1, count_packets(self));
	EXPECT_TRUE(strstr(self->problem.text, "link type 1)"));
}

TEST(detection_consumes_nothing)
{
	char text[] = "\xA1\xB2\xC3 and more", got[sizeof(text)] = "";
	FILE *in = fmemopen(text, strlen(text), "r");

	EXPECT_FALSE(capture_detect(in));
	EXPECT_EQ(strlen(text), fread(got, 1, sizeof(got), in));
	EXPECT_STREQ(text, got);
	fclose(in);
}

TEST_HARNESS_MAIN
