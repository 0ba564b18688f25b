// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl probe: prints the attach command for the reader on a port. */
#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/probe.h"
#include "rfidctl/shared/subcommand.h"

/* So that the line can be pasted into a shell. */
static void print_shell_word(const char *word)
{
	bool plain = true;

	for (const char *c = word; *c; c++)
		plain &= isalnum((unsigned char)*c) || strchr("/._:+-", *c);
	if (*word == '-')
		fputs("./", stdout);
	if (plain) {
		fputs(word, stdout);
		return;
	}
	putchar('\'');
	while (*word) {
		size_t len = strcspn(word, "'");

		text_print(stdout, word, len);
		word += len;
		if (*word) {
			fputs("'\\''", stdout);
			word++;
		}
	}
	putchar('\'');
}

static void print_result(const char *tty, const struct probe_result *result,
			 bool json)
{
	struct out out = { .style = OUT_JSON };

	if (!json) {
		printf("rfidctl attach --protocol %s --baud %u %s",
		       protocol_name(result->protocol), result->baud,
		       result->echo ? "--echo " : "");
		print_shell_word(tty);
		putchar('\n');
		flush_output();
		return;
	}
	out_begin(&out);
	out_string(&out, "type", "probe");
	out_string(&out, "tty", tty);
	out_string(&out, "protocol", protocol_name(result->protocol));
	out_uint(&out, "baud", result->baud);
	out_bool(&out, "echo", result->echo);
	out_bool(&out, "unasked", result->unasked);
	out_end(&out);
}

static int run_probe(int argc, char **argv)
{
	static const struct option known[] = {
		{ "baud", required_argument, NULL, 'b' },
		{ "json", no_argument, NULL, 'j' },
		{ 0 },
	};
	struct probe_result result;
	unsigned int baud = 0;
	bool json = false;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'b')
			baud = number_argument("--baud", optarg, 50, 12000000);
		else
			json = true;
	}
	expect_arguments(argc, argv, 1, 1);
	if (probe_tty(argv[optind], baud, &result))
		return EXIT_FAILURE;
	print_result(argv[optind], &result, json);
	return EXIT_SUCCESS;
}

SUBCOMMAND(
	"probe", "find the protocol and speed of the reader on a port",
	"rfidctl probe [--baud N] [--json] TTY\n"
	"\n"
	"Listens, then sends each protocol's harmless probe, and prints the attach\n"
	"command to use. Needs no module, and leaves the port's settings as they were.\n"
	"Use it only on a port with a reader: other devices may mind the bytes.\n"
	"\n"
	"  --baud N         try this speed alone\n"
	"  --json           print the result as an object\n",
	run_probe);
