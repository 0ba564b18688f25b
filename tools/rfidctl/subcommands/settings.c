// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl get, set and scan: the driver's settings for one reader. */
#include <errno.h>
#include <glob.h>
#include <string.h>

#include "common/antennas.h"
#include "common/config.h"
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

static bool is_antennas(const char *name)
{
	return !strcmp(name, config_key_name(CONFIG_ANTENNAS)) ||
	       !strcmp(name, config_key_name(CONFIG_ANTENNAS_OUTSIDE)) ||
	       !strcmp(name, config_key_name(CONFIG_ANTENNAS_INSIDE));
}

/* On standard error, as scripts read the mask. @typed may be NULL. */
static void note_antennas(unsigned int device, const char *name,
			  const char *typed)
{
	char value[VALUE_SIZE], which[ANTENNAS_TEXT_SIZE];
	uint32_t mask, counted;

	if (!is_antennas(name) ||
	    rfid_device_get_setting(device, name, value, sizeof(value)) ||
	    !antennas_parse(value, &mask))
		return;
	note("%s is %s: %s", name, value, antennas_describe(which, mask));
	if (typed && antennas_parse(typed, &counted) && counted != mask)
		note("a number alone is a mask here, unlike in a reader's file; for %s, write '%s=%s,' with the comma",
		     antennas_describe(which, counted), name, typed);
}

static void note_every_antenna(unsigned int device)
{
	char value[VALUE_SIZE];

	for (enum config_key key = 0; key < CONFIG_KEYS; key++) {
		const char *name = config_key_name(key);

		if (is_antennas(name) &&
		    !rfid_device_get_setting(device, name, value,
					     sizeof(value)) &&
		    strcmp(value, "0x0"))
			note_antennas(device, name, NULL);
	}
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
	if (name)
		note_antennas(device, name, NULL);
	else
		note_every_antenna(device);
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"get", "show the driver's settings for a reader",
	"rfidctl get [--json] DEV [SETTING]\n"
	"\n"
	"Prints one setting's value, or all settings. Antennas are a mask; which they\n"
	"are is said on standard error.\n"
	"\n"
	"  --json           one JSON object, whose values are strings\n",
	run_get);

/*
 * Takes the spellings of a reader's file. The rest goes to the driver as typed,
 * which may know more settings and values than this program.
 */
static int set_as_typed(unsigned int device, const char *name,
			const char *typed)
{
	struct problem problem = { "" };
	struct config config = { 0 };
	const char *value = typed;
	int key = config_key_by_name(name), status;

	if (key >= 0 &&
	    !(is_antennas(name) && (antennas_is_bare(typed) || !*typed)) &&
	    !config_set(&config, key, typed, 0, &problem))
		value = config.values[key].text;

	status = set_setting(device, name, value);
	if (!status)
		note_antennas(device, name, typed);
	else if (*problem.text)
		note("%s", problem.text);
	config_free(&config);
	return status;
}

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

		if (set_as_typed(device, name, value))
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"set", "change the driver's settings for a reader",
	"rfidctl set DEV SETTING=VALUE...\n"
	"\n"
	"Applies them in order, and stops at the first that is refused. They last until\n"
	"the reader is detached. 'rfidctl get DEV' shows the settings.\n"
	"\n"
	"A switch is on or off. A setting in ms also takes a time such as 2.5s or 10min.\n"
	"Antennas are a list as in a reader's file: 1,2 or 1-4, or 3, with its comma for\n"
	"the third alone. A number without a comma is a mask: 3 is antennas 1 and 2.\n",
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
