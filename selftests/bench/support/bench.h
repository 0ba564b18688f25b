/* SPDX-License-Identifier: GPL-2.0-only */
/* What the guest's benchmarks share. They play an m200 on a pty. */
#ifndef BENCH_H
#define BENCH_H

#include <stdatomic.h>

#include "kernel/support/reader.h"

#define EPC_SIZE 12
#define REPORT_SIZE 25
#define BYTE_NS 86806 /* at 115200 baud */
#define REPORT_NS ((u64)REPORT_SIZE * BYTE_NS)
#define USUAL_TAGS 200

/* Who stands between the tty and the application. */
enum way {
	WAY_BASELINE,
	WAY_BASELINE_FIFO,
	WAY_NODE,
	WAY_NETLINK,
};

/* Shared between a program under test and the reader. */
struct tally {
	atomic_ullong events;
	atomic_ullong lost;
	atomic_bool ready;
	int stamps[2]; /* if open, a pipe for the time of each event */
};

struct usage {
	u64 cpu_ns;
	u64 wakeups;
};

/* measure.c */
void result(const char *way, const char *name, double value);
const char *way_name(enum way way);
void set_fifo(pid_t pid, int priority);
void sleep_until(u64 time_ns);
u64 percentile(u64 *samples, size_t count, unsigned int percent);
struct usage usage_of(pid_t pid);
u64 others_cpu_ns(void);
void tracing(const char *file, const char *value);
void tracing_read(void (*line)(const char *text, void *context), void *context);

/* traffic.c */
void make_epc(u32 number, u8 *epc);
void make_report(u32 number, u8 *report);
struct rig *start_line(enum way way);
void load_epcs(const struct rig *rig, u32 count);
void load_ruled_epcs(const struct rig *rig, u32 count);
void start_gate(const struct rig *rig, u32 listed);
void acknowledge_relay(const struct rig *rig);

/* programs.c */
struct tally *tally_new(bool with_stamps);
void tally_free(struct tally *tally);
void tally_event(struct tally *tally);
pid_t start_listener(enum way way, struct rig *const *rigs, size_t count,
		     u32 select, struct tally *tally);

/* baseline.c; with @listed it is a gate, and otherwise it counts tags. */
pid_t start_baseline(enum way way, const struct rig *rig, u32 listed,
		     struct tally *tally);

#endif
