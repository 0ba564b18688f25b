/* SPDX-License-Identifier: GPL-2.0-only */
/* Reaching a device. Failures are reported, with what to do about them. */
#ifndef RFIDCTL_DEVICE_H
#define RFIDCTL_DEVICE_H

#include <rfidtty.h>

#include "out.h"

bool module_loaded(void);
/* These four return EXIT_FAILURE. */
int fail_no_module(void);
int fail_no_netlink(void);
int fail_open(const char *name);
int fail_no_setting(unsigned int device, const char *name);
/* Never NULL, though the driver may know more protocols than we do. */
const char *protocol_name(unsigned int protocol);
/* N of rfidN, or -1. */
int find_device(const char *name);
/* As rfid_reader_open(). */
struct rfid_reader *open_reader(const char *name, unsigned int flags);
struct rfid_device_list *list_devices(void);
/* The place of rfidN in @list, or -1 without a message. */
int device_index(const struct rfid_device_list *list, unsigned int device);
#define TTY_PATH_SIZE (RFID_NAME_SIZE + 8)
char *tty_path(char path[TTY_PATH_SIZE], const struct rfid_info *info);
/* Returns EXIT_SUCCESS or EXIT_FAILURE. */
int set_setting(unsigned int device, const char *name, const char *value);

/* Adds the keys that say which reader this is, and how it is. */
void out_device(struct out *out, const struct rfid_info *info);

#endif
