// SPDX-License-Identifier: GPL-2.0-only
/* Clocks, accounts and statistics. */
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define TRACING "/sys/kernel/tracing/"
#define NS_PER_S 1000000000

void result(const char *way, const char *name, double value)
{
	printf("%s.%s %.2f\n", name, way, value);
	fflush(stdout);
}

const char *way_name(enum way way)
{
	static const char *const names[] = {
		[WAY_BASELINE] = "baseline",
		[WAY_BASELINE_FIFO] = "fifo",
		[WAY_NODE] = "driver",
		[WAY_NETLINK] = "netlink",
	};

	return names[way];
}

/* Priority 0 is the normal policy. Children start with that. */
void set_fifo(pid_t pid, int priority)
{
	struct sched_param parameters = { .sched_priority = priority };
	int policy = priority ? SCHED_FIFO | SCHED_RESET_ON_FORK : SCHED_OTHER;

	/* A kernel worker may have ended since it was found. */
	if (sched_setscheduler(pid, policy, &parameters) && errno != ESRCH)
		fail("cannot set the priority of %d: %m", pid);
}

void sleep_until(u64 time_ns)
{
	struct timespec time = { time_ns / NS_PER_S, time_ns % NS_PER_S };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

static int compare(const void *a, const void *b)
{
	const u64 *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

u64 percentile(u64 *samples, size_t count, unsigned int percent)
{
	qsort(samples, count, sizeof(*samples), compare);
	return samples[(count - 1) * percent / 100];
}

static struct usage read_usage(const char *path)
{
	const char *line = read_text(path);
	struct usage usage = {};

	if (line &&
	    sscanf(line, "%llu %*u %llu", &usage.cpu_ns, &usage.wakeups) != 2)
		fail("cannot understand %s", path);
	return usage;
}

struct usage usage_of(pid_t pid)
{
	return read_usage(text("/proc/%d/schedstat", pid));
}

/* Of every task but the caller, which stands for the reader's hardware. */
u64 others_cpu_ns(void)
{
	u64 sum = 0;
	glob_t found;
	size_t i;

	if (glob("/proc/[0-9]*/schedstat", 0, NULL, &found))
		fail("the kernel keeps no scheduler accounts");
	for (i = 0; i < found.gl_pathc; i++)
		if (atoi(found.gl_pathv[i] + strlen("/proc/")) != getpid())
			sum += read_usage(found.gl_pathv[i]).cpu_ns;
	globfree(&found);
	return sum;
}

void tracing(const char *file, const char *value)
{
	FILE *stream = fopen(text(TRACING "%s", file), "w");

	if (!stream || fputs(value, stream) < 0 || fclose(stream))
		fail("cannot write %s to tracing's %s: %m", value, file);
}

void tracing_read(void (*line)(const char *text, void *context), void *context)
{
	FILE *stream = fopen(TRACING "trace", "r");
	char buffer[512];

	if (!stream)
		fail("cannot read the trace: %m");
	while (fgets(buffer, sizeof(buffer), stream))
		if (buffer[0] != '#')
			line(buffer, context);
	fclose(stream);
}
