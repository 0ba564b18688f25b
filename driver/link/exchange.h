/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands that have gone out, for as long as they keep a reader busy. */
#ifndef RFID_LINK_EXCHANGE_H
#define RFID_LINK_EXCHANGE_H

#include "late.h"

#define RFID_EXCHANGES_MAX 64

struct rfid_exchange {
	struct list_head node;
	struct rfid_job *job; /* NULL if nobody wants the reply any more */
	const struct rfid_proto *proto;
	const struct rfid_message *message; /* the job's, or that of @stub */
	struct rfid_stub stub;
	struct rfid_terms terms;
	u64 end; /* bytes ever written, with the last of this frame */
	u64 active_ns; /* when it was sent, or a part of the reply came */
	u64 hold_ns;
	u64 deadline_ns;
	u64 limit_ns; /* however many parts the reply has */
	bool gone; /* known to have left the tty */
	bool suspect; /* its reader was still busy with an earlier command */
	bool trailing; /* its job has had the first frame, and more follow */
};

struct rfid_exchanges {
	struct rfid_context *context;
	struct list_head open; /* oldest first */
	struct list_head spare;
	unsigned int count; /* of @open */
	struct rfid_lates lates;
	struct rfid_exchange all[RFID_EXCHANGES_MAX];
};

/* What a frame is to the link. */
struct rfid_reply {
	enum rfid_match match;
	struct rfid_job *job; /* that it ends, which is yet to be told; or NULL */
	struct rfid_target asked; /* if @awaited */
	bool awaited;
	bool late; /* it ends a command that was given up */
};

void rfid_exchanges_init(struct rfid_exchanges *exchanges,
			 struct rfid_context *context);
struct rfid_exchange *rfid_exchange_open(struct rfid_exchanges *exchanges,
					 const struct rfid_proto *proto,
					 struct rfid_job *job);
void rfid_exchange_await(struct rfid_exchanges *exchanges,
			 struct rfid_exchange *exchange, u64 sent_ns);
void rfid_exchange_orphan(struct rfid_exchange *exchange);
struct rfid_job *rfid_exchange_close(struct rfid_exchanges *exchanges,
				     struct rfid_exchange *exchange);
struct rfid_job *rfid_exchange_give_up(struct rfid_exchanges *exchanges,
				       struct rfid_exchange *exchange);

u64 rfid_exchanges_quiet_until(const struct rfid_exchanges *exchanges,
			       enum rfid_rank rank);
bool rfid_exchanges_block(const struct rfid_exchanges *exchanges,
			  const struct rfid_proto *proto,
			  const struct rfid_job *job);
void rfid_exchanges_match(struct rfid_exchanges *exchanges,
			  const struct rfid_proto *proto,
			  const struct rfid_frame *frame, u32 skipped_bytes,
			  struct rfid_reply *reply);

#endif
