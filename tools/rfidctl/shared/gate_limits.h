/* SPDX-License-Identifier: GPL-2.0-only */
/* Settings that the driver takes, but that the reader cannot live up to. */
#ifndef RFIDCTL_GATE_LIMITS_H
#define RFIDCTL_GATE_LIMITS_H

/* Warnings start with @subject. @relay may be 0, and so may @pulse_ms. */
void warn_of_relay_limits(const char *subject, unsigned int protocol,
			  unsigned int relay, unsigned int pulse_ms);

#endif
