// SPDX-License-Identifier: LGPL-2.1-or-later
/* The doors of a device, and who stands before them. */
#include <rfidtty/door.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "../base/private.h"

#define VISITS_AT_ONCE 256

int rfid_reader_work_door(struct rfid_reader *reader, int address,
			  unsigned int action, unsigned int pulse_ms)
{
	struct rfid_door_command command = { .action = action,
					     .pulse_ms = pulse_ms };

	if (address < RFID_ADDRESS_ANY || address > UINT16_MAX)
		return rfid_fail(EINVAL);
	if (address != RFID_ADDRESS_ANY) {
		command.flags = RFID_COMMAND_HAS_ADDRESS;
		command.address = address;
	}
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_WORK_DOOR, &command);
}

int rfid_reader_wire_door(struct rfid_reader *reader,
			  const struct rfid_door_wiring *wiring)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_WIRE_DOOR, wiring);
}

int rfid_reader_get_doors(struct rfid_reader *reader, struct rfid_doors *doors)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_GET_DOORS, doors);
}

static int fetch_visits(struct rfid_reader *reader,
			struct rfid_visit_list *list)
{
	struct rfid_present present = { 0 };
	size_t room = 0;

	do {
		struct rfid_visit *visits = rfid_grow(
			list->visits, &room, list->count + VISITS_AT_ONCE,
			sizeof(*visits));

		if (!visits)
			return -1;
		list->visits = visits;
		present.visits = (uintptr_t)(visits + list->count);
		present.count = VISITS_AT_ONCE;
		if (ioctl(rfid_reader_get_fd(reader), RFID_IOC_GET_PRESENT,
			  &present))
			return -1;
		list->count += present.count;
	} while (present.count);
	return 0;
}

struct rfid_visit_list *rfid_reader_list_present(struct rfid_reader *reader)
{
	struct rfid_visit_list *list = calloc(1, sizeof(*list));

	if (!list || !fetch_visits(reader, list))
		return list;
	rfid_visit_list_free(list);
	return NULL;
}
