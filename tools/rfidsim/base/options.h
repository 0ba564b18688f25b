/* SPDX-License-Identifier: GPL-2.0-only */
/* What the command line asked for. */
#ifndef SIM_OPTIONS_H
#define SIM_OPTIONS_H

#include "base.h"
#include "common/problem.h"

#define NODES_MAX 32
#define BAUD_MIN 300
#define BAUD_MAX 4000000
#define RATE_MAX 1000000
#define WAIT_MAX_MS 3600000

enum wrong_speed {
	WRONG_SPEED_IGNORE,
	WRONG_SPEED_DEAF,
	WRONG_SPEED_GARBAGE,
};

enum fault {
	FAULT_SPLIT,
	FAULT_GLUE,
	FAULT_JUNK,
	FAULT_FLIP,
	FAULT_CUT,
	FAULT_KINDS,
};

/* How long a reader takes. Each starts with that of the options. */
struct timing {
	u32 delay_ms; /* before it obeys a command */
	u32 round_ms; /* and more, if that looks for tags */
	u32 late_ms; /* from then to the reply */
	int late_code; /* the command whose replies are late, or ANY_CODE */
	bool late_once;
	u32 startup_ms;
	bool deaf_when_busy;
};

#define ANY_CODE (-1)

/* Control words and commands change some of these later. */
struct options {
	const struct rfid_proto *proto;
	const struct family *family;
	const char *link;
	const char *tty;
	const char *control;
	const char *scenario;
	const char *replay;
	const char **tags;
	unsigned int tag_count;
	unsigned int generated_tags;
	unsigned int baud;
	unsigned int rate;
	struct timing timing;
	unsigned int address_count;
	u16 addresses[NODES_MAX];
	u64 count; /* 0 for no limit */
	u32 seed;
	u32 quirks;
	u8 fault_percent[FAULT_KINDS];
	enum wrong_speed wrong_speed;
	bool pace;
	bool numbered;
	bool unasked;
	bool paused;
	bool exit;
	bool echo;
	bool quiet;
	bool timestamps;
};

extern struct options options;

/* @what names it in the message. Returns 0, or -1 with @problem. */
int parse_number(const char *what, const char *text, long long min,
		 long long max, long long *value, struct problem *problem);

/* @number is the quirk's place in its family's list. */
static inline bool quirk(unsigned int number)
{
	return options.quirks & BIT(number);
}

#endif
