// SPDX-License-Identifier: GPL-2.0-only
/* The gate's list and its doors, as programs set and see them. */

#include "private.h"

static_assert(RFID_DOORS_MAX == RFID_ADDRESSES_MAX);

/* The list is built without the lock, so the gate works on meanwhile. */
int rfid_device_load_list(struct rfid_device *dev,
			  const struct rfid_rules *source)
{
	struct rfid_id_list *list = rfid_list_from_user(source);
	int err;

	if (IS_ERR(list))
		return PTR_ERR(list);
	err = rfid_device_lock(dev);
	if (!err) {
		swap(dev->engine.gate.list, list);
		dev->list_loaded_ns = dev->engine.context.now_ns;
		rfid_device_unlock(dev);
	}
	rfid_list_put(list);
	return err;
}

/* And it is copied without the lock, while another may take its place. */
int rfid_device_get_list(struct rfid_device *dev, struct rfid_rules *room)
{
	struct rfid_id_list *list;
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	list = dev->engine.gate.list;
	if (list)
		refcount_inc(&list->users);
	rfid_device_unlock(dev);
	err = rfid_list_to_user(list, room);
	rfid_list_put(list);
	return err;
}

int rfid_device_wire_door(struct rfid_device *dev,
			  const struct rfid_door_wiring *wiring)
{
	const struct rfid_target target = { wiring->address, wiring->flags };
	struct rfid_door *door;
	int err;

	if (!rfid_addressing_valid(wiring->flags, wiring->address) ||
	    memchr_inv(wiring->reserved, 0, sizeof(wiring->reserved)))
		return -EINVAL;
	err = rfid_device_lock(dev);
	if (err)
		return err;
	door = rfid_door_find(&dev->engine.doors, target);
	err = IS_ERR(door) ? PTR_ERR(door) : rfid_door_wire(door, wiring);
	rfid_device_unlock(dev);
	return err;
}

static int look_at_doors(struct rfid_device *dev, void *context)
{
	const struct rfid_id_list *list = dev->engine.gate.list;
	struct rfid_engine *engine = &dev->engine;
	struct rfid_doors *doors = context;
	unsigned int i;

	if (list) {
		doors->list_loaded_ns = dev->list_loaded_ns;
		doors->list_flags = list->shape.flags;
		doors->clock_from = list->shape.clock_from;
		doors->clock_until = list->shape.clock_until;
	}
	doors->count = engine->bus.listed_count;
	for (i = 0; i < doors->count; i++)
		rfid_door_get(rfid_door_of(&engine->doors, engine->bus.listed[i]),
			      &doors->doors[i]);
	return 0;
}

/* @doors comes zeroed. */
int rfid_device_get_doors(struct rfid_device *dev, struct rfid_doors *doors)
{
	return rfid_device_inspect(dev, look_at_doors, doors);
}
