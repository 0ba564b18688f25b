// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "arguments.h"
#include "base/log.h"
#include "bus/family.h"
#include "common/text.h"
#include "control/words.h"
#include "line/replay.h"
#include "readers/table.h"

#define DEFAULT_FAULT_PERCENT 20

static const char usage[] =
	"Usage: rfidsim --protocol NAME [OPTION...]\n"
	"       rfidsim --replay CAPTURE [OPTION...]\n"
	"Plays a serial RFID reader on a new pty, and logs what it is told.\n"
	"\n"
	"The line\n"
	"  -l, --link PATH         make a symbolic link to the pty\n"
	"  -t, --tty TTY           use this tty instead\n"
	"  -b, --baud N            the reader's speed\n"
	"      --pace              send no faster than that\n"
	"      --wrong-speed HOW   ignore, deaf or garbage\n"
	"      --echo              give back what is received, as RS-485 does\n"
	"      --fault F[=PERCENT],...  split, glue, junk, flip, cut\n"
	"      --seed N            for the faults\n"
	"The reader\n"
	"  -p, --protocol NAME     one of those below\n"
	"  -a, --address N         its bus address; repeat for more readers\n"
	"  -u, --unasked           report tags without being told to\n"
	"  -r, --rate N            reports a second in a stream; 0 for no limit\n"
	"      --quirk NAME,...    behave as some real units do\n"
	"      --list-quirks       show the protocol's quirks\n"
	"Its time\n"
	"      --delay MS          wait before obeying each command\n"
	"      --round MS          and this much more, if it looks for tags\n"
	"      --late MS           wait between obeying and replying\n"
	"      --deaf-when-busy    drop a command that comes meanwhile\n"
	"      --startup MS        stay dead for this long after a reboot\n"
	"The tags\n"
	"      --tag ID[,KEY=VALUE...]  antenna, rssi, address, tid, type\n"
	"      --tags N            generate N tags\n"
	"      --numbered          give each report the next id\n"
	"  -n, --count N           empty the field after N reports\n"
	"      --paused            hide them until the control word 'resume'\n"
	"Running\n"
	"  -c, --control FIFO|-    obey control words from there\n"
	"  -s, --scenario FILE     and from this file\n"
	"      --replay CAPTURE    send what the reader sent in a capture\n"
	"      --exit              end when count, scenario and replay are done\n"
	"  -q, --quiet             do not log commands\n"
	"      --timestamps        start each line of the log with its time\n"
	"  -h, --help, --version\n"
	"\n"
	"Protocols:";

enum {
	OPTION_PACE = 256,
	OPTION_WRONG_SPEED,
	OPTION_ECHO,
	OPTION_FAULT,
	OPTION_SEED,
	OPTION_DELAY,
	OPTION_ROUND,
	OPTION_LATE,
	OPTION_DEAF_WHEN_BUSY,
	OPTION_STARTUP,
	OPTION_QUIRK,
	OPTION_LIST_QUIRKS,
	OPTION_TAG,
	OPTION_TAGS,
	OPTION_NUMBERED,
	OPTION_PAUSED,
	OPTION_REPLAY,
	OPTION_EXIT,
	OPTION_TIMESTAMPS,
	OPTION_VERSION,
};

static const char short_options[] = ":l:t:b:p:a:ur:n:c:s:qh";
static const struct option long_options[] = {
	{ "link", required_argument, NULL, 'l' },
	{ "tty", required_argument, NULL, 't' },
	{ "baud", required_argument, NULL, 'b' },
	{ "pace", no_argument, NULL, OPTION_PACE },
	{ "wrong-speed", required_argument, NULL, OPTION_WRONG_SPEED },
	{ "echo", no_argument, NULL, OPTION_ECHO },
	{ "fault", required_argument, NULL, OPTION_FAULT },
	{ "seed", required_argument, NULL, OPTION_SEED },
	{ "protocol", required_argument, NULL, 'p' },
	{ "address", required_argument, NULL, 'a' },
	{ "unasked", no_argument, NULL, 'u' },
	{ "rate", required_argument, NULL, 'r' },
	{ "delay", required_argument, NULL, OPTION_DELAY },
	{ "round", required_argument, NULL, OPTION_ROUND },
	{ "late", required_argument, NULL, OPTION_LATE },
	{ "deaf-when-busy", no_argument, NULL, OPTION_DEAF_WHEN_BUSY },
	{ "startup", required_argument, NULL, OPTION_STARTUP },
	{ "quirk", required_argument, NULL, OPTION_QUIRK },
	{ "list-quirks", no_argument, NULL, OPTION_LIST_QUIRKS },
	{ "tag", required_argument, NULL, OPTION_TAG },
	{ "tags", required_argument, NULL, OPTION_TAGS },
	{ "numbered", no_argument, NULL, OPTION_NUMBERED },
	{ "count", required_argument, NULL, 'n' },
	{ "paused", no_argument, NULL, OPTION_PAUSED },
	{ "control", required_argument, NULL, 'c' },
	{ "scenario", required_argument, NULL, 's' },
	{ "replay", required_argument, NULL, OPTION_REPLAY },
	{ "exit", no_argument, NULL, OPTION_EXIT },
	{ "quiet", no_argument, NULL, 'q' },
	{ "timestamps", no_argument, NULL, OPTION_TIMESTAMPS },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, OPTION_VERSION },
	{}
};

/* What has to wait until the protocol is known. */
static struct {
	char **quirk_lists;
	unsigned int quirk_list_count;
	bool list_quirks;
	bool tags_counted;
} later;

static long long number(const char *what, const char *text, long long min,
			long long max)
{
	struct problem problem;
	long long value;

	if (parse_number(what, text, min, max, &value, &problem))
		die(EXIT_USAGE, "%s", problem.text);
	return value;
}

static unsigned int choice(const char *what, const char *text,
			   const char *const *names)
{
	for (unsigned int i = 0; names[i]; i++)
		if (!strcasecmp(text, names[i]))
			return i;
	die(EXIT_USAGE, "%s has no choice '%s'", what, text);
}

static void parse_faults(char *list)
{
	static const char *const names[FAULT_KINDS + 1] = {
		[FAULT_SPLIT] = "split", [FAULT_GLUE] = "glue",
		[FAULT_JUNK] = "junk",	 [FAULT_FLIP] = "flip",
		[FAULT_CUT] = "cut",
	};

	while (list) {
		char *percent = strsep(&list, ",");
		enum fault fault =
			choice("--fault", strsep(&percent, "="), names);

		options.fault_percent[fault] =
			percent ? number("the percentage", percent, 0, 100) :
				  DEFAULT_FAULT_PERCENT;
	}
}

static void add_address(u16 address)
{
	if (options.address_count == NODES_MAX)
		die(EXIT_USAGE, "a bus takes %d readers", NODES_MAX);
	for (unsigned int i = 0; i < options.address_count; i++)
		if (options.addresses[i] == address)
			die(EXIT_USAGE, "address %u is given twice", address);
	options.addresses[options.address_count++] = address;
}

static _Noreturn void help(void)
{
	const struct rfid_proto *proto;

	fputs(usage, stdout);
	for (unsigned int id = 1; (proto = rfid_proto_by_id(id)); id++)
		printf("%s%s", id % 7 == 1 ? "\n  " : " ", proto->name);
	puts("\n\nControl words:");
	words_list();
	exit(EXIT_SUCCESS);
}

static bool line_option(int option)
{
	static const char *const ways[] = { "ignore", "deaf", "garbage", NULL };

	if (option == 'l')
		options.link = optarg;
	else if (option == 't')
		options.tty = optarg;
	else if (option == 'b')
		options.baud = number("--baud", optarg, BAUD_MIN, BAUD_MAX);
	else if (option == OPTION_PACE)
		options.pace = true;
	else if (option == OPTION_WRONG_SPEED)
		options.wrong_speed = choice("--wrong-speed", optarg, ways);
	else if (option == OPTION_ECHO)
		options.echo = true;
	else if (option == OPTION_FAULT)
		parse_faults(optarg);
	else if (option == OPTION_SEED)
		options.seed = number("--seed", optarg, 0, UINT_MAX);
	else
		return false;
	return true;
}

static bool reader_option(int option)
{
	if (option == 'p') {
		options.proto = rfid_proto_by_name(optarg);
		if (!options.proto)
			die(EXIT_USAGE, "there is no protocol '%s'", optarg);
	} else if (option == 'a') {
		add_address(number("--address", optarg, 0, 0xffff));
	} else if (option == 'u') {
		options.unasked = true;
	} else if (option == 'r') {
		options.rate = number("--rate", optarg, 0, RATE_MAX);
	} else if (option == OPTION_QUIRK) {
		later.quirk_lists[later.quirk_list_count++] = optarg;
	} else if (option == OPTION_LIST_QUIRKS) {
		later.list_quirks = true;
	} else {
		return false;
	}
	return true;
}

static bool timing_option(int option)
{
	struct timing *timing = &options.timing;

	if (option == OPTION_DELAY)
		timing->delay_ms = number("--delay", optarg, 0, WAIT_MAX_MS);
	else if (option == OPTION_ROUND)
		timing->round_ms = number("--round", optarg, 0, WAIT_MAX_MS);
	else if (option == OPTION_LATE)
		timing->late_ms = number("--late", optarg, 0, WAIT_MAX_MS);
	else if (option == OPTION_DEAF_WHEN_BUSY)
		timing->deaf_when_busy = true;
	else if (option == OPTION_STARTUP)
		timing->startup_ms =
			number("--startup", optarg, 0, WAIT_MAX_MS);
	else
		return false;
	return true;
}

static bool tag_option(int option)
{
	if (option == OPTION_TAG) {
		options.tags[options.tag_count++] = optarg;
	} else if (option == OPTION_TAGS) {
		options.generated_tags = number("--tags", optarg, 0, TAGS_MAX);
		later.tags_counted = true;
	} else if (option == OPTION_NUMBERED) {
		options.numbered = true;
	} else if (option == 'n') {
		options.count = number("--count", optarg, 1, LLONG_MAX);
	} else if (option == OPTION_PAUSED) {
		options.paused = true;
	} else {
		return false;
	}
	return true;
}

static bool running_option(int option)
{
	if (option == 'c') {
		options.control = optarg;
	} else if (option == 's') {
		options.scenario = optarg;
	} else if (option == OPTION_REPLAY) {
		options.replay = optarg;
	} else if (option == OPTION_EXIT) {
		options.exit = true;
	} else if (option == 'q') {
		options.quiet = true;
	} else if (option == OPTION_TIMESTAMPS) {
		options.timestamps = true;
	} else if (option == 'h') {
		help();
	} else if (option == OPTION_VERSION) {
		puts("rfidsim " RFIDTTY_VERSION);
		exit(EXIT_SUCCESS);
	} else {
		return false;
	}
	return true;
}

static void set_quirk(const char *name)
{
	const struct quirk *quirks = options.family->quirks;

	for (unsigned int i = 0; quirks && quirks[i].name; i++) {
		if (!strcasecmp(name, quirks[i].name)) {
			options.quirks |= BIT(i);
			return;
		}
	}
	die(EXIT_USAGE, "%s has no quirk '%s'; try --list-quirks",
	    options.proto->name, name);
}

static void apply_quirks(void)
{
	const struct quirk *quirk = options.family->quirks;

	if (later.list_quirks) {
		for (; quirk && quirk->name; quirk++)
			printf("%-20s %s\n", quirk->name, quirk->meaning);
		exit(EXIT_SUCCESS);
	}
	for (unsigned int i = 0; i < later.quirk_list_count; i++)
		while (later.quirk_lists[i])
			set_quirk(strsep(&later.quirk_lists[i], ","));
}

static void check(void)
{
	const struct rfid_proto *proto = options.proto;

	if (options.address_count && !proto->address_max)
		die(EXIT_USAGE, "%s has no addresses", proto->name);
	for (unsigned int i = 0; i < options.address_count; i++)
		if (options.addresses[i] > proto->address_max)
			die(EXIT_USAGE, "%s has no address above %u",
			    proto->name, proto->address_max);
	if (options.tty && options.wrong_speed != WRONG_SPEED_IGNORE)
		die(EXIT_USAGE, "--wrong-speed needs a pty, not --tty");
	if (options.exit && !options.count && !options.scenario &&
	    !options.replay)
		die(EXIT_USAGE, "--exit needs --count, --scenario or --replay");
}

/* @word is the last argument that getopt has finished with. */
static _Noreturn void refuse(int option, const char *word)
{
	if (option == ':')
		die(EXIT_USAGE, "%s needs a value", word);
	if (!optopt)
		die(EXIT_USAGE, "%s is not an option", word);
	for (const struct option *known = long_options; known->name; known++)
		if (known->val == optopt)
			die(EXIT_USAGE, "--%s takes no value", known->name);
	die(EXIT_USAGE, "-%c is not an option", optopt);
}

void arguments_parse(int argc, char **argv)
{
	int option;

	options.tags = allocate(argc * sizeof(*options.tags));
	later.quirk_lists = allocate(argc * sizeof(*later.quirk_lists));
	while ((option = getopt_long(argc, argv, short_options, long_options,
				     NULL)) != -1)
		if (!line_option(option) && !reader_option(option) &&
		    !timing_option(option) && !tag_option(option) &&
		    !running_option(option))
			refuse(option, argv[optind - 1]);
	if (optind < argc)
		die(EXIT_USAGE, "unexpected argument '%s'", argv[optind]);

	if (options.replay)
		replay_open();
	if (!options.proto)
		die(EXIT_USAGE, "which reader? Name one with --protocol");
	options.family = family_of(options.proto);
	options.baud = options.baud ?: options.proto->baud;
	if (!later.tags_counted)
		options.generated_tags = !options.tag_count && !options.replay;
	apply_quirks();
	check();
}
