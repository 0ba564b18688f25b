/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_POWER_H
#define SIM_POWER_H

#include "node.h"

/* Switches them on, once the line is there. */
void nodes_start(void);
/* Cuts its power, and with that its work in hand, until a reboot. */
void node_kill(struct node *node);
void node_reboot(struct node *node);

#endif
