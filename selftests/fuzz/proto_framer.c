// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw bytes through every framer and "auto": whole and in pieces, which must
 * agree, and then among pauses, line errors and changes of protocol. The first
 * byte picks protocol and direction, the second seeds the rest.
 */
#undef NDEBUG
#include <assert.h>
#include <stdint.h>

#include "host/support/heard.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct heard whole, split;

static void upset(struct rfid_framer *framer, struct dice *dice)
{
	switch (dice_below(dice, 16)) {
	case 0:
		rfid_framer_expire(framer);
		assert(!rfid_framer_pending(framer));
		break;
	case 1:
		rfid_framer_line_error(framer, 0, 0);
		assert(!rfid_framer_pending(framer));
		break;
	case 2:
		rfid_framer_set_proto(framer,
				      rfid_proto_by_id(dice_below(dice, 32)));
		break;
	default:
		rfid_framer_quiet(framer);
	}
}

/* Frames may share a byte, and cr802 may leave out the last one's stuffing. */
static void check_sums(const struct heard *heard)
{
	u64 counted = heard->frame_bytes + heard->junk_bytes +
		      rfid_framer_pending_bytes(&heard->framer);

	assert(counted >= heard->framer.stats.bytes);
	assert(counted <= heard->framer.stats.bytes + 2 * heard->frames);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct rfid_proto *proto;
	enum rfid_from from;
	struct dice dice;
	const char *name;

	if (size < 2)
		return 0;
	proto = rfid_proto_by_id(data[0] % 32);
	name = proto ? proto->name : "auto";
	from = data[0] >= 0xe0 ? RFID_FROM_HOST : RFID_FROM_READER;
	dice.state = data[1];
	data += 2;
	size -= 2;

	heard_start(&whole, name, from);
	heard_feed(&whole, data, size);
	heard_start(&split, name, from);
	heard_feed_split(&split, data, size, &dice, 1 + dice.state);
	assert(heard_same(&whole, &split));
	rfid_framer_expire(&whole.framer);
	rfid_framer_expire(&split.framer);
	assert(heard_same(&whole, &split));
	check_sums(&whole);

	heard_start(&split, name, from);
	while (size) {
		size_t piece = 1 + dice_below(&dice, size);

		heard_feed(&split, data, piece);
		upset(&split.framer, &dice);
		check_sums(&split);
		data += piece;
		size -= piece;
	}
	return 0;
}
