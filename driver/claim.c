// SPDX-License-Identifier: GPL-2.0-only
/* The claim: one file has the reader to itself for a sequence of commands. */

#include "cdev.h"
#include "device.h"

static int try_claim(struct rfid_file *file)
{
	struct rfid_device *dev = file->dev;
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	if (!dev->requests.claimer) {
		WRITE_ONCE(dev->requests.claimer, file);
		rfid_scan_demand_changed(dev);
	} else if (dev->requests.claimer != file) {
		err = -EAGAIN;
	}
	rfid_device_unlock(dev);
	return err;
}

static bool unclaimed(const struct rfid_file *file)
{
	return !READ_ONCE(file->dev->requests.claimer);
}

int rfid_claim_take(struct rfid_file *file, bool nonblock)
{
	wait_queue_head_t *wait = &file->dev->requests.claim_wait;
	long left = msecs_to_jiffies(RFID_TIMEOUT_MAX_MS);
	int err;

	while ((err = try_claim(file)) == -EAGAIN && !nonblock) {
		left = wait_event_interruptible_timeout(*wait, unclaimed(file),
							left);
		if (left <= 0)
			return left ?: -EBUSY;
	}
	return err;
}

void rfid_claim_release(struct rfid_device *dev, struct rfid_file *file)
{
	if (!file || dev->requests.claimer != file)
		return;
	WRITE_ONCE(dev->requests.claimer, NULL);
	wake_up_interruptible(&dev->requests.claim_wait);
}
