/* SPDX-License-Identifier: GPL-2.0-only */
/* Serial ports at any speed, 14400 and 28800 too, which libc cannot name. */
#ifndef COMMON_SERIAL_H
#define COMMON_SERIAL_H

#include <stdint.h>

/* Opaque, as the kernel's termios and libc's cannot meet in one file. */
struct serial_settings {
	uint32_t opaque[16];
};

/* These return 0, or -1 with errno. None waits for output to drain. */
int serial_save(int fd, struct serial_settings *settings);
int serial_restore(int fd, const struct serial_settings *settings);
/* 8N1 without flow control, modem lines or any translation. */
int serial_make_raw(int fd, unsigned int baud);

/* The port's speed, or 0 with errno. */
unsigned int serial_speed(int fd);

#endif
