// SPDX-License-Identifier: GPL-2.0-only
/* The M-200's access to a tag. */
#include "m200.h"

#define WRONG_PASSWORD 0x17
#define WORDS_MAX 120

int m200_select_mask(struct node *node, struct request *request)
{
	struct m200_state *state = node->state;
	struct mask mask = { .bank = BANK_EPC };

	mask.first_bit = GEN2_EPC_BIT + take16(&request->in);
	mask.bits = take8(&request->in);
	gen2_take_pattern(&request->in, &mask);
	if (!took_all(&request->in))
		return BAD_PARAMETER;
	state->access_mask = mask;
	return OK;
}

struct tag *m200_tag(const struct node *node)
{
	const struct m200_state *state = node->state;
	struct view view = default_view(node);

	view.mask = state->access_mask;
	return field_first(node, &view);
}

/* Starts the reply with the tag as it is before the command. */
static struct tag *identify(const struct node *node, struct payload *out)
{
	struct tag *tag = m200_tag(node);

	if (!tag)
		return NULL;
	PUT(out, 0, tag->antenna);
	put16(out, gen2_crc(tag));
	put16(out, gen2_pc(tag));
	put8(out, tag->id_len);
	put(out, tag->id, tag->id_len);
	return tag;
}

/* What the tag itself refuses comes as success, with a tag status. */
static int conclude(struct node *node, struct request *request,
		    enum gen2_result result)
{
	static const u8 tag_statuses[GEN2_RESULTS] = {
		[GEN2_UNKILLABLE] = 0x81,
		[GEN2_OVERRUN] = 0x82,
		[GEN2_LOCKED] = 0x83,
	};

	if (result == GEN2_NO_TAG)
		return NO_TAG;
	if (result == GEN2_PASSWORD)
		return WRONG_PASSWORD;
	request->out.bytes[0] =
		result && quirk(TAG_STATUS_04) ? 0x04 : tag_statuses[result];
	if (!quirk(CLOSING_STATUS))
		return OK;
	node_reply(node, request, OK);
	return NO_TAG;
}

static bool take_access(struct cursor *in, struct gen2_access *access)
{
	u8 option = take8(in);

	access->password = take32(in);
	access->bank = take8(in);
	access->word = take16(in);
	access->words = take8(in);
	return !option && access->bank < GEN2_BANKS && access->words &&
	       access->words <= WORDS_MAX;
}

int m200_read(struct node *node, struct request *request)
{
	struct gen2_access access;
	struct payload data = {};
	enum gen2_result result;

	if (!take_access(&request->in, &access))
		return BAD_PARAMETER;
	result = gen2_read(identify(node, &request->out), &access, &data);
	put8(&request->out, data.len / 2);
	put(&request->out, data.bytes, data.len);
	return conclude(node, request, result);
}

int m200_write(struct node *node, struct request *request)
{
	struct gen2_access access;

	if (!take_access(&request->in, &access) ||
	    request->in.left != 2 * access.words)
		return BAD_PARAMETER;
	return conclude(node, request,
			gen2_write(identify(node, &request->out), &access,
				   request->in.next));
}

int m200_lock(struct node *node, struct request *request)
{
	u32 password = take32(&request->in);
	u8 area = take8(&request->in), action = take8(&request->in);

	if (area >= GEN2_AREAS || action >= GEN2_LOCKS)
		return BAD_PARAMETER;
	return conclude(node, request,
			gen2_lock(identify(node, &request->out), password, area,
				  action));
}

int m200_kill(struct node *node, struct request *request)
{
	u32 password = take32(&request->in);

	if (!password)
		return BAD_PARAMETER;
	return conclude(node, request,
			gen2_kill(identify(node, &request->out), password));
}
