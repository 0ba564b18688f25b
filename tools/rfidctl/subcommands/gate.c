// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl gate: what a listed or an unlisted tag does to the relay. */
#include <errno.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/gate_limits.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define UNCHANGED (-1)

struct change {
	int mode;
	int relay;
	int pulse_ms;
	bool any;
	bool json;
};

static const char *const modes[] = {
	[RFID_GATE_OFF] = "off",
	[RFID_GATE_ALLOW] = "allow",
	[RFID_GATE_ALARM] = "alarm",
};

static void print_gate(const struct rfid_gate_config *config,
		       const struct rfid_info *info, bool json)
{
	struct out out = { .style = json ? OUT_JSON : OUT_BLOCK };

	out_begin(&out);
	if (json) {
		out_string(&out, "type", "gate-settings");
		out_device(&out, info);
	}
	out_string(&out, "mode",
		   config->mode < ARRAY_SIZE(modes) ? modes[config->mode] :
						      "unknown");
	out_uint(&out, "relay", config->relay);
	out_uint(&out, "pulse_ms", config->pulse_ms);
	out_uint(&out, "list_ids", config->list_ids);
	out_uint(&out, "list_prefixes", config->list_prefixes);
	out_end(&out);
}

static void warn_if_useless(const struct rfid_gate_config *config,
			    const struct rfid_info *info)
{
	if (config->mode == RFID_GATE_OFF)
		return;
	if (!config->list_ids && !config->list_prefixes)
		note("the list is empty, so %s tag fires the relay; 'rfidctl allow load' fills it",
		     config->mode == RFID_GATE_ALLOW ? "no" : "every");
	if (!(info->flags & RFID_INFO_SCANNING))
		note("the scan is off; unless the reader reports by itself, run 'rfidctl scan rfid%u on'",
		     info->device);
}

static int apply(struct rfid_reader *reader, const char *name,
		 const struct change *change)
{
	struct rfid_gate_config config;
	struct rfid_info info;

	if (rfid_reader_get_info(reader, &info) ||
	    rfid_reader_get_gate(reader, &config))
		return fail_errno("%s", name);
	if (change->mode != UNCHANGED)
		config.mode = change->mode;
	if (change->relay != UNCHANGED)
		config.relay = change->relay;
	if (change->pulse_ms != UNCHANGED)
		config.pulse_ms = change->pulse_ms;

	if (change->any && rfid_reader_set_gate(reader, &config)) {
		if (errno != EOPNOTSUPP)
			return fail_errno("%s: cannot set the gate", name);
		return fail(
			"%s has no relay %u; --relay 0 uses the LED trigger alone",
			protocol_name(info.protocol), config.relay);
	}
	print_gate(&config, &info, change->json);
	if (change->any)
		warn_if_useless(&config, &info);
	if (config.mode != RFID_GATE_OFF || change->relay != UNCHANGED ||
	    change->pulse_ms != UNCHANGED)
		warn_of_relay_limits(name, info.protocol, config.relay,
				     config.pulse_ms);
	return EXIT_SUCCESS;
}

static int run_gate(int argc, char **argv)
{
	static const struct option known[] = {
		{ "mode", required_argument, NULL, 'm' },
		{ "relay", required_argument, NULL, 'r' },
		{ "pulse", required_argument, NULL, 'p' },
		{ "json", no_argument, NULL, 'j' },
		{ 0 },
	};
	struct change change = { .mode = UNCHANGED,
				 .relay = UNCHANGED,
				 .pulse_ms = UNCHANGED };
	struct rfid_reader *reader;
	int option, status;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'm')
			change.mode = word_argument("--mode", optarg, modes,
						    ARRAY_SIZE(modes));
		if (option == 'r')
			change.relay = number_argument("--relay", optarg, 0,
						       UINT8_MAX);
		if (option == 'p')
			change.pulse_ms = duration_argument_ms(
				"--pulse", optarg, 1, RFID_PULSE_MIN_MS,
				RFID_PULSE_MAX_MS);
		change.json |= option == 'j';
		change.any |= option != 'j';
	}
	expect_arguments(argc, argv, 1, 1);

	reader = open_reader(argv[optind], change.any ? RFID_OPEN_WRITE : 0);
	if (!reader)
		return EXIT_FAILURE;
	status = apply(reader, argv[optind], &change);
	rfid_reader_close(reader);
	return status;
}

SUBCOMMAND(
	"gate", "let tags switch a relay from inside the driver",
	"rfidctl gate DEV [--mode allow|alarm|off] [--relay N] [--pulse MS] [--json]\n"
	"\n"
	"Changes what is given, and prints the gate's settings. They outlive this\n"
	"command. 'rfidctl allow load' supplies the list.\n"
	"\n"
	"  --mode M         allow: pulse for a listed tag; alarm: for an unlisted one\n"
	"  --relay N        the reader's relay, from 1; 0 for the LED trigger alone\n"
	"  --pulse MS       length of a pulse, 10 to 60000\n"
	"  --json           print the settings as JSON\n",
	run_gate);
