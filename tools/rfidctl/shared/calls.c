// SPDX-License-Identifier: GPL-2.0-only
/* Options, secrets, failures and output of subcommands that talk to readers. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "args.h"
#include "calls.h"
#include "common/hex.h"
#include "device.h"
#include "failure.h"
#include "out.h"
#include "subcommand.h"

bool call_option(struct call_options *options, int option)
{
	switch (option) {
	case OPTION_ADDRESS:
		options->address =
			number_argument("--address", optarg, 0, UINT16_MAX);
		return true;
	case OPTION_TIMEOUT:
		options->timeout_ms = duration_argument_ms(
			"--timeout", optarg, 1000, 1, RFID_TIMEOUT_MAX_MS);
		return true;
	case OPTION_JSON:
		options->json = true;
		return true;
	case OPTION_YES:
		options->yes = true;
		return true;
	default:
		return false;
	}
}

struct call_options parse_call_options(int argc, char **argv,
				       const struct option *known)
{
	struct call_options options = CALL_DEFAULTS;
	int option;

	while ((option = next_option(argc, argv, known)) != -1)
		call_option(&options, option);
	return options;
}

struct rfid_reader *open_for_calls(const char *name,
				   const struct call_options *options)
{
	struct rfid_reader *reader = open_reader(name, RFID_OPEN_WRITE);

	if (!reader)
		exit(EXIT_FAILURE);
	watch_requests(name, options->address, options->timeout_ms);
	if (!rfid_reader_set_address(reader, options->address) &&
	    !rfid_reader_set_timeout_ms(reader, options->timeout_ms) &&
	    !rfid_reader_select(reader, 0))
		return reader;
	if (errno == EINVAL)
		exit(usage_error("--address: this protocol has no address %d",
				 options->address));
	exit(fail_request(reader, name));
}

int finish_call(struct rfid_reader *reader, const char *what, int result)
{
	const char *error = rfid_reader_get_error(reader);
	bool unsent = rfid_reader_get_status(reader) < 0 &&
		      (errno == EINVAL || errno == ERANGE || errno == EMSGSIZE);
	int status;

	if (result < 0 && !error)
		status = fail_request(reader, what);
	else
		status = check_for_echo(reader, what, result < 0 && !unsent);
	if (result < 0 && !status) {
		fail("%s", error);
		status = unsent ? EXIT_USAGE : EXIT_FAILURE;
	}
	rfid_reader_close(reader);
	return status;
}

void confirm(const struct call_options *options, const char *what, ...)
{
	char text[256];
	va_list args;

	if (options->yes)
		return;
	va_start(args, what);
	vsnprintf(text, sizeof(text), what, args);
	va_end(args);
	fail("%s; add --yes to go ahead", text);
	exit(EXIT_USAGE);
}

unsigned int action_argument(int argc, char **argv, const char *const *words,
			     size_t count)
{
	expect_arguments(argc, argv, 1, -1);
	return word_argument("the action", argv[optind++], words, count);
}

size_t hex_argument(const char *what, const char *text, uint8_t *bytes,
		    size_t min, size_t max)
{
	struct problem problem;
	ssize_t len = hex_parse(text, bytes, max, &problem);

	if (len < 0)
		exit(usage_error("%s: %s", what, problem.text));
	if ((size_t)len < min)
		exit(usage_error("%s: needs %s%zu bytes, not %zd", what,
				 min == max ? "" : "at least ", min, len));
	return len;
}

struct rfid_id id_argument(const char *what, const char *text, size_t min,
			   size_t max)
{
	struct rfid_id id = { 0 };

	id.len = hex_argument(what, text, id.bytes, min, max);
	return id;
}

char *read_first_line(const char *path)
{
	/* One reader for standard input, so that it can give several secrets. */
	static struct text_reader standard_input;
	struct text_reader file = { 0 };
	struct text_reader *reader = strcmp(path, "-") ? &file :
							 &standard_input;
	struct problem problem;
	char *line, *copy;
	int got;

	reader->in = reader == &file ? fopen(path, "re") : stdin;
	if (!reader->in)
		exit(fail_errno("cannot open %s", path));
	got = text_read_line(reader, &line, &problem);
	if (got <= 0)
		exit(fail("%s: %s", reader == &file ? path : "standard input",
			  got ? problem.text : "there is no line to read"));
	copy = strdup(line);
	if (!copy)
		exit(fail_errno("cannot read %s", path));
	explicit_bzero(line, strlen(line));
	if (reader == &file) {
		text_reader_free(reader);
		fclose(file.in);
	}
	return copy;
}

void wipe_line(char *line)
{
	if (line)
		explicit_bzero(line, strlen(line));
	free(line);
}

void secret_argument(const char *what, const char *text, const char *path,
		     uint8_t *bytes, size_t size)
{
	struct problem problem;
	char *line = NULL;
	ssize_t len;

	if (text && path)
		exit(usage_error("give %s or %s-file, not both", what, what));
	if (!text && !path)
		return;
	if (path)
		text = line = read_first_line(path);
	len = hex_parse(text, bytes, size, &problem);
	wipe_line(line);

	/* The problem's text would quote the secret. */
	if (len != (ssize_t)size)
		exit(usage_error("%s takes %zu hex digits", what, 2 * size));
}

struct out begin_result(const struct call_options *options, const char *type,
			enum out_style text_style)
{
	struct out out = { .style = options->json ? OUT_JSON : text_style };

	out_begin(&out);
	if (options->json)
		out_string(&out, "type", type);
	return out;
}

void out_number(struct out *out, const char *key, double number)
{
	if (number == (int64_t)number)
		out_int(out, key, number);
	else
		out_hundredths(out, key,
			       number * 100 + (number < 0 ? -.5 : .5));
}

/* Speeds and such are choices, but their names are numbers. */
static void out_value(struct out *out, const char *key,
		      const struct rfid_values *values,
		      const struct rfid_field *field, size_t index)
{
	const char *name = rfid_field_get_name(field);
	enum rfid_field_type type = rfid_field_get_type(field);
	char text[RFID_TEXT_SIZE];
	double number;

	rfid_values_format(values, name, index, text, sizeof(text));
	if (out->style == OUT_JSON && type == RFID_FIELD_NUMBER &&
	    !rfid_values_get_number(values, name, index, &number))
		out_number(out, key, number);
	else if (type == RFID_FIELD_CHOICE && !text[strspn(text, "0123456789")])
		out_int(out, key, strtoll(text, NULL, 10));
	else
		out_string(out, key, text);
}

void out_values(struct out *out, const struct rfid_values *values)
{
	const struct rfid_field *field;

	for (size_t i = 0; (field = rfid_values_get_field(values, i)); i++) {
		const char *name = rfid_field_get_name(field);
		const char *unit = rfid_field_get_unit(field);

		if (rfid_field_get_flags(field) & RFID_FIELD_FLAG_REPEATS) {
			size_t count = rfid_values_get_count(values, name);

			out_open_list(out, name);
			for (size_t item = 0; item < count; item++)
				out_value(out, NULL, values, field, item);
			out_close(out);
		} else {
			out_value(out, name, values, field, 0);
		}
		if (unit && out->style == OUT_BLOCK)
			printf(" %s", unit);
	}
}

void print_memory(const struct call_options *options, const char *unit,
		  unsigned int first, const uint8_t *data, size_t size,
		  size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct out out = begin_result(options, unit, OUT_LINE);

		out_uint(&out, unit, first + i);
		out_hex(&out, "data", data + i * size, size);
		out_end(&out);
	}
}
