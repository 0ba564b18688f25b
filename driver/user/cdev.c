// SPDX-License-Identifier: GPL-2.0-only
/* /dev/rfidN: the system calls, their arguments and their permissions. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"
#include "device/device.h"
#include "door_calls.h"
#include "events/queue.h"

#define ALL_RECORDS (RFID_SELECT(RFID_RECORD_JUNK + 1) - 1)

struct rfid_file {
	struct rfid_device *dev; /* a reference */
	struct rfid_handle *handle; /* NULL unless it is open for writing */
	struct rfid_queue queue;
};

static int major;

static void free_file(struct rfid_file *file)
{
	if (file->handle)
		rfid_handle_close(file->handle);
	rfid_device_put(file->dev);
	kfree(file);
}

static int rfid_open(struct inode *inode, struct file *filp)
{
	struct rfid_device *dev = rfid_device_get(iminor(inode));
	struct rfid_file *file;
	u32 select = 0;
	int err;

	if (!dev)
		return -ENODEV;
	file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file) {
		rfid_device_put(dev);
		return -ENOMEM;
	}
	file->dev = dev;
	if (filp->f_mode & FMODE_WRITE)
		file->handle = rfid_handle_open(dev);
	/* A file that cannot read would only ever lose records. */
	if (filp->f_mode & FMODE_READ)
		select = RFID_SELECT(RFID_RECORD_FRAME);

	if ((filp->f_mode & FMODE_WRITE) && !file->handle)
		err = -ENOMEM;
	else
		err = rfid_queue_open(&file->queue, rfid_device_queues(dev),
				      select);
	if (err) {
		free_file(file);
		return err;
	}
	filp->private_data = file;
	return stream_open(inode, filp);
}

static int rfid_release(struct inode *inode, struct file *filp)
{
	struct rfid_file *file = filp->private_data;

	rfid_queue_close(&file->queue);
	free_file(file);
	return 0;
}

static ssize_t rfid_read(struct file *filp, char __user *buffer, size_t len,
			 loff_t *offset)
{
	struct rfid_file *file = filp->private_data;

	if (!len)
		return 0;
	return rfid_queue_read(&file->queue, buffer, len,
			       filp->f_flags & O_NONBLOCK);
}

static ssize_t rfid_write(struct file *filp, const char __user *buffer,
			  size_t len, loff_t *offset)
{
	struct rfid_file *file = filp->private_data;

	return rfid_handle_write(file->handle, buffer, len,
				 filp->f_flags & O_NONBLOCK);
}

static __poll_t rfid_poll(struct file *filp, poll_table *wait)
{
	struct rfid_file *file = filp->private_data;
	__poll_t mask = 0;

	poll_wait(filp, &file->queue.wait, wait);
	if (rfid_queue_ended(&file->queue))
		mask |= EPOLLHUP;
	else if (file->handle && rfid_handle_has_room(file->handle))
		mask |= EPOLLOUT | EPOLLWRNORM;
	if (rfid_queue_readable(&file->queue))
		mask |= EPOLLIN | EPOLLRDNORM;
	return mask;
}

static int get_status(struct rfid_file *file, unsigned int cmd,
		      void __user *argument)
{
	struct rfid_status status;
	int err = rfid_device_get_status(file->dev, &status);
	unsigned long left;

	if (err)
		return err;
	rfid_queue_describe(&file->queue, &status.info);
	if (cmd == RFID_IOC_GET_INFO)
		left = copy_to_user(argument, &status.info, sizeof(status.info));
	else
		left = copy_to_user(argument, &status.gate, sizeof(status.gate));
	return left ? -EFAULT : 0;
}

static int select_records(struct file *filp, u32 select)
{
	struct rfid_file *file = filp->private_data;

	if (select & ~ALL_RECORDS)
		return -EINVAL;
	if ((select & RFID_SELECT(RFID_RECORD_SENT)) && !file->handle)
		return -EBADF;
	/* Such a file would have stored tags acknowledged, and never see them. */
	if (select && !(filp->f_mode & FMODE_READ))
		return -EBADF;
	return rfid_queue_select(&file->queue, select);
}

static int set_switch(struct file *filp, unsigned int cmd, u32 on)
{
	struct rfid_file *file = filp->private_data;

	if (on > 1)
		return -EINVAL;
	if (cmd == RFID_IOC_SCAN)
		return rfid_handle_scan(file->handle, on);
	return rfid_handle_claim(file->handle, on, filp->f_flags & O_NONBLOCK);
}

static long rfid_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	struct rfid_file *file = filp->private_data;
	struct rfid_handle *writer = file->handle;
	void __user *argument = (void __user *)arg;
	u32 __user *number = argument;
	u32 value;

	switch (cmd) {
	case RFID_IOC_GET_INFO:
	case RFID_IOC_GET_GATE:
		return get_status(file, cmd, argument);
	case RFID_IOC_SELECT:
		return get_user(value, number) ?: select_records(filp, value);
	case RFID_IOC_SET_QUEUE_SIZE:
		return get_user(value, number) ?:
			       rfid_queue_resize(&file->queue, value);
	case RFID_IOC_REQUEST:
		return writer ? rfid_handle_request(writer, argument) : -EBADF;
	case RFID_IOC_CLAIM:
	case RFID_IOC_SCAN:
		if (!writer)
			return -EBADF;
		return get_user(value, number) ?: set_switch(filp, cmd, value);
	case RFID_IOC_GET_DOORS:
		return rfid_ioctl_see_doors(file->dev, cmd, argument);
	case RFID_IOC_READ_BACKLOG:
	case RFID_IOC_GET_PRESENT:
		if (!(filp->f_mode & FMODE_READ))
			return -EBADF;
		return rfid_ioctl_see_doors(file->dev, cmd, argument);
	case RFID_IOC_SET_GATE:
	case RFID_IOC_LOAD_LIST:
	case RFID_IOC_LOAD_RULES:
	case RFID_IOC_GET_RULES:
	case RFID_IOC_WORK_DOOR:
	case RFID_IOC_WIRE_DOOR:
		if (!writer)
			return -EBADF;
		return rfid_ioctl_change_doors(file->dev, cmd, argument);
	case RFID_IOC_PULSE:
	case RFID_IOC_AWAIT_RELEASE:
		if (!writer)
			return -EBADF;
		return rfid_handle_pulse(writer, cmd == RFID_IOC_AWAIT_RELEASE,
					 argument);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations rfid_fops = {
	.owner = THIS_MODULE,
	.open = rfid_open,
	.release = rfid_release,
	.read = rfid_read,
	.write = rfid_write,
	.poll = rfid_poll,
	.unlocked_ioctl = rfid_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

int rfid_cdev_register(void)
{
	major = __register_chrdev(0, 0, RFID_DEVICES_MAX, "rfid", &rfid_fops);
	return major;
}

void rfid_cdev_unregister(void)
{
	__unregister_chrdev(major, 0, RFID_DEVICES_MAX, "rfid");
}
