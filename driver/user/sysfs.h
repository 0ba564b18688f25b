/* SPDX-License-Identifier: GPL-2.0-only */
/* The files in /sys/class/rfid/rfidN. */
#ifndef RFID_USER_SYSFS_H
#define RFID_USER_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group rfid_settings_group;
extern const struct attribute_group rfid_counters_group;

#endif
