/* SPDX-License-Identifier: GPL-2.0-only */
/* One attached reader: its state, its lock and its lifetime. */
#ifndef RFID_DEVICE_H
#define RFID_DEVICE_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "chore.h"
#include "echo.h"
#include "event.h"
#include "gate.h"
#include "ldisc.h"
#include "presence.h"
#include "receive.h"
#include "relay.h"
#include "request.h"
#include "scan.h"
#include "wire.h"

#define RFID_DEVICES_MAX 256
#define RFID_NEVER U64_MAX

/* For large allocations on a user's behalf: fail, rather than kill for room. */
#define RFID_GFP_USER (GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

struct rfid_device {
	struct device device; /* its reference count keeps this structure */
	u32 index;
	char tty[RFID_NAME_SIZE];
	struct delayed_work timer;
	struct work_struct writable;

	/*
	 * Guards everything below. Functions that take a struct rfid_device
	 * expect it held, unless they say otherwise. It is never held while
	 * user memory is touched.
	 */
	struct mutex lock;
	struct rfid_port *port; /* NULL once detached */
	bool resting; /* asleep or detaching: start nothing */
	bool vouched_for; /* a user named the protocol or sent a command */
	u32 baud;
	u32 byte_ns;
	u64 timer_ns; /* when the timer is due, or RFID_NEVER */
	char name[RFID_NAME_SIZE];
	u64 counters[RFID_COUNTER_MAX + 1];

	struct rfid_receiver rx;
	struct rfid_events events;
	struct rfid_wire wire;
	struct rfid_echo echo;
	struct rfid_requests requests;
	struct rfid_chores chores;
	struct rfid_scanner scanner;
	struct rfid_presence presence;
	struct rfid_gate gate;
	struct rfid_relays relays;
};

extern const struct attribute_group *rfid_device_groups[];
extern const struct attribute_group rfid_counters_group;

/* These take the lock themselves, or need none. */
int rfid_devices_init(int major);
void rfid_devices_exit(void);
struct rfid_device *rfid_device_create(struct rfid_port *port,
				       struct device *parent, const char *tty,
				       u32 baud);
void rfid_device_stop(struct rfid_device *dev, bool port_usable);
void rfid_device_destroy(struct rfid_device *dev);
struct rfid_device *rfid_device_get(u32 index);
void rfid_device_writable(struct rfid_device *dev);
void rfid_device_set_baud(struct rfid_device *dev, u32 baud);
int rfid_device_lock(struct rfid_device *dev);

void rfid_device_unlock(struct rfid_device *dev);
void rfid_device_arm_timer(struct rfid_device *dev, u64 time_ns);
int rfid_device_set_protocol(struct rfid_device *dev, const char *name);
u16 rfid_device_flags(const struct rfid_device *dev);
u64 rfid_counter_read(const struct rfid_device *dev, enum rfid_counter counter);

static inline struct rfid_device *to_rfid_device(struct device *device)
{
	return container_of(device, struct rfid_device, device);
}

static inline void rfid_device_put(struct rfid_device *dev)
{
	put_device(&dev->device);
}

/* NULL while "auto" is undecided. */
static inline const struct rfid_proto *
rfid_device_proto(const struct rfid_device *dev)
{
	return dev->rx.framer.proto;
}

static inline u16 rfid_device_protocol(const struct rfid_device *dev)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);

	return proto ? proto->id : RFID_PROTOCOL_AUTO;
}

/*
 * Has every part's tick function called at @time_ns or earlier. The timer is
 * only ever moved forward: a deadline that slips, as most do with each byte,
 * costs nothing until the timer fires and the tick asks again.
 */
static inline void rfid_tick_at(struct rfid_device *dev, u64 time_ns)
{
	if (time_ns < dev->timer_ns)
		rfid_device_arm_timer(dev, time_ns);
}

/* For tick functions: has @time_ns come? If not, asks for a tick then. */
static inline bool rfid_due(struct rfid_device *dev, u64 time_ns, u64 now_ns)
{
	if (time_ns <= now_ns)
		return true;
	rfid_tick_at(dev, time_ns);
	return false;
}

static inline u64 rfid_ms(u32 ms)
{
	return (u64)ms * NSEC_PER_MSEC;
}

#endif
