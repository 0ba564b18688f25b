// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl top: its options, and the loop that feeds the screen. */
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"
#include "screen.h"
#include "terminal.h"

#define NS_PER_MS 1000000ULL
#define FRAME_MS 200
#define KEEP_DEFAULT_MS 10000
#define KEEP_MAX_MS 86400000
#define QUEUE_SIZE (1024 * 1024)
#define BATCH 256

struct top {
	bool listen_only;
	unsigned int keep_ms;
	struct rfid_reader *reader;
	struct census *census;
	struct top_screen screen;
	int signals;
};

/* Stops at @end_ns, so that a flood cannot keep the screen and keys waiting. */
static int take_reads(struct top *top, uint64_t end_ns)
{
	const struct rfid_record *records[BATCH];
	int count;

	do {
		count = rfid_reader_read(top->reader, records, BATCH, 0);
		for (int i = 0; i < count; i++) {
			const struct rfid_lost_record *lost =
				(const void *)records[i];
			const struct rfid_tag_record *read =
				(const void *)records[i];

			if (records[i]->type == RFID_RECORD_LOST)
				top->screen.lost += lost->count;
			else
				census_add(top->census, &read->tag,
					   read->header.time_ns);
		}
	} while (count == BATCH && monotonic_ns() < end_ns);
	return count < 0 && errno != EINTR ? -1 : 0;
}

/* Settings can change at any time, and no event tells of it. */
static void follow_settings(struct top *top)
{
	unsigned int device = top->screen.info.device;
	char value[256];

	if (!rfid_device_get_setting(device, "antennas", value, sizeof(value)))
		census_expect(top->census, strtoul(value, NULL, 0));
	if (!rfid_device_get_setting(device, "addresses", value, sizeof(value)))
		top->screen.table.on_bus = strpbrk(value, " ,");
}

static int draw(struct top *top)
{
	if (rfid_reader_get_info(top->reader, &top->screen.info))
		return -1;
	follow_settings(top);
	screen_draw(&top->screen,
		    census_snapshot(top->census, top->screen.order,
				    monotonic_ns()));
	return 0;
}

/* Returns 0 when it is told to end, or an errno. */
static int show_reader(struct top *top)
{
	struct pollfd fds[] = {
		{ .fd = top->signals, .events = POLLIN },
		{ .fd = terminal_keyboard(), .events = POLLIN },
		{ .fd = rfid_reader_get_fd(top->reader), .events = POLLIN },
	};
	uint64_t due_ns = 0;

	for (;;) {
		uint64_t now_ns = monotonic_ns();

		if (now_ns >= due_ns || fds[1].revents) {
			if (!screen_take_keys(&top->screen, top->census))
				return 0;
			if (draw(top))
				return errno;
			now_ns = monotonic_ns();
			due_ns = now_ns + FRAME_MS * NS_PER_MS;
		}
		if (poll(fds, ARRAY_SIZE(fds),
			 (due_ns - now_ns) / NS_PER_MS + 1) < 0 &&
		    errno != EINTR)
			return errno;
		if (next_signal(top->signals) || fds[1].revents & ~POLLIN)
			return 0;
		if (take_reads(top, due_ns))
			return errno;
	}
}

static int run_on_terminal(struct top *top)
{
	int error;

	top->signals = catch_signals();
	if (top->signals < 0 || terminal_open())
		return EXIT_FAILURE;
	error = show_reader(top);
	terminal_close();
	errno = error;
	if (error == ENODEV)
		return fail("rfid%u was detached or unplugged",
			    top->screen.info.device);
	if (error)
		return fail_errno("cannot read rfid%u",
				  top->screen.info.device);
	return EXIT_SUCCESS;
}

static const char *only_reader(char *name, size_t size)
{
	struct rfid_device_list *list = list_devices();
	size_t count;

	if (!list)
		return NULL;
	count = rfid_device_list_get_count(list);
	if (count == 1)
		snprintf(name, size, "rfid%u",
			 rfid_device_list_get_info(list, 0)->device);
	else if (count)
		fail("%zu readers are attached; name one of those in 'rfidctl list'",
		     count);
	else
		fail("no reader is attached; see 'rfidctl attach'");
	rfid_device_list_free(list);
	return count == 1 ? name : NULL;
}

static int watch(struct top *top, const char *name)
{
	if (rfid_reader_select(top->reader, RFID_SELECT(RFID_RECORD_READ)) ||
	    rfid_reader_get_info(top->reader, &top->screen.info) ||
	    (!top->listen_only && rfid_reader_set_scan(top->reader, true)))
		return fail_errno("cannot watch %s", name);
	/* With the default queue, missed reads are counted and shown. */
	rfid_reader_set_queue_size(top->reader, QUEUE_SIZE);
	top->census = census_new(top->keep_ms);
	if (!top->census)
		return fail_errno("cannot watch %s", name);
	return run_on_terminal(top);
}

static void take_option(struct top *top, int option)
{
	switch (option) {
	case 'n':
		top->listen_only = true;
		break;
	case 'k':
		top->keep_ms = duration_argument_ms(
			"--keep", optarg, 1000, CENSUS_WINDOW_MS, KEEP_MAX_MS);
		break;
	case OPTION_NAMES:
		if (!holders_use_file(optarg))
			exit(EXIT_FAILURE);
		break;
	case 'i':
		if (!id_format_by_name(optarg, &top->screen.table.id_format))
			exit(usage_error("--id-format: '%s' is not %s", optarg,
					 ID_FORMAT_NAMES));
		break;
	}
}

static int run_top(int argc, char **argv)
{
	static const struct option known[] = {
		{ "no-scan", no_argument, NULL, 'n' },
		{ "keep", required_argument, NULL, 'k' },
		{ "id-format", required_argument, NULL, 'i' },
		NAMES_OPTION,
		{ 0 },
	};
	struct top top = { .keep_ms = KEEP_DEFAULT_MS };
	const char *name;
	int option, status;
	char only[32];

	while ((option = next_option(argc, argv, known)) != -1)
		take_option(&top, option);
	expect_arguments(argc, argv, 0, 1);
	if (terminal_check())
		return EXIT_FAILURE;

	name = argv[optind] ?: only_reader(only, sizeof(only));
	if (name)
		top.reader = open_reader(name,
					 top.listen_only ? 0 : RFID_OPEN_WRITE);
	if (!top.reader)
		return EXIT_FAILURE;
	status = watch(&top, name);
	census_free(top.census);
	rfid_reader_close(top.reader);
	return status;
}

SUBCOMMAND(
	"top", "show a live table of the tags in view",
	"rfidctl top [OPTION...] [DEV]\n"
	"\n"
	"Keeps the reader scanning, and shows how often and how strongly each antenna\n"
	"reads each tag. DEV is needed only where several readers are attached. The keys\n"
	"are q to quit, r to reset counts and peaks, s to sort, and arrows to scroll.\n"
	"\n"
	"  --no-scan        only listen\n"
	"  --keep S         how long a tag stays after its last read; 10 by default\n"
	"  --id-format F    show ids as " ID_FORMAT_NAMES "\n" NAMES_USAGE,
	run_top);
