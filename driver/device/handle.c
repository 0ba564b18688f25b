// SPDX-License-Identifier: GPL-2.0-only
/* What a file that is open for writing holds until it is closed: scan, claim. */

#include "private.h"

struct rfid_handle *rfid_handle_open(struct rfid_device *dev)
{
	struct rfid_handle *handle = kzalloc(sizeof(*handle), GFP_KERNEL_ACCOUNT);

	if (handle)
		handle->dev = dev;
	return handle;
}

static void set_scanning(struct rfid_handle *handle, bool on)
{
	if (handle->scanning == on)
		return;
	handle->scanning = on;
	handle->dev->scanning_handles += on ? 1 : -1;
	rfid_device_update_scan(handle->dev);
}

void rfid_handle_close(struct rfid_handle *handle)
{
	struct rfid_device *dev = handle->dev;

	/* A detach has let go of all that it held. */
	if (!rfid_device_lock(dev)) {
		set_scanning(handle, false);
		rfid_errands_leave(&dev->engine.errands, &handle->client);
		rfid_device_unlock(dev);
	}
	kfree(handle);
}

int rfid_handle_scan(struct rfid_handle *handle, bool on)
{
	int err = rfid_device_lock(handle->dev);

	if (err)
		return err;
	set_scanning(handle, on);
	rfid_device_unlock(handle->dev);
	return 0;
}

static int try_claim(struct rfid_handle *handle, bool on)
{
	struct rfid_errands *errands = &handle->dev->engine.errands;
	int err = rfid_device_lock(handle->dev);

	if (err)
		return err;
	if (on)
		err = rfid_errands_claim(errands, &handle->client);
	else
		rfid_errands_unclaim(errands, &handle->client);
	rfid_device_unlock(handle->dev);
	return err;
}

static const struct rfid_client *claimer(const struct rfid_device *dev)
{
	return READ_ONCE(dev->engine.errands.claimer);
}

int rfid_handle_claim(struct rfid_handle *handle, bool on, bool nonblock)
{
	long left = msecs_to_jiffies(RFID_TIMEOUT_MAX_MS);
	struct rfid_device *dev = handle->dev;
	int err;

	while ((err = try_claim(handle, on)) == -EAGAIN && !nonblock) {
		left = wait_event_interruptible_timeout(dev->claim_wait,
							!claimer(dev), left);
		if (left <= 0)
			return left ?: -EBUSY;
	}
	return err;
}

/* The claimer gets more, or the commands that it holds up could block it. */
bool rfid_handle_has_room(const struct rfid_handle *handle)
{
	const struct rfid_device *dev = handle->dev;
	unsigned int shares = claimer(dev) == &handle->client ? 2 : 1;

	return READ_ONCE(dev->engine.errands.waiting) < shares * RFID_WAITING_MAX;
}
