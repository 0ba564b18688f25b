// SPDX-License-Identifier: GPL-2.0-only
/*
 * The M-200 with the circulating description's codes. Most payloads are opaque:
 * such a block keeps what it is given, and gives that to a request that is
 * empty or just 02.
 */
#include "m200.h"

#define INVENTORY 0x0027
#define DATA_MAX 254
#define RECORD_HEAD 5
#define POWER_MAX 30
#define PROTOCOL_6C 0x04

struct block {
	u8 len;
	u8 bytes[DATA_MAX];
};

struct settings {
	u8 power;
	struct block network, remote, wifi, parameters, io, permission, rssi;
	struct block gpio, query, select, gate, eas, mask;
};

static void put_record(struct payload *out, const struct tag *tag)
{
	PUT(out, tag->rssi_dbm, tag->antenna);
	put16(out, gen2_pc(tag));
	put8(out, tag->id_len);
	put(out, tag->id, tag->id_len);
}

static void report(struct node *node, struct tag *tag)
{
	struct payload out = {};

	put_record(&out, tag);
	node_send(node, INVENTORY, OK, &out);
}

static int inventory(struct node *node, struct request *request)
{
	const struct view view = default_view(node);
	struct payload *out = &request->out;
	size_t index = 0;
	struct tag *tag;

	if (take8(&request->in) > 1)
		return BAD_PARAMETER;
	if (!take8(&request->in)) {
		stream_start(node, NULL, 0, 0);
		return NO_REPLY;
	}
	while ((tag = field_next(node, &view, &index)) &&
	       out->len + RECORD_HEAD + tag->id_len <= DATA_MAX) {
		field_report(tag);
		put_record(out, tag);
	}
	return out->len ? OK : NO_TAG;
}

static int stop(struct node *node, struct request *request)
{
	(void)request;
	stream_stop(node);
	return OK;
}

static int device_info(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 1, 0, 1, 1, 1, 0, 1, 5);
	put_text(&request->out, "M200000000000001");
	return OK;
}

static int read_tag(struct node *node, struct request *request)
{
	struct gen2_access access = {};
	enum gen2_result result;

	access.bank = take8(&request->in);
	access.word = take8(&request->in);
	access.words = take8(&request->in);
	result = gen2_read(m200_tag(node), &access, &request->out);
	if (result == GEN2_NO_TAG)
		return NO_TAG;
	return result ? BAD_PARAMETER : OK;
}

static int rf_protocol(struct node *node, struct request *request)
{
	u8 option = take8(&request->in);

	(void)node;
	PUT(&request->out, option, PROTOCOL_6C);
	if (option == SET_IT && take8(&request->in) == PROTOCOL_6C)
		return OK;
	return option == GET_IT ? OK : BAD_PARAMETER;
}

static int opaque(struct node *node, struct request *request)
{
	struct block *block =
		(void *)((u8 *)node->settings + request->command->offset);
	struct cursor *in = &request->in;

	if (!in->left || (in->left == 1 && in->next[0] == GET_IT)) {
		put(&request->out, block->bytes, block->len);
		return OK;
	}
	*block = (struct block){ .len = in->left };
	memcpy(block->bytes, in->next, in->left);
	return OK;
}

static int levels(struct node *node, struct request *request)
{
	PUT(&request->out, node->inputs, relays_closed(node));
	return OK;
}

static int factory_reset(struct node *node, struct request *request)
{
	node_factory_reset(node);
	return reply_and_reboot(node, request);
}

#define OPAQUE(number, member) \
	COMMAND(number, CHANGES, 0, DATA_MAX, opaque, SETTING(member))
#define OPAQUE_GET(number, member) \
	COMMAND(number, READS, 0, 1, opaque_get, SETTING(member))

static int opaque_get(struct node *node, struct request *request)
{
	request->in.left = 0;
	return opaque(node, request);
}

static const struct command commands[] = {
	COMMAND(0x0021, READS, 0, 0, device_info),
	COMMAND(INVENTORY, POLLS, 2, 2, inventory),
	COMMAND(0x0028, CHANGES, 0, 0, stop),
	COMMAND(0x002a, READS, 3, 3, read_tag),
	OPAQUE(0x002d, mask),
	SET_RANGE(0x002f, power, 0, POWER_MAX, 0),
	COMMAND(0x0041, CHANGES_IF_01, 2, 2, rf_protocol),
	OPAQUE(0x0042, network),
	OPAQUE(0x0043, remote),
	OPAQUE(0x0044, wifi),
	OPAQUE(0x0051, parameters),
	OPAQUE_GET(0x0052, parameters),
	OPAQUE(0x0053, io),
	OPAQUE(0x0054, permission),
	COMMAND(0x0055, CHANGES, 1, 2, m200_relay_1),
	COMMAND(0x0056, CHANGES, 1, 2, m200_relay_2),
	OPAQUE(0x0057, rssi),
	OPAQUE(0x0058, gpio),
	COMMAND(0x0059, READS, 0, DATA_MAX, levels),
	COMMAND(0x005a, READS, 0, DATA_MAX, levels),
	OPAQUE(0x005b, query),
	OPAQUE_GET(0x005c, query),
	OPAQUE(0x005d, select),
	OPAQUE_GET(0x005e, select),
	OPAQUE(0x005f, gate),
	OPAQUE(0x0060, eas),
	COMMAND(0x0070, CHANGES, 0, 0, factory_reset),
	COMMAND(0x0072, CHANGES, 0, 0, reply_and_reboot),
	{}
};

const struct family m200_alt_family = {
	.commands = commands,
	.tag_types = BIT(TAG_GEN2),
	.address = 1,
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct m200_state),
	.ok = OK,
	.bad_value = BAD_PARAMETER,
	.bad_length = BAD_PARAMETER,
	.unknown = NO_REPLY,
	.report = report,
};
