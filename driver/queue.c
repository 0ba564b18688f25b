// SPDX-License-Identifier: GPL-2.0-only
/* The records that wait for one open file, and the count of those lost. */

#include <linux/log2.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "device.h"
#include "queue.h"

static void *allocate_storage(u32 size)
{
	return kvmalloc(size, RFID_GFP_USER);
}

int rfid_queue_init(struct rfid_queue *queue)
{
	queue->storage = allocate_storage(RFID_QUEUE_DEFAULT);
	if (!queue->storage)
		return -ENOMEM;
	queue->select = RFID_SELECT(RFID_RECORD_FRAME);
	init_waitqueue_head(&queue->wait);
	mutex_init(&queue->read_lock);
	return kfifo_init(&queue->fifo, queue->storage, RFID_QUEUE_DEFAULT);
}

void rfid_queue_exit(struct rfid_queue *queue)
{
	mutex_destroy(&queue->read_lock);
	kvfree(queue->storage);
}

static void put_loss(struct rfid_device *dev, struct rfid_queue *queue)
{
	struct rfid_lost_record record = {
		.header.size = sizeof(record),
		.header.type = RFID_RECORD_LOST,
		.header.device = dev->index,
		.header.time_ns = queue->lost_ns,
		.count = queue->lost,
	};

	kfifo_in(&queue->fifo, (u8 *)&record, sizeof(record));
	queue->lost = 0;
	WRITE_ONCE(queue->overflowed, false);
}

/* Returns whether the record fitted. */
bool rfid_queue_put(struct rfid_device *dev, struct rfid_queue *queue,
		    const struct rfid_record *record)
{
	size_t needed = record->size;

	queue->unannounced = true;
	if (unlikely(queue->lost))
		needed += sizeof(struct rfid_lost_record);
	if (unlikely(kfifo_avail(&queue->fifo) < needed)) {
		dev->counters[RFID_COUNTER_LOST_RECORDS]++;
		queue->lost++;
		queue->lost_ns = record->time_ns;
		WRITE_ONCE(queue->overflowed, true);
		return false;
	}
	if (unlikely(queue->lost))
		put_loss(dev, queue);
	kfifo_in(&queue->fifo, (const u8 *)record, record->size);
	return true;
}

bool rfid_queue_readable(struct rfid_queue *queue)
{
	return !kfifo_is_empty(&queue->fifo) || READ_ONCE(queue->overflowed);
}

/* If true, no record will be added to any queue. */
bool rfid_queue_ended(struct rfid_device *dev)
{
	/* Pairs with rfid_device_stop(). */
	return !smp_load_acquire(&dev->port);
}

/* A loss at the end of the stream has no later record to bring it in. */
static void put_trailing_loss(struct rfid_device *dev, struct rfid_queue *queue)
{
	mutex_lock(&dev->lock);
	if (queue->lost &&
	    kfifo_avail(&queue->fifo) >= sizeof(struct rfid_lost_record))
		put_loss(dev, queue);
	mutex_unlock(&dev->lock);
}

static u16 next_size(struct kfifo *fifo)
{
	u16 size;

	BUILD_BUG_ON(offsetof(struct rfid_record, size) != 0);
	return kfifo_out_peek(fifo, (u8 *)&size, sizeof(size)) ? size : 0;
}

/* How many bytes of @view are whole records that fit @room. */
static size_t fitting(struct kfifo view, size_t room)
{
	size_t whole = 0;

	if (kfifo_len(&view) <= room)
		return kfifo_len(&view);
	for (;;) {
		u16 size = next_size(&view);

		if (whole + size > room)
			return whole;
		kfifo_skip_count(&view, size);
		whole += size;
	}
}

/* Works on a view of the fifo, so that a bad buffer takes nothing out of it. */
static ssize_t copy_records(struct rfid_device *dev, struct rfid_queue *queue,
			    char __user *buffer, size_t len)
{
	unsigned int copied;
	struct kfifo view;

	if (unlikely(READ_ONCE(queue->overflowed)) &&
	    kfifo_is_empty(&queue->fifo))
		put_trailing_loss(dev, queue);

	/* The writer only moves the end, and always by whole records. */
	view = data_race(queue->fifo);
	if (kfifo_is_empty(&view))
		return 0;
	/* Pairs with the barrier in kfifo_in(): bytes come before their count. */
	smp_rmb();

	len = fitting(view, len);
	if (!len)
		return -EMSGSIZE;
	if (kfifo_to_user(&view, buffer, len, &copied))
		return -EFAULT;
	kfifo_skip_count(&queue->fifo, copied);
	return copied;
}

static bool worth_a_look(struct rfid_device *dev, struct rfid_queue *queue)
{
	return rfid_queue_readable(queue) || rfid_queue_ended(dev);
}

ssize_t rfid_queue_read(struct rfid_device *dev, struct rfid_queue *queue,
			char __user *buffer, size_t len, bool nonblock)
{
	for (;;) {
		ssize_t copied;
		bool ended;

		if (!nonblock &&
		    wait_event_interruptible(queue->wait,
					     worth_a_look(dev, queue)))
			return -ERESTARTSYS;

		ended = rfid_queue_ended(dev);
		if (mutex_lock_interruptible(&queue->read_lock))
			return -ERESTARTSYS;
		copied = copy_records(dev, queue, buffer, len);
		mutex_unlock(&queue->read_lock);

		if (copied)
			return copied;
		if (ended)
			return -ENODEV;
		if (nonblock)
			return -EAGAIN;
	}
}

/*
 * Moves the selected records to the end of @to, which may be the fifo that
 * they come from. Needs both locks.
 */
static void move_records(struct rfid_device *dev, struct rfid_queue *queue,
			 struct kfifo *to)
{
	u32 kept = queue->select | RFID_SELECT(RFID_RECORD_LOST);
	size_t left = kfifo_len(&queue->fifo);
	u8 *bytes = dev->events.record;
	const struct rfid_record *record = (void *)bytes;

	while (left) {
		u16 size = next_size(&queue->fifo);

		left -= kfifo_out(&queue->fifo, bytes, size);
		if (kept & RFID_SELECT(record->type))
			kfifo_in(to, bytes, size);
	}
}

static int lock_both_ends(struct rfid_device *dev, struct rfid_queue *queue)
{
	int err;

	if (mutex_lock_interruptible(&queue->read_lock))
		return -ERESTARTSYS;
	err = rfid_device_lock(dev);
	if (err)
		mutex_unlock(&queue->read_lock);
	return err;
}

static void unlock_both_ends(struct rfid_device *dev, struct rfid_queue *queue)
{
	/* A sleeper may have looked while the records were being moved. */
	if (rfid_queue_readable(queue))
		wake_up_interruptible_poll(&queue->wait, EPOLLIN | EPOLLRDNORM);
	rfid_device_unlock(dev);
	mutex_unlock(&queue->read_lock);
}

int rfid_queue_select(struct rfid_device *dev, struct rfid_queue *queue,
		      u32 select)
{
	int err = lock_both_ends(dev, queue);
	bool narrower;

	if (err)
		return err;
	narrower = queue->select & ~select;
	queue->select = select;
	if (narrower)
		move_records(dev, queue, &queue->fifo);
	rfid_events_update(dev);
	unlock_both_ends(dev, queue);
	return 0;
}

int rfid_queue_resize(struct rfid_device *dev, struct rfid_queue *queue,
		      u32 size)
{
	struct kfifo fifo;
	void *storage;
	int err;

	if (size < RFID_QUEUE_MIN || size > RFID_QUEUE_MAX)
		return -EINVAL;
	size = roundup_pow_of_two(size);
	storage = allocate_storage(size);
	if (!storage)
		return -ENOMEM;

	err = kfifo_init(&fifo, storage, size) ?: lock_both_ends(dev, queue);
	if (err)
		goto free;
	if (kfifo_len(&queue->fifo) > size) {
		err = -EBUSY;
	} else {
		move_records(dev, queue, &fifo);
		queue->fifo = fifo;
		swap(queue->storage, storage);
	}
	unlock_both_ends(dev, queue);
free:
	kvfree(storage);
	return err;
}
