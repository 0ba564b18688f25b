// SPDX-License-Identifier: GPL-2.0-only
/* What a device tells of itself. */

#include "private.h"

static_assert(RFID_LISTED_MAX == RFID_ADDRESSES_MAX);

static void get_info(struct rfid_device *dev, struct rfid_info *info)
{
	const struct rfid_engine *engine = &dev->engine;
	const struct rfid_proto *proto = rfid_engine_proto(engine);

	info->device = engine->index;
	info->protocol = dev->events.protocol;
	info->flags = (engine->bus.scan_wanted ? RFID_INFO_SCANNING : 0) |
		      (rfid_bus_silent(&engine->bus) ? RFID_INFO_SILENT : 0) |
		      (engine->errands.claimer ? RFID_INFO_CLAIMED : 0);
	info->baud = dev->baud;
	info->timeout_ms = proto ? proto->timeout_ms : 0;
	strscpy(info->tty, dev->events.tty, sizeof(info->tty));
	strscpy_pad(info->name, dev->events.name, sizeof(info->name));
}

static void get_counters(const struct rfid_engine *engine, u64 *counters)
{
	const struct rfid_framer_stats *framer = &engine->link.rx.framer.stats;

	memcpy(counters, engine->context.counters,
	       sizeof(engine->context.counters));
	counters[RFID_COUNTER_FRAMES] = framer->frames;
	counters[RFID_COUNTER_SKIPPED_BYTES] = framer->skipped_bytes;
	counters[RFID_COUNTER_BAD_CHECKS] = framer->bad_checks;
	counters[RFID_COUNTER_BAD_LENGTHS] = framer->bad_lengths;
	counters[RFID_COUNTER_TIMEOUTS] = framer->timeouts;
	counters[RFID_COUNTER_LINE_ERRORS] = framer->line_errors;
	counters[RFID_COUNTER_QUIRKS] = framer->quirks;
}

static int look_at_status(struct rfid_device *dev, void *context)
{
	struct rfid_status *status = context;

	get_info(dev, &status->info);
	rfid_gate_get(&dev->engine.gate, &status->gate);
	rfid_device_get_settings(dev, status->settings);
	status->present = dev->engine.gate.presence.present;
	status->address_count =
		rfid_bus_get_addresses(&dev->engine.bus, status->addresses);
	get_counters(&dev->engine, status->counters);
	return 0;
}

int rfid_device_get_status(struct rfid_device *dev, struct rfid_status *status)
{
	memset(status, 0, sizeof(*status));
	return rfid_device_inspect(dev, look_at_status, status);
}

struct tour {
	struct rfid_presence_cursor cursor;
	int (*visit)(const struct rfid_visit *visit, void *context);
	void *context;
};

static int look_at_tags(struct rfid_device *dev, void *context)
{
	struct tour *tour = context;

	return rfid_presence_walk(&dev->engine.gate.presence, &tour->cursor,
				  tour->visit, tour->context);
}

/* Stops at the first error of @visit, and can go on from there later. */
int rfid_device_walk(struct rfid_device *dev, struct rfid_walk *walk,
		     int (*visit)(const struct rfid_visit *, void *),
		     void *context)
{
	struct tour tour = { { walk->bucket, walk->skip }, visit, context };
	int err = rfid_device_inspect(dev, look_at_tags, &tour);

	*walk = (struct rfid_walk){ tour.cursor.bucket, tour.cursor.skip };
	return err;
}
