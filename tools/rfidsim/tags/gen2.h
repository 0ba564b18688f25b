/* SPDX-License-Identifier: GPL-2.0-only */
/* UHF tags: EPC Gen2, and the older ISO 18000-6B. */
#ifndef SIM_GEN2_H
#define SIM_GEN2_H

#include "tag.h"

#define GEN2_TID_MAX 32
#define GEN2_EPC_BIT 32 /* where in its bank the EPC starts */
#define ISO6B_SIZE 224

enum gen2_bank {
	BANK_RESERVED,
	BANK_EPC,
	BANK_TID,
	BANK_USER,
	GEN2_BANKS,
};

enum gen2_area {
	AREA_KILL_PASSWORD,
	AREA_ACCESS_PASSWORD,
	AREA_EPC,
	AREA_TID,
	AREA_USER,
	GEN2_AREAS,
};

/* As on the air. */
enum gen2_lock {
	LOCK_OPEN,
	LOCK_OPEN_FOR_GOOD,
	LOCK_CLOSED,
	LOCK_CLOSED_FOR_GOOD,
	GEN2_LOCKS,
};

/* Each family has a table that turns these into its own statuses. */
enum gen2_result {
	GEN2_OK,
	GEN2_NO_TAG,
	GEN2_PASSWORD,
	GEN2_LOCKED,
	GEN2_OVERRUN,
	GEN2_UNKILLABLE, /* its kill password is zero */
	GEN2_RESULTS,
};

/* The EPC is the tag's id. */
struct gen2 {
	u8 pc[2];
	u8 passwords[8];
	u8 tid_len;
	u8 tid[GEN2_TID_MAX];
	u8 user[64];
	u8 locks[GEN2_AREAS];
};

/* A read or a write, in words of two bytes. */
struct gen2_access {
	u32 password;
	u8 bank;
	u32 word;
	u32 words; /* to read 0 is to read to the end */
};

void gen2_format(struct tag *tag);
void gen2_set_tid(struct tag *tag, const u8 *tid, size_t len);
u16 gen2_pc(const struct tag *tag);
/* The CRC that the tag sends after its PC and EPC. */
u16 gen2_crc(const struct tag *tag);
void gen2_put_pc_epc(struct payload *out, const struct tag *tag);

bool gen2_matches(const struct tag *tag, const struct mask *mask);
/* Takes the pattern of @mask->bits bits. */
void gen2_take_pattern(struct cursor *in, struct mask *mask);
/* A mask for up to 31 bytes of an EPC, from byte @first on. */
struct mask gen2_epc_mask(const u8 *bytes, size_t first, size_t len);

/* @tag may be NULL in these. */
enum gen2_result gen2_read(const struct tag *tag,
			   const struct gen2_access *access,
			   struct payload *out);
enum gen2_result gen2_write(struct tag *tag, const struct gen2_access *access,
			    const u8 *data);
enum gen2_result gen2_lock(struct tag *tag, u32 password, enum gen2_area area,
			   enum gen2_lock lock);
enum gen2_result gen2_kill(struct tag *tag, u32 password);

/* Many readers number the actions open, lock, open for good, lock for good. */
static inline enum gen2_lock gen2_lock_swapped(u8 action)
{
	return (action & 1) << 1 | (action & 2) >> 1;
}

struct iso6b {
	u8 bytes[ISO6B_SIZE];
	bool locked[ISO6B_SIZE];
};

void iso6b_format(struct tag *tag);

#endif
