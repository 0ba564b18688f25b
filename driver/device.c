// SPDX-License-Identifier: GPL-2.0-only
/* A device from attach to detach, and the timer that all its parts share. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "device.h"

#define BITS_PER_CHARACTER 10
#define SLOWEST_BAUD 300U

static DEFINE_XARRAY_ALLOC(devices);
static struct workqueue_struct *workqueue;
static int device_major;
static const struct rfid_proto *default_proto;

static const char *proto_name(const struct rfid_proto *proto)
{
	return proto ? proto->name : "auto";
}

static int find_proto(const char *text, const struct rfid_proto **proto)
{
	unsigned int id = RFID_PROTOCOL_AUTO;

	do {
		*proto = rfid_proto_by_id(id);
		if (sysfs_streq(text, proto_name(*proto)))
			return 0;
	} while (rfid_proto_by_id(++id));
	return -EINVAL;
}

static int default_proto_set(const char *text, const struct kernel_param *kp)
{
	const struct rfid_proto *proto;
	int err = find_proto(text, &proto);

	if (!err)
		WRITE_ONCE(default_proto, proto);
	return err;
}

static int default_proto_get(char *text, const struct kernel_param *kp)
{
	return sysfs_emit(text, "%s\n", proto_name(READ_ONCE(default_proto)));
}

static const struct kernel_param_ops default_proto_ops = {
	.set = default_proto_set,
	.get = default_proto_get,
};
module_param_cb(protocol, &default_proto_ops, NULL, 0644);
MODULE_PARM_DESC(protocol, "Protocol of new attachments (default auto)");

/* Takes the lock, unless the device is detached. */
int rfid_device_lock(struct rfid_device *dev)
{
	mutex_lock(&dev->lock);
	if (likely(dev->port))
		return 0;
	mutex_unlock(&dev->lock);
	return -ENODEV;
}

static bool may_have_output(struct rfid_device *dev)
{
	return rfid_wire_writing(&dev->wire) || dev->requests.count ||
	       rfid_scan_wanted(&dev->scanner) ||
	       rfid_relays_active(&dev->relays) ||
	       !kfifo_is_empty(&dev->chores.waiting);
}

/* Sends what has become due, and wakes each waiter once for all that came. */
void rfid_device_unlock(struct rfid_device *dev)
{
	if (may_have_output(dev))
		rfid_wire_run(dev);
	if (dev->events.unannounced)
		rfid_events_wake(dev);
	if (!list_empty(&dev->requests.to_wake))
		rfid_requests_wake(dev);
	mutex_unlock(&dev->lock);
}

void rfid_device_arm_timer(struct rfid_device *dev, u64 time_ns)
{
	u64 now_ns = ktime_get_ns();
	unsigned long delay = 0;

	if (time_ns > now_ns)
		delay = nsecs_to_jiffies(time_ns - now_ns) + 1;
	/* A long timer may fire an eighth late; early costs only a tick. */
	delay -= delay / 8;
	dev->timer_ns = time_ns;
	mod_delayed_work(workqueue, &dev->timer, delay);
}

static void timer_work(struct work_struct *work)
{
	struct rfid_device *dev =
		container_of(work, struct rfid_device, timer.work);
	u64 now_ns;

	if (rfid_device_lock(dev))
		return;
	now_ns = ktime_get_ns();
	dev->timer_ns = RFID_NEVER;
	rfid_echo_tick(dev, now_ns);
	rfid_receive_tick(dev, now_ns);
	rfid_wire_tick(dev, now_ns);
	rfid_gate_tick(dev, now_ns);
	rfid_presence_tick(dev, now_ns);
	rfid_device_unlock(dev);
}

static void writable_work(struct work_struct *work)
{
	struct rfid_device *dev =
		container_of(work, struct rfid_device, writable);

	if (!rfid_device_lock(dev))
		rfid_device_unlock(dev);
}

/* May run in an interrupt, under the port's lock. */
void rfid_device_writable(struct rfid_device *dev)
{
	queue_work(workqueue, &dev->writable);
}

void rfid_device_set_baud(struct rfid_device *dev, u32 baud)
{
	mutex_lock(&dev->lock);
	dev->baud = baud;
	dev->byte_ns = BITS_PER_CHARACTER *
		       ((u32)NSEC_PER_SEC / max(baud, SLOWEST_BAUD));
	mutex_unlock(&dev->lock);
}

u16 rfid_device_flags(const struct rfid_device *dev)
{
	return (rfid_scan_wanted(&dev->scanner) ? RFID_INFO_SCANNING : 0) |
	       (rfid_scan_silent(dev) ? RFID_INFO_SILENT : 0) |
	       (dev->requests.claimer ? RFID_INFO_CLAIMED : 0);
}

/* Leaves, as chores, the orders that put the reader to rest. */
static void wind_down(struct rfid_device *dev)
{
	rfid_gate_rest(dev);
	rfid_relays_hand_over(dev);
	rfid_scan_reset(dev);
}

int rfid_device_set_protocol(struct rfid_device *dev, const char *name)
{
	const struct rfid_proto *proto;
	int err = find_proto(name, &proto);

	if (err)
		return err;
	dev->vouched_for = proto;
	if (proto == rfid_device_proto(dev))
		return 0;
	rfid_wire_cancel(dev, -ECANCELED);
	rfid_requests_fail(dev, -ECANCELED);
	wind_down(dev);
	rfid_receive_set_proto(dev, proto);
	return 0;
}

/* No timer runs during sleep, so nothing may be left that needs one to end. */
static int rfid_device_prepare(struct device *device)
{
	struct rfid_device *dev = to_rfid_device(device);

	if (rfid_device_lock(dev))
		return 0;
	dev->resting = true;
	rfid_wire_cancel(dev, -ECANCELED);
	wind_down(dev);
	rfid_chores_finish(dev, true);
	rfid_device_unlock(dev);
	return 0;
}

static void rfid_device_complete(struct device *device)
{
	struct rfid_device *dev = to_rfid_device(device);

	if (rfid_device_lock(dev))
		return;
	dev->resting = false;
	rfid_device_unlock(dev);
}

static const struct dev_pm_ops rfid_pm_ops = {
	.prepare = rfid_device_prepare,
	.complete = rfid_device_complete,
};

static void rfid_device_release(struct device *device)
{
	struct rfid_device *dev = to_rfid_device(device);

	mutex_destroy(&dev->lock);
	kvfree(dev);
}

static struct class rfid_class = {
	.name = "rfid",
	.dev_groups = rfid_device_groups,
	.dev_release = rfid_device_release,
	.pm = &rfid_pm_ops,
};

static struct rfid_device *allocate_device(struct device *parent,
					   const char *tty, u32 baud)
{
	struct rfid_device *dev = kvzalloc(sizeof(*dev), GFP_KERNEL);

	if (!dev)
		return NULL;
	device_initialize(&dev->device);
	dev->device.class = &rfid_class;
	dev->device.parent = parent;
	mutex_init(&dev->lock);
	INIT_DELAYED_WORK(&dev->timer, timer_work);
	INIT_WORK(&dev->writable, writable_work);
	dev->timer_ns = RFID_NEVER;
	strscpy(dev->tty, tty, sizeof(dev->tty));
	rfid_device_set_baud(dev, baud);

	rfid_receive_init(dev, READ_ONCE(default_proto));
	dev->vouched_for = rfid_device_proto(dev);
	rfid_events_init(dev);
	rfid_requests_init(dev);
	rfid_chores_init(dev);
	rfid_scan_init(dev);
	rfid_relays_init(dev);
	return dev;
}

/* Frees all that a detached device's open files no longer need. */
static void free_parts(struct rfid_device *dev)
{
	cancel_delayed_work_sync(&dev->timer);
	cancel_work_sync(&dev->writable);
	rfid_gate_exit(dev);
	rfid_presence_exit(dev);
	xa_erase(&devices, dev->index);
	rfid_device_put(dev);
}

struct rfid_device *rfid_device_create(struct rfid_port *port,
				       struct device *parent, const char *tty,
				       u32 baud)
{
	struct rfid_device *dev = allocate_device(parent, tty, baud);
	int err;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	err = xa_alloc(&devices, &dev->index, NULL,
		       XA_LIMIT(0, RFID_DEVICES_MAX - 1), GFP_KERNEL);
	if (err)
		goto put;
	dev->device.devt = MKDEV(device_major, dev->index);
	err = dev_set_name(&dev->device, "rfid%u", dev->index);
	if (err)
		goto free_index;
	err = rfid_presence_init(dev);
	if (err)
		goto free_index;
	err = rfid_gate_init(dev);
	if (err)
		goto undo_presence;

	/* Whoever sees the device appear must be able to use it. */
	dev->port = port;
	xa_store(&devices, dev->index, dev, GFP_KERNEL);
	err = device_add(&dev->device);
	if (err) {
		rfid_device_stop(dev, false);
		free_parts(dev);
		return ERR_PTR(err);
	}

	mutex_lock(&dev->lock);
	rfid_event_state(dev, RFID_STATE_ATTACHED, NULL);
	rfid_device_unlock(dev);
	return dev;

undo_presence:
	rfid_presence_exit(dev);
free_index:
	xa_erase(&devices, dev->index);
put:
	rfid_device_put(dev);
	return ERR_PTR(err);
}

/* Ends all use of the port. Open files keep what is in their queues. */
void rfid_device_stop(struct rfid_device *dev, bool port_usable)
{
	if (rfid_device_lock(dev))
		return;
	dev->resting = true;
	rfid_receive_finish(dev);
	rfid_wire_cancel(dev, -ENODEV);
	rfid_requests_fail(dev, -ENODEV);
	wind_down(dev);
	rfid_chores_finish(dev, port_usable);
	rfid_presence_depart_all(dev);
	rfid_event_state(dev, RFID_STATE_DETACHED, NULL);

	/* Pairs with rfid_queue_ended(): the last records come first. */
	smp_store_release(&dev->port, NULL);
	rfid_events_wake_all(dev, EPOLLHUP);
	rfid_claim_release(dev, dev->requests.claimer);
	rfid_device_unlock(dev);
}

/* After rfid_device_stop(), and when rfid_device_writable() cannot run. */
void rfid_device_destroy(struct rfid_device *dev)
{
	device_del(&dev->device);
	free_parts(dev);
}

/* Returns a reference, or NULL. */
struct rfid_device *rfid_device_get(u32 index)
{
	struct rfid_device *dev;

	xa_lock(&devices);
	dev = xa_load(&devices, index);
	if (dev)
		get_device(&dev->device);
	xa_unlock(&devices);
	return dev;
}

int rfid_devices_init(int major)
{
	int err;

	device_major = major;
	workqueue = alloc_workqueue("rfid",
				    WQ_UNBOUND | WQ_HIGHPRI | WQ_FREEZABLE, 0);
	if (!workqueue)
		return -ENOMEM;
	err = class_register(&rfid_class);
	if (err)
		destroy_workqueue(workqueue);
	return err;
}

void rfid_devices_exit(void)
{
	class_unregister(&rfid_class);
	destroy_workqueue(workqueue);
	xa_destroy(&devices);
}
