// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl label: ISO 15693. */
#include <rfidtty/cards.h>
#include <strings.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define BLOCKS 256
#define UID_SIZE 8

struct job {
	struct call_options options;
	const char *device;
	char **arguments; /* those after the device; NULL follows the last */
	const struct rfid_id *uid; /* or NULL */
	struct rfid_id named;
	size_t block_size;
};

static unsigned int block_argument(const char *text)
{
	return number_argument("BLOCK", text, 0, BLOCKS - 1);
}

static int read_blocks(const struct job *job)
{
	unsigned int first = block_argument(job->arguments[0]);
	size_t count = job->arguments[1] ?
			       number_argument("COUNT", job->arguments[1], 1,
					       BLOCKS - first) :
			       1;
	struct rfid_reader *reader = open_for_calls(job->device, &job->options);
	uint8_t data[BLOCKS * RFID_LABEL_BLOCK_MAX];
	int result = rfid_label_read(reader, job->uid, first, job->block_size,
				     data, count);

	if (!result)
		print_memory(&job->options, "block", first, data,
			     job->block_size, count);
	return finish_call(reader, "read", result);
}

static int write_blocks(const struct job *job)
{
	unsigned int first = block_argument(job->arguments[0]);
	uint8_t data[BLOCKS * RFID_LABEL_BLOCK_MAX];
	size_t len = hex_argument("HEX", job->arguments[1], data, 1,
				  (BLOCKS - first) * job->block_size);
	struct rfid_reader *reader;

	if (len % job->block_size)
		return usage_error("HEX: needs whole blocks of %zu bytes",
				   job->block_size);
	reader = open_for_calls(job->device, &job->options);
	return finish_call(reader, "write",
			   rfid_label_write(reader, job->uid, first,
					    job->block_size, data,
					    len / job->block_size));
}

static int lock_block(const struct job *job)
{
	unsigned int block = block_argument(job->arguments[0]);
	struct rfid_reader *reader;

	confirm(&job->options, "block %u can never be written again", block);
	reader = open_for_calls(job->device, &job->options);
	return finish_call(reader, "lock",
			   rfid_label_lock(reader, job->uid, block));
}

static int use_byte(const struct job *job, enum rfid_label_byte which,
		    const char *name)
{
	const char *text = job->arguments[0];
	bool lock = text && !strcasecmp(text, "lock");
	int value = text && !lock ? number_argument(name, text, 0, 255) : 0;
	struct rfid_reader *reader;
	struct out out;

	if (lock)
		confirm(&job->options, "the %s can never be written again",
			name);
	reader = open_for_calls(job->device, &job->options);
	if (lock)
		return finish_call(reader, name,
				   rfid_label_lock_byte(reader, job->uid,
							which));
	if (text)
		return finish_call(reader, name,
				   rfid_label_set_byte(reader, job->uid, which,
						       value));

	value = rfid_label_get_byte(reader, job->uid, which);
	if (value >= 0) {
		out = begin_result(&job->options, "label", OUT_LINE);
		out_code(&out, name, value, 2);
		out_end(&out);
	}
	return finish_call(reader, name, value);
}

static int use_afi(const struct job *job)
{
	return use_byte(job, RFID_LABEL_AFI, "afi");
}

static int use_dsfid(const struct job *job)
{
	return use_byte(job, RFID_LABEL_DSFID, "dsfid");
}

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option known[] = {
		{ "uid", required_argument, NULL, 'u' },
		{ "block-size", required_argument, NULL, 's' },
		LINE_OPTIONS,
		JSON_OPTION,
		YES_OPTION,
		{ 0 },
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'u') {
			job->named = id_argument("--uid", optarg, UID_SIZE,
						 UID_SIZE);
			job->uid = &job->named;
		} else if (option == 's') {
			job->block_size = number_argument("--block-size",
							  optarg, 1,
							  RFID_LABEL_BLOCK_MAX);
		} else {
			call_option(&job->options, option);
		}
	}
}

static int run_label(int argc, char **argv)
{
	static const char *const words[] = { "read", "write", "lock", "afi",
					     "dsfid" };
	static const struct {
		int (*run)(const struct job *job);
		int min;
		int max;
	} actions[] = {
		{ read_blocks, 1, 2 }, { write_blocks, 2, 2 },
		{ lock_block, 1, 1 },  { use_afi, 0, 1 },
		{ use_dsfid, 0, 1 },
	};
	struct job job = { .options = CALL_DEFAULTS, .block_size = 4 };
	unsigned int action;

	parse_options(&job, argc, argv);
	action = action_argument(argc, argv, words, ARRAY_SIZE(words));
	expect_arguments(argc, argv, 1 + actions[action].min,
			 1 + actions[action].max);
	job.device = argv[optind];
	job.arguments = argv + optind + 1;
	return actions[action].run(&job);
}

SUBCOMMAND(
	"label", "read, write or lock an ISO 15693 label",
	"rfidctl label read [OPTION...] DEV BLOCK [COUNT]\n"
	"rfidctl label write [OPTION...] DEV BLOCK HEX\n"
	"rfidctl label lock [OPTION...] DEV BLOCK\n"
	"rfidctl label afi|dsfid [OPTION...] DEV [VALUE|lock]\n"
	"\n"
	"VALUE is decimal, or hex with 0x.\n"
	"\n"
	"  --uid HEX        the label; without this, it must be the only one in the field\n"
	"  --block-size N   bytes in a block; 4 by default\n"
	"  --yes            needed to lock, which lasts for ever\n" LINE_USAGE
		JSON_USAGE,
	run_label);
