/* SPDX-License-Identifier: GPL-2.0-only */
/* ISO 14443A cards: selection, Mifare Classic and Ultralight. */
#ifndef SIM_MIFARE_H
#define SIM_MIFARE_H

#include "tag.h"

#define CLASSIC_BLOCK_SIZE 16
#define CLASSIC_KEY_SIZE 6
#define CLASSIC_KEY_A 0x60
#define CLASSIC_KEY_B 0x61
#define ULTRALIGHT_PAGES 16
#define ULTRALIGHT_PAGE_SIZE 4

/* What a reader and the card in front of it have agreed on so far. */
struct session {
	struct tag *card; /* the one that answered the last request */
	size_t next; /* where in the field the next request starts */
	bool authenticated;
	bool key_b;
	u8 trailer; /* of the sector that it is authenticated for */
	bool has_value;
	u32 value; /* the card's transfer buffer */
};

struct ultralight {
	u8 pages[ULTRALIGHT_PAGES][ULTRALIGHT_PAGE_SIZE];
	u8 key[16];
};

/* type_a.c */

/* Several cards answer in turn. @all wakes halted ones. NULL if none does. */
struct tag *card_request(const struct node *node, struct session *session,
			 bool all);
/* The card that answered, if it is still there. */
struct tag *card_ready(const struct node *node, const struct session *session);
/* The same, if it is selected and of one of these types. */
struct tag *card_selected(const struct node *node,
			  const struct session *session, u32 types);
/* Selects the card whose UID starts with these bytes; else gives NULL. */
struct tag *card_select(const struct node *node, struct session *session,
			const u8 *uid, size_t len);
void card_take(struct session *session, struct tag *card);
/* Returns false if no card is selected. */
bool card_halt(const struct node *node, struct session *session);
/* Without a carrier every card forgets its state. */
void cards_power_off(const struct node *node, struct session *session);
void card_put_atqa(struct payload *out, const struct tag *card);
u8 card_sak(const struct tag *card);

/* classic.c: each returns false if the card refuses */

void classic_format(struct tag *card);
bool classic_authenticate(const struct node *node, struct session *session,
			  u8 key_type, u8 block, const u8 *key);
bool classic_read(const struct node *node, const struct session *session,
		  u8 block, struct payload *out);
bool classic_write(const struct node *node, const struct session *session,
		   u8 block, const u8 *data);
bool classic_value_write(const struct node *node, const struct session *session,
			 u8 block, u32 value);
bool classic_value_read(const struct node *node, const struct session *session,
			u8 block, u32 *value);
/* Puts the block's value and @change into the transfer buffer. */
bool classic_value_load(const struct node *node, struct session *session,
			u8 block, bool increment, u32 change);
bool classic_transfer(const struct node *node, const struct session *session,
		      u8 block);
/* Reads 16 bytes of a Classic or an Ultralight, whichever is selected. */
bool card_read(const struct node *node, struct session *session, u8 block,
	       struct payload *out);

/* ultralight.c: @card may be NULL */

void ultralight_format(struct tag *card);
bool ultralight_read(const struct tag *card, u8 page, struct payload *out);
bool ultralight_write(struct tag *card, u8 page, const u8 *data);

#endif
