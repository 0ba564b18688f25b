// SPDX-License-Identifier: GPL-2.0-only
#include "probe_port.h"
#include "signals.h"
#include "subcommand.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define NS_PER_MS 1000000
#define QUIET_MS 40
#define EXCHANGE_BITS 500 /* a probe and a typical reply */

static void found(struct probe_port *port, unsigned int protocol, bool unasked)
{
	if (port->over)
		return;
	port->over = true;
	port->result.protocol = protocol;
	port->result.baud = port->baud;
	port->result.unasked = unasked;
}

static void give_up(struct probe_port *port)
{
	port->over = true;
	port->failed = true;
}

struct tag_sink {
	struct rfid_sink sink;
	bool got_tag;
};

static void got_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	(void)tag;
	((struct tag_sink *)sink)->got_tag = true;
}

static void ignore_gate(struct rfid_sink *sink,
			const struct rfid_gate_event *gate)
{
	(void)sink;
	(void)gate;
}

static void ignore_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	(void)sink;
	(void)input;
}

/* Echoed probes can look like any frame but a tag report. */
static void overheard(struct rfid_framer *framer,
		      const struct rfid_frame *frame)
{
	struct tag_sink sink = { .sink = { got_tag, ignore_gate,
					   ignore_input } };
	struct rfid_session session = {};

	framer->proto->decode(frame, &session, &sink.sink);
	if (sink.got_tag)
		found(((struct probe_listener *)framer)->port,
		      framer->proto->id, true);
}

static struct rfid_message probe_of(const struct rfid_proto *proto)
{
	return (struct rfid_message){
		.command = proto->probe->command,
		.data = proto->probe->data,
		.len = proto->probe->len,
	};
}

static void answered(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	const struct probe_listener *listener = (void *)framer;
	const struct rfid_proto *proto = framer->proto;
	const struct rfid_message probe = probe_of(proto);
	struct probe_port *port = listener->port;
	const struct rfid_proto *named;
	bool is_echo = frame->len == listener->sent_len &&
		       !memcmp(frame->bytes, listener->sent, frame->len);

	if (is_echo || proto->match(&probe, frame) != RFID_MATCH_OK)
		return;
	named = proto->identify ? proto->identify(frame) : proto;
	if (named->probe == proto->probe)
		found(port, named->id, false);
	else
		port->suspect = named;
}

static void reset_listener(struct probe_port *port,
			   const struct rfid_proto *proto)
{
	static const struct rfid_framer_ops overhear = { .frame = overheard };
	static const struct rfid_framer_ops await = { .frame = answered };
	struct probe_listener *listener =
		&port->listeners[proto ? proto->id : 0];

	listener->port = port;
	rfid_framer_init(&listener->framer, proto, RFID_FROM_READER,
			 proto ? &await : &overhear);
}

static void look_for_echo(struct probe_port *port, const u8 *bytes, size_t len)
{
	size_t kept = sizeof(port->heard) - len;

	if (port->heard_len > kept) {
		memmove(port->heard, port->heard + port->heard_len - kept,
			kept);
		port->heard_len = kept;
	}
	memcpy(port->heard + port->heard_len, bytes, len);
	port->heard_len += len;
	for (size_t id = 0; id < PROBE_PROTOCOLS_MAX; id++) {
		const struct probe_listener *listener = &port->listeners[id];

		if (listener->sent_len &&
		    memmem(port->heard, port->heard_len, listener->sent,
			   listener->sent_len))
			port->result.echo = true;
	}
}

/* Without bytes, this says that the line has gone quiet. */
static void feed(struct probe_port *port, const u8 *bytes, size_t len)
{
	for (size_t id = 0; id < PROBE_PROTOCOLS_MAX; id++) {
		struct probe_listener *listener = &port->listeners[id];

		if (id != RFID_PROTOCOL_AUTO && !listener->sent_len)
			continue;
		if (len)
			rfid_framer_feed(&listener->framer, bytes, len, 0);
		else
			rfid_framer_quiet(&listener->framer);
	}
}

static void receive(struct probe_port *port)
{
	u8 bytes[sizeof(port->heard) / 2];
	ssize_t len = read(port->fd, bytes, sizeof(bytes));

	if (len > 0) {
		port->received += len;
		stray_add(&port->stray, bytes, len);
		look_for_echo(port, bytes, len);
		feed(port, bytes, len);
	} else if (!len || errno != EAGAIN) {
		fail("%s was unplugged or hung up", port->tty);
		give_up(port);
	}
}

void probe_port_listen(struct probe_port *port, unsigned int ms)
{
	uint64_t end_ns = monotonic_ns() + (uint64_t)ms * NS_PER_MS;
	struct pollfd fds[] = {
		{ .fd = port->fd, .events = POLLIN },
		{ .fd = port->signals, .events = POLLIN },
	};

	while (!port->over && monotonic_ns() < end_ns) {
		int ready = poll(fds, ARRAY_SIZE(fds), QUIET_MS);

		if (!ready) {
			feed(port, NULL, 0);
		} else if (next_signal(port->signals)) {
			fail("interrupted");
			give_up(port);
		} else if (fds[0].revents) {
			receive(port);
		}
	}
	feed(port, NULL, 0);
}

void probe_port_ask(struct probe_port *port, const struct rfid_proto *proto,
		    unsigned int ms)
{
	struct probe_listener *listener = &port->listeners[proto->id];
	const struct rfid_message probe = probe_of(proto);
	u8 wire[RFID_FRAME_MAX];
	int len = proto->encode(&probe, RFID_FROM_HOST, wire);

	if (port->over || len < 0 || (size_t)len > sizeof(listener->sent))
		return;
	/* "auto" may have settled on an echo, and would then hear nothing. */
	if (port->listeners[RFID_PROTOCOL_AUTO].framer.proto)
		reset_listener(port, NULL);
	reset_listener(port, proto);
	memcpy(listener->sent, wire, len);
	listener->sent_len = len;

	errno = EAGAIN;
	if (write(port->fd, wire, len) != len) {
		fail_errno("cannot write to %s", port->tty);
		give_up(port);
	}
	probe_port_listen(port, ms + EXCHANGE_BITS * 1000 / port->baud);
}

void probe_port_examine(struct probe_port *port)
{
	size_t len = port->stray.len;
	struct stray_verdict verdict;

	for (size_t id = 0; id < PROBE_PROTOCOLS_MAX; id++)
		stray_remove(&port->stray, port->listeners[id].sent,
			     port->listeners[id].sent_len);
	port->echoed += len - port->stray.len;
	verdict = stray_examine(&port->stray, NULL, RFID_FROM_READER);
	port->stray.len = 0;
	port->stray.more = false;

	/* That a speed is too high is no news if lower ones are tried too. */
	if (verdict.cause <= port->verdict.cause ||
	    (verdict.cause <= STRAY_SLOWER && port->baud != port->slowest_baud))
		return;
	port->verdict = verdict;
	port->verdict_baud = port->baud;
}

bool probe_port_set_speed(struct probe_port *port, unsigned int baud)
{
	unsigned int got;

	if (baud == port->baud)
		return true;
	probe_port_examine(port);
	port->baud = 0;
	if (serial_make_raw(port->fd, baud))
		return false;
	/* A UART may come close, and a character survives 2 %. */
	got = serial_speed(port->fd);
	if (got < baud - baud / 50 || got > baud + baud / 50)
		return false;

	tcflush(port->fd, TCIOFLUSH);
	port->baud = baud;
	port->heard_len = 0;
	for (size_t id = 0; id < PROBE_PROTOCOLS_MAX; id++)
		port->listeners[id].sent_len = 0;
	reset_listener(port, NULL);
	return true;
}

static int check_port(struct probe_port *port)
{
	const char *tty = port->tty;
	int discipline;

	if (port->fd < 0)
		return fail_errno("cannot open %s", tty);
	if (ioctl(port->fd, TIOCGETD, &discipline))
		return fail("%s is not a serial port", tty);
	if (discipline != N_TTY)
		return fail("%s is already attached; end that first", tty);
	if (flock(port->fd, LOCK_EX | LOCK_NB))
		return fail("%s is in use; 'rfidctl doctor %s' says by whom",
			    tty, tty);
	if (serial_save(port->fd, &port->saved))
		return fail_errno("cannot read the settings of %s", tty);
	port->signals = catch_signals();
	return port->signals < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

struct probe_port *probe_port_open(const char *tty)
{
	struct probe_port *port = calloc(1, sizeof(*port));

	if (!port) {
		fail_errno("cannot probe");
		return NULL;
	}
	port->tty = tty;
	port->fd = open(tty, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (check_port(port) == EXIT_SUCCESS)
		return port;
	if (port->fd >= 0)
		close(port->fd);
	free(port);
	return NULL;
}

void probe_port_close(struct probe_port *port)
{
	tcflush(port->fd, TCIOFLUSH);
	serial_restore(port->fd, &port->saved);
	close(port->fd);
	close(port->signals);
	free(port);
}
