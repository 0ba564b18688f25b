// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl info, power, relay, outputs, inputs and beep. */
#include <rfidtty/control.h>
#include <rfidtty/door.h>
#include <string.h>

#include "common/text.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define PINS_MAX 32
#define PULSE_DEFAULT_MS 1000
#define BEEP_DEFAULT_MS 100
#define BEEP_MAX_MS 2550

static const struct option line_options[] = { LINE_OPTIONS, { 0 } };
static const struct option query_options[] = { LINE_OPTIONS,
					       JSON_OPTION,
					       { 0 } };

static int run_info(int argc, char **argv)
{
	struct call_options options =
		parse_call_options(argc, argv, query_options);
	struct rfid_values *identity;
	struct rfid_reader *reader;
	struct rfid_info info;
	struct out out;

	expect_arguments(argc, argv, 1, 1);
	reader = open_for_calls(argv[optind], &options);
	if (rfid_reader_get_info(reader, &info))
		return finish_call(reader, "info", -1);
	identity = rfid_reader_identify(reader);
	if (!identity)
		return finish_call(reader, "info", -1);

	out = begin_result(&options, "info", OUT_BLOCK);
	out_device(&out, &info);
	out_values(&out, identity);
	out_end(&out);
	rfid_values_free(identity);
	return finish_call(reader, "info", 0);
}

SUBCOMMAND("info", "ask a reader for its model and versions",
	   "rfidctl info [OPTION...] DEV\n"
	   "\n" LINE_USAGE JSON_USAGE,
	   run_info);

static int power_argument_mbm(const char *text)
{
	int mbm;

	if (!text_to_mbm(text, &mbm))
		exit(usage_error("DBM: '%s' is not a power, such as 26 or 18.5",
				 text));
	return mbm;
}

static int run_power(int argc, char **argv)
{
	static const struct option known[] = {
		{ "antenna", required_argument, NULL, 'a' },
		LINE_OPTIONS,
		JSON_OPTION,
		{ 0 },
	};
	struct call_options options = CALL_DEFAULTS;
	struct rfid_reader *reader;
	unsigned int antenna = 0;
	int option, mbm = 0;
	struct out out;

	while ((option = next_option(argc, argv, known)) != -1)
		if (!call_option(&options, option))
			antenna = number_argument("--antenna", optarg, 1, 255);
	expect_arguments(argc, argv, 1, 2);
	if (argv[optind + 1])
		mbm = power_argument_mbm(argv[optind + 1]);

	reader = open_for_calls(argv[optind], &options);
	if (argv[optind + 1])
		return finish_call(reader, "power",
				   rfid_reader_set_power(reader, antenna, mbm));
	if (rfid_reader_get_power(reader, antenna, &mbm))
		return finish_call(reader, "power", -1);
	out = begin_result(&options, "power", OUT_BLOCK);
	if (antenna)
		out_uint(&out, "antenna", antenna);
	out_number(&out, "power_dbm", mbm / 100.0);
	out_end(&out);
	return finish_call(reader, "power", 0);
}

SUBCOMMAND(
	"power", "show or set the RF power",
	"rfidctl power [OPTION...] DEV [DBM]\n"
	"\n"
	"The legal limit depends on your region, antenna and cable.\n"
	"\n"
	"  --antenna N      this antenna, instead of showing the first or setting all\n" LINE_USAGE
		JSON_USAGE,
	run_power);

static void warn_of_broadcast(struct rfid_reader *reader, const char *device)
{
	struct rfid_doors doors;

	if (!rfid_reader_get_doors(reader, &doors) && doors.count > 1)
		note("warning: without --address this opens every door of the bus; 'rfidctl door %s open --address N' opens one, and is logged",
		     device);
}

static int run_relay(int argc, char **argv)
{
	enum {
		OFF,
		ON,
		PULSE
	};
	static const char *const actions[] = { "off", "on", "pulse" };
	struct call_options options =
		parse_call_options(argc, argv, line_options);
	unsigned int relay = 1, action, pulse_ms = PULSE_DEFAULT_MS;
	struct rfid_reader *reader;
	const char *device;

	expect_arguments(argc, argv, 2, 4);
	device = argv[optind++];
	if (strspn(argv[optind], "0123456789"))
		relay = number_argument("N", argv[optind++], 1, 255);
	action = action_argument(argc, argv, actions, ARRAY_SIZE(actions));
	expect_arguments(argc, argv, 0, action == PULSE);
	if (argv[optind])
		pulse_ms = duration_argument_ms("MS", argv[optind], 1,
						RFID_PULSE_MIN_MS,
						RFID_PULSE_MAX_MS);

	reader = open_for_calls(device, &options);
	if (action != OFF && options.address == RFID_ADDRESS_ANY)
		warn_of_broadcast(reader, device);
	if (action != PULSE)
		return finish_call(reader, "relay",
				   rfid_reader_set_relay(reader, relay,
							 action == ON));
	/* The driver would finish the pulse, but nobody would hear of a fault. */
	if (catch_signals() < 0)
		return EXIT_FAILURE;
	return finish_call(reader, "relay",
			   rfid_reader_pulse_relay(reader, relay, pulse_ms));
}

SUBCOMMAND(
	"relay", "close, release or pulse a relay",
	"rfidctl relay [OPTION...] DEV [N] on|off\n"
	"rfidctl relay [OPTION...] DEV [N] pulse [MS]\n"
	"\n"
	"N is the relay, 1 by default. A pulse takes 1000 ms by default, and is finished\n"
	"even if this command is killed. This bypasses the gate and its log, and without\n"
	"--address reaches every reader of a bus: for a door, use 'rfidctl door'.\n"
	"\n" LINE_USAGE,
	run_relay);

static int run_outputs(int argc, char **argv)
{
	static const char *const words[] = { "low", "high", "off",
					     "on",  "0",    "1" };
	struct call_options options =
		parse_call_options(argc, argv, line_options);
	uint32_t mask = 0, levels = 0;
	struct rfid_reader *reader;

	expect_arguments(argc, argv, 2, -1);
	for (int i = optind + 1; i < argc; i++) {
		char *level = strchr(argv[i], '=');
		uint32_t bit;

		if (!level)
			return usage_error("'%s' is not N=LEVEL", argv[i]);
		*level++ = '\0';
		bit = 1U << (number_argument("N", argv[i], 1, PINS_MAX) - 1);
		if (mask & bit)
			return usage_error("output %s is given twice", argv[i]);
		mask |= bit;
		if (word_argument("LEVEL", level, words, ARRAY_SIZE(words)) % 2)
			levels |= bit;
	}
	reader = open_for_calls(argv[optind], &options);
	return finish_call(reader, "outputs",
			   rfid_reader_set_outputs(reader, mask, levels));
}

SUBCOMMAND("outputs", "set digital outputs",
	   "rfidctl outputs [OPTION...] DEV N=high|low...\n"
	   "\n" LINE_USAGE,
	   run_outputs);

static int run_inputs(int argc, char **argv)
{
	struct call_options options =
		parse_call_options(argc, argv, query_options);
	struct rfid_reader *reader;
	uint32_t levels;
	int count;

	expect_arguments(argc, argv, 1, 1);
	reader = open_for_calls(argv[optind], &options);
	count = rfid_reader_get_inputs(reader, &levels);
	for (int i = 0; i < count; i++) {
		struct out out = begin_result(&options, "input", OUT_LINE);

		out_uint(&out, "port", i + 1);
		out_uint(&out, "level", levels >> i & 1);
		out_end(&out);
	}
	return finish_call(reader, "inputs", count);
}

SUBCOMMAND("inputs", "show the levels of the digital inputs",
	   "rfidctl inputs [OPTION...] DEV\n"
	   "\n" LINE_USAGE JSON_USAGE,
	   run_inputs);

static int run_beep(int argc, char **argv)
{
	struct call_options options =
		parse_call_options(argc, argv, line_options);
	unsigned int duration_ms = BEEP_DEFAULT_MS;
	struct rfid_reader *reader;

	expect_arguments(argc, argv, 1, 2);
	if (argv[optind + 1])
		duration_ms = duration_argument_ms("MS", argv[optind + 1], 1, 1,
						   BEEP_MAX_MS);
	reader = open_for_calls(argv[optind], &options);
	return finish_call(reader, "beep",
			   rfid_reader_beep(reader, duration_ms));
}

SUBCOMMAND("beep", "sound the buzzer",
	   "rfidctl beep [OPTION...] DEV [MS]\n"
	   "\n"
	   "MS is 100 by default. Some readers have only one length.\n"
	   "\n" LINE_USAGE,
	   run_beep);
