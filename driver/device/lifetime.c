// SPDX-License-Identifier: GPL-2.0-only
/* A device from attach to detach. */

#include <linux/xarray.h>

#include "port/ldisc.h"
#include "private.h"

static DEFINE_XARRAY_ALLOC(devices);
static int device_major;

struct rfid_device *rfid_device_of(struct device *device)
{
	return container_of(device, struct rfid_device, device);
}

struct rfid_queues *rfid_device_queues(struct rfid_device *dev)
{
	return &dev->events.queues;
}

struct rfid_keeper *rfid_device_keeper(struct rfid_device *dev)
{
	return &dev->events.keeper;
}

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

void rfid_device_put(struct rfid_device *dev)
{
	put_device(&dev->device);
}

/* No timer runs during sleep, so nothing may be left that needs one to end. */
static int prepare(struct device *device)
{
	struct rfid_device *dev = rfid_device_of(device);

	mutex_lock(&dev->parting_lock);
	if (!rfid_device_lock(dev)) {
		rfid_engine_part(&dev->engine, RFID_PARTING, -ECANCELED, true);
		rfid_device_await_parted(dev);
		rfid_device_unlock(dev);
	}
	mutex_unlock(&dev->parting_lock);
	return 0;
}

static void complete_resume(struct device *device)
{
	struct rfid_device *dev = rfid_device_of(device);

	mutex_lock(&dev->parting_lock);
	if (!rfid_device_lock(dev)) {
		rfid_engine_resume(&dev->engine);
		rfid_device_unlock(dev);
	}
	mutex_unlock(&dev->parting_lock);
}

static const struct dev_pm_ops rfid_pm_ops = {
	.prepare = prepare,
	.complete = complete_resume,
};

static void release(struct device *device)
{
	struct rfid_device *dev = rfid_device_of(device);

	mutex_destroy(&dev->lock);
	mutex_destroy(&dev->naming_lock);
	mutex_destroy(&dev->parting_lock);
	rfid_keeper_free(&dev->events.keeper);
	kvfree(dev);
}

static struct class rfid_class = {
	.name = "rfid",
	.dev_release = release,
	.pm = &rfid_pm_ops,
};

static void set_baud(struct rfid_device *dev, u32 baud)
{
	mutex_lock(&dev->lock);
	dev->baud = baud;
	rfid_link_set_baud(&dev->engine.link, baud);
	mutex_unlock(&dev->lock);
}

/* Ends all use of the port. Open files keep what is in their queues. */
static void leave(struct rfid_device *dev, enum rfid_port_state state)
{
	mutex_lock(&dev->parting_lock);
	mutex_lock(&dev->lock);
	rfid_engine_enter(&dev->engine);
	rfid_engine_part(&dev->engine,
			 state == RFID_PORT_WORKING ? RFID_PARTING :
						      RFID_PARTING_DEAF,
			 -ENODEV, false);
	if (state != RFID_PORT_GONE)
		rfid_device_await_parted(dev);
	rfid_engine_stop(&dev->engine);
	rfid_event_state(&dev->events, RFID_STATE_DETACHED, NULL);
	dev->attached = false;
	rfid_queues_end(&dev->events.queues);
	rfid_device_unlock(dev);
	mutex_unlock(&dev->parting_lock);
}

/* Frees all that a detached device's open files no longer need. */
static void free_parts(struct rfid_device *dev)
{
	rfid_device_stop_works(dev);
	rfid_triggers_free(dev->engine.doors.triggers);
	rfid_engine_exit(&dev->engine);
	xa_erase(&devices, dev->engine.index);
	rfid_device_put(dev);
}

static void destroy(struct rfid_device *dev)
{
	device_del(&dev->device);
	free_parts(dev);
}

/* With its number taken. */
static int make_parts(struct rfid_device *dev, const char *tty, u32 baud)
{
	const struct rfid_proto *proto = rfid_default_proto();
	struct rfid_engine *engine = &dev->engine;
	struct rfid_triggers *triggers;
	int err;

	dev->device.devt = MKDEV(device_major, engine->index);
	err = dev_set_name(&dev->device, "rfid%u", engine->index) ?:
		      rfid_keeper_init(&dev->events.keeper);
	if (err)
		return err;

	rfid_queues_init(&dev->events.queues, engine->index);
	dev->events.counters = engine->context.counters;
	dev->events.protocol = proto ? proto->id : RFID_PROTOCOL_AUTO;
	strscpy(dev->events.tty, tty, sizeof(dev->events.tty));
	err = rfid_engine_init(engine, &dev->events, dev->port, proto);
	if (err)
		return err;
	set_baud(dev, baud);

	triggers = rfid_triggers_new(NULL, engine->index, "", NULL, 0);
	if (IS_ERR(triggers)) {
		rfid_engine_exit(engine);
		return PTR_ERR(triggers);
	}
	engine->doors.triggers = triggers;
	return 0;
}

static struct rfid_device *attach(struct rfid_port *port, struct device *parent,
				  const char *tty, u32 baud)
{
	struct rfid_device *dev = kvzalloc(sizeof(*dev), GFP_KERNEL);
	int err;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	device_initialize(&dev->device);
	dev->device.class = &rfid_class;
	dev->device.parent = parent;
	dev->port = port;
	rfid_device_init_lock(dev);
	err = xa_alloc(&devices, &dev->engine.index, NULL,
		       XA_LIMIT(0, RFID_DEVICES_MAX - 1), GFP_KERNEL);
	if (err)
		goto put;
	err = make_parts(dev, tty, baud);
	if (err)
		goto free_index;

	/* Whoever sees the device appear must be able to use it. */
	dev->attached = true;
	xa_store(&devices, dev->engine.index, dev, GFP_KERNEL);
	err = device_add(&dev->device);
	if (err) {
		leave(dev, RFID_PORT_GONE);
		free_parts(dev);
		return ERR_PTR(err);
	}

	mutex_lock(&dev->lock);
	rfid_event_state(&dev->events, RFID_STATE_ATTACHED, NULL);
	rfid_device_unlock(dev);
	return dev;

free_index:
	xa_erase(&devices, dev->engine.index);
put:
	rfid_device_put(dev);
	return ERR_PTR(err);
}

static u32 index_of(const struct rfid_device *dev)
{
	return dev->engine.index;
}

static int look_for_door(struct rfid_device *dev, void *unused)
{
	return rfid_engine_guards(&dev->engine) ||
	       rfid_bus_relays_in_use(&dev->engine.bus);
}

static bool guarded(struct rfid_device *dev)
{
	return rfid_device_inspect(dev, look_for_door, NULL) > 0;
}

static const struct rfid_port_client port_client = {
	.attach = attach,
	.leave = leave,
	.destroy = destroy,
	.receive = rfid_device_receive,
	.writable = rfid_device_writable,
	.set_baud = set_baud,
	.index = index_of,
	.guarded = guarded,
};

int __init rfid_devices_accept_ttys(void)
{
	return rfid_ldisc_register(&port_client);
}

void rfid_devices_refuse_ttys(void)
{
	rfid_ldisc_unregister();
}

int __init rfid_devices_init(int major, const struct attribute_group **groups)
{
	int err = rfid_workers_init();

	if (err)
		return err;
	device_major = major;
	rfid_class.dev_groups = groups;
	err = class_register(&rfid_class);
	if (err)
		rfid_workers_exit();
	return err;
}

void rfid_devices_exit(void)
{
	class_unregister(&rfid_class);
	rfid_workers_exit();
	xa_destroy(&devices);
}
