/* SPDX-License-Identifier: GPL-2.0-only */
/* Pulses the reader's relay, and sees to it that every pulse ends. */
#ifndef RFID_RELAY_H
#define RFID_RELAY_H

#include <linux/kfifo.h>

#include "wire.h"

#define RFID_PULSES_OWED_MAX 256
#define RFID_RELAYS_HELD_MAX 32
/* A door must not open this long after the tag was read. */
#define RFID_PULSE_STALE_MS 10000

struct rfid_pulse {
	u64 read_ns;
	struct rfid_target target;
	u8 relay;
	struct rfid_id id;
};

/* A relay that may be closed, and that only the driver will release. */
struct rfid_held_relay {
	u64 release_ns;
	struct rfid_target target;
	u8 relay;
	u8 refusals;
	u32 retry_ms;
};

struct rfid_relays {
	struct rfid_job job;
	struct rfid_order order;
	struct rfid_held_relay *releasing; /* what the job is for, or NULL */
	bool pulsing; /* @pulse may have more steps */
	unsigned int step;
	struct rfid_pulse pulse;
	unsigned int held_count;
	struct rfid_held_relay held[RFID_RELAYS_HELD_MAX];
	DECLARE_KFIFO(owed, struct rfid_pulse, RFID_PULSES_OWED_MAX);
};

static inline bool rfid_relays_active(struct rfid_relays *relays)
{
	return relays->pulsing || relays->held_count ||
	       !kfifo_is_empty(&relays->owed);
}

void rfid_relays_init(struct rfid_device *dev);
void rfid_relay_pulse(struct rfid_device *dev, const struct rfid_tag *tag,
		      u64 time_ns);
struct rfid_job *rfid_relay_next(struct rfid_device *dev);
void rfid_relays_rest(struct rfid_device *dev);
void rfid_relays_hand_over(struct rfid_device *dev);
void rfid_relay_report_release(struct rfid_device *dev,
			       struct rfid_target target, u8 relay, int result);

#endif
