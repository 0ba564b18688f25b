/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What an id's grants say at one door and moment. It needs nothing of the
 * kernel, so that tools give the driver's own answer without the driver.
 */
#ifndef RFID_GATE_GRANT_H
#define RFID_GATE_GRANT_H

#include <linux/rfid.h>

#include "proto/port.h"

/* What the functions below give in place of an enum rfid_denial. */
#define RFID_GRANTED (-1)

/* The parts of struct rfid_rules that grants refer to, once checked. */
struct rfid_grant_tables {
	const u32 *const *sets; /* [N - 1] is the count of set N */
	u32 clock_from;
	u32 clock_until;
};

struct rfid_attempt {
	__s64 second; /* by CLOCK_REALTIME */
	u16 address;
	bool addressed; /* a reader without an address is in no set of doors */
};

/* How many of the numbers in @set are at most @value? */
static inline u32 rfid_set_rank(const u32 *set, u32 value)
{
	u32 low = 0, high = set[0];

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (set[1 + middle] <= value)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static inline bool rfid_set_has(const u32 *set, u32 value)
{
	u32 rank = rfid_set_rank(set, value);

	return rank && set[rank] == value;
}

static inline int rfid_grant_denial(const struct rfid_grant_tables *tables,
				    const struct rfid_grant *grant,
				    const struct rfid_attempt *attempt)
{
	bool timed = grant->from || grant->until || grant->hours;
	bool clock_good = attempt->second >= tables->clock_from &&
			  attempt->second < tables->clock_until;
	u32 now = attempt->second;

	if (timed && clock_good) {
		if (now < grant->from)
			return RFID_DENIAL_NOT_YET;
		if (grant->until && now >= grant->until)
			return RFID_DENIAL_EXPIRED;
		if (grant->hours &&
		    !(rfid_set_rank(tables->sets[grant->hours - 1], now) & 1))
			return RFID_DENIAL_HOURS;
	}
	if (grant->doors &&
	    (!attempt->addressed ||
	     !rfid_set_has(tables->sets[grant->doors - 1], attempt->address)))
		return RFID_DENIAL_DOOR;
	return timed && !clock_good ? RFID_DENIAL_CLOCK : RFID_GRANTED;
}

/* @packed is a count byte and that many grants, at any alignment. */
static inline int rfid_grants_denial(const struct rfid_grant_tables *tables,
				     const u8 *packed,
				     const struct rfid_attempt *attempt)
{
	int nearest = RFID_DENIAL_INACTIVE, denial;
	struct rfid_grant grant;
	unsigned int i;

	for (i = 0; i < packed[0]; i++) {
		memcpy(&grant, packed + 1 + i * sizeof(grant), sizeof(grant));
		denial = rfid_grant_denial(tables, &grant, attempt);
		if (denial == RFID_GRANTED)
			return RFID_GRANTED;
		if (denial > nearest)
			nearest = denial;
	}
	return nearest;
}

#endif
