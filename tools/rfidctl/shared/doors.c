// SPDX-License-Identifier: GPL-2.0-only
/* Names doors, and says why a call on one failed. */
#include <errno.h>

#include "doors.h"
#include "failure.h"
#include "subcommand.h"

int door_address(const struct rfid_door_status *door)
{
	if (door->wiring.flags & RFID_COMMAND_HAS_ADDRESS)
		return door->wiring.address;
	return RFID_ADDRESS_ANY;
}

const char *door_name(char name[DOOR_NAME_SIZE], int address)
{
	if (address == RFID_ADDRESS_ANY)
		return "the door";
	snprintf(name, DOOR_NAME_SIZE, "door %d", address);
	return name;
}

int fail_door(struct rfid_reader *reader, int address)
{
	char name[DOOR_NAME_SIZE];

	switch (errno) {
	case ENOTTY:
		return fail(
			"the n_rfid that is loaded is too old for doors; load the new one, or reboot");
	case EDESTADDRREQ:
		return fail(
			"this bus has several readers; choose a door with --address, from those in the setting 'addresses'");
	case ENXIO:
		return fail(
			"there is no door %d; each door of a bus must be in the setting 'addresses'",
			address);
	case ETIMEDOUT:
	case ETIME:
	case EBADMSG:
		return fail(
			"the reader of %s did not acknowledge; 'rfidctl doctor' may say why",
			door_name(name, address));
	default:
		return fail_request(reader, door_name(name, address));
	}
}
