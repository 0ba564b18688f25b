/* SPDX-License-Identifier: GPL-2.0-only */
/* The clock, and timers that the main loop fires. */
#ifndef SIM_TIMER_H
#define SIM_TIMER_H

#include "base.h"

struct timer {
	void (*fire)(struct timer *timer);
	u64 due_ns;
	bool running;
	struct timer *next;
};

u64 now_ns(void);
void timer_at(struct timer *timer, u64 due_ns);
void timer_after_ms(struct timer *timer, u64 ms);
void timer_stop(struct timer *timer);
/* Fires those that are due. */
void timers_run(void);
/* When the next is due, or 0 if none runs. */
u64 timers_next(void);

#endif
