/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tells a frame from bytes that passed a weak check by chance. */
#ifndef RFID_PROTO_RIVAL_H
#define RFID_PROTO_RIVAL_H

#include "proto.h"

/* The next place after @at in @frame where another may begin, or NULL. */
static inline const u8 *rfid_rival_next(const struct rfid_proto *proto,
					const struct rfid_frame *frame,
					const u8 *at)
{
	/* A frame that begins at the very last byte is found by the framer. */
	size_t left = frame->bytes + frame->len - at - 2;

	if (proto->start)
		return memchr(at + 1, proto->start, left);
	return left ? at + 1 : NULL;
}

/*
 * @parser holds a frame, and @len bytes from its first on have been received.
 * Tries the places from @at on, and gives a verdict like the parse operation's.
 * If @paused, no more bytes are awaited.
 */
int rfid_rival_contest(const struct rfid_proto *proto,
		       const struct rfid_parser *parser, const u8 *at,
		       size_t len, bool paused);

#endif
