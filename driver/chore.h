/* SPDX-License-Identifier: GPL-2.0-only */
/* Orders that are sent once, with no one waiting for the result. */
#ifndef RFID_CHORE_H
#define RFID_CHORE_H

#include <linux/kfifo.h>

#include "wire.h"

#define RFID_CHORES_MAX 256

struct rfid_chore {
	const struct rfid_proto *proto; /* may outlive a change of protocol */
	struct rfid_target target;
	struct rfid_order order;
	u8 relay; /* the one that this releases, or 0 */
	bool is_answer;
};

struct rfid_chores {
	struct rfid_job job;
	struct rfid_chore in_hand;
	DECLARE_KFIFO(waiting, struct rfid_chore, RFID_CHORES_MAX);
};

void rfid_chores_init(struct rfid_device *dev);
void rfid_chore_add(struct rfid_device *dev, struct rfid_target target,
		    const struct rfid_order *order, u8 relay);
void rfid_chore_answer(struct rfid_device *dev, struct rfid_target target,
		       const struct rfid_order *order);
struct rfid_job *rfid_chore_next(struct rfid_device *dev);
void rfid_chores_finish(struct rfid_device *dev, bool port_usable);

#endif
