// SPDX-License-Identifier: GPL-2.0-only
/* The reader's end of the cable: a new pty's master, or a given tty. */
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "common/serial.h"
#include "node.h"

#define READ_SIZE 512

static char path[PATH_MAX];
static int fd;
static int watcher;
static bool blocked;
static bool baud_changed;
static struct serial_settings saved;

static _Noreturn void line_failed(const char *what)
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
		line_failed("watch");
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
		line_failed("open");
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

int line_open(void)
{
	int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;

	if (options.tty)
		open_tty(flags);
	else
		open_pty(flags);
	if (serial_make_raw(fd, options.baud))
		line_failed("set up");
	if (options.link)
		make_link();

	watcher = epoll_create1(EPOLL_CLOEXEC);
	watch(EPOLL_CTL_ADD);
	return watcher;
}

const char *line_path(void)
{
	return path;
}

unsigned int line_wrong_speed(void)
{
	unsigned int speed;

	if (options.wrong_speed == WRONG_SPEED_IGNORE)
		return 0;
	speed = serial_speed(fd);
	return speed == options.baud ? 0 : speed;
}

void line_set_baud(unsigned int baud)
{
	options.baud = baud;
	baud_changed = true;
	log_line("baud %u", baud);
	if (output_empty())
		line_drained();
}

void line_drained(void)
{
	/* A pty has one speed for both ends, and it is the host's to set. */
	if (baud_changed && options.tty &&
	    (tcdrain(fd) || serial_make_raw(fd, options.baud)))
		line_failed("change the speed of");
	baud_changed = false;
}

size_t line_write(const u8 *bytes, size_t len)
{
	ssize_t written = write(fd, bytes, len);

	if (written < 0 && errno != EAGAIN)
		line_failed("write to");
	if (written < 0)
		written = 0;
	if (blocked != ((size_t)written < len)) {
		blocked = !blocked;
		watch(EPOLL_CTL_MOD);
	}
	return written;
}

static void receive(const u8 *bytes, size_t len)
{
	unsigned int host_speed = line_wrong_speed();
	u8 garbage[4 * READ_SIZE];

	if (options.echo)
		output_echo(bytes, len);
	if (!host_speed)
		bus_receive(bytes, len);
	else if (options.wrong_speed == WRONG_SPEED_GARBAGE)
		bus_receive(garbage,
			    noise_resample(bytes, len, host_speed, options.baud,
					   garbage, sizeof(garbage)));
}

void line_service(void)
{
	struct epoll_event event;
	u8 bytes[READ_SIZE];
	ssize_t len;

	if (epoll_wait(watcher, &event, 1, 0) < 1)
		return;

	len = read(fd, bytes, sizeof(bytes));
	if (len > 0) {
		receive(bytes, len);
		watch(EPOLL_CTL_MOD);
	} else if (options.tty && (!len || errno != EAGAIN)) {
		die(EXIT_FAILURE, "%s hung up", path);
	}
}
