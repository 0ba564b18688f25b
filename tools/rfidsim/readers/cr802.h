/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the CR802 share. */
#ifndef SIM_CR802_H
#define SIM_CR802_H

#include "common.h"
#include "../tags/mifare.h"
#include "../tags/vicinity.h"

#define OK 0x00
#define FAILED 0x0a
#define BAD_PARAMETER 0x0c
#define NO_CARD 0x14
#define READ_FAILED 0x17
#define WRITE_FAILED 0x18

#define TYPE_A 0x41
#define TYPE_B 0x42
#define TYPE_ISO15693 0x31
#define KEY_SLOTS 32

enum {
	SHORT_XOR,
	UNSTUFFED_XOR,
	BROADCAST_FFFF,
	ANTENNA_OFF,
	AUTO_TRANSFER,
	NO_CARD_0D,
	NO_CARD_TYPE,
	UID_REVERSED,
};

struct settings {
	u8 led;
	u8 keys[KEY_SLOTS][CLASSIC_KEY_SIZE];
};

struct state {
	bool antenna_off;
	u8 card_type;
	struct session session;
};

/* cr802_type_a.c */

int cr802_request(struct node *node, struct request *request);
int cr802_anticollision(struct node *node, struct request *request);
int cr802_select(struct node *node, struct request *request);
int cr802_halt(struct node *node, struct request *request);
int cr802_one_step(struct node *node, struct request *request);
int cr802_authenticate(struct node *node, struct request *request);
int cr802_read(struct node *node, struct request *request);
int cr802_write(struct node *node, struct request *request);
int cr802_value_init(struct node *node, struct request *request);
int cr802_value_read(struct node *node, struct request *request);
int cr802_value_change(struct node *node, struct request *request);
int cr802_transfer(struct node *node, struct request *request);
int cr802_activate(struct node *node, struct request *request);
int cr802_apdu(struct node *node, struct request *request);
int cr802_select_double(struct node *node, struct request *request);
int cr802_write_page(struct node *node, struct request *request);
int cr802_ultralight_extra(struct node *node, struct request *request);
int cr802_transceive(struct node *node, struct request *request);

/* cr802_iso15693.c */

void cr802_put_vicinity(struct payload *out, const struct tag *tag);
int cr802_inventory(struct node *node, struct request *request);
int cr802_vicinity_state(struct node *node, struct request *request);
int cr802_vicinity_read(struct node *node, struct request *request);
int cr802_vicinity_change(struct node *node, struct request *request);

#endif
