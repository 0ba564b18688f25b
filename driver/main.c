// SPDX-License-Identifier: GPL-2.0-only
/* Loading and unloading the module. */

#include <linux/module.h>

#include "cdev.h"
#include "device.h"
#include "netlink.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static int __init rfid_init(void)
{
	int major, err;

	major = rfid_cdev_register();
	if (major < 0)
		return major;
	err = rfid_devices_init(major);
	if (err)
		goto undo_cdev;
	err = rfid_netlink_register();
	if (err)
		goto undo_devices;
	err = rfid_ldisc_register();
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
	rfid_ldisc_unregister();
	rfid_netlink_unregister();
	rfid_devices_exit();
	rfid_cdev_unregister();
}

module_init(rfid_init);
module_exit(rfid_exit);

MODULE_DESCRIPTION("Line discipline for serial RFID readers");
MODULE_LICENSE("GPL");
