// SPDX-License-Identifier: LGPL-2.1-or-later
/* Putting the line discipline on a port, and taking it off again. */
#include <asm/termbits.h>
#include <fcntl.h>
#include <linux/tty.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "../base/private.h"

/* termios2 takes any speed. Where it is missing, termios does. */
#ifndef TCGETS2
#define termios2 termios
#define TCGETS2 TCGETS
#define TCSETS2 TCSETS
#endif

/* A UART tolerates this much difference in speed. */
#define BAUD_TOLERANCE_PERCENT 3

#define DRAIN_MS 1000
#define DRAIN_STEP_MS 10

struct rfid_attachment {
	int fd;
	uint32_t device;
	struct termios2 saved;
};

static int ldisc_number(void)
{
	char text[16];

	if (rfid_read_file("/sys/module/n_rfid/parameters/ldisc", text,
			   sizeof(text)))
		return rfid_fail(ENOPKG);
	return atoi(text);
}

/* Programs that predate BOTHER, stty among them, can show only these. */
static tcflag_t speed_flag(unsigned int baud)
{
	static const struct {
		unsigned int baud;
		tcflag_t flag;
	} speeds[] = {
		{ 1200, B1200 },     { 2400, B2400 },	  { 4800, B4800 },
		{ 9600, B9600 },     { 19200, B19200 },	  { 38400, B38400 },
		{ 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 },
		{ 460800, B460800 }, { 921600, B921600 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].flag;
	return BOTHER;
}

static int make_raw(const struct rfid_attachment *attachment, unsigned int baud)
{
	struct termios2 raw = attachment->saved;

	/* Without these, serial drivers flag no damaged byte or break. */
	raw.c_iflag = INPCK | BRKINT;
	raw.c_oflag = 0;
	raw.c_lflag = 0;
	raw.c_cflag &= HUPCL;
	raw.c_cflag |= CS8 | CREAD | CLOCAL | speed_flag(baud);
	raw.c_ispeed = baud;
	raw.c_ospeed = baud;
	if (ioctl(attachment->fd, TCSETS2, &raw) ||
	    ioctl(attachment->fd, TCGETS2, &raw))
		return -1;

	/* A driver that cannot run at a speed picks another without a word. */
	if (llabs((long long)raw.c_ospeed - baud) * 100 >
	    (long long)baud * BAUD_TOLERANCE_PERCENT)
		return rfid_fail(ERANGE);
	return 0;
}

/* Fails without having changed anything. */
static int take_port(struct rfid_attachment *attachment)
{
	int ldisc;

	if (ioctl(attachment->fd, TIOCGETD, &ldisc))
		return rfid_fail(ENOTTY);
	if (ldisc != N_TTY || flock(attachment->fd, LOCK_EX | LOCK_NB))
		return rfid_fail(EBUSY);
	return ioctl(attachment->fd, TCGETS2, &attachment->saved);
}

static int attach(struct rfid_attachment *attachment, int ldisc,
		  const char *protocol, unsigned int baud)
{
	if (make_raw(attachment, baud) ||
	    ioctl(attachment->fd, TIOCSETD, &ldisc))
		return -1;
	/* Another module may have taken the number since ours was loaded. */
	if (ioctl(attachment->fd, RFID_TIOC_GET_DEVICE, &attachment->device))
		return rfid_fail(ENOPKG);
	return rfid_device_set_setting(attachment->device, "protocol",
				       protocol);
}

struct rfid_attachment *
rfid_attachment_open(const char *tty, unsigned int protocol, unsigned int baud)
{
	const char *name = rfid_protocol_name(protocol);
	struct rfid_attachment *attachment;
	int ldisc;

	if (!name)
		return rfid_fail_null(EINVAL);
	ldisc = ldisc_number();
	if (ldisc < 0)
		return NULL;
	attachment = calloc(1, sizeof(*attachment));
	if (!attachment)
		return NULL;

	/* O_NONBLOCK: do not wait for a carrier. */
	attachment->fd = open(tty, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (attachment->fd < 0 || take_port(attachment)) {
		rfid_close_fd(attachment->fd);
		free(attachment);
		return NULL;
	}
	if (attach(attachment, ldisc, name,
		   baud ? baud : rfid_protocol_default_baud(protocol))) {
		rfid_attachment_close(attachment);
		return NULL;
	}
	return attachment;
}

/*
 * The driver's last stop or release must leave at the reader's speed. The wait
 * is bounded, as tcdrain()'s is not on a port whose output is stopped.
 */
static void drain(int fd)
{
	int queued, waited_ms;

	for (waited_ms = 0; waited_ms < DRAIN_MS; waited_ms += DRAIN_STEP_MS) {
		if (ioctl(fd, TIOCOUTQ, &queued))
			return;
		if (!queued) {
			ioctl(fd, TCSBRK, 1); /* for the UART's own FIFO */
			return;
		}
		poll(NULL, 0, DRAIN_STEP_MS);
	}
	ioctl(fd, TCFLSH, TCOFLUSH);
}

void rfid_attachment_close(struct rfid_attachment *attachment)
{
	int ldisc = N_TTY, error = errno;

	if (!attachment)
		return;
	/* All of this fails harmlessly after a hang-up. */
	ioctl(attachment->fd, TIOCSETD, &ldisc);
	drain(attachment->fd);
	ioctl(attachment->fd, TCSETS2, &attachment->saved);
	rfid_close_fd(attachment->fd);
	free(attachment);
	errno = error;
}

unsigned int
rfid_attachment_get_device(const struct rfid_attachment *attachment)
{
	return attachment->device;
}

int rfid_attachment_get_fd(const struct rfid_attachment *attachment)
{
	return attachment->fd;
}
