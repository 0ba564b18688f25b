// SPDX-License-Identifier: GPL-2.0-only
/* The queue in front of the line: pacing, and faults in what is sent. */
#include <stdlib.h>

#include "../base/log.h"
#include "../base/timer.h"
#include "noise.h"
#include "output.h"
#include "port.h"

/* As a reader does, drop frames that the host has long stopped taking. */
#define QUEUE_MAX (4 * 1024 * 1024)
#define PAUSES_MAX 4096
#define CHUNK_SIZE 4096
#define SPLIT_PAUSE_MS 2
#define GLUE_WAIT_MS 60
#define BITS_PER_CHARACTER 10
#define PACE_STEP_NS (4 * NS_PER_MS)
#define PACE_LAG_MAX_NS (50 * NS_PER_MS)

/* Bytes that go out in one write, if the line takes them. */
struct chunk {
	struct chunk *next;
	bool pause_after;
	size_t len;
	size_t sent;
	u8 bytes[CHUNK_SIZE];
};

static void resume(struct timer *timer);

static struct chunk *head, *tail;
static size_t queued;
static unsigned int pauses;
static u64 wire_ns; /* with pacing: when the last byte written had left */
static bool gluing; /* the queue waits for one more frame */
static struct timer pause_timer = { .fire = resume };

static void resume(struct timer *timer)
{
	(void)timer;
	gluing = false;
}

bool output_empty(void)
{
	return !head;
}

bool output_full(void)
{
	return queued >= QUEUE_MAX;
}

bool output_busy(void)
{
	if (gluing || !head)
		return false;
	return options.pace || pauses || queued >= CHUNK_SIZE / 2;
}

static void append(const u8 *bytes, size_t len)
{
	if (!len)
		return;
	/* Only a stream that goes straight on makes up for our being late. */
	if (!head && now_ns() - wire_ns > PACE_STEP_NS)
		wire_ns = now_ns();
	if (!head || tail->pause_after || tail->len + len > CHUNK_SIZE) {
		struct chunk *chunk = allocate(sizeof(*chunk));

		*(head ? &tail->next : &head) = chunk;
		tail = chunk;
	}
	memcpy(tail->bytes + tail->len, bytes, len);
	tail->len += len;
	queued += len;
}

void output_turn_round(void)
{
	if (!head)
		wire_ns = now_ns();
}

void output_echo(const u8 *bytes, size_t len)
{
	if (!output_full())
		append(bytes, len);
}

void output_bytes(const u8 *bytes, size_t len)
{
	unsigned int host_speed = port_wrong_speed();
	u8 garbage[CHUNK_SIZE];

	if (output_full())
		return;
	if (!host_speed)
		append(bytes, len);
	else if (options.wrong_speed == WRONG_SPEED_GARBAGE)
		append(garbage,
		       noise_resample(bytes, len, options.baud, host_speed,
				      garbage, sizeof(garbage)));
}

static void send_split(const u8 *bytes, size_t len)
{
	size_t first = 1 + noise_below(len - 1);

	output_bytes(bytes, first);
	if (head && !tail->pause_after && pauses < PAUSES_MAX) {
		tail->pause_after = true;
		pauses++;
	}
	output_bytes(bytes + first, len - first);
}

static void glue(void)
{
	/* Drawn for every frame, or the clock would shift the seed's sequence. */
	bool strikes = noise_strikes(FAULT_GLUE);

	if (gluing) {
		gluing = false;
		timer_stop(&pause_timer);
	} else if (strikes && !pause_timer.running) {
		gluing = true;
		timer_after_ms(&pause_timer, GLUE_WAIT_MS);
	}
}

void output_frame(const u8 *wire, size_t len)
{
	u8 bytes[RFID_FRAME_MAX];

	if (noise_strikes(FAULT_JUNK))
		output_bytes(bytes, noise_before(FAULT_JUNK, wire, len, bytes));
	if (noise_strikes(FAULT_CUT))
		output_bytes(bytes, noise_before(FAULT_CUT, wire, len, bytes));

	memcpy(bytes, wire, len);
	if (noise_strikes(FAULT_FLIP)) {
		u32 bit = noise_below(8 * len);

		bytes[bit / 8] ^= BIT(bit % 8);
	}
	if (len > 1 && noise_strikes(FAULT_SPLIT))
		send_split(bytes, len);
	else
		output_bytes(bytes, len);
	glue();
}

static u64 character_ns(void)
{
	return BITS_PER_CHARACTER * NS_PER_S / options.baud;
}

/* How many of @len bytes a real line would have carried by now. */
static size_t paced(size_t len)
{
	u64 step = MIN(len, PACE_STEP_NS / character_ns() + 1);
	u64 now = now_ns();
	u64 carried;

	wire_ns = MAX(wire_ns, now - PACE_LAG_MAX_NS);
	carried = (now - wire_ns) / character_ns();
	if (carried >= step)
		return MIN(len, carried);
	timer_at(&pause_timer, wire_ns + step * character_ns());
	return 0;
}

static void drop_head(void)
{
	struct chunk *chunk = head;

	if (chunk->pause_after) {
		pauses--;
		timer_after_ms(&pause_timer, SPLIT_PAUSE_MS);
	}
	head = chunk->next;
	free(chunk);
	if (!head)
		port_follow_baud();
}

bool output_flush(void)
{
	if (!head)
		return false;
	while (head && !pause_timer.running) {
		size_t len = head->len - head->sent;
		size_t written;

		if (options.pace)
			len = paced(len);
		if (!len)
			break;
		written = port_write(head->bytes + head->sent, len);
		head->sent += written;
		queued -= written;
		if (options.pace)
			wire_ns += written * character_ns();
		if (written < len)
			break;
		if (head->sent == head->len)
			drop_head();
	}
	return !head;
}

void line_set_baud(unsigned int baud)
{
	options.baud = baud;
	log_line("baud %u", baud);
	if (!head)
		port_follow_baud();
}
