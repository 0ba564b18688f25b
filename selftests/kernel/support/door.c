// SPDX-License-Identifier: GPL-2.0-only
#include <stdint.h>
#include <sys/ioctl.h>

#include "door.h"

void rules_begin(struct ruled_list *list)
{
	memset(list, 0, sizeof(*list));
	list->rules.list.ids = (uintptr_t)list->ids;
	list->rules.list.prefixes = (uintptr_t)list->prefixes;
	list->rules.sets = (uintptr_t)list->sets;
	list->rules.flags = RFID_RULES_GRANTS;
	list->rules.clock_until = UINT32_MAX;
}

u16 rules_add_set(struct ruled_list *list, const u32 *numbers, size_t count)
{
	u32 *set = list->sets + list->rules.set_words;

	set[0] = count;
	memcpy(set + 1, numbers, count * sizeof(*set));
	list->rules.set_words += 1 + count;
	return ++list->set_count;
}

static void add_grants(struct ruled_list *list, const struct rfid_grant *grants,
		       size_t count)
{
	u8 *packed = list->ids + list->rules.list.ids_size;

	packed[0] = count;
	if (count)
		memcpy(packed + 1, grants, count * sizeof(*grants));
	list->rules.list.ids_size += 1 + count * sizeof(*grants);
}

void rules_add_id(struct ruled_list *list, const char *hex,
		  const struct rfid_grant *grants, size_t count)
{
	u8 *packed = list->ids + list->rules.list.ids_size;

	packed[0] = from_hex(hex, packed + 1);
	list->rules.list.ids_size += 1 + packed[0];
	list->rules.list.id_count++;
	add_grants(list, grants, count);
}

void rules_add_prefix(struct ruled_list *list, const char *hex,
		      const struct rfid_grant *grants, size_t count)
{
	struct rfid_prefix *prefix =
		&list->prefixes[list->rules.list.prefix_count++];

	prefix->bits = 8 * from_hex(hex, prefix->bytes);
	add_grants(list, grants, count);
}

int rules_load(int fd, const struct ruled_list *list)
{
	return ERRNO(ioctl(fd, RFID_IOC_LOAD_RULES, &list->rules));
}

int rules_get(int fd, struct ruled_list *list)
{
	rules_begin(list);
	list->rules.list.ids_size = sizeof(list->ids);
	list->rules.list.prefix_count =
		sizeof(list->prefixes) / sizeof(*list->prefixes);
	list->rules.set_words = sizeof(list->sets) / sizeof(*list->sets);
	return ERRNO(ioctl(fd, RFID_IOC_GET_RULES, &list->rules));
}

int work_door(int fd, int address, enum rfid_door_action action, u32 pulse_ms)
{
	struct rfid_door_command command = { .action = action,
					     .pulse_ms = pulse_ms };

	if (address != ONLY_DOOR) {
		command.flags = RFID_COMMAND_HAS_ADDRESS;
		command.address = address;
	}
	return ERRNO(ioctl(fd, RFID_IOC_WORK_DOOR, &command));
}

int wire_door(int fd, int address, struct rfid_door_wiring wiring)
{
	if (address != ONLY_DOOR) {
		wiring.flags = RFID_COMMAND_HAS_ADDRESS;
		wiring.address = address;
	}
	return ERRNO(ioctl(fd, RFID_IOC_WIRE_DOOR, &wiring));
}

struct rfid_door_status door_status(int fd, unsigned int place)
{
	struct rfid_doors doors;

	MUST(ioctl(fd, RFID_IOC_GET_DOORS, &doors));
	if (place >= doors.count)
		fail("there are only %u doors", doors.count);
	return doors.doors[place];
}

const struct rfid_kept *next_kept(int fd, u64 *position)
{
	static union {
		struct rfid_kept first;
		u8 room[RFID_RECORD_MAX];
	} events;
	struct rfid_backlog backlog = {
		.position = *position,
		.events = (uintptr_t)&events,
		.size = sizeof(events),
	};

	MUST(ioctl(fd, RFID_IOC_READ_BACKLOG, &backlog));
	if (!backlog.size)
		return NULL;
	*position = events.first.position + 1;
	return &events.first;
}
