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

int rfid_rival_contest(const struct rfid_proto *proto,
		       const struct rfid_parser *parser, const u8 *at,
		       size_t len, bool paused)
{
	const struct rfid_frame *frame = &parser->frame;
	struct rfid_parser rival = { .from = RFID_FROM_READER };

	for (; at; at = rfid_rival_next(proto, frame, at)) {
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
			   wins(&rival.frame, frame, parser->doubt)) {
			return RFID_PARSE_BAD_CHECK;
		}
	}
	return frame->len;
}
