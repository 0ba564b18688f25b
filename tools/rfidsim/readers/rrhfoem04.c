// SPDX-License-Identifier: GPL-2.0-only
/* The RRHFOEM04: ISO 14443A, the reader's own commands, and the table. */
#include "rrhfoem04.h"

#include "proto/check.h"

#define VICINITY_INVENTORY 0x1001
#define WAKE_UP 0x2002
#define CLASSIC_READ 0x2102
#define TYPE_A_INVENTORY 0x2f01
#define NEXT_UIDS 0xf002

#define CASCADE_TAG 0x88
#define SAK_UID_GOES_ON 0x04
#define RELAYS 2

static const struct quirk quirks[] = {
	[SHORT_LEN] = { "len-14", "the reply to 2102 has LEN 14, not 15" },
	[UID_REVERSED] = { "uid-reversed", "ISO 15693 UIDs end with E0" },
	[EVERY_SECOND_POLL] = { "every-second-poll",
				"a 14443A card misses half of the polls" },
	[SILENT_BEEP] = { "silent-beep", "no reply to F001" },
	[EXTRA_BLOCK] = { "extra-block", "1009 gives count + 1 blocks" },
	{}
};

/* In the order of F014. */
struct network {
	u8 reader[4];
	u8 mask[4];
	u8 gateway[4];
	u8 dns1[4];
	u8 dns2[4];
	u8 host[4];
	u8 mac[6];
	u8 client_port[2];
	u8 server_port[2];
};

struct settings {
	u8 power;
	u8 buzzer;
	u8 auto_off[RELAYS];
	struct {
		struct network network;
		u8 name[16];
	} now;
	struct network defaults;
};

static struct session *session_of(const struct node *node)
{
	return &((struct state *)node->state)->session;
}

static int select_any(struct node *node, struct request *request)
{
	struct tag *card = card_request(node, session_of(node), true);

	(void)request;
	if (card)
		card_take(session_of(node), card);
	return outcome(card);
}

static int inventory(struct node *node, struct request *request)
{
	struct state *state = node->state;
	bool skip = state->skip_poll;
	struct tag *card;

	state->skip_poll = quirk(EVERY_SECOND_POLL) && !skip;
	if (skip || select_any(node, request) != OK)
		return FAILED;
	card = state->session.card;
	field_report(card);
	put8(&request->out, card->id_len);
	put(&request->out, card->id, card->id_len);
	return OK;
}

static int select_by_uid(struct node *node, struct request *request)
{
	u8 len = take8(&request->in);

	return outcome(
		len == request->in.left &&
		card_select(node, session_of(node), request->in.next, len));
}

static int request_card(struct node *node, struct request *request)
{
	const struct tag *card =
		card_request(node, session_of(node), request->code == WAKE_UP);

	if (card)
		card_put_atqa(&request->out, card);
	return outcome(card);
}

/* Puts the four UID bytes of a cascade level; *@last says if they end it. */
static bool put_uid_part(struct payload *out, const struct tag *card, u8 level,
			 bool *last)
{
	int first = 3 * (level - 0x93) / 2;

	if (!card || (level != 0x93 && level != 0x95 && level != 0x97) ||
	    first + 4 > card->id_len)
		return false;
	*last = first + 4 == card->id_len;
	if (!*last)
		put8(out, CASCADE_TAG);
	put(out, card->id + first, *last ? 4 : 3);
	return true;
}

static int anticollision(struct node *node, struct request *request)
{
	bool last;

	return outcome(put_uid_part(&request->out,
				    card_ready(node, session_of(node)),
				    take8(&request->in), &last));
}

static int select_level(struct node *node, struct request *request)
{
	struct tag *card = card_ready(node, session_of(node));
	struct payload part = {};
	bool last;

	if (!put_uid_part(&part, card, take8(&request->in), &last) ||
	    memcmp(part.bytes, request->in.next, 4))
		return FAILED;
	if (last)
		card_take(session_of(node), card);
	put8(&request->out, last ? card_sak(card) : SAK_UID_GOES_ON);
	return OK;
}

static int halt(struct node *node, struct request *request)
{
	(void)request;
	return outcome(card_halt(node, session_of(node)));
}

static int authenticate(struct node *node, struct request *request)
{
	const struct tag *card = card_ready(node, session_of(node));
	const u8 *uid = take(&request->in, 4);
	u8 block = take8(&request->in), type = take8(&request->in);

	/* Hosts differ on which end of a longer UID they give. */
	if (!card || (memcmp(uid, card->id, 4) &&
		      memcmp(uid, card->id + card->id_len - 4, 4)))
		return FAILED;
	return outcome((type == CLASSIC_KEY_A || type == CLASSIC_KEY_B) &&
		       classic_authenticate(node, session_of(node), type, block,
					    request->in.next));
}

/* The CRC covers the frame as it is sent, wrong length and all. */
static void send_with_short_len(const struct node *node,
				const struct request *request)
{
	bool alt = options.proto->id == RFID_PROTOCOL_RRHFOEM04_ALT;
	u8 wire[RFID_FRAME_MAX];
	size_t len = node_encode(node, request->code, OK, &request->out, wire);
	u16 crc;

	wire[0]--;
	crc = rfid_crc_itu_t(0xe1f0, wire + alt, len - 3 - alt);
	store16(wire + len - 2, ~(crc ^ wire[len - 3] << 8));
	node_send_wire(node, wire, len);
}

static int read_card(struct node *node, struct request *request)
{
	if (!card_read(node, session_of(node), take8(&request->in),
		       &request->out))
		return FAILED;
	if (request->code != CLASSIC_READ || !quirk(SHORT_LEN))
		return OK;
	send_with_short_len(node, request);
	return NO_REPLY;
}

static int write_block(struct node *node, struct request *request)
{
	const u8 *data = request->in.next;

	return outcome(
		classic_write(node, session_of(node), data[0], data + 1));
}

/* Of the 16 bytes, an Ultralight keeps the first four. */
static int write_page(struct node *node, struct request *request)
{
	const u8 *data = request->in.next;

	return outcome(ultralight_write(card_selected(node, session_of(node),
						      BIT(TAG_ULTRALIGHT)),
					data[0], data + 1));
}

static int power_mode(struct node *node, struct request *request)
{
	struct state *state = node->state;

	if (request->code <= 0x0002)
		state->low_power = request->code == 0x0001;
	else
		state->rf_off = request->code == 0x0005;
	if (state->low_power || state->rf_off)
		cards_power_off(node, &state->session);
	return OK;
}

static int information(struct node *node, struct request *request)
{
	(void)node;
	put_text(&request->out, "RRHFOEM04-");
	PUT(&request->out, 1, 1, 0, 0, 0, 1);
	return OK;
}

static int beep_once(struct node *node, struct request *request)
{
	beep(node, request);
	return quirk(SILENT_BEEP) ? NO_REPLY : OK;
}

static int buzzer(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;

	settings->buzzer = request->code == 0xf016;
	return OK;
}

static int switch_relay(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;
	u8 relay = take8(&request->in), on = take8(&request->in);

	if (relay < 1 || relay > RELAYS || on > 1)
		return FAILED;
	relay_set(node, relay, on, 100 * settings->auto_off[relay - 1]);
	return OK;
}

static int set_auto_off(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 relay = take8(&request->in);

	if (relay < 1 || relay > RELAYS)
		return FAILED;
	settings->auto_off[relay - 1] = take8(&request->in);
	return OK;
}

#define TAKE_INTO(in, field) \
	memcpy(field, take(in, sizeof(field)), sizeof(field))

static int set_defaults(struct node *node, struct request *request)
{
	struct network *network =
		&((struct settings *)node->settings)->defaults;
	struct cursor *in = &request->in;

	TAKE_INTO(in, network->reader);
	TAKE_INTO(in, network->server_port);
	TAKE_INTO(in, network->host);
	TAKE_INTO(in, network->client_port);
	TAKE_INTO(in, network->mask);
	TAKE_INTO(in, network->gateway);
	TAKE_INTO(in, network->dns1);
	TAKE_INTO(in, network->dns2);
	return OK;
}

static int use_defaults(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;

	(void)request;
	settings->now.network = settings->defaults;
	return OK;
}

/* @len is without the UID, which may be added. */
#define VICINITY(number, what, len)                           \
	COMMAND(number, what, len, (len) + VICINITY_UID_SIZE, \
		rrhfoem04_vicinity)

static const struct command commands[] = {
	COMMAND(0x0001, CHANGES, 0, 0, power_mode),
	COMMAND(0x0002, CHANGES, 0, 0, power_mode),
	SET_RANGE(0x0003, power, 1, 2, 0),
	COMMAND(0x0004, CHANGES, 0, 0, power_mode),
	COMMAND(0x0005, CHANGES, 0, 0, power_mode),
	COMMAND(VICINITY_INVENTORY, POLLS, 1, 2, rrhfoem04_inventory),
	COMMAND(0x1002, POLLS, 1, 2, rrhfoem04_inventory),
	VICINITY(0x1003, READS, 1),
	VICINITY(0x1004, CHANGES, 1),
	VICINITY(0x1005, READS, 1),
	VICINITY(0x1006, READS, 3),
	VICINITY(0x1007, CHANGES, 7),
	VICINITY(0x1008, CHANGES, 2),
	VICINITY(0x1009, READS, 4),
	VICINITY(0x100a, CHANGES, 2),
	VICINITY(0x100b, CHANGES, 1),
	VICINITY(0x100c, CHANGES, 2),
	VICINITY(0x100d, CHANGES, 1),
	VICINITY(0x100e, READS, 1),
	VICINITY(0x100f, READS, 3),
	VICINITY(0x1101, READS, 1),
	VICINITY(0x1102, CHANGES, 1),
	VICINITY(0x1103, CHANGES, 1),
	VICINITY(0x1104, CHANGES, 1),
	VICINITY(0x1110, CHANGES, 1),
	VICINITY(0x1111, CHANGES, 3),
	COMMAND(0x1f01, POLLS, 1, 1, rrhfoem04_full_inventory),
	COMMAND(0x1f02, CHANGES, 8, ANY_LEN, rrhfoem04_vicinity),
	COMMAND(0x2001, POLLS, 1, 1, request_card),
	COMMAND(WAKE_UP, POLLS, 1, 1, request_card),
	COMMAND(0x2004, READS, 5, 5, select_level),
	COMMAND(0x2005, READS, 0, 0, halt),
	COMMAND(0x2006, READS, 1, 1, anticollision),
	COMMAND(0x2101, READS, 12, 12, authenticate),
	COMMAND(CLASSIC_READ, READS, 1, 1, read_card),
	COMMAND(0x2103, CHANGES, 17, 17, write_block),
	COMMAND(0x2201, READS, 1, 1, read_card),
	COMMAND(0x2202, CHANGES, 17, 17, write_page),
	COMMAND(TYPE_A_INVENTORY, POLLS, 0, 0, inventory),
	COMMAND(0x2f02, READS, 5, 11, select_by_uid),
	COMMAND(0x2f03, READS, 0, 0, select_any),
	COMMAND(0xf000, READS, 0, 0, information),
	COMMAND(0xf001, CHANGES, 0, 0, beep_once),
	COMMAND(NEXT_UIDS, READS, 0, 0, rrhfoem04_next_uids),
	SET(0xf00a, now.network.reader),
	SET(0xf00b, now.network.server_port),
	SET(0xf00c, now.network.host),
	SET(0xf00d, now.network.client_port),
	SET(0xf00e, now.network.gateway),
	SET(0xf00f, now.network.dns1),
	SET(0xf010, now.network.dns2),
	SET(0xf011, now.network.mac),
	SET(0xf012, now.network.mask),
	SET(0xf013, now.name),
	GET(0xf014, now),
	COMMAND(0xf015, CHANGES, 0, 0, buzzer),
	COMMAND(0xf016, CHANGES, 0, 0, buzzer),
	COMMAND(0xf019, CHANGES, 2, 2, switch_relay),
	COMMAND(0xf022, CHANGES, 2, 2, set_auto_off),
	GET(0xf024, power),
	GET(0xf026, defaults),
	COMMAND(0xf027, CHANGES, 28, 28, set_defaults),
	COMMAND(0xf028, CHANGES, 0, 0, use_defaults),
	COMMAND(0xff03, CHANGES, 0, 0, reply_and_reboot),
	{}
};

static bool admits(struct node *node, struct request *request)
{
	const struct state *state = node->state;
	bool for_tags = request->code >= 0x1000 && request->code < 0x3000;

	if (!for_tags || (!state->rf_off && !state->low_power))
		return true;
	node_reply(node, request, FAILED);
	return false;
}

static void report(struct node *node, struct tag *tag)
{
	struct payload out = {};

	if (tag->type == TAG_ISO15693) {
		put8(&out, 1);
		vicinity_put_uid(&out, tag, quirk(UID_REVERSED));
		node_send(node, VICINITY_INVENTORY, OK, &out);
		return;
	}
	put8(&out, tag->id_len);
	put(&out, tag->id, tag->id_len);
	node_send(node, TYPE_A_INVENTORY, OK, &out);
}

static void factory(struct node *node)
{
	static const struct network network = {
		.reader = { 192, 0, 2, 200 },
		.mask = { 255, 255, 255, 0 },
		.gateway = { 192, 0, 2, 1 },
		.host = { 192, 0, 2, 10 },
		.mac = { 2, 0, 0, 0, 0, 1 },
		.client_port = { 0x23, 0x82 },
		.server_port = { 0x23, 0x82 },
	};

	*(struct settings *)node->settings = (struct settings){
		.power = 2,
		.now = { network, "RRHFOEM04" },
		.defaults = network,
	};
}

static void boot(struct node *node)
{
	cards_power_off(node, session_of(node));
}

const struct family rrhfoem04_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = TAGS_TYPE_A | BIT(TAG_ISO15693),
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = FAILED,
	.bad_length = FAILED,
	.unknown = FAILED,
	.factory = factory,
	.boot = boot,
	.admits = admits,
	.report = report,
};
