// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl inventory: the tags in the field, each once. */
#include <rfidtty/control.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define DURATION_DEFAULT_MS 1000

static void print_tags(struct printer *printer, const struct rfid_info *info,
		       const struct rfid_inventory *inventory)
{
	struct rfid_tag_record record = {
		.header = { .size = sizeof(record),
			    .type = RFID_RECORD_READ,
			    .device = info->device,
			    .time_ns = monotonic_ns() },
	};
	const struct rfid_tag *tag;
	unsigned int reads;

	for (size_t i = 0; (tag = rfid_inventory_get_tag(inventory, i, &reads));
	     i++) {
		record.header.seq = i + 1;
		record.header.type_seq = i + 1;
		record.tag = *tag;
		record.tag.fields |= RFID_HAS_READ_COUNT;
		record.tag.read_count = reads;
		print_record(printer, &record.header,
			     *info->name ? info->name : NULL);
	}
}

static int run_inventory(int argc, char **argv)
{
	static const struct option known[] = {
		{ "time", required_argument, NULL, 't' },
		LINE_OPTIONS,
		PRINTER_OPTIONS,
		{ 0 },
	};
	unsigned int duration_ms = DURATION_DEFAULT_MS;
	struct call_options options = CALL_DEFAULTS;
	struct printer printer = { .live = true };
	struct rfid_inventory *inventory;
	struct rfid_reader *reader;
	struct rfid_info info;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 't')
			duration_ms = duration_argument_ms(
				"--time", optarg, 1000, 0, RFID_TIMEOUT_MAX_MS);
		call_option(&options, option);
		printer_option(&printer, option);
	}
	expect_arguments(argc, argv, 1, 1);

	reader = open_for_calls(argv[optind], &options);
	if (rfid_reader_get_info(reader, &info))
		return finish_call(reader, "inventory", -1);
	inventory = rfid_reader_take_inventory(reader, duration_ms);
	if (!inventory)
		return finish_call(reader, "inventory", -1);
	print_tags(&printer, &info, inventory);
	if (!rfid_inventory_get_count(inventory))
		note("no tag was seen");
	rfid_inventory_free(inventory);
	return finish_call(reader, "inventory", 0);
}

SUBCOMMAND(
	"inventory", "list the tags in the field, each once",
	"rfidctl inventory [OPTION...] DEV\n"
	"\n"
	"Each line is a tag's strongest read, with the number of its reads. The settings\n"
	"antennas and air apply. An empty field is no failure.\n"
	"\n"
	"  --time S         look for this long; 1 by default, 0 for one round\n" LINE_USAGE
		PRINTER_USAGE,
	run_inventory);
