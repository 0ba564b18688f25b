/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of the protocol families share. Private to this directory. */
#ifndef RFID_PROTO_FAMILY_H
#define RFID_PROTO_FAMILY_H

#include "check.h"
#include "proto.h"

#ifdef __KERNEL__
#include <linux/build_bug.h>
#include <linux/kernel.h>
#else
#include <assert.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
/* As in the kernel, an operation need not use all that it is given. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif

extern const struct rfid_proto rfid_proto_a0c0;
extern const struct rfid_proto rfid_proto_cl7206;
extern const struct rfid_proto rfid_proto_cr802, rfid_proto_cr802_alt;
extern const struct rfid_proto rfid_proto_em4100, rfid_proto_em4100_nocheck;
extern const struct rfid_proto rfid_proto_em18;
extern const struct rfid_proto rfid_proto_m100, rfid_proto_r200;
extern const struct rfid_proto rfid_proto_m200, rfid_proto_m200_alt;
extern const struct rfid_proto rfid_proto_r2000;
extern const struct rfid_proto rfid_proto_rrhfoem04, rfid_proto_rrhfoem04_alt;
extern const struct rfid_proto rfid_proto_uhfreader18, rfid_proto_uhfreader288;

static inline u16 rfid_be16(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline u16 rfid_le16(const u8 *bytes)
{
	return bytes[1] << 8 | bytes[0];
}

static inline u32 rfid_be32(const u8 *bytes)
{
	return (u32)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static inline void rfid_put_be16(u8 *out, u16 value)
{
	out[0] = value >> 8;
	out[1] = value & 0xff;
}

static inline void rfid_put_le16(u8 *out, u16 value)
{
	out[0] = value & 0xff;
	out[1] = value >> 8;
}

/* Framing */

/* Describes a frame of @len bytes with @head before its data, @tail after. */
static inline void rfid_frame_span(struct rfid_frame *frame, const u8 *bytes,
				   size_t len, size_t head, size_t tail)
{
	frame->bytes = bytes;
	frame->len = len;
	frame->data_offset = head;
	frame->data_len = len - head - tail;
	frame->address = 0;
	frame->command = 0;
	frame->status = 0;
	frame->flags = 0;
}

static inline void rfid_frame_set_address(struct rfid_frame *frame, u16 address)
{
	frame->address = address;
	frame->flags |= RFID_FRAME_HAS_ADDRESS;
}

static inline void rfid_frame_set_status(struct rfid_frame *frame, u16 status)
{
	frame->status = status;
	frame->flags |= RFID_FRAME_HAS_STATUS;
}

static inline const u8 *rfid_frame_payload(const struct rfid_frame *frame)
{
	return frame->bytes + frame->data_offset;
}

/* Puts the data after @head bytes of @out; gives the length so far. */
static inline size_t rfid_put_data(u8 *out, size_t head,
				   const struct rfid_message *message)
{
	if (message->len)
		memcpy(out + head, message->data, message->len);
	return head + message->len;
}

/* Without an address, a request goes to @broadcast and a reply is from 0. */
static inline u16 rfid_message_address(const struct rfid_message *message,
				       enum rfid_from from, u16 broadcast)
{
	if (message->addressed)
		return message->address;
	return from == RFID_FROM_HOST ? broadcast : 0;
}

/* Is @frame from another reader than the one that was asked? */
static inline bool rfid_from_other(const struct rfid_message *request,
				   const struct rfid_frame *frame,
				   int broadcast)
{
	return request->addressed && request->address != broadcast &&
	       request->address != frame->address;
}

/* Tags */

/* The length of the EPC, in bytes, that a PC word's high byte announces. */
static inline size_t rfid_epc_len(u8 pc_high)
{
	return (pc_high >> 3) * 2;
}

/* @len is at most RFID_ID_MAX. */
static inline void rfid_id_set(struct rfid_id *id, const u8 *bytes, size_t len)
{
	id->len = len;
	memcpy(id->bytes, bytes, len);
}

static_assert(sizeof(struct rfid_tag) ==
	      offsetof(struct rfid_tag, id) + 2 * sizeof(struct rfid_id),
	      "rfid_tag_clear() must cover the whole tag");

/* In parts, which become plain stores; the whole would take a slow loop. */
static inline void rfid_tag_clear(struct rfid_tag *tag)
{
	memset(tag, 0, offsetof(struct rfid_tag, id));
	memset(&tag->id, 0, sizeof(tag->id));
	memset(&tag->tid, 0, sizeof(tag->tid));
}

static inline void rfid_tag_start(struct rfid_tag *tag,
				  const struct rfid_frame *frame,
				  enum rfid_air air, const u8 *id, size_t len)
{
	rfid_tag_clear(tag);
	if (frame->flags & RFID_FRAME_HAS_ADDRESS)
		tag->fields = RFID_HAS_ADDRESS;
	tag->address = frame->address;
	tag->air = air;
	rfid_id_set(&tag->id, id, len);
}

/* Antennas count from 1, so a reader that says 0 has named none. */
static inline void rfid_tag_set_antenna(struct rfid_tag *tag, u8 antenna)
{
	tag->antenna = antenna;
	if (antenna)
		tag->fields |= RFID_HAS_ANTENNA;
}

static inline void rfid_tag_emit(const struct rfid_tag *tag,
				 struct rfid_sink *sink)
{
	if (tag->id.len)
		sink->tag(sink, tag);
}

/* Orders and scans */

static inline void rfid_order_set(struct rfid_order *order, u16 command,
				  const u8 *data, size_t len)
{
	order->command = command;
	order->len = len;
	if (len)
		memcpy(order->data, data, len);
}

/* A pulse in a reader's units of time, rounded up and held to 1 to 255. */
static inline u8 rfid_pulse_units(u32 pulse_ms, u32 unit_ms)
{
	if (pulse_ms >= 255 * unit_ms)
		return 255;
	return pulse_ms ? (pulse_ms + unit_ms - 1) / unit_ms : 1;
}

/* The first antenna of the scan from @from on, counted from 0; else @count. */
static inline u8 rfid_scan_antenna(const struct rfid_scan *scan, u8 from,
				   u8 count)
{
	while (from < count && !(scan->antennas & 1U << from))
		from++;
	return from;
}

/* An idle reader may ignore a stop, so nobody waits long for the reply. */
#define RFID_STOP_TIMEOUT_MS 300
/* Inputs are asked for often, and the next question will do as well. */
#define RFID_INPUTS_TIMEOUT_MS 300

/* The steps that start a stream of reports with @start. */
enum rfid_scan_step rfid_stream_next(const struct rfid_proto *proto,
				     const struct rfid_order *start,
				     struct rfid_scan *scan,
				     const struct rfid_frame *reply,
				     struct rfid_order *order);

#endif
