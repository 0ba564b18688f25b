// SPDX-License-Identifier: GPL-2.0-only
/* The line, and the device's files in sysfs. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "rig.h"

static int open_raw(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct termios termios;

	if (fd < 0)
		fail("%s: %m", path);
	MUST(tcgetattr(fd, &termios));
	cfmakeraw(&termios);
	cfsetspeed(&termios, B115200);
	termios.c_cflag |= CLOCAL | CREAD;
	MUST(tcsetattr(fd, TCSANOW, &termios));
	MUST(fcntl(fd, F_SETFL, 0));
	return fd;
}

static u8 read_byte(int fd)
{
	u8 byte;

	if (!poll_one(fd, POLLIN, PATIENCE_MS) || MUST(read(fd, &byte, 1)) != 1)
		fail("nothing came down the line");
	return byte;
}

/* The emulator holds on to what an earlier test left unread. */
static void drain_line(int from, int to)
{
	u64 mark = now_ns(), seen = 0;

	write_all(from, &mark, sizeof(mark));
	while (seen != mark)
		seen = seen >> 8 | (u64)read_byte(to) << 56;
}

struct rig *rig_wire_near_end(const char *path)
{
	struct rig *rig = calloc(1, sizeof(*rig));

	if (!rig)
		fail("out of memory");
	snprintf(rig->tty_path, sizeof(rig->tty_path), "%s", path);
	rig->tty = open_raw(path);
	rig->far_end = -1;
	return rig;
}

struct rig *rig_wire_ports(const char *path, const char *far_path)
{
	int far_end = open_raw(far_path);
	struct rig *rig = rig_wire_near_end(path);

	rig->far_end = far_end;
	drain_line(rig->far_end, rig->tty);
	drain_line(rig->tty, rig->far_end);
	return rig;
}

struct rig *rig_wire(enum line line)
{
	struct rig *rig;
	int master;

	if (line == LINE_UART)
		return rig_wire_ports(UART, UART_FAR_END);
	if (line == LINE_FTDI)
		return rig_wire_ports(FTDI, FTDI_FAR_END);
	master = MUST(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
	MUST(unlockpt(master));
	rig = rig_wire_near_end(ptsname(master));
	rig->far_end = master;
	return rig;
}

int set_ldisc(int tty, int ldisc)
{
	return ERRNO(ioctl(tty, TIOCSETD, &ldisc));
}

void rig_attach(struct rig *rig, const char *protocol)
{
	errno = set_ldisc(rig->tty, RFID_LDISC_DEFAULT);
	if (errno)
		fail("cannot attach %s: %m", rig->tty_path);
	MUST(ioctl(rig->tty, RFID_TIOC_GET_DEVICE, &rig->index));
	rig->protocol = protocol;
	set(rig, "protocol", protocol);
	set(rig, "frame_timeout_ms", "60000");
}

struct rig *rig_start_on(enum line line, const char *protocol)
{
	struct rig *rig = rig_wire(line);

	rig_attach(rig, protocol);
	return rig;
}

struct rig *rig_start(const char *protocol)
{
	return rig_start_on(LINE_PTY, protocol);
}

void rig_detach(struct rig *rig)
{
	errno = set_ldisc(rig->tty, N_TTY);
	if (errno)
		fail("cannot detach %s: %m", rig->tty_path);
}

void rig_hang_up(struct rig *rig)
{
	MUST(ioctl(rig->tty, TIOCVHANGUP));
}

void rig_close_tty(struct rig *rig)
{
	close(rig->tty);
	rig->tty = -1;
}

void rig_free(struct rig *rig)
{
	close(rig->tty);
	close(rig->far_end);
	free(rig->ear);
	free(rig);
}

void rig_slow_down(const struct rig *rig)
{
	struct termios termios;

	MUST(tcgetattr(rig->tty, &termios));
	cfsetspeed(&termios, B300);
	MUST(tcsetattr(rig->tty, TCSANOW, &termios));
}

const char *node_path(const struct rig *rig)
{
	return text("/dev/rfid%u", rig->index);
}

const char *sysfs_path(const struct rig *rig, const char *name)
{
	return text("/sys/class/rfid/rfid%u/%s", rig->index, name);
}

int try_set(const struct rig *rig, const char *name, const char *value)
{
	return write_text(sysfs_path(rig, name), text("%s\n", value));
}

void set(const struct rig *rig, const char *name, const char *value)
{
	errno = try_set(rig, name, value);
	if (errno)
		fail("cannot set %s to %s: %m", name, value);
}

const char *get(const struct rig *rig, const char *name)
{
	const char *value = read_text(sysfs_path(rig, name));

	if (!value)
		fail("cannot read %s: %m", name);
	return value;
}

u64 get_number(const struct rig *rig, const char *name)
{
	return strtoull(get(rig, name), NULL, 0);
}

u64 counter(const struct rig *rig, const char *name)
{
	return get_number(rig, text("statistics/%s", name));
}

void say(const struct rig *rig, const void *bytes, size_t len)
{
	write_all(rig->far_end, bytes, len);
}

void say_hex(const struct rig *rig, const char *hex)
{
	u8 bytes[RFID_RECORD_MAX];

	say(rig, bytes, from_hex(hex, bytes));
}

void say_piece(const struct rig *rig, const void *bytes, size_t len)
{
	u64 total = counter(rig, "bytes") + len;

	say(rig, bytes, len);
	AWAIT(counter(rig, "bytes") >= total);
}

const char *hear_hex(const struct rig *rig, size_t len)
{
	u8 bytes[RFID_RECORD_MAX];

	for (size_t i = 0; i < len; i++)
		bytes[i] = read_byte(rig->far_end);
	return to_hex(bytes, len);
}
