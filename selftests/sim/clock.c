// SPDX-License-Identifier: GPL-2.0-only
/* The virtual clock: what is to happen, in order, and the engine's timer. */
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "sim.h"

#define HAPPENINGS_MAX 2048
#define FRAMES_MAX 2048
#define START_NS (100000 * MS)
#define JIFFY_NS (4 * MS)
/* More ticks than this in no time are a timer that spins. */
#define SPIN_LIMIT 1000

struct happening {
	u64 time_ns;
	void (*happen)(void *subject, unsigned int detail);
	void *subject;
	unsigned int detail;
};

struct world world;

static struct happening coming[HAPPENINGS_MAX]; /* the next one is last */
static unsigned int coming_count;
static struct frame frames[FRAMES_MAX], *free_frames;
static unsigned int frames_used;
static u64 asked_ns, timer_ns;
static unsigned int spins;

u64 ktime_get_ns(void)
{
	return world.now_ns;
}

static void say_list(const char *format, va_list arguments)
{
	printf("# %9.3f ", (double)(world.now_ns - START_NS) / MS);
	vprintf(format, arguments);
	putchar('\n');
}

void say_now(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say_list(format, arguments);
	va_end(arguments);
}

void broken(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say_list(format, arguments);
	va_end(arguments);
	printf("# RFID_SEED=%llu replays it\n", world.seed);
	fflush(stdout);
	_exit(EXIT_FAILURE);
}

struct frame *frame_new(const u8 *bytes, size_t len)
{
	struct frame *frame = free_frames;

	if (frame)
		free_frames = frame->next;
	else if (frames_used < FRAMES_MAX)
		frame = &frames[frames_used++];
	if (!frame || len > FRAME_SIZE)
		broken("frames pile up, or are too long");
	frame->next = NULL;
	frame->damaged = false;
	frame->card = NO_CARD;
	frame->len = len;
	memcpy(frame->bytes, bytes, len);
	return frame;
}

void frame_free(struct frame *frame)
{
	frame->next = free_frames;
	free_frames = frame;
}

void clock_reset(void)
{
	world.now_ns = START_NS;
	coming_count = 0;
	free_frames = NULL;
	frames_used = 0;
	asked_ns = RFID_NEVER;
	timer_ns = RFID_NEVER;
}

void at(u64 time_ns, void (*happen)(void *subject, unsigned int detail),
	void *subject, unsigned int detail)
{
	unsigned int place = coming_count++;

	if (coming_count > HAPPENINGS_MAX)
		broken("too much is under way");
	for (; place && coming[place - 1].time_ns <= time_ns; place--)
		coming[place] = coming[place - 1];
	coming[place] = (struct happening){ time_ns, happen, subject, detail };
}

/* As the device does it: only ever forward, and up to a jiffy late. */
static void leave_engine(void)
{
	u64 due_ns = world.gone ? RFID_NEVER : rfid_engine_leave(&world.engine);

	if (due_ns >= asked_ns)
		return;
	asked_ns = due_ns;
	timer_ns = due_ns <= world.now_ns ? world.now_ns :
					    due_ns + below(JIFFY_NS);
}

static void tick(void *unused, unsigned int detail)
{
	asked_ns = RFID_NEVER;
	timer_ns = RFID_NEVER;
	line_survey();
	if (!world.gone)
		rfid_engine_tick(&world.engine);
}

/* Lets the next thing happen. False if that is after @limit_ns. */
bool clock_advance(u64 limit_ns)
{
	struct happening next;

	leave_engine();
	next = (struct happening){ .time_ns = timer_ns, .happen = tick };
	if (coming_count && coming[coming_count - 1].time_ns < timer_ns)
		next = coming[coming_count - 1];
	if (next.time_ns > limit_ns) {
		world.now_ns = max(world.now_ns, limit_ns);
		rfid_engine_enter(&world.engine);
		return false;
	}
	if (next.happen != tick)
		coming_count--;
	spins = next.time_ns > world.now_ns ? 0 : spins + 1;
	if (spins > SPIN_LIMIT)
		broken("the timer spins");

	world.now_ns = max(world.now_ns, next.time_ns);
	promises_check();
	promises_begin_step();
	rfid_engine_enter(&world.engine);
	next.happen(next.subject, next.detail);
	return true;
}
