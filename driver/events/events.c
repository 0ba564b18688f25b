// SPDX-License-Identifier: GPL-2.0-only
/* Numbers records and hands them to open files and to netlink. */

#include <linux/ktime.h>

#include "base/trace.h"
#include "events.h"
#include "multicast.h"

static_assert(sizeof(struct rfid_frame_record) + RFID_FRAME_MAX <=
	      RFID_RECORD_MAX);

void rfid_events_wake(struct rfid_events *events)
{
	events->unannounced = false;
	rfid_queues_announce(&events->queues);
}

static bool selected(const struct rfid_events *events,
		     enum rfid_record_type type)
{
	return READ_ONCE(events->queues.selected) & RFID_SELECT(type);
}

/* Numbers are used up with or without a listener, so that gaps show. */
static void stamp(struct rfid_events *events, struct rfid_record *header,
		  enum rfid_record_type type, u64 time_ns)
{
	header->type = type;
	header->device = events->queues.device;
	header->seq = ++events->seq;
	header->type_seq = ++events->type_seq[type];
	header->time_ns = time_ns;
}

static bool queue_record(struct rfid_events *events,
			 const struct rfid_record *record)
{
	events->unannounced = true;
	return rfid_queues_put(&events->queues, record,
			       &events->counters[RFID_COUNTER_LOST_RECORDS]);
}

static void fill_frame(struct rfid_frame_record *record,
		       const struct rfid_record *header, u16 protocol,
		       const struct rfid_frame *frame)
{
	size_t padded = ALIGN(frame->len, sizeof(u64));

	*record = (struct rfid_frame_record){
		.header = *header,
		.protocol = protocol,
		.flags = frame->flags,
		.address = frame->address,
		.command = frame->command,
		.status = frame->status,
		.len = frame->len,
		.data_offset = frame->data_offset,
		.data_len = frame->data_len,
	};
	record->header.size = sizeof(*record) + padded;
	memcpy_and_pad(record->bytes, padded, frame->bytes, frame->len, 0);
}

static void queue_frame(struct rfid_events *events,
			const struct rfid_record *header, u16 protocol,
			const struct rfid_frame *frame)
{
	struct rfid_frame_record *record = (void *)events->record;

	fill_frame(record, header, protocol, frame);
	queue_record(events, &record->header);
}

void rfid_event_frame_begin(struct rfid_events *events,
			    const struct rfid_frame *frame)
{
	trace_rfid_frame(events->queues.device, frame->command, frame->len);
	stamp(events, &events->frame_header, RFID_RECORD_FRAME, frame->time_ns);
	if (selected(events, RFID_RECORD_FRAME))
		events->deferred = frame;
}

void rfid_event_frame_end(struct rfid_events *events)
{
	if (!events->deferred)
		return;
	queue_frame(events, &events->frame_header, events->protocol,
		    events->deferred);
	events->deferred = NULL;
}

void rfid_event_copy_frame(struct rfid_events *events,
			   const struct rfid_frame *frame,
			   struct rfid_frame_record *record)
{
	fill_frame(record, &events->frame_header, events->protocol, frame);
}

static void parse_sent(struct rfid_events *events,
		       const struct rfid_proto *proto, const u8 *wire,
		       size_t len, struct rfid_frame *frame)
{
	if (!rfid_proto_parse(proto, RFID_FROM_HOST, wire, len, events->scratch,
			      frame))
		*frame = (struct rfid_frame){ .bytes = wire, .len = len };
}

void rfid_event_sent(struct rfid_events *events, const struct rfid_proto *proto,
		     const u8 *wire, size_t len)
{
	struct rfid_record header = {};
	struct rfid_frame frame;

	if (trace_rfid_tx_enabled()) {
		parse_sent(events, proto, wire, len, &frame);
		trace_rfid_tx(events->queues.device, frame.command, len);
	}
	stamp(events, &header, RFID_RECORD_SENT, 0);
	if (!selected(events, RFID_RECORD_SENT))
		return;
	header.time_ns = ktime_get_ns();
	parse_sent(events, proto, wire, len, &frame);
	rfid_event_frame_end(events);
	queue_frame(events, &header, proto->id, &frame);
}

void rfid_event_junk(struct rfid_events *events, const u8 *bytes, size_t len,
		     u64 time_ns)
{
	struct rfid_frame frame = { .bytes = bytes, .len = len };
	struct rfid_record header = {};

	stamp(events, &header, RFID_RECORD_JUNK, time_ns);
	if (selected(events, RFID_RECORD_JUNK))
		queue_frame(events, &header, events->protocol, &frame);
}

bool rfid_event(struct rfid_events *events, enum rfid_record_type type,
		u64 time_ns, const void *body, size_t len)
{
	struct rfid_record *record = (void *)events->record;
	bool kept = RFID_SELECT(type) & RFID_SELECT_KEPT;
	bool to_files = selected(events, type);
	bool queued = false;

	if (events->deferred)
		rfid_event_frame_end(events);
	stamp(events, record, type, time_ns);
	if (kept || to_files) {
		record->size = sizeof(*record) + len;
		memcpy(events->record + sizeof(*record), body, len);
	}
	if (kept) {
		/* A recorder that has just looked there must get the record. */
		rfid_keeper_add(&events->keeper, record);
		to_files = selected(events, type);
	}
	if (to_files)
		queued = queue_record(events, record);
	if (rfid_multicast_wanted(type) && rfid_multicast(record, body))
		events->counters[RFID_COUNTER_LOST_NETLINK]++;
	return queued;
}

static void publish_state(struct rfid_events *events, enum rfid_state state,
			  const struct rfid_target *target)
{
	struct rfid_device_record record = {
		.protocol = events->protocol,
		.state = state,
	};

	if (target && target->addressed) {
		record.fields = RFID_HAS_ADDRESS;
		record.address = target->address;
	}
	strscpy_pad(record.tty, events->tty, sizeof(record.tty));
	strscpy_pad(record.name, events->name, sizeof(record.name));
	rfid_event(events, RFID_RECORD_DEVICE, ktime_get_ns(),
		   (u8 *)&record + sizeof(record.header),
		   sizeof(record) - sizeof(record.header));
}

/* udev can change a new device before its creator gets to announce it. */
void rfid_event_state(struct rfid_events *events, enum rfid_state state,
		      const struct rfid_target *target)
{
	if (!events->type_seq[RFID_RECORD_DEVICE])
		publish_state(events, RFID_STATE_ATTACHED, NULL);
	if (state != RFID_STATE_ATTACHED)
		publish_state(events, state, target);
}

void rfid_event_protocol(struct rfid_events *events, u16 protocol)
{
	events->protocol = protocol;
	rfid_event_state(events, RFID_STATE_PROTOCOL, NULL);
}
