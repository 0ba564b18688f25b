/* SPDX-License-Identifier: GPL-2.0-only */
/* Signals as something to poll for, and the clock of deadlines. */
#ifndef RFIDCTL_SIGNALS_H
#define RFIDCTL_SIGNALS_H

#include <stdint.h>

/*
 * Makes SIGINT, SIGTERM and SIGHUP wait for next_signal(). Returns a descriptor
 * to poll, or -1 after a message.
 */
int catch_signals(void);
/* The number of a signal that has come, or 0. Never waits. */
int next_signal(int fd);
uint64_t monotonic_ns(void);

#endif
