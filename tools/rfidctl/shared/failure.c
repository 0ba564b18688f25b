// SPDX-License-Identifier: GPL-2.0-only
/* Collects the evidence on an attached reader, and has it judged. */
#include <errno.h>
#include <rfidtty/commands.h>
#include <string.h>

#include "diagnosis/diagnosis.h"
#include "failure.h"
#include "subcommand.h"
#include "watch.h"

/* A subcommand talks to one reader. */
static struct {
	struct watch *watch;
	int address;
	unsigned int timeout_ms;
} requests;

void watch_requests(const char *name, int address, unsigned int timeout_ms)
{
	watch_close(requests.watch);
	requests.watch = watch_open(name);
	requests.address = address;
	requests.timeout_ms = timeout_ms;
	watch_meanwhile(requests.watch);
}

static struct evidence evidence_on(enum evidence_source source,
				   const struct rfid_info *info,
				   char tty[TTY_PATH_SIZE])
{
	const struct rfid_proto *proto = rfid_proto_by_id(info->protocol);
	struct evidence evidence = {
		.source = source,
		.info = *info,
		.tty = tty_path(tty, info),
		.timeout_ms = requests.timeout_ms,
	};
	char echo[8];

	/* A list of readers does not give it. */
	if (proto && !info->timeout_ms)
		evidence.info.timeout_ms = proto->timeout_ms;
	if (!rfid_device_get_setting(info->device, "echo", echo, sizeof(echo)))
		evidence.echo_dropped = !strcmp(echo, "1");
	return evidence;
}

static int tell(const char *what, const char *lead,
		const struct evidence *evidence)
{
	struct finding finding = diagnose(evidence);

	fail("%s: %s%s", what, lead, finding.text);
	return fail("%s", finding.advice);
}

static int fail_unanswered(struct rfid_reader *reader, const char *what,
			   int error)
{
	unsigned int bytes, frames;
	char tty[TTY_PATH_SIZE];
	struct evidence evidence;
	struct rfid_info info;

	if (rfid_reader_get_info(reader, &info))
		return fail("%s: no reply, and the reader is gone", what);
	evidence = evidence_on(EVIDENCE_REQUEST, &info, tty);
	rfid_reader_get_seen(reader, &bytes, &frames);
	evidence.counters[RFID_COUNTER_BYTES] = bytes;
	evidence.counters[RFID_COUNTER_FRAMES] = frames;
	evidence.counters[RFID_COUNTER_BAD_CHECKS] = error == EBADMSG;
	evidence.counters[RFID_COUNTER_TIMEOUTS] = error == ETIME;
	watch_await_reply(requests.watch, &evidence);
	return tell(what, "no reply; ", &evidence);
}

int check_for_echo(struct rfid_reader *reader, const char *what, bool failed)
{
	char tty[TTY_PATH_SIZE];
	struct evidence evidence;
	struct rfid_info info;

	if (rfid_reader_get_info(reader, &info))
		return EXIT_SUCCESS;
	evidence = evidence_on(EVIDENCE_REQUEST, &info, tty);
	watch_look(requests.watch, requests.address, &evidence);
	if (evidence.echo != ECHO_CERTAIN || evidence.echo_dropped)
		return EXIT_SUCCESS;
	failed = evidence.echo_consented || (failed && evidence.echo_mistaken);
	tell(what,
	     failed ? "the outcome is unknown; " : "warning: ", &evidence);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static const char *request_error_text(int error)
{
	switch (error) {
	case EREMOTEIO:
		return "the reader rejected the command";
	case ENODEV:
		return "the reader was detached or unplugged";
	case EBUSY:
		return "the reader stayed busy; another program has claimed it, or sends too much";
	case ECOMM:
		return "the port takes no output; turn flow control off with 'stty -crtscts -ixon'";
	case ECANCELED:
		return "the reader's protocol has changed";
	case ENOPROTOOPT:
		return "the protocol is not known yet; let the reader report a tag, or run 'rfidctl set DEV protocol=NAME'";
	case EACCES:
		return "the reader has not shown that it speaks m200-alt; try the protocol m200";
	case EOPNOTSUPP:
		return "this reader's protocol cannot do that";
	case EMSGSIZE:
		return "too much data for one frame of this protocol";
	case EINVAL:
		return "the address, the command or a value does not fit this protocol";
	case ENOBUFS:
		return "part of the reply was lost, as it came faster than it was read";
	default:
		return strerror(error);
	}
}

int fail_request(struct rfid_reader *reader, const char *what)
{
	int error = errno;

	if (error == ETIMEDOUT || error == ETIME || error == EBADMSG)
		return fail_unanswered(reader, what, error);
	return check_for_echo(reader, what, true) ?:
		       fail("%s: %s", what, request_error_text(error));
}

static void count(struct evidence *evidence,
		  const struct rfid_device_list *list, size_t index)
{
	for (unsigned int i = 0; i <= RFID_COUNTER_MAX; i++)
		evidence->counters[i] =
			rfid_device_list_get_counter(list, index, i);
}

/* On a bus, a broadcast would have all readers answer at once. */
static int first_address(unsigned int device)
{
	char addresses[256];

	if (rfid_device_get_setting(device, "addresses", addresses,
				    sizeof(addresses)) ||
	    !*addresses)
		return RFID_ADDRESS_ANY;
	return atoi(addresses);
}

static void ask(struct watch *watch, struct evidence *evidence)
{
	unsigned int device = evidence->info.device;
	struct rfid_device_list *list;
	int index;

	if (watch_ask(watch, first_address(device), evidence) &&
	    errno != ETIMEDOUT && errno != ETIME && errno != EBADMSG)
		note("rfid%u: cannot ask: %s", device,
		     request_error_text(errno));
	list = rfid_device_list_new();
	index = list ? device_index(list, device) : -1;
	if (index >= 0)
		count(evidence, list, index);
	rfid_device_list_free(list);
}

struct finding judge_line(const struct rfid_device_list *list, size_t index,
			  enum line_test test)
{
	const struct rfid_info *info = rfid_device_list_get_info(list, index);
	char tty[TTY_PATH_SIZE], name[32];
	struct evidence evidence = evidence_on(EVIDENCE_COUNTERS, info, tty);
	struct watch *watch;

	count(&evidence, list, index);
	if (test == LINE_COUNT ||
	    (test == LINE_LISTEN && !(info->flags & RFID_INFO_SCANNING) &&
	     !diagnose(&evidence).problem))
		return diagnose(&evidence);

	snprintf(name, sizeof(name), "rfid%u", info->device);
	watch = watch_open(name);
	if (test == LINE_LISTEN)
		watch_listen(watch, &evidence);
	else if (watch)
		ask(watch, &evidence);
	else
		note("%s: cannot ask: %s", name, strerror(errno));
	watch_close(watch);
	return diagnose(&evidence);
}
