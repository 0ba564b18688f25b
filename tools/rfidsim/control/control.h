/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_CONTROL_H
#define SIM_CONTROL_H

#include "../base/base.h"

void control_open(void);
/* The descriptor to poll before control_read(), or -1. */
int control_fd(void);
void control_read(void);
/* Runs the lines that are not held back. */
void control_run(void);
bool scenario_done(void);

#endif
