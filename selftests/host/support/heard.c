// SPDX-License-Identifier: GPL-2.0-only
#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "heard.h"

static struct heard *from_framer(struct rfid_framer *framer)
{
	return (struct heard *)framer;
}

static struct heard *from_sink(struct rfid_sink *sink)
{
	return (struct heard *)((char *)sink - offsetof(struct heard, sink));
}

/* FNV-1a */
static void digest(struct heard *heard, const void *data, size_t len)
{
	const u8 *bytes = data;

	while (len--)
		heard->digest = (heard->digest ^ *bytes++) * 0x100000001b3ULL;
}

static void check_id(const struct rfid_id *id, bool present)
{
	assert(id->len <= RFID_ID_MAX && !!id->len == present && !id->reserved);
	for (size_t i = id->len; i < RFID_ID_MAX; i++)
		assert(!id->bytes[i]);
}

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct heard *heard = from_sink(sink);

	check_id(&tag->id, true);
	check_id(&tag->tid, tag->fields & RFID_HAS_TID);
	assert(!tag->antenna == !(tag->fields & RFID_HAS_ANTENNA));
	digest(heard, tag, sizeof(*tag));
	heard->tag = *tag;
	if (heard->tags < HEARD_MAX) {
		heard->ids[heard->tags] = tag->id;
		heard->times_ns[heard->tags] = heard->frame.time_ns;
	}
	heard->tags++;
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
	check_id(&gate->id, gate->fields & RFID_HAS_ID);
	from_sink(sink)->gate = *gate;
	from_sink(sink)->gates++;
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	assert(input->port && input->level <= 1);
	from_sink(sink)->input = *input;
	from_sink(sink)->inputs++;
}

/* From a copy of the exact size, so that the sanitizer sees an overrun. */
static void decode(struct heard *heard, struct rfid_frame frame)
{
	size_t events = heard->tags + heard->gates + heard->inputs;
	u8 *copy = malloc(frame.len);

	assert(copy);
	frame.bytes = memcpy(copy, frame.bytes, frame.len);
	if (!heard->framer.proto->decode(&frame, &heard->session,
					 &heard->sink)) {
		assert(events == heard->tags + heard->gates + heard->inputs);
		heard->undecodable++;
	}
	free(copy);
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	struct heard *heard = from_framer(framer);
	u8 wire[RFID_FRAME_MAX];

	assert(frame->len >= RFID_HEAD_LEN && frame->len <= RFID_FRAME_MAX);
	assert(frame->data_offset + frame->data_len < frame->len);
	heard->frames++;
	heard->frame_bytes += rfid_proto_to_wire(framer->proto, frame->bytes,
						 frame->len, wire);
	digest(heard, &frame->len, sizeof(frame->len));
	digest(heard, frame->bytes, frame->len);
	heard->frame = *frame;
	heard->frame.bytes =
		memcpy(heard->frame_copy, frame->bytes, frame->len);
	if (framer->from == RFID_FROM_READER)
		decode(heard, *frame);
}

static void on_chosen(struct rfid_framer *framer)
{
	assert(framer->proto && !framer->proto->opt_in);
	from_framer(framer)->choices++;
}

static void on_junk(struct rfid_framer *framer, const u8 *bytes, size_t len,
		    u64 time_ns)
{
	assert(len && len <= RFID_FRAME_MAX);
	from_framer(framer)->junk_bytes += len;
	digest(from_framer(framer), bytes, len);
}

void heard_start(struct heard *heard, const char *protocol, enum rfid_from from)
{
	static const struct rfid_framer_ops ops = { on_frame, on_chosen,
						    on_junk };
	const struct rfid_proto *proto = rfid_proto_by_name(protocol);

	assert(proto || !strcmp(protocol, "auto"));
	memset(heard, 0, offsetof(struct heard, ids));
	heard->sink = (struct rfid_sink){ on_tag, on_gate, on_input };
	rfid_framer_init(&heard->framer, proto, from, &ops);
}

void heard_feed(struct heard *heard, const u8 *bytes, size_t len)
{
	u8 *copy;

	if (!len)
		return;
	copy = malloc(len);
	assert(copy);
	rfid_framer_feed(&heard->framer, memcpy(copy, bytes, len), len,
			 heard->now_ns);
	free(copy);
	assert(heard->junk_bytes == heard->framer.stats.skipped_bytes);
	assert(heard->frames == heard->framer.stats.frames);
}

void heard_feed_hex(struct heard *heard, const char *hex)
{
	u8 bytes[RFID_FRAME_MAX] = {};
	size_t len = heard_unhex(hex, bytes);

	heard_feed(heard, bytes, len);
}

void heard_feed_split(struct heard *heard, const u8 *bytes, size_t len,
		      struct dice *dice, size_t piece_max)
{
	while (len) {
		size_t piece = 1 + dice_below(dice, piece_max);

		if (piece > len)
			piece = len;
		heard_feed(heard, bytes, piece);
		bytes += piece;
		len -= piece;
	}
}

const struct rfid_frame *heard_reply(struct heard *heard, u16 command,
				     u16 status, const char *data_hex)
{
	u8 data[RFID_FRAME_MAX], wire[RFID_FRAME_MAX];
	const struct rfid_message message = {
		.data = data,
		.len = heard_unhex(data_hex, data),
		.command = command,
		.status = status,
	};
	int len = heard->framer.proto->encode(&message, RFID_FROM_READER, wire);
	size_t frames = heard->frames;

	assert(len > 0);
	heard_feed(heard, wire, len);
	assert(heard->frames == frames + 1);
	return &heard->frame;
}

bool heard_same(const struct heard *a, const struct heard *b)
{
	return a->digest == b->digest && a->framer.proto == b->framer.proto &&
	       !memcmp(&a->framer.stats, &b->framer.stats,
		       sizeof(a->framer.stats));
}

size_t heard_unhex(const char *hex, u8 *bytes)
{
	size_t len = 0;
	int used;

	while (len < RFID_FRAME_MAX &&
	       sscanf(hex, " %2hhx%n", &bytes[len], &used) == 1) {
		hex += used;
		len++;
	}
	return len;
}

const char *heard_hex(const u8 *bytes, size_t len)
{
	static char text[2 * RFID_FRAME_MAX + 1];

	assert(len <= RFID_FRAME_MAX);
	text[0] = '\0';
	for (size_t i = 0; i < len; i++)
		snprintf(text + 2 * i, 3, "%02X", bytes[i]);
	return text;
}

const char *heard_id(const struct heard *heard, size_t index)
{
	if (index >= heard->tags || index >= HEARD_MAX)
		return "no such tag";
	return heard_hex(heard->ids[index].bytes, heard->ids[index].len);
}
