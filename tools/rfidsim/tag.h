/* SPDX-License-Identifier: GPL-2.0-only */
/* Tags, and the field that holds them. What each type can do is in tags/. */
#ifndef SIM_TAG_H
#define SIM_TAG_H

#include "sim.h"

#define TAGS_MAX 100000
#define ANTENNAS_MAX 8
#define ALL_ANTENNAS 0xffffffff
#define RSSI_MIN (-99)
#define RSSI_MAX (-31)

struct node;
struct tag;

enum tag_type {
	TAG_GEN2,
	TAG_6B,
	TAG_GB,
	TAG_CLASSIC_1K,
	TAG_CLASSIC_4K,
	TAG_ULTRALIGHT,
	TAG_DESFIRE,
	TAG_TYPE_B,
	TAG_ISO15693,
	TAG_EM4100,
	TAG_TYPES,
};

#define TAGS_CLASSIC (BIT(TAG_CLASSIC_1K) | BIT(TAG_CLASSIC_4K))
#define TAGS_TYPE_A (TAGS_CLASSIC | BIT(TAG_ULTRALIGHT) | BIT(TAG_DESFIRE))

/* Tags are never freed: one that comes back has kept its memory. */
struct tag {
	enum tag_type type;
	struct node *node; /* the reader that it is near */
	bool present;
	u8 antenna; /* from 1 */
	int rssi_dbm;
	u64 reads; /* since it came to this antenna */
	u64 reported_ns; /* its last report, or 0 */

	/* Forgotten when it leaves the field. */
	bool asleep; /* halted or quiet */
	bool selected;

	bool killed;
	u8 id_len;
	u8 id[RFID_ID_MAX];
	void *memory; /* its model's */
};

/* A Gen2 Select; with no bits it matches every tag. */
struct mask {
	u8 bank;
	u8 bits;
	u32 first_bit;
	u8 pattern[32];
};

/* Which tags a reader is looking for. */
struct view {
	u32 types; /* a bit for each enum tag_type */
	u32 antennas; /* bit 0 is antenna 1 */
	struct mask mask;
};

#define VIEW_OF(wanted) \
	(&(const struct view){ .types = (wanted), .antennas = ALL_ANTENNAS })

/* tag.c */

/* Takes "ID[,KEY=VALUE...]" and puts that tag in the field, or gives NULL. */
struct tag *tag_add(const char *description, struct problem *problem);
/* The tag with this id in hex, present or not; else NULL. */
struct tag *tag_named(const char *id, struct problem *problem);
void tag_generate(unsigned int count);
/* Makes @tag the generated tag with this number. */
void tag_number(struct tag *tag, u32 number);
void tag_move(struct tag *tag, u8 antenna, int rssi_dbm);
void tag_remove(struct tag *tag);
u64 tag_digest(u64 digest, const struct tag *tag);

/* field.c */

/* Returns false if the field has TAGS_MAX. */
bool field_add(struct tag *tag);
/* Every tag there has been, in order; NULL after the last. */
struct tag *field_tag(size_t index);
bool field_shows(const struct node *node, const struct view *view,
		 const struct tag *tag);
/* The next tag in view from *@index on, which then lies behind it; or NULL. */
struct tag *field_next(const struct node *node, const struct view *view,
		       size_t *index);
struct tag *field_first(const struct node *node, const struct view *view);
/* Call just before a tag is reported: it counts, and may change its number. */
void field_report(struct tag *tag);
/* Was @tag reported within the last @ms? */
bool field_repeats(const struct tag *tag, u64 ms);
/* Have --count reports been made? */
bool field_spent(void);

/* Adds bytes to a digest that starts as 0. */
u64 digest_add(u64 digest, const void *bytes, size_t len);

/* walk.c */

/* @direction is in, out or back. Returns 0, or -1 with @problem. */
int walk_start(const char *description, const char *direction, u32 ms,
	       struct problem *problem);
bool walks_done(void);

#endif
