// SPDX-License-Identifier: GPL-2.0-only
/* Pulses that a program asks for. The driver times them, as the program may die. */

#include <linux/completion.h>
#include <linux/cred.h>

#include "private.h"

/* The device's lock guards it while it is on a reader's list. */
struct waiter {
	struct rfid_watch watch;
	struct rfid_device *dev;
	struct completion ready;
	int result;
	struct rfid_frame_record *reply; /* NULL if the caller wants none */
};

static void watch_done(struct rfid_watch *watch, int result,
		       const struct rfid_frame *reply)
{
	struct waiter *waiter = container_of(watch, struct waiter, watch);

	if (waiter->reply && reply)
		rfid_event_copy_frame(&waiter->dev->events, reply,
				      waiter->reply);
	if (result >= 0)
		result = result == RFID_MATCH_OK ? 0 : -EREMOTEIO;
	waiter->result = result;
	complete(&waiter->ready);
}

static int check_arguments(const struct rfid_pulse *pulse, bool await_release)
{
	if (!rfid_addressing_valid(pulse->flags, pulse->address) ||
	    !pulse->relay ||
	    memchr_inv(pulse->reserved, 0, sizeof(pulse->reserved)))
		return -EINVAL;
	if (await_release ? pulse->pulse_ms || pulse->timeout_ms :
			    pulse->pulse_ms < RFID_PULSE_MIN_MS ||
				    pulse->pulse_ms > RFID_PULSE_MAX_MS ||
				    pulse->timeout_ms > RFID_TIMEOUT_MAX_MS)
		return -EINVAL;
	return pulse->reply && pulse->reply_size < RFID_RECORD_MAX ? -EMSGSIZE : 0;
}

/* Returns 1 if there is something to wait for. */
static int begin(struct waiter *waiter, const struct rfid_pulse *pulse)
{
	struct rfid_engine *engine = &waiter->dev->engine;
	const struct rfid_message message = {
		.address = pulse->address,
		.addressed = pulse->flags,
	};
	const struct rfid_wish wish = {
		.relay = pulse->relay,
		.pulse_ms = pulse->pulse_ms,
		.timeout_ms = pulse->timeout_ms,
		.time_ns = engine->context.now_ns,
	};
	struct rfid_target target = rfid_message_target(&message);
	int err;

	err = rfid_device_check_message(waiter->dev, pulse->protocol, &message);
	if (err)
		return err;
	if (pulse->relay > rfid_engine_proto(engine)->relays)
		return -EOPNOTSUPP;

	if (!wish.pulse_ms)
		return rfid_bus_watch_release(&engine->bus, target,
					      &waiter->watch);
	engine->vouched_for = true;
	return rfid_bus_pulse(&engine->bus, target, &wish, &waiter->watch) ?: 1;
}

static int wait_for_watch(struct waiter *waiter, bool await_release)
{
	long left = msecs_to_jiffies(RFID_PULSE_MAX_MS + RFID_TIMEOUT_MAX_MS);
	int result;

	left = wait_for_completion_interruptible_timeout(&waiter->ready, left);

	/* Even after a detach, which has emptied the lists. */
	mutex_lock(&waiter->dev->lock);
	if (list_empty(&waiter->watch.node))
		result = waiter->result;
	else if (!left)
		result = await_release ? -EBUSY : -EINPROGRESS;
	else /* A second call would be a second pulse. */
		result = await_release ? -ERESTARTSYS : -EINTR;
	list_del(&waiter->watch.node);
	mutex_unlock(&waiter->dev->lock);
	return result;
}

int rfid_handle_pulse(struct rfid_handle *handle, bool await_release,
		      const struct rfid_pulse __user *argument)
{
	struct waiter waiter = { .dev = handle->dev };
	struct rfid_pulse pulse;
	int result;

	if (copy_from_user(&pulse, argument, sizeof(pulse)))
		return -EFAULT;
	result = check_arguments(&pulse, await_release);
	if (result)
		return result;
	if (pulse.reply) {
		waiter.reply = kzalloc(RFID_RECORD_MAX, GFP_KERNEL_ACCOUNT);
		if (!waiter.reply)
			return -ENOMEM;
	}
	init_completion(&waiter.ready);
	waiter.watch.relay = pulse.relay;
	waiter.watch.stage = await_release ? RFID_WATCH_RELEASE : RFID_WATCH_OWED;
	waiter.watch.done = watch_done;

	result = rfid_device_lock(waiter.dev);
	if (!result) {
		result = begin(&waiter, &pulse);
		rfid_device_unlock(waiter.dev);
	}
	if (result > 0)
		result = wait_for_watch(&waiter, await_release);
	if (waiter.reply && copy_to_user(u64_to_user_ptr(pulse.reply),
					 waiter.reply, waiter.reply->header.size))
		result = -EFAULT;
	kfree(waiter.reply);
	return result;
}

static bool command_valid(const struct rfid_door_command *command)
{
	bool pulses = command->action == RFID_DOOR_OPEN ||
		      command->action == RFID_DOOR_EXIT;

	if (command->pulse_ms &&
	    (!pulses || command->pulse_ms < RFID_PULSE_MIN_MS ||
	     command->pulse_ms > RFID_PULSE_MAX_MS))
		return false;
	return rfid_addressing_valid(command->flags, command->address) &&
	       command->action && command->action <= RFID_DOOR_CLOSED &&
	       !memchr_inv(command->reserved, 0, sizeof(command->reserved));
}

/* Returns 1 if there is something to wait for. */
static int begin_work(struct waiter *waiter,
		      const struct rfid_door_command *command)
{
	const struct rfid_target target = { command->address, command->flags };
	struct rfid_door *door = rfid_door_find(&waiter->dev->engine.doors, target);
	const struct rfid_cause cause = {
		.by_program = true,
		.uid = from_kuid_munged(&init_user_ns, current_euid()),
		.pulse_ms = command->pulse_ms,
		.watch = &waiter->watch,
	};

	if (IS_ERR(door))
		return PTR_ERR(door);
	if (command->action < RFID_DOOR_OPENED)
		return rfid_door_work(door, command->action, &cause);
	rfid_door_moved(door, command->action == RFID_DOOR_OPENED, &cause);
	return 0;
}

int rfid_device_work_door(struct rfid_device *dev,
			  const struct rfid_door_command *command)
{
	struct waiter waiter = {
		.dev = dev,
		.watch = { .stage = RFID_WATCH_OWED, .done = watch_done },
	};
	int result;

	if (!command_valid(command))
		return -EINVAL;
	init_completion(&waiter.ready);
	result = rfid_device_lock(dev);
	if (result)
		return result;
	result = begin_work(&waiter, command);
	rfid_device_unlock(dev);
	return result > 0 ? wait_for_watch(&waiter, false) : result;
}
