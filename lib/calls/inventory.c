// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The one-shot inventory. It runs whole rounds under the claim, so that even a
 * killed caller leaves no stream running. Tags are taken from frame records:
 * selecting read records would make a reader erase its stored copies.
 */
#include <rfidtty/control.h>
#include <search.h>
#include <stdlib.h>

#include "call.h"
#include "../device/reader.h"

#define TRIES 3
#define QUEUE_SIZE (4 * 1024 * 1024)
#define BATCH 64

struct sighting {
	struct rfid_tag tag;
	unsigned int reads;
};

struct rfid_inventory {
	struct sighting **sightings;
	size_t count;
	size_t room;
	void *by_id; /* a tsearch() tree, which owns the sightings */
};

struct collector {
	struct rfid_sink sink; /* first, so that it leads back here */
	struct rfid_call *call;
	int (*round)(struct rfid_call *call);
	struct rfid_reader *listener;
	struct rfid_inventory *inventory;
	struct rfid_session session;
	struct rfid_scan scan;
	int error;
};

static int compare_ids(const void *a, const void *b)
{
	const struct sighting *left = a, *right = b;

	return memcmp(&left->tag.id, &right->tag.id, sizeof(left->tag.id));
}

static int add_sighting(struct rfid_inventory *inventory,
			const struct rfid_tag *tag)
{
	struct sighting **grown =
		rfid_grow(inventory->sightings, &inventory->room,
			  inventory->count + 1, sizeof(*grown));
	struct sighting *first;

	if (!grown)
		return -1;
	inventory->sightings = grown;
	first = malloc(sizeof(*first));
	if (!first)
		return -1;
	*first = (struct sighting){ .tag = *tag, .reads = 1 };
	if (!tsearch(first, &inventory->by_id, compare_ids)) {
		free(first);
		return -1;
	}
	grown[inventory->count++] = first;
	return 0;
}

static void take_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct collector *collector = (struct collector *)sink;
	struct sighting key = { .tag = *tag };
	struct sighting **found;

	if (tag->flags & RFID_TAG_STORED)
		return;
	found = tfind(&key, &collector->inventory->by_id, compare_ids);
	if (!found) {
		if (add_sighting(collector->inventory, tag))
			collector->error = ENOMEM;
		return;
	}
	(*found)->reads++;
	if (tag->fields & RFID_HAS_RSSI &&
	    tag->rssi_mbm > (*found)->tag.rssi_mbm)
		(*found)->tag = *tag;
}

static void skip_gate(struct rfid_sink *sink,
		      const struct rfid_gate_event *gate)
{
	(void)sink;
	(void)gate;
}

static void skip_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	(void)sink;
	(void)input;
}

static void take_record(struct collector *collector,
			const struct rfid_record *record)
{
	const struct rfid_frame_record *whole = (const void *)record;
	struct rfid_call *call = collector->call;
	struct rfid_frame frame;

	if (record->type == RFID_RECORD_LOST) {
		collector->error = ENOBUFS;
		return;
	}
	if (whole->protocol != call->info.protocol) {
		collector->error = ECANCELED;
		return;
	}
	frame = rfid_frame_of(whole);
	if (rfid_call_is_ours(call, whole))
		call->proto->decode(&frame, &collector->session,
				    &collector->sink);
}

/* Takes what is queued, and what comes within @wait_ms if that was nothing. */
static int collect(struct collector *collector, int wait_ms)
{
	const struct rfid_record *records[BATCH];
	uint64_t start_ns = rfid_now_ns();
	int count;

	do {
		count = rfid_reader_read(collector->listener, records, BATCH,
					 wait_ms);
		for (int i = 0; i < count; i++)
			take_record(collector, records[i]);
		wait_ms = 0;
	} while (count > 0 && records[count - 1]->time_ns < start_ns);

	if (count < 0)
		return -1;
	return collector->error ? rfid_fail(collector->error) : 0;
}

/* One step that fails, as on a missing antenna, does not end the round. */
static int run_scan_round(struct collector *collector)
{
	const struct rfid_frame_record *reply = NULL;
	struct rfid_call *call = collector->call;
	int error = 0;

	for (;;) {
		struct rfid_frame frame = reply ? rfid_frame_of(reply) :
						  (struct rfid_frame){};
		struct rfid_order order = {};

		if (call->proto->scan_next(&collector->scan,
					   reply ? &frame : NULL,
					   &order) != RFID_SCAN_SEND)
			return error ? rfid_fail(error) : 0;

		/* Silence can mean an empty field; the next step then asks. */
		if (error == ETIMEDOUT)
			error = 0;
		if (rfid_call_order(call, &order, &reply)) {
			error = errno;
			if (error != ETIMEDOUT && error != ETIME &&
			    error != EBADMSG && error != EREMOTEIO)
				return -1;
		} else if (reply && rfid_call_accept(call, NULL, reply) &&
			   errno != ENODATA) {
			error = errno;
		}
	}
}

static bool is_worth_a_retry(int error)
{
	return error == ETIMEDOUT || error == ETIME || error == EBADMSG ||
	       error == EPROTO || error == EREMOTEIO || error == EIO;
}

static int run_rounds(struct collector *collector, uint64_t end_ns)
{
	struct rfid_call *call = collector->call;
	int failures = 0;

	do {
		int error = 0;

		rfid_call_recover(call);
		if (collector->round ? collector->round(call) :
				       run_scan_round(collector))
			error = errno;
		if (collect(collector, 0))
			return -1;

		failures = error ? failures + 1 : 0;
		if (error && !is_worth_a_retry(error))
			return rfid_fail(error);
		if (failures == TRIES)
			return collector->inventory->count ? 0 :
							     rfid_fail(error);
	} while (failures || rfid_now_ns() < end_ns);
	return 0;
}

/* For a reader that takes no commands. */
static int only_listen(struct collector *collector, uint64_t end_ns)
{
	uint64_t now_ns;

	while ((now_ns = rfid_now_ns()) < end_ns)
		if (collect(collector, (end_ns - now_ns) / 1000000 + 1))
			return -1;
	return 0;
}

static int gather(struct collector *collector, unsigned int duration_ms)
{
	struct rfid_call *call = collector->call;

	if (call->proto->scan_next && rfid_call_claim(call))
		return -1;
	collector->listener = rfid_reader_reopen(call->reader);
	if (!collector->listener ||
	    rfid_reader_set_queue_size(collector->listener, QUEUE_SIZE))
		return -1;
	if (!call->proto->scan_next)
		return only_listen(collector, rfid_deadline_ns(duration_ms));

	collector->scan.session = &collector->session;
	collector->scan.antennas = rfid_call_antennas(call);
	collector->scan.air = rfid_call_air(call);
	return run_rounds(collector, rfid_deadline_ns(duration_ms));
}

struct rfid_inventory *rfid_call_inventory(struct rfid_call *call,
					   int (*round)(struct rfid_call *call),
					   unsigned int duration_ms)
{
	struct collector collector = {
		.sink = { take_tag, skip_gate, skip_input },
		.call = call,
		.round = round ?: call->ops->round,
		.inventory = calloc(1, sizeof(struct rfid_inventory)),
	};
	int result = collector.inventory ? gather(&collector, duration_ms) : -1;

	rfid_reader_close(collector.listener);
	if (result) {
		rfid_inventory_free(collector.inventory);
		return NULL;
	}
	rfid_call_recover(call);
	return collector.inventory;
}

struct rfid_inventory *rfid_reader_take_inventory(struct rfid_reader *reader,
						  unsigned int duration_ms)
{
	struct rfid_inventory *inventory = NULL;
	struct rfid_call call;

	if (!rfid_call_begin(&call, reader)) {
		if (duration_ms > RFID_TIMEOUT_MAX_MS)
			rfid_call_fail(&call, ERANGE,
				       "an inventory takes up to %d ms",
				       RFID_TIMEOUT_MAX_MS);
		else
			inventory =
				rfid_call_inventory(&call, NULL, duration_ms);
	}
	rfid_call_end(&call, 0);
	return inventory;
}

void rfid_inventory_free(struct rfid_inventory *inventory)
{
	int error = errno;

	if (!inventory)
		return;
	tdestroy(inventory->by_id, free);
	free(inventory->sightings);
	free(inventory);
	errno = error;
}

size_t rfid_inventory_get_count(const struct rfid_inventory *inventory)
{
	return inventory->count;
}

const struct rfid_tag *
rfid_inventory_get_tag(const struct rfid_inventory *inventory, size_t index,
		       unsigned int *reads)
{
	if (index >= inventory->count)
		return NULL;
	if (reads)
		*reads = inventory->sightings[index]->reads;
	return &inventory->sightings[index]->tag;
}
