// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "../base/log.h"
#include "../line/output.h"
#include "late.h"

/* Beyond this, frames are lost, as they are in a full output queue. */
#define KEPT_MAX (4 * 1024 * 1024)

struct late_frame {
	struct late_frame *next;
	size_t len;
	u8 wire[];
};

static size_t kept;

void late_keep(struct late_reply *reply, const u8 *wire, size_t len)
{
	struct late_frame *frame;

	if (kept + len > KEPT_MAX)
		return;
	frame = allocate(sizeof(*frame) + len);
	frame->len = len;
	memcpy(frame->wire, wire, len);
	*(reply->first ? &reply->last->next : &reply->first) = frame;
	reply->last = frame;
	kept += len;
}

void late_end(struct late_reply *reply, bool send)
{
	while (reply->first) {
		struct late_frame *frame = reply->first;

		if (send)
			output_frame(frame->wire, frame->len);
		reply->first = frame->next;
		kept -= frame->len;
		free(frame);
	}
}
