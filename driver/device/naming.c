// SPDX-License-Identifier: GPL-2.0-only
/* A device's name and bus addresses, and the LED triggers that are named so. */

#include "private.h"

/* Both locks guard what this reads, so the naming lock is enough. */
static struct rfid_triggers *new_triggers(struct rfid_device *dev,
					  const char *name,
					  const u16 *addresses,
					  unsigned int count)
{
	return rfid_triggers_new(dev->engine.doors.triggers, dev->engine.index,
				 name, addresses, count);
}

static int rename(struct rfid_device *dev, const char *name)
{
	u16 addresses[RFID_ADDRESSES_MAX];
	unsigned int count = rfid_bus_get_addresses(&dev->engine.bus, addresses);
	struct rfid_triggers *triggers = new_triggers(dev, name, addresses, count);
	int err;

	if (IS_ERR(triggers))
		return PTR_ERR(triggers);
	err = rfid_device_lock(dev);
	if (!err) {
		strscpy(dev->events.name, name, sizeof(dev->events.name));
		swap(dev->engine.doors.triggers, triggers);
		rfid_device_unlock(dev);
	}
	rfid_triggers_free(triggers);
	return err;
}

int rfid_device_set_name(struct rfid_device *dev, const char *name)
{
	int err;

	mutex_lock(&dev->naming_lock);
	err = rename(dev, name);
	mutex_unlock(&dev->naming_lock);
	if (err)
		return err;
	/* It fails only for lack of memory, but may then say ENOENT. */
	return kobject_uevent(&dev->device.kobj, KOBJ_CHANGE) ? -ENOMEM : 0;
}

static int readdress(struct rfid_device *dev, const u16 *addresses,
		     unsigned int count)
{
	struct rfid_triggers *triggers =
		new_triggers(dev, dev->events.name, addresses, count);
	int err;

	if (IS_ERR(triggers))
		return PTR_ERR(triggers);
	err = rfid_device_lock(dev);
	if (!err) {
		err = rfid_engine_set_addresses(&dev->engine, addresses, count);
		if (!err)
			swap(dev->engine.doors.triggers, triggers);
		rfid_device_unlock(dev);
	}
	rfid_triggers_free(triggers);
	return err;
}

int rfid_device_set_addresses(struct rfid_device *dev, const u16 *addresses,
			      unsigned int count)
{
	int err;

	mutex_lock(&dev->naming_lock);
	err = readdress(dev, addresses, count);
	mutex_unlock(&dev->naming_lock);
	return err;
}
