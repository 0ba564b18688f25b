// SPDX-License-Identifier: GPL-2.0-only
/* Plays the reader's side of a capture, with the pauses that it had. */
#include <stdlib.h>

#include "../base/log.h"
#include "../base/options.h"
#include "../base/timer.h"
#include "common/capture.h"
#include "output.h"
#include "replay.h"

static void play(struct timer *timer);

static struct capture_reader *reader; /* NULL when done */
static struct capture_packet packet; /* the next to send */
static u64 gap_ns; /* between the one before and that */
static u64 due_ns; /* 0 before the first, and in a pause */
static unsigned long played;
static struct timer replay_timer = { .fire = play };

static bool read_packet(void)
{
	u64 last_ns = packet.time_ns;
	struct problem problem;
	int result;

	do {
		result = capture_read(reader, &packet, &problem);
		if (result < 0)
			die(EXIT_FAILURE, "%s: %s", options.replay,
			    problem.text);
	} while (result && (packet.from != RFID_FROM_READER || !packet.len));
	gap_ns = packet.time_ns > last_ns ? packet.time_ns - last_ns : 0;
	gap_ns = MIN(gap_ns, WAIT_MAX_MS * NS_PER_MS);
	return result;
}

static void play(struct timer *timer)
{
	if (options.paused)
		due_ns = 0;
	if (options.paused || output_busy())
		return;

	if (packet.kind == CAPTURE_FRAME)
		output_frame(packet.bytes, packet.len);
	else
		output_bytes(packet.bytes, packet.len);
	played++;
	if (read_packet()) {
		due_ns = (due_ns ?: now_ns()) + gap_ns;
		timer_at(timer, due_ns);
		return;
	}
	capture_reader_close(reader);
	reader = NULL;
}

void replay_wake(void)
{
	if (reader && !replay_timer.running)
		timer_at(&replay_timer, now_ns());
}

bool replay_done(void)
{
	static bool logged;

	if (reader || !output_empty())
		return !options.replay;
	if (options.replay && !logged)
		log_line("replayed %lu", played);
	logged = true;
	return true;
}

/* The capture gives protocol and speed where the options do not. */
void replay_open(void)
{
	FILE *file = fopen(options.replay, "re");
	struct problem problem;

	if (!file)
		die(EXIT_FAILURE, "cannot open %s: %s", options.replay,
		    strerror(errno));
	reader = capture_reader_open(file, &problem);
	if (!reader)
		die(EXIT_FAILURE, "%s: %s", options.replay, problem.text);
	if (!read_packet())
		die(EXIT_FAILURE, "%s has nothing that a reader sent",
		    options.replay);
	options.proto = options.proto ?: rfid_proto_by_id(packet.protocol);
	if (!options.baud && packet.baud >= BAUD_MIN && packet.baud <= BAUD_MAX)
		options.baud = packet.baud;
	replay_wake();
}
