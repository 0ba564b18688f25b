// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl send: any command by its number. */
#include <errno.h>
#include <rfidtty/commands.h>
#include <string.h>

#include "common/hex.h"
#include "proto/proto.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

struct sending {
	struct rfid_command command;
	const char *what;
	uint8_t data[RFID_DATA_MAX];
	size_t len;
	bool wait;
	unsigned int timeout_ms;
	struct printer printer;
};

/* Manuals write hex bare, and read as decimal it would be another command. */
static uint16_t command_argument(const char *text)
{
	size_t len = strlen(text);

	if (len && len == strspn(text, "0123456789abcdefABCDEF") &&
	    ((len > 1 && *text == '0') || len != strspn(text, "0123456789")))
		exit(usage_error("COMMAND: write hex with its prefix, as 0x%s",
				 text));
	return number_argument("COMMAND", text, 0, UINT16_MAX);
}

static int parse_data(struct sending *sending, char **arguments)
{
	struct problem problem;

	for (; *arguments; arguments++) {
		ssize_t len = hex_parse(*arguments,
					sending->data + sending->len,
					sizeof(sending->data) - sending->len,
					&problem);

		if (len < 0)
			return usage_error("HEX: %s", problem.text);
		sending->len += len;
	}
	return EXIT_SUCCESS;
}

static enum rfid_match match(const struct sending *sending,
			     const struct rfid_frame_record *record)
{
	const struct rfid_proto *proto = rfid_proto_by_id(record->protocol);
	const struct rfid_message request = {
		.data = sending->data,
		.len = sending->len,
		.command = sending->command.command,
		.address = sending->command.address,
		.addressed = sending->command.flags & RFID_COMMAND_HAS_ADDRESS,
	};
	const struct rfid_frame frame = rfid_frame_of(record);

	return proto && proto->match ? proto->match(&request, &frame) :
				       RFID_MATCH_NO;
}

/* Tag reports flow between the parts, and must not keep this waiting. */
static int print_other_parts(struct sending *sending,
			     struct rfid_reader *reader)
{
	uint64_t wait_ns = 1000000ULL * sending->timeout_ms, deadline_ns;
	struct rfid_info info;

	if (!wait_ns && !rfid_reader_get_info(reader, &info))
		wait_ns = 1000000ULL * info.timeout_ms;
	deadline_ns = monotonic_ns() + wait_ns;
	do {
		const struct rfid_frame_record *frame =
			rfid_reader_receive(reader, sending->timeout_ms);
		enum rfid_match kind;

		if (!frame && errno == ETIMEDOUT)
			break;
		if (!frame)
			return fail_request(reader, sending->what);
		kind = match(sending, frame);
		if (kind == RFID_MATCH_NO)
			continue;
		print_record(&sending->printer, &frame->header, NULL);
		if (kind != RFID_MATCH_PART)
			return EXIT_SUCCESS;
		deadline_ns = monotonic_ns() + wait_ns;
	} while (monotonic_ns() < deadline_ns);
	return fail("%s: the last part of the reply did not come",
		    sending->what);
}

static int transmit(struct sending *sending, struct rfid_reader *reader)
{
	const struct rfid_frame_record *reply = NULL;
	int result, error;

	if (sending->wait)
		result = rfid_reader_request(reader, &sending->command,
					     sending->data, sending->len,
					     sending->timeout_ms, &reply);
	else
		result = rfid_reader_send(reader, &sending->command,
					  sending->data, sending->len);
	error = errno;
	if (reply)
		print_record(&sending->printer, &reply->header, NULL);
	errno = error;
	if (result)
		return fail_request(reader, sending->what);
	if (reply && reply->flags & RFID_FRAME_MORE)
		return print_other_parts(sending, reader);
	return EXIT_SUCCESS;
}

static void parse_options(struct sending *sending, int argc, char **argv)
{
	static const struct option known[] = {
		{ "address", required_argument, NULL, 'a' },
		{ "protocol", required_argument, NULL, 'p' },
		{ "wait", no_argument, NULL, 'w' },
		{ "timeout", required_argument, NULL, 't' },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ 0 },
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		switch (option) {
		case 'a':
			sending->command.flags |= RFID_COMMAND_HAS_ADDRESS;
			sending->command.address = number_argument(
				"--address", optarg, 0, UINT16_MAX);
			break;
		case 'p':
			sending->command.protocol = protocol_argument(optarg);
			break;
		case 't':
			sending->timeout_ms =
				duration_argument_ms("--timeout", optarg, 1000,
						     1, RFID_TIMEOUT_MAX_MS);
			sending->wait = true;
			break;
		case 'w':
			sending->wait = true;
			break;
		default:
			printer_option(&sending->printer, option);
		}
	}
}

static int run_send(int argc, char **argv)
{
	struct sending sending = { 0 };
	struct rfid_reader *reader;
	char what[32];
	int status;

	parse_options(&sending, argc, argv);
	expect_arguments(argc, argv, 2, -1);
	sending.command.command = command_argument(argv[optind + 1]);
	snprintf(what, sizeof(what), "command 0x%02X", sending.command.command);
	sending.what = what;
	status = parse_data(&sending, argv + optind + 2);
	if (status)
		return status;

	reader = open_reader(argv[optind], RFID_OPEN_WRITE);
	if (!reader)
		return EXIT_FAILURE;
	watch_requests(argv[optind],
		       sending.command.flags & RFID_COMMAND_HAS_ADDRESS ?
			       sending.command.address :
			       RFID_ADDRESS_ANY,
		       sending.timeout_ms);
	status = transmit(&sending, reader);
	if (!status && sending.wait)
		status = check_for_echo(reader, what, false);
	rfid_reader_close(reader);
	return status;
}

SUBCOMMAND(
	"send", "send a command by its number",
	"rfidctl send [OPTION...] DEV COMMAND [HEX...]\n"
	"\n"
	"COMMAND is decimal, or hex with 0x. The driver adds length and check to the\n"
	"data in HEX. Nothing asks before a destructive command, as 'rfidctl cmd' does.\n"
	"\n"
	"  --wait           wait for the reply, and print it\n"
	"  --timeout S      wait this long, not the protocol's time; implies --wait\n"
	"  --address N      a bus address, instead of the protocol's broadcast\n"
	"  --protocol P     send only if this is the reader's protocol\n"
	"  --json           print the reply as JSON\n",
	run_send);
