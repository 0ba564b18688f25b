/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_REPLAY_H
#define SIM_REPLAY_H

#include "../base/base.h"

void replay_open(void);
/* Goes on, if a pause or a full line was what held it. */
void replay_wake(void);
bool replay_done(void);

#endif
