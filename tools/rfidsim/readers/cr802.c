// SPDX-License-Identifier: GPL-2.0-only
/* The CR802 family: the reader's own commands, and the table of all. */
#include "cr802.h"

#define UNKNOWN_COMMAND 0x0b
#define NO_CARD_IN_MANUALS 0x0d
#define TYPE_CHANGE_FAILED 0xff

#define SET_CARD_TYPE 0x0108
#define ANTICOLLISION 0x0202
#define SELECT_DOUBLE 0x0212
#define STORE_KEY 0x0216
#define ONE_VICINITY_TAG 0x1001
#define STUFFED 0xaa

static const struct quirk quirks[] = {
	[SHORT_XOR] = { "short-xor", "a failure's XOR leaves out the command" },
	[UNSTUFFED_XOR] = { "unstuffed-xor",
			    "a failure's XOR of AA has no 00" },
	[BROADCAST_FFFF] = { "broadcast-ffff", "FFFF is the broadcast, not 0" },
	[ANTENNA_OFF] = { "antenna-off", "the antenna starts off" },
	[AUTO_TRANSFER] = { "auto-transfer", "020C and 020D need no 020F" },
	[NO_CARD_0D] = { "no-card-0d", "an empty field gives 0D, not 14" },
	[NO_CARD_TYPE] = { "no-card-type", "0108 is unknown" },
	[UID_REVERSED] = { "uid-reversed", "ISO 15693 UIDs end with E0" },
	{}
};

static const unsigned int rates[] = { 4800,  9600,  14400, 19200,
				      28800, 38400, 57600, 115200 };

static void send_failure(const struct node *node, u16 code, u8 status)
{
	u8 wire[RFID_FRAME_MAX];
	size_t len = node_encode(node, code, status, NULL, wire);

	if (!len)
		return;
	/* A status is never AA, so an AA before the last byte is the XOR. */
	if (wire[len - 2] == STUFFED)
		len--;
	if (quirk(SHORT_XOR))
		wire[len - 1] ^= code ^ code >> 8;
	if (wire[len - 1] == STUFFED && !quirk(UNSTUFFED_XOR))
		wire[len++] = 0;
	node_send_wire(node, wire, len);
}

static void reply(struct node *node, struct request *request, int status)
{
	if (status == OK)
		node_send(node, request->code, OK, &request->out);
	else if (status == NO_CARD && quirk(NO_CARD_0D))
		send_failure(node, request->code, NO_CARD_IN_MANUALS);
	else
		send_failure(node, request->code, status);
}

static int set_baud(struct node *node, struct request *request)
{
	return reply_and_set_baud(node, request, rates, ARRAY_SIZE(rates),
				  take8(&request->in));
}

static int set_node_id(struct node *node, struct request *request)
{
	node->address = __builtin_bswap16(take16(&request->in));
	return OK;
}

static int get_node_id(struct node *node, struct request *request)
{
	put16(&request->out, __builtin_bswap16(node->address));
	return OK;
}

static int version(struct node *node, struct request *request)
{
	(void)node;
	put_text(&request->out, "SL500L-0608");
	return OK;
}

static int set_card_type(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 type = take8(&request->in);

	if (quirk(NO_CARD_TYPE))
		return UNKNOWN_COMMAND;
	if (type != TYPE_A && type != TYPE_B && type != TYPE_ISO15693)
		return TYPE_CHANGE_FAILED;
	if (type != state->card_type)
		cards_power_off(node, &state->session);
	state->card_type = type;
	return OK;
}

static int set_antenna(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 on = take8(&request->in);

	if (on > 1)
		return BAD_PARAMETER;
	state->antenna_off = !on;
	if (!on)
		cards_power_off(node, &state->session);
	return OK;
}

static int store_key(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	const u8 *data = request->in.next;

	if (data[1] >= KEY_SLOTS)
		return BAD_PARAMETER;
	memcpy(settings->keys[data[1]], data + 2, CLASSIC_KEY_SIZE);
	return OK;
}

static int request_type_b(struct node *node, struct request *request)
{
	const struct tag *card = field_first(node, VIEW_OF(BIT(TAG_TYPE_B)));

	if (!card)
		return NO_CARD;
	put8(&request->out, 0x50);
	put(&request->out, card->id, card->id_len);
	PUT(&request->out, 0, 0, 0, 0, 0x00, 0x81, 0x81);
	return OK;
}

static const struct command commands[] = {
	COMMAND(0x0101, CHANGES, 1, 1, set_baud),
	COMMAND(0x0102, CHANGES, 2, 2, set_node_id),
	COMMAND(0x0103, READS, 0, 0, get_node_id),
	COMMAND(0x0104, READS, 0, 0, version),
	COMMAND(0x0106, CHANGES, 1, 1, beep),
	SET_RANGE(0x0107, led, 0, 3, 0),
	COMMAND(SET_CARD_TYPE, CHANGES, 1, 1, set_card_type),
	COMMAND(0x010c, CHANGES, 1, 1, set_antenna),
	COMMAND(0x0201, POLLS, 1, 1, cr802_request),
	COMMAND(ANTICOLLISION, READS, 0, 1, cr802_anticollision),
	COMMAND(0x0203, READS, 4, 4, cr802_select),
	COMMAND(0x0204, READS, 0, 0, cr802_halt),
	COMMAND(0x0205, POLLS, 0, 0, cr802_one_step),
	COMMAND(0x0206, READS, 3, 3, cr802_authenticate),
	COMMAND(0x0207, READS, 8, 8, cr802_authenticate),
	COMMAND(0x0208, READS, 1, 1, cr802_read),
	COMMAND(0x0209, CHANGES, 17, 17, cr802_write),
	COMMAND(0x020a, CHANGES, 5, 5, cr802_value_init),
	COMMAND(0x020b, READS, 1, 1, cr802_value_read),
	COMMAND(0x020c, CHANGES, 5, 5, cr802_value_change),
	COMMAND(0x020d, CHANGES, 5, 5, cr802_value_change),
	COMMAND(0x020e, CHANGES, 1, 1, cr802_value_change),
	COMMAND(0x020f, CHANGES, 1, 1, cr802_transfer),
	COMMAND(0x0210, READS, 0, 1, cr802_activate),
	COMMAND(0x0211, CHANGES, 1, ANY_LEN, cr802_apdu),
	COMMAND(SELECT_DOUBLE, READS, 0, 0, cr802_select_double),
	COMMAND(0x0213, CHANGES, 5, 5, cr802_write_page),
	COMMAND(STORE_KEY, CHANGES, 8, 8, store_key),
	COMMAND(0x0230, READS, 1, 1, cr802_activate),
	COMMAND(0x0240, READS, 0, 0, cr802_ultralight_extra),
	COMMAND(0x0241, READS, 1, ANY_LEN, cr802_ultralight_extra),
	COMMAND(0x0242, CHANGES, 16, 16, cr802_ultralight_extra),
	COMMAND(0x0250, READS, 0, 0, cr802_ultralight_extra),
	COMMAND(0x0251, READS, 1, 1, cr802_read),
	COMMAND(0x0301, POLLS, 1, 1, request_type_b),
	COMMAND(0x0601, CHANGES, 1, ANY_LEN, cr802_transceive),
	COMMAND(0x1000, POLLS, 0, 0, cr802_inventory),
	COMMAND(ONE_VICINITY_TAG, POLLS, 0, 0, cr802_inventory),
	COMMAND(0x1002, CHANGES, 8, 8, cr802_vicinity_state),
	COMMAND(0x1003, READS, 8, 8, cr802_vicinity_state),
	COMMAND(0x1004, READS, 9, 9, cr802_vicinity_state),
	COMMAND(0x1005, READS, 11, 11, cr802_vicinity_read),
	COMMAND(0x1006, CHANGES, 14, 14, cr802_vicinity_change),
	COMMAND(0x1007, CHANGES, 10, 10, cr802_vicinity_change),
	COMMAND(0x1008, CHANGES, 10, 10, cr802_vicinity_change),
	COMMAND(0x1009, CHANGES, 9, 9, cr802_vicinity_change),
	COMMAND(0x100a, CHANGES, 10, 10, cr802_vicinity_change),
	COMMAND(0x100b, CHANGES, 9, 9, cr802_vicinity_change),
	COMMAND(0x100c, READS, 9, 9, cr802_vicinity_read),
	COMMAND(0x100d, READS, 11, 11, cr802_vicinity_read),
	{}
};

/* The high byte of a code tells which kind of card it is for. */
static u8 card_type_for(u16 code)
{
	switch (code >> 8) {
	case 0x02:
		return code == STORE_KEY ? 0 : TYPE_A;
	case 0x03:
		return TYPE_B;
	case 0x10:
		return TYPE_ISO15693;
	default:
		return 0;
	}
}

static bool admits(struct node *node, struct request *request)
{
	const struct state *state = node->state;
	u8 type = card_type_for(request->code);

	if (!type || (type == state->card_type && !state->antenna_off))
		return true;
	reply(node, request, NO_CARD);
	return false;
}

static bool hears(const struct node *node, const struct rfid_frame *frame)
{
	return frame->address == 0xffff ||
	       (frame->address ? frame->address == node->address :
				 !quirk(BROADCAST_FFFF));
}

static void view(const struct node *node, struct view *view)
{
	(void)node;
	view->types &= ~BIT(TAG_TYPE_B);
}

static void report(struct node *node, struct tag *tag)
{
	struct payload out = {};

	if (tag->type == TAG_ISO15693) {
		cr802_put_vicinity(&out, tag);
		node_send(node, ONE_VICINITY_TAG, OK, &out);
		return;
	}
	put(&out, tag->id, tag->id_len);
	node_send(node, tag->id_len == 4 ? ANTICOLLISION : SELECT_DOUBLE, OK,
		  &out);
}

static void factory(struct node *node)
{
	struct settings *settings = node->settings;

	memset(settings->keys, 0xff, sizeof(settings->keys));
}

static void boot(struct node *node)
{
	struct state *state = node->state;

	state->antenna_off = quirk(ANTENNA_OFF);
	state->card_type = TYPE_A;
	cards_power_off(node, &state->session);
}

const struct family cr802_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = TAGS_TYPE_A | BIT(TAG_TYPE_B) | BIT(TAG_ISO15693),
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = BAD_PARAMETER,
	.bad_length = BAD_PARAMETER,
	.unknown = UNKNOWN_COMMAND,
	.factory = factory,
	.boot = boot,
	.hears = hears,
	.admits = admits,
	.reply = reply,
	.view = view,
	.report = report,
};
