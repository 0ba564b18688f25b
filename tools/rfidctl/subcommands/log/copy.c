// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "common/log/write.h"
#include "common/moment.h"
#include "copy.h"
#include "rfidctl/shared/backlog.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/row.h"
#include "rfidctl/shared/signals.h"
#include "rfidctl/shared/subcommand.h"

#define BATCH_EVENTS 1000
#define VISIT_TYPES \
	(RFID_SELECT(RFID_RECORD_ARRIVE) | RFID_SELECT(RFID_RECORD_DEPART))

struct copy {
	struct log *log;
	struct log_cursor cursor;
	struct printer printer;
};

static int fail_copy(struct log *log, const char *what)
{
	log->trouble = LOG_PASSING;
	return problem_set(&log->problem, 0, "%s: %s", what, strerror(errno));
}

/* @mark and @number tell the event from all others of its attachment. */
static int append_row(struct copy *copy, const struct row *row, bool visit,
		      const char *mark, uint64_t number)
{
	const struct value *values = row->values;
	char event_id[64], *json = NULL;
	struct log_event event = {
		.time_us = row->time_ns / 1000,
		.event_id = event_id,
		.type = values[KEY_TYPE].bytes,
		.reader =
			values[values[KEY_NAME].present ? KEY_NAME : KEY_DEVICE]
				.bytes,
		.id = values[KEY_ID].bytes,
		.decision = values[KEY_DECISION].bytes,
		.visit = visit,
	};
	size_t len = 0;
	FILE *text = open_memstream(&json, &len);
	int result;

	snprintf(event_id, sizeof(event_id), "%016" PRIX64 "-%s%" PRIu64,
		 copy->cursor.attachment, mark, number);
	if (text)
		print_row_json(text, row);
	if (!text || fclose(text) || !len || json[len - 1] != '\n') {
		result = fail_copy(copy->log, "cannot describe an event");
	} else {
		json[len - 1] = '\0';
		event.json = json;
		result = log_append(copy->log, &event);
	}
	free(json);
	return result;
}

static int append_record(struct copy *copy, const struct rfid_record *record)
{
	struct row row;

	if (!row_from_record(&row, &copy->printer, record, copy->cursor.name))
		return 0;
	return append_row(copy, &row, RFID_SELECT(record->type) & VISIT_TYPES,
			  "", record->seq);
}

struct loss {
	const char *reason;
	uint64_t first; /* the place of the first missing event */
	uint64_t count; /* 0 if it is unknown */
	uint64_t time_ns;
	bool of_visits;
};

static int append_loss(struct copy *copy, const struct loss *loss)
{
	struct rfid_lost_record record = {
		.header.type = RFID_RECORD_LOST,
		.header.device = copy->cursor.device,
		.header.time_ns = loss->time_ns,
		.count = loss->count,
	};
	char mark[32];
	struct row row;

	row_from_record(&row, &copy->printer, &record.header,
			copy->cursor.name);
	row.values[KEY_DEVICE].present = true;
	row.values[KEY_REASON] = (struct value){ .present = true,
						 .bytes = loss->reason,
						 .len = strlen(loss->reason) };
	snprintf(mark, sizeof(mark), "%s-", loss->reason);
	return append_row(copy, &row, loss->of_visits, mark, loss->first);
}

static int append_vanished(struct copy *copy)
{
	struct loss loss = {
		.reason = "vanished",
		.first = copy->cursor.position,
		.time_ns = monotonic_ns(),
	};

	note("rfid%u went away unrecorded; its last events may be lost",
	     copy->cursor.device);
	copy->printer.clock_offset_ns = 0;
	copy->cursor.ended_us = moment_now_us();
	return append_loss(copy, &loss);
}

static int append_kept(struct copy *copy, struct backlog *backlog,
		       const struct rfid_record *record)
{
	const struct rfid_device_record *device = (const void *)record;
	struct loss loss = { .reason = "overwritten",
			     .first = backlog->position,
			     .time_ns = record->time_ns };

	copy->printer.clock_offset_ns = backlog->clock_offset_ns;
	backlog_advance(backlog);
	copy->cursor.position = backlog->position;
	if (record->type == RFID_RECORD_LOST) {
		loss.count = backlog->position - loss.first;
		note("rfid%u: %" PRIu64
		     " events were overwritten before they could be recorded",
		     copy->cursor.device, loss.count);
		return append_loss(copy, &loss);
	}
	if (record->type == RFID_RECORD_DEVICE &&
	    device->state == RFID_STATE_DETACHED)
		copy->cursor.ended_us = moment_now_us();
	return append_record(copy, record);
}

/* The driver keeps no visits, but it counts them, and so a gap shows. */
static int append_visit(struct copy *copy, const struct rfid_record *record)
{
	bool arrival = record->type == RFID_RECORD_ARRIVE;
	uint64_t *last = arrival ? &copy->cursor.arrivals :
				   &copy->cursor.departures;
	struct loss loss = {
		.reason = arrival ? "arrivals" : "departures",
		.first = *last + 1,
		.count = record->type_seq - *last - 1,
		.time_ns = record->time_ns,
		.of_visits = true,
	};

	copy->printer.clock_offset_ns = 0;
	*last = record->type_seq;
	if (loss.count && append_loss(copy, &loss))
		return -1;
	return append_record(copy, record);
}

/* Whatever else the node gives only wakes the recorder. */
static void peek_visit(struct source *source)
{
	const struct rfid_record *record;

	while (!source->visit &&
	       rfid_reader_read(source->reader, &record, 1, 0) > 0)
		if (RFID_SELECT(record->type) & VISIT_TYPES)
			source->visit = record;
}

/*
 * Takes the earlier of the two streams' next events. Returns 1, 0 if both are
 * empty, or -1. An empty stream counts only if it was asked after the other, and
 * the node must have been emptied before the backlog was, or a wake-up is lost.
 */
static int append_next(struct copy *copy, struct source *source,
		       struct backlog *backlog)
{
	const struct rfid_record *kept, *visit;
	int got;

	peek_visit(source);
	got = backlog_peek(backlog, &kept);
	if (got < 0)
		return fail_copy(copy->log, "cannot read the backlog");
	if (got)
		peek_visit(source);
	visit = source->visit;
	if (got && (!visit || kept->seq < visit->seq))
		return append_kept(copy, backlog, kept) ? -1 : 1;
	if (!visit)
		return 0;
	source->visit = NULL;
	return append_visit(copy, visit) ? -1 : 1;
}

/* Returns 1 if there may be more, 0 or -1. */
static int append_batch(struct copy *copy, struct source *source)
{
	struct backlog backlog;
	int got = source->reader ? 1 : 0;

	backlog_start(&backlog, source->reader, copy->cursor.position);
	for (int i = 0; i < BATCH_EVENTS && got > 0 && !copy->cursor.ended_us;
	     i++)
		got = append_next(copy, source, &backlog);
	if (!got && source->detached && !copy->cursor.ended_us)
		return append_vanished(copy);
	return got;
}

int copy_events(struct log *log, struct sources *sources, struct source *source)
{
	struct copy copy = {
		.log = log,
		.cursor = { .attachment = source->attachment,
			    .device = source->device },
		.printer = { .style = PRINT_JSON, .live = true },
	};
	int more;

	if (log_begin(log) || log_get_cursor(log, &copy.cursor) < 0)
		return -1;
	if (*source->name)
		memcpy(copy.cursor.name, source->name, sizeof(source->name));
	more = append_batch(&copy, source);
	if (more < 0 || log_put_cursor(log, &copy.cursor) || log_commit(log))
		return -1;
	source->ready = more;
	if (copy.cursor.ended_us)
		sources_remove(sources, source);
	return 0;
}

int copy_vanished(struct log *log, const struct sources *sources)
{
	struct copy copy = { .log = log,
			     .printer = { .style = PRINT_JSON, .live = true } };
	unsigned int index = 0;
	int got;

	if (log_begin(log))
		return -1;
	while ((got = log_get_unended(log, index, &copy.cursor)) > 0) {
		if (!sources_lack(sources, copy.cursor.attachment,
				  copy.cursor.device))
			index++;
		else if (append_vanished(&copy) ||
			 log_put_cursor(log, &copy.cursor))
			return -1;
	}
	return got < 0 ? -1 : log_commit(log);
}
