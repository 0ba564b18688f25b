// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl list and present: the readers, and the tags that one of them sees. */
#include <errno.h>
#include <rfidtty/door.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/subcommand.h"

static const char *state_text(unsigned int flags)
{
	if (flags & RFID_INFO_SILENT)
		return "silent";
	if (flags & RFID_INFO_CLAIMED)
		return "claimed";
	return flags & RFID_INFO_SCANNING ? "scanning" : "listening";
}

static void print_table(const struct rfid_device_list *list)
{
	const struct rfid_info *info;
	size_t i;

	if (!rfid_device_list_get_count(list)) {
		note("no reader is attached; 'rfidctl attach TTY' attaches one");
		return;
	}
	printf("%-8s %-10s %-14s %7s  %-10s %s\n", "DEVICE", "TTY", "PROTOCOL",
	       "BAUD", "STATE", "NAME");
	for (i = 0; (info = rfid_device_list_get_info(list, i)); i++)
		printf("rfid%-4u %-10s %-14s %7u  %-10s %s\n", info->device,
		       info->tty, protocol_name(info->protocol), info->baud,
		       state_text(info->flags), *info->name ? info->name : "-");
}

static void print_objects(const struct rfid_device_list *list)
{
	struct out out = { .style = OUT_JSON };
	const struct rfid_info *info;
	size_t i;

	for (i = 0; (info = rfid_device_list_get_info(list, i)); i++) {
		out_begin(&out);
		out_string(&out, "type", "reader");
		out_device(&out, info);
		out_end(&out);
	}
}

static int run_list(int argc, char **argv)
{
	bool json = json_option(argc, argv);
	struct rfid_device_list *list;

	expect_arguments(argc, argv, 0, 0);
	list = list_devices();
	if (!list)
		return EXIT_FAILURE;
	if (json)
		print_objects(list);
	else
		print_table(list);
	rfid_device_list_free(list);
	return EXIT_SUCCESS;
}

SUBCOMMAND("list", "show the attached readers",
	   "rfidctl list [--json]\n"
	   "\n"
	   "  --json           one JSON object a reader\n",
	   run_list);

/* Netlink serves those who may listen there, and a module of release 1.0. */
static struct rfid_visit_list *list_present(const char *name,
					    unsigned int device)
{
	struct rfid_reader *reader = rfid_reader_open(name, 0);
	struct rfid_visit_list *list =
		reader ? rfid_reader_list_present(reader) : NULL;

	rfid_reader_close(reader);
	return list ?: rfid_visit_list_new(device);
}

static int run_present(int argc, char **argv)
{
	static const struct option known[] = { NAMES_OPTION,
					       PRINTER_OPTIONS,
					       { 0 } };
	struct printer printer = { .live = true };
	char name[RFID_NAME_SIZE] = "";
	const struct rfid_visit *visit;
	struct rfid_visit_list *list;
	int option, device;
	size_t i;

	while ((option = next_option(argc, argv, known)) != -1)
		printer_option(&printer, option);
	expect_arguments(argc, argv, 1, 1);
	device = find_device(argv[optind]);
	if (device < 0)
		return EXIT_FAILURE;

	list = list_present(argv[optind], device);
	if (!list && errno == EPERM)
		return fail(
			"listing tags needs root, the group rfid, or the module parameter public_events=1");
	if (!list && errno == ENOENT)
		return fail_no_netlink();
	if (!list)
		return fail_errno("cannot list the tags of %s", argv[optind]);
	rfid_device_get_setting(device, "name", name, sizeof(name));
	for (i = 0; (visit = rfid_visit_list_get_visit(list, i)); i++)
		print_visit(&printer, visit, device, name);
	rfid_visit_list_free(list);
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"present", "show the tags that a reader sees now",
	"rfidctl present [OPTION...] DEV\n"
	"\n"
	"Prints each tag that has arrived and not departed, with the time of its last\n"
	"read.\n"
	"\n" NAMES_USAGE PRINTER_USAGE,
	run_present);
