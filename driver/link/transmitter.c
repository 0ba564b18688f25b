// SPDX-License-Identifier: GPL-2.0-only
/* Hands frames to the tty, and notices when they do not leave it. */

#include "transmitter.h"

#define STALL_MS 2000
/* Not every tty says when it has become empty. */
#define JAM_POLL_MS 5
#define DEAD_POLL_MS 50

/*
 * A pty is faster than its speed, and cdc-acm overstates its backlog, so each of
 * the two measures of what lies ahead is a limit for the other.
 */
static void note_written(struct rfid_transmitter *tx, size_t len)
{
	u64 now_ns = tx->context->now_ns;
	u64 ahead_ns = 0;

	if (tx->clear_ns > now_ns)
		ahead_ns = min(tx->clear_ns - now_ns,
			       (u64)rfid_port_backlog(tx->port) * tx->byte_ns);
	tx->clear_ns = now_ns + ahead_ns + (u64)len * tx->byte_ns;
	tx->written += len;
	tx->context->counters[RFID_COUNTER_SENT_BYTES] += len;
}

static void start_waiting(struct rfid_transmitter *tx)
{
	tx->stall_ns = max(tx->clear_ns, tx->context->now_ns) +
		       rfid_ms(STALL_MS);
	rfid_tick_at(tx->context, tx->stall_ns);
}

int rfid_transmitter_go_on(struct rfid_transmitter *tx)
{
	ssize_t len = rfid_port_write(tx->port, tx->frame + tx->written,
				      tx->len - tx->written);

	if (len < 0) {
		tx->context->counters[RFID_COUNTER_SEND_STALLS]++;
		tx->written = tx->len;
		return -ECOMM;
	}
	if (len)
		note_written(tx, len);
	return 0;
}

int rfid_transmitter_start(struct rfid_transmitter *tx, u16 len)
{
	int err;

	tx->len = len;
	tx->written = 0;
	err = rfid_transmitter_go_on(tx);
	if (rfid_transmitter_writing(tx))
		start_waiting(tx);
	return err;
}

static void poll_jam(struct rfid_transmitter *tx)
{
	u32 pause_ms = tx->given_up && !tx->discarding ? DEAD_POLL_MS :
							 JAM_POLL_MS;

	rfid_tick_at(tx->context, rfid_after_ms(tx->context, pause_ms));
}

static void jam(struct rfid_transmitter *tx)
{
	if (!rfid_transmitter_stuck(tx))
		start_waiting(tx);
	tx->jammed = true;
	poll_jam(tx);
}

/* Can a frame of @len bytes leave at once? If not, jams until it can. */
bool rfid_transmitter_await_clear(struct rfid_transmitter *tx, u16 len)
{
	if (likely(rfid_port_clear(tx->port, len)))
		return true;
	tx->room_needed = len;
	jam(tx);
	return false;
}

/* Have the first @end bytes ever written left? If not, jams until all have. */
bool rfid_transmitter_await_gone(struct rfid_transmitter *tx, u64 end,
				 bool far_end_counts)
{
	far_end_counts = far_end_counts && rfid_port_unread(tx->port);
	if (!far_end_counts &&
	    rfid_port_backlog(tx->port) <= rfid_transmitter_total(tx) - end)
		return true;
	tx->far_end_counts |= far_end_counts;
	jam(tx);
	return false;
}

/* Ends the jam if the tty is empty now. */
bool rfid_transmitter_unjam(struct rfid_transmitter *tx)
{
	if ((tx->far_end_counts && rfid_port_unread(tx->port)) ||
	    !rfid_port_clear(tx->port, tx->room_needed)) {
		poll_jam(tx);
		return false;
	}
	tx->jammed = false;
	tx->far_end_counts = false;
	tx->discarding = false;
	tx->given_up = false;
	tx->room_needed = 0;
	return true;
}

bool rfid_transmitter_stalled(struct rfid_transmitter *tx)
{
	return rfid_transmitter_stuck(tx) && rfid_due(tx->context, tx->stall_ns);
}

/* Drops the rest of the frame, and the tty's backlog if that can be done. */
void rfid_transmitter_give_up(struct rfid_transmitter *tx)
{
	tx->context->counters[RFID_COUNTER_SEND_STALLS]++;
	tx->written = tx->len;
	tx->clear_ns = 0;
	tx->discarding = rfid_port_discard(tx->port);
	tx->given_up = true;
	tx->jammed = true;
	tx->far_end_counts = true;
	tx->room_needed = 0;
	start_waiting(tx);
}
