// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl stats: the counters, for people, scripts and Prometheus. */
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"
#include "stats.h"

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
		status = print_prometheus(&selection);
	else if (!status)
		print_devices(&selection, style == 'j');
	free(selection.chosen);
	rfid_device_list_free(selection.list);
	return status;
}

SUBCOMMAND(
	"stats", "show a reader's counters",
	"rfidctl stats [--json | --prometheus] [DEV...]\n"
	"\n"
	"Without DEV, shows every reader.\n"
	"\n"
	"  --json           one JSON object a reader\n"
	"  --prometheus     metrics for node_exporter's textfile collector; those of\n"
	"                   doors and the list's age need the group rfid\n",
	run_stats);
