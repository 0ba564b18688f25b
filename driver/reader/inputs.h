/* SPDX-License-Identifier: GPL-2.0-only */
/* Asks one reader for the levels of its inputs, again and again. */
#ifndef RFID_READER_INPUTS_H
#define RFID_READER_INPUTS_H

#include "bus.h"

struct rfid_inputs {
	struct rfid_reader *reader;
	/* Bit 0 is the first input. It must not call the link to run. */
	void (*heard)(struct rfid_inputs *inputs, u8 levels);
	u64 due_ns;
	struct rfid_job job;
};

/* They are asked for as long as this is called at each tick. */
void rfid_inputs_tick(struct rfid_inputs *inputs);
void rfid_inputs_stop(struct rfid_inputs *inputs);

#endif
