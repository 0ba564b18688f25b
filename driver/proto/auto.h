/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Recognises a reader's protocol by listening. */
#ifndef RFID_PROTO_AUTO_H
#define RFID_PROTO_AUTO_H

#include "proto.h"

/* Two hints count together if the second ends within this of the first. */
#define RFID_AUTO_HINT_REACH 1024

/* Zero at first. Offsets are into the bytes heard so far. */
struct rfid_auto {
	const struct rfid_proto *hinted;
	int hint_end;
	int next; /* everything before this has been looked at */
};

/*
 * @bytes are all that was heard, of which the caller may only add to the end.
 * If @paused, the line is quiet. Returns the protocol, or NULL for not yet.
 */
const struct rfid_proto *rfid_auto_listen(struct rfid_auto *listener,
					  const u8 *bytes, int len, bool paused,
					  u8 *scratch);

/* The caller has dropped the first @len bytes, which have been looked at. */
void rfid_auto_forget(struct rfid_auto *listener, int len);

#endif
