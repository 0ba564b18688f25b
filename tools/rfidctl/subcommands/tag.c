// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl tag: the memory of Gen2 tags. */
#include <endian.h>
#include <rfidtty/gen2.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

struct job {
	struct call_options options;
	const char *device;
	char **arguments; /* those after the device */
	const struct rfid_id *epc; /* or NULL */
	struct rfid_id named;
	uint32_t password;
};

static const char *const banks[] = { "reserved", "epc", "tid", "user" };

static enum rfid_gen2_bank bank_argument(const char *text)
{
	return word_argument("BANK", text, banks, ARRAY_SIZE(banks));
}

static size_t words_argument(const char *what, const char *text, uint8_t *bytes,
			     size_t size)
{
	size_t len = hex_argument(what, text, bytes, 2, size);

	if (len % 2)
		exit(usage_error("%s: needs whole words of 4 hex digits",
				 what));
	return len / 2;
}

static struct rfid_id epc_argument(const char *what, const char *text)
{
	struct rfid_id epc = { 0 };

	epc.len = 2 * words_argument(what, text, epc.bytes, RFID_ID_MAX);
	return epc;
}

static int read_tag(const struct job *job)
{
	enum rfid_gen2_bank bank = bank_argument(job->arguments[0]);
	unsigned int word =
		number_argument("WORD", job->arguments[1], 0, UINT16_MAX);
	size_t words = number_argument("COUNT", job->arguments[2], 1,
				       RFID_GEN2_WORDS_MAX);
	struct rfid_reader *reader = open_for_calls(job->device, &job->options);
	uint8_t data[2 * RFID_GEN2_WORDS_MAX];
	struct out out;

	if (rfid_gen2_read(reader, job->epc, job->password, bank, word, data,
			   words))
		return finish_call(reader, "read", -1);
	out = begin_result(&job->options, "memory", OUT_LINE);
	out_string(&out, "bank", banks[bank]);
	out_uint(&out, "word", word);
	out_hex(&out, "data", data, 2 * words);
	out_end(&out);
	return finish_call(reader, "read", 0);
}

static int write_tag(const struct job *job)
{
	enum rfid_gen2_bank bank = bank_argument(job->arguments[0]);
	unsigned int word =
		number_argument("WORD", job->arguments[1], 0, UINT16_MAX);
	const char *hex = job->arguments[2];
	/* The reserved bank holds the passwords. */
	char *line = hex[0] == '@' ? read_first_line(hex + 1) : NULL;
	uint8_t data[2 * RFID_GEN2_WORDS_MAX];
	size_t words = words_argument("HEX", line ?: hex, data, sizeof(data));
	struct rfid_reader *reader;

	wipe_line(line);
	reader = open_for_calls(job->device, &job->options);
	return finish_call(reader, "write",
			   rfid_gen2_write(reader, job->epc, job->password,
					   bank, word, data, words));
}

static int write_epc(const struct job *job)
{
	struct rfid_id new_epc = epc_argument("EPC", job->arguments[0]);
	struct rfid_reader *reader = open_for_calls(job->device, &job->options);

	return finish_call(reader, "write-epc",
			   rfid_gen2_write_epc(reader, job->epc, job->password,
					       &new_epc));
}

static int lock_tag(const struct job *job)
{
	static const char *const areas[] = { "kill-password", "access-password",
					     "epc", "tid", "user" };
	static const char *const actions[] = { "unlock", "unlock-forever",
					       "lock", "lock-forever" };
	enum rfid_gen2_area area = word_argument("AREA", job->arguments[0],
						 areas, ARRAY_SIZE(areas));
	enum rfid_gen2_action action = word_argument(
		"HOW", job->arguments[1], actions, ARRAY_SIZE(actions));
	struct rfid_reader *reader;

	confirm(&job->options, "this changes who can reach the tag's %s",
		areas[area]);
	reader = open_for_calls(job->device, &job->options);
	return finish_call(reader, "lock",
			   rfid_gen2_lock(reader, job->epc, job->password, area,
					  action));
}

static int kill_tag(const struct job *job)
{
	struct rfid_reader *reader;

	if (!job->password)
		return usage_error("give the kill password, which cannot be 0");
	confirm(&job->options, "a killed tag never answers again");
	reader = open_for_calls(job->device, &job->options);
	return finish_call(reader, "kill",
			   rfid_gen2_kill(reader, job->epc, job->password));
}

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option known[] = {
		{ "epc", required_argument, NULL, 'e' },
		{ "password", required_argument, NULL, 'p' },
		{ "password-file", required_argument, NULL, 'f' },
		LINE_OPTIONS,
		JSON_OPTION,
		YES_OPTION,
		{ 0 },
	};
	const char *password = NULL, *file = NULL;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'e') {
			job->named = epc_argument("--epc", optarg);
			job->epc = &job->named;
		} else if (option == 'p') {
			password = optarg;
		} else if (option == 'f') {
			file = optarg;
		} else {
			call_option(&job->options, option);
		}
	}
	secret_argument("--password", password, file, (uint8_t *)&job->password,
			sizeof(job->password));
	job->password = be32toh(job->password);
}

static int run_tag(int argc, char **argv)
{
	static const char *const words[] = { "read", "write", "write-epc",
					     "lock", "kill" };
	static const struct {
		int (*run)(const struct job *job);
		int arguments;
	} actions[] = {
		{ read_tag, 3 }, { write_tag, 3 }, { write_epc, 1 },
		{ lock_tag, 2 }, { kill_tag, 0 },
	};
	struct job job = { .options = CALL_DEFAULTS };
	unsigned int action;

	parse_options(&job, argc, argv);
	action = action_argument(argc, argv, words, ARRAY_SIZE(words));
	expect_arguments(argc, argv, 1 + actions[action].arguments,
			 1 + actions[action].arguments);
	job.device = argv[optind];
	job.arguments = argv + optind + 1;
	return actions[action].run(&job);
}

SUBCOMMAND(
	"tag", "read, write, lock or kill a UHF Gen2 tag",
	"rfidctl tag read [OPTION...] DEV BANK WORD COUNT\n"
	"rfidctl tag write [OPTION...] DEV BANK WORD HEX|@FILE\n"
	"rfidctl tag write-epc [OPTION...] DEV EPC\n"
	"rfidctl tag lock [OPTION...] DEV AREA HOW\n"
	"rfidctl tag kill [OPTION...] DEV\n"
	"\n"
	"BANK is reserved, epc, tid or user, and is counted in words of two bytes. AREA is\n"
	"kill-password, access-password, epc, tid or user. HOW is lock, unlock,\n"
	"lock-forever or unlock-forever.\n"
	"\n"
	"  --epc HEX        the tag; without this, it must be the only one in the field\n"
	"  --password HEX   its access password, or for kill its kill password\n"
	"  --password-file FILE  the same from a file, or - for standard input\n"
	"  --yes            needed to lock and to kill\n" LINE_USAGE JSON_USAGE,
	run_tag);
