/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tells a frame from bytes that passed a weak check by chance. */
#ifndef RFID_PROTO_RIVAL_H
#define RFID_PROTO_RIVAL_H

#include "proto.h"

/*
 * @frame passed its check, and @len bytes from its first on have been received.
 * Gives a verdict like the parse operation's. If @paused, no more are awaited.
 */
int rfid_rival_check(const struct rfid_proto *proto,
		     const struct rfid_frame *frame, size_t len, bool paused);

#endif
