/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides on each tag that is presented to a reader. */
#ifndef RFID_GATE_GATE_H
#define RFID_GATE_GATE_H

#include "list.h"
#include "presence.h"

struct rfid_gate {
	struct rfid_context *context;
	enum rfid_gate_mode mode;
	u32 relay;
	u32 pulse_ms;
	struct rfid_id_list *list;
	struct rfid_presence presence;
};

/* What a presentation leads to. Whoever drives the outputs fills in the last two. */
struct rfid_verdict {
	int denial; /* or RFID_GRANTED */
	bool fired;
	u8 relay;
	u64 decided_ns;
};

int rfid_gate_init(struct rfid_gate *gate, struct rfid_context *context);
void rfid_gate_exit(struct rfid_gate *gate);
void rfid_gate_get(const struct rfid_gate *gate,
		   struct rfid_gate_config *config);

/* Does only what the outputs need. The event follows once they are served. */
void rfid_gate_decide(struct rfid_gate *gate, const struct rfid_tag *tag,
		      u64 time_ns, bool locked, struct rfid_verdict *verdict);
void rfid_gate_announce(struct rfid_gate *gate, const struct rfid_tag *tag,
			u64 time_ns, const struct rfid_verdict *verdict);

#endif
