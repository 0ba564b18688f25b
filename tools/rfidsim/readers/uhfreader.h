/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of uhfreader18 and uhfreader288 share. */
#ifndef SIM_UHFREADER_H
#define SIM_UHFREADER_H

#include "common.h"
#include "../tags/gen2.h"

#define OK 0x00
#define NO_TAG 0xfb
#define TAG_ERROR 0xfc
#define BAD_LENGTH 0xfd
#define BAD_PARAMETER 0xff

enum {
	EMPTY_IS_FB,
	SPARE_BYTE,
	BRIDGE_NOISE,
	BUSY_IGNORES,
	UNLISTED_TYPE
};

static inline bool is_288(void)
{
	return options.proto->id == RFID_PROTOCOL_UHFREADER288;
}

/* uhfreader_tags.c */

void uhfreader_push(struct node *node, struct tag *tag);
int uhfreader_inventory(struct node *node, struct request *request);
int uhfreader_one_tag(struct node *node, struct request *request);
int uhfreader_read(struct node *node, struct request *request);
int uhfreader_write(struct node *node, struct request *request);
int uhfreader_write_epc(struct node *node, struct request *request);
int uhfreader_kill(struct node *node, struct request *request);
int uhfreader_lock(struct node *node, struct request *request);

#endif
