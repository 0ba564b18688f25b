// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl get, set and scan: the driver's settings for one reader. */
#include <errno.h>
#include <glob.h>
#include <string.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define VALUE_SIZE 1024

static int get_setting(unsigned int device, const char *name, char *value)
{
	if (!rfid_device_get_setting(device, name, value, VALUE_SIZE))
		return EXIT_SUCCESS;
	if (errno == ENOENT)
		return fail_no_setting(device, name);
	return fail_errno("rfid%u: cannot read %s", device, name);
}

/* Whatever sysfs has, so that a newer driver's settings show too. */
static void out_every_setting(struct out *out, unsigned int device)
{
	char pattern[64], value[VALUE_SIZE];
	glob_t files;
	size_t i;

	snprintf(pattern, sizeof(pattern), "/sys/class/rfid/rfid%u/*", device);
	if (glob(pattern, 0, NULL, &files))
		return;
	for (i = 0; i < files.gl_pathc; i++) {
		const char *name = basename(files.gl_pathv[i]);

		if (strcmp(name, "dev") && strcmp(name, "uevent") &&
		    !rfid_device_get_setting(device, name, value,
					     sizeof(value)))
			out_string(out, name, value);
	}
	globfree(&files);
}

static int run_get(int argc, char **argv)
{
	bool json = json_option(argc, argv);
	struct out out = { .style = json ? OUT_JSON : OUT_BLOCK };
	char value[VALUE_SIZE];
	const char *name;
	int device;

	expect_arguments(argc, argv, 1, 2);
	name = argv[optind + 1];
	device = find_device(argv[optind]);
	if (device < 0 || (name && get_setting(device, name, value)))
		return EXIT_FAILURE;

	out_begin(&out);
	if (name)
		out_string(&out, json ? name : NULL, value);
	else
		out_every_setting(&out, device);
	out_end(&out);
	return EXIT_SUCCESS;
}

SUBCOMMAND("get", "show the driver's settings for a reader",
	   "rfidctl get [--json] DEV [SETTING]\n"
	   "\n"
	   "Prints one setting's value, or all settings.\n"
	   "\n"
	   "  --json           one JSON object, whose values are strings\n",
	   run_get);

static int run_set(int argc, char **argv)
{
	static const struct option none[] = { { 0 } };
	int device, i;

	next_option(argc, argv, none);
	expect_arguments(argc, argv, 2, -1);
	for (i = optind + 1; i < argc; i++)
		if (!strchr(argv[i], '='))
			return usage_error("'%s' is not SETTING=VALUE",
					   argv[i]);
	device = find_device(argv[optind]);
	if (device < 0)
		return EXIT_FAILURE;

	for (i = optind + 1; i < argc; i++) {
		char *value = argv[i];
		const char *name = strsep(&value, "=");

		if (set_setting(device, name, value))
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"set", "change the driver's settings for a reader",
	"rfidctl set DEV SETTING=VALUE...\n"
	"\n"
	"Applies them in order, and stops at the first that is refused. They last until\n"
	"the reader is detached. 'rfidctl get DEV' shows the settings.\n",
	run_set);

static int switch_scan(unsigned int device, bool on)
{
	char value[VALUE_SIZE];

	if (set_setting(device, "scan", on ? "1" : "0") ||
	    get_setting(device, on ? "protocol" : "scan", value))
		return EXIT_FAILURE;
	if (on && !strcmp(value, "auto"))
		note("the scan waits until the protocol is known; name it with 'rfidctl set rfid%u protocol=NAME'",
		     device);
	if (!on && !strcmp(value, "1"))
		note("the scan goes on for as long as a program wants it");
	return EXIT_SUCCESS;
}

static int run_scan(int argc, char **argv)
{
	static const char *const states[] = { "off", "on" };
	static const struct option none[] = { { 0 } };
	char value[VALUE_SIZE];
	const char *state;
	bool on = false;
	int device;

	next_option(argc, argv, none);
	expect_arguments(argc, argv, 1, 2);
	state = argv[optind + 1];
	if (state)
		on = word_argument("the state", state, states,
				   ARRAY_SIZE(states));
	device = find_device(argv[optind]);
	if (device < 0)
		return EXIT_FAILURE;
	if (state)
		return switch_scan(device, on);

	if (get_setting(device, "scan", value))
		return EXIT_FAILURE;
	puts(states[!strcmp(value, "1")]);
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"scan", "make a reader report tags, or stop it",
	"rfidctl scan DEV [on|off]\n"
	"\n"
	"The scan stays on after this command ends; 'rfidctl monitor --scan' scans only\n"
	"while it runs. Without on or off, prints which it is.\n",
	run_scan);
