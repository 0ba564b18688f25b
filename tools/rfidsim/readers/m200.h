/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two command tables of the M-200 share. */
#ifndef SIM_M200_H
#define SIM_M200_H

#include "common.h"
#include "../tags/gen2.h"

#define OK 0x00
#define BAD_PARAMETER 0x01
#define NO_TAG 0x12

#define SET_IT 0x01
#define GET_IT 0x02

/* Of m200 alone. */
enum {
	STRAY_ZEROS,
	MUTE_WHEN_RUSHED,
	IDLE_STOP,
	STOP_ENDS_RUN,
	SHORT_GATE,
	REAL_DEFAULTS,
	EMPTY_ENDS_RUN,
	CLOSING_STATUS,
	TAG_STATUS_04
};

/* The start of node->state in both tables. */
struct m200_state {
	struct mask access_mask;
	u8 direction; /* of the last passage */
};

/* m200_tags.c */

int m200_select_mask(struct node *node, struct request *request);
/* The tag that the select mask names, or NULL. */
struct tag *m200_tag(const struct node *node);
int m200_read(struct node *node, struct request *request);
int m200_write(struct node *node, struct request *request);
int m200_lock(struct node *node, struct request *request);
int m200_kill(struct node *node, struct request *request);

/* m200.c */

int m200_relay_1(struct node *node, struct request *request);
int m200_relay_2(struct node *node, struct request *request);

#endif
