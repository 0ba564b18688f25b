// SPDX-License-Identifier: GPL-2.0-only
/* What a stream of reports costs: wake-ups and CPU time. */
#include <unistd.h>

#include "support/bench.h"

#define FRAMES_IN_PIECES 1000
#define PIECE 8
#define PALLET_READS 50
#define READER_PRIORITY 90

static void send_in_pieces(const struct rig *rig)
{
	u64 time_ns = now_ns();
	u8 report[REPORT_SIZE];
	size_t at;
	u32 i;

	for (i = 0; i < FRAMES_IN_PIECES; i++) {
		make_report(i % USUAL_TAGS, report);
		for (at = 0; at < REPORT_SIZE; at += PIECE) {
			size_t left = REPORT_SIZE - at;
			size_t len = left < PIECE ? left : PIECE;

			/* No catching up: that would glue the pieces. */
			sleep_until(time_ns + len * BYTE_NS);
			write_all(rig->far_end, report + at, len);
			time_ns = now_ns();
		}
	}
}

static void cost_of_pieces(enum way way)
{
	struct tally *tally = tally_new(false);
	struct rig *rig = start_line(way);
	pid_t program = start_listener(way, &rig, 1, READS, tally);
	struct usage before = usage_of(program), after;
	u64 system_ns = others_cpu_ns();

	send_in_pieces(rig);
	AWAIT(tally->events == FRAMES_IN_PIECES);
	system_ns = others_cpu_ns() - system_ns;
	after = usage_of(program);
	kill_child(program);
	rig_free(rig);
	tally_free(tally);

	result(way_name(way), "pieces_wakeups",
	       (double)(after.wakeups - before.wakeups) / FRAMES_IN_PIECES);
	result(way_name(way), "pieces_program",
	       (double)(after.cpu_ns - before.cpu_ns) / FRAMES_IN_PIECES);
	result(way_name(way), "pieces_system",
	       (double)system_ns / FRAMES_IN_PIECES);
}

/* Whole frames, which favours the baseline: it is woken once for each. */
static void cost_of_pallet(enum way way)
{
	u32 reads = USUAL_TAGS * PALLET_READS, i;
	struct tally *tally = tally_new(false);
	struct rig *rig = start_line(way);
	pid_t program =
		start_listener(way, &rig, 1, ARRIVALS | DEPARTURES, tally);
	u64 wakeups = usage_of(program).wakeups;
	u64 start_ns = now_ns();
	u8 report[REPORT_SIZE];

	for (i = 0; i < reads; i++) {
		make_report(i % USUAL_TAGS, report);
		sleep_until(start_ns + i * REPORT_NS);
		write_all(rig->far_end, report, sizeof(report));
	}
	AWAIT(tally->events >= (way == WAY_NODE ? 2 * USUAL_TAGS : reads));
	result(way_name(way), "pallet", usage_of(program).wakeups - wakeups);
	kill_child(program);
	rig_free(rig);
	tally_free(tally);
}

int main(void)
{
	set_fifo(0, READER_PRIORITY);
	cost_of_pieces(WAY_BASELINE);
	cost_of_pieces(WAY_NODE);
	cost_of_pallet(WAY_BASELINE);
	cost_of_pallet(WAY_NODE);
	return 0;
}
