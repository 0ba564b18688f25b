/* SPDX-License-Identifier: GPL-2.0-only */
/* rfidsim on a pty, attached and opened through the library. */
#ifndef SELFTESTS_SIMULATOR_H
#define SELFTESTS_SIMULATOR_H

#include <rfidtty.h>
#include <stdio.h>
#include <sys/types.h>

/* The handle's timeout: only a fault makes a reply take this long. */
#define SIMULATOR_PATIENCE_MS 30000

struct simulator {
	struct rfid_reader *reader;
	struct rfid_attachment *attachment;
	unsigned int device;
	pid_t pid;
	FILE *control;
	int log;
	off_t log_read;
	char line[4096]; /* the one that was last waited for */
};

/*
 * @sim is zero or running; a running one is stopped first. @options are
 * rfidsim's, parted by spaces. Exits on failure.
 */
void simulator_start(struct simulator *sim, unsigned int protocol,
		     const char *options);
void simulator_stop(struct simulator *sim);
/* Skips the log up to a line that starts like this; false if none comes. */
bool simulator_logs(struct simulator *sim, const char *start);
/* Gives it a line of control words, and waits until they are obeyed. */
bool simulator_tell(struct simulator *sim, const char *words);
/* How many commands it has got since the last line that was waited for. */
int simulator_commands(struct simulator *sim);

#endif
