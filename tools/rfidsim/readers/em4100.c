// SPDX-License-Identifier: GPL-2.0-only
/* 125 kHz modules. They hear nothing, and always report. */
#include "common.h"
#include "common/hex.h"

#define ID_SIZE 5
#define STX 0x02
#define ETX 0x03
#define PHANTOM_EVERY 4

enum {
	RAW_CHECK,
	CR_LF,
	ONCE,
	PHANTOMS
};

static const struct quirk quirks[] = {
	[RAW_CHECK] = { "raw-check",
			"13-byte frames, with the check as a byte" },
	[CR_LF] = { "cr-lf", "16-byte frames, as the ID-12 and ID-20 send" },
	[ONCE] = { "once", "one frame when a card comes, and no repeats" },
	[PHANTOMS] = { "phantoms",
		       "the all-zero id before every fourth frame" },
	{}
};

enum {
	DESK
};

static const struct quirk nocheck_quirks[] = {
	[DESK] = { "desk", "02, the id, CR LF and 03, as desk readers send" },
	{}
};

struct state {
	unsigned int frames;
};

/* The encoder knows one form of the three, so they are made here. */
static void send_id(const struct node *node, const u8 *id)
{
	u8 check = id[0] ^ id[1] ^ id[2] ^ id[3] ^ id[4];
	char hex[HEX_SIZE(ID_SIZE)];
	struct payload wire = {};

	put8(&wire, STX);
	put_text(&wire, hex_format(hex, id, ID_SIZE));
	if (quirk(RAW_CHECK)) {
		put8(&wire, check);
	} else {
		put_text(&wire, hex_format(hex, &check, 1));
		put_text(&wire, quirk(CR_LF) ? "\r\n" : "");
	}
	put8(&wire, ETX);
	node_send_wire(node, wire.bytes, wire.len);
}

static void report(struct node *node, struct tag *tag)
{
	static const u8 phantom[ID_SIZE];
	struct state *state = node->state;

	if (quirk(PHANTOMS) && state->frames++ % PHANTOM_EVERY == 0)
		send_id(node, phantom);
	send_id(node, tag->id);
}

static bool withholds(struct node *node, struct tag *tag)
{
	(void)node;
	return quirk(ONCE) && tag->reads;
}

static void boot(struct node *node)
{
	stream_start(node, NULL, 0, 0);
}

const struct family em4100_family = {
	.quirks = quirks,
	.tag_types = BIT(TAG_EM4100),
	.state_size = sizeof(struct state),
	.boot = boot,
	.withholds = withholds,
	.report = report,
};

static void report_encoded(struct node *node, struct tag *tag)
{
	struct payload id = {};

	put(&id, tag->id, ID_SIZE);
	node_send(node, 0, 0, &id);
}

const struct family em18_family = {
	.tag_types = BIT(TAG_EM4100),
	.boot = boot,
	.report = report_encoded,
};

static void report_unchecked(struct node *node, struct tag *tag)
{
	char hex[HEX_SIZE(ID_SIZE)];
	struct payload wire = {};

	put8(&wire, quirk(DESK) ? STX : '\n');
	put_text(&wire, hex_format(hex, tag->id, ID_SIZE));
	put_text(&wire, quirk(DESK) ? "\r\n\003" : "\r");
	node_send_wire(node, wire.bytes, wire.len);
}

const struct family em4100_nocheck_family = {
	.quirks = nocheck_quirks,
	.tag_types = BIT(TAG_EM4100),
	.boot = boot,
	.report = report_unchecked,
};
