// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow: check the gate's list, and hand it to the driver. */
#include <string.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

/* Says how the file was understood, so that a wrong guess is seen. */
static void summarize(const char *name, const struct list *list,
		      const char *done)
{
	char rules[40] = "", column[sizeof(list->column) + 20] = "";

	for (unsigned int i = 0; i < list->warning_count; i++)
		note("%s: warning: %s", name, list->warnings[i].text);
	if (list->prefix_count)
		snprintf(rules, sizeof(rules), " and %u prefix rule%s",
			 list->prefix_count, list->prefix_count > 1 ? "s" : "");
	if (*list->column)
		snprintf(column, sizeof(column), " from column \"%s\"",
			 list->column);
	note("%s: %s %u id%s%s%s%s%s", name, done, list->id_count,
	     list->id_count == 1 ? "" : "s", rules, column,
	     *list->part ? " in " : "", list->part);
}

static int load_into(const char *device, const struct list *list)
{
	struct rfid_reader *reader = open_reader(device, RFID_OPEN_WRITE);
	int status = reader ? load_list(reader, list) : EXIT_FAILURE;

	rfid_reader_close(reader);
	return status;
}

/* Without a @device, the list is printed. */
static int take_file(const char *device, const char *path,
		     const struct list_options *options)
{
	bool piped = !strcmp(path, "-");
	const char *name = piped ? "standard input" : path;
	int status = EXIT_SUCCESS;
	struct problem problem;
	struct list list;

	if (piped ? list_read(&list, stdin, options, &problem) :
		    list_read_file(&list, path, options, &problem)) {
		fail("%s: %s", name, problem.text);
		if (device)
			note("the list of %s is unchanged", device);
		return EXIT_FAILURE;
	}
	if (device) {
		status = load_into(device, &list);
	} else {
		list_print(stdout, &list);
		flush_output();
	}
	if (status == EXIT_SUCCESS)
		summarize(name, &list, device ? "loaded" : "found");
	list_free(&list);
	return status;
}

/* Returns what the option takes if @value is not that, or NULL. */
static const char *set_option(struct list_options *options, int option,
			      const char *value)
{
	switch (option) {
	case 'f':
		return list_options_set_format(options, value) ?
			       NULL :
			       "--id-format takes hex, decimal or facility";
	case 's':
		return list_options_set_strip(options, value) ?
			       NULL :
			       "--strip takes " LIST_STRIP_NAMES;
	case 'b':
		return list_options_set_order(options, value) ?
			       NULL :
			       "--byte-order takes normal or reversed";
	case 'g':
		return list_options_set_filter(options, value) ?
			       NULL :
			       "--gs1-filter takes 0 to 7";
	case 'c':
		options->column = value;
		break;
	case 'x':
		options->extra_columns = value;
		break;
	case 'w':
		options->sheet = value;
		break;
	case 'k':
		options->json_key = value;
		break;
	case 'q':
		options->stray_quotes = true;
		break;
	case 'z':
		options->allow_zero = true;
		break;
	default:
		options->allow_empty = true;
	}
	return NULL;
}

static int run_allow(int argc, char **argv)
{
	static const struct option known[] = {
		{ "column", required_argument, NULL, 'c' },
		{ "id-format", required_argument, NULL, 'f' },
		{ "allow-empty", no_argument, NULL, 'e' },
		{ "extra-columns", required_argument, NULL, 'x' },
		{ "sheet", required_argument, NULL, 'w' },
		{ "json-key", required_argument, NULL, 'k' },
		{ "strip", required_argument, NULL, 's' },
		{ "byte-order", required_argument, NULL, 'b' },
		{ "gs1-filter", required_argument, NULL, 'g' },
		{ "stray-quotes", no_argument, NULL, 'q' },
		{ "allow-zero", no_argument, NULL, 'z' },
		{ 0 },
	};
	struct list_options options = { 0 };
	const char *action;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		const char *takes = set_option(&options, option, optarg);

		if (takes)
			return usage_error("%s, not \"%s\"", takes, optarg);
	}
	expect_arguments(argc, argv, 1, -1);
	action = argv[optind++];

	if (!strcmp(action, "check")) {
		expect_arguments(argc, argv, 1, 1);
		return take_file(NULL, argv[optind], &options);
	}
	if (!strcmp(action, "load")) {
		expect_arguments(argc, argv, 2, 2);
		return take_file(argv[optind], argv[optind + 1], &options);
	}
	if (!strcmp(action, "clear")) {
		expect_arguments(argc, argv, 1, 1);
		return load_into(argv[optind], &(struct list){ 0 });
	}
	return usage_error("\"%s\" is not load, check or clear", action);
}

SUBCOMMAND(
	"allow", "check or load the gate's list of ids",
	"rfidctl allow load [OPTION...] DEV FILE|-\n"
	"rfidctl allow check [OPTION...] FILE|-\n"
	"rfidctl allow clear DEV\n"
	"\n"
	"FILE has an id a line, or is CSV, TSV, JSON or an .xlsx workbook. 3034257B* and\n"
	"3034257BF4/38 are prefix rules. One bad row refuses the file, and the old list\n"
	"stays; a row without an id is skipped with a warning. check prints the ids in\n"
	"hex and needs no module.\n"
	"\n"
	"  --column NAME|N    the column of ids, by its header or key, or counted from 1\n"
	"  --extra-columns LIST\n"
	"                     more such columns, with commas between; or none\n"
	"  --sheet NAME|N     the sheet of a workbook\n"
	"  --json-key KEY     the key under which a JSON file has the list\n"
	"  --id-format F      hex, decimal (0005744819) or facility (087,43187 or\n"
	"                     08743187); the last two compare only the end of a tag's id\n"
	"  --byte-order O     normal, or reversed as many 13.56 MHz readers type ids\n"
	"  --strip LIST       what to take off ids: xor (125 kHz), bcc (4-byte UIDs),\n"
	"                     frame, pc (PC word and CRC), cascade (88); or none\n"
	"  --gs1-filter N     the filter value, 0 to 7, that urn:epc:id: leaves out\n"
	"  --stray-quotes     a quote without a mate on its line is plain text\n"
	"  --allow-zero       take an id of all zeros, which else stands for no card\n"
	"  --allow-empty      take a file without any id\n",
	run_allow);
