// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "genl.h"

static const void *payload(const struct nlattr *attribute)
{
	return attribute + 1;
}

static size_t payload_len(const struct nlattr *attribute)
{
	return attribute->nla_len - NLA_HDRLEN;
}

/* Fills @table, of RFID_A_MAX + 1 entries, by type. */
static void parse(const struct nlattr **table, const void *start, size_t len)
{
	const u8 *bytes = start;

	memset(table, 0, (RFID_A_MAX + 1) * sizeof(*table));
	for (size_t at = 0; at < len;) {
		const struct nlattr *attribute = (const void *)(bytes + at);
		unsigned int type = attribute->nla_type & NLA_TYPE_MASK;

		if (attribute->nla_len < NLA_HDRLEN || type > RFID_A_MAX)
			fail("attribute %u is malformed or unknown", type);
		table[type] = attribute;
		at += NLA_ALIGN(attribute->nla_len);
	}
}

static u64 number_of(const struct nlattr *attribute)
{
	u64 value = 0;

	if (!attribute || payload_len(attribute) > sizeof(value))
		fail("a number is missing from a netlink message");
	memcpy(&value, payload(attribute), payload_len(attribute));
	return value;
}

void genl_send(const struct genl *genl, u8 command, u16 flags,
	       const void *attributes, size_t len)
{
	struct {
		struct nlmsghdr netlink;
		struct genlmsghdr generic;
		u8 attributes[256];
	} message = {
		.netlink.nlmsg_len = NLMSG_LENGTH(GENL_HDRLEN + len),
		.netlink.nlmsg_type = genl->family,
		.netlink.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | flags,
		.generic = { .cmd = command, .version = RFID_GENL_VERSION },
	};

	memcpy(message.attributes, attributes, len);
	MUST(send(genl->fd, &message, message.netlink.nlmsg_len, 0));
}

void genl_ask(const struct genl *genl, u8 command, u16 flags, int device)
{
	struct {
		struct nlattr header;
		u32 value;
	} attribute = { { sizeof(attribute), RFID_A_DEVICE }, device };

	genl_send(genl, command, flags, &attribute,
		  device == NO_DEVICE ? 0 : sizeof(attribute));
}

bool genl_next(struct genl *genl)
{
	const struct genlmsghdr *generic;
	const struct nlmsghdr *header;

	if (genl->used >= genl->len) {
		if (!poll_one(genl->fd, POLLIN, PATIENCE_MS))
			fail("no netlink message came");
		genl->len = MUST(
			recv(genl->fd, genl->buffer, sizeof(genl->buffer), 0));
		genl->used = 0;
	}
	header = (const void *)((const u8 *)genl->buffer + genl->used);
	genl->used += NLMSG_ALIGN(header->nlmsg_len);
	if (header->nlmsg_type == NLMSG_ERROR ||
	    header->nlmsg_type == NLMSG_DONE) {
		genl->error = -*(const int *)NLMSG_DATA(header);
		return false;
	}
	generic = NLMSG_DATA(header);
	genl->command = generic->cmd;
	parse(genl->attributes, generic + 1,
	      header->nlmsg_len - NLMSG_LENGTH(GENL_HDRLEN));
	return true;
}

void genl_expect(struct genl *genl, u8 command)
{
	if (!genl_next(genl))
		fail("netlink answered: %s", strerror(genl->error));
	if (genl->command != command)
		fail("netlink command %u came instead of %u", genl->command,
		     command);
}

unsigned int genl_drain(struct genl *genl)
{
	unsigned int count = 0;

	while (genl_next(genl))
		count++;
	return count;
}

static void find_groups(struct genl *genl, const struct nlattr *nest)
{
	const struct nlattr *groups[RFID_A_MAX + 1], *group[RFID_A_MAX + 1];

	parse(groups, payload(nest), payload_len(nest));
	for (int i = 1; groups[i]; i++) {
		const char *name;
		u32 id;

		parse(group, payload(groups[i]), payload_len(groups[i]));
		name = payload(group[CTRL_ATTR_MCAST_GRP_NAME]);
		id = number_of(group[CTRL_ATTR_MCAST_GRP_ID]);
		if (!strcmp(name, RFID_GENL_GROUP_READS))
			genl->reads_group = id;
		else if (!strcmp(name, RFID_GENL_GROUP_EVENTS))
			genl->events_group = id;
	}
}

struct genl *genl_socket(void)
{
	struct genl *genl = calloc(1, sizeof(*genl));
	struct sockaddr_nl address = { .nl_family = AF_NETLINK };
	int room = 8 << 20;

	if (!genl)
		fail("out of memory");
	genl->fd = MUST(
		socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_GENERIC));
	MUST(bind(genl->fd, (struct sockaddr *)&address, sizeof(address)));
	setsockopt(genl->fd, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room));
	return genl;
}

struct genl *genl_try_open(void)
{
	static const struct {
		struct nlattr header;
		char value[8];
	} name = {
		{ NLA_HDRLEN + sizeof(RFID_GENL_NAME), CTRL_ATTR_FAMILY_NAME },
		RFID_GENL_NAME,
	};
	struct genl *genl = genl_socket();

	genl->family = GENL_ID_CTRL;
	genl_send(genl, CTRL_CMD_GETFAMILY, 0, &name, sizeof(name));
	if (!genl_next(genl)) {
		genl_close(genl);
		return NULL;
	}
	genl->family = genl_number(genl, CTRL_ATTR_FAMILY_ID);
	find_groups(genl, genl->attributes[CTRL_ATTR_MCAST_GROUPS]);
	genl_drain(genl);
	return genl;
}

struct genl *genl_open(void)
{
	struct genl *genl = genl_try_open();

	if (!genl)
		fail("there is no netlink family " RFID_GENL_NAME);
	return genl;
}

void genl_close(struct genl *genl)
{
	close(genl->fd);
	free(genl);
}

int genl_join(const struct genl *genl, u32 group)
{
	return ERRNO(setsockopt(genl->fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP,
				&group, sizeof(group)));
}

bool genl_has(const struct genl *genl, int attribute)
{
	return genl->attributes[attribute];
}

static const struct nlattr *need(const struct genl *genl, int attribute)
{
	if (!genl_has(genl, attribute))
		fail("netlink command %u lacks attribute %d", genl->command,
		     attribute);
	return genl->attributes[attribute];
}

u64 genl_number(const struct genl *genl, int attribute)
{
	return number_of(need(genl, attribute));
}

const char *genl_string(const struct genl *genl, int attribute)
{
	return payload(need(genl, attribute));
}

const char *genl_hex(const struct genl *genl, int attribute)
{
	const struct nlattr *found = need(genl, attribute);

	return to_hex(payload(found), payload_len(found));
}

u64 genl_counter(const struct genl *genl, enum rfid_counter which)
{
	const struct nlattr *nest = need(genl, RFID_A_COUNTERS);
	const struct nlattr *counters[RFID_A_MAX + 1];

	parse(counters, payload(nest), payload_len(nest));
	return number_of(counters[which]);
}
