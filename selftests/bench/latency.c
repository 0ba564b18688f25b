// SPDX-License-Identifier: GPL-2.0-only
/* From a report's last byte to the relay, and to a program. */
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/bench.h"

#define SAMPLES 2000
#define BUSY_PER_CPU 2
#define BUSY_MAX 256
#define READER_PRIORITY 90
#define WORKER_PRIORITY 60

struct samples {
	u64 ns[SAMPLES];
	size_t count;
	u64 byte_ns; /* when the reader last wrote */
};

/* Uneven, so that reports do not fall in step with the scheduler's tick. */
static void pause_between_tags(void)
{
	sleep_until(now_ns() + 200000 + random() % 800000);
}

/* All but the last byte have been dealt with by the time that this returns. */
static u8 begin_report(const struct rig *rig, u32 number)
{
	u8 report[REPORT_SIZE];

	make_report(number, report);
	write_all(rig->far_end, report, REPORT_SIZE - 1);
	pause_between_tags();
	return report[REPORT_SIZE - 1];
}

static void take_write(const char *line, void *context)
{
	struct samples *samples = context;
	u64 time_ns;
	int pid;

	if (sscanf(line, "%d %*d %llu", &pid, &time_ns) != 2)
		fail("cannot understand the trace: %s", line);
	if (pid == getpid())
		samples->byte_ns = time_ns;
	else if (samples->count < SAMPLES)
		samples->ns[samples->count++] = time_ns - samples->byte_ns;
}

/* One instrument for both: the tracer notes each call of the pty's write. */
static void time_relay(const char *name, enum way way)
{
	struct tally *tally = tally_new(false);
	struct rig *rig = start_line(way);
	struct samples samples = {};
	pid_t program = 0;
	u32 i;

	if (way == WAY_NODE)
		start_gate(rig, SAMPLES);
	else
		program = start_baseline(way, rig, SAMPLES, tally);

	tracing("trace", "");
	tracing("tracing_on", "1");
	for (i = 0; i < SAMPLES; i++) {
		u8 last = begin_report(rig, i);

		write_all(rig->far_end, &last, 1);
		acknowledge_relay(rig);
	}
	tracing("tracing_on", "0");

	if (program)
		kill_child(program);
	rig_free(rig);
	tally_free(tally);
	tracing_read(take_write, &samples);
	if (samples.count != SAMPLES)
		fail("the trace has %zu relay frames", samples.count);
	result(way_name(way), text("%s_median", name),
	       percentile(samples.ns, SAMPLES, 50));
	result(way_name(way), text("%s_p99", name),
	       percentile(samples.ns, SAMPLES, 99));
}

static void time_relays(const char *name)
{
	time_relay(name, WAY_BASELINE);
	time_relay(name, WAY_BASELINE_FIFO);
	time_relay(name, WAY_NODE);
}

/* Those that are not tied to a CPU run the ttys' flip buffers. */
static void set_unbound_workers(int priority)
{
	glob_t found;
	size_t i;

	if (glob("/proc/[0-9]*/comm", 0, NULL, &found))
		fail("cannot list processes");
	for (i = 0; i < found.gl_pathc; i++) {
		const char *name = read_text(found.gl_pathv[i]);

		if (name && !strncmp(name, "kworker/u", strlen("kworker/u")))
			set_fifo(atoi(found.gl_pathv[i] + strlen("/proc/")),
				 priority);
	}
	globfree(&found);
}

static pid_t start_busy(int cpu)
{
	pid_t pid = start_child();
	cpu_set_t cpus;

	if (pid)
		return pid;
	CPU_ZERO(&cpus);
	CPU_SET(cpu, &cpus);
	MUST(sched_setaffinity(0, sizeof(cpus), &cpus));
	for (;;)
		__asm__ volatile(".rept 64\nnop\n.endr");
}

static void time_relays_under_load(void)
{
	int count = BUSY_PER_CPU * sysconf(_SC_NPROCESSORS_ONLN), i;
	pid_t busy[BUSY_MAX];

	if (count > BUSY_MAX)
		fail("too many CPUs");
	for (i = 0; i < count; i++)
		busy[i] = start_busy(i / BUSY_PER_CPU);
	time_relays("busy");
	set_unbound_workers(WORKER_PRIORITY);
	time_relays("tuned");
	set_unbound_workers(0);
	for (i = 0; i < count; i++)
		kill_child(busy[i]);
}

static void time_event(enum way way)
{
	struct tally *tally = tally_new(true);
	struct rig *rig = start_line(way);
	pid_t program = start_listener(way, &rig, 1, READS, tally);
	u64 ns[SAMPLES];
	u32 i;

	for (i = 0; i < SAMPLES; i++) {
		u8 last = begin_report(rig, i % USUAL_TAGS);
		u64 start_ns = now_ns(), end_ns;

		write_all(rig->far_end, &last, 1);
		MUST(read(tally->stamps[0], &end_ns, sizeof(end_ns)));
		ns[i] = end_ns - start_ns;
	}
	kill_child(program);
	rig_free(rig);
	tally_free(tally);
	result(way_name(way), "event", percentile(ns, SAMPLES, 50));
}

int main(void)
{
	/* Hardware does not wait for the scheduler, so neither may the reader. */
	set_fifo(0, READER_PRIORITY);
	time_event(WAY_BASELINE);
	time_event(WAY_BASELINE_FIFO);
	time_event(WAY_NODE);
	time_event(WAY_NETLINK);

	tracing("trace_clock", "mono");
	tracing("options/raw", "1");
	tracing("set_ftrace_filter", "pty_write");
	tracing("current_tracer", "function");
	time_relays("relay");
	time_relays_under_load();
	tracing("current_tracer", "nop");
	tracing("options/raw", "0");
	return 0;
}
