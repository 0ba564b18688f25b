// SPDX-License-Identifier: GPL-2.0-only
/* Attaches a port, sets its reader up, and waits for the end. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "attachment.h"
#include "device.h"
#include "port_guard.h"
#include "probe.h"
#include "signals.h"
#include "subcommand.h"

static int fail_attach(const struct attach_options *options)
{
	const char *tty = options->tty;

	switch (errno) {
	case ENOPKG:
		if (!module_loaded())
			return fail_no_module();
		return fail(
			"another line discipline has taken n_rfid's number; run 'rfidctl doctor'");
	case EPERM:
	case EACCES:
		return fail(
			"%s: permission denied; attaching needs root, or CAP_NET_ADMIN and access to the port",
			tty);
	case ENOTTY:
	case EISDIR:
		return fail("%s is not a serial port", tty);
	case ENOENT:
		return fail(
			"%s does not exist; is the adapter plugged in? See /dev/serial/by-id/",
			tty);
	case EBUSY:
		return fail(
			"%s is already attached or in use; 'rfidctl doctor %s' says by whom",
			tty, tty);
	case ERANGE:
		return fail("%s cannot run at %u baud", tty, options->baud);
	default:
		return fail_errno("cannot attach %s", tty);
	}
}

static int check_name_is_free(const char *name)
{
	int device = name ? rfid_device_find(name) : -1;
	char taken[RFID_NAME_SIZE];

	/* A link in /dev/rfid can outlive its reader for a moment. */
	if (device >= 0 &&
	    !rfid_device_get_setting(device, "name", taken, sizeof(taken)) &&
	    !strcmp(taken, name))
		return fail("rfid%d already has the name %s", device, name);
	return EXIT_SUCCESS;
}

static int set_up(const struct attach_options *options,
		  struct rfid_reader *reader, unsigned int device)
{
	int status = EXIT_SUCCESS;

	if (rfid_reader_select(reader, 0))
		return fail_errno("rfid%u", device);
	if (options->name)
		status = set_setting(device, "name", options->name);
	if (!status && options->echo)
		status = set_setting(device, "echo", "1");
	if (!status && options->setup)
		status = options->setup(reader, device, options->context);
	if (!status && options->scan)
		status = set_setting(device, "scan", "1");
	return status;
}

static void announce(const struct attach_options *options, unsigned int device)
{
	note("%s is rfid%u: %s at %u baud", options->tty, device,
	     protocol_name(options->protocol), options->baud);
	if (options->scan && options->protocol == RFID_PROTOCOL_AUTO)
		note("auto only listens, so the scan waits until the reader reports a tag by itself; --protocol names or probes for one");
	printf("/dev/rfid%u\n", device);
	fflush(stdout); /* a failure must not skip restoring the port */
}

/* The node hangs up with the port, and also if the discipline is replaced. */
static int wait_for_end(const struct attach_options *options, int signals,
			struct rfid_reader *reader, unsigned int device)
{
	struct pollfd fds[] = {
		{ .fd = signals, .events = POLLIN },
		{ .fd = rfid_reader_get_fd(reader) },
		{ .fd = options->work ? options->work_fd : -1,
		  .events = POLLIN },
	};

	for (;;) {
		int caught;

		if (poll(fds, ARRAY_SIZE(fds), -1) < 0 && errno != EINTR)
			return fail_errno("cannot wait");
		caught = next_signal(signals);
		if (caught == SIGHUP && options->reload)
			options->reload(options->context);
		else if (caught)
			return EXIT_SUCCESS;
		else if (fds[1].revents)
			return fail(
				"%s was unplugged or hung up; rfid%u is gone",
				options->tty, device);
		else if (options->work && fds[2].revents)
			options->work(options->context);
	}
}

static int hold(const struct attach_options *options, int signals,
		unsigned int device)
{
	struct rfid_reader *reader;
	char name[32];
	int status;

	snprintf(name, sizeof(name), "rfid%u", device);
	reader = open_reader(name, RFID_OPEN_WRITE);
	if (!reader)
		return EXIT_FAILURE;
	status = set_up(options, reader, device);
	if (!status) {
		announce(options, device);
		status = wait_for_end(options, signals, reader, device);
	}
	rfid_reader_close(reader);
	return status;
}

static int probe_first(struct attach_options *options)
{
	struct probe_result found;

	if (probe_tty(options->tty, options->baud, &found))
		return EXIT_FAILURE;
	options->protocol = found.protocol;
	options->baud = found.baud;
	options->echo |= found.echo;
	return EXIT_SUCCESS;
}

int attach_and_wait(const struct attach_options *given)
{
	struct attach_options options = *given;
	struct rfid_attachment *attachment;
	struct port_guard guard = PORT_UNGUARDED;
	int signals, status;

	if (!module_loaded())
		return fail_no_module();
	if (check_name_is_free(options.name) ||
	    (options.probe && probe_first(&options)))
		return EXIT_FAILURE;
	if (!options.baud)
		options.baud = rfid_protocol_default_baud(options.protocol);
	signal(SIGPIPE, SIG_IGN);
	signals = catch_signals();
	if (signals < 0)
		return EXIT_FAILURE;

	attachment = rfid_attachment_open(options.tty, options.protocol,
					  options.baud);
	if (!attachment)
		status = fail_attach(&options);
	else if (port_guard_begin(&guard, rfid_attachment_get_fd(attachment),
				  options.tty))
		status = EXIT_FAILURE;
	else
		status = hold(&options, signals,
			      rfid_attachment_get_device(attachment));
	rfid_attachment_close(attachment);
	port_guard_end(&guard);
	close(signals);
	return status;
}
