// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl monitor: its options. */
#include <limits.h>
#include <rfidtty/backlog.h>
#include <string.h>

#include "monitor.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/row.h"
#include "rfidctl/shared/subcommand.h"

/* Rides out a stalled terminal or broker for some 5,000 events. */
#define QUEUE_SIZE (1024 * 1024)

static uint32_t events_argument(char *text)
{
	const char *words[ARRAY_SIZE(record_type_names)];
	uint32_t types = 0;
	const char *word;

	/* Losses are always shown, which frees their number. */
	memcpy(words, record_type_names, sizeof(words));
	words[RFID_RECORD_LOST] = "all";
	while ((word = strsep(&text, ","))) {
		unsigned int type = word_argument("--events",
						  word + strspn(word, " "),
						  words, ARRAY_SIZE(words));

		types |= type ? RFID_SELECT(type) : RFID_SELECT_EVENTS;
	}
	return types;
}

static void take_option(struct monitor_options *options, int option)
{
	switch (option) {
	case 'e':
		options->types |= events_argument(optarg);
		break;
	case 'f':
		options->types |= RFID_SELECT(RFID_RECORD_FRAME);
		break;
	case 'n':
		options->netlink = true;
		break;
	case 'b':
		options->backlog = true;
		break;
	case 's':
		options->scan = true;
		break;
	case 'c':
		options->count =
			number_argument("--count", optarg, 1, UINT32_MAX);
		break;
	case 't':
		options->timeout_ms = duration_argument_ms("--timeout", optarg,
							   1000, 1, INT_MAX);
		break;
	case 'q':
		options->queue_size = number_argument(
			"--queue-size", optarg, RFID_QUEUE_MIN, RFID_QUEUE_MAX);
		break;
	default:
		printer_option(&options->printer, option);
	}
}

static int run_monitor(int argc, char **argv)
{
	static const struct option known[] = {
		{ "events", required_argument, NULL, 'e' },
		{ "frames", no_argument, NULL, 'f' },
		{ "netlink", no_argument, NULL, 'n' },
		{ "backlog", no_argument, NULL, 'b' },
		{ "scan", no_argument, NULL, 's' },
		{ "count", required_argument, NULL, 'c' },
		{ "timeout", required_argument, NULL, 't' },
		{ "queue-size", required_argument, NULL, 'q' },
		NAMES_OPTION,
		PRINTER_OPTIONS,
		{ 0 },
	};
	struct monitor_options options = {
		.printer.live = true,
		.queue_size = QUEUE_SIZE,
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1)
		take_option(&options, option);
	if (!options.types)
		options.types = options.backlog ? RFID_SELECT_KEPT :
						  RFID_SELECT(RFID_RECORD_READ);
	if (options.backlog && options.netlink)
		return usage_error(
			"netlink has no backlog; leave out --netlink");
	if (options.backlog && !(options.types & RFID_SELECT_KEPT))
		return usage_error(
			"the backlog has only gate, input and device events");
	if (options.netlink && options.types & ~RFID_SELECT_EVENTS)
		return usage_error(
			"netlink carries no frames; leave out --netlink");
	options.names = argv + optind;
	return watch_readers(&options);
}

SUBCOMMAND(
	"monitor", "print tags and other events as they happen",
	"rfidctl monitor [OPTION...] [DEV...]\n"
	"\n"
	"Without DEV, follows all readers as they come and go. If a named one goes, it\n"
	"ends with status 1.\n"
	"\n"
	"  --events LIST    of read (the default), arrive, depart, gate, input, device,\n"
	"                   or all of those; and frame, sent, junk for the line itself\n"
	"  --frames         the same as --events frame\n"
	"  --backlog        first what the driver has kept: gate, input and device\n"
	"                   events, which are then the default\n"
	"  --scan           keep the readers scanning while this runs\n"
	"  --netlink        listen on netlink, not on the device nodes\n"
	"  --count N        end after N records\n"
	"  --timeout S      end after S seconds; status 1 if short of --count\n"
	"  --queue-size N   bytes that the driver keeps for each node (1048576)\n" NAMES_USAGE
		PRINTER_USAGE,
	run_monitor);
