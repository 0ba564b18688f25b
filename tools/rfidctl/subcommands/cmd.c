// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl cmd: any command by its name. */
#include <errno.h>
#include <string.h>

#include "cmd_list.h"
#include "common/antennas.h"
#include "common/hex.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/out.h"
#include "rfidctl/shared/subcommand.h"

struct job {
	struct call_options options;
	unsigned int protocol;
	bool list;
	bool dry_run;
	struct rfid_reader *reader;
	const struct rfid_cmd *cmd;
};

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option known[] = {
		{ "protocol", required_argument, NULL, 'p' },
		{ "list", no_argument, NULL, 'l' },
		{ "dry-run", no_argument, NULL, 'n' },
		LINE_OPTIONS,
		JSON_OPTION,
		YES_OPTION,
		{ 0 },
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'p') {
			job->protocol = protocol_argument(optarg);
			if (job->protocol == RFID_PROTOCOL_AUTO)
				exit(usage_error(
					"--protocol: name a protocol"));
		}
		job->list |= option == 'l';
		job->dry_run |= option == 'n';
		call_option(&job->options, option);
	}
	if (job->list && job->dry_run)
		exit(usage_error("choose --list or --dry-run"));
}

static void use_device(struct job *job, const char *name)
{
	struct rfid_info info;

	job->reader = job->list || job->dry_run ?
			      open_reader(name, 0) :
			      open_for_calls(name, &job->options);
	if (!job->reader)
		exit(EXIT_FAILURE);
	if (rfid_reader_get_info(job->reader, &info))
		exit(fail_request(job->reader, name));
	if (info.protocol == RFID_PROTOCOL_AUTO) {
		errno = ENOPROTOOPT;
		exit(fail_request(job->reader, name));
	}
	if (job->protocol && job->protocol != info.protocol)
		exit(fail("%s speaks %s, not %s", name,
			  protocol_name(info.protocol),
			  protocol_name(job->protocol)));
	job->protocol = info.protocol;
}

static void append_word(char *text, size_t size, const char *word)
{
	size_t len = strlen(text);

	snprintf(text + len, size - len, "%s%s", len ? ", " : "", word);
}

static const struct rfid_cmd *command_argument(unsigned int protocol,
					       const char *name)
{
	const struct rfid_cmd *cmd = rfid_cmd_find(protocol, name);
	char similar[200] = "";

	if (cmd)
		return cmd;
	for (size_t i = 0; (cmd = rfid_cmd_at(protocol, i)); i++)
		if (strlen(name) > 2 &&
		    strcasestr(rfid_cmd_get_name(cmd), name))
			append_word(similar, sizeof(similar),
				    rfid_cmd_get_name(cmd));
	fail("%s has no command '%s'", protocol_name(protocol), name);
	if (*similar)
		note("it has %s", similar);
	note("'rfidctl cmd --protocol %s --list' shows them all",
	     protocol_name(protocol));
	exit(EXIT_USAGE);
}

static int refuse_field(const struct job *job, const char *name)
{
	const struct rfid_field *field;
	char names[512] = "";

	for (size_t i = 0;
	     (field = rfid_cmd_get_field(job->cmd, RFID_SIDE_REQUEST, i)); i++)
		append_word(names, sizeof(names), rfid_field_get_name(field));
	fail("%s has no field '%s'; it has %s", rfid_cmd_get_name(job->cmd),
	     name, *names ? names : "none");
	return EXIT_USAGE;
}

static int refuse_request(const struct rfid_values *request)
{
	fail("%s: %s", rfid_cmd_get_name(rfid_values_get_cmd(request)),
	     rfid_values_get_error(request));
	return EXIT_USAGE;
}

static int set_field(const struct job *job, struct rfid_values *request,
		     char *argument)
{
	char *value = strchr(argument, '=');
	char *line = NULL;
	int result, error;
	uint32_t mask;

	/* Not quoted, as it may be a key that lacks its name. */
	if (!value)
		return usage_error("after the command, write FIELD=VALUE");
	*value++ = '\0';
	if (value[0] == '@' && value[1] != '@')
		value = line = read_first_line(value + 1);
	else if (value[0] == '@')
		value++;

	/* A list of antennas is taken wherever their mask is. */
	if (!strcmp(argument, "antennas") && strpbrk(value, ",-") &&
	    antennas_parse(value, &mask))
		result = rfid_values_set_number(request, argument, mask);
	else
		result = rfid_values_parse(request, argument, value);
	error = errno;
	wipe_line(line);
	if (result && error == ENOENT)
		return refuse_field(job, argument);
	return result ? refuse_request(request) : EXIT_SUCCESS;
}

static struct out begin_object(const struct job *job, const char *type)
{
	struct out out = begin_result(&job->options, type, OUT_BLOCK);

	out_string(&out, "protocol", protocol_name(job->protocol));
	out_string(&out, "name", rfid_cmd_get_name(job->cmd));
	out_uint(&out, "command", rfid_cmd_get_code(job->cmd));
	return out;
}

static int print_frame(const struct job *job, struct rfid_values *request)
{
	uint8_t data[RFID_DATA_MAX], wire[RFID_WIRE_MAX];
	int len = rfid_values_encode_frame(request, job->options.address, wire,
					   sizeof(wire));
	struct out out;

	if (len < 0)
		return refuse_request(request);
	if (!job->options.json) {
		hex_print(stdout, wire, len);
		putchar('\n');
		flush_output();
		return EXIT_SUCCESS;
	}
	out = begin_object(job, "request");
	out_hex(&out, "data", data,
		rfid_values_encode(request, data, sizeof(data)));
	out_hex(&out, "wire", wire, len);
	out_end(&out);
	return EXIT_SUCCESS;
}

/* For people, a bare success is shown by the exit status alone. */
static bool tells_more_than_status(const struct rfid_values *reply)
{
	return rfid_values_get_field(reply,
				     rfid_values_get_count(reply, "result"));
}

static void print_reply(const struct rfid_values *reply, void *context)
{
	static bool printed;
	const struct job *job = context;
	struct out out;

	if (!job->options.json) {
		if (!tells_more_than_status(reply))
			return;
		if (printed)
			putchar('\n');
		printed = true;
		out = begin_result(&job->options, "reply", OUT_BLOCK);
		out_values(&out, reply);
		out_end(&out);
		return;
	}
	out = begin_object(job, "reply");
	if (rfid_values_get_status(reply) >= 0)
		out_uint(&out, "status", rfid_values_get_status(reply));
	if (rfid_values_get_error(reply))
		out_string(&out, "error", rfid_values_get_error(reply));
	out_open_object(&out, "fields");
	out_values(&out, reply);
	out_close(&out);
	out_end(&out);
}

static int send_request(struct job *job, const struct rfid_values *request)
{
	unsigned int flags = rfid_cmd_get_traits(job->cmd);
	const char *name = rfid_cmd_get_name(job->cmd);
	struct rfid_reader *reader = job->reader;

	if (rfid_values_is_destructive(request) &&
	    !(flags & RFID_TRAIT_FORBIDDEN))
		confirm(&job->options, "%s is destructive (%s)", name,
			flags & RFID_TRAIT_DESTRUCTIVE ?
				rfid_cmd_get_summary(job->cmd) :
				"a write here can lock the card for ever");
	job->reader = NULL;
	return finish_call(reader, name,
			   rfid_reader_run_each(reader, request, print_reply,
						job));
}

static int run_command(struct job *job, char **arguments)
{
	struct rfid_values *request =
		rfid_values_new(job->protocol, rfid_cmd_get_name(job->cmd));
	int status = EXIT_SUCCESS;

	if (!request)
		return fail_errno("cannot make the request");
	for (; *arguments && !status; arguments++)
		status = set_field(job, request, *arguments);
	if (!status)
		status = job->dry_run ? print_frame(job, request) :
					send_request(job, request);
	rfid_values_free(request);
	return status;
}

static int run_cmd(int argc, char **argv)
{
	struct job job = { .options = CALL_DEFAULTS };
	int status = EXIT_SUCCESS;
	bool offline;

	parse_options(&job, argc, argv);
	offline = job.protocol && (job.list || job.dry_run);
	expect_arguments(argc, argv, !offline + !job.list,
			 job.list ? !offline + 1 : -1);
	if (!offline)
		use_device(&job, argv[optind++]);
	if (optind < argc)
		job.cmd = command_argument(job.protocol, argv[optind++]);

	if (!job.list)
		status = run_command(&job, argv + optind);
	else if (job.cmd)
		describe_command(job.protocol, job.cmd, job.options.json);
	else
		list_commands(job.protocol, job.options.json);
	rfid_reader_close(job.reader);
	return status;
}

SUBCOMMAND(
	"cmd", "run any of a reader's commands by its name",
	"rfidctl cmd [OPTION...] DEV NAME [FIELD=VALUE...]\n"
	"rfidctl cmd --protocol P --dry-run NAME [FIELD=VALUE...]\n"
	"rfidctl cmd --protocol P --list [NAME]\n"
	"\n"
	"Values are written as 26, 0x0F, 250ms, on, 192.0.2.10, or bytes in hex.\n"
	"FIELD=@FILE takes the value from a file's first line, and FIELD=@- from standard\n"
	"input; @@ is a plain @. A command that sets a block of settings keeps the fields\n"
	"that you leave out.\n"
	"\n"
	"  --list           show the commands, or the fields of one\n"
	"  --dry-run        print the frame in hex, and send nothing\n"
	"  --protocol P     with those two, instead of DEV; else DEV must speak it\n"
	"  --yes            send a destructive command\n" LINE_USAGE JSON_USAGE,
	run_cmd);
