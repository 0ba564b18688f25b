// SPDX-License-Identifier: GPL-2.0-only
/* The generic netlink family: its groups, its commands, and who may use them. */

#include <linux/module.h>
#include <net/genetlink.h>

#include "base/compat.h"
#include "device/device.h"
#include "events/attributes.h"
#include "events/multicast.h"
#include "netlink.h"

#define REGISTER_TRIES 8

struct dump {
	u32 index;
	struct rfid_walk walk;
};

struct visit_message {
	struct sk_buff *skb;
	struct netlink_callback *cb;
	u32 index;
};

static bool public_events;
module_param(public_events, bool, 0444);
MODULE_PARM_DESC(public_events, "Let any user get tag ids from netlink");

static struct genl_family family;

static int put_counters(struct sk_buff *skb, const u64 *counters)
{
	struct nlattr *nest = nla_nest_start(skb, RFID_A_COUNTERS);
	int counter;

	if (!nest)
		return -EMSGSIZE;
	for (counter = RFID_COUNTER_BYTES; counter <= RFID_COUNTER_MAX;
	     counter++)
		if (nla_put_u64_64bit(skb, counter, counters[counter],
				      RFID_COUNTER_PAD))
			return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_device_message(struct sk_buff *skb,
			      const struct rfid_status *status, u32 portid,
			      u32 seq, int flags)
{
	const struct rfid_info *info = &status->info;
	void *header = genlmsg_put(skb, portid, seq, &family, flags,
				   RFID_CMD_GET_DEVICE);

	if (!header || nla_put_u32(skb, RFID_A_DEVICE, info->device) ||
	    nla_put_string(skb, RFID_A_TTY, info->tty) ||
	    (info->name[0] && nla_put_string(skb, RFID_A_NAME, info->name)) ||
	    nla_put_u16(skb, RFID_A_PROTOCOL, info->protocol) ||
	    nla_put_u16(skb, RFID_A_INFO_FLAGS, info->flags) ||
	    nla_put_u32(skb, RFID_A_BAUD, info->baud) ||
	    put_counters(skb, status->counters)) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

static int describe_device(struct sk_buff *skb, u32 index, u32 portid, u32 seq,
			   int flags)
{
	struct rfid_device *dev = rfid_device_get(index);
	struct rfid_status status;
	int err;

	if (!dev)
		return -ENODEV;
	err = rfid_device_get_status(dev, &status);
	rfid_device_put(dev);
	return err ?: put_device_message(skb, &status, portid, seq, flags);
}

static int get_device_doit(struct sk_buff *request, struct genl_info *info)
{
	struct sk_buff *skb;
	int err;

	if (GENL_REQ_ATTR_CHECK(info, RFID_A_DEVICE))
		return -EINVAL;
	skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	if (!skb)
		return -ENOMEM;
	err = describe_device(skb, nla_get_u32(info->attrs[RFID_A_DEVICE]),
			      info->snd_portid, info->snd_seq, 0);
	if (err) {
		nlmsg_free(skb);
		return err;
	}
	return genlmsg_reply(skb, info);
}

static int get_device_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct dump *dump = (struct dump *)cb->ctx;

	BUILD_BUG_ON(sizeof(*dump) > sizeof(cb->ctx));
	for (; dump->index < RFID_DEVICES_MAX; dump->index++)
		if (describe_device(skb, dump->index,
				    NETLINK_CB(cb->skb).portid,
				    cb->nlh->nlmsg_seq,
				    NLM_F_MULTI) == -EMSGSIZE)
			return skb->len;
	return 0;
}

static int put_visit_message(const struct rfid_visit *visit, void *context)
{
	const struct visit_message *message = context;
	struct sk_buff *skb = message->skb;
	void *header = genlmsg_put(skb, NETLINK_CB(message->cb->skb).portid,
				   message->cb->nlh->nlmsg_seq, &family,
				   NLM_F_MULTI, RFID_CMD_GET_PRESENT);

	if (!header || nla_put_u32(skb, RFID_A_DEVICE, message->index) ||
	    rfid_netlink_put_visit(skb, visit)) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

static int get_present_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct visit_message message = { .skb = skb, .cb = cb };
	struct nlattr **attrs = rfid_dump_attrs(cb);
	struct dump *dump = (struct dump *)cb->ctx;
	struct rfid_device *dev;
	int err;

	if (!attrs || !attrs[RFID_A_DEVICE])
		return -EINVAL;
	message.index = nla_get_u32(attrs[RFID_A_DEVICE]);
	dev = rfid_device_get(message.index);
	if (!dev)
		return -ENODEV;
	err = rfid_device_walk(dev, &dump->walk, put_visit_message, &message);
	rfid_device_put(dev);
	return err == -EMSGSIZE ? (int)skb->len : err;
}

static const struct nla_policy policy[RFID_A_DEVICE + 1] = {
	[RFID_A_DEVICE] = { .type = NLA_U32 },
};

/* Card numbers open doors: what shows them is for administrators. */
static struct genl_small_ops ops[] __ro_after_init = {
	{
		.cmd = RFID_CMD_GET_DEVICE,
		.doit = get_device_doit,
		.dumpit = get_device_dumpit,
	},
	{
		.cmd = RFID_CMD_GET_PRESENT,
		.dumpit = get_present_dumpit,
		.flags = GENL_ADMIN_PERM,
	},
};

static struct genl_multicast_group groups[] __ro_after_init = {
	[RFID_GROUP_READS] = { .name = RFID_GENL_GROUP_READS,
			       .flags = GENL_MCAST_CAP_NET_ADMIN },
	[RFID_GROUP_EVENTS] = { .name = RFID_GENL_GROUP_EVENTS,
				.flags = GENL_MCAST_CAP_NET_ADMIN },
};

/* Not netnsok: ttys belong to no namespace, so only the first one is served. */
static struct genl_family family __ro_after_init = {
	.name = RFID_GENL_NAME,
	.version = RFID_GENL_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.maxattr = RFID_A_DEVICE,
	.policy = policy,
	.small_ops = ops,
	.n_small_ops = ARRAY_SIZE(ops),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

/*
 * Anyone may join a group's number while no family has it, and stays a member
 * when one gets it. Unregistering throws such members out.
 */
static int __init register_without_members(void)
{
	int tries = REGISTER_TRIES;

	for (;;) {
		int err = genl_register_family(&family);

		if (err)
			return err;
		if (public_events ||
		    (!genl_has_listeners(&family, &init_net, RFID_GROUP_READS) &&
		     !genl_has_listeners(&family, &init_net, RFID_GROUP_EVENTS))) {
			rfid_multicast_open(&family);
			return 0;
		}
		if (!--tries)
			break;
		genl_unregister_family(&family);
	}
	/* That process must not be able to keep the doors from working. */
	pr_warn("n_rfid: a process keeps joining the netlink groups unchecked; no events will be sent there\n");
	return 0;
}

int __init rfid_netlink_register(void)
{
	size_t i;

	if (public_events) {
		for (i = 0; i < ARRAY_SIZE(ops); i++)
			ops[i].flags = 0;
		for (i = 0; i < ARRAY_SIZE(groups); i++)
			groups[i].flags = 0;
	}
	return register_without_members();
}

void rfid_netlink_unregister(void)
{
	genl_unregister_family(&family);
}
