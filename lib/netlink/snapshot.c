// SPDX-License-Identifier: LGPL-2.1-or-later
/* Netlink dumps: the devices, and the tags present. */
#include <stdlib.h>

#include "netlink.h"

#define EVERY_DEVICE (-1)

struct device {
	struct rfid_info info;
	uint64_t counters[RFID_COUNTER_MAX + 1];
};

struct snapshot {
	bool (*parse)(struct nlmsghdr *message, void *item);
	size_t item_size;
	char *items;
	size_t count;
	size_t room;
};

struct rfid_device_list {
	struct snapshot devices;
};

static const void *get_item(const struct snapshot *snapshot, size_t index)
{
	if (index >= snapshot->count)
		return NULL;
	return snapshot->items + index * snapshot->item_size;
}

static int add_item(struct nl_msg *message, void *context)
{
	struct snapshot *snapshot = context;
	char *items = rfid_grow(snapshot->items, &snapshot->room,
				snapshot->count + 1, snapshot->item_size);

	if (!items)
		return -NLE_NOMEM;
	snapshot->items = items;
	if (!snapshot->parse(nlmsg_hdr(message),
			     items + snapshot->count * snapshot->item_size))
		return -NLE_PARSE_ERR;
	snapshot->count++;
	return NL_OK;
}

/* libnl ignores the error that a dump's last message can carry. */
static int end_dump(struct nl_msg *message, void *context)
{
	const struct nlmsghdr *header = nlmsg_hdr(message);
	int *error = context;

	if (nlmsg_datalen(header) >= (int)sizeof(*error))
		*error = -*(const int *)nlmsg_data(header);
	return NL_STOP;
}

static int ask(struct nl_sock *sock, int family, int command, int64_t device)
{
	struct nl_msg *message = nlmsg_alloc();
	int result = -NLE_NOMEM;

	if (message &&
	    genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0,
			NLM_F_DUMP, command, RFID_GENL_VERSION) &&
	    (device == EVERY_DEVICE ||
	     !nla_put_u32(message, RFID_A_DEVICE, device)))
		result = nl_send_auto(sock, message);
	nlmsg_free(message);
	return result;
}

static int dump(struct snapshot *snapshot, int command, int64_t device)
{
	int family, result, error = 0;
	struct nl_sock *sock = rfid_netlink_open(&family);

	if (!sock)
		return -1;
	nl_socket_modify_cb(sock, NL_CB_VALID, NL_CB_CUSTOM, add_item,
			    snapshot);
	nl_socket_modify_cb(sock, NL_CB_FINISH, NL_CB_CUSTOM, end_dump, &error);
	result = ask(sock, family, command, device);
	if (result >= 0)
		result = nl_recvmsgs_default(sock);
	rfid_netlink_close(sock);
	if (result < 0)
		return rfid_netlink_fail(result);
	return error ? rfid_fail(error) : 0;
}

static bool parse_device(struct nlmsghdr *message, void *item)
{
	struct device *device = item;

	return rfid_netlink_to_device(message, &device->info, device->counters);
}

static int compare_devices(const void *left, const void *right)
{
	const struct device *a = left, *b = right;

	return (a->info.device > b->info.device) -
	       (a->info.device < b->info.device);
}

struct rfid_device_list *rfid_device_list_new(void)
{
	struct rfid_device_list *list = calloc(1, sizeof(*list));

	if (!list)
		return NULL;
	list->devices.parse = parse_device;
	list->devices.item_size = sizeof(struct device);
	if (dump(&list->devices, RFID_CMD_GET_DEVICE, EVERY_DEVICE)) {
		rfid_device_list_free(list);
		return NULL;
	}
	if (list->devices.count)
		qsort(list->devices.items, list->devices.count,
		      sizeof(struct device), compare_devices);
	return list;
}

void rfid_device_list_free(struct rfid_device_list *list)
{
	if (list)
		free(list->devices.items);
	free(list);
}

size_t rfid_device_list_get_count(const struct rfid_device_list *list)
{
	return list->devices.count;
}

const struct rfid_info *
rfid_device_list_get_info(const struct rfid_device_list *list, size_t index)
{
	const struct device *device = get_item(&list->devices, index);

	return device ? &device->info : NULL;
}

uint64_t rfid_device_list_get_counter(const struct rfid_device_list *list,
				      size_t index, unsigned int counter)
{
	const struct device *device = get_item(&list->devices, index);

	if (!device || counter > RFID_COUNTER_MAX)
		return 0;
	return device->counters[counter];
}

static bool parse_visit(struct nlmsghdr *message, void *item)
{
	return rfid_netlink_to_visit(message, item);
}

struct rfid_visit_list *rfid_visit_list_new(unsigned int device)
{
	struct snapshot visits = { .parse = parse_visit,
				   .item_size = sizeof(struct rfid_visit) };
	struct rfid_visit_list *list = calloc(1, sizeof(*list));

	if (!list || dump(&visits, RFID_CMD_GET_PRESENT, device)) {
		free(visits.items);
		free(list);
		return NULL;
	}
	list->visits = (void *)visits.items;
	list->count = visits.count;
	return list;
}

void rfid_visit_list_free(struct rfid_visit_list *list)
{
	if (list)
		free(list->visits);
	free(list);
}

size_t rfid_visit_list_get_count(const struct rfid_visit_list *list)
{
	return list->count;
}

const struct rfid_visit *
rfid_visit_list_get_visit(const struct rfid_visit_list *list, size_t index)
{
	return index < list->count ? &list->visits[index] : NULL;
}
