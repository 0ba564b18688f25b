// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "common/hex.h"
#include "proto/check.h"
#include "proto/proto.h"
#include "wrapping.h"

#define STX 0x02
#define ETX 0x03
#define CASCADE_TAG 0x88
#define EM4100_LEN 5
#define SHORTEST_FRAME 8

static enum list_fit keep(struct list_entry *inner, const uint8_t *bytes,
			  size_t len, enum list_fit fit)
{
	*inner = (struct list_entry){ .len = len };
	memcpy(inner->bytes, bytes, len);
	return fit;
}

static enum list_fit unwrap_check(const uint8_t *id, size_t len, size_t id_len,
				  struct list_entry *inner)
{
	if (len != id_len + 1 || rfid_xor(id, len))
		return LIST_FIT_NOT;
	return keep(inner, id, id_len, LIST_FIT_MAYBE);
}

/* A card with a 7-byte UID first answers 88 and three bytes, then the other four. */
static enum list_fit unwrap_cascade(const uint8_t *id, size_t len,
				    struct list_entry *inner)
{
	/* The UID starts with its maker's code; these made most cards. */
	bool usual = (id[1] >= 0x01 && id[1] <= 0x07) || id[1] == 0x1D;
	enum list_fit fit = usual ? LIST_FIT_SURELY : LIST_FIT_MAYBE;

	if (id[0] != CASCADE_TAG)
		return LIST_FIT_NOT;
	if (len == 8)
		return keep(inner, id + 1, 7, fit);
	if (len == 10 && !rfid_xor(id, 5) && !rfid_xor(id + 5, 5)) {
		keep(inner, id + 1, 7, fit);
		memcpy(inner->bytes + 3, id + 5, 4);
		return LIST_FIT_SURELY;
	}
	if (len != 4 && (len != 5 || rfid_xor(id, 5)))
		return LIST_FIT_NOT;
	keep(inner, id + 1, 3, fit);
	inner->prefix_bits = 24;
	return fit;
}

/* Ten digits as text, perhaps their XOR, and whatever ends the 125 kHz frame. */
static enum list_fit unwrap_text_frame(const uint8_t *frame, size_t len,
				       struct list_entry *inner)
{
	bool started = frame[0] == STX || frame[0] == '\n';
	const uint8_t *at = frame + started, *end = frame + len;
	uint8_t id[EM4100_LEN + 1];
	size_t got = 0;

	for (; got < sizeof(id) && at + 2 <= end && hex_digit(at[0]) >= 0 &&
	       hex_digit(at[1]) >= 0;
	     at += 2)
		id[got++] = hex_digit(at[0]) << 4 | hex_digit(at[1]);
	if (got < EM4100_LEN || (got > EM4100_LEN && rfid_xor(id, got)))
		return LIST_FIT_NOT;
	while (at < end && (*at == '\r' || *at == '\n' || *at == ETX))
		at++;
	/* Ten digits alone may be an EPC that was written as text. */
	if (at < end || len == 2 * EM4100_LEN)
		return LIST_FIT_NOT;
	return keep(inner, id, EM4100_LEN,
		    started ? LIST_FIT_SURELY : LIST_FIT_MAYBE);
}

/* The id as bytes between 02 and 03: with its XOR, or after a length and a type. */
static enum list_fit unwrap_short_frame(const uint8_t *frame, size_t len,
					struct list_entry *inner)
{
	bool counted = len > 8 && len <= 12 && frame[1] == len;

	if ((len != 8 && !counted) || frame[0] != STX ||
	    frame[len - 1] != ETX || rfid_xor(frame + 1, len - 2))
		return LIST_FIT_NOT;
	return keep(inner, frame + (counted ? 3 : 1), len - (counted ? 5 : 3),
		    LIST_FIT_SURELY);
}

struct report {
	struct rfid_sink sink;
	struct rfid_id id;
	unsigned int tags;
};

static void note_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct report *report = (struct report *)sink;

	report->id = tag->id;
	report->tags++;
}

static void ignore_gate(struct rfid_sink *sink,
			const struct rfid_gate_event *gate)
{
	(void)sink;
	(void)gate;
}

static void ignore_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	(void)sink;
	(void)input;
}

static bool read_report(const struct rfid_proto *proto, const uint8_t *wire,
			size_t len, struct list_entry *inner)
{
	struct report report = { .sink = { note_tag, ignore_gate,
					   ignore_input } };
	struct rfid_session session = { 0 };
	uint8_t scratch[RFID_FRAME_MAX];
	struct rfid_frame frame;

	if (!rfid_proto_parse(proto, RFID_FROM_READER, wire, len, scratch,
			      &frame) ||
	    !proto->decode(&frame, &session, &report.sink) ||
	    report.tags != 1 || !report.id.len)
		return false;
	return keep(inner, report.id.bytes, report.id.len, LIST_FIT_SURELY);
}

static enum list_fit unwrap_frame(const uint8_t *wire, size_t len,
				  struct list_entry *inner)
{
	if (len < SHORTEST_FRAME)
		return LIST_FIT_NOT;
	if (unwrap_short_frame(wire, len, inner))
		return LIST_FIT_SURELY;
	for (const struct rfid_proto *const *at = rfid_protos + 1; *at; at++) {
		/* A frame without a start byte begins with its length. */
		if ((*at)->start ? wire[0] != (*at)->start : wire[0] > len)
			continue;
		if (!(*at)->opt_in && read_report(*at, wire, len, inner))
			return LIST_FIT_SURELY;
	}
	return unwrap_text_frame(wire, len, inner);
}

/* The top five bits of a PC word count the words of the EPC. */
static bool is_pc_of(const uint8_t *pc, size_t epc_len)
{
	return 2U * (pc[0] >> 3) == epc_len;
}

static bool is_crc_of(const uint8_t *crc, const uint8_t *bytes, size_t len)
{
	return (crc[0] << 8 | crc[1]) == rfid_crc_gen2(bytes, len);
}

/* The CRC covers the PC word too, so try those that a 96-bit EPC mostly has. */
static bool has_crc_alone(const uint8_t *id)
{
	uint8_t whole[14] = { 0x30 };

	memcpy(whole + 2, id, 12);
	if (is_crc_of(id + 12, whole, sizeof(whole)))
		return true;
	whole[0] = 0x34;
	return is_crc_of(id + 12, whole, sizeof(whole));
}

static enum list_fit unwrap_pc(const uint8_t *id, size_t len,
			       struct list_entry *inner)
{
	if (len < 6)
		return LIST_FIT_NOT;
	/* As a tag sends them, and as they lie in its memory. */
	if (is_pc_of(id, len - 4) && is_crc_of(id + len - 2, id, len - 2))
		return keep(inner, id + 2, len - 4,
			    len > 12 ? LIST_FIT_SURELY : LIST_FIT_MAYBE);
	if (is_pc_of(id + 2, len - 4) && is_crc_of(id, id + 2, len - 2))
		return keep(inner, id + 4, len - 4,
			    len > 12 ? LIST_FIT_SURELY : LIST_FIT_MAYBE);
	if (len == 14 && has_crc_alone(id))
		return keep(inner, id, 12, LIST_FIT_SURELY);
	/* Real 96-bit EPCs start with 2C to 2F, which would count five words. */
	if (is_pc_of(id, len - 2) && len != 12 &&
	    (!id[1] || (len > 12 && len != 16)))
		return keep(inner, id + 2, len - 2, LIST_FIT_MAYBE);
	return LIST_FIT_NOT;
}

enum list_fit list_unwrap(enum list_wrapping wrapping,
			  const struct list_entry *outer,
			  struct list_entry *inner)
{
	switch (wrapping) {
	case LIST_CASCADE:
		return unwrap_cascade(outer->bytes, outer->len, inner);
	case LIST_BCC:
		return unwrap_check(
			outer->bytes, outer->len,
			outer->len == 8 && outer->bytes[0] == LIST_NXP ? 7 : 4,
			inner);
	case LIST_XOR:
		return unwrap_check(outer->bytes, outer->len, EM4100_LEN,
				    inner);
	case LIST_FRAME:
		return unwrap_frame(outer->bytes, outer->len, inner);
	default:
		return unwrap_pc(outer->bytes, outer->len, inner);
	}
}

const char *list_wrapping_text(enum list_wrapping wrapping)
{
	static const char *const texts[LIST_WRAPPINGS] = {
		[LIST_CASCADE] =
			"the cascade tag 88 and a 7-byte UID, or only a fragment of one",
		[LIST_BCC] = "a UID and its check byte (BCC)",
		[LIST_XOR] = "a 125 kHz id and its XOR check byte",
		[LIST_FRAME] = "a reader's whole frame",
		[LIST_PC] = "an EPC with its PC word or CRC",
	};

	return texts[wrapping];
}
