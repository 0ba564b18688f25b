// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl stats: readers, lists and doors in Prometheus's text format. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "rfidctl/shared/device.h"
#include "rfidctl/shared/doors.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/state.h"
#include "rfidctl/shared/subcommand.h"
#include "stats.h"

static const struct rfid_info *info_of(const struct selection *selection,
				       size_t index)
{
	return rfid_device_list_get_info(selection->list, index);
}

/*
 * Starts a sample up to its closing brace, or returns NULL for a device that
 * was not chosen. The driver allows no character that a label would escape.
 */
static const struct rfid_info *start_sample(const struct selection *selection,
					    size_t index, const char *metric)
{
	const struct rfid_info *info = info_of(selection, index);

	if (!selection->chosen[index])
		return NULL;
	printf("%s{device=\"rfid%u\",name=\"%s\"", metric, info->device,
	       info->name);
	return info;
}

static void start_metric(const char *metric, const char *type, const char *help)
{
	printf("# HELP %s %s\n# TYPE %s %s\n", metric, help, metric, type);
}

static void print_flag(const struct selection *selection, const char *metric,
		       unsigned int flag, const char *help)
{
	size_t i;

	start_metric(metric, "gauge", help);
	for (i = 0; i < selection->count; i++) {
		const struct rfid_info *info =
			start_sample(selection, i, metric);

		if (info)
			printf("} %d\n", !!(info->flags & flag));
	}
}

static void print_counter(const struct selection *selection,
			  unsigned int counter)
{
	const char *name = rfid_counter_name(counter);
	char metric[64], help[128];
	size_t i;

	snprintf(metric, sizeof(metric), "rfid_%s_total", name);
	snprintf(help, sizeof(help),
		 "The driver's counter %s, since the reader was attached.",
		 name);
	start_metric(metric, "counter", help);
	for (i = 0; i < selection->count; i++)
		if (start_sample(selection, i, metric))
			printf("} %" PRIu64 "\n",
			       rfid_device_list_get_counter(selection->list, i,
							    counter));
}

static void print_list_size(const struct selection *selection,
			    const char *setting, const char *help)
{
	char metric[64], count[32];

	snprintf(metric, sizeof(metric), "rfid_%s", setting);
	start_metric(metric, "gauge", help);
	for (size_t i = 0; i < selection->count; i++)
		if (!rfid_device_get_setting(info_of(selection, i)->device,
					     setting, count, sizeof(count)) &&
		    start_sample(selection, i, metric))
			printf("} %s\n", count);
}

static bool has_fallen_back(const struct rfid_info *info)
{
	char path[PATH_MAX];

	return *info->name &&
	       !access(state_path(path, info->name, FALLBACK_MARK), F_OK);
}

static void print_lists(const struct selection *selection,
			const struct rfid_doors *doors)
{
	static const char fallback[] = "rfid_list_fallback",
			  age[] = "rfid_list_age_seconds";
	uint64_t now_ns = monotonic_ns();

	print_list_size(selection, "list_ids", "Ids in the gate's list.");
	print_list_size(selection, "list_prefixes",
			"Prefix rules in the gate's list.");
	start_metric(
		fallback, "gauge",
		"Whether the last good list stands in for one with a mistake.");
	for (size_t i = 0; i < selection->count; i++)
		if (start_sample(selection, i, fallback))
			printf("} %d\n",
			       has_fallen_back(info_of(selection, i)));
	start_metric(age, "gauge", "Time since the gate's list was loaded.");
	for (size_t i = 0; i < selection->count; i++)
		if (doors[i].list_loaded_ns && start_sample(selection, i, age))
			printf("} %" PRIu64 "\n",
			       (now_ns - (uint64_t)doors[i].list_loaded_ns) /
				       1000000000);
}

#define HAS_CONTACT (RFID_DOOR_IS_OPEN | RFID_DOOR_IS_CLOSED)

/* Each is 1 in a mode or a state. */
static const struct door_metric {
	const char *name;
	unsigned int mode;
	unsigned int state;
	unsigned int needs; /* one of these states, or there is no sample */
	const char *help;
} door_metrics[] = {
	{ "rfid_door_hold", RFID_DOOR_HOLD, 0, 0,
	  "Whether the door is kept unlocked by 'door hold'." },
	{ "rfid_door_lock", RFID_DOOR_LOCK, 0, 0,
	  "Whether the door refuses every badge after 'door lock'." },
	{ "rfid_door_unlocked", 0, RFID_DOOR_IS_UNLOCKED, 0,
	  "Whether a pulse or a hold unlocks the door now." },
	{ "rfid_door_open", 0, RFID_DOOR_IS_OPEN, HAS_CONTACT,
	  "Whether the door's contact says that it is open." },
	{ "rfid_door_forced_open", 0, RFID_DOOR_IS_FORCED_OPEN, HAS_CONTACT,
	  "Whether the door was opened without being unlocked." },
	{ "rfid_door_held_open", 0, RFID_DOOR_IS_HELD_OPEN, HAS_CONTACT,
	  "Whether the door has been open for too long." },
	{ "rfid_door_reader_silent", 0, RFID_DOOR_IS_SILENT, 0,
	  "Whether the door's reader has stopped answering the scan." },
	{ "rfid_door_relay_faulty", 0, RFID_DOOR_IS_FAULTY, 0,
	  "Whether the last command to the door's relay failed." },
};

static void print_door(const struct selection *selection, size_t index,
		       const struct door_metric *metric,
		       const struct rfid_door_status *door)
{
	if ((metric->needs && !(door->state & metric->needs)) ||
	    !start_sample(selection, index, metric->name))
		return;
	if (door_address(door) != RFID_ADDRESS_ANY)
		printf(",address=\"%d\"", door_address(door));
	printf("} %d\n",
	       door->mode == metric->mode || door->state & metric->state);
}

static void print_doors(const struct selection *selection,
			const struct rfid_doors *doors,
			const struct door_metric *metric)
{
	start_metric(metric->name, "gauge", metric->help);
	for (size_t i = 0; i < selection->count; i++)
		for (unsigned int door = 0; door < doors[i].count; door++)
			print_door(selection, i, metric, &doors[i].doors[door]);
}

/* The other metrics are for everybody, so they go out even if this fails. */
static void fetch_doors(const struct rfid_info *info, struct rfid_doors *doors)
{
	struct rfid_reader *reader;
	char node[32];

	snprintf(node, sizeof(node), "rfid%u", info->device);
	reader = rfid_reader_open(node, 0);
	if (!reader || rfid_reader_get_doors(reader, doors))
		note("%s: no metrics of its doors and its list's age: %s", node,
		     errno == EACCES ? "they need the group rfid" :
				       strerror(errno));
	rfid_reader_close(reader);
}

static void print_readers(const struct selection *selection)
{
	unsigned int counter;
	size_t i;

	start_metric("rfid_reader_info", "gauge", "An attached reader.");
	for (i = 0; i < selection->count; i++) {
		const struct rfid_info *info =
			start_sample(selection, i, "rfid_reader_info");

		if (info)
			printf(",tty=\"%s\",protocol=\"%s\",baud=\"%u\"} 1\n",
			       info->tty, protocol_name(info->protocol),
			       info->baud);
	}
	print_flag(selection, "rfid_scanning", RFID_INFO_SCANNING,
		   "Whether the scan is on.");
	print_flag(selection, "rfid_silent", RFID_INFO_SILENT,
		   "Whether the reader has stopped answering the scan.");
	for (counter = RFID_COUNTER_BYTES; counter <= RFID_COUNTER_MAX;
	     counter++)
		print_counter(selection, counter);
}

int print_prometheus(const struct selection *selection)
{
	struct rfid_doors *doors = calloc(selection->count + 1, sizeof(*doors));

	if (!doors)
		return fail_errno("cannot list the doors");
	for (size_t i = 0; i < selection->count; i++)
		if (selection->chosen[i])
			fetch_doors(info_of(selection, i), &doors[i]);
	print_readers(selection);
	print_lists(selection, doors);
	for (size_t i = 0; i < ARRAY_SIZE(door_metrics); i++)
		print_doors(selection, doors, &door_metrics[i]);
	free(doors);
	return EXIT_SUCCESS;
}
