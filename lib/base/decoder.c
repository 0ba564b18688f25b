// SPDX-License-Identifier: LGPL-2.1-or-later
/* The driver's framer and tag decoders, giving the driver's records. */
#include <stdlib.h>
#include <string.h>

#include "private.h"
#include "proto/framer.h"

#define decoder_of(pointer, member) \
	((struct rfid_decoder *)((  \
		char *)(pointer)-offsetof(struct rfid_decoder, member)))

struct rfid_decoder {
	struct rfid_framer framer;
	struct rfid_sink sink;
	struct rfid_session session;
	rfid_record_fn handler;
	void *context;

	uint64_t time_ns; /* of the frame being decoded */
	uint64_t seq;
	uint64_t type_seq[RFID_RECORD_JUNK + 1];
	uint64_t undecodable;
};

static void deliver(struct rfid_decoder *decoder, struct rfid_record *record,
		    enum rfid_record_type type, size_t size)
{
	*record = (struct rfid_record){
		.size = size,
		.type = type,
		.seq = ++decoder->seq,
		.type_seq = ++decoder->type_seq[type],
		.time_ns = decoder->time_ns,
	};
	decoder->handler(record, decoder->context);
}

static void deliver_frame(struct rfid_decoder *decoder,
			  enum rfid_record_type type,
			  const struct rfid_frame *frame)
{
	_Alignas(struct rfid_record) uint8_t room[RFID_RECORD_MAX];
	struct rfid_frame_record *record = (void *)room;
	size_t size = (sizeof(*record) + frame->len + 7) & ~(size_t)7;

	memset(record, 0, size);
	record->protocol = rfid_decoder_get_protocol(decoder);
	record->flags = frame->flags;
	record->address = frame->address;
	record->command = frame->command;
	record->status = frame->status;
	record->len = frame->len;
	record->data_offset = frame->data_offset;
	record->data_len = frame->data_len;
	memcpy(record->bytes, frame->bytes, frame->len);
	decoder->time_ns = frame->time_ns;
	deliver(decoder, &record->header, type, size);
}

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct rfid_tag_record record = { .tag = *tag };

	deliver(decoder_of(sink, sink), &record.header, RFID_RECORD_READ,
		sizeof(record));
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
	struct rfid_gate_record record = { .gate = *gate };

	record.gate.source = RFID_GATE_SOURCE_READER;
	deliver(decoder_of(sink, sink), &record.header, RFID_RECORD_GATE,
		sizeof(record));
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	struct rfid_input_record record = { .input = *input };

	deliver(decoder_of(sink, sink), &record.header, RFID_RECORD_INPUT,
		sizeof(record));
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	struct rfid_decoder *decoder = decoder_of(framer, framer);

	if (framer->from == RFID_FROM_HOST) {
		deliver_frame(decoder, RFID_RECORD_SENT, frame);
		return;
	}
	deliver_frame(decoder, RFID_RECORD_FRAME, frame);
	if (!framer->proto->decode(frame, &decoder->session, &decoder->sink))
		decoder->undecodable++;
}

static void on_chosen(struct rfid_framer *framer)
{
	struct rfid_device_record record = {
		.protocol = framer->proto->id,
		.state = RFID_STATE_PROTOCOL,
	};

	deliver(decoder_of(framer, framer), &record.header, RFID_RECORD_DEVICE,
		sizeof(record));
}

static void on_junk(struct rfid_framer *framer, const u8 *bytes, size_t len,
		    u64 time_ns)
{
	struct rfid_frame junk = {
		.bytes = bytes,
		.len = len,
		.time_ns = time_ns,
	};

	deliver_frame(decoder_of(framer, framer), RFID_RECORD_JUNK, &junk);
}

static const struct rfid_framer_ops framer_ops = {
	.frame = on_frame,
	.chosen = on_chosen,
	.junk = on_junk,
};

struct rfid_decoder *rfid_decoder_new(unsigned int protocol, unsigned int flags,
				      rfid_record_fn handler, void *context)
{
	const struct rfid_proto *proto = rfid_proto_by_id(protocol);
	bool from_host = flags & RFID_DECODE_FROM_HOST;
	struct rfid_decoder *decoder;

	if (!handler || flags & ~RFID_DECODE_FROM_HOST ||
	    (!proto && (protocol != RFID_PROTOCOL_AUTO || from_host)))
		return rfid_fail_null(EINVAL);
	decoder = calloc(1, sizeof(*decoder));
	if (!decoder)
		return NULL;

	decoder->handler = handler;
	decoder->context = context;
	decoder->sink.tag = on_tag;
	decoder->sink.gate = on_gate;
	decoder->sink.input = on_input;
	rfid_framer_init(&decoder->framer, proto,
			 from_host ? RFID_FROM_HOST : RFID_FROM_READER,
			 &framer_ops);
	return decoder;
}

void rfid_decoder_free(struct rfid_decoder *decoder)
{
	free(decoder);
}

void rfid_decoder_feed(struct rfid_decoder *decoder, const void *bytes,
		       size_t len, uint64_t time_ns)
{
	decoder->time_ns = time_ns;
	rfid_framer_feed(&decoder->framer, bytes, len, time_ns);
}

void rfid_decoder_pause(struct rfid_decoder *decoder)
{
	rfid_framer_quiet(&decoder->framer);
}

void rfid_decoder_flush(struct rfid_decoder *decoder)
{
	rfid_framer_expire(&decoder->framer);
}

unsigned int rfid_decoder_get_protocol(const struct rfid_decoder *decoder)
{
	const struct rfid_proto *proto = decoder->framer.proto;

	return proto ? proto->id : RFID_PROTOCOL_AUTO;
}

uint64_t rfid_decoder_get_counter(const struct rfid_decoder *decoder,
				  unsigned int counter)
{
	const struct rfid_framer_stats *stats = &decoder->framer.stats;
	const uint64_t counters[] = {
		[RFID_COUNTER_BYTES] = stats->bytes,
		[RFID_COUNTER_FRAMES] = stats->frames,
		[RFID_COUNTER_TAGS] = decoder->type_seq[RFID_RECORD_READ],
		[RFID_COUNTER_SKIPPED_BYTES] = stats->skipped_bytes,
		[RFID_COUNTER_BAD_CHECKS] = stats->bad_checks,
		[RFID_COUNTER_BAD_LENGTHS] = stats->bad_lengths,
		[RFID_COUNTER_TIMEOUTS] = stats->timeouts,
		[RFID_COUNTER_UNDECODABLE] = decoder->undecodable,
		[RFID_COUNTER_QUIRKS] = stats->quirks,
	};

	return counter < ARRAY_SIZE(counters) ? counters[counter] : 0;
}
