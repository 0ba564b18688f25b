/* SPDX-License-Identifier: GPL-2.0-only */
/* The generic netlink family. */
#ifndef RFID_USER_NETLINK_H
#define RFID_USER_NETLINK_H

int rfid_netlink_register(void);
void rfid_netlink_unregister(void);

#endif
