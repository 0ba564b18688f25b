// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow check, load and clear. */
#include <string.h>

#include "allow.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/subcommand.h"

static const char *name_of(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

bool read_list_argument(struct list *list, const char *path,
			const struct list_options *options)
{
	struct problem problem;

	if (strcmp(path, "-") ? !list_read_file(list, path, options, &problem) :
				!list_read(list, stdin, options, &problem))
		return true;
	fail("%s: %s", name_of(path), problem.text);
	return false;
}

void tell_warnings(const char *name, const struct list *list)
{
	for (unsigned int i = 0; i < list->warning_count; i++)
		note("%s: warning: %s", name_of(name), list->warnings[i].text);
}

/* Says how the file was understood, so that a wrong guess is seen. */
static void summarize(const char *path, const struct list *list,
		      const char *done)
{
	char rules[40] = "", column[sizeof(list->column) + 20] = "";
	const char *name = name_of(path);

	tell_warnings(path, list);
	if (list->prefix_count)
		snprintf(rules, sizeof(rules), " and %u prefix rule%s",
			 list->prefix_count, list->prefix_count > 1 ? "s" : "");
	if (*list->column)
		snprintf(column, sizeof(column), " from column \"%s\"",
			 list->column);
	note("%s: %s %u id%s%s%s%s%s", name, done, list->id_count,
	     list->id_count == 1 ? "" : "s", rules, column,
	     *list->part ? " in " : "", list->part);
	if (list->rules && *list->rule_columns)
		note("%s: with rules from %s: %u inactive, %u expired", name,
		     list->rule_columns, list->rules->inactive_count,
		     list->rules->expired_count);
	else if (list->rules)
		note("%s: no column holds a rule, so every id gets in", name);
}

static bool has_addresses(struct rfid_reader *reader)
{
	struct rfid_info info;
	char addresses[256];

	return rfid_reader_get_info(reader, &info) ||
	       rfid_device_get_setting(info.device, "addresses", addresses,
				       sizeof(addresses)) < 0 ||
	       *addresses;
}

static int load_into(const char *device, struct list *list)
{
	struct rfid_reader *reader = open_reader(device, RFID_OPEN_WRITE);
	int status = reader ? load_list(reader, list) : EXIT_FAILURE;

	if (reader && list->rules && !has_addresses(reader))
		list_warn_of_doors(list);
	rfid_reader_close(reader);
	return status;
}

int allow_load(const struct allow_request *request, const char *device,
	       const char *path)
{
	int status = EXIT_SUCCESS;
	struct list list;

	if (!read_list_argument(&list, path, &request->options)) {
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
		summarize(path, &list, device ? "loaded" : "found");
	list_free(&list);
	return status;
}

int allow_clear(const char *device)
{
	return load_into(device, &(struct list){ 0 });
}
