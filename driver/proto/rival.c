// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * One false start or cut-off frame in 256 passes an 8-bit check, and would
 * swallow the good frames that supplied its missing bytes. What gives it away
 * is a rival: a typical, checked frame that begins inside it.
 */
#include "rival.h"

static bool wins(const struct rfid_frame *rival, const struct rfid_frame *frame,
		 enum rfid_doubt doubt)
{
	/* It takes in the other's check, so it cannot be the other's data. */
	if (rival->bytes + rival->len >= frame->bytes + frame->len)
		return true;
	/* Tag memory may hold a frame: only a stranger loses to its data. */
	return doubt == RFID_DOUBT_MUCH && rival->address != frame->address;
}

static const u8 *next_start(const struct rfid_proto *proto, const u8 *from,
			    const u8 *end)
{
	if (proto->start)
		return memchr(from, proto->start, end - from);
	return from < end ? from : NULL;
}

static int contest(const struct rfid_proto *proto,
		   const struct rfid_frame *frame, const u8 *at, size_t len,
		   bool paused)
{
	struct rfid_parser rival = { .from = RFID_FROM_READER };
	const u8 *last = frame->bytes + frame->len - 1;
	enum rfid_doubt doubt = proto->doubt(frame);

	if (doubt == RFID_DOUBT_NONE)
		return frame->len;

	for (; at; at = next_start(proto, at + 1, last)) {
		int offset = at - frame->bytes;
		int size;

		if (!proto->typical(at, frame->len - offset))
			continue;
		size = proto->parse(at, len - offset, &rival);
		if (size < 0)
			continue;
		if (offset + size > (int)len) {
			if (!paused)
				return offset + size;
		} else if (proto->typical(at, size) &&
			   wins(&rival.frame, frame, doubt)) {
			return RFID_PARSE_BAD_CHECK;
		}
	}
	return frame->len;
}

int rfid_rival_check(const struct rfid_proto *proto,
		     const struct rfid_frame *frame, size_t len, bool paused)
{
	/* A frame that begins at the very last byte is found by the framer. */
	const u8 *at = next_start(proto, frame->bytes + 1,
				  frame->bytes + frame->len - 1);

	return at ? contest(proto, frame, at, len, paused) : frame->len;
}
