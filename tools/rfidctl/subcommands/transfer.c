// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl cache, whitelist and firmware: a cl7206's long exchanges. */
#include <errno.h>
#include <rfidtty/transfer.h>
#include <string.h>
#include <unistd.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define BAR_WIDTH 40
#define REDRAW_NS 100000000

struct bar {
	const char *unit;
	uint64_t drawn_ns; /* 0 until it has been drawn */
};

static bool draw_bar(size_t done, size_t total, void *context)
{
	struct bar *bar = context;
	char filled[BAR_WIDTH + 1] = "";

	if (!isatty(STDERR_FILENO) ||
	    (done != total && monotonic_ns() - bar->drawn_ns < REDRAW_NS))
		return true;
	bar->drawn_ns = monotonic_ns();
	if (!total) {
		fprintf(stderr, "\r%zu %s", done, bar->unit);
		return true;
	}
	memset(filled, '#', (uint64_t)done * BAR_WIDTH / total);
	fprintf(stderr, "\r[%-*s] %zu of %zu %s", BAR_WIDTH, filled, done,
		total, bar->unit);
	return true;
}

static void end_bar(const struct bar *bar)
{
	int error = errno;

	if (bar->drawn_ns)
		fputc('\n', stderr);
	errno = error;
}

struct replay {
	struct printer printer;
	struct rfid_info info;
	struct bar bar;
	size_t tags;
};

static void print_tag(const struct rfid_record *record, void *context)
{
	struct replay *replay = context;

	print_record(&replay->printer, record,
		     *replay->info.name ? replay->info.name : NULL);
	if (!isatty(STDOUT_FILENO))
		draw_bar(++replay->tags, 0, &replay->bar);
}

static int run_cache(int argc, char **argv)
{
	static const struct option known[] = { LINE_OPTIONS,
					       PRINTER_OPTIONS,
					       { 0 } };
	struct replay replay = { .printer.live = true, .bar.unit = "tags" };
	struct call_options options = CALL_DEFAULTS;
	struct rfid_reader *reader;
	int option, count;

	while ((option = next_option(argc, argv, known)) != -1) {
		call_option(&options, option);
		printer_option(&replay.printer, option);
	}
	expect_arguments(argc, argv, 1, 1);
	reader = open_for_calls(argv[optind], &options);
	if (rfid_reader_get_info(reader, &replay.info) ||
	    rfid_reader_claim(reader))
		return finish_call(reader, "cache", -1);

	/* Tags in the queue are gone from the reader, so all must be printed. */
	if (catch_signals() < 0)
		return EXIT_FAILURE;
	count = rfid_reader_replay_cache(reader, print_tag, &replay);
	end_bar(&replay.bar);
	if (count >= 0)
		note("%d stored %s", count, count == 1 ? "tag" : "tags");
	return finish_call(reader, "cache", count);
}

SUBCOMMAND(
	"cache", "fetch the tags that a cl7206 has stored",
	"rfidctl cache [OPTION...] DEV\n"
	"\n"
	"The reader erases each tag that is fetched, so keep the output. For that reason\n"
	"Ctrl-C does not end the replay.\n"
	"\n" LINE_USAGE PRINTER_USAGE,
	run_cache);

/* Exits with a message if it fails. Pages that stay untouched cost nothing. */
static uint8_t *read_whole_file(const char *path, size_t *len)
{
	FILE *in = strcmp(path, "-") ? fopen(path, "re") : stdin;
	uint8_t *data = in ? malloc(RFID_TRANSFER_MAX + 1) : NULL;

	if (!data)
		exit(fail_errno("cannot open %s", path));
	*len = fread(data, 1, RFID_TRANSFER_MAX + 1, in);
	if (ferror(in))
		exit(fail_errno("cannot read %s", path));
	if (*len > RFID_TRANSFER_MAX)
		exit(fail("%s is larger than %d MiB", path,
			  RFID_TRANSFER_MAX >> 20));
	fclose(in);
	return data;
}

static int write_whole_file(const char *path, const void *data, size_t len)
{
	FILE *out = strcmp(path, "-") ? fopen(path, "we") : stdout;
	bool written;

	if (!out)
		return fail_errno("cannot create %s", path);
	written = fwrite(data, 1, len, out) == len;
	if ((out == stdout ? fflush(out) : fclose(out)) || !written)
		return fail_errno("cannot write %s", path);
	return EXIT_SUCCESS;
}

/* The file is touched only once the whole list is here. */
static int get_whitelist(const struct call_options *options, const char *device,
			 const char *path)
{
	struct bar bar = { .unit = "bytes" };
	struct rfid_reader *reader;
	size_t len;
	void *data;
	int status;

	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return usage_error("the list is binary; name a file");
	reader = open_for_calls(device, options);
	data = rfid_reader_download_whitelist(reader, &len, draw_bar, &bar);
	end_bar(&bar);
	status = finish_call(reader, "whitelist", data ? 0 : -1);
	if (data)
		status = write_whole_file(path, data, len);
	free(data);
	return status;
}

static int put_whitelist(const struct call_options *options, const char *device,
			 const char *path)
{
	struct bar bar = { .unit = "bytes" };
	struct rfid_reader *reader;
	uint8_t *data;
	size_t len;
	int result;

	confirm(options, "this replaces the reader's whitelist");
	data = read_whole_file(path, &len);
	reader = open_for_calls(device, options);
	result =
		rfid_reader_upload_whitelist(reader, data, len, draw_bar, &bar);
	end_bar(&bar);
	result = finish_call(reader, "whitelist", result);
	free(data);
	return result;
}

static int run_whitelist(int argc, char **argv)
{
	static const struct option known[] = { LINE_OPTIONS,
					       YES_OPTION,
					       { 0 } };
	static const char *const actions[] = { "get", "put" };
	struct call_options options = parse_call_options(argc, argv, known);
	bool put = action_argument(argc, argv, actions, ARRAY_SIZE(actions));

	expect_arguments(argc, argv, 2, 2);
	if (put)
		return put_whitelist(&options, argv[optind], argv[optind + 1]);
	return get_whitelist(&options, argv[optind], argv[optind + 1]);
}

SUBCOMMAND(
	"whitelist", "save or replace a cl7206's own whitelist",
	"rfidctl whitelist get|put [OPTION...] DEV FILE\n"
	"\n"
	"FILE is in the vendor's format, and - is standard output or input. The driver's\n"
	"gate does not use this list: see 'rfidctl allow'.\n"
	"\n"
	"  --yes            needed for put\n" LINE_USAGE,
	run_whitelist);

static int run_firmware(int argc, char **argv)
{
	static const struct option known[] = {
		{ "rf-module", no_argument, NULL, 'r' },
		LINE_OPTIONS,
		YES_OPTION,
		{ 0 },
	};
	enum rfid_firmware target = RFID_FIRMWARE_APPLICATION;
	struct call_options options = CALL_DEFAULTS;
	struct bar bar = { .unit = "bytes" };
	struct rfid_reader *reader;
	int option, result;
	uint8_t *image;
	size_t len;

	while ((option = next_option(argc, argv, known)) != -1)
		if (!call_option(&options, option))
			target = RFID_FIRMWARE_RF_MODULE;
	expect_arguments(argc, argv, 2, 2);
	confirm(&options, "a wrong or unfinished image can ruin the reader");

	image = read_whole_file(argv[optind + 1], &len);
	reader = open_for_calls(argv[optind], &options);
	result = rfid_reader_upload_firmware(reader, target, image, len,
					     draw_bar, &bar);
	end_bar(&bar);
	result = finish_call(reader, "firmware", result);
	free(image);
	return result;
}

SUBCOMMAND(
	"firmware", "send a firmware image to a cl7206",
	"rfidctl firmware [OPTION...] DEV FILE\n"
	"\n"
	"The image is sent as it is, and the reader is not restarted. This has been tried\n"
	"only on the simulator.\n"
	"\n"
	"  --rf-module      the image is for the RF module, not the application\n"
	"  --yes            needed always\n" LINE_USAGE,
	run_firmware);
