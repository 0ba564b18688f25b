// SPDX-License-Identifier: GPL-2.0-only
/* Every way into a device's engine: its lock, its timer and its workers. */

#include <linux/delay.h>

#include "base/trace.h"
#include "port/ldisc.h"
#include "private.h"

#define PARTING_POLL_MS 5

static struct workqueue_struct *workqueue;
static struct workqueue_struct *inspections;

/* Takes the lock, unless the device is detached. */
int rfid_device_lock(struct rfid_device *dev)
{
	mutex_lock(&dev->lock);
	if (unlikely(!dev->attached)) {
		mutex_unlock(&dev->lock);
		return -ENODEV;
	}
	rfid_engine_enter(&dev->engine);
	return 0;
}

static void arm_timer(struct rfid_device *dev, u64 time_ns)
{
	u64 now_ns = ktime_get_ns();
	unsigned long delay = 0;

	if (time_ns > now_ns)
		delay = nsecs_to_jiffies(time_ns - now_ns) + 1;
	/* A long timer may fire an eighth late; early costs only a tick. */
	delay -= delay / 8;
	dev->timer_ns = time_ns;
	mod_delayed_work(workqueue, &dev->timer, delay);
}

static void wake_callers(struct rfid_device *dev)
{
	const struct rfid_errands *errands = &dev->engine.errands;
	struct rfid_wakeup *wakeup, *next;

	list_for_each_entry_safe(wakeup, next, &dev->wakeups, node) {
		list_del(&wakeup->node);
		wakeup->wake(wakeup);
	}
	if (errands->waiting / RFID_WAITING_MAX <
	    dev->waiting_before / RFID_WAITING_MAX)
		rfid_queues_wake_all(&dev->events.queues,
				     EPOLLOUT | EPOLLWRNORM);
	if (dev->claimed_before && !errands->claimer)
		wake_up_interruptible(&dev->claim_wait);
	dev->waiting_before = errands->waiting;
	dev->claimed_before = errands->claimer;
}

/* Sends what has become due, and wakes each waiter once for all that came. */
void rfid_device_unlock(struct rfid_device *dev)
{
	u64 due_ns = dev->attached ? rfid_engine_leave(&dev->engine) :
				     RFID_NEVER;

	if (dev->events.unannounced)
		rfid_events_wake(&dev->events);
	wake_callers(dev);
	/* The timer is only ever moved forward, so an idle device has none. */
	if (due_ns < dev->timer_ns)
		arm_timer(dev, due_ns);
	mutex_unlock(&dev->lock);
}

void rfid_device_receive(struct rfid_device *dev, const u8 *bytes,
			 const u8 *errors, size_t len)
{
	u64 time_ns = ktime_get_ns();

	trace_rfid_rx(dev->engine.index, len);
	mutex_lock(&dev->lock);
	if (likely(dev->attached))
		rfid_engine_receive(&dev->engine, bytes, errors, len, time_ns);
	rfid_device_unlock(dev);
}

static void timer_work(struct work_struct *work)
{
	struct rfid_device *dev =
		container_of(work, struct rfid_device, timer.work);

	rfid_port_survey(dev->port);
	if (rfid_device_lock(dev))
		return;
	dev->timer_ns = RFID_NEVER;
	rfid_engine_tick(&dev->engine);
	rfid_device_unlock(dev);
}

static void writable_work(struct work_struct *work)
{
	struct rfid_device *dev =
		container_of(work, struct rfid_device, writable);

	if (!rfid_device_lock(dev))
		rfid_device_unlock(dev);
}

void rfid_device_writable(struct rfid_device *dev)
{
	queue_work(workqueue, &dev->writable);
}

/*
 * With both locks; lets go of the inner one meanwhile. It does the timer's work
 * itself, as that is frozen before a suspend. No signal ends the wait: being
 * killed is how most attachments end.
 */
void rfid_device_await_parted(struct rfid_device *dev)
{
	while (!rfid_engine_parted(&dev->engine)) {
		rfid_device_unlock(dev);
		fsleep(PARTING_POLL_MS * USEC_PER_MSEC);
		mutex_lock(&dev->lock);
		rfid_engine_enter(&dev->engine);
		rfid_engine_tick(&dev->engine);
	}
}

struct inspection {
	struct work_struct work;
	struct rfid_device *dev;
	int (*look)(struct rfid_device *dev, void *context);
	void *context;
	int result;
};

static void inspection_work(struct work_struct *work)
{
	struct inspection *job = container_of(work, struct inspection, work);
	struct rfid_device *dev = job->dev;

	mutex_lock(&dev->lock);
	job->result = dev->attached ? job->look(dev, job->context) : -ENODEV;
	mutex_unlock(&dev->lock);
}

/*
 * Has a worker call @look with the lock. Anybody may look, and a caller who held
 * the lock itself could have the scheduler keep it, and so the gate, waiting.
 */
int rfid_device_inspect(struct rfid_device *dev,
			int (*look)(struct rfid_device *dev, void *context),
			void *context)
{
	struct inspection job = { .dev = dev, .look = look, .context = context };

	INIT_WORK_ONSTACK(&job.work, inspection_work);
	queue_work(inspections, &job.work);
	flush_work(&job.work);
	destroy_work_on_stack(&job.work);
	return job.result;
}

void rfid_device_init_lock(struct rfid_device *dev)
{
	mutex_init(&dev->parting_lock);
	mutex_init(&dev->naming_lock);
	mutex_init(&dev->lock);
	INIT_DELAYED_WORK(&dev->timer, timer_work);
	INIT_WORK(&dev->writable, writable_work);
	init_waitqueue_head(&dev->claim_wait);
	INIT_LIST_HEAD(&dev->wakeups);
	dev->timer_ns = RFID_NEVER;
}

/* Once it is detached, and rfid_device_writable() cannot run. */
void rfid_device_stop_works(struct rfid_device *dev)
{
	cancel_delayed_work_sync(&dev->timer);
	cancel_work_sync(&dev->writable);
}

int rfid_workers_init(void)
{
	workqueue = alloc_workqueue("rfid",
				    WQ_UNBOUND | WQ_HIGHPRI | WQ_FREEZABLE, 0);
	if (!workqueue)
		return -ENOMEM;
	inspections = alloc_ordered_workqueue("rfid_inspect", WQ_HIGHPRI);
	if (inspections)
		return 0;
	destroy_workqueue(workqueue);
	return -ENOMEM;
}

void rfid_workers_exit(void)
{
	destroy_workqueue(inspections);
	destroy_workqueue(workqueue);
}
