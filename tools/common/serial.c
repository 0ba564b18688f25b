// SPDX-License-Identifier: GPL-2.0-only
#include "serial.h"

#include <asm/termbits.h>
#include <stddef.h>
#include <sys/ioctl.h>

_Static_assert(sizeof(struct termios2) <= sizeof(struct serial_settings),
	       "struct serial_settings must hold a termios2");

int serial_save(int fd, struct serial_settings *settings)
{
	return ioctl(fd, TCGETS2, settings);
}

int serial_restore(int fd, const struct serial_settings *settings)
{
	return ioctl(fd, TCSETS2, settings);
}

/* stty and libc understand only the speeds that have a code. */
static tcflag_t speed_code(unsigned int baud)
{
	static const struct {
		unsigned int baud;
		tcflag_t code;
	} codes[] = {
		{ 1200, B1200 },     { 2400, B2400 },	  { 4800, B4800 },
		{ 9600, B9600 },     { 19200, B19200 },	  { 38400, B38400 },
		{ 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 },
		{ 460800, B460800 }, { 921600, B921600 },
	};

	for (size_t i = 0; i < sizeof(codes) / sizeof(codes[0]); i++)
		if (codes[i].baud == baud)
			return codes[i].code;
	return BOTHER;
}

int serial_make_raw(int fd, unsigned int baud)
{
	struct termios2 termios;

	if (ioctl(fd, TCGETS2, &termios))
		return -1;
	termios.c_iflag = 0;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag &= HUPCL;
	termios.c_cflag |= CS8 | CREAD | CLOCAL | speed_code(baud);
	termios.c_ispeed = baud;
	termios.c_ospeed = baud;
	termios.c_cc[VMIN] = 1;
	termios.c_cc[VTIME] = 0;
	return ioctl(fd, TCSETS2, &termios);
}

unsigned int serial_speed(int fd)
{
	struct termios2 termios;

	return ioctl(fd, TCGETS2, &termios) ? 0 : termios.c_ospeed;
}
