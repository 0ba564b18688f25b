// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl stats: the counters, for people, scripts and Prometheus. */
#include <inttypes.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

struct selection {
	struct rfid_device_list *list;
	bool *chosen; /* for each device of the list */
	size_t count;
};

static void print_device(const struct rfid_device_list *list, size_t index,
			 bool json)
{
	struct out out = { .style = json ? OUT_JSON : OUT_BLOCK };
	unsigned int counter;

	out_begin(&out);
	if (json)
		out_string(&out, "type", "stats");
	out_device(&out, rfid_device_list_get_info(list, index));
	for (counter = RFID_COUNTER_BYTES; counter <= RFID_COUNTER_MAX;
	     counter++)
		out_uint(&out, rfid_counter_name(counter),
			 rfid_device_list_get_counter(list, index, counter));
	out_end(&out);
}

static void print_devices(const struct selection *selection, bool json)
{
	bool first = true;
	size_t i;

	for (i = 0; i < selection->count; i++) {
		if (!selection->chosen[i])
			continue;
		if (!first && !json)
			putchar('\n');
		first = false;
		print_device(selection->list, i, json);
	}
}

/*
 * Starts a sample up to its closing brace, or returns NULL for a device that
 * was not chosen. The driver allows no character that a label would escape.
 */
static const struct rfid_info *start_sample(const struct selection *selection,
					    size_t index, const char *metric)
{
	const struct rfid_info *info =
		rfid_device_list_get_info(selection->list, index);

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

static void print_prometheus(const struct selection *selection)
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

/* No names choose every device. */
static int choose(struct selection *selection, char **names)
{
	size_t i;

	selection->count = rfid_device_list_get_count(selection->list);
	selection->chosen = calloc(selection->count + 1, sizeof(bool));
	if (!selection->chosen)
		return fail_errno("cannot list the readers");
	for (i = 0; i < selection->count; i++)
		selection->chosen[i] = !*names;

	for (; *names; names++) {
		int device = find_device(*names), index;

		if (device < 0)
			return EXIT_FAILURE;
		index = device_index(selection->list, device);
		if (index < 0)
			return fail("%s is not attached", *names);
		selection->chosen[index] = true;
	}
	return EXIT_SUCCESS;
}

static int run_stats(int argc, char **argv)
{
	static const struct option known[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "prometheus", no_argument, NULL, 'p' },
		{ 0 },
	};
	struct selection selection = { 0 };
	int option, style = 0, status;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (style && style != option)
			return usage_error("choose --json or --prometheus");
		style = option;
	}
	selection.list = list_devices();
	if (!selection.list)
		return EXIT_FAILURE;

	status = choose(&selection, argv + optind);
	if (!status && style == 'p')
		print_prometheus(&selection);
	else if (!status)
		print_devices(&selection, style == 'j');
	free(selection.chosen);
	rfid_device_list_free(selection.list);
	return status;
}

SUBCOMMAND("stats", "show a reader's counters",
	   "rfidctl stats [--json | --prometheus] [DEV...]\n"
	   "\n"
	   "Without DEV, shows every reader.\n"
	   "\n"
	   "  --json           one JSON object a reader\n"
	   "  --prometheus     metrics for node_exporter's textfile collector\n",
	   run_stats);
