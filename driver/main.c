// SPDX-License-Identifier: GPL-2.0-only
/* Loading and unloading the module. */

#include <linux/module.h>

#include "device/device.h"
#include "user/cdev.h"
#include "user/netlink.h"
#include "user/sysfs.h"

#define CREATE_TRACE_POINTS
#include "base/trace.h"

static const struct attribute_group *device_groups[] = {
	&rfid_settings_group,
	&rfid_counters_group,
	NULL,
};

static int __init rfid_init(void)
{
	int major, err;

	major = rfid_cdev_register();
	if (major < 0)
		return major;
	err = rfid_devices_init(major, device_groups);
	if (err)
		goto undo_cdev;
	err = rfid_netlink_register();
	if (err)
		goto undo_devices;
	err = rfid_devices_accept_ttys();
	if (err)
		goto undo_netlink;
	return 0;

undo_netlink:
	rfid_netlink_unregister();
undo_devices:
	rfid_devices_exit();
undo_cdev:
	rfid_cdev_unregister();
	return err;
}

static void __exit rfid_exit(void)
{
	rfid_devices_refuse_ttys();
	rfid_netlink_unregister();
	rfid_devices_exit();
	rfid_cdev_unregister();
}

module_init(rfid_init);
module_exit(rfid_exit);

MODULE_DESCRIPTION("Line discipline for serial RFID readers");
MODULE_LICENSE("GPL");
