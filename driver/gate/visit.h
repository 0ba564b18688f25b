/* SPDX-License-Identifier: GPL-2.0-only */
/* Sums up the reads of a tag: their number, the strongest, and the direction. */
#ifndef RFID_GATE_VISIT_H
#define RFID_GATE_VISIT_H

#include "base/context.h"

/* Masks of antennas. */
struct rfid_sides {
	u32 outside;
	u32 inside;
};

/* @visit and @first_side start as zeroes. */
void rfid_visit_note(struct rfid_visit *visit, u8 *first_side,
		     const struct rfid_sides *sides, const struct rfid_tag *tag,
		     u64 time_ns);

#endif
