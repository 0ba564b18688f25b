/* SPDX-License-Identifier: GPL-2.0-only */
/* Hands frames to the tty, and notices when they do not leave it. */
#ifndef RFID_LINK_TRANSMITTER_H
#define RFID_LINK_TRANSMITTER_H

#include "base/context.h"
#include "port/port.h"
#include "proto/proto.h"

struct rfid_transmitter {
	struct rfid_context *context;
	struct rfid_port *port;
	u32 byte_ns;
	u16 len;
	u16 written;
	u64 clear_ns; /* when all that was written should have left */

	/* While jammed, nothing is written until the tty is empty. */
	bool jammed;
	bool far_end_counts; /* and until a pty's far end has read it all */
	bool discarding;
	bool given_up; /* this jam has lasted too long once already */
	u16 room_needed;
	u64 stall_ns; /* when to give up a jam or a partial write */

	u8 frame[RFID_FRAME_MAX];
};

static inline bool rfid_transmitter_writing(const struct rfid_transmitter *tx)
{
	return tx->written < tx->len;
}

static inline bool rfid_transmitter_stuck(const struct rfid_transmitter *tx)
{
	return rfid_transmitter_writing(tx) || tx->jammed;
}

/* Both give 0 or -ECOMM, and may leave the frame partly written. */
int rfid_transmitter_start(struct rfid_transmitter *tx, u16 len);
int rfid_transmitter_go_on(struct rfid_transmitter *tx);

bool rfid_transmitter_await_clear(struct rfid_transmitter *tx, u16 len);
bool rfid_transmitter_await_gone(struct rfid_transmitter *tx, u64 end,
				 bool far_end_counts);
bool rfid_transmitter_unjam(struct rfid_transmitter *tx);
bool rfid_transmitter_stalled(struct rfid_transmitter *tx);
void rfid_transmitter_give_up(struct rfid_transmitter *tx);

/* How many bytes have ever been handed to the tty. */
static inline u64 rfid_transmitter_total(const struct rfid_transmitter *tx)
{
	return tx->context->counters[RFID_COUNTER_SENT_BYTES];
}

#endif
