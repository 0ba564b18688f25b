/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/rfidN. */
#ifndef RFID_USER_CDEV_H
#define RFID_USER_CDEV_H

/* Returns the major number. */
int rfid_cdev_register(void);
void rfid_cdev_unregister(void);

#endif
