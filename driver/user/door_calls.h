/* SPDX-License-Identifier: GPL-2.0-only */
/* The ioctls of the gate and its doors: their arguments, in and out. */
#ifndef RFID_USER_DOOR_CALLS_H
#define RFID_USER_DOOR_CALLS_H

#include "device/device.h"

/* Each gives -ENOTTY for a command that is not of its kind. */
int rfid_ioctl_change_doors(struct rfid_device *dev, unsigned int cmd,
			    void __user *argument);
int rfid_ioctl_see_doors(struct rfid_device *dev, unsigned int cmd,
			 void __user *argument);

#endif
