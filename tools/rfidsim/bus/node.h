/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated reader. */
#ifndef SIM_NODE_H
#define SIM_NODE_H

#include "../base/log.h"
#include "../base/timer.h"
#include "../tags/field.h"
#include "family.h"
#include "late.h"

#define RELAYS_MAX 4

struct relay {
	struct timer timer;
	struct node *node;
	bool closed;
};

/* Reports that flow without a command for each. */
struct stream {
	struct view view;
	u32 rounds; /* still to run; 0 for no limit */
	u64 end_ns; /* 0 for no limit */

	struct timer timer;
	size_t index; /* where in the field the round is */
	u64 due_ns;
	bool found; /* this round has had a tag */
	bool on;
};

struct node {
	u16 address;
	u8 inputs; /* levels, bit 0 for the first */
	bool muted;
	bool polled;
	bool dead; /* without power, or still starting */
	unsigned int deaths;
	unsigned int busy; /* commands received and not yet answered */
	struct timing timing;
	struct timer startup;
	struct late_reply *late; /* if set, frames go there, unsent */
	u64 boot_ns;
	struct stream stream;
	struct relay relays[RELAYS_MAX];
	void *settings; /* the family's; they survive a reboot */
	void *state; /* the family's; zeroed by a reboot */
};

/* Does it hear and send? */
static inline bool node_on_line(const struct node *node)
{
	return !node->muted && !node->dead;
}

void nodes_create(void);
/* NULL after the last. */
struct node *node_at(unsigned int index);
struct node *node_named(const char *address, struct problem *problem);
u64 nodes_digest(void);

PRINTF_LIKE(2) void node_log(const struct node *node, const char *format, ...);
/* Returns the length of the frame in @wire, or 0 if the data is too long. */
size_t node_encode(const struct node *node, u16 command, u16 status,
		   const struct payload *data, u8 *wire);
void node_send_wire(const struct node *node, const u8 *wire, size_t len);
/* @data may be NULL. */
void node_send(const struct node *node, u16 command, u16 status,
	       const struct payload *data);
/* Replies now, for a handler that has more to do after. Gives NO_REPLY. */
int node_reply(struct node *node, struct request *request, int status);
void node_factory_reset(struct node *node);
u32 node_uptime_ms(const struct node *node);

/* @relay counts from 1. A closed one opens after @ms, unless that is 0. */
void relay_set(struct node *node, unsigned int relay, bool closed, u32 ms);
/* Bit 0 is the first. */
u8 relays_closed(const struct node *node);

#endif
