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

	if (*list->doubt.text)
		note("%s: warning: %s", name, list->doubt.text);
	if (list->prefix_count)
		snprintf(rules, sizeof(rules), " and %u prefix rule%s",
			 list->prefix_count, list->prefix_count > 1 ? "s" : "");
	if (*list->column)
		snprintf(column, sizeof(column), " from column \"%s\"",
			 list->column);
	note("%s: %s %u id%s%s%s", name, done, list->id_count,
	     list->id_count == 1 ? "" : "s", rules, column);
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

static int run_allow(int argc, char **argv)
{
	static const struct option known[] = {
		{ "column", required_argument, NULL, 'c' },
		{ "id-format", required_argument, NULL, 'f' },
		{ "allow-empty", no_argument, NULL, 'e' },
		{ 0 },
	};
	struct list_options options = { 0 };
	const char *action;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'c')
			options.column = optarg;
		else if (option == 'e')
			options.allow_empty = true;
		else if (!list_options_set_format(&options, optarg))
			return usage_error(
				"--id-format takes hex, decimal or facility, not \"%s\"",
				optarg);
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
	"FILE has an id a line, or is a CSV or TSV file. 3034257B* and 3034257BF4/38\n"
	"are prefix rules. One bad row refuses the file, and the old list stays.\n"
	"check prints the ids in hex and needs no module.\n"
	"\n"
	"  --column NAME|N    the column of ids, by its header or counted from 1\n"
	"  --id-format F      hex, decimal (0005744819) or facility (087,43187);\n"
	"                     the last two compare only the end of a tag's id\n"
	"  --allow-empty      take a file without any id\n",
	run_allow);
