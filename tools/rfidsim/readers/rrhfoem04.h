/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the RRHFOEM04 share. */
#ifndef SIM_RRHFOEM04_H
#define SIM_RRHFOEM04_H

#include "common.h"
#include "../tags/mifare.h"
#include "../tags/vicinity.h"

#define OK 0x0000
#define FAILED 0xffff

enum {
	SHORT_LEN,
	UID_REVERSED,
	EVERY_SECOND_POLL,
	SILENT_BEEP,
	EXTRA_BLOCK
};

struct state {
	bool rf_off;
	bool low_power;
	bool skip_poll;
	struct session session;
	size_t turn; /* among ISO 15693 tags, for one slot */
	size_t unfetched; /* where in the field a full inventory goes on */
};

static inline int outcome(bool done)
{
	return done ? OK : FAILED;
}

/* rrhfoem04_iso15693.c */

int rrhfoem04_inventory(struct node *node, struct request *request);
int rrhfoem04_full_inventory(struct node *node, struct request *request);
int rrhfoem04_next_uids(struct node *node, struct request *request);
int rrhfoem04_vicinity(struct node *node, struct request *request);

#endif
