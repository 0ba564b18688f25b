/* SPDX-License-Identifier: GPL-2.0-only */
/* ISO 15693 tags, laid out as an ICODE SLIX. */
#ifndef SIM_VICINITY_H
#define SIM_VICINITY_H

#include "tag.h"

#define VICINITY_UID_SIZE 8
#define VICINITY_BLOCKS 28
#define VICINITY_BLOCK_SIZE 4

enum vicinity_byte {
	VICINITY_AFI,
	VICINITY_DSFID,
	VICINITY_EAS,
	VICINITY_BYTES,
};

struct vicinity {
	u8 blocks[VICINITY_BLOCKS][VICINITY_BLOCK_SIZE];
	bool block_locked[VICINITY_BLOCKS];
	u8 bytes[VICINITY_BYTES];
	bool byte_locked[VICINITY_BYTES];
	u8 eas_id[2];
};

/* With @reversed, E0 is a UID's last byte on the wire. */
void vicinity_put_uid(struct payload *out, const struct tag *tag,
		      bool reversed);
/* The next tag that is not quiet and, unless @afi is 0, is of that family. */
struct tag *vicinity_next(const struct node *node, u8 afi, size_t *index);
struct tag *vicinity_addressed(const struct node *node, const u8 *uid,
			       bool reversed);
struct tag *vicinity_unaddressed(const struct node *node, bool selected);

/* @tag may be NULL in these. Each returns false if it does not do it. */
bool vicinity_select(struct tag *tag);
bool vicinity_set_quiet(struct tag *tag, bool quiet);
/* With @security, each block follows its lock byte. */
bool vicinity_read(const struct tag *tag, u8 first, unsigned int count,
		   bool security, struct payload *out);
bool vicinity_security(const struct tag *tag, u8 first, unsigned int count,
		       struct payload *out);
bool vicinity_write(struct tag *tag, u8 first, unsigned int count,
		    const u8 *data);
bool vicinity_lock(struct tag *tag, u8 block);
bool vicinity_write_byte(struct tag *tag, enum vicinity_byte which, u8 value);
bool vicinity_lock_byte(struct tag *tag, enum vicinity_byte which);

static inline u8 vicinity_byte(const struct tag *tag, enum vicinity_byte which)
{
	const struct vicinity *memory = tag->memory;

	return memory->bytes[which];
}

#endif
