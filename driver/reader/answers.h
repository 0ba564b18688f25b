/* SPDX-License-Identifier: GPL-2.0-only */
/* The answers that readers expect to what they say unasked. */
#ifndef RFID_READER_ANSWERS_H
#define RFID_READER_ANSWERS_H

#include "peer.h"

#define RFID_ANSWERS_MAX 256

struct rfid_answer {
	struct rfid_target target;
	struct rfid_order order;
};

struct rfid_answers {
	struct rfid_link *link;
	struct rfid_job job;
	struct rfid_answer in_hand;
	DECLARE_KFIFO(waiting, struct rfid_answer, RFID_ANSWERS_MAX);
};

void rfid_answers_init(struct rfid_answers *answers, struct rfid_link *link);
void rfid_answers_add(struct rfid_answers *answers, struct rfid_target target,
		      const struct rfid_order *order);
void rfid_answers_drop(struct rfid_answers *answers);

#endif
