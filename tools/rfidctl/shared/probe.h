/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the protocol and speed of the reader on a port. */
#ifndef RFIDCTL_PROBE_H
#define RFIDCTL_PROBE_H

#include <stdbool.h>

struct probe_result {
	unsigned int protocol; /* enum rfid_protocol */
	unsigned int baud;
	bool echo; /* the line gives back what is sent */
	bool unasked; /* the reader reports tags by itself */
};

/*
 * Tries @baud alone, or every speed if it is 0. Shows progress on standard
 * error and leaves the port as it was. Returns EXIT_SUCCESS, or EXIT_FAILURE
 * after a message.
 */
int probe_tty(const char *tty, unsigned int baud, struct probe_result *result);

#endif
