// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file has a line with its version, a line "locked ADDRESS" or "locked all"
 * for each lock, and a line "end". A lock stays in it while its door is missing
 * from the bus.
 */
#include <errno.h>
#include <string.h>

#include "common/text.h"
#include "locks.h"
#include "rfidctl/shared/doors.h"
#include "rfidctl/shared/state.h"
#include "rfidctl/shared/subcommand.h"

#define LOCKS_FILE ((struct state_file){ STATE_LASTING, "locks" })
#define VERSION_LINE "rfidtty locks 1\n"
#define LOCKED "locked "
#define END_LINE "end\n"

static bool parse(struct locks *locks, FILE *in)
{
	long long address;
	char line[32];

	if (!fgets(line, sizeof(line), in) || strcmp(line, VERSION_LINE))
		return false;
	while (fgets(line, sizeof(line), in)) {
		const char *door;

		if (strncmp(line, LOCKED, strlen(LOCKED)))
			return !strcmp(line, END_LINE) && getc(in) == EOF;
		door = text_trim(line + strlen(LOCKED));
		if (!strcmp(door, "all"))
			locks->all = true;
		else if (text_to_number(door, 0, UINT16_MAX, &address))
			locks->address[address] = true;
		else
			return false;
	}
	return false;
}

void locks_read(struct locks *locks, const char *name)
{
	char path[PATH_MAX];
	FILE *in = fopen(state_path(path, name, LOCKS_FILE), "re");

	locks->name = name;
	if (!in && (errno == ENOENT || errno == ENOTDIR))
		return;
	locks->on_record = true;
	if (!in || !parse(locks, in)) {
		alert("%s: %s; every door is locked until 'rfidctl door %s auto'",
		      path,
		      in ? "it is damaged, or of a later version" :
			   strerror(errno),
		      name);
		locks->all = true;
	}
	if (in)
		fclose(in);
}

/* A reader without an address may be any of those that had one. */
static bool is_locked(const struct locks *locks, int address)
{
	if (address != RFID_ADDRESS_ANY)
		return locks->all || locks->address[address];
	return locks->all || memchr(locks->address, 1, sizeof(locks->address));
}

static void set_locked(struct locks *locks, int address, bool locked)
{
	locks->unsaved |= locked != is_locked(locks, address);
	if (address != RFID_ADDRESS_ANY) {
		locks->address[address] = locked;
		locks->all &= locked;
	} else if (locked != is_locked(locks, address)) {
		memset(locks->address, 0, sizeof(locks->address));
		locks->all = locked;
	}
}

int locks_restore(struct locks *locks, struct rfid_reader *reader)
{
	char name[DOOR_NAME_SIZE];
	struct rfid_doors doors;

	if (rfid_reader_get_doors(reader, &doors))
		return is_locked(locks, RFID_ADDRESS_ANY) ?
			       fail_door(reader, RFID_ADDRESS_ANY) :
			       EXIT_SUCCESS;
	for (unsigned int i = 0; i < doors.count; i++) {
		int address = door_address(&doors.doors[i]);

		if (!is_locked(locks, address))
			continue;
		/* By its address, it outlasts the end of "locked all". */
		set_locked(locks, address, true);
		if (doors.doors[i].mode != RFID_DOOR_AUTO)
			continue;
		if (rfid_reader_work_door(reader, address, RFID_DOOR_LOCK, 0))
			return fail_door(reader, address);
		note("%s is locked, as it was before",
		     door_name(name, address));
	}
	return EXIT_SUCCESS;
}

void locks_follow(struct locks *locks, const struct rfid_gate_event *event)
{
	if (event->action >= RFID_DOOR_HOLD && event->action <= RFID_DOOR_AUTO)
		set_locked(locks,
			   event->fields & RFID_HAS_ADDRESS ? event->address :
							      RFID_ADDRESS_ANY,
			   event->action == RFID_DOOR_LOCK);
	locks->unsaved |= !locks->on_record;
}

/* A door in auto may only have left the bus and come back, so its lock stays. */
void locks_recover(struct locks *locks, struct rfid_reader *reader)
{
	struct rfid_doors doors;

	if (rfid_reader_get_doors(reader, &doors))
		return;
	for (unsigned int i = 0; i < doors.count; i++)
		if (doors.doors[i].mode != RFID_DOOR_AUTO)
			set_locked(locks, door_address(&doors.doors[i]),
				   doors.doors[i].mode == RFID_DOOR_LOCK);
}

static bool write_locks(FILE *out, const void *context)
{
	const struct locks *locks = context;

	fputs(VERSION_LINE, out);
	if (locks->all)
		fputs(LOCKED "all\n", out);
	for (unsigned int i = 0; i < ARRAY_SIZE(locks->address); i++)
		if (locks->address[i])
			fprintf(out, LOCKED "%u\n", i);
	return fputs(END_LINE, out) != EOF;
}

/* A full disk still takes an empty file, which counts as all doors locked. */
static void save_in_need(const struct locks *locks, const char *path)
{
	FILE *out;

	if (!is_locked(locks, RFID_ADDRESS_ANY))
		return;
	out = fopen(path, "we");
	if (!out)
		return;
	write_locks(out, locks);
	fclose(out);
}

bool locks_save(struct locks *locks)
{
	char path[PATH_MAX];

	if (!locks->unsaved)
		return true;
	if (!state_replace(locks->name, LOCKS_FILE, write_locks, locks)) {
		locks->on_record = true;
		locks->unsaved = locks->failing = false;
		return true;
	}
	state_path(path, locks->name, LOCKS_FILE);
	if (!locks->failing)
		alert("cannot write %s: %s; a restart may not find the locks as they are",
		      path, strerror(errno));
	locks->failing = true;
	save_in_need(locks, path);
	return false;
}
