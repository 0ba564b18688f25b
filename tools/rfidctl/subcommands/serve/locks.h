/* SPDX-License-Identifier: GPL-2.0-only */
/* Which doors are locked, kept on disk so that no restart unlocks one. */
#ifndef RFIDCTL_SERVE_LOCKS_H
#define RFIDCTL_SERVE_LOCKS_H

#include <rfidtty.h>

struct locks {
	const char *name; /* the reader's */
	bool on_record; /* some door has been worked by hand */
	bool unsaved;
	bool failing; /* to save, which has been said */
	bool all;
	bool address[UINT16_MAX + 1];
};

/* If the file cannot be made sense of, all doors count as locked. */
void locks_read(struct locks *locks, const char *name);

/* Locks the doors that were locked. Returns an exit status. */
int locks_restore(struct locks *locks, struct rfid_reader *reader);

/* Takes note of a user's action. It ends no lock but that of its own door. */
void locks_follow(struct locks *locks, const struct rfid_gate_event *event);

/* After events were lost: takes note of the doors as they are. */
void locks_recover(struct locks *locks, struct rfid_reader *reader);

/* Writes what has changed. False, after a message, if that is still to do. */
bool locks_save(struct locks *locks);

#endif
