// SPDX-License-Identifier: GPL-2.0-only
/* rfidsim: plays a serial RFID reader. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>

#include "arguments.h"
#include "bus/bus.h"
#include "bus/power.h"
#include "bus/stream.h"
#include "control/control.h"
#include "control/words.h"
#include "line/input.h"
#include "line/output.h"
#include "line/port.h"
#include "line/replay.h"
#include "scene/populate.h"
#include "scene/walk.h"

/* Closing a pty discards what its other end has not yet taken. */
#define LINGER_MS 500

static void leave(struct timer *timer)
{
	(void)timer;
	exit(EXIT_SUCCESS);
}

static struct timer exit_timer = { .fire = leave };

static bool count_done(void)
{
	static bool logged;

	if (field_spent() && output_empty() && !logged) {
		log_line("done %llu", (unsigned long long)options.count);
		logged = true;
	}
	return logged || !options.count;
}

static void check_done(void)
{
	bool counted = count_done(), replayed = replay_done();

	if (words_quit())
		exit(EXIT_SUCCESS);
	if (options.exit && counted && replayed && scenario_done() &&
	    walks_done() && output_empty() && !exit_timer.running)
		timer_after_ms(&exit_timer, LINGER_MS);
}

static int catch_signals(void)
{
	sigset_t signals;
	int fd;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot catch signals: %s", strerror(errno));
	return fd;
}

static void wait_for_work(struct pollfd *fds, size_t count)
{
	u64 due = timers_next(), now = now_ns();
	u64 left = due > now ? due - now : 0;
	const struct timespec timeout = { left / NS_PER_S, left % NS_PER_S };

	if (ppoll(fds, count, due ? &timeout : NULL, NULL) < 0 &&
	    errno != EINTR)
		die(EXIT_FAILURE, "cannot wait: %s", strerror(errno));
}

static void serve(int signals, int line)
{
	for (;;) {
		struct pollfd fds[] = {
			{ .fd = signals, .events = POLLIN },
			{ .fd = line, .events = POLLIN },
			{ .events = POLLIN },
		};

		timers_run();
		control_run();
		if (output_flush()) {
			streams_wake();
			replay_wake();
		}
		check_done();

		fds[2].fd = control_fd();
		wait_for_work(fds, ARRAY_SIZE(fds));
		if (fds[0].revents)
			return;
		/* A reader that the machine held up has finished meanwhile. */
		timers_run();
		if (fds[1].revents)
			input_service(bus_receive);
		if (fds[2].revents)
			control_read();
	}
}

static void fill_field(void)
{
	struct problem problem;

	tag_generate(options.generated_tags);
	for (unsigned int i = 0; i < options.tag_count; i++)
		if (!tag_add(options.tags[i], &problem))
			die(EXIT_USAGE, "--tag %s: %s", options.tags[i],
			    problem.text);
}

int main(int argc, char **argv)
{
	int signals, line;

	arguments_parse(argc, argv);
	nodes_create();
	fill_field();
	control_open();
	bus_open();
	signals = catch_signals();
	line = port_open();
	log_line("ready %s", port_path());
	nodes_start();
	serve(signals, line);
	return EXIT_SUCCESS;
}
