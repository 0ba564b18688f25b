/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides on each arrival, and drives the LED trigger. */
#ifndef RFID_GATE_H
#define RFID_GATE_H

#include <linux/leds.h>
#include <linux/rfid.h>

struct rfid_device;
struct rfid_id_list;

struct rfid_gate {
	enum rfid_gate_mode mode;
	u32 relay;
	u32 pulse_ms;
	struct rfid_id_list *list;
	struct led_trigger *trigger;
	char trigger_name[sizeof("rfid4294967295-gate")];
	u64 trigger_off_ns; /* RFID_NEVER while it is off */
};

/* A decision that has been acted on, and is yet to be announced. */
struct rfid_verdict {
	enum rfid_decision decision;
	bool fired;
	u8 relay;
	u64 decided_ns;
};

/* These two need no lock: the device is not in use. */
int rfid_gate_init(struct rfid_device *dev);
void rfid_gate_exit(struct rfid_device *dev);

void rfid_gate_get(const struct rfid_device *dev,
		   struct rfid_gate_config *config);
int rfid_gate_set(struct rfid_device *dev,
		  const struct rfid_gate_config *config);
void rfid_gate_decide(struct rfid_device *dev, const struct rfid_tag *tag,
		      u64 time_ns, struct rfid_verdict *verdict);
void rfid_gate_announce(struct rfid_device *dev, const struct rfid_tag *tag,
			u64 time_ns, const struct rfid_verdict *verdict);
void rfid_gate_tick(struct rfid_device *dev, u64 now_ns);
void rfid_gate_rest(struct rfid_device *dev);

#endif
