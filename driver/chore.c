// SPDX-License-Identifier: GPL-2.0-only
/*
 * Orders that are sent once, with no one waiting for the result: answers that
 * the reader expects, the end of a stream, and releases in a protocol that is
 * being left.
 */

#include "device.h"

/* However much a reader asks for, there is room to put it to rest. */
#define ROOM_KEPT (RFID_ADDRESSES_MAX + RFID_RELAYS_HELD_MAX)

static void chore_done(struct rfid_device *dev, struct rfid_job *job,
		       int result, const struct rfid_frame *reply)
{
	const struct rfid_chore *chore = &dev->chores.in_hand;

	if (chore->relay && result != RFID_MATCH_OK)
		rfid_relay_report_release(dev, chore->target, chore->relay,
					  result);
}

void rfid_chores_init(struct rfid_device *dev)
{
	INIT_KFIFO(dev->chores.waiting);
	dev->chores.job.optional = true;
	dev->chores.job.done = chore_done;
}

void rfid_chore_add(struct rfid_device *dev, struct rfid_target target,
		    const struct rfid_order *order, u8 relay)
{
	struct rfid_chore chore = {
		.proto = rfid_device_proto(dev),
		.target = target,
		.order = *order,
		.relay = relay,
	};

	kfifo_put(&dev->chores.waiting, chore);
}

/* An answer that does not fit costs nothing: the reader asks again. */
void rfid_chore_answer(struct rfid_device *dev, struct rfid_target target,
		       const struct rfid_order *order)
{
	struct rfid_chore chore = {
		.proto = rfid_device_proto(dev),
		.target = target,
		.order = *order,
		.is_answer = true,
	};

	if (kfifo_avail(&dev->chores.waiting) > ROOM_KEPT)
		kfifo_put(&dev->chores.waiting, chore);
}

struct rfid_job *rfid_chore_next(struct rfid_device *dev)
{
	struct rfid_chores *chores = &dev->chores;
	struct rfid_chore *chore = &chores->in_hand;

	/* When taking leave, answers would only hold up the releases. */
	do {
		if (!kfifo_get(&chores->waiting, chore))
			return NULL;
	} while (chore->is_answer &&
		 (dev->resting || chore->proto != rfid_device_proto(dev)));

	rfid_job_from_order(&chores->job, chore->proto, chore->target,
			    &chore->order);
	return &chores->job;
}

/* Sends all that is left, here and now. The first failure ends the trying. */
void rfid_chores_finish(struct rfid_device *dev, bool port_usable)
{
	struct rfid_job *job;

	while ((job = rfid_chore_next(dev))) {
		port_usable = port_usable && rfid_wire_send_blind(dev, job);
		rfid_job_finish(dev, job, port_usable ? RFID_MATCH_OK : -ECOMM,
				NULL);
	}
}
