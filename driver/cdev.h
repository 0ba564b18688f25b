/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/rfidN. */
#ifndef RFID_CDEV_H
#define RFID_CDEV_H

#include "queue.h"

struct rfid_file {
	struct rfid_device *dev; /* a reference */
	bool scanning; /* guarded by the device's lock */
	struct rfid_queue queue;
};

/* Returns the major number. */
int rfid_cdev_register(void);
void rfid_cdev_unregister(void);

#endif
