// SPDX-License-Identifier: GPL-2.0-only
/* /dev/rfidN: the system calls, their arguments and their permissions. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"
#include "device.h"
#include "list.h"

static int major;

static int rfid_open(struct inode *inode, struct file *filp)
{
	struct rfid_device *dev = rfid_device_get(iminor(inode));
	struct rfid_file *file;
	int err = -ENOMEM;

	if (!dev)
		return -ENODEV;
	file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file)
		goto put;
	file->dev = dev;
	err = rfid_queue_init(&file->queue);
	if (err)
		goto free;
	/* A file that cannot read would only ever lose records. */
	if (!(filp->f_mode & FMODE_READ))
		file->queue.select = 0;

	err = rfid_device_lock(dev);
	if (err)
		goto undo_queue;
	err = rfid_events_add(dev, &file->queue);
	rfid_device_unlock(dev);
	if (err)
		goto undo_queue;
	filp->private_data = file;
	return stream_open(inode, filp);

undo_queue:
	rfid_queue_exit(&file->queue);
free:
	kfree(file);
put:
	rfid_device_put(dev);
	return err;
}

static void set_scanning(struct rfid_file *file, bool on)
{
	if (file->scanning == on)
		return;
	file->scanning = on;
	file->dev->scanner.files += on ? 1 : -1;
	rfid_scan_demand_changed(file->dev);
}

static int rfid_release(struct inode *inode, struct file *filp)
{
	struct rfid_file *file = filp->private_data;
	struct rfid_device *dev = file->dev;

	mutex_lock(&dev->lock);
	rfid_events_remove(dev, &file->queue);
	rfid_requests_disown(dev, file);
	rfid_claim_release(dev, file);
	set_scanning(file, false);
	rfid_device_unlock(dev);

	rfid_queue_exit(&file->queue);
	kfree(file);
	rfid_device_put(dev);
	return 0;
}

static ssize_t rfid_read(struct file *filp, char __user *buffer, size_t len,
			 loff_t *offset)
{
	struct rfid_file *file = filp->private_data;

	if (!len)
		return 0;
	return rfid_queue_read(file->dev, &file->queue, buffer, len,
			       filp->f_flags & O_NONBLOCK);
}

static ssize_t rfid_write(struct file *filp, const char __user *buffer,
			  size_t len, loff_t *offset)
{
	return rfid_request_write(filp->private_data, buffer, len,
				  filp->f_flags & O_NONBLOCK);
}

static __poll_t rfid_poll(struct file *filp, poll_table *wait)
{
	struct rfid_file *file = filp->private_data;
	__poll_t mask = 0;

	poll_wait(filp, &file->queue.wait, wait);
	if (rfid_queue_ended(file->dev))
		mask |= EPOLLHUP;
	else if ((filp->f_mode & FMODE_WRITE) && rfid_request_has_room(file))
		mask |= EPOLLOUT | EPOLLWRNORM;
	if (rfid_queue_readable(&file->queue))
		mask |= EPOLLIN | EPOLLRDNORM;
	return mask;
}

static int get_info(struct rfid_file *file, void __user *argument)
{
	struct rfid_device *dev = file->dev;
	struct rfid_info info = {};
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	info.device = dev->index;
	info.protocol = rfid_device_protocol(dev);
	info.flags = rfid_device_flags(dev);
	info.baud = dev->baud;
	if (rfid_device_proto(dev))
		info.timeout_ms = rfid_device_proto(dev)->timeout_ms;
	info.select = file->queue.select;
	info.queue_size = kfifo_size(&file->queue.fifo);
	strscpy_pad(info.tty, dev->tty, sizeof(info.tty));
	strscpy_pad(info.name, dev->name, sizeof(info.name));
	rfid_device_unlock(dev);
	return copy_to_user(argument, &info, sizeof(info)) ? -EFAULT : 0;
}

static int get_gate(struct rfid_device *dev, void __user *argument)
{
	struct rfid_gate_config config;
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	rfid_gate_get(dev, &config);
	rfid_device_unlock(dev);
	return copy_to_user(argument, &config, sizeof(config)) ? -EFAULT : 0;
}

static int set_gate(struct rfid_device *dev, const void __user *argument)
{
	struct rfid_gate_config config;
	int err;

	if (copy_from_user(&config, argument, sizeof(config)))
		return -EFAULT;
	if (memchr_inv(config.reserved, 0, sizeof(config.reserved)))
		return -EINVAL;
	err = rfid_device_lock(dev);
	if (err)
		return err;
	err = rfid_gate_set(dev, &config);
	rfid_device_unlock(dev);
	return err;
}

/* The list is built without the lock, so the gate works on meanwhile. */
static int load_list(struct rfid_device *dev, const void __user *argument)
{
	struct rfid_id_list *list;
	struct rfid_list source;
	int err;

	if (copy_from_user(&source, argument, sizeof(source)))
		return -EFAULT;
	list = rfid_list_from_user(&source);
	if (IS_ERR(list))
		return PTR_ERR(list);
	err = rfid_device_lock(dev);
	if (!err) {
		swap(dev->gate.list, list);
		rfid_device_unlock(dev);
	}
	rfid_list_free(list);
	return err;
}

static int select_records(struct file *filp, u32 select)
{
	struct rfid_file *file = filp->private_data;

	if (select >= RFID_SELECT(RFID_RECORD_TYPES))
		return -EINVAL;
	if ((select & RFID_SELECT(RFID_RECORD_SENT)) &&
	    !(filp->f_mode & FMODE_WRITE))
		return -EBADF;
	/* Such a file would have stored tags acknowledged, and never see them. */
	if (select && !(filp->f_mode & FMODE_READ))
		return -EBADF;
	return rfid_queue_select(file->dev, &file->queue, select);
}

static int set_switch(struct file *filp, unsigned int cmd, u32 on)
{
	struct rfid_file *file = filp->private_data;
	int err;

	if (on > 1)
		return -EINVAL;
	if (cmd == RFID_IOC_CLAIM && on)
		return rfid_claim_take(file, filp->f_flags & O_NONBLOCK);

	err = rfid_device_lock(file->dev);
	if (err)
		return err;
	if (cmd == RFID_IOC_CLAIM)
		rfid_claim_release(file->dev, file);
	else
		set_scanning(file, on);
	rfid_device_unlock(file->dev);
	return 0;
}

static long rfid_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	struct rfid_file *file = filp->private_data;
	bool writable = filp->f_mode & FMODE_WRITE;
	void __user *argument = (void __user *)arg;
	u32 __user *number = argument;
	u32 value;

	switch (cmd) {
	case RFID_IOC_GET_INFO:
		return get_info(file, argument);
	case RFID_IOC_GET_GATE:
		return get_gate(file->dev, argument);
	case RFID_IOC_SELECT:
		return get_user(value, number) ?: select_records(filp, value);
	case RFID_IOC_SET_QUEUE_SIZE:
		return get_user(value, number) ?:
			       rfid_queue_resize(file->dev, &file->queue,
						 value);
	case RFID_IOC_REQUEST:
		return writable ? rfid_request_exchange(file, argument) :
				  -EBADF;
	case RFID_IOC_CLAIM:
	case RFID_IOC_SCAN:
		if (!writable)
			return -EBADF;
		return get_user(value, number) ?: set_switch(filp, cmd, value);
	case RFID_IOC_SET_GATE:
		return writable ? set_gate(file->dev, argument) : -EBADF;
	case RFID_IOC_LOAD_LIST:
		return writable ? load_list(file->dev, argument) : -EBADF;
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
