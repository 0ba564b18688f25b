// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls of the gate and its doors: their arguments, in and out. */

#include "base/kernel.h"
#include "door_calls.h"
#include "events/backlog.h"

/* So many are copied in one turn at the device's lock. */
#define VISITS_MAX 64U

struct visits {
	u32 count;
	u32 room;
	struct rfid_visit visit[VISITS_MAX];
};

static int set_gate(struct rfid_device *dev, const void __user *argument)
{
	struct rfid_gate_config config;

	if (copy_from_user(&config, argument, sizeof(config)))
		return -EFAULT;
	if (memchr_inv(config.reserved, 0, sizeof(config.reserved)))
		return -EINVAL;
	return rfid_device_set_gate(dev, &config);
}

/* A struct rfid_list is the start of a struct rfid_rules. */
static int load_list(struct rfid_device *dev, const void __user *argument,
		     size_t size)
{
	struct rfid_rules source = {};

	if (copy_from_user(&source, argument, size))
		return -EFAULT;
	return rfid_device_load_list(dev, &source);
}

static int get_list(struct rfid_device *dev, void __user *argument)
{
	struct rfid_rules room;
	int err;

	if (copy_from_user(&room, argument, sizeof(room)))
		return -EFAULT;
	err = rfid_device_get_list(dev, &room);
	if ((!err || err == -ENOSPC) && copy_to_user(argument, &room, sizeof(room)))
		return -EFAULT;
	return err;
}

static int work_door(struct rfid_device *dev, const void __user *argument)
{
	struct rfid_door_command command;

	if (copy_from_user(&command, argument, sizeof(command)))
		return -EFAULT;
	return rfid_device_work_door(dev, &command);
}

static int wire_door(struct rfid_device *dev, const void __user *argument)
{
	struct rfid_door_wiring wiring;

	if (copy_from_user(&wiring, argument, sizeof(wiring)))
		return -EFAULT;
	return rfid_device_wire_door(dev, &wiring);
}

int rfid_ioctl_change_doors(struct rfid_device *dev, unsigned int cmd,
			    void __user *argument)
{
	switch (cmd) {
	case RFID_IOC_SET_GATE:
		return set_gate(dev, argument);
	case RFID_IOC_LOAD_LIST:
		return load_list(dev, argument, sizeof(struct rfid_list));
	case RFID_IOC_LOAD_RULES:
		return load_list(dev, argument, sizeof(struct rfid_rules));
	case RFID_IOC_GET_RULES:
		return get_list(dev, argument);
	case RFID_IOC_WORK_DOOR:
		return work_door(dev, argument);
	case RFID_IOC_WIRE_DOOR:
		return wire_door(dev, argument);
	default:
		return -ENOTTY;
	}
}

static int get_doors(struct rfid_device *dev, void __user *argument)
{
	struct rfid_doors *doors = kzalloc(sizeof(*doors), GFP_KERNEL_ACCOUNT);
	int err;

	if (!doors)
		return -ENOMEM;
	err = rfid_device_get_doors(dev, doors);
	if (!err && copy_to_user(argument, doors, sizeof(*doors)))
		err = -EFAULT;
	kfree(doors);
	return err;
}

static int read_backlog(struct rfid_device *dev, void __user *argument)
{
	struct rfid_backlog request;
	int err;

	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	err = rfid_keeper_read(rfid_device_keeper(dev), &request);
	if (!err && copy_to_user(argument, &request, sizeof(request)))
		err = -EFAULT;
	return err;
}

static int add_visit(const struct rfid_visit *visit, void *context)
{
	struct visits *visits = context;

	if (visits->count == visits->room)
		return -ENOSPC;
	visits->visit[visits->count++] = *visit;
	return 0;
}

static int copy_visits(struct rfid_device *dev, struct rfid_present *request,
		       struct visits *visits)
{
	struct rfid_walk walk = { upper_32_bits(request->cursor),
				  lower_32_bits(request->cursor) };
	int err;

	visits->count = 0;
	visits->room = min(request->count, VISITS_MAX);
	err = rfid_device_walk(dev, &walk, add_visit, visits);
	if (err && err != -ENOSPC)
		return err;
	request->cursor = (u64)walk.bucket << 32 | walk.skip;
	request->count = visits->count;
	if (copy_to_user(u64_to_user_ptr(request->visits), visits->visit,
			 visits->count * sizeof(*visits->visit)))
		return -EFAULT;
	return 0;
}

static int get_present(struct rfid_device *dev, void __user *argument)
{
	struct rfid_present request;
	struct visits *visits;
	int err;

	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	if (!request.count ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)))
		return -EINVAL;
	visits = kmalloc(sizeof(*visits), GFP_KERNEL_ACCOUNT);
	if (!visits)
		return -ENOMEM;
	err = copy_visits(dev, &request, visits);
	kfree(visits);
	if (!err && copy_to_user(argument, &request, sizeof(request)))
		err = -EFAULT;
	return err;
}

int rfid_ioctl_see_doors(struct rfid_device *dev, unsigned int cmd,
			 void __user *argument)
{
	switch (cmd) {
	case RFID_IOC_GET_DOORS:
		return get_doors(dev, argument);
	case RFID_IOC_READ_BACKLOG:
		return read_backlog(dev, argument);
	case RFID_IOC_GET_PRESENT:
		return get_present(dev, argument);
	default:
		return -ENOTTY;
	}
}
