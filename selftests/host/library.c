// SPDX-License-Identifier: GPL-2.0-only
/* The library's calls that need no module. */
#include <errno.h>
#include <kselftest_harness.h>
#include <rfidtty.h>
#include <rfidtty/rules.h>

static const uint8_t report[] = { 0xCF, 0x01, 0x00, 0x01, 0x0B, 0x00,
				  0xFD, 0xA8, 0x01, 0x00, 0x05, 0x12,
				  0x00, 0x57, 0xA8, 0xB3, 0x2A, 0xA6 };
static const uint8_t false_start[] = { 0xCF, 0x01, 0x00, 0x01, 0xF0 };

struct seen {
	struct rfid_record headers[16];
	size_t count;
	struct rfid_tag tag;
};

static void keep(const struct rfid_record *record, void *context)
{
	struct seen *seen = context;

	if (seen->count < ARRAY_SIZE(seen->headers))
		seen->headers[seen->count++] = *record;
	if (record->type == RFID_RECORD_READ)
		seen->tag = ((const struct rfid_tag_record *)record)->tag;
}

TEST(protocol_names_go_both_ways)
{
	int protocol;

	for (protocol = 0; protocol <= RFID_PROTOCOL_EM4100_NOCHECK; protocol++)
		EXPECT_EQ(protocol, rfid_protocol_from_name(
					    rfid_protocol_name(protocol)));
	EXPECT_EQ(NULL, rfid_protocol_name(1000));
	EXPECT_EQ(-1, rfid_protocol_from_name("m20"));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(9600U, rfid_protocol_default_baud(RFID_PROTOCOL_EM4100));
}

TEST(a_frame_has_the_time_of_its_last_byte)
{
	struct seen seen = { 0 };
	struct rfid_decoder *decoder =
		rfid_decoder_new(RFID_PROTOCOL_M200, 0, keep, &seen);
	size_t i;

	ASSERT_NE(NULL, decoder);
	for (i = 0; i < 2 * sizeof(report); i++)
		rfid_decoder_feed(decoder, &report[i % sizeof(report)], 1, i);

	ASSERT_EQ(4U, seen.count);
	for (i = 0; i < seen.count; i++) {
		const struct rfid_record *header = &seen.headers[i];

		EXPECT_EQ(i % 2 ? RFID_RECORD_READ : RFID_RECORD_FRAME,
			  header->type);
		EXPECT_EQ(i + 1, header->seq);
		EXPECT_EQ(i / 2 + 1, header->type_seq);
		EXPECT_EQ((i / 2 + 1) * sizeof(report) - 1, header->time_ns);
		EXPECT_EQ(0, header->size % 8);
	}
	EXPECT_EQ(5, seen.tag.id.len);
	EXPECT_EQ(-6000, seen.tag.rssi_mbm);
	EXPECT_EQ(2U, rfid_decoder_get_counter(decoder, RFID_COUNTER_TAGS));
	EXPECT_EQ(0U, rfid_decoder_get_counter(decoder, 1000));
	rfid_decoder_free(decoder);
}

TEST(a_pause_frees_a_frame_and_keeps_an_unfinished_one)
{
	struct seen seen = { 0 };
	struct rfid_decoder *decoder =
		rfid_decoder_new(RFID_PROTOCOL_M200, 0, keep, &seen);

	ASSERT_NE(NULL, decoder);
	rfid_decoder_feed(decoder, false_start, sizeof(false_start), 0);
	rfid_decoder_feed(decoder, report, sizeof(report), 0);
	rfid_decoder_feed(decoder, report, 9, 0);
	rfid_decoder_pause(decoder);
	EXPECT_EQ(1U, rfid_decoder_get_counter(decoder, RFID_COUNTER_TAGS));

	rfid_decoder_feed(decoder, report + 9, sizeof(report) - 9, 0);
	rfid_decoder_feed(decoder, report, 9, 0);
	rfid_decoder_flush(decoder);
	EXPECT_EQ(2U, rfid_decoder_get_counter(decoder, RFID_COUNTER_TAGS));
	EXPECT_EQ(sizeof(false_start) + 9,
		  rfid_decoder_get_counter(decoder,
					   RFID_COUNTER_SKIPPED_BYTES));
	rfid_decoder_free(decoder);
}

TEST(auto_says_when_it_has_decided)
{
	struct seen seen = { 0 };
	struct rfid_decoder *decoder =
		rfid_decoder_new(RFID_PROTOCOL_AUTO, 0, keep, &seen);

	ASSERT_NE(NULL, decoder);
	EXPECT_EQ(0U, rfid_decoder_get_protocol(decoder));
	rfid_decoder_feed(decoder, report, sizeof(report), 0);
	rfid_decoder_flush(decoder);
	EXPECT_EQ(RFID_PROTOCOL_M200, (int)rfid_decoder_get_protocol(decoder));
	ASSERT_EQ(3U, seen.count);
	EXPECT_EQ(RFID_RECORD_DEVICE, seen.headers[0].type);
	rfid_decoder_free(decoder);
}

TEST(impossible_decoders_are_refused)
{
	EXPECT_EQ(NULL, rfid_decoder_new(1000, 0, keep, NULL));
	EXPECT_EQ(NULL, rfid_decoder_new(RFID_PROTOCOL_M200, 2, keep, NULL));
	EXPECT_EQ(NULL, rfid_decoder_new(RFID_PROTOCOL_M200, 0, NULL, NULL));
	EXPECT_EQ(NULL, rfid_decoder_new(RFID_PROTOCOL_AUTO,
					 RFID_DECODE_FROM_HOST, keep, NULL));
	EXPECT_EQ(EINVAL, errno);
}

TEST(a_builder_keeps_grants_to_their_id_and_their_limits)
{
	struct rfid_list_builder *plain = rfid_list_builder_new(0);
	struct rfid_list_builder *builder =
		rfid_list_builder_new_rules(0, 1, 2);
	const uint32_t numbers[] = { 1, 3, 3 };
	struct rfid_grant grant = { 0 };

	ASSERT_EQ(0, rfid_list_builder_add_id(plain, "a", 1));
	EXPECT_EQ(-1, rfid_list_builder_add_grant(plain, &grant));
	EXPECT_EQ(-1, rfid_list_builder_add_set(plain, numbers, 2));

	ASSERT_EQ(0, rfid_list_builder_add_id(builder, "a", 1));
	EXPECT_EQ(-1, rfid_list_builder_add_id(builder, "b", 0));
	EXPECT_EQ(-1, rfid_list_builder_add_grant(builder, &grant));

	ASSERT_EQ(0, rfid_list_builder_add_prefix(builder, "b", 8));
	grant.doors = 1;
	EXPECT_EQ(-1, rfid_list_builder_add_grant(builder, &grant));
	EXPECT_EQ(-1, rfid_list_builder_add_set(builder, numbers, 3));
	EXPECT_EQ(1, rfid_list_builder_add_set(builder, numbers, 2));
	for (int i = 0; i < RFID_ID_GRANTS_MAX; i++)
		ASSERT_EQ(0, rfid_list_builder_add_grant(builder, &grant));
	EXPECT_EQ(-1, rfid_list_builder_add_grant(builder, &grant));
	EXPECT_EQ(E2BIG, errno);
	rfid_list_builder_free(builder);
	rfid_list_builder_free(plain);
}

TEST(a_builder_keeps_to_the_limits)
{
	struct rfid_list_builder *builder = rfid_list_builder_new(0);
	uint8_t id[RFID_ID_MAX + 1] = { 0 };
	int i;

	ASSERT_NE(NULL, builder);
	EXPECT_EQ(-1, rfid_list_builder_add_id(builder, id, 0));
	EXPECT_EQ(-1, rfid_list_builder_add_id(builder, id, sizeof(id)));
	EXPECT_EQ(-1, rfid_list_builder_add_prefix(builder, id, 0));
	EXPECT_EQ(-1, rfid_list_builder_add_prefix(builder, id,
						   8 * RFID_ID_MAX + 1));
	EXPECT_EQ(EINVAL, errno);

	for (i = 0; i < RFID_LIST_IDS_MAX; i++)
		ASSERT_EQ(0, rfid_list_builder_add_id(builder, &i, sizeof(i)));
	EXPECT_EQ(-1, rfid_list_builder_add_id(builder, id, 1));
	for (i = 0; i < RFID_LIST_PREFIXES_MAX; i++)
		ASSERT_EQ(0, rfid_list_builder_add_prefix(builder, id,
							  8 * RFID_ID_MAX - i));
	EXPECT_EQ(-1, rfid_list_builder_add_prefix(builder, id, 1));
	rfid_list_builder_free(builder);
	EXPECT_EQ(E2BIG, errno);
}

TEST(what_is_no_reader_is_told_apart)
{
	EXPECT_EQ(NULL, rfid_reader_open("/dev/null", 0));
	EXPECT_EQ(ENOTTY, errno);
	EXPECT_EQ(NULL, rfid_reader_open("rfid999999", 0));
	EXPECT_EQ(ENOENT, errno);
	EXPECT_EQ(-1, rfid_device_find(""));
	EXPECT_EQ(ENOENT, errno);
	EXPECT_EQ(NULL, rfid_listener_open(RFID_SELECT(RFID_RECORD_FRAME)));
	EXPECT_EQ(EINVAL, errno);
}

TEST_HARNESS_MAIN
