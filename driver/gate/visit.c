// SPDX-License-Identifier: GPL-2.0-only
/* Sums up the reads of a tag: their number, the strongest, and the direction. */

#include "visit.h"

#define ANY_RSSI (RFID_HAS_RSSI | RFID_HAS_RSSI_RAW)

enum side {
	SIDE_NONE,
	SIDE_OUTSIDE,
	SIDE_INSIDE,
};

static enum side side_of(const struct rfid_sides *sides, u8 antenna)
{
	u32 outside = sides->outside & ~sides->inside;
	u32 inside = sides->inside & ~sides->outside;

	if (!outside || !inside || !antenna || antenna > BITS_PER_TYPE(u32))
		return SIDE_NONE;
	if (outside & BIT(antenna - 1))
		return SIDE_OUTSIDE;
	return inside & BIT(antenna - 1) ? SIDE_INSIDE : SIDE_NONE;
}

static void note_antenna(struct rfid_visit *visit, u8 *first_side,
			 const struct rfid_sides *sides, u8 antenna)
{
	enum side side = side_of(sides, antenna);

	if (!(visit->fields & RFID_HAS_ANTENNA))
		visit->first_antenna = antenna;
	visit->last_antenna = antenna;
	if (side == SIDE_NONE)
		return;

	if (*first_side == SIDE_NONE)
		*first_side = side;
	if (side == *first_side)
		visit->direction = RFID_DIRECTION_TURNED_BACK;
	else if (side == SIDE_INSIDE)
		visit->direction = RFID_DIRECTION_IN;
	else
		visit->direction = RFID_DIRECTION_OUT;
}

static bool is_peak(const struct rfid_visit *visit, const struct rfid_tag *tag)
{
	if (tag->fields & RFID_HAS_RSSI)
		return !(visit->fields & RFID_HAS_RSSI) ||
		       tag->rssi_mbm > visit->peak_rssi_mbm;
	if (!(tag->fields & RFID_HAS_RSSI_RAW) ||
	    (visit->fields & RFID_HAS_RSSI))
		return false;
	return !(visit->fields & RFID_HAS_RSSI_RAW) ||
	       tag->rssi_raw > visit->peak_rssi_raw;
}

void rfid_visit_note(struct rfid_visit *visit, u8 *first_side,
		     const struct rfid_sides *sides, const struct rfid_tag *tag,
		     u64 time_ns)
{
	visit->reads++;
	visit->last_ns = time_ns;
	visit->air = tag->air;
	if (tag->fields & RFID_HAS_ADDRESS)
		visit->address = tag->address;
	if (tag->fields & RFID_HAS_ANTENNA)
		note_antenna(visit, first_side, sides, tag->antenna);
	if (is_peak(visit, tag)) {
		visit->peak_rssi_mbm = tag->rssi_mbm;
		visit->peak_rssi_raw = tag->rssi_raw;
		visit->peak_ns = time_ns;
		visit->fields &= ~ANY_RSSI;
		visit->fields |= tag->fields & ANY_RSSI;
	}
	visit->fields |= tag->fields & (RFID_HAS_ADDRESS | RFID_HAS_ANTENNA);
}
