// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate's promises, in seeded histories of a bad bus; see ../sim.
 * RFID_SEED=N replays one and tells it; RFID_HISTORIES=N sets their number.
 */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/sim.h"

/* The build without sanitizers goes on where the other leaves off. */
#ifdef __SANITIZE_ADDRESS__
#define FIRST 1
#define USUAL 2000
#define SOAK 50000
#else
#define FIRST 100001
#define USUAL 10000
#define SOAK 1000000
#endif

static u64 number_in(const char *name, u64 otherwise)
{
	const char *text = getenv(name);

	return text && *text ? strtoull(text, NULL, 0) : otherwise;
}

int main(void)
{
	u64 count = number_in("RFID_HISTORIES",
			      number_in("RFID_SOAK", 0) ? SOAK : USUAL);
	long workers = sysconf(_SC_NPROCESSORS_ONLN);
	bool replay = getenv("RFID_SEED"), kept = true;
	u64 first = number_in("RFID_SEED", FIRST);
	int status;

	if (replay)
		count = 1;
	puts("1..1");
	fflush(stdout);
	for (long worker = 0; worker < workers; worker++) {
		pid_t pid = fork();

		kept &= pid >= 0;
		if (pid)
			continue;
		for (u64 i = worker; i < count; i += workers)
			history_run(first + i, replay);
		return EXIT_SUCCESS;
	}
	while (wait(&status) > 0)
		kept &= !status;
	printf("%sok 1 the promises hold in %llu histories\n",
	       kept ? "" : "not ", count);
	return !kept;
}
