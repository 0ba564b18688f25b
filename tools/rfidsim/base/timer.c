// SPDX-License-Identifier: GPL-2.0-only
#include <time.h>

#include "timer.h"

static struct timer *timers; /* the running ones, earliest first */

u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void timer_stop(struct timer *timer)
{
	struct timer **link = &timers;

	if (!timer->running)
		return;
	while (*link != timer)
		link = &(*link)->next;
	*link = timer->next;
	timer->running = false;
}

void timer_at(struct timer *timer, u64 due_ns)
{
	struct timer **link = &timers;

	timer_stop(timer);
	while (*link && (*link)->due_ns <= due_ns)
		link = &(*link)->next;
	timer->due_ns = due_ns;
	timer->running = true;
	timer->next = *link;
	*link = timer;
}

void timer_after_ms(struct timer *timer, u64 ms)
{
	timer_at(timer, now_ns() + ms * NS_PER_MS);
}

void timers_run(void)
{
	u64 now = now_ns();

	while (timers && timers->due_ns <= now) {
		struct timer *timer = timers;

		timer_stop(timer);
		timer->fire(timer);
	}
}

u64 timers_next(void)
{
	return timers ? timers->due_ns : 0;
}
