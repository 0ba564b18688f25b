/* SPDX-License-Identifier: GPL-2.0-only */
/* The records that wait for one open file. */
#ifndef RFID_QUEUE_H
#define RFID_QUEUE_H

#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/rfid.h>
#include <linux/wait.h>

struct rfid_device;

/*
 * The fifo has one writer, who holds the device's lock, and one reader, who
 * holds @read_lock. So a program that faults in read() holds up no one else.
 */
struct rfid_queue {
	struct list_head node; /* in the device's events */
	u32 select;
	bool unannounced; /* has records that no one was woken for */
	bool overflowed; /* @lost is not 0; also read without the lock */
	u64 lost; /* since the last record that fitted */
	u64 lost_ns;
	wait_queue_head_t wait;
	struct kfifo fifo;
	void *storage;

	/* Guards the fifo's reading end; taken before dev->lock. */
	struct mutex read_lock;
};

/* With the device's lock. */
bool rfid_queue_put(struct rfid_device *dev, struct rfid_queue *queue,
		    const struct rfid_record *record);

/* Without it. */
int rfid_queue_init(struct rfid_queue *queue);
void rfid_queue_exit(struct rfid_queue *queue);
bool rfid_queue_readable(struct rfid_queue *queue);
bool rfid_queue_ended(struct rfid_device *dev);
ssize_t rfid_queue_read(struct rfid_device *dev, struct rfid_queue *queue,
			char __user *buffer, size_t len, bool nonblock);
int rfid_queue_select(struct rfid_device *dev, struct rfid_queue *queue,
		      u32 select);
int rfid_queue_resize(struct rfid_device *dev, struct rfid_queue *queue,
		      u32 size);

#endif
