// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drops the copy of each sent frame that a two-wire bus gives back. It goes by
 * content and not by time, so a reply that follows at once is kept, and so is
 * a report that was already under way.
 */

#include "device.h"

#define ECHO_WAIT_MS 500

void rfid_echo_expect(struct rfid_device *dev, u16 len, u64 sent_ns)
{
	dev->echo.len = len;
	dev->echo.held = 0;
	dev->echo.deadline_ns = sent_ns + rfid_ms(ECHO_WAIT_MS);
	rfid_tick_at(dev, dev->echo.deadline_ns);
}

/* What looked like the start of the echo was the reader's after all. */
void rfid_echo_give_back(struct rfid_device *dev)
{
	u16 held = dev->echo.held;

	if (!held)
		return;
	dev->echo.held = 0;
	rfid_framer_feed(&dev->rx.framer, dev->wire.frame, held,
			 dev->rx.last_byte_ns);
}

/* Deals with the bytes up to the end of the echo; returns how many that was. */
size_t rfid_echo_filter(struct rfid_device *dev, const u8 *bytes, size_t len)
{
	struct rfid_echo *echo = &dev->echo;
	const u8 *expected = dev->wire.frame;
	size_t used;

	for (used = 0; used < len && echo->len; used++) {
		if (bytes[used] != expected[echo->held])
			rfid_echo_give_back(dev);
		if (bytes[used] != expected[echo->held]) {
			rfid_framer_feed(&dev->rx.framer, &bytes[used], 1,
					 dev->rx.last_byte_ns);
		} else if (++echo->held == echo->len) {
			dev->counters[RFID_COUNTER_ECHOES]++;
			dev->wire.echoed_bytes += echo->len;
			echo->held = 0;
			echo->len = 0;
		}
	}
	return used;
}

void rfid_echo_tick(struct rfid_device *dev, u64 now_ns)
{
	if (!dev->echo.len || !rfid_due(dev, dev->echo.deadline_ns, now_ns))
		return;
	rfid_echo_give_back(dev);
	dev->echo.len = 0;
}
