// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * "auto" walks the bytes once and tries every protocol at each. It waits for a
 * frame that has begun and steps over one that is whole, so that what a tag's
 * memory holds decides nothing. One proof decides; so do two hints near each
 * other, or one hint after which the line falls quiet.
 */
#include "auto.h"

/* What all protocols together make of one place in the stream. */
struct finding {
	const struct rfid_proto *proven;
	const struct rfid_proto *hinted; /* by the longest frame alone */
	int len; /* of that frame, or 0 */
	bool unfinished;
};

static void weigh(struct finding *found, const struct rfid_proto *proto,
		  const struct rfid_parser *parser, int len)
{
	enum rfid_evidence evidence = proto->evidence(&parser->frame);
	bool hint = evidence == RFID_EVIDENCE_HINT;

	if (evidence == RFID_EVIDENCE_PROOF) {
		found->proven = proto;
		return;
	}
	if (!hint && parser->doubt == RFID_DOUBT_MUCH)
		return;

	if (len > found->len) {
		found->len = len;
		found->hinted = hint ? proto : NULL;
	} else if (len == found->len && hint) {
		found->hinted = found->hinted ? NULL : proto;
	}
}

static void try_all(struct finding *found, const u8 *bytes, int len,
		    struct rfid_parser *parser)
{
	const struct rfid_proto *const *row;

	for (row = &rfid_protos[RFID_PROTOCOL_AUTO + 1]; *row; row++) {
		const struct rfid_proto *proto = *row;
		int size;

		if (proto->start && proto->start != bytes[0])
			continue;
		if (proto->opt_in)
			continue;
		if (!proto->start && !proto->typical(bytes, RFID_HEAD_LEN))
			continue;

		parser->doubt = RFID_DOUBT_NONE;
		size = proto->parse(bytes, len, parser);
		if (size > len)
			found->unfinished = true;
		else if (size > 0)
			weigh(found, proto, parser, size);
	}
}

static const struct rfid_proto *walk(struct rfid_auto *listener,
				     const u8 *bytes, int len, bool paused,
				     struct rfid_parser *parser)
{
	while (len - listener->next >= RFID_HEAD_LEN) {
		struct finding found = {};

		try_all(&found, bytes + listener->next, len - listener->next,
			parser);
		if (found.proven)
			return found.proven;
		if (found.unfinished && !paused)
			break;

		listener->next += found.len ? found.len : 1;
		if (!found.hinted)
			continue;
		if (found.hinted == listener->hinted &&
		    listener->next - listener->hint_end <= RFID_AUTO_HINT_REACH)
			return found.hinted;
		listener->hinted = found.hinted;
		listener->hint_end = listener->next;
	}
	return paused && listener->hint_end == len ? listener->hinted : NULL;
}

const struct rfid_proto *rfid_auto_listen(struct rfid_auto *listener,
					  const u8 *bytes, int len, bool paused,
					  u8 *scratch)
{
	struct rfid_parser parser = {
		.from = RFID_FROM_READER,
		.scratch = scratch,
	};
	/* The pause may be inside a frame, so keep the place for its rest. */
	struct rfid_auto ahead = *listener;

	return walk(paused ? &ahead : listener, bytes, len, paused, &parser);
}

void rfid_auto_forget(struct rfid_auto *listener, int len)
{
	listener->next -= len;
	if (listener->hint_end > len) {
		listener->hint_end -= len;
	} else {
		listener->hinted = NULL;
		listener->hint_end = 0;
	}
}
