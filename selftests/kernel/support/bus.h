/* SPDX-License-Identifier: GPL-2.0-only */
/* A rig whose far end is rfidsim, with readers that are deaf while busy. */
#ifndef SELFTESTS_BUS_H
#define SELFTESTS_BUS_H

#include "rig.h"

#define CARD "3039606303C74380001A0559"
#define OTHER_CARD "3039606303C74380001A055A"

/* Starts of lines in rfidsim's log */
#define CLOSED "relay 1 closed"
#define RELEASED "relay 1 open"
#define R2000_POLLED "command 0089"

struct bus {
	struct rig *rig;
	pid_t pid;
	int control;
	int log_fd;
	char *log;
	size_t log_len;
	size_t answered; /* where the answer to the last control word ends */
};

/* The field starts empty. @options are rfidsim's, parted by spaces. */
struct bus *bus_start(const char *protocol, const char *options);
struct bus *bus_start_on(const char *path, const char *far_path,
			 const char *protocol, const char *options);
void bus_stop(struct bus *bus);

/* Waits until the words are obeyed, and gives the time of that. */
u64 bus_tell(struct bus *bus, const char *words);

/* Of the log's lines that start like this: how many, and when the last was. */
unsigned int bus_count(struct bus *bus, const char *start);
u64 bus_last_ns(struct bus *bus, const char *start);
/* When the first from @from_ns on was; 0 if there is none. */
u64 bus_next_ns(struct bus *bus, const char *start, u64 from_ns);

void bus_await_more(struct bus *bus, const char *start, unsigned int count);
bool bus_relay_is_closed(struct bus *bus); /* on a bus of one */

/* Lists both cards, and lets them close relay 1. */
void bus_open_gate(struct bus *bus, u32 pulse_ms);

/* A bus with that gate, short pulses, and the scan on for @scanned addresses. */
struct bus *bus_start_doors(const char *protocol, const char *options,
			    const char *scanned);

#endif
