// SPDX-License-Identifier: GPL-2.0-only
/* What holds for every protocol, on seeded random input. */
#include <kselftest_harness.h>

#include "proto/check.h"
#include "support/heard.h"

#define REPORTS 1000

static struct heard heard, other;
static u8 stream[REPORTS * 2 * REPORT_MAX];

static unsigned int seeds(void)
{
	return getenv("RFID_SOAK") ? 10 : 3;
}

/* How many tags, from the first, are the numbered reports in order? */
static size_t in_order(const struct rfid_proto *proto)
{
	size_t n;

	for (n = 0; n < heard.tags && n < HEARD_MAX; n++) {
		struct rfid_id id = report_id(proto, n);

		if (memcmp(&id, &heard.ids[n], sizeof(id)))
			break;
	}
	return n;
}

static u16 crc_bit_by_bit(u16 crc, u16 polynomial, bool reflected,
			  const u8 *bytes, size_t len)
{
	for (size_t bit = 0; bit < 8 * len; bit++) {
		if (bit % 8 == 0)
			crc ^= bytes[bit / 8] << (reflected ? 0 : 8);
		if (reflected)
			crc = crc >> 1 ^ (crc & 1 ? polynomial : 0);
		else
			crc = crc << 1 ^ (crc >> 15 ? polynomial : 0);
	}
	return crc;
}

TEST(crcs_agree_with_their_definitions)
{
	const u8 *digits = (const u8 *)"123456789";
	struct dice dice = { 1 };
	u8 bytes[300];

	EXPECT_EQ(0xfee8, rfid_crc_buypass(digits, 9));
	EXPECT_EQ(0x6f91, rfid_crc_mcrf4xx(digits, 9));
	EXPECT_EQ(0xd64e, rfid_crc_gen2(digits, 9));

	for (size_t len = 0; len < sizeof(bytes); len++) {
		dice_fill(&dice, bytes, len);
		ASSERT_EQ(crc_bit_by_bit(0, 0x8005, false, bytes, len),
			  rfid_crc_buypass(bytes, len));
		ASSERT_EQ(crc_bit_by_bit(0xffff, 0x8408, true, bytes, len),
			  rfid_crc_mcrf4xx(bytes, len));
		ASSERT_EQ(crc_bit_by_bit(0xe1f0, 0x1021, false, bytes, len),
			  rfid_crc_itu_t(0xe1f0, bytes, len));
	}
}

TEST(the_table_is_whole)
{
	unsigned int count = 0;

	for_each_proto(proto) {
		EXPECT_EQ(++count, proto->id);
		EXPECT_EQ(proto, rfid_proto_by_name(proto->name));
		EXPECT_EQ(proto->opt_in,
			  strstr(proto->name, "-alt") ||
				  proto->id == RFID_PROTOCOL_EM18 ||
				  proto->id == RFID_PROTOCOL_EM4100_NOCHECK);
		EXPECT_EQ(proto->opt_in, !proto->evidence);
		EXPECT_TRUE(proto->start || proto->typical);
		EXPECT_EQ(!proto->relays, !proto->relay_close);
		EXPECT_TRUE(!proto->relays || proto->relay_timed ||
			    proto->relay_open);
		EXPECT_EQ(!proto->match, !proto->probe);
		EXPECT_TRUE(!proto->permits || proto->probe);
	}
	EXPECT_GE(count, 16U);
	EXPECT_EQ(NULL, rfid_proto_by_name("auto"));
	EXPECT_EQ(NULL, rfid_proto_by_id(RFID_PROTOCOL_AUTO));
	EXPECT_EQ(NULL, rfid_proto_by_id(-1U));
}

/* Every third byte is one that means something to the framer. */
static void fill_awkward(const struct rfid_proto *proto, struct dice *dice,
			 u8 *bytes, size_t len)
{
	const u8 awkward[] = { proto->start, 0x00, 0xbb, 0xc0, 0x7e, 0x03 };

	for (size_t i = 0; i < len; i++)
		bytes[i] = dice_below(dice, 3) ?
				   dice_roll(dice) :
				   awkward[dice_below(dice, sizeof(awkward))];
}

static struct rfid_message any_message(const struct rfid_proto *proto,
				       struct dice *dice, u8 *data)
{
	struct rfid_message message = { .data = data };

	message.len = dice_below(dice, dice_below(dice, 8) ? 40 : 1030);
	message.command = dice_roll(dice) >> (dice_below(dice, 2) ? 16 : 24);
	message.status = dice_below(dice, 2) ? 0 : dice_below(dice, 256);
	message.addressed = proto->address_max && dice_below(dice, 2);
	if (message.addressed)
		message.address = dice_below(dice, proto->address_max + 1);
	fill_awkward(proto, dice, data, message.len);
	return message;
}

static bool says(const struct rfid_frame *frame,
		 const struct rfid_message *message, enum rfid_from from)
{
	if (message->addressed && frame->address != message->address)
		return false;
	if (frame->flags & RFID_FRAME_HAS_STATUS && from == RFID_FROM_READER &&
	    frame->status != message->status)
		return false;
	return frame->command == message->command &&
	       frame->data_len == message->len &&
	       !memcmp(frame->bytes + frame->data_offset, message->data,
		       message->len);
}

TEST(encode_then_decode_is_the_identity)
{
	u8 data[RFID_FRAME_MAX], wire[RFID_FRAME_MAX];
	u8 again[RFID_FRAME_MAX], scratch[RFID_FRAME_MAX];
	struct dice dice = { 2 };
	struct rfid_frame frame;

	for_each_proto(proto) {
		/* Without commands there are only reports, tested below. */
		for (int done = 0; proto->match && done < 500;) {
			enum rfid_from from = done % 2;
			struct rfid_message message =
				any_message(proto, &dice, data);
			int len = proto->encode(&message, from, wire);

			if (len == -EINVAL || len == -EMSGSIZE)
				continue;
			done++;
			ASSERT_TRUE(rfid_proto_parse(proto, from, wire, len,
						     scratch, &frame));
			ASSERT_TRUE(says(&frame, &message, from));
			ASSERT_EQ((size_t)len,
				  rfid_proto_to_wire(proto, frame.bytes,
						     frame.len, again));
			ASSERT_EQ(0, memcmp(wire, again, len));

			heard_start(&heard, proto->name, from);
			heard_feed_split(&heard, wire, len, &dice, 9);
			rfid_framer_quiet(&heard.framer);
			ASSERT_EQ(1U, heard.frames);
			ASSERT_TRUE(says(&heard.frame, &message, from));
			ASSERT_EQ(0U, heard.junk_bytes);
		}
	}
}

TEST(clean_reports_are_delivered_with_their_last_byte)
{
	for_each_proto(proto) {
		struct dice dice = { 3 };

		heard_start(&heard, proto->name, RFID_FROM_READER);
		for (size_t n = 0; n < REPORTS; n++) {
			size_t len = report_numbered(proto, n, stream);

			heard_feed_split(&heard, stream, len, &dice, 30);
			ASSERT_EQ(n + 1, heard.tags);
			ASSERT_FALSE(rfid_framer_pending(&heard.framer));
		}
		EXPECT_EQ(REPORTS, in_order(proto));
		EXPECT_EQ(heard.framer.stats.bytes, heard.frame_bytes);
	}
}

TEST(litter_costs_no_report_and_adds_no_tag)
{
	for_each_proto(proto) {
		/* These need a pause after litter: see proto_em4100.c. */
		if (proto->counted_len)
			continue;
		for (unsigned int seed = 0; seed < seeds(); seed++) {
			size_t len = report_littered_stream(proto, REPORTS,
							    seed, stream);

			heard_start(&heard, proto->name, RFID_FROM_READER);
			heard_feed(&heard, stream, len);
			EXPECT_EQ(len, heard.frame_bytes + heard.junk_bytes +
					       rfid_framer_pending_bytes(
						       &heard.framer));
			rfid_framer_quiet(&heard.framer);
			EXPECT_EQ(REPORTS, heard.tags);
			EXPECT_EQ(REPORTS, in_order(proto))
			TH_LOG("%s, seed %u", proto->name, seed);
		}
	}
}

/* Reports and random frames, some of them damaged, among awkward junk */
static size_t make_mess(const struct rfid_proto *proto, struct dice *dice)
{
	u8 data[RFID_FRAME_MAX];
	size_t len = 0;

	while (len < 12000) {
		struct rfid_message message = any_message(proto, dice, data);
		int size = proto->encode(&message, dice_below(dice, 2),
					 stream + len);

		if (size < 0 || dice_below(dice, 2))
			size = report_numbered(proto, len, stream + len);
		/* Counted frames would not recover without a pause. */
		if (proto->counted_len && len < 6000) {
			len += size;
			continue;
		}
		if (!dice_below(dice, 4))
			fill_awkward(proto, dice,
				     stream + len + dice_below(dice, size), 3);
		len += dice_below(dice, 4) ? (u32)size : dice_below(dice, size);
	}
	return len;
}

static bool split_matters(const char *protocol, enum rfid_from from, size_t len,
			  struct dice *dice)
{
	static const size_t piece_max[] = { 1, 7, 200 };

	heard_start(&heard, protocol, from);
	heard_feed(&heard, stream, len);
	rfid_framer_expire(&heard.framer);
	for (size_t i = 0; i < ARRAY_SIZE(piece_max); i++) {
		heard_start(&other, protocol, from);
		heard_feed_split(&other, stream, len, dice, piece_max[i]);
		rfid_framer_expire(&other.framer);
		if (!heard_same(&heard, &other))
			return true;
	}
	return false;
}

TEST(any_split_gives_the_same_frames_junk_and_counts)
{
	for_each_proto(proto) {
		for (unsigned int seed = 0; seed < seeds(); seed++) {
			struct dice dice = { seed };
			size_t len = make_mess(proto, &dice);

			EXPECT_FALSE(split_matters(proto->name, RFID_FROM_HOST,
						   len, &dice));
			EXPECT_FALSE(split_matters("auto", RFID_FROM_READER,
						   len, &dice));
			EXPECT_FALSE(split_matters(
				proto->name, RFID_FROM_READER, len, &dice));
			EXPECT_GT(heard.tags, 10U);
			EXPECT_FALSE(rfid_framer_pending(&heard.framer));
		}
	}
}

TEST(no_flipped_bit_gives_another_tag_or_costs_the_next)
{
	for_each_proto(proto) {
		size_t first = report_numbered(proto, 1, stream);
		size_t len = first + report_numbered(proto, 2, stream + first);
		const struct rfid_id id = report_id(proto, 1);

		/* It has no check that could notice. */
		if (proto->id == RFID_PROTOCOL_EM4100_NOCHECK)
			continue;
		for (size_t bit = 0; bit < 8 * first; bit++) {
			heard_start(&heard, proto->name, RFID_FROM_READER);
			stream[bit / 8] ^= 1 << bit % 8;
			heard_feed(&heard, stream, len);
			stream[bit / 8] ^= 1 << bit % 8;
			rfid_framer_quiet(&heard.framer);

			/* A hex digit survives a change of case. */
			ASSERT_TRUE(heard.tags == 1 ||
				    (heard.tags == 2 &&
				     !memcmp(&id, heard.ids, sizeof(id))));
			ASSERT_EQ(2U, report_number(&heard.tag.id));
		}
	}
}

TEST_HARNESS_MAIN
