/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The generic netlink family, for snapshot.c and listener.c. */
#ifndef RFIDTTY_NETLINK_H
#define RFIDTTY_NETLINK_H

#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include "../base/private.h"

/* A connected socket, and the family's number. ENOENT without the module. */
struct nl_sock *rfid_netlink_open(int *family);
/* Keeps errno. */
void rfid_netlink_close(struct nl_sock *sock);
/* Sets errno from a libnl error, and returns -1. */
int rfid_netlink_fail(int error);

/* False for a message that is malformed, or no event that we know. */
bool rfid_netlink_to_record(struct nlmsghdr *message,
			    union rfid_any_record *record);
bool rfid_netlink_to_visit(struct nlmsghdr *message, struct rfid_visit *visit);
bool rfid_netlink_to_device(struct nlmsghdr *message, struct rfid_info *info,
			    uint64_t counters[RFID_COUNTER_MAX + 1]);

#endif
