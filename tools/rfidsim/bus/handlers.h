/* SPDX-License-Identifier: GPL-2.0-only */
/* Handlers for any table of commands. */
#ifndef SIM_HANDLERS_H
#define SIM_HANDLERS_H

#include "node.h"

int setting_get(struct node *node, struct request *request);
int setting_set(struct node *node, struct request *request);
int just_succeed(struct node *node, struct request *request);
int beep(struct node *node, struct request *request);
int reply_and_reboot(struct node *node, struct request *request);
int reboot_silently(struct node *node, struct request *request);
/* Replies, then takes speed number @index of @rates, where 0 is a gap. */
int reply_and_set_baud(struct node *node, struct request *request,
		       const unsigned int *rates, size_t count, u8 index);
/* The place of the present speed in @rates, or @fallback. */
u8 baud_index(const unsigned int *rates, size_t count, u8 fallback);

#endif
