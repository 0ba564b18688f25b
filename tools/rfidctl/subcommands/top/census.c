// SPDX-License-Identifier: GPL-2.0-only
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/queue.h>

#include "census.h"

#define NS_PER_MS 1000000ULL
#define WINDOW_NS (CENSUS_WINDOW_MS * NS_PER_MS)
#define SLOT_NS (WINDOW_NS / 10)
/* The window, and the slot that is being filled. */
#define SLOTS 11

struct meter {
	struct line line; /* first, as the tree compares lines */
	uint64_t last_ns;
	uint64_t slot_reads[SLOTS];
	struct meter *antenna;
	TAILQ_ENTRY(meter) link;
};

struct census {
	uint64_t keep_ns;
	uint64_t overflow_until_ns;
	void *tree; /* of the tags' meters, by id and place */
	TAILQ_HEAD(meter_queue, meter) by_age;
	size_t count;
	struct meter antennas[CENSUS_ANTENNAS_MAX];
	size_t antenna_count;
	struct snapshot snapshot;
};

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_places(const struct place *a, const struct place *b)
{
	return COMPARE(a->address, b->address)	       ?:
		       COMPARE(a->antenna, b->antenna) ?:
		       COMPARE(a->sub_antenna, b->sub_antenna);
}

static int compare_ids(const struct rfid_id *a, const struct rfid_id *b)
{
	return memcmp(a->bytes, b->bytes, MIN(a->len, b->len)) ?:
		       COMPARE(a->len, b->len);
}

static int compare_signals(const struct signal *a, const struct signal *b)
{
	return COMPARE(a->scale, b->scale) ?: COMPARE(a->level, b->level);
}

static int compare_lines(const void *first, const void *second)
{
	const struct line *a = first, *b = second;

	return compare_ids(&a->id, &b->id) ?:
					     compare_places(&a->place, &b->place);
}

static int compare_in_order(const void *first, const void *second, void *how)
{
	const struct line *a = *(const struct line *const *)first;
	const struct line *b = *(const struct line *const *)second;
	const enum census_order *order = how;
	int result = 0;

	if (*order == ORDER_SIGNAL)
		result = compare_signals(&b->signal, &a->signal);
	else if (*order == ORDER_RATE)
		result = COMPARE(b->rate, a->rate);
	return result ?: compare_lines(a, b);
}

static void sort(const struct line **lines, size_t count,
		 enum census_order order)
{
	qsort_r(lines, count, sizeof(*lines), compare_in_order, &order);
}

static void keep_stronger(struct signal *kept, const struct signal *signal)
{
	if (compare_signals(signal, kept) > 0)
		*kept = *signal;
}

static struct signal signal_of(const struct rfid_tag *tag)
{
	if (tag->fields & RFID_HAS_RSSI)
		return (struct signal){ SIGNAL_MBM, tag->rssi_mbm };
	if (tag->fields & RFID_HAS_RSSI_RAW)
		return (struct signal){ SIGNAL_RAW, tag->rssi_raw };
	return (struct signal){ SIGNAL_NONE, 0 };
}

static void count_read(struct meter *meter, const struct rfid_tag *tag,
		       uint64_t time_ns)
{
	uint64_t last_slot = meter->last_ns / SLOT_NS, reads = 1, slot;

	if (tag->fields & RFID_HAS_READ_COUNT && tag->read_count)
		reads = tag->read_count;
	meter->last_ns = MAX(meter->last_ns, time_ns);
	slot = meter->last_ns / SLOT_NS;
	for (uint64_t i = 0; i < MIN(slot - last_slot, SLOTS); i++)
		meter->slot_reads[(slot - i) % SLOTS] = 0;
	meter->slot_reads[slot % SLOTS] += reads;
	meter->line.reads += reads;
	meter->line.signal = signal_of(tag);
	keep_stronger(&meter->line.peak, &meter->line.signal);
}

/* Over whole slots only, or a steady rate would flicker. */
static double rate_of(const struct meter *meter, uint64_t now_ns)
{
	uint64_t slot = now_ns / SLOT_NS, reads = 0;

	for (uint64_t age = 1; age < SLOTS && age <= slot; age++)
		if (slot - age <= meter->last_ns / SLOT_NS)
			reads += meter->slot_reads[(slot - age) % SLOTS];
	return reads * 1000.0 / CENSUS_WINDOW_MS;
}

static struct meter *antenna_at(struct census *census,
				const struct place *place)
{
	struct meter *antenna = census->antennas;

	for (; antenna < census->antennas + census->antenna_count; antenna++)
		if (!compare_places(&antenna->line.place, place))
			return antenna;
	if (census->antenna_count == CENSUS_ANTENNAS_MAX)
		return NULL;
	census->antenna_count++;
	*antenna = (struct meter){ .line.place = *place };
	return antenna;
}

static void drop_oldest(struct census *census)
{
	struct meter *meter = TAILQ_FIRST(&census->by_age);

	TAILQ_REMOVE(&census->by_age, meter, link);
	tdelete(meter, &census->tree, compare_lines);
	census->count--;
	free(meter);
}

static void overflow(struct census *census, uint64_t read_ns)
{
	census->overflow_until_ns =
		MAX(census->overflow_until_ns, read_ns + WINDOW_NS);
}

static struct meter *add_meter(struct census *census, const struct line *line)
{
	struct meter *antenna = antenna_at(census, &line->place);
	struct meter *meter = antenna ? malloc(sizeof(*meter)) : NULL;

	if (!meter)
		return NULL;
	*meter = (struct meter){ .line = *line, .antenna = antenna };
	if (!tsearch(meter, &census->tree, compare_lines)) {
		free(meter);
		return NULL;
	}
	if (census->count == CENSUS_LINES_MAX) {
		overflow(census, TAILQ_FIRST(&census->by_age)->last_ns);
		drop_oldest(census);
	}
	census->count++;
	return meter;
}

void census_add(struct census *census, const struct rfid_tag *tag,
		uint64_t time_ns)
{
	struct line key = { .id = tag->id };
	struct meter **found, *meter;

	if (tag->flags & RFID_TAG_STORED)
		return;
	if (tag->fields & RFID_HAS_ADDRESS)
		key.place.address = tag->address;
	if (tag->fields & RFID_HAS_ANTENNA)
		key.place.antenna = tag->antenna;
	if (tag->fields & RFID_HAS_SUB_ANTENNA)
		key.place.sub_antenna = tag->sub_antenna;

	found = tfind(&key, &census->tree, compare_lines);
	meter = found ? *found : add_meter(census, &key);
	if (!meter) {
		overflow(census, time_ns);
		return;
	}
	if (found)
		TAILQ_REMOVE(&census->by_age, meter, link);
	TAILQ_INSERT_TAIL(&census->by_age, meter, link);
	count_read(meter, tag, time_ns);
	count_read(meter->antenna, tag, time_ns);
}

void census_expect(struct census *census, uint32_t mask)
{
	for (size_t i = 0, known = census->antenna_count; i < known; i++) {
		struct place place = census->antennas[i].line.place;

		if (!place.antenna || place.sub_antenna)
			continue;
		for (place.antenna = 1; place.antenna <= 32; place.antenna++)
			if (mask >> (place.antenna - 1) & 1)
				antenna_at(census, &place);
	}
}

static void snap_antennas(struct census *census, uint64_t now_ns)
{
	struct snapshot *snapshot = &census->snapshot;

	snapshot->rate = 0;
	for (size_t i = 0; i < census->antenna_count; i++) {
		struct line *line = &census->antennas[i].line;

		line->tags = 0;
		line->signal = (struct signal){ 0 };
		line->rate = rate_of(&census->antennas[i], now_ns);
		snapshot->antennas[i] = line;
		snapshot->rate += line->rate;
		snapshot->top_antenna_rate =
			MAX(snapshot->top_antenna_rate, line->rate);
		if (line->peak.scale == SIGNAL_RAW)
			snapshot->top_raw =
				MAX(snapshot->top_raw, line->peak.level);
	}
	snapshot->antenna_count = census->antenna_count;
	sort(snapshot->antennas, snapshot->antenna_count, ORDER_ID);
}

static void snap_line(struct snapshot *snapshot, struct meter *meter,
		      uint64_t now_ns)
{
	struct line *line = &meter->line;

	line->rate = rate_of(meter, now_ns);
	line->tags = now_ns < meter->last_ns + WINDOW_NS;
	if (!line->tags)
		line->signal = (struct signal){ 0 };
	meter->antenna->line.tags += line->tags;
	keep_stronger(&meter->antenna->line.signal, &line->signal);
	snapshot->top_rate = MAX(snapshot->top_rate, line->rate);
	snapshot->lines[snapshot->line_count++] = line;
}

/* The lines must be in the order of their ids. */
static size_t count_tags(const struct snapshot *snapshot)
{
	const struct rfid_id *counted = NULL;
	size_t count = 0;

	for (size_t i = 0; i < snapshot->line_count; i++) {
		const struct line *line = snapshot->lines[i];

		if (line->tags &&
		    (!counted || compare_ids(counted, &line->id))) {
			counted = &line->id;
			count++;
		}
	}
	return count;
}

const struct snapshot *census_snapshot(struct census *census,
				       enum census_order order, uint64_t now_ns)
{
	struct snapshot *snapshot = &census->snapshot;
	struct meter *meter;

	while ((meter = TAILQ_FIRST(&census->by_age)) &&
	       now_ns >= meter->last_ns + census->keep_ns)
		drop_oldest(census);

	snap_antennas(census, now_ns);
	snapshot->line_count = 0;
	for (; meter; meter = TAILQ_NEXT(meter, link))
		snap_line(snapshot, meter, now_ns);
	sort(snapshot->lines, snapshot->line_count, ORDER_ID);
	snapshot->tags = count_tags(snapshot);
	if (order != ORDER_ID)
		sort(snapshot->lines, snapshot->line_count, order);
	snapshot->overflowed = now_ns < census->overflow_until_ns;
	return snapshot;
}

struct census *census_new(unsigned int keep_ms)
{
	struct census *census = calloc(1, sizeof(*census));

	if (!census)
		return NULL;
	census->keep_ns = keep_ms * NS_PER_MS;
	TAILQ_INIT(&census->by_age);
	return census;
}

void census_clear(struct census *census)
{
	while (census->count)
		drop_oldest(census);
	census->antenna_count = 0;
	census->overflow_until_ns = 0;
	memset(&census->snapshot, 0, sizeof(census->snapshot));
}

void census_free(struct census *census)
{
	if (census)
		census_clear(census);
	free(census);
}
