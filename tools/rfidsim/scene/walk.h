/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_WALK_H
#define SIM_WALK_H

#include "../base/base.h"
#include "common/problem.h"

/* @direction is in, out or back. Returns 0, or -1 with @problem. */
int walk_start(const char *description, const char *direction, u32 ms,
	       struct problem *problem);
bool walks_done(void);

#endif
