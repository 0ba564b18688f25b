/* SPDX-License-Identifier: GPL-2.0-only */
/* The records that wait for each open file of a device. */
#ifndef RFID_EVENTS_QUEUE_H
#define RFID_EVENTS_QUEUE_H

#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/poll.h>
#include <linux/rfid.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct rfid_queues {
	u32 device; /* N of rfidN; constant */

	/*
	 * Guards the rest, and each queue's writing end. It spins, and no file
	 * does more than a few records' work under it, so none can hold up the
	 * gate.
	 */
	spinlock_t lock;
	struct list_head all;
	unsigned int count;
	u32 selected; /* by any queue; also read without the lock */
	bool ended; /* no more records will come; likewise */
};

/*
 * The fifo has one writer, who holds the lock of @queues, and one reader, who
 * holds @read_lock. So a program that faults in read() holds up no one else.
 */
struct rfid_queue {
	struct rfid_queues *queues;
	struct list_head node;
	u32 select;
	bool unannounced; /* has records that no one was woken for */
	bool overflowed; /* @lost is not 0; also read without the lock */
	u64 lost; /* since the last record that fitted */
	u64 lost_ns;
	wait_queue_head_t wait;
	struct kfifo fifo;
	void *storage;

	/* Guards the fifo's reading end; taken before the lock of @queues. */
	struct mutex read_lock;
};

/* For the device. */
void rfid_queues_init(struct rfid_queues *queues, u32 device);
bool rfid_queues_put(struct rfid_queues *queues,
		     const struct rfid_record *record, u64 *lost);
void rfid_queues_announce(struct rfid_queues *queues);
void rfid_queues_wake_all(struct rfid_queues *queues, __poll_t why);
void rfid_queues_end(struct rfid_queues *queues);

/* For a file. */
int rfid_queue_open(struct rfid_queue *queue, struct rfid_queues *queues,
		    u32 select);
void rfid_queue_close(struct rfid_queue *queue);
bool rfid_queue_readable(struct rfid_queue *queue);
bool rfid_queue_ended(const struct rfid_queue *queue);
ssize_t rfid_queue_read(struct rfid_queue *queue, char __user *buffer,
			size_t len, bool nonblock);
void rfid_queue_describe(struct rfid_queue *queue, struct rfid_info *info);
int rfid_queue_select(struct rfid_queue *queue, u32 select);
int rfid_queue_resize(struct rfid_queue *queue, u32 size);

#endif
