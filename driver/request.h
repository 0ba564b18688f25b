/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands from user space, and the claim that reserves the reader. */
#ifndef RFID_REQUEST_H
#define RFID_REQUEST_H

#include <linux/list.h>
#include <linux/wait.h>

#include "wire.h"

struct rfid_file;

struct rfid_requests {
	struct list_head waiting;
	struct list_head to_wake; /* their callers may go on */
	unsigned int count; /* of @waiting; also read without the lock */
	struct rfid_file *claimer; /* also read without the lock */
	wait_queue_head_t claim_wait;
};

/* These take the lock themselves, or need none. */
ssize_t rfid_request_write(struct rfid_file *file, const char __user *buffer,
			   size_t len, bool nonblock);
int rfid_request_exchange(struct rfid_file *file,
			  struct rfid_request __user *argument);
bool rfid_request_has_room(const struct rfid_file *file);
int rfid_claim_take(struct rfid_file *file, bool nonblock);

void rfid_requests_init(struct rfid_device *dev);
struct rfid_job *rfid_request_next(struct rfid_device *dev, bool *held);
void rfid_requests_fail(struct rfid_device *dev, int err);
void rfid_requests_disown(struct rfid_device *dev, struct rfid_file *file);
void rfid_requests_wake(struct rfid_device *dev);
void rfid_claim_release(struct rfid_device *dev, struct rfid_file *file);

#endif
