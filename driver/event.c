// SPDX-License-Identifier: GPL-2.0-only
/* Numbers records and hands them to open files and to netlink. */

#include "device.h"
#include "netlink.h"
#include "queue.h"

#define QUEUES_MAX 256

static_assert(sizeof(struct rfid_frame_record) + RFID_FRAME_MAX <=
	      RFID_RECORD_MAX);

void rfid_events_init(struct rfid_device *dev)
{
	INIT_LIST_HEAD(&dev->events.queues);
}

/* Call after a queue's selection has changed. */
void rfid_events_update(struct rfid_device *dev)
{
	struct rfid_queue *queue;

	dev->events.selected = 0;
	list_for_each_entry(queue, &dev->events.queues, node)
		dev->events.selected |= queue->select;
}

int rfid_events_add(struct rfid_device *dev, struct rfid_queue *queue)
{
	if (dev->events.count == QUEUES_MAX)
		return -EMFILE;
	dev->events.count++;
	list_add_tail(&queue->node, &dev->events.queues);
	rfid_events_update(dev);
	return 0;
}

void rfid_events_remove(struct rfid_device *dev, struct rfid_queue *queue)
{
	dev->events.count--;
	list_del(&queue->node);
	rfid_events_update(dev);
}

void rfid_events_wake(struct rfid_device *dev)
{
	struct rfid_queue *queue;

	dev->events.unannounced = false;
	list_for_each_entry(queue, &dev->events.queues, node) {
		if (!queue->unannounced)
			continue;
		queue->unannounced = false;
		wake_up_interruptible_poll(&queue->wait, EPOLLIN | EPOLLRDNORM);
	}
}

void rfid_events_wake_all(struct rfid_device *dev, __poll_t why)
{
	struct rfid_queue *queue;

	list_for_each_entry(queue, &dev->events.queues, node)
		wake_up_interruptible_poll(&queue->wait, why);
}

static bool selected(const struct rfid_device *dev, enum rfid_record_type type)
{
	return dev->events.selected & RFID_SELECT(type);
}

/* Numbers are used up with or without a listener, so that gaps show. */
static void stamp(struct rfid_device *dev, struct rfid_record *header,
		  enum rfid_record_type type, u64 time_ns)
{
	header->type = type;
	header->device = dev->index;
	header->seq = ++dev->events.seq;
	header->type_seq = ++dev->events.type_seq[type];
	header->time_ns = time_ns;
}

/* Returns whether any file took the record. */
static bool queue_record(struct rfid_device *dev,
			 const struct rfid_record *record)
{
	struct rfid_queue *queue;
	bool queued = false;

	list_for_each_entry(queue, &dev->events.queues, node)
		if (queue->select & RFID_SELECT(record->type))
			queued |= rfid_queue_put(dev, queue, record);
	dev->events.unannounced = true;
	return queued;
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

static void queue_frame(struct rfid_device *dev,
			const struct rfid_record *header, u16 protocol,
			const struct rfid_frame *frame)
{
	struct rfid_frame_record *record = (void *)dev->events.record;

	fill_frame(record, header, protocol, frame);
	queue_record(dev, &record->header);
}

/* The frame's record is queued before any later one, or at frame_end. */
void rfid_event_frame_begin(struct rfid_device *dev,
			    const struct rfid_frame *frame)
{
	stamp(dev, &dev->events.frame_header, RFID_RECORD_FRAME,
	      frame->time_ns);
	if (selected(dev, RFID_RECORD_FRAME))
		dev->events.deferred = frame;
}

void rfid_event_frame_end(struct rfid_device *dev)
{
	struct rfid_events *events = &dev->events;

	if (!events->deferred)
		return;
	queue_frame(dev, &events->frame_header, rfid_device_protocol(dev),
		    events->deferred);
	events->deferred = NULL;
}

/* Writes the record of the frame just received; it has RFID_RECORD_MAX. */
void rfid_event_copy_frame(struct rfid_device *dev,
			   const struct rfid_frame *frame,
			   struct rfid_frame_record *record)
{
	fill_frame(record, &dev->events.frame_header, rfid_device_protocol(dev),
		   frame);
}

void rfid_event_sent(struct rfid_device *dev, const struct rfid_proto *proto,
		     const u8 *wire, size_t len)
{
	struct rfid_record header = {};
	struct rfid_frame frame;

	stamp(dev, &header, RFID_RECORD_SENT, 0);
	if (!selected(dev, RFID_RECORD_SENT))
		return;
	header.time_ns = ktime_get_ns();
	if (!rfid_proto_parse(proto, RFID_FROM_HOST, wire, len,
			      dev->events.scratch, &frame))
		frame = (struct rfid_frame){ .bytes = wire, .len = len };
	rfid_event_frame_end(dev);
	queue_frame(dev, &header, proto->id, &frame);
}

void rfid_event_junk(struct rfid_device *dev, const u8 *bytes, size_t len,
		     u64 time_ns)
{
	struct rfid_frame frame = { .bytes = bytes, .len = len };
	struct rfid_record header = {};

	stamp(dev, &header, RFID_RECORD_JUNK, time_ns);
	if (selected(dev, RFID_RECORD_JUNK))
		queue_frame(dev, &header, rfid_device_protocol(dev), &frame);
}

/* @body is what follows the header. Returns whether any file took it. */
bool rfid_event(struct rfid_device *dev, enum rfid_record_type type,
		u64 time_ns, const void *body, size_t len)
{
	struct rfid_record *record = (void *)dev->events.record;
	bool to_netlink = rfid_netlink_has_listeners(type);
	bool queued = false;

	rfid_event_frame_end(dev);
	stamp(dev, record, type, time_ns);
	if (!to_netlink && !selected(dev, type))
		return false;

	record->size = sizeof(*record) + len;
	memcpy(dev->events.record + sizeof(*record), body, len);
	if (selected(dev, type))
		queued = queue_record(dev, record);
	if (to_netlink && rfid_netlink_notify(record))
		dev->counters[RFID_COUNTER_LOST_NETLINK]++;
	return queued;
}

static void publish_state(struct rfid_device *dev, enum rfid_state state,
			  const struct rfid_target *target)
{
	struct rfid_device_record record = {
		.protocol = rfid_device_protocol(dev),
		.state = state,
	};

	if (target && target->addressed) {
		record.fields = RFID_HAS_ADDRESS;
		record.address = target->address;
	}
	strscpy_pad(record.tty, dev->tty, sizeof(record.tty));
	strscpy_pad(record.name, dev->name, sizeof(record.name));
	rfid_event(dev, RFID_RECORD_DEVICE, ktime_get_ns(),
		   (u8 *)&record + sizeof(record.header),
		   sizeof(record) - sizeof(record.header));
}

/* udev can change a new device before its creator gets to announce it. */
void rfid_event_state(struct rfid_device *dev, enum rfid_state state,
		      const struct rfid_target *target)
{
	if (!dev->events.type_seq[RFID_RECORD_DEVICE])
		publish_state(dev, RFID_STATE_ATTACHED, NULL);
	if (state != RFID_STATE_ATTACHED)
		publish_state(dev, state, target);
}
