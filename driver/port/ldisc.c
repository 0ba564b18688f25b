// SPDX-License-Identifier: GPL-2.0-only
/* The tty side: the only file that knows a tty. */

#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/rfid.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "base/compat.h"
#include "ldisc.h"

static int ldisc = RFID_LDISC_DEFAULT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number (default 29)");

static bool low_latency = true;
module_param(low_latency, bool, 0644);
MODULE_PARM_DESC(low_latency, "Ask ports for low latency (default 1)");

static const struct rfid_port_client *client __ro_after_init;

enum far_end {
	FAR_END_UNREAD,
	FAR_END_TO_FLUSH,
};

struct rfid_port {
	unsigned long far_end; /* atomic bits, for a pty */

	/* Changed only in open, hang-up and close, which the tty lock orders. */
	struct tty_struct *tty;
	struct rfid_device *dev;
	bool low_latency_set;
	bool left;
};

ssize_t rfid_port_write(struct rfid_port *port, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = port->tty;
	ssize_t written;

	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	written = tty->ops->write(tty, bytes, len);
	if (written < 0 || written == len)
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return written;
}

unsigned int rfid_port_backlog(struct rfid_port *port)
{
	return tty_chars_in_buffer(port->tty);
}

bool rfid_port_clear(struct rfid_port *port, size_t len)
{
	struct tty_struct *tty = port->tty;

	if (!tty_chars_in_buffer(tty) && tty_write_room(tty) >= len)
		return true;
	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return false;
}

bool rfid_port_unread(struct rfid_port *port)
{
	return READ_ONCE(port->far_end);
}

/* usb-serial cannot: what it was given goes out whenever the line frees. */
bool rfid_port_discard(struct rfid_port *port)
{
	struct tty_struct *tty = port->tty;

	if (tty->link)
		set_bit(FAR_END_TO_FLUSH, &port->far_end);
	else
		tty_driver_flush_buffer(tty);
	return tty->link || tty->ops->flush_buffer;
}

static bool has_input(struct tty_struct *tty)
{
	struct tty_ldisc *ld = tty_ldisc_ref(tty);
	__poll_t ready = 0;

	if (!ld)
		return false;
	/* N_TTY needs neither a file nor a table to say so. */
	if (ld->ops->num == N_TTY)
		ready = ld->ops->poll(tty, NULL, NULL);
	tty_ldisc_deref(ld);
	return ready & EPOLLIN;
}

/* A pty has no backlog of its own: its output waits as the far end's input. */
void rfid_port_survey(struct rfid_port *port)
{
	struct tty_struct *far_end = port->tty->link;

	if (!far_end)
		return;
	if (test_bit(FAR_END_TO_FLUSH, &port->far_end)) {
		tty_ldisc_flush(far_end);
		clear_bit(FAR_END_TO_FLUSH, &port->far_end);
	}
	assign_bit(FAR_END_UNREAD, &port->far_end, has_input(far_end));
}

/* Returns whether the flag changed. An FTDI's timer follows it. */
static bool set_low_latency(struct tty_struct *tty, bool on)
{
	struct serial_struct serial = {};

	if (!tty->ops->get_serial || !tty->ops->set_serial)
		return false;
	if (tty->ops->get_serial(tty, &serial))
		return false;
	if (!!(serial.flags & ASYNC_LOW_LATENCY) == on)
		return false;
	serial.flags ^= ASYNC_LOW_LATENCY;
	return !tty->ops->set_serial(tty, &serial);
}

/* Runs at the last moment at which the port may still send; may run twice. */
static void leave_port(struct tty_struct *tty, enum rfid_port_state state)
{
	struct rfid_port *port = tty->disc_data;
	bool usable = tty->count && !tty_io_error(tty);

	if (port->left)
		return;
	port->left = true;
	if (!usable || test_bit(TTY_OTHER_CLOSED, &tty->flags))
		state = RFID_PORT_GONE;
	client->leave(port->dev, state);
	if (port->low_latency_set && usable)
		set_low_latency(tty, false);
}

static int rfid_ldisc_open(struct tty_struct *tty)
{
	struct rfid_port *port;
	struct rfid_device *dev;

	if (!capable(CAP_NET_ADMIN))
		return -EPERM;
	if (!tty->ops->write)
		return -EOPNOTSUPP;
	/* The port is not open, and may be gone. */
	if (test_bit(TTY_HUPPED, &tty->flags) ||
	    test_bit(TTY_HUPPING, &tty->flags))
		return -EIO;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;
	port->tty = tty;

	/* Before the device exists, so that no one sees it with a slow port. */
	if (READ_ONCE(low_latency))
		port->low_latency_set = set_low_latency(tty, true);

	dev = client->attach(port, tty->dev, tty_name(tty),
			     tty_get_baud_rate(tty));
	if (IS_ERR(dev)) {
		if (port->low_latency_set)
			set_low_latency(tty, false);
		kfree(port);
		return PTR_ERR(dev);
	}
	port->dev = dev;
	tty->disc_data = port;

	/* The discipline before may have been full, and we never are. */
	tty_unthrottle(tty);
	return 0;
}

static void rfid_ldisc_close(struct tty_struct *tty)
{
	struct rfid_port *port = tty->disc_data;

	leave_port(tty, RFID_PORT_DEAF);
	client->destroy(port->dev);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	kfree(port);

	/* Or whoever opens the tty after a hang-up would attach it again. */
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

static void rfid_ldisc_hangup(struct tty_struct *tty)
{
	leave_port(tty, RFID_PORT_WORKING);
}

/*
 * On the last close a serial port is shut down before its discipline is
 * closed. The flush on the way there is the last chance to release a relay.
 */
static void rfid_ldisc_flush_buffer(struct tty_struct *tty)
{
	struct rfid_port *port = tty->disc_data;

	if (!tty->closing || port->left)
		return;
	leave_port(tty, RFID_PORT_DEAF);
	/* Files that were hung up earlier would keep the discipline open. */
	if (tty->count > 1)
		tty_hangup(tty);
}

static bool has_waiting_writer(struct tty_struct *tty)
{
	return wq_has_sleeper(&tty->write_wait) ||
	       test_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
}

static rfid_tty_count rfid_ldisc_receive(struct tty_struct *tty,
					 const u8 *bytes,
					 const rfid_tty_flag *flags,
					 rfid_tty_count count)
{
	struct rfid_port *port = tty->disc_data;

	BUILD_BUG_ON(TTY_NORMAL != 0);
	client->receive(port->dev, bytes, (const u8 *)flags, count);
	/* Nothing else tells a writer on a pty that there is room again. */
	if (tty->link && has_waiting_writer(tty->link))
		tty_wakeup(tty->link);
	return count;
}

static void rfid_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct rfid_port *port = tty->disc_data;

	client->writable(port->dev);
}

static void rfid_ldisc_set_termios(struct tty_struct *tty,
				   const struct ktermios *old)
{
	struct rfid_port *port = tty->disc_data;

	client->set_baud(port->dev, tty_get_baud_rate(tty));
}

static bool only_reads(unsigned int cmd)
{
	switch (cmd) {
	case TCGETS:
#ifdef TCGETS2
	case TCGETS2:
#endif
	case TCGETA:
	case TIOCGLCKTRMIOS:
	case TIOCGSOFTCAR:
		return true;
	default:
		return false;
	}
}

static int rfid_ldisc_ioctl(struct tty_struct *tty, unsigned int cmd,
			    unsigned long arg)
{
	struct rfid_port *port = tty->disc_data;

	if (cmd == RFID_TIOC_GET_DEVICE)
		return put_user(client->index(port->dev), (u32 __user *)arg);
	/* Stopping or flushing the line, or a new speed, would hold a door. */
	if (!only_reads(cmd) && client->guarded(port->dev) &&
	    !capable(CAP_NET_ADMIN))
		return -EPERM;
	return n_tty_ioctl_helper(tty, cmd, arg);
}

/* The tty carries no data, but its holder wants to learn of a hang-up. */
static __poll_t rfid_ldisc_poll(struct tty_struct *tty, struct file *file,
				poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);
	if (tty_hung_up_p(file) || test_bit(TTY_OTHER_CLOSED, &tty->flags))
		return EPOLLHUP;
	return 0;
}

static struct tty_ldisc_ops rfid_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "n_rfid",
	.open = rfid_ldisc_open,
	.close = rfid_ldisc_close,
	.hangup = rfid_ldisc_hangup,
	.flush_buffer = rfid_ldisc_flush_buffer,
	.receive_buf2 = rfid_ldisc_receive,
	.write_wakeup = rfid_ldisc_write_wakeup,
	.set_termios = rfid_ldisc_set_termios,
	.ioctl = rfid_ldisc_ioctl,
	.poll = rfid_ldisc_poll,
};

int __init rfid_ldisc_register(const struct rfid_port_client *owner)
{
	/* Registering replaces the holder, and the tty core needs these two. */
	if (ldisc == N_TTY || ldisc == N_NULL || ldisc < 0 ||
	    ldisc >= NR_LDISCS) {
		pr_err("n_rfid: line discipline %d cannot be used\n", ldisc);
		return -EINVAL;
	}
	client = owner;
	rfid_ldisc_ops.num = ldisc;
	return tty_register_ldisc(&rfid_ldisc_ops);
}

void rfid_ldisc_unregister(void)
{
	tty_unregister_ldisc(&rfid_ldisc_ops);
}

MODULE_ALIAS_LDISC(RFID_LDISC_DEFAULT);
