/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps other programs from stopping, detaching or hanging up a held port. */
#ifndef RFIDCTL_PORT_GUARD_H
#define RFIDCTL_PORT_GUARD_H

#include <sys/types.h>

struct port_guard {
	int tty;
	int leash; /* closing it ends the keeper */
	pid_t keeper;
};

#define PORT_UNGUARDED ((struct port_guard){ .tty = -1, .leash = -1 })

/* Returns EXIT_SUCCESS, or says what went wrong. Either way, end it later. */
int port_guard_begin(struct port_guard *guard, int tty, const char *name);
void port_guard_end(struct port_guard *guard);

#endif
