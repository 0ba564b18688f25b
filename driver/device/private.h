/* SPDX-License-Identifier: GPL-2.0-only */
/* What only the files of this directory may know of a device. */
#ifndef RFID_DEVICE_PRIVATE_H
#define RFID_DEVICE_PRIVATE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "device.h"
#include "engine.h"
#include "events/events.h"

/* For callers that do not wait; the others are bounded by their number. */
#define RFID_WAITING_MAX 64

/* A caller to wake on unlock, when the events of its reply are queued too. */
struct rfid_wakeup {
	struct list_head node;
	void (*wake)(struct rfid_wakeup *wakeup);
};

struct rfid_device {
	struct device device; /* its reference count keeps this structure */
	struct rfid_port *port; /* lasts until the two works are cancelled */
	struct delayed_work timer;
	struct work_struct writable;
	wait_queue_head_t claim_wait;

	/* Lets in one detach, suspend or change of protocol. Before @lock. */
	struct mutex parting_lock;
	/* Lets in one change of name or addresses, and so of triggers. Before @lock. */
	struct mutex naming_lock;

	/*
	 * Guards everything below. It is never held while user memory is touched,
	 * nor by a caller who may not write to the node.
	 */
	struct mutex lock;
	bool attached;
	u32 baud;
	u64 timer_ns; /* when the timer is due, or RFID_NEVER */
	u64 list_loaded_ns;
	bool scan_kept_on; /* by sysfs */
	unsigned int scanning_handles;
	struct list_head wakeups;
	unsigned int waiting_before; /* commands, at the last unlock */
	bool claimed_before;
	struct rfid_events events;
	struct rfid_engine engine;
};

struct rfid_handle {
	struct rfid_device *dev;

	/* Guarded by the device's lock. */
	struct rfid_client client;
	bool scanning;
};

/* lock.c */
int rfid_workers_init(void);
void rfid_workers_exit(void);
void rfid_device_init_lock(struct rfid_device *dev);
void rfid_device_stop_works(struct rfid_device *dev);
int rfid_device_lock(struct rfid_device *dev);
void rfid_device_unlock(struct rfid_device *dev);
void rfid_device_receive(struct rfid_device *dev, const u8 *bytes,
			 const u8 *errors, size_t len);
void rfid_device_writable(struct rfid_device *dev);
void rfid_device_await_parted(struct rfid_device *dev);
int rfid_device_inspect(struct rfid_device *dev,
			int (*look)(struct rfid_device *dev, void *context),
			void *context);

/* settings.c */
const struct rfid_proto *rfid_default_proto(void);
void rfid_device_get_settings(struct rfid_device *dev, u32 *settings);

static inline void rfid_device_update_scan(struct rfid_device *dev)
{
	rfid_engine_want_scan(&dev->engine,
			      dev->scan_kept_on || dev->scanning_handles);
}

static inline bool rfid_addressing_valid(u16 flags, u16 address)
{
	return flags == RFID_COMMAND_HAS_ADDRESS || (!flags && !address);
}

/* Refuses now what the link would refuse later, when no one may be waiting. */
static inline int rfid_device_check_message(struct rfid_device *dev,
					    u16 protocol,
					    const struct rfid_message *message)
{
	const struct rfid_proto *proto = rfid_engine_proto(&dev->engine);
	int len;

	if (!proto)
		return -ENOPROTOOPT;
	if (protocol && protocol != proto->id)
		return -ECANCELED;
	if (!proto->match)
		return -EOPNOTSUPP;
	len = proto->encode(message, RFID_FROM_HOST, dev->events.scratch);
	return min(len, 0);
}

#endif
