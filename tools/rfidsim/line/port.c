// SPDX-License-Identifier: GPL-2.0-only
/* The reader's end of the cable: a new pty's master, or a given tty. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "../base/log.h"
#include "../base/options.h"
#include "common/serial.h"
#include "port.h"

static char path[PATH_MAX];
static int fd;
static int watcher;
static bool blocked;
static unsigned int baud_in_use;
static struct serial_settings saved;

static _Noreturn void port_failed(const char *what)
{
	die(EXIT_FAILURE, "cannot %s %s: %s", what, path, strerror(errno));
}

/*
 * Edge-triggered, because a master whose slave is closed always shows a
 * hang-up. Each call reports once more what is ready now.
 */
static void watch(int operation)
{
	struct epoll_event event = {
		.events = EPOLLET | EPOLLIN | (blocked ? EPOLLOUT : 0),
	};

	if (epoll_ctl(watcher, operation, fd, &event))
		port_failed("watch");
}

static void remove_link(void)
{
	char target[PATH_MAX] = "";

	/* A later simulator may have taken the name. */
	if (readlink(options.link, target, sizeof(target) - 1) > 0 &&
	    !strcmp(target, path))
		unlink(options.link);
}

static void make_link(void)
{
	struct stat status;

	if (!lstat(options.link, &status) && S_ISLNK(status.st_mode))
		unlink(options.link);
	if (symlink(path, options.link))
		die(EXIT_FAILURE, "cannot make the link %s: %s", options.link,
		    strerror(errno));
	atexit(remove_link);
}

static void restore_tty(void)
{
	serial_restore(fd, &saved);
}

static void open_tty(int flags)
{
	snprintf(path, sizeof(path), "%s", options.tty);
	fd = open(options.tty, flags);
	if (fd < 0)
		port_failed("open");
	if (serial_save(fd, &saved))
		die(EXIT_FAILURE, "%s is not a tty", path);
	atexit(restore_tty);
}

static void open_pty(int flags)
{
	fd = posix_openpt(flags);
	if (fd < 0 || grantpt(fd) || unlockpt(fd) ||
	    ptsname_r(fd, path, sizeof(path)))
		die(EXIT_FAILURE, "cannot make a pty: %s", strerror(errno));
}

int port_open(void)
{
	int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;

	if (options.tty)
		open_tty(flags);
	else
		open_pty(flags);
	if (serial_make_raw(fd, options.baud))
		port_failed("set up");
	baud_in_use = options.baud;
	if (options.link)
		make_link();

	watcher = epoll_create1(EPOLL_CLOEXEC);
	watch(EPOLL_CTL_ADD);
	return watcher;
}

const char *port_path(void)
{
	return path;
}

unsigned int port_wrong_speed(void)
{
	unsigned int speed;

	if (options.wrong_speed == WRONG_SPEED_IGNORE)
		return 0;
	speed = serial_speed(fd);
	return speed == options.baud ? 0 : speed;
}

size_t port_write(const u8 *bytes, size_t len)
{
	ssize_t written = write(fd, bytes, len);

	if (written < 0 && errno != EAGAIN)
		port_failed("write to");
	if (written < 0)
		written = 0;
	if (blocked != ((size_t)written < len)) {
		blocked = !blocked;
		watch(EPOLL_CTL_MOD);
	}
	return written;
}

void port_follow_baud(void)
{
	/* A pty has one speed for both ends, and it is the host's to set. */
	if (baud_in_use != options.baud && options.tty &&
	    (tcdrain(fd) || serial_make_raw(fd, options.baud)))
		port_failed("change the speed of");
	baud_in_use = options.baud;
}

size_t port_read(u8 *bytes, size_t size)
{
	struct epoll_event event;
	ssize_t len;

	if (epoll_wait(watcher, &event, 1, 0) < 1)
		return 0;

	len = read(fd, bytes, size);
	if (len > 0) {
		watch(EPOLL_CTL_MOD);
		return len;
	}
	if (options.tty && (!len || errno != EAGAIN))
		die(EXIT_FAILURE, "%s hung up", path);
	return 0;
}
