/* SPDX-License-Identifier: GPL-2.0-only */
/* What is where on the screen, and the keys that change it. */
#ifndef RFIDCTL_TOP_SCREEN_H
#define RFIDCTL_TOP_SCREEN_H

#include "table.h"

/* Zero it, and set what you know. */
struct top_screen {
	struct rfid_info info;
	uint64_t lost; /* reads that the driver could not hand over */
	enum census_order order;
	struct table table;
	long first; /* the line at the top */
	long page; /* how many fit */
};

void screen_draw(struct top_screen *screen, const struct snapshot *snapshot);
/* Acts on the keys that were pressed. Returns false if one says to end. */
bool screen_take_keys(struct top_screen *screen, struct census *census);

#endif
