// SPDX-License-Identifier: LGPL-2.1-or-later
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "private.h"

#define NS_PER_MS 1000000
#define NS_PER_S 1000000000ULL
#define NEVER UINT64_MAX

uint64_t rfid_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

uint64_t rfid_deadline_ns(int64_t timeout_ms)
{
	if (timeout_ms < 0)
		return NEVER;
	return timeout_ms ? rfid_now_ns() + timeout_ms * NS_PER_MS : 0;
}

int rfid_wait_readable(int fd, uint64_t deadline_ns)
{
	struct pollfd pollfd = { .fd = fd, .events = POLLIN };
	struct timespec left = { 0 };
	uint64_t now;

	if (deadline_ns == NEVER)
		return ppoll(&pollfd, 1, NULL, NULL);
	now = deadline_ns ? rfid_now_ns() : 0;
	if (now < deadline_ns) {
		left.tv_sec = (deadline_ns - now) / NS_PER_S;
		left.tv_nsec = (deadline_ns - now) % NS_PER_S;
	}
	return ppoll(&pollfd, 1, &left, NULL);
}

void *rfid_grow(void *items, size_t *room, size_t needed, size_t item_size)
{
	if (needed <= *room)
		return items;
	items = reallocarray(items, 2 * needed, item_size);
	if (items)
		*room = 2 * needed;
	return items;
}

void rfid_close_fd(int fd)
{
	int error = errno;

	close(fd);
	errno = error;
}

int rfid_read_file(const char *path, char *text, size_t size)
{
	char page[4096];
	ssize_t len;
	int fd;

	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -1;
	len = read(fd, page, sizeof(page));
	rfid_close_fd(fd);
	if (len < 0)
		return -1;
	if (len && page[len - 1] == '\n')
		len--;
	if ((size_t)len >= size)
		return rfid_fail(ERANGE);
	memcpy(text, page, len);
	text[len] = '\0';
	return 0;
}
