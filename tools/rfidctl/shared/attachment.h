/* SPDX-License-Identifier: GPL-2.0-only */
/* Holding a port for as long as its reader should exist. */
#ifndef RFIDCTL_ATTACHMENT_H
#define RFIDCTL_ATTACHMENT_H

#include <rfidtty.h>

struct attach_options {
	const char *tty;
	unsigned int protocol; /* enum rfid_protocol */
	bool probe; /* find protocol and speed first */
	unsigned int baud; /* 0 for the protocol's */
	const char *name; /* or NULL */
	bool echo;
	bool scan; /* turned on after @setup */

	/* Optional. Returns an exit status; all but 0 end the attachment. */
	int (*setup)(struct rfid_reader *reader, unsigned int device,
		     void *context);
	/* Optional. Called on SIGHUP, which otherwise ends the attachment. */
	bool (*reload)(void *context);
	/* Optional. Called whenever @work_fd can be read. */
	void (*work)(void *context);
	int work_fd;
	void *context;
};

/*
 * Attaches, prints the node's path, and waits. Returns EXIT_SUCCESS after a
 * signal, and EXIT_FAILURE after an error, a hang-up or an unplug.
 */
int attach_and_wait(const struct attach_options *options);

#endif
