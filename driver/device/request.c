// SPDX-License-Identifier: GPL-2.0-only
/* Commands from user space: write() and the request ioctl. */

#include <linux/completion.h>
#include <linux/kref.h>

#include "private.h"

#define WRITE_HOLD_MS 100
#define COMMAND_FLAGS (RFID_COMMAND_HAS_ADDRESS | RFID_COMMAND_NO_REPLY)

/* The device's lock guards it until @ready; then only the caller looks. */
struct user_job {
	struct rfid_errand errand;
	struct rfid_device *dev;
	struct kref users; /* the caller, the engine, and the wakeup */
	struct rfid_wakeup wakeup;
	bool decided;
	struct completion ready;
	int result;
	u32 seen_bytes;
	u32 seen_frames;
	struct rfid_frame_record *reply; /* NULL if the caller wants none */
	u8 data[];
};

/* Commands and replies can hold keys. */
static void free_job(struct kref *users)
{
	struct user_job *user = container_of(users, struct user_job, users);

	kfree_sensitive(user->reply);
	kfree_sensitive(user);
}

static void put_job(struct user_job *user)
{
	kref_put(&user->users, free_job);
}

static void wake_caller(struct rfid_wakeup *wakeup)
{
	struct user_job *user = container_of(wakeup, struct user_job, wakeup);

	complete(&user->ready);
	put_job(user);
}

static void decide(struct user_job *user, int result)
{
	if (user->decided)
		return;
	user->decided = true;
	user->result = result;
	kref_get(&user->users);
	list_add_tail(&user->wakeup.node, &user->dev->wakeups);
}

static void job_sent(struct rfid_errand *errand)
{
	struct user_job *user = container_of(errand, struct user_job, errand);

	if (!user->reply)
		decide(user, 0);
}

static void job_done(struct rfid_errand *errand, int result,
		     const struct rfid_frame *reply)
{
	struct user_job *user = container_of(errand, struct user_job, errand);
	struct rfid_device *dev = user->dev;

	if (user->reply) {
		struct rfid_traffic seen =
			rfid_receiver_traffic(&dev->engine.link.rx);

		user->seen_bytes = seen.bytes - errand->job.before.bytes;
		user->seen_frames = seen.frames - errand->job.before.frames;
	}
	if (user->reply && reply) {
		rfid_event_copy_frame(&dev->events, reply, user->reply);
		if (result == RFID_MATCH_PART)
			user->reply->flags |= RFID_FRAME_MORE;
	}
	if (result >= 0)
		result = result == RFID_MATCH_REJECTED ? -EREMOTEIO : 0;
	decide(user, result);
	put_job(user);
}

static struct user_job *make_job(struct rfid_handle *handle,
				 const struct rfid_command *command,
				 const void __user *data, size_t len)
{
	bool addressed = command->flags & RFID_COMMAND_HAS_ADDRESS;
	struct user_job *user;

	if ((command->flags & ~COMMAND_FLAGS) ||
	    (command->address && !addressed) ||
	    memchr_inv(command->reserved, 0, sizeof(command->reserved)))
		return ERR_PTR(-EINVAL);
	if (len > RFID_DATA_MAX)
		return ERR_PTR(-EMSGSIZE);

	user = kzalloc(struct_size(user, data, len), GFP_KERNEL_ACCOUNT);
	if (!user)
		return ERR_PTR(-ENOMEM);
	kref_init(&user->users);
	if (copy_from_user(user->data, data, len)) {
		put_job(user);
		return ERR_PTR(-EFAULT);
	}
	init_completion(&user->ready);
	user->dev = handle->dev;
	user->wakeup.wake = wake_caller;
	user->errand.job.message = (struct rfid_message){
		.data = user->data,
		.len = len,
		.command = command->command,
		.address = command->address,
		.addressed = addressed,
	};
	user->errand.client = &handle->client;
	user->errand.sent = job_sent;
	user->errand.done = job_done;
	return user;
}

static int submit(struct rfid_handle *handle, struct user_job *user,
		  const struct rfid_command *command, u32 timeout_ms,
		  bool nonblock)
{
	struct rfid_errand *errand = &user->errand;
	struct rfid_device *dev = handle->dev;
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	err = rfid_device_check_message(dev, command->protocol,
					&errand->job.message);
	if (!err && nonblock && !rfid_handle_has_room(handle))
		err = -EAGAIN;
	if (err)
		goto unlock;

	if (!(command->flags & RFID_COMMAND_NO_REPLY))
		errand->timeout_ms =
			timeout_ms ?: rfid_engine_proto(&dev->engine)->timeout_ms;
	errand->wants_reply = user->reply;
	err = rfid_errands_submit(&dev->engine.errands, errand);
	if (!err) {
		dev->engine.vouched_for = true;
		kref_get(&user->users);
	}
unlock:
	rfid_device_unlock(dev);
	return err;
}

/* Returns whether the job could be taken back before any of it was sent. */
static bool withdraw(struct rfid_device *dev, struct user_job *user)
{
	bool withdrawn;

	if (rfid_device_lock(dev))
		return false;
	withdrawn = rfid_errand_withdraw(&user->errand);
	if (withdrawn)
		put_job(user);
	rfid_device_unlock(dev);
	return withdrawn;
}

/* Returns 0 once the job's result may be read. */
static int wait_for_job(struct rfid_device *dev, struct user_job *user)
{
	long left = msecs_to_jiffies(RFID_TIMEOUT_MAX_MS);

	left = wait_for_completion_interruptible_timeout(&user->ready, left);
	if (left > 0)
		return 0;
	if (withdraw(dev, user))
		return left ? -ERESTARTSYS : -EBUSY;

	/* It is on the wire, which has its own deadline. Never send it twice. */
	return wait_for_completion_interruptible(&user->ready) ? -EINTR : 0;
}

ssize_t rfid_handle_write(struct rfid_handle *handle, const char __user *buffer,
			  size_t len, bool nonblock)
{
	struct rfid_command command;
	struct user_job *user;
	int err;

	if (len < sizeof(command))
		return -EINVAL;
	if (copy_from_user(&command, buffer, sizeof(command)))
		return -EFAULT;
	user = make_job(handle, &command, buffer + sizeof(command),
			len - sizeof(command));
	if (IS_ERR(user))
		return PTR_ERR(user);

	err = submit(handle, user, &command, WRITE_HOLD_MS, nonblock);
	if (!err && !nonblock)
		err = wait_for_job(handle->dev, user) ?: user->result;
	put_job(user);
	return err ?: (ssize_t)len;
}

static int give_result(const struct user_job *user, void __user *reply,
		       struct rfid_request __user *argument)
{
	if (put_user(user->seen_bytes, &argument->seen_bytes) ||
	    put_user(user->seen_frames, &argument->seen_frames))
		return -EFAULT;
	if (user->reply &&
	    copy_to_user(reply, user->reply, user->reply->header.size))
		return -EFAULT;
	return user->result;
}

int rfid_handle_request(struct rfid_handle *handle,
			struct rfid_request __user *argument)
{
	struct rfid_request request;
	struct user_job *user;
	bool wants_reply;
	int err = 0;

	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	if (request.timeout_ms > RFID_TIMEOUT_MAX_MS ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)))
		return -EINVAL;
	wants_reply = !(request.command.flags & RFID_COMMAND_NO_REPLY);
	if (wants_reply && request.reply_size < RFID_RECORD_MAX)
		return -EMSGSIZE;
	user = make_job(handle, &request.command, u64_to_user_ptr(request.data),
			request.data_len);
	if (IS_ERR(user))
		return PTR_ERR(user);

	if (wants_reply) {
		user->reply = kzalloc(RFID_RECORD_MAX, GFP_KERNEL_ACCOUNT);
		if (!user->reply)
			err = -ENOMEM;
	}
	if (!err)
		err = submit(handle, user, &request.command, request.timeout_ms,
			     false);
	if (!err)
		err = wait_for_job(handle->dev, user);
	if (!err)
		err = give_result(user, u64_to_user_ptr(request.reply),
				  argument);
	put_job(user);
	return err;
}
