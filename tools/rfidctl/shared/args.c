// SPDX-License-Identifier: GPL-2.0-only
/* Options and their values. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <rfidtty.h>
#include <string.h>
#include <strings.h>

#include "args.h"
#include "common/text.h"
#include "subcommand.h"

int next_option(int argc, char **argv, const struct option *options)
{
	int option;

	opterr = 0;
	optopt = 0;
	option = getopt_long(argc, argv, ":", options, NULL);
	if (option == ':')
		exit(usage_error("%s needs a value", argv[optind - 1]));
	if (option != '?')
		return option;

	if (!optopt)
		exit(usage_error("unknown option '%s'", argv[optind - 1]));
	if (!strncmp(argv[optind - 1], "--", 2) &&
	    strchr(argv[optind - 1], '='))
		exit(usage_error("%s takes no value", argv[optind - 1]));
	exit(usage_error("unknown option '-%c'", optopt));
}

void expect_arguments(int argc, char **argv, int min, int max)
{
	if (argc - optind < min)
		exit(usage_error("an argument is missing"));
	if (max >= 0 && argc - optind > max)
		exit(usage_error("unexpected argument '%s'",
				 argv[optind + max]));
}

uint64_t number_argument(const char *what, const char *text, uint64_t min,
			 uint64_t max)
{
	/* A leading zero does not mean octal to people. */
	int base = strncasecmp(text, "0x", 2) ? 10 : 16;
	uint64_t value;
	char *end;

	errno = 0;
	value = strtoull(text, &end, base);
	if (!isdigit((unsigned char)*text) || *end || errno || value < min ||
	    value > max)
		exit(usage_error("%s: '%s' is not a number from %" PRIu64
				 " to %" PRIu64,
				 what, text, min, max));
	return value;
}

unsigned int duration_argument_ms(const char *what, const char *text,
				  unsigned int unit_ms, unsigned int min_ms,
				  unsigned int max_ms)
{
	double ms;

	if (!text_to_ms(text, unit_ms, &ms))
		exit(usage_error(
			"%s: '%s' is not a time, such as 250ms, 2.5s or 10min",
			what, text));
	if (ms < min_ms || ms > max_ms)
		exit(usage_error("%s: '%s' is not from %u to %u ms", what, text,
				 min_ms, max_ms));
	return ms + 0.5;
}

unsigned int word_argument(const char *what, const char *text,
			   const char *const *words, size_t count)
{
	char choices[512] = "";
	size_t i, len = 0;

	for (i = 0; i < count; i++) {
		if (!words[i])
			continue;
		if (!strcasecmp(words[i], text))
			return i;
		if (len < sizeof(choices))
			len += snprintf(choices + len, sizeof(choices) - len,
					"%s%s", len ? ", " : "", words[i]);
	}
	exit(usage_error("%s: '%s' is not one of %s", what, text, choices));
}

unsigned int protocol_argument(const char *text)
{
	const char *names[64];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		names[i] = rfid_protocol_name(i);
	return word_argument("--protocol", text, names, ARRAY_SIZE(names));
}

bool json_option(int argc, char **argv)
{
	static const struct option known[] = {
		{ "json", no_argument, NULL, 'j' },
		{ 0 },
	};
	bool json = false;

	while (next_option(argc, argv, known) != -1)
		json = true;
	return json;
}
