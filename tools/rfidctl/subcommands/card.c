// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl card: Mifare Classic and Ultralight. */
#include <rfidtty/cards.h>
#include <string.h>

#include "common/hex.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

#define UNITS 256 /* blocks or pages that a command can name */

struct job {
	struct call_options options;
	const char *device;
	char **arguments; /* those after the device; NULL follows the last */
	struct rfid_id wanted; /* empty for any card */
	enum rfid_mifare_key key_type;
	uint8_t key[RFID_MIFARE_KEY_SIZE];

	struct rfid_reader *reader;
	struct rfid_id uid;
};

/* The claim lasts until the handle is closed. */
static void select_card(struct job *job)
{
	char text[HEX_SIZE(RFID_ID_MAX)];

	job->reader = open_for_calls(job->device, &job->options);
	if (rfid_reader_claim(job->reader) ||
	    rfid_card_select(job->reader, &job->uid))
		exit(finish_call(job->reader, "select", -1));
	if (job->wanted.len &&
	    memcmp(&job->wanted, &job->uid, sizeof(job->uid)))
		exit(fail("another card is on the reader: %s",
			  hex_format(text, job->uid.bytes, job->uid.len)));
}

static int open_sector(const struct job *job, unsigned int block)
{
	return rfid_mifare_authenticate(job->reader, &job->uid, block,
					job->key_type, job->key);
}

static unsigned int place_argument(const char *what, const char *text)
{
	return number_argument(what, text, 0, UNITS - 1);
}

static size_t count_argument(const char *text, unsigned int first)
{
	return text ? number_argument("COUNT", text, 1, UNITS - first) : 1;
}

static int show_uid(struct job *job)
{
	struct out out;

	select_card(job);
	out = begin_result(&job->options, "card", OUT_LINE);
	out_hex(&out, "id", job->uid.bytes, job->uid.len);
	out_end(&out);
	return 0;
}

static int read_blocks(struct job *job)
{
	unsigned int first = place_argument("BLOCK", job->arguments[0]);
	unsigned int end = first + count_argument(job->arguments[1], first);
	uint8_t data[RFID_MIFARE_BLOCK_SIZE];

	select_card(job);
	for (unsigned int block = first; block < end; block++) {
		if ((block == first || rfid_mifare_is_trailer(block - 1)) &&
		    open_sector(job, block))
			return -1;
		if (rfid_mifare_read(job->reader, block, data))
			return -1;
		print_memory(&job->options, "block", block, data, sizeof(data),
			     1);
	}
	return 0;
}

static int write_block(struct job *job)
{
	unsigned int block = place_argument("BLOCK", job->arguments[0]);
	uint8_t data[RFID_MIFARE_BLOCK_SIZE];

	/* A trailer holds keys, which can come from a file. */
	secret_argument(
		"HEX", job->arguments[1][0] == '@' ? NULL : job->arguments[1],
		job->arguments[1][0] == '@' ? job->arguments[1] + 1 : NULL,
		data, sizeof(data));
	if (rfid_mifare_is_trailer(block))
		confirm(&job->options,
			"block %u holds its sector's keys, and a mistake locks it for ever",
			block);
	select_card(job);
	return open_sector(job, block) ?:
		       rfid_mifare_write(job->reader, block, data,
					 RFID_CARD_FORCE);
}

static int32_t amount_argument(const char *text, bool may_be_negative)
{
	long long min = may_be_negative ? INT32_MIN : 0, value;

	if (!text_to_number(text, min, INT32_MAX, &value))
		exit(usage_error("N: '%s' is not a number from %lld to %d",
				 text, min, INT32_MAX));
	return value;
}

static int change_value(struct job *job, unsigned int block)
{
	enum {
		SET,
		ADD,
		SUBTRACT,
		COPY
	};
	static const char *const changes[] = { "set", "add", "subtract",
					       "copy-from" };
	unsigned int change = word_argument("the change", job->arguments[1],
					    changes, ARRAY_SIZE(changes));
	const char *text = job->arguments[2];
	int32_t number;

	if (!text)
		exit(usage_error("an argument is missing"));
	number = change == COPY ? (int32_t)place_argument("N", text) :
				  amount_argument(text, change == SET);
	select_card(job);
	if (open_sector(job, block))
		return -1;
	if (change == SET)
		return rfid_mifare_set_value(job->reader, block, number);
	if (change == COPY)
		return rfid_mifare_copy_value(job->reader, number, block);
	return rfid_mifare_add_value(job->reader, block,
				     change == ADD ? number : -number);
}

static int use_value(struct job *job)
{
	unsigned int block = place_argument("BLOCK", job->arguments[0]);
	struct out out;
	int32_t value;

	if (job->arguments[1])
		return change_value(job, block);
	select_card(job);
	if (open_sector(job, block) ||
	    rfid_mifare_get_value(job->reader, block, &value))
		return -1;
	out = begin_result(&job->options, "value", OUT_LINE);
	out_uint(&out, "block", block);
	out_int(&out, "value", value);
	out_end(&out);
	return 0;
}

static int read_pages(struct job *job)
{
	unsigned int first = place_argument("PAGE", job->arguments[0]);
	size_t count = count_argument(job->arguments[1], first);
	uint8_t data[UNITS * RFID_ULTRALIGHT_PAGE_SIZE];

	select_card(job);
	if (rfid_ultralight_read(job->reader, first, data, count))
		return -1;
	print_memory(&job->options, "page", first, data,
		     RFID_ULTRALIGHT_PAGE_SIZE, count);
	return 0;
}

static int write_page(struct job *job)
{
	unsigned int page = place_argument("PAGE", job->arguments[0]);
	uint8_t data[RFID_ULTRALIGHT_PAGE_SIZE];

	hex_argument("HEX", job->arguments[1], data, sizeof(data),
		     sizeof(data));
	if (page < RFID_ULTRALIGHT_FIRST_USER_PAGE)
		confirm(&job->options, "a write to page %u cannot be undone",
			page);
	select_card(job);
	return rfid_ultralight_write(job->reader, page, data, RFID_CARD_FORCE);
}

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option known[] = {
		{ "uid", required_argument, NULL, 'u' },
		{ "key", required_argument, NULL, 'k' },
		{ "key-file", required_argument, NULL, 'f' },
		{ "key-type", required_argument, NULL, 't' },
		LINE_OPTIONS,
		JSON_OPTION,
		YES_OPTION,
		{ 0 },
	};
	static const char *const types[] = { "a", "b" };
	const char *key = NULL, *file = NULL;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'u')
			job->wanted = id_argument("--uid", optarg, 4, 10);
		else if (option == 'k')
			key = optarg;
		else if (option == 'f')
			file = optarg;
		else if (option == 't')
			job->key_type = word_argument("--key-type", optarg,
						      types, ARRAY_SIZE(types));
		else
			call_option(&job->options, option);
	}
	memset(job->key, 0xFF, sizeof(job->key));
	secret_argument("--key", key, file, job->key, sizeof(job->key));
}

static int run_card(int argc, char **argv)
{
	static const char *const words[] = {
		"uid", "read", "write", "value", "read-pages", "write-page"
	};
	static const struct {
		int (*run)(struct job *job);
		int min;
		int max;
	} actions[] = {
		{ show_uid, 0, 0 },    { read_blocks, 1, 2 },
		{ write_block, 2, 2 }, { use_value, 1, 3 },
		{ read_pages, 1, 2 },  { write_page, 2, 2 },
	};
	struct job job = { .options = CALL_DEFAULTS };
	unsigned int action;
	int result;

	parse_options(&job, argc, argv);
	action = action_argument(argc, argv, words, ARRAY_SIZE(words));
	expect_arguments(argc, argv, 1 + actions[action].min,
			 1 + actions[action].max);
	job.device = argv[optind];
	job.arguments = argv + optind + 1;
	result = actions[action].run(&job);

	/* A card that is left selected would miss the scan's next poll. */
	if (!result)
		rfid_card_halt(job.reader);
	return finish_call(job.reader, words[action], result);
}

SUBCOMMAND(
	"card", "read or write a Mifare Classic or Ultralight card",
	"rfidctl card uid [OPTION...] DEV\n"
	"rfidctl card read [OPTION...] DEV BLOCK [COUNT]\n"
	"rfidctl card write [OPTION...] DEV BLOCK HEX|@FILE\n"
	"rfidctl card value [OPTION...] DEV BLOCK [set|add|subtract|copy-from N]\n"
	"rfidctl card read-pages [OPTION...] DEV PAGE [COUNT]\n"
	"rfidctl card write-page [OPTION...] DEV PAGE HEX\n"
	"\n"
	"Classic cards have blocks of 16 bytes, Ultralight cards pages of 4. Write --\n"
	"before a negative N.\n"
	"\n"
	"  --uid HEX        fail if another card is on the reader\n"
	"  --key HEX        the sector's key; FFFFFFFFFFFF by default\n"
	"  --key-file FILE  the same from a file, or - for standard input\n"
	"  --key-type a|b   which key it is; a by default\n"
	"  --yes            needed for a sector's trailer, and for pages 0 to 3\n" LINE_USAGE
		JSON_USAGE,
	run_card);
