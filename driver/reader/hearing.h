/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The time in which a reader could be heard. Its tags age by this clock, which
 * stands still while the driver keeps the reader from reporting.
 */
#ifndef RFID_READER_HEARING_H
#define RFID_READER_HEARING_H

#include "base/context.h"

struct rfid_hearing {
	u64 lost_ns; /* for how long it has stood still before */
	u64 stop_ns; /* from when it stands still, or RFID_NEVER */
	u32 round; /* polling rounds begun; wraps */
	u32 swept; /* the last of them that looked at the whole field */
	bool polled; /* tags can be missed only by a round */
	bool awaited; /* somebody wants a tick when the above change */
	u8 index; /* of its reader, on the bus */
};

/* A moment by such a clock. */
struct rfid_heard {
	u64 time_ns;
	u32 round;
};

static inline struct rfid_heard
rfid_hearing_now(const struct rfid_hearing *hearing, u64 now_ns)
{
	return (struct rfid_heard){
		.time_ns = min(now_ns, hearing->stop_ns) - hearing->lost_ns,
		.round = hearing->round,
	};
}

/*
 * When a tag last seen at @heard will have been missed for @span_ns. RFID_NEVER
 * if that depends on the driver's letting the reader look again.
 */
static inline u64 rfid_hearing_missed_at(const struct rfid_hearing *hearing,
					 struct rfid_heard heard, u64 span_ns)
{
	u64 time_ns = heard.time_ns + span_ns + hearing->lost_ns;

	if (time_ns > hearing->stop_ns ||
	    (hearing->polled && (s32)(hearing->swept - heard.round) <= 0))
		return RFID_NEVER;
	return time_ns;
}

/* The clock counts as having run all along, and now runs until @stop_ns. */
static inline void rfid_hearing_run(struct rfid_hearing *hearing,
				    struct rfid_context *context, u64 stop_ns)
{
	hearing->stop_ns = stop_ns;
	if (hearing->awaited)
		rfid_tick_at(context, context->now_ns);
	hearing->awaited = false;
}

/* The same, but any time for which it has stood still is lost. */
static inline void rfid_hearing_resume(struct rfid_hearing *hearing,
				       struct rfid_context *context,
				       u64 stop_ns)
{
	if (hearing->stop_ns < context->now_ns)
		hearing->lost_ns += context->now_ns - hearing->stop_ns;
	rfid_hearing_run(hearing, context, stop_ns);
}

static inline void rfid_hearing_stop(struct rfid_hearing *hearing, u64 stop_ns)
{
	hearing->stop_ns = min(hearing->stop_ns, stop_ns);
}

#endif
