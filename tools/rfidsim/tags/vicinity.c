// SPDX-License-Identifier: GPL-2.0-only
#include "field.h"
#include "vicinity.h"

#define IN_VIEW VIEW_OF(BIT(TAG_ISO15693))

void vicinity_put_uid(struct payload *out, const struct tag *tag, bool reversed)
{
	for (int i = 0; i < VICINITY_UID_SIZE; i++)
		put8(out, tag->id[reversed ? VICINITY_UID_SIZE - 1 - i : i]);
}

struct tag *vicinity_next(const struct node *node, u8 afi, size_t *index)
{
	struct tag *tag;

	while ((tag = field_next(node, IN_VIEW, index)))
		if (!tag->asleep &&
		    (!afi || afi == vicinity_byte(tag, VICINITY_AFI)))
			return tag;
	return NULL;
}

struct tag *vicinity_addressed(const struct node *node, const u8 *uid,
			       bool reversed)
{
	struct tag *tag;
	size_t index = 0;

	while ((tag = field_next(node, IN_VIEW, &index))) {
		struct payload own = {};

		vicinity_put_uid(&own, tag, reversed);
		if (!memcmp(own.bytes, uid, VICINITY_UID_SIZE))
			return tag;
	}
	return NULL;
}

struct tag *vicinity_unaddressed(const struct node *node, bool selected)
{
	struct tag *tag;
	size_t index = 0;

	while ((tag = vicinity_next(node, 0, &index)))
		if (!selected || tag->selected)
			return tag;
	return NULL;
}

bool vicinity_select(struct tag *tag)
{
	struct tag *other;

	if (!tag)
		return false;
	other = vicinity_unaddressed(tag->node, true);
	if (other)
		other->selected = false;
	tag->asleep = false;
	tag->selected = true;
	return true;
}

bool vicinity_set_quiet(struct tag *tag, bool quiet)
{
	if (!tag)
		return false;
	tag->asleep = quiet;
	tag->selected = false;
	return true;
}

/* The tag's memory, if it has these blocks. */
static struct vicinity *span(const struct tag *tag, u8 first,
			     unsigned int count)
{
	return tag && count && first + count <= VICINITY_BLOCKS ? tag->memory :
								  NULL;
}

bool vicinity_read(const struct tag *tag, u8 first, unsigned int count,
		   bool security, struct payload *out)
{
	const struct vicinity *memory = span(tag, first, count);

	for (unsigned int i = first; memory && i < first + count; i++) {
		if (security)
			put8(out, memory->block_locked[i]);
		put(out, memory->blocks[i], VICINITY_BLOCK_SIZE);
	}
	return memory;
}

bool vicinity_security(const struct tag *tag, u8 first, unsigned int count,
		       struct payload *out)
{
	const struct vicinity *memory = span(tag, first, count);

	if (memory)
		put(out, memory->block_locked + first, count);
	return memory;
}

bool vicinity_write(struct tag *tag, u8 first, unsigned int count,
		    const u8 *data)
{
	struct vicinity *memory = span(tag, first, count);

	if (!memory || memchr(memory->block_locked + first, 1, count))
		return false;
	memcpy(memory->blocks + first, data, count * VICINITY_BLOCK_SIZE);
	return true;
}

static bool lock_once(bool *locked)
{
	bool was_open = !*locked;

	*locked = true;
	return was_open;
}

bool vicinity_lock(struct tag *tag, u8 block)
{
	struct vicinity *memory = span(tag, block, 1);

	return memory && lock_once(&memory->block_locked[block]);
}

bool vicinity_write_byte(struct tag *tag, enum vicinity_byte which, u8 value)
{
	struct vicinity *memory = tag ? tag->memory : NULL;

	if (!memory || memory->byte_locked[which])
		return false;
	memory->bytes[which] = value;
	return true;
}

bool vicinity_lock_byte(struct tag *tag, enum vicinity_byte which)
{
	struct vicinity *memory = tag ? tag->memory : NULL;

	return memory && lock_once(&memory->byte_locked[which]);
}
