// SPDX-License-Identifier: GPL-2.0-only
/* Ports that overstate what they have yet to send, or cannot take it back. */
#include "support/bus.h"
#include "support/gadget.h"
#include "support/steady.h"
#include "support/test.h"

#define N_TTY_ROOM 4095
#define N_TTY_THROTTLES (N_TTY_ROOM - 128)
#define FILLER_SIZE 500
#define FILLERS_MAX 200
#define STUCK_MS 300
#define MARKER "4D41524B"

FIXTURE(port){};

FIXTURE_SETUP(port)
{
}

FIXTURE_TEARDOWN_PARENT(port)
{
	gadget_unplug();
}

/*
 * cdc-acm counts a write in flight as 10 KiB. At this speed they would take
 * longer than the test waits, and the release waits for the close's timeout.
 * Only the counted guest makes sure that the write is still in flight by then.
 */
TEST_F(port, an_unanswered_close_on_cdc_acm_is_released)
{
	const char *path = gadget_plug_acm();
	struct termios termios;
	struct bus *bus;

	if (!path)
		SKIP(return, NO_GADGET);
	bus = bus_start_on(path, GADGET_FAR_END, "r2000", "--tag " CARD);
	MUST(tcgetattr(bus->rig->tty, &termios));
	cfsetspeed(&termios, B1200);
	MUST(tcsetattr(bus->rig->tty, TCSANOW, &termios));

	bus_open_gate(bus, 500);
	bus_tell(bus, "deaf-when-busy 0");
	bus_tell(bus, "late-once 3600000");
	bus_tell(bus, "report");
	AWAIT(bus_count(bus, CLOSED));
	AWAIT(bus_count(bus, RELEASED));
}

static int unread(const struct rig *rig)
{
	int bytes;

	MUST(ioctl(rig->far_end, TIOCINQ, &bytes));
	return bytes;
}

/* A pty admits to no backlog, but has one once its far end is full. */
static bool pty_is_stuck(const struct rig *rig)
{
	return unread(rig) >= N_TTY_ROOM;
}

static void interrupt(int signal)
{
}

/* The gadget goes on taking bytes until its own buffers are full too. */
static bool usb_is_stuck(const struct rig *rig)
{
	const struct sigaction action = { .sa_handler = interrupt };
	int error;

	MUST(sigaction(SIGALRM, &action, NULL));
	ualarm(STUCK_MS * 1000, STUCK_MS * 1000);
	do
		error = ERRNO(tcdrain(rig->tty));
	while (error == EINTR && unread(rig) < N_TTY_THROTTLES);
	ualarm(0, 0);
	return error == EINTR;
}

/* The far end does not read, so commands pile up until the line stands still. */
static void stall(const struct rig *rig, bool (*stuck)(const struct rig *rig))
{
	struct node *node = node_open(rig, 0);

	for (int sent = 0; !stuck(rig); sent++) {
		CHECK(sent < FILLERS_MAX);
		CHECK_EQ(0, send_command(node->fd, RFID_COMMAND_NO_REPLY,
					 CL7206_INFO,
					 text("%0*d", 2 * FILLER_SIZE, 0)));
		sleep_ms(5);
	}
	node_close(node);
}

struct drained {
	size_t len;
	u8 bytes[2 * FILLERS_MAX * FILLER_SIZE];
};

/* Reads what the far end has by now. Has it ever had these bytes? */
static bool drain_to(const struct rig *rig, struct drained *drained,
		     const char *hex)
{
	u8 wanted[16];
	size_t len = from_hex(hex, wanted);

	while (poll_one(rig->far_end, POLLIN, 0) & POLLIN) {
		CHECK(drained->len < sizeof(drained->bytes));
		drained->len +=
			MUST(read(rig->far_end, drained->bytes + drained->len,
				  sizeof(drained->bytes) - drained->len));
	}
	return memmem(drained->bytes, drained->len, wanted, len);
}

static bool marker_passes(const struct rig *rig, int fd,
			  struct drained *drained)
{
	if (drain_to(rig, drained, MARKER))
		return true;
	/* The driver may refuse it while the backlog lasts. */
	send_command(fd, RFID_COMMAND_NO_REPLY, CL7206_INFO, MARKER);
	return false;
}

static bool failed_close_comes_out(struct rig *rig,
				   bool (*stuck)(const struct rig *rig))
{
	static struct drained drained;
	const struct rfid_gate_event *event;
	struct node *gates;

	rig_attach(rig, "cl7206");
	stall(rig, stuck);
	gates = gate_start(rig, 1, 500);
	report(rig, 1);
	do
		event = next_gate(gates);
	while (event->source != RFID_GATE_SOURCE_RELAY ||
	       event->flags & RFID_GATE_RELEASE);
	CHECK(event->error);

	AWAIT(marker_passes(rig, gates->fd, &drained));
	/* The command, the length of its data, and that. */
	return drain_to(rig, &drained,
			text("%04X 0002 " RELAY_CLOSE, CL7206_OUTPUTS));
}

TEST_F(port, a_failed_close_never_leaves_a_pty)
{
	EXPECT_FALSE(failed_close_comes_out(rig_wire(LINE_PTY), pty_is_stuck));
}

TEST_F(port, a_failed_close_never_leaves_usb_serial)
{
	const char *path = gadget_plug_usb_serial();

	if (!path)
		SKIP(return, NO_GADGET);
	EXPECT_FALSE(failed_close_comes_out(
		rig_wire_ports(path, GADGET_FAR_END), usb_is_stuck));
}

TEST_F(port, a_failed_close_never_leaves_cdc_acm)
{
	const char *path = gadget_plug_acm();

	if (!path)
		SKIP(return, NO_GADGET);
	EXPECT_FALSE(failed_close_comes_out(
		rig_wire_ports(path, GADGET_FAR_END), usb_is_stuck));
}

TEST_HARNESS_MAIN
