/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulator's options, clock, log and line. It has one thread. */
#ifndef SIM_H
#define SIM_H

#include <stdio.h>

#include "bytes.h"
#include "common/problem.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (1U << (n))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define container_of(pointer, type, member) \
	((type *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(n) __attribute__((format(printf, n, (n) + 1)))

#define NS_PER_MS 1000000ULL
#define NS_PER_S 1000000000ULL

#define EXIT_USAGE 2
#define NODES_MAX 32
#define BAUD_MIN 300
#define BAUD_MAX 4000000
#define RATE_MAX 1000000
#define WAIT_MAX_MS 3600000

/* options.c */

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
	unsigned int delay_ms;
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
};

extern struct options options;

void options_parse(int argc, char **argv);
/* @what names it in the message. Returns 0, or -1 with @problem. */
int parse_number(const char *what, const char *text, long long min,
		 long long max, long long *value, struct problem *problem);

/* @number is the quirk's place in its family's list. */
static inline bool quirk(unsigned int number)
{
	return options.quirks & BIT(number);
}

/* log.c */

PRINTF_LIKE(1) void log_line(const char *format, ...);
PRINTF_LIKE(2)
__attribute__((noreturn)) void die(int status, const char *format, ...);
/* Zeroed; dies if there is no memory. */
void *allocate(size_t size);

/* timer.c */

struct timer {
	void (*fire)(struct timer *timer);
	u64 due_ns;
	bool running;
	struct timer *next;
};

u64 now_ns(void);
void timer_at(struct timer *timer, u64 due_ns);
void timer_after_ms(struct timer *timer, u64 ms);
void timer_stop(struct timer *timer);
/* Fires those that are due. */
void timers_run(void);
/* When the next is due, or 0 if none runs. */
u64 timers_next(void);

/* line.c: the pty or tty */

/* Returns a descriptor that is readable when line_service() has work. */
int line_open(void);
const char *line_path(void);
void line_service(void);
/* Returns how many bytes the line took. Room for more ends the wait. */
size_t line_write(const u8 *bytes, size_t len);
/* The host's speed if that matters and is not the reader's; else 0. */
unsigned int line_wrong_speed(void);
/* What is queued still goes out at the old speed. */
void line_set_baud(unsigned int baud);
void line_drained(void);

/* output.c: the queue in front of the line */

void output_frame(const u8 *wire, size_t len);
/* Without faults. */
void output_bytes(const u8 *bytes, size_t len);
/* Without faults, and right at any speed: it never passed the reader. */
void output_echo(const u8 *bytes, size_t len);
void output_flush(void);
bool output_empty(void);
/* Are frames being dropped? */
bool output_full(void);
/* Would another report only wait in the queue? */
bool output_busy(void);

/* noise.c: all that is random comes from the seed */

u32 noise_below(u32 limit);
bool noise_strikes(enum fault fault);
/* Junk, or the start of @frame, to go before @frame. Returns its length. */
size_t noise_before(enum fault fault, const u8 *frame, size_t len, u8 *out);
/* What a UART at @to baud makes of bytes sent at @from. Returns how many. */
size_t noise_resample(const u8 *bytes, size_t len, unsigned int from,
		      unsigned int to, u8 *out, size_t size);

/* control.c and words.c */

void control_open(void);
/* The descriptor to poll before control_read(), or -1. */
int control_fd(void);
void control_read(void);
/* Runs the lines that are not held back. */
void control_run(void);
bool scenario_done(void);

/* What holds back the lines after "wait" and "await". */
struct hold {
	struct timer timer;
	bool (*until)(void);
};

/* Prints those that every family has. */
void words_list(void);
/* Returns 0, or -1 with @problem. */
int words_run(char *line, struct hold *hold, struct problem *problem);

/* replay.c */

void replay_open(void);
/* Goes on, if a pause or a full line was what held it. */
void replay_wake(void);
bool replay_done(void);

/* main.c */

void sim_quit(void);

#endif
