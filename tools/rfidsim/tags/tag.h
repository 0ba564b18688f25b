/* SPDX-License-Identifier: GPL-2.0-only */
/* A tag, whatever its type. */
#ifndef SIM_TAG_H
#define SIM_TAG_H

#include "../base/bytes.h"
#include "../base/options.h"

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

struct tag_model {
	const char *name;
	u64 id_lengths; /* a bit for each */
	size_t memory_size;
	void (*format)(struct tag *tag); /* optional; fills the zeroed memory */
};

/* Tags are never freed: one that comes back has kept its memory. */
struct tag {
	enum tag_type type;
	const struct tag_model *model;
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

/* Gives it the memory of a new tag with its id. */
void tag_format(struct tag *tag);
/* Makes @tag the generated tag with this number. */
void tag_number(struct tag *tag, u32 number);
void tag_move(struct tag *tag, u8 antenna, int rssi_dbm);
void tag_remove(struct tag *tag);
u64 tag_digest(u64 digest, const struct tag *tag);

/* Adds bytes to a digest that starts as 0. */
u64 digest_add(u64 digest, const void *bytes, size_t len);

#endif
