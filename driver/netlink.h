/* SPDX-License-Identifier: GPL-2.0-only */
/* The generic netlink family. */
#ifndef RFID_NETLINK_H
#define RFID_NETLINK_H

#include <linux/rfid.h>

struct sk_buff;

int rfid_netlink_register(void);
void rfid_netlink_unregister(void);
bool rfid_netlink_has_listeners(enum rfid_record_type type);
int rfid_netlink_notify(const struct rfid_record *record);

/* Records as attributes. The last two return 0 or -EMSGSIZE. */
enum rfid_genl_command rfid_netlink_command(enum rfid_record_type type);
int rfid_netlink_put_record(struct sk_buff *skb,
			    const struct rfid_record *record);
int rfid_netlink_put_visit(struct sk_buff *skb, const struct rfid_visit *visit);

#endif
