// SPDX-License-Identifier: GPL-2.0-only
/*
 * a0c0. Where its description is open, addresses count words, any failure is
 * 01, and a single poll ends continuous reports.
 */
#include "common.h"
#include "../tags/gen2.h"

#define OK 0x00
#define FAILED 0x01
#define INVENTORY 0x91
#define EPC_SIZE 12
#define ACCESS_WORDS 2
#define IN_VIEW VIEW_OF(BIT(TAG_GEN2))

enum {
	SILENT_WHEN_EMPTY
};

static const struct quirk quirks[] = {
	[SILENT_WHEN_EMPTY] = { "silent-when-empty",
				"no reply to a poll that finds no tag" },
	{}
};

struct settings {
	u8 id[4];
	u8 read_only;
};

struct state {
	size_t turn;
};

static const unsigned int rates[] = { 9600, 19200, 38400, 57600, 115200 };

/* By the reader's area number, from 1. */
static const enum gen2_area areas[] = {
	AREA_USER, AREA_EPC, AREA_TID, AREA_ACCESS_PASSWORD, AREA_KILL_PASSWORD,
};

static void report(struct node *node, struct tag *tag)
{
	struct payload epc = {};

	put(&epc, tag->id, EPC_SIZE);
	node_send(node, INVENTORY, OK, &epc);
}

static int inventory(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 continuous = take8(&request->in);
	struct tag *tag;

	if (continuous > 1)
		return FAILED;
	if (continuous) {
		stream_start(node, NULL, 0, 0);
		return NO_REPLY;
	}
	if (!options.unasked)
		stream_stop(node);
	tag = next_in_turn(node, IN_VIEW, &state->turn);
	if (!tag)
		return quirk(SILENT_WHEN_EMPTY) ? NO_REPLY : FAILED;
	field_report(tag);
	report(node, tag);
	return NO_REPLY;
}

static struct tag *writable_tag(const struct node *node)
{
	const struct settings *settings = node->settings;

	return settings->read_only ? NULL : field_first(node, IN_VIEW);
}

static bool take_access(struct cursor *in, struct gen2_access *access)
{
	u8 area = take8(in);

	if (area < 1 || area > 3)
		return false;
	access->bank = BANK_EPC + areas[area - 1] - AREA_EPC;
	access->word = take8(in);
	access->words = ACCESS_WORDS;
	return true;
}

static int read_tag(struct node *node, struct request *request)
{
	struct gen2_access access = {};

	if (!take_access(&request->in, &access) ||
	    gen2_read(field_first(node, IN_VIEW), &access, &request->out))
		return FAILED;
	return OK;
}

static int write_tag(struct node *node, struct request *request)
{
	struct gen2_access access = {};

	if (!take_access(&request->in, &access) ||
	    gen2_write(writable_tag(node), &access, request->in.next))
		return FAILED;
	return OK;
}

static int lock_tag(struct node *node, struct request *request)
{
	u8 area = take8(&request->in), action = take8(&request->in);

	if (area < 1 || area > ARRAY_SIZE(areas) || action >= GEN2_LOCKS ||
	    gen2_lock(writable_tag(node), 0, areas[area - 1],
		      gen2_lock_swapped(action)))
		return FAILED;
	return OK;
}

static int kill_tag(struct node *node, struct request *request)
{
	return gen2_kill(writable_tag(node), take32(&request->in)) ? FAILED :
								     OK;
}

static int version(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 1, 2);
	return OK;
}

static int set_baud(struct node *node, struct request *request)
{
	return reply_and_set_baud(node, request, rates, ARRAY_SIZE(rates),
				  take8(&request->in));
}

static const struct command commands[] = {
	COMMAND(0x01, READS, 0, 0, version),
	GET(0x02, id),
	COMMAND(0x03, CHANGES, 0, 0, reply_and_reboot),
	SET(0x04, id),
	COMMAND(0x06, CHANGES, 1, 1, set_baud),
	GET(0x08, read_only),
	SET_RANGE(0x09, read_only, 0, 1, 0),
	COMMAND(0x80, READS, 2, 2, read_tag),
	COMMAND(0x81, CHANGES, 6, 6, write_tag),
	COMMAND(0x82, CHANGES, 2, 2, lock_tag),
	COMMAND(0x83, CHANGES, 4, 4, kill_tag),
	COMMAND(INVENTORY, POLLS, 1, 1, inventory),
	{}
};

static void factory(struct node *node)
{
	struct settings *settings = node->settings;

	settings->id[3] = node->address;
}

/* No address is known to be a broadcast. */
static bool hears(const struct node *node, const struct rfid_frame *frame)
{
	return frame->address == node->address;
}

const struct family a0c0_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = BIT(TAG_GEN2),
	.id_len = EPC_SIZE,
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = FAILED,
	.bad_length = FAILED,
	.unknown = FAILED,
	.factory = factory,
	.hears = hears,
	.report = report,
};
