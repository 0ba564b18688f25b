// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl log: its options. */
#include <string.h>

#include "actions.h"
#include "common/hex.h"
#include "common/list/ids/entry.h"
#include "common/moment.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/subcommand.h"

#define DAY_US (86400 * 1000000LL)
#define MEGABYTE (1024 * 1024LL)

static int64_t age_argument_us(const char *text)
{
	int64_t us;

	if (!moment_parse_span(text, DAY_US, &us) || !us)
		exit(usage_error(
			"--max-age: '%s' is not a time up to 100 years, such as 90d or 12h",
			text));
	return us;
}

static int64_t size_argument(const char *text)
{
	const char *unit = text + strspn(text, "0123456789");
	long long megabytes = unit - text <= 7 ? atoll(text) : 0;

	unit += strspn(unit, " ");
	if (*unit == 'G' || *unit == 'g')
		megabytes *= 1024;
	if (*unit && strchr("MmGg", *unit))
		unit += !strcasecmp(unit + 1, "B")  ? 2 :
			!strcasecmp(unit + 1, "iB") ? 3 :
						      1;
	if (*unit || megabytes < 1 || megabytes > 1024 * 1024)
		exit(usage_error(
			"--max-size: '%s' is not a size from 1M to 1024G",
			text));
	return megabytes * MEGABYTE;
}

static int run_record(int argc, char **argv)
{
	static const struct option known[] = {
		{ "file", required_argument, NULL, 'f' },
		{ "max-age", required_argument, NULL, 'a' },
		{ "max-size", required_argument, NULL, 's' },
		{ "visits", no_argument, NULL, 'v' },
		NAMES_OPTION,
		{ 0 },
	};
	struct record_options options = {
		.path = LOG_PATH,
		.limits = { .age_us = 365 * DAY_US, .bytes = 256 * MEGABYTE },
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'f')
			options.path = optarg;
		else if (option == 'a')
			options.limits.age_us = age_argument_us(optarg);
		else if (option == 's')
			options.limits.bytes = size_argument(optarg);
		else if (option == 'v')
			options.visits = true;
		else if (!holders_use_file(optarg))
			return EXIT_FAILURE;
	}
	options.names = argv + optind;
	return record_log(&options);
}

static int64_t moment_argument_us(const char *what, const char *text, bool end)
{
	int64_t us;

	if (!moment_parse(text, moment_now_us(), end, &us))
		exit(usage_error(
			"%s: '%s' is not a time such as " MOMENT_EXAMPLES, what,
			text));
	/* To a filter, 0 is no limit. */
	return us ? us : 1;
}

static void id_argument(char hex[ID_TEXT_SIZE], const char *text,
			enum id_format format)
{
	struct list_entry entry;
	const char *why;

	why = list_entry_parse(
		text, id_format_tail(format) ? format : ID_FORMAT_HEX, &entry);
	if (!why && entry.prefix_bits)
		why = "is a prefix, not one id";
	if (why)
		exit(usage_error("--id: '%s' %s", text, why));
	hex_format(hex, entry.bytes, entry.len);
}

static int run_show(int argc, char **argv)
{
	static const struct option known[] = {
		{ "file", required_argument, NULL, 'f' },
		{ "since", required_argument, NULL, 's' },
		{ "until", required_argument, NULL, 'u' },
		{ "id", required_argument, NULL, 'i' },
		{ "reader", required_argument, NULL, 'r' },
		{ "denied", no_argument, NULL, 'd' },
		{ "visits", no_argument, NULL, 'v' },
		PRINTER_OPTIONS,
		{ 0 },
	};
	struct log_filter filter = { .no_visits = true };
	const char *path = LOG_PATH, *id = NULL;
	struct printer printer = { 0 };
	char hex[ID_TEXT_SIZE];
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'f')
			path = optarg;
		else if (option == 's')
			filter.since_us =
				moment_argument_us("--since", optarg, false);
		else if (option == 'u')
			filter.until_us =
				moment_argument_us("--until", optarg, true);
		else if (option == 'i')
			id = optarg;
		else if (option == 'r')
			filter.reader = optarg;
		else if (option == 'd')
			filter.decision = "deny";
		else if (option == 'v')
			filter.no_visits = false;
		else
			printer_option(&printer, option);
	}
	expect_arguments(argc, argv, 0, 0);
	if (filter.until_us && filter.until_us < filter.since_us)
		return usage_error("--until is before --since");
	if (id) {
		id_argument(hex, id, printer.id_format);
		filter.id = hex;
		filter.id_is_tail = id_format_tail(printer.id_format);
	}
	return show_log(path, &filter, &printer);
}

static int run_log(int argc, char **argv)
{
	static const char *const actions[] = { "record", "show" };

	if (argc < 2)
		return usage_error("an argument is missing");
	if (word_argument("the action", argv[1], actions, ARRAY_SIZE(actions)))
		return run_show(argc - 1, argv + 1);
	return run_record(argc - 1, argv + 1);
}

SUBCOMMAND(
	"log", "record who came and went, and look it up",
	"rfidctl log record [--file DB] [OPTION...] [DEV...]\n"
	"rfidctl log show [--file DB] [OPTION...]\n"
	"\n"
	"record copies gate, input and device events from the driver's backlog into\n"
	"SQLite, and goes on where it stopped. Without DEV it follows all readers.\n"
	"rfid-log.service runs it. Root and the group rfid can read the log.\n"
	"\n"
	"  --file DB        the log, by default " LOG_PATH "\n"
	"  --visits         also arrive and depart events\n"
	"\n"
	"For record:\n"
	"\n"
	"  --max-age AGE    remove events that are older (365d)\n"
	"  --max-size SIZE  remove the oldest while the log is larger (256M)\n" NAMES_USAGE
	"\n"
	"For show, where T is 2027-03-31, '2027-03-31 17:00', 17:00, today, yesterday,\n"
	"'yesterday 18:00' or 12h (ago), in local time:\n"
	"\n"
	"  --since T        from then on\n"
	"  --until T        before then; a day counts whole\n"
	"  --id ID          one tag, written as --id-format says\n"
	"  --reader NAME    one reader\n"
	"  --denied         only tags that were refused\n" PRINTER_USAGE,
	run_log);
