/* SPDX-License-Identifier: GPL-2.0-only */
/* Records as netlink attributes. */
#ifndef RFID_EVENTS_ATTRIBUTES_H
#define RFID_EVENTS_ATTRIBUTES_H

#include <linux/rfid.h>

struct sk_buff;

enum rfid_genl_command rfid_netlink_command(enum rfid_record_type type);
size_t rfid_netlink_record_size(enum rfid_record_type type, const void *body);

/* These return 0 or -EMSGSIZE. */
int rfid_netlink_put_record(struct sk_buff *skb,
			    const struct rfid_record *header, const void *body);
int rfid_netlink_put_visit(struct sk_buff *skb, const struct rfid_visit *visit);

#endif
