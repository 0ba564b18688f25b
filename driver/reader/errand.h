/* SPDX-License-Identifier: GPL-2.0-only */
/* Programs' commands, and the claim that reserves readers for one program. */
#ifndef RFID_READER_ERRAND_H
#define RFID_READER_ERRAND_H

#include "bus.h"

/* While a gate is on, a claim lapses when it has not been used for so long. */
#define RFID_CLAIM_IDLE_MS 2000

/* A program. Zero at first. */
struct rfid_client {
	bool lapsed; /* it has lost its claim, and does not know yet */
};

/**
 * struct rfid_errand - a program's command
 * @job: the caller fills in its message
 * @client: NULL once the program is gone
 * @timeout_ms: how long to wait for the reply; 0 not to
 * @wants_reply: else only the next command waits for the reply
 * @sent: the tty has the whole frame
 * @done: as for a job; @errands has let go of it
 * @errands: private
 * @node: private
 * @waiting: private
 */
struct rfid_errand {
	struct rfid_job job;
	struct rfid_client *client;
	u32 timeout_ms;
	bool wants_reply;
	void (*sent)(struct rfid_errand *errand);
	void (*done)(struct rfid_errand *errand, int result,
		     const struct rfid_frame *reply);

	struct rfid_errands *errands;
	struct list_head node;
	bool waiting;
};

struct rfid_errands {
	struct rfid_bus *bus;
	bool guarding; /* a gate is on, or a door is in use */
	struct list_head all;
	unsigned int waiting; /* not yet sent; also read without a lock */
	struct rfid_client *claimer; /* likewise */
	bool claim_used; /* on a reader that is scanned */
	u64 claim_ns; /* when it was last used at all */
};

void rfid_errands_init(struct rfid_errands *errands, struct rfid_bus *bus);
int rfid_errands_submit(struct rfid_errands *errands,
			struct rfid_errand *errand);
bool rfid_errand_withdraw(struct rfid_errand *errand);
void rfid_errands_fail(struct rfid_errands *errands, int err, bool only_begun);
void rfid_errands_tick(struct rfid_errands *errands);

int rfid_errands_claim(struct rfid_errands *errands, struct rfid_client *client);
void rfid_errands_unclaim(struct rfid_errands *errands,
			  struct rfid_client *client);
void rfid_errands_leave(struct rfid_errands *errands,
			struct rfid_client *client);

#endif
