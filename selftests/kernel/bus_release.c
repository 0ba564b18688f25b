// SPDX-License-Identifier: GPL-2.0-only
/* A relay that the driver closed gets released, however busy its reader is. */
#include <sys/epoll.h>

#include "support/bus.h"
#include "support/steady.h"
#include "support/test.h"

#define CROWD 120
#define ROUND_MS 300
/* It outlasts the freezing of all processes, which comes before the drivers. */
#define LONG_ROUND_MS 900
#define WAKEUP_COUNT "/sys/power/wakeup_count"
#define R2000_OUTPUT 0x61

STEADY_TEST(a_crowd_starves_neither_scan_nor_release)
{
	struct bus *bus =
		bus_start("r2000", text("--delay 10 --tags %d", CROWD));
	struct rig *rig = bus->rig;

	set(rig, "gate_pulse_ms", "500");
	set(rig, "gate_mode", "alarm");
	set(rig, "scan", "1");
	AWAIT(bus_count(bus, RELEASED) || counter(rig, "arrivals") > CROWD);
	bus_await_more(bus, R2000_POLLED, 3);
	CHECK_EQ(CROWD, counter(rig, "arrivals"));
	CHECK_EQ(CROWD, counter(rig, "denied"));
	CHECK(bus_count(bus, CLOSED) < CROWD / 2);
	AWAIT(!bus_relay_is_closed(bus));
}

/* Both acknowledgements are the same bytes. */
static void acknowledge_the_close_after(unsigned int ms)
{
	struct bus *bus = bus_start("r2000", "");

	bus_open_gate(bus, 500);
	bus_tell(bus, text("late-once %u %X", ms, R2000_OUTPUT));
	bus_tell(bus, "add " CARD);
	bus_tell(bus, "report");
	AWAIT(bus_count(bus, RELEASED));
	CHECK_EQ(1, bus_count(bus, CLOSED));
}

STEADY_TEST(a_late_acknowledgement_does_not_confirm_the_release)
{
	acknowledge_the_close_after(650);
}

STEADY_TEST(nor_does_one_that_comes_after_repeated_releases)
{
	acknowledge_the_close_after(1500);
}

/* Returns with the relay closed for a minute, as the only round begins. */
static struct bus *begin_round(struct bus *bus, int round_ms)
{
	struct node *frames = node_open(bus->rig, FRAMES);

	bus_open_gate(bus, RFID_PULSE_MAX_MS);
	bus_tell(bus, text("round %d", round_ms));
	bus_tell(bus, "add " CARD);
	bus_tell(bus, "report");
	AWAIT(next_frame(frames)->command == R2000_OUTPUT);
	node_close(frames);
	CHECK(bus_relay_is_closed(bus));

	set(bus->rig, "poll_ms", "60000");
	set(bus->rig, "scan", "1");
	AWAIT(bus_count(bus, R2000_POLLED));
	return bus;
}

static void interrupt_round(struct bus *bus, void (*interrupt)(struct rig *rig))
{
	interrupt(begin_round(bus, ROUND_MS)->rig);
	AWAIT(!bus_relay_is_closed(bus));
}

STEADY_TEST(a_detach_in_mid_round_releases)
{
	interrupt_round(bus_start("r2000", ""), rig_detach);
}

STEADY_TEST(the_last_close_of_a_uart_in_mid_round_releases)
{
	interrupt_round(bus_start_on(UART, UART_FAR_END, "r2000", ""),
			rig_close_tty);
}

static void change_protocol(struct rig *rig)
{
	set(rig, "protocol", "em4100");
}

STEADY_TEST(a_change_of_protocol_in_mid_round_releases)
{
	interrupt_round(bus_start("r2000", ""), change_protocol);
}

/*
 * The first frame sent turns the suspend back, as in suspend.c. rfidsim is
 * frozen meanwhile, so the driver's records have to show that a reader which
 * had gone on working would have heard the release.
 */
STEADY_TEST(a_suspend_in_mid_round_releases)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLWAKEUP };
	struct bus *bus = bus_start("r2000", "");
	int epoll = MUST(epoll_create1(0));
	u64 release_ns = 0, round_ns, awake_ns;
	struct node *sent;

	round_ns = bus_last_ns(begin_round(bus, LONG_ROUND_MS), R2000_POLLED);
	sent = node_open(bus->rig, SENT);
	MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, sent->fd, &event));
	AWAIT(!write_text(WAKEUP_COUNT, read_text(WAKEUP_COUNT)));
	CHECK_EQ(EBUSY, write_text("/sys/power/state", "freeze"));
	awake_ns = now_ns();

	while (has_record(sent)) {
		const union record *record = next_of(sent, RFID_RECORD_SENT);

		if (record->frame.command == R2000_OUTPUT &&
		    record->header.time_ns < awake_ns)
			release_ns = record->header.time_ns;
	}
	CHECK(release_ns >= round_ns + LONG_ROUND_MS * NS_PER_MS);
	AWAIT(!bus_relay_is_closed(bus));
}

STEADY_TEST(a_pulse_ends_when_its_program_is_killed)
{
	struct bus *bus = bus_start("r2000", "");
	pid_t pid = start_program(
		ARGV("rfidctl", "relay", node_path(bus->rig), "pulse", "2s"));

	AWAIT(bus_count(bus, CLOSED));
	MUST(kill(pid, SIGKILL));
	finish_child(pid);
	AWAIT(!bus_relay_is_closed(bus));
	/* Nor does it end with the program. */
	CHECK(bus_last_ns(bus, RELEASED) - bus_last_ns(bus, CLOSED) >
	      1000 * NS_PER_MS);
}

TEST_HARNESS_MAIN
