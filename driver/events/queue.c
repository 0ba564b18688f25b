// SPDX-License-Identifier: GPL-2.0-only
/* The records that wait for each open file, and the count of those lost. */

#include "base/compat.h"
#include "base/kernel.h"
#include "queue.h"

#define QUEUES_MAX 256
/* When a fifo is replaced, at most this much is copied under the lock. */
#define LAST_BATCH (2 * RFID_RECORD_MAX)
#define COPY_CHUNK 256

void rfid_queues_init(struct rfid_queues *queues, u32 device)
{
	queues->device = device;
	spin_lock_init(&queues->lock);
	INIT_LIST_HEAD(&queues->all);
}

static void sum_selections(struct rfid_queues *queues)
{
	struct rfid_queue *queue;
	u32 selected = 0;

	list_for_each_entry(queue, &queues->all, node)
		selected |= queue->select;
	WRITE_ONCE(queues->selected, selected);
}

static int join(struct rfid_queue *queue)
{
	struct rfid_queues *queues = queue->queues;
	int err = 0;

	spin_lock(&queues->lock);
	if (queues->ended) {
		err = -ENODEV;
	} else if (queues->count == QUEUES_MAX) {
		err = -EMFILE;
	} else {
		queues->count++;
		list_add_tail(&queue->node, &queues->all);
		sum_selections(queues);
	}
	spin_unlock(&queues->lock);
	return err;
}

int rfid_queue_open(struct rfid_queue *queue, struct rfid_queues *queues,
		    u32 select)
{
	int err;

	queue->storage = kvmalloc(RFID_QUEUE_DEFAULT, RFID_GFP_USER);
	if (!queue->storage)
		return -ENOMEM;
	queue->queues = queues;
	queue->select = select;
	init_waitqueue_head(&queue->wait);
	mutex_init(&queue->read_lock);
	err = kfifo_init(&queue->fifo, queue->storage, RFID_QUEUE_DEFAULT) ?:
		      join(queue);
	if (err)
		kvfree(queue->storage);
	return err;
}

void rfid_queue_close(struct rfid_queue *queue)
{
	struct rfid_queues *queues = queue->queues;

	spin_lock(&queues->lock);
	queues->count--;
	list_del(&queue->node);
	sum_selections(queues);
	spin_unlock(&queues->lock);
	mutex_destroy(&queue->read_lock);
	kvfree(queue->storage);
}

static void put_loss(struct rfid_queue *queue)
{
	struct rfid_lost_record record = {
		.header.size = sizeof(record),
		.header.type = RFID_RECORD_LOST,
		.header.device = queue->queues->device,
		.header.time_ns = queue->lost_ns,
		.count = queue->lost,
	};

	kfifo_in(&queue->fifo, (u8 *)&record, sizeof(record));
	queue->lost = 0;
	WRITE_ONCE(queue->overflowed, false);
}

static bool put(struct rfid_queue *queue, const struct rfid_record *record)
{
	size_t needed = record->size;

	queue->unannounced = true;
	if (unlikely(queue->lost))
		needed += sizeof(struct rfid_lost_record);
	if (unlikely(kfifo_avail(&queue->fifo) < needed)) {
		queue->lost++;
		queue->lost_ns = record->time_ns;
		WRITE_ONCE(queue->overflowed, true);
		return false;
	}
	if (unlikely(queue->lost))
		put_loss(queue);
	kfifo_in(&queue->fifo, (const u8 *)record, record->size);
	return true;
}

/* Returns whether any file took it, and adds to @lost those that were full. */
bool rfid_queues_put(struct rfid_queues *queues,
		     const struct rfid_record *record, u64 *lost)
{
	struct rfid_queue *queue;
	bool taken = false;

	spin_lock(&queues->lock);
	list_for_each_entry(queue, &queues->all, node) {
		if (!(queue->select & RFID_SELECT(record->type)))
			continue;
		if (put(queue, record))
			taken = true;
		else
			++*lost;
	}
	spin_unlock(&queues->lock);
	return taken;
}

void rfid_queues_announce(struct rfid_queues *queues)
{
	struct rfid_queue *queue;

	spin_lock(&queues->lock);
	list_for_each_entry(queue, &queues->all, node) {
		if (!queue->unannounced)
			continue;
		queue->unannounced = false;
		wake_up_interruptible_poll(&queue->wait, EPOLLIN | EPOLLRDNORM);
	}
	spin_unlock(&queues->lock);
}

void rfid_queues_wake_all(struct rfid_queues *queues, __poll_t why)
{
	struct rfid_queue *queue;

	spin_lock(&queues->lock);
	list_for_each_entry(queue, &queues->all, node)
		wake_up_interruptible_poll(&queue->wait, why);
	spin_unlock(&queues->lock);
}

void rfid_queues_end(struct rfid_queues *queues)
{
	spin_lock(&queues->lock);
	/* Pairs with rfid_queue_ended(): the last records come first. */
	smp_store_release(&queues->ended, true);
	spin_unlock(&queues->lock);
	rfid_queues_wake_all(queues, EPOLLHUP);
}

bool rfid_queue_readable(struct rfid_queue *queue)
{
	return !kfifo_is_empty(&queue->fifo) || READ_ONCE(queue->overflowed);
}

bool rfid_queue_ended(const struct rfid_queue *queue)
{
	/* Pairs with rfid_queues_end(). */
	return smp_load_acquire(&queue->queues->ended);
}

/* A loss at the end of the stream has no later record to bring it in. */
static void put_trailing_loss(struct rfid_queue *queue)
{
	spin_lock(&queue->queues->lock);
	if (queue->lost &&
	    kfifo_avail(&queue->fifo) >= sizeof(struct rfid_lost_record))
		put_loss(queue);
	spin_unlock(&queue->queues->lock);
}

/* A copy of the fifo's state, which can be read without taking anything out. */
static struct kfifo view_of(struct rfid_queue *queue)
{
	/* The writer only moves the end, and always by whole records. */
	struct kfifo view = data_race(queue->fifo);

	/* Pairs with the barrier in kfifo_in(): bytes come before their count. */
	smp_rmb();
	return view;
}

static struct rfid_record next_header(struct kfifo *view)
{
	struct rfid_record header;

	if (!kfifo_out_peek(view, (u8 *)&header, sizeof(header)))
		header.size = 0;
	return header;
}

/* How many bytes of @view are whole records that fit @room. */
static size_t fitting(struct kfifo view, size_t room)
{
	size_t whole = 0;

	if (kfifo_len(&view) <= room)
		return kfifo_len(&view);
	for (;;) {
		u16 size = next_header(&view).size;

		if (whole + size > room)
			return whole;
		kfifo_skip_count(&view, size);
		whole += size;
	}
}

static ssize_t copy_records(struct rfid_queue *queue, char __user *buffer,
			    size_t len)
{
	unsigned int copied;
	struct kfifo view;

	if (unlikely(READ_ONCE(queue->overflowed)) &&
	    kfifo_is_empty(&queue->fifo))
		put_trailing_loss(queue);

	view = view_of(queue);
	if (kfifo_is_empty(&view))
		return 0;
	len = fitting(view, len);
	if (!len)
		return -EMSGSIZE;
	if (kfifo_to_user(&view, buffer, len, &copied))
		return -EFAULT;
	kfifo_skip_count(&queue->fifo, copied);
	return copied;
}

static bool worth_a_look(struct rfid_queue *queue)
{
	return rfid_queue_readable(queue) || rfid_queue_ended(queue);
}

/* Unlike wait_event(), it does not queue up once more to find that it is done. */
static int sleep_once(struct rfid_queue *queue)
{
	DEFINE_WAIT(wait);

	if (signal_pending(current))
		return -ERESTARTSYS;
	prepare_to_wait(&queue->wait, &wait, TASK_INTERRUPTIBLE);
	if (!worth_a_look(queue))
		schedule();
	finish_wait(&queue->wait, &wait);
	return 0;
}

ssize_t rfid_queue_read(struct rfid_queue *queue, char __user *buffer,
			size_t len, bool nonblock)
{
	for (;;) {
		ssize_t copied;
		bool ended;

		while (!nonblock && !worth_a_look(queue))
			if (sleep_once(queue))
				return -ERESTARTSYS;

		ended = rfid_queue_ended(queue);
		if (mutex_lock_interruptible(&queue->read_lock))
			return -ERESTARTSYS;
		copied = copy_records(queue, buffer, len);
		mutex_unlock(&queue->read_lock);

		if (copied)
			return copied;
		if (ended)
			return -ENODEV;
		if (nonblock)
			return -EAGAIN;
	}
}

void rfid_queue_describe(struct rfid_queue *queue, struct rfid_info *info)
{
	spin_lock(&queue->queues->lock);
	info->select = queue->select;
	info->queue_size = kfifo_size(&queue->fifo);
	spin_unlock(&queue->queues->lock);
}

/* Takes the next record out of @view; false if it is kept and does not fit. */
static bool move_record(struct kfifo *view, struct kfifo *to, u32 select)
{
	struct rfid_record header = next_header(view);
	unsigned int left = header.size;
	u8 chunk[COPY_CHUNK];

	if (!((select | RFID_SELECT(RFID_RECORD_LOST)) &
	      RFID_SELECT(header.type))) {
		kfifo_skip_count(view, left);
		return true;
	}
	if (kfifo_avail(to) < left)
		return false;
	while (left) {
		unsigned int len = min_t(unsigned int, left, sizeof(chunk));

		left -= kfifo_in(to, chunk, kfifo_out(view, chunk, len));
	}
	return true;
}

/* What lies in the fifo beyond the first @done bytes. */
static struct kfifo rest_of(struct rfid_queue *queue, unsigned int done)
{
	struct kfifo view = view_of(queue);

	kfifo_skip_count(&view, done);
	return view;
}

/*
 * Copies the selected records to @to while more may be added. That ends, as the
 * old fifo is not emptied. Returns with the lock held, and whether all fitted.
 */
static bool copy_and_lock(struct rfid_queue *queue, struct kfifo *to,
			  u32 select)
	__acquires(&queue->queues->lock)
{
	unsigned int done = 0;
	struct kfifo view;
	bool fits = true;

	for (;;) {
		spin_lock(&queue->queues->lock);
		view = rest_of(queue, done);
		if (!fits || kfifo_len(&view) <= LAST_BATCH)
			break;
		spin_unlock(&queue->queues->lock);

		done += kfifo_len(&view);
		while (fits && !kfifo_is_empty(&view)) {
			fits = move_record(&view, to, select);
			cond_resched();
		}
	}
	while (fits && !kfifo_is_empty(&view))
		fits = move_record(&view, to, select);
	return fits;
}

/* With the read lock. Changes nothing if it fails. */
static int replace_fifo(struct rfid_queue *queue, u32 size, u32 select)
{
	void *storage = kvmalloc(size, RFID_GFP_USER);
	struct kfifo fifo;
	int err;

	if (!storage)
		return -ENOMEM;
	err = kfifo_init(&fifo, storage, size);
	if (err)
		goto free;

	if (copy_and_lock(queue, &fifo, select)) {
		queue->fifo = fifo;
		swap(queue->storage, storage);
		queue->select = select;
		sum_selections(queue->queues);
	} else {
		err = -EBUSY;
	}
	spin_unlock(&queue->queues->lock);

	/* A sleeper may have looked while the fifo was being replaced. */
	if (rfid_queue_readable(queue))
		wake_up_interruptible_poll(&queue->wait, EPOLLIN | EPOLLRDNORM);
free:
	kvfree(storage);
	return err;
}

static int lock_reading_end(struct rfid_queue *queue)
{
	if (rfid_queue_ended(queue))
		return -ENODEV;
	return mutex_lock_interruptible(&queue->read_lock) ? -ERESTARTSYS : 0;
}

/* False if records may have to be dropped from the fifo for that. */
static bool select_in_place(struct rfid_queue *queue, u32 select)
{
	bool simple;

	spin_lock(&queue->queues->lock);
	simple = !(queue->select & ~select) || kfifo_is_empty(&queue->fifo);
	if (simple) {
		queue->select = select;
		sum_selections(queue->queues);
	}
	spin_unlock(&queue->queues->lock);
	return simple;
}

int rfid_queue_select(struct rfid_queue *queue, u32 select)
{
	int err = lock_reading_end(queue);

	if (err)
		return err;
	if (!select_in_place(queue, select))
		err = replace_fifo(queue, kfifo_size(&queue->fifo), select);
	mutex_unlock(&queue->read_lock);
	return err;
}

int rfid_queue_resize(struct rfid_queue *queue, u32 size)
{
	int err;

	if (size < RFID_QUEUE_MIN || size > RFID_QUEUE_MAX)
		return -EINVAL;
	err = lock_reading_end(queue);
	if (err)
		return err;
	err = replace_fifo(queue, roundup_pow_of_two(size), queue->select);
	mutex_unlock(&queue->read_lock);
	return err;
}
