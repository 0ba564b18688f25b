// SPDX-License-Identifier: GPL-2.0-only
/* The CR802's commands for ISO 15693 tags. */
#include "cr802.h"

#define DATA_MAX 208
#define FLAG_SELECTED 0x01
#define FLAG_ADDRESSED 0x02
#define FLAG_OPTION 0x04

enum {
	ALL_TAGS = 0x1000,
	ONE_TAG,
	STAY_QUIET,
	SELECT,
	RETURN_TO_READY,
	READ_BLOCKS,
	WRITE_BLOCK,
	LOCK_BLOCK,
	WRITE_AFI,
	LOCK_AFI,
	WRITE_DSFID,
	LOCK_DSFID,
	SYSTEM_INFORMATION,
	BLOCK_SECURITY,
};

void cr802_put_vicinity(struct payload *out, const struct tag *tag)
{
	put8(out, vicinity_byte(tag, VICINITY_DSFID));
	vicinity_put_uid(out, tag, quirk(UID_REVERSED));
}

int cr802_inventory(struct node *node, struct request *request)
{
	size_t room = request->code == ONE_TAG ? 1 + VICINITY_UID_SIZE :
						 DATA_MAX;
	size_t index = 0;
	struct tag *tag;

	while (request->out.len + 1 + VICINITY_UID_SIZE <= room &&
	       (tag = vicinity_next(node, 0, &index))) {
		field_report(tag);
		cr802_put_vicinity(&request->out, tag);
	}
	return request->out.len ? OK : NO_CARD;
}

static struct tag *take_tag(const struct node *node, struct cursor *in,
			    u8 flags)
{
	const u8 *uid = take(in, VICINITY_UID_SIZE);

	if (flags & FLAG_ADDRESSED)
		return vicinity_addressed(node, uid, quirk(UID_REVERSED));
	return vicinity_unaddressed(node, flags & FLAG_SELECTED);
}

int cr802_vicinity_state(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	bool has_flags = request->code == RETURN_TO_READY;
	struct tag *tag =
		take_tag(node, in, has_flags ? take8(in) : FLAG_ADDRESSED);

	if (request->code == SELECT)
		return vicinity_select(tag) ? OK : FAILED;
	return vicinity_set_quiet(tag, !has_flags) ? OK : FAILED;
}

int cr802_vicinity_read(struct node *node, struct request *request)
{
	struct payload *out = &request->out;
	struct cursor *in = &request->in;
	u8 flags = take8(in);
	const struct tag *tag = take_tag(node, in, flags);
	u8 first = take8(in), count = take8(in);
	bool done = tag;

	if (request->code == READ_BLOCKS) {
		done = vicinity_read(tag, first, count, flags & FLAG_OPTION,
				     out);
	} else if (request->code == BLOCK_SECURITY) {
		done = vicinity_security(tag, first, count, out);
	} else if (tag) {
		vicinity_put_uid(out, tag, quirk(UID_REVERSED));
		PUT(out, vicinity_byte(tag, VICINITY_DSFID),
		    vicinity_byte(tag, VICINITY_AFI));
	}
	return done ? OK : READ_FAILED;
}

static bool change(struct tag *tag, u16 code, const u8 *data)
{
	switch (code) {
	case WRITE_BLOCK:
		return vicinity_write(tag, data[0], 1, data + 1);
	case LOCK_BLOCK:
		return vicinity_lock(tag, data[0]);
	case WRITE_AFI:
		return vicinity_write_byte(tag, VICINITY_AFI, data[0]);
	case LOCK_AFI:
		return vicinity_lock_byte(tag, VICINITY_AFI);
	case WRITE_DSFID:
		return vicinity_write_byte(tag, VICINITY_DSFID, data[0]);
	default:
		return vicinity_lock_byte(tag, VICINITY_DSFID);
	}
}

int cr802_vicinity_change(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct tag *tag = take_tag(node, in, take8(in));

	return change(tag, request->code, in->next) ? OK : WRITE_FAILED;
}
