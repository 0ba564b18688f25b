/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_STREAM_H
#define SIM_STREAM_H

#include "node.h"

/* What @node looks for when nobody said. */
struct view default_view(const struct node *node);
/* @view NULL is the default; @rounds and @ms 0 are no limit. */
void stream_start(struct node *node, const struct view *view, u32 rounds,
		  u64 ms);
void stream_stop(struct node *node);
/* Reports each tag in view once, now. Returns how many there were. */
unsigned int stream_round(struct node *node, const struct view *view);
/* Reports @count tags now, round after round. Returns how many it could. */
unsigned int stream_burst(struct node *node, unsigned int count);
/* The next tag in view after *@index, starting over at the end; or NULL. */
struct tag *next_in_turn(const struct node *node, const struct view *view,
			 size_t *index);
/* The field, the rate or the room on the line has changed. */
void streams_wake(void);

#endif
