// SPDX-License-Identifier: LGPL-2.1-or-later
/* The events of all readers, from netlink's multicast groups. */
#include <stdlib.h>
#include <sys/socket.h>

#include "netlink.h"

#define BATCH_RECORDS 64
#define MESSAGE_MAX 4096

/* Each event takes most of a kilobyte of this, so it holds a few thousand. */
#define SOCKET_BUFFER (2 * 1024 * 1024)

struct rfid_listener {
	struct nl_sock *sock;
	int family;
	uint32_t types;
	union rfid_any_record batch[BATCH_RECORDS];
};

static int join(const struct rfid_listener *listener, struct nl_sock *lookup,
		const char *name)
{
	int group = genl_ctrl_resolve_grp(lookup, RFID_GENL_NAME, name);

	return group < 0 ? group :
			   nl_socket_add_membership(listener->sock, group);
}

/* On a socket of its own, as events would get between question and answer. */
static int join_groups(struct rfid_listener *listener)
{
	struct nl_sock *lookup = rfid_netlink_open(&listener->family);
	uint32_t reads = RFID_SELECT(RFID_RECORD_READ);
	int result = 0;

	if (!lookup)
		return -1;
	if (listener->types & reads)
		result = join(listener, lookup, RFID_GENL_GROUP_READS);
	if (result >= 0 && listener->types & ~reads)
		result = join(listener, lookup, RFID_GENL_GROUP_EVENTS);
	rfid_netlink_close(lookup);
	return result < 0 ? rfid_netlink_fail(result) : 0;
}

static int subscribe(struct rfid_listener *listener)
{
	int fd = rfid_listener_get_fd(listener), size = SOCKET_BUFFER, result;

	/* Only a privileged process can go past net.core.rmem_max. */
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)) &&
	    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &size, sizeof(size)))
		return -1;

	/* The controller's one group, of its own number, tells of new families. */
	result = nl_socket_add_membership(listener->sock, GENL_ID_CTRL);
	return result < 0 ? rfid_netlink_fail(result) : join_groups(listener);
}

struct rfid_listener *rfid_listener_open(uint32_t types)
{
	struct rfid_listener *listener;

	if (!types || types & ~RFID_SELECT_EVENTS)
		return rfid_fail_null(EINVAL);
	listener = calloc(1, sizeof(*listener));
	if (!listener)
		return NULL;
	listener->types = types;
	listener->sock = rfid_netlink_open(&listener->family);
	if (!listener->sock || subscribe(listener)) {
		rfid_listener_close(listener);
		return NULL;
	}
	return listener;
}

void rfid_listener_close(struct rfid_listener *listener)
{
	if (listener)
		rfid_netlink_close(listener->sock);
	free(listener);
}

int rfid_listener_get_fd(const struct rfid_listener *listener)
{
	return nl_socket_get_fd(listener->sock);
}

static bool tells_of_new_module(struct nlmsghdr *message)
{
	const struct nlattr *name;

	if (message->nlmsg_type != GENL_ID_CTRL ||
	    !genlmsg_valid_hdr(message, 0) ||
	    genlmsg_hdr(message)->cmd != CTRL_CMD_NEWFAMILY)
		return false;
	name = nlmsg_find_attr(message, GENL_HDRLEN, CTRL_ATTR_FAMILY_NAME);
	return name && !nla_strcmp(name, RFID_GENL_NAME);
}

/*
 * A module that was loaded anew has new groups, and an overflow may have
 * swallowed the news of one. Either way, events may have been missed.
 */
static int resume_after_gap(struct rfid_listener *listener,
			    union rfid_any_record *record)
{
	if (join_groups(listener) && errno != ENOENT)
		return -1;
	record->lost = (struct rfid_lost_record){
		.header.size = sizeof(record->lost),
		.header.type = RFID_RECORD_LOST,
		.header.time_ns = rfid_now_ns(),
	};
	return 1;
}

/*
 * Returns 1 with a record, 0 if the socket is empty, or -1. libnl's receive
 * would allocate for each message, and report an overflow as lack of memory.
 */
static int receive(struct rfid_listener *listener,
		   union rfid_any_record *record)
{
	_Alignas(struct nlmsghdr) char buffer[MESSAGE_MAX];
	struct nlmsghdr *message = (void *)buffer;

	for (;;) {
		struct sockaddr_nl from = { 0 };
		socklen_t from_size = sizeof(from);
		ssize_t len;

		len = recvfrom(rfid_listener_get_fd(listener), buffer,
			       sizeof(buffer), MSG_DONTWAIT,
			       (struct sockaddr *)&from, &from_size);
		if (len < 0 && errno == ENOBUFS)
			return resume_after_gap(listener, record);
		if (len < 0)
			return errno == EAGAIN ? 0 : -1;

		/* Only the kernel, port 0, says which tags were seen. */
		if (from.nl_pid || !nlmsg_ok(message, len))
			continue;
		if (tells_of_new_module(message))
			return resume_after_gap(listener, record);
		if (message->nlmsg_type == listener->family &&
		    rfid_netlink_to_record(message, record) &&
		    listener->types & RFID_SELECT(record->header.type))
			return 1;
	}
}

int rfid_listener_read(struct rfid_listener *listener,
		       const struct rfid_record **records, size_t max,
		       int timeout_ms)
{
	uint64_t deadline_ns = rfid_deadline_ns(timeout_ms);
	size_t count = 0;
	int result;

	if (!max)
		return rfid_fail(EINVAL);
	while (count < max && count < BATCH_RECORDS) {
		result = receive(listener, &listener->batch[count]);
		if (result > 0) {
			records[count] = &listener->batch[count].header;
			count++;
			continue;
		}
		if (count)
			break;
		if (!result)
			result = rfid_wait_readable(
				rfid_listener_get_fd(listener), deadline_ns);
		if (result <= 0)
			return result;
	}
	return count;
}
