/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands that deal with doors share. */
#ifndef RFIDCTL_DOORS_H
#define RFIDCTL_DOORS_H

#include <rfidtty/door.h>

/* RFID_ADDRESS_ANY for the door of a reader that is not addressed. */
int door_address(const struct rfid_door_status *door);

#define DOOR_NAME_SIZE 32
/* "the door", or "door 3". */
const char *door_name(char name[DOOR_NAME_SIZE], int address);

/* Explains errno after a call on the door at @address. Returns EXIT_FAILURE. */
int fail_door(struct rfid_reader *reader, int address);

#endif
