/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames of a reply that has yet to go out. */
#ifndef SIM_LATE_H
#define SIM_LATE_H

#include "../base/base.h"

/* Starts zeroed. */
struct late_reply {
	struct late_frame *first;
	struct late_frame *last;
};

void late_keep(struct late_reply *reply, const u8 *wire, size_t len);
/* Frees the frames, after sending them if @send. */
void late_end(struct late_reply *reply, bool send);

#endif
