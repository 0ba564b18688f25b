// SPDX-License-Identifier: GPL-2.0-only
/* Commands from user space: write() and the request ioctl. */

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"
#include "device.h"

/* For callers that do not wait; the others are bounded by their number. */
#define WAITING_MAX 64
#define WRITE_HOLD_MS 100
#define COMMAND_FLAGS (RFID_COMMAND_HAS_ADDRESS | RFID_COMMAND_NO_REPLY)

/* The device's lock guards it until @ready; then only the caller looks. */
struct user_job {
	struct rfid_job job;
	struct kref users; /* the caller, the wire, and the list to_wake */
	struct list_head node; /* in waiting, then in to_wake */
	struct rfid_file *owner;
	bool waiting;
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

/* The caller is woken on unlock, when the reply's events are queued too. */
static void decide(struct rfid_device *dev, struct user_job *user, int result)
{
	if (user->decided)
		return;
	user->decided = true;
	user->result = result;
	kref_get(&user->users);
	list_add_tail(&user->node, &dev->requests.to_wake);
}

void rfid_requests_wake(struct rfid_device *dev)
{
	struct user_job *user, *next;

	list_for_each_entry_safe(user, next, &dev->requests.to_wake, node) {
		list_del(&user->node);
		complete(&user->ready);
		put_job(user);
	}
}

static void job_sent(struct rfid_device *dev, struct rfid_job *job)
{
	struct user_job *user = container_of(job, struct user_job, job);

	if (!user->reply)
		decide(dev, user, 0);
}

static void job_done(struct rfid_device *dev, struct rfid_job *job, int result,
		     const struct rfid_frame *reply)
{
	struct user_job *user = container_of(job, struct user_job, job);

	if (user->reply && reply) {
		rfid_event_copy_frame(dev, reply, user->reply);
		if (result == RFID_MATCH_PART)
			user->reply->flags |= RFID_FRAME_MORE;
	}
	if (user->reply)
		rfid_wire_seen(dev, &user->seen_bytes, &user->seen_frames);
	if (result >= 0)
		result = result == RFID_MATCH_REJECTED ? -EREMOTEIO : 0;
	decide(dev, user, result);
	put_job(user);
}

static void dequeue(struct rfid_device *dev, struct user_job *user)
{
	struct rfid_requests *requests = &dev->requests;

	list_del(&user->node);
	user->waiting = false;
	WRITE_ONCE(requests->count, requests->count - 1);
	if (requests->count % WAITING_MAX == WAITING_MAX - 1)
		rfid_events_wake_all(dev, EPOLLOUT | EPOLLWRNORM);
}

/* Sets @held if a request is waiting out the late reply to its like. */
struct rfid_job *rfid_request_next(struct rfid_device *dev, bool *held)
{
	struct rfid_requests *requests = &dev->requests;
	struct user_job *user;

	list_for_each_entry(user, &requests->waiting, node) {
		u64 late_ns;

		if (requests->claimer && requests->claimer != user->owner)
			continue;
		late_ns =
			rfid_late_until(&dev->wire, user->job.message.command);
		if (late_ns && (user->reply || *held) &&
		    !rfid_due(dev, late_ns, ktime_get_ns())) {
			*held = true;
			continue;
		}
		dequeue(dev, user);
		return &user->job;
	}
	return NULL;
}

void rfid_requests_fail(struct rfid_device *dev, int err)
{
	struct user_job *user, *next;

	list_for_each_entry_safe(user, next, &dev->requests.waiting, node) {
		dequeue(dev, user);
		decide(dev, user, err);
		put_job(user);
	}
}

/* What a closed file has written is still sent. */
void rfid_requests_disown(struct rfid_device *dev, struct rfid_file *file)
{
	struct user_job *user;

	list_for_each_entry(user, &dev->requests.waiting, node)
		if (user->owner == file)
			user->owner = NULL;
}

/* The claimer gets more, or the commands that it holds up could block it. */
bool rfid_request_has_room(const struct rfid_file *file)
{
	const struct rfid_requests *requests = &file->dev->requests;
	bool claimer = READ_ONCE(requests->claimer) == file;

	return READ_ONCE(requests->count) < (claimer ? 2 : 1) * WAITING_MAX;
}

static struct user_job *make_job(struct rfid_file *file,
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
	user->owner = file;
	user->job.message = (struct rfid_message){
		.data = user->data,
		.len = len,
		.command = command->command,
		.address = command->address,
		.addressed = addressed,
	};
	user->job.sent = job_sent;
	user->job.done = job_done;
	return user;
}

/* Refuses now what the wire would refuse later, when no one may be waiting. */
static int check_job(struct rfid_device *dev, const struct rfid_job *job,
		     u16 protocol)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	int len;

	if (!proto)
		return -ENOPROTOOPT;
	if (protocol && protocol != proto->id)
		return -ECANCELED;
	if (!proto->match)
		return -EOPNOTSUPP;
	if (!rfid_wire_permits(dev, job->message.command))
		return -EACCES;
	len = proto->encode(&job->message, RFID_FROM_HOST, dev->events.scratch);
	return min(len, 0);
}

static int submit(struct user_job *user, const struct rfid_command *command,
		  u32 timeout_ms, bool nonblock)
{
	struct rfid_device *dev = user->owner->dev;
	struct rfid_job *job = &user->job;
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	err = check_job(dev, job, command->protocol);
	if (!err && nonblock && !rfid_request_has_room(user->owner))
		err = -EAGAIN;
	if (!err) {
		job->proto = rfid_device_proto(dev);
		if (!(command->flags & RFID_COMMAND_NO_REPLY))
			job->timeout_ms = timeout_ms ?: job->proto->timeout_ms;
		job->optional = !user->reply;
		dev->vouched_for = true;
		kref_get(&user->users);
		user->waiting = true;
		list_add_tail(&user->node, &dev->requests.waiting);
		WRITE_ONCE(dev->requests.count, dev->requests.count + 1);
	}
	rfid_device_unlock(dev);
	return err;
}

/* Returns whether the job could be taken back before any of it was sent. */
static bool withdraw(struct rfid_device *dev, struct user_job *user)
{
	bool waiting;

	if (rfid_device_lock(dev))
		return false;
	waiting = user->waiting;
	if (waiting) {
		dequeue(dev, user);
		put_job(user);
	}
	rfid_device_unlock(dev);
	return waiting;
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

ssize_t rfid_request_write(struct rfid_file *file, const char __user *buffer,
			   size_t len, bool nonblock)
{
	struct rfid_command command;
	struct user_job *user;
	int err;

	if (len < sizeof(command))
		return -EINVAL;
	if (copy_from_user(&command, buffer, sizeof(command)))
		return -EFAULT;
	user = make_job(file, &command, buffer + sizeof(command),
			len - sizeof(command));
	if (IS_ERR(user))
		return PTR_ERR(user);

	err = submit(user, &command, WRITE_HOLD_MS, nonblock);
	if (!err && !nonblock)
		err = wait_for_job(file->dev, user) ?: user->result;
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

int rfid_request_exchange(struct rfid_file *file,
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
	user = make_job(file, &request.command, u64_to_user_ptr(request.data),
			request.data_len);
	if (IS_ERR(user))
		return PTR_ERR(user);

	if (wants_reply) {
		user->reply = kzalloc(RFID_RECORD_MAX, GFP_KERNEL_ACCOUNT);
		if (!user->reply)
			err = -ENOMEM;
	}
	if (!err)
		err = submit(user, &request.command, request.timeout_ms, false);
	if (!err)
		err = wait_for_job(file->dev, user);
	if (!err)
		err = give_result(user, u64_to_user_ptr(request.reply),
				  argument);
	put_job(user);
	return err;
}

void rfid_requests_init(struct rfid_device *dev)
{
	INIT_LIST_HEAD(&dev->requests.waiting);
	INIT_LIST_HEAD(&dev->requests.to_wake);
	init_waitqueue_head(&dev->requests.claim_wait);
}
