// SPDX-License-Identifier: GPL-2.0-only
/* The RRHFOEM04's commands for ISO 15693 tags. */
#include "rrhfoem04.h"

#define FLAG_SELECTED 0x10
#define FLAG_ADDRESSED 0x20
#define FLAG_OPTION 0x40
#define FLAG_AFI 0x10 /* in an inventory */

#define SLOTS 16
#define UIDS_A_FRAME 7
#define TAG_OK 0x00

enum {
	ONE_SLOT = 0x1001,
	SELECT = 0x1003,
	STAY_QUIET,
	RETURN_TO_READY,
	READ_BLOCK,
	WRITE_BLOCK,
	LOCK_BLOCK,
	READ_BLOCKS,
	WRITE_AFI,
	LOCK_AFI,
	WRITE_DSFID,
	LOCK_DSFID,
	SYSTEM_INFORMATION,
	BLOCK_SECURITY,
	READ_EAS = 0x1101,
	SET_EAS,
	RESET_EAS,
	LOCK_EAS,
	PROTECT_EAS = 0x1110,
	WRITE_EAS_ID,
	WRITE_BLOCKS = 0x1f02,
};

/* Puts their number, then up to @max UIDs from *@index on. */
static int put_uids(const struct node *node, struct payload *out, u8 afi,
		    size_t *index, u8 max)
{
	struct tag *tag;

	put8(out, 0);
	while (out->bytes[0] < max && (tag = vicinity_next(node, afi, index))) {
		field_report(tag);
		vicinity_put_uid(out, tag, quirk(UID_REVERSED));
		out->bytes[0]++;
	}
	return outcome(out->bytes[0]);
}

int rrhfoem04_inventory(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 flags = take8(&request->in);
	u8 afi = flags & FLAG_AFI ? take8(&request->in) : 0;
	size_t index = 0, peek = state->turn;

	if (!took_all(&request->in))
		return FAILED;
	if (request->code != ONE_SLOT)
		return put_uids(node, &request->out, afi, &index, SLOTS);
	if (!vicinity_next(node, afi, &peek))
		state->turn = 0;
	return put_uids(node, &request->out, afi, &state->turn, 1);
}

int rrhfoem04_next_uids(struct node *node, struct request *request)
{
	struct state *state = node->state;

	return put_uids(node, &request->out, 0, &state->unfetched,
			UIDS_A_FRAME);
}

int rrhfoem04_full_inventory(struct node *node, struct request *request)
{
	struct state *state = node->state;
	size_t index = 0;
	u8 total = 0;
	int status;

	while (total < 0xff && vicinity_next(node, 0, &index))
		total++;
	state->unfetched = 0;
	status = rrhfoem04_next_uids(node, request);
	request->out.bytes[0] = total;
	return status;
}

static bool read_blocks(const struct tag *tag, struct request *request,
			bool option)
{
	struct cursor *in = &request->in;
	u8 size = take8(in), first = take8(in);
	unsigned int count = 1;

	if (request->code == READ_BLOCKS)
		count = take8(in) + quirk(EXTRA_BLOCK);
	put8(&request->out, TAG_OK);
	return size == VICINITY_BLOCK_SIZE &&
	       vicinity_read(tag, first, count,
			     option && request->code == READ_BLOCK,
			     &request->out);
}

static bool write_blocks(struct tag *tag, struct request *request)
{
	struct cursor *in = &request->in;
	u8 size = take8(in), first = take8(in);
	u8 count = request->code == WRITE_BLOCKS ? take8(in) : 1;

	return size == VICINITY_BLOCK_SIZE && in->left == size * count &&
	       vicinity_write(tag, first, count, take(in, in->left));
}

static bool describe(const struct tag *tag, struct payload *out)
{
	put8(out, TAG_OK);
	vicinity_put_uid(out, tag, quirk(UID_REVERSED));
	PUT(out, vicinity_byte(tag, VICINITY_AFI),
	    vicinity_byte(tag, VICINITY_DSFID), VICINITY_BLOCKS - 1,
	    VICINITY_BLOCK_SIZE - 1);
	return true;
}

static bool surveillance(struct tag *tag, struct request *request, bool option)
{
	struct vicinity *memory = tag->memory;

	switch (request->code) {
	case READ_EAS:
		put8(&request->out, vicinity_byte(tag, VICINITY_EAS));
		return true;
	case SET_EAS:
	case RESET_EAS:
		return vicinity_write_byte(tag, VICINITY_EAS,
					   request->code == SET_EAS);
	case LOCK_EAS:
		return vicinity_lock_byte(tag, VICINITY_EAS);
	case PROTECT_EAS:
		/* The reader cannot give the password, so this is a lock. */
		vicinity_lock_byte(tag, option ? VICINITY_AFI : VICINITY_EAS);
		return true;
	default:
		memcpy(memory->eas_id, request->in.next,
		       sizeof(memory->eas_id));
		return true;
	}
}

static bool operate(struct tag *tag, struct request *request, bool option)
{
	const u8 *data = request->in.next;

	switch (request->code) {
	case SELECT:
		return vicinity_select(tag);
	case STAY_QUIET:
	case RETURN_TO_READY:
		return vicinity_set_quiet(tag, request->code == STAY_QUIET);
	case READ_BLOCK:
	case READ_BLOCKS:
		return read_blocks(tag, request, option);
	case WRITE_BLOCK:
	case WRITE_BLOCKS:
		return write_blocks(tag, request);
	case LOCK_BLOCK:
		return vicinity_lock(tag, data[0]);
	case WRITE_AFI:
		return vicinity_write_byte(tag, VICINITY_AFI, data[0]);
	case LOCK_AFI:
		return vicinity_lock_byte(tag, VICINITY_AFI);
	case WRITE_DSFID:
		return vicinity_write_byte(tag, VICINITY_DSFID, data[0]);
	case LOCK_DSFID:
		return vicinity_lock_byte(tag, VICINITY_DSFID);
	case SYSTEM_INFORMATION:
		return describe(tag, &request->out);
	case BLOCK_SECURITY:
		return vicinity_security(tag, data[0], data[1], &request->out);
	default:
		return surveillance(tag, request, option);
	}
}

/* The table's least length is that of the command without a UID. */
int rrhfoem04_vicinity(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	u8 flags = take8(in);
	struct tag *tag;

	if (flags & FLAG_ADDRESSED)
		tag = vicinity_addressed(node, take(in, VICINITY_UID_SIZE),
					 quirk(UID_REVERSED));
	else
		tag = vicinity_unaddressed(node, flags & FLAG_SELECTED);
	if (!tag || in->ran_out || 1 + in->left < request->command->min_len)
		return FAILED;
	return outcome(operate(tag, request, flags & FLAG_OPTION));
}
