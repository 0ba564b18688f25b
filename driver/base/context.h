/* SPDX-License-Identifier: GPL-2.0-only */
/* What a device gives each of its parts, none of which has a clock or a lock. */
#ifndef RFID_BASE_CONTEXT_H
#define RFID_BASE_CONTEXT_H

#include <linux/rfid.h>

#include "base/kernel.h"

#define RFID_NEVER U64_MAX

struct rfid_events;

struct rfid_context {
	u64 now_ns; /* set by the device before it calls a part */
	u64 due_ns; /* when the parts want their next tick, or RFID_NEVER */
	struct rfid_events *events;
	u64 counters[RFID_COUNTER_MAX + 1];
};

/* Whom a frame is for, or from. */
struct rfid_target {
	u16 address;
	bool addressed; /* if not, the protocol's broadcast */
};

static inline bool rfid_same_target(struct rfid_target a, struct rfid_target b)
{
	return a.addressed == b.addressed && a.address == b.address;
}

static inline struct rfid_target rfid_tag_reader(const struct rfid_tag *tag)
{
	return (struct rfid_target){ tag->address,
				     tag->fields & RFID_HAS_ADDRESS };
}

static inline u64 rfid_ms(u32 ms)
{
	return (u64)ms * NSEC_PER_MSEC;
}

static inline u64 rfid_after_ms(const struct rfid_context *context, u32 ms)
{
	return context->now_ns + rfid_ms(ms);
}

/*
 * Has every part's tick function called at @time_ns or earlier. A deadline that
 * slips, as most do with each byte, costs nothing: the tick asks again.
 */
static inline void rfid_tick_at(struct rfid_context *context, u64 time_ns)
{
	if (time_ns < context->due_ns)
		context->due_ns = time_ns;
}

/* Has @time_ns come? If not, asks for a tick then. */
static inline bool rfid_due(struct rfid_context *context, u64 time_ns)
{
	if (time_ns <= context->now_ns)
		return true;
	rfid_tick_at(context, time_ns);
	return false;
}

#endif
