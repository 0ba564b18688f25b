// SPDX-License-Identifier: GPL-2.0-only
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "steady.h"

#define STALL_MS 40
#define WATCH_MS 10
#define TRIES 5
/* A last try that waits in vain still ends before the harness's timeout. */
#define TRYING_MS 60000

void check_equal(long long wanted, long long got, const char *what,
		 const char *file, int line)
{
	if (got != wanted)
		fail("%s:%d: %s is %lld, not %lld", file, line, what, got,
		     wanted);
}

/* The host stops each of the guest's CPUs on its own. */
static void watch_for_stalls(int cpu, atomic_uint *stalls)
{
	cpu_set_t cpus;

	if (start_child())
		return;
	CPU_ZERO(&cpus);
	CPU_SET(cpu, &cpus);
	MUST(sched_setaffinity(0, sizeof(cpus), &cpus));
	for (u64 last = now_ms(), now;; last = now) {
		sleep_ms(WATCH_MS);
		now = now_ms();
		if (now - last > WATCH_MS + STALL_MS)
			++*stalls;
	}
}

static bool passes(void (*body)(void))
{
	pid_t pid = start_child();

	if (!pid) {
		body();
		_exit(EXIT_SUCCESS);
	}
	return !finish_child(pid);
}

void run_steadily(void (*body)(void))
{
	atomic_uint *stalls = mmap(NULL, sizeof(*stalls),
				   PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	u64 since = now_ms();

	if (stalls == MAP_FAILED)
		fail("out of memory");
	for (int cpu = 0; cpu < sysconf(_SC_NPROCESSORS_ONLN); cpu++)
		watch_for_stalls(cpu, stalls);
	for (int try = 1; !passes(body); try++) {
		unsigned int seen = atomic_exchange(stalls, 0);

		if (!seen || try == TRIES || now_ms() - since > TRYING_MS)
			fail("failed at try %d, with %u stalls", try, seen);
		note("the guest stalled %u times; trying again", seen);
	}
}
