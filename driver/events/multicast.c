// SPDX-License-Identifier: GPL-2.0-only
/* Records on their way to the netlink groups. */

#include <net/genetlink.h>

#include "attributes.h"
#include "multicast.h"

static const struct genl_family *family __ro_after_init;

void __init rfid_multicast_open(const struct genl_family *registered)
{
	family = registered;
}

static enum rfid_group group_of(enum rfid_record_type type)
{
	return type == RFID_RECORD_READ ? RFID_GROUP_READS : RFID_GROUP_EVENTS;
}

bool rfid_multicast_wanted(enum rfid_record_type type)
{
	return family && genl_has_listeners(family, &init_net, group_of(type));
}

/* A listener with a full socket is no error here: netlink tells it itself. */
int rfid_multicast(const struct rfid_record *record, const void *body)
{
	struct sk_buff *skb;
	void *header;

	skb = genlmsg_new(rfid_netlink_record_size(record->type, body),
			  GFP_KERNEL | __GFP_NOWARN);
	if (!skb)
		return -ENOMEM;
	header = genlmsg_put(skb, 0, 0, family, 0,
			     rfid_netlink_command(record->type));
	if (!header || rfid_netlink_put_record(skb, record, body)) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);

	/* If it may sleep, it yields to slow listeners and the gate waits. */
	genlmsg_multicast(family, skb, 0, group_of(record->type),
			  GFP_NOWAIT | __GFP_NOWARN);
	return 0;
}
