// SPDX-License-Identifier: GPL-2.0-only
/* Applications on top of the driver, which only count what they are given. */
#include <fcntl.h>
#include <linux/netlink.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bench.h"
#include "kernel/support/genl.h"

#define READY_MAX 64

struct tally *tally_new(bool with_stamps)
{
	struct tally *tally = mmap(NULL, sizeof(*tally), PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (tally == MAP_FAILED)
		fail("out of memory");
	if (with_stamps)
		MUST(pipe(tally->stamps));
	return tally;
}

void tally_free(struct tally *tally)
{
	if (tally->stamps[1]) {
		close(tally->stamps[0]);
		close(tally->stamps[1]);
	}
	munmap(tally, sizeof(*tally));
}

/* Call with a tag's id in hand. */
void tally_event(struct tally *tally)
{
	if (tally->stamps[1]) {
		u64 time_ns = now_ns();

		write_all(tally->stamps[1], &time_ns, sizeof(time_ns));
	}
	tally->events++;
}

static void read_records(int fd, struct tally *tally)
{
	static union record buffer[32];
	const u8 *at = buffer->room;
	const u8 *end = at + MUST(read(fd, buffer, sizeof(buffer)));

	while (at < end) {
		const union record *record = (const void *)at;

		if (record->header.type == RFID_RECORD_LOST)
			tally->lost += record->lost.count;
		else
			tally_event(tally);
		at += record->header.size;
	}
}

static void listen_to_nodes(struct rig *const *rigs, size_t count, u32 select,
			    struct tally *tally)
{
	struct epoll_event ready[READY_MAX];
	int epoll = MUST(epoll_create1(0));
	int fd = -1;
	size_t i;

	for (i = 0; i < count; i++) {
		struct epoll_event event = { .events = EPOLLIN };

		fd = node_open_with(rigs[i], O_RDONLY, select)->fd;
		event.data.fd = fd;
		if (count > 1)
			MUST(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event));
	}
	tally->ready = true;
	while (count == 1)
		read_records(fd, tally);
	for (;;) {
		size_t found = MUST(epoll_wait(epoll, ready, READY_MAX, -1));

		for (i = 0; i < found; i++)
			read_records(ready[i].data.fd, tally);
	}
}

static bool has_id(const struct nlmsghdr *message)
{
	size_t at = NLMSG_HDRLEN + GENL_HDRLEN;

	while (at < message->nlmsg_len) {
		const struct nlattr *attribute =
			(const void *)((const u8 *)message + at);

		if (attribute->nla_type == RFID_A_ID)
			return true;
		at += NLA_ALIGN(attribute->nla_len);
	}
	return false;
}

static void listen_to_netlink(struct tally *tally)
{
	struct genl *genl = genl_open();

	if (genl_join(genl, genl->reads_group))
		fail("cannot join the group");
	tally->ready = true;
	for (;;) {
		MUST(recv(genl->fd, genl->buffer, sizeof(genl->buffer), 0));
		if (has_id((const void *)genl->buffer))
			tally_event(tally);
	}
}

/* The baseline has one reader and only reads; netlink has only reads. */
pid_t start_listener(enum way way, struct rig *const *rigs, size_t count,
		     u32 select, struct tally *tally)
{
	pid_t pid;

	if (way == WAY_BASELINE || way == WAY_BASELINE_FIFO)
		return start_baseline(way, rigs[0], 0, tally);
	tally->ready = false;
	pid = start_child();
	if (!pid && way == WAY_NETLINK)
		listen_to_netlink(tally);
	if (!pid)
		listen_to_nodes(rigs, count, select, tally);
	AWAIT(tally->ready);
	return pid;
}
