/* SPDX-License-Identifier: GPL-2.0-only */
/* Drops the copy of each sent frame that a two-wire bus gives back. */
#ifndef RFID_ECHO_H
#define RFID_ECHO_H

#include <linux/types.h>

struct rfid_device;

/* The bytes expected are the wire's last frame, which stays until they came. */
struct rfid_echo {
	u32 enabled;
	u16 len; /* 0 if no echo is awaited */
	u16 held; /* received bytes that match so far */
	u64 deadline_ns;
};

static inline bool rfid_echo_awaited(const struct rfid_echo *echo)
{
	return echo->len;
}

void rfid_echo_expect(struct rfid_device *dev, u16 len, u64 sent_ns);
size_t rfid_echo_filter(struct rfid_device *dev, const u8 *bytes, size_t len);
void rfid_echo_give_back(struct rfid_device *dev);
void rfid_echo_tick(struct rfid_device *dev, u64 now_ns);

#endif
