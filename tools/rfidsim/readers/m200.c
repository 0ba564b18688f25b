// SPDX-License-Identifier: GPL-2.0-only
/* The M-200 gate reader with the vendor's codes. */
#include "m200.h"

#include <strings.h>

#include "common/hex.h"

#define INVENTORY 0x0001
#define GATE_REPORT 0x0082
#define UNASKED 0x01 /* in place of a gate report's status */

#define POWER_MAX 33
#define SELECT_HEAD 8
#define TAG_CODE_SIZE 31
#define QUERY_SL 3
#define RSSI_FILTER_OFF (-174)

enum {
	MODE_ANSWER,
	MODE_ACTIVE,
	MODE_TRIGGER
};

static const struct quirk quirks[] = {
	[STRAY_ZEROS] = { "stray-zeros", "00 00 before each tag report" },
	[MUTE_WHEN_RUSHED] = { "mute-when-rushed",
			       "goes mute if a command comes before a reply" },
	[IDLE_STOP] = { "idle-stop-ignored", "no reply to a stop when idle" },
	[STOP_ENDS_RUN] = { "stop-ends-run", "status 12 follows a stop" },
	[SHORT_GATE] = { "short-gate", "gate reports in the SDK's short form" },
	[REAL_DEFAULTS] = { "real-defaults",
			    "the factory settings seen on a real unit" },
	[EMPTY_ENDS_RUN] = { "empty-ends-run",
			     "an endless run ends if it starts in an empty field" },
	[CLOSING_STATUS] = { "closing-status",
			     "status 12 follows the reply to a tag access" },
	[TAG_STATUS_04] = { "tag-status-04",
			    "a tag's refusal has the SDK's status 04" },
	{}
};

struct parameters {
	u8 address;
	u8 proto;
	u8 mode;
	u8 interface;
	u8 baud;
	u8 wiegand;
	u8 antennas;
	u8 region;
	u8 frequencies[7];
	u8 power;
	u8 area;
	u8 q;
	u8 session;
	u8 area_start;
	u8 area_length;
	u8 filter_s;
	u8 trigger_s;
	u8 buzzer;
	u8 poll_interval;
};

struct settings {
	struct parameters parameters;
	u8 select_head[SELECT_HEAD];
	struct mask select;
	u8 query[4];
	u8 heartbeat[35];
	u8 network[20];
	u8 remote[8];
	u8 short_permission[21];
	u8 io[17];
	u8 wifi[103];
	u8 permission[40];
	u8 rssi[18];
	u8 gpio[13];
	u8 gate[7];
	u8 eas[34];
};

/* Places in those blocks. */
#define IO_TRIGGER_LEVEL 3
#define IO_OTHER_PROTOCOL 5
#define PERMISSION_MASK 5

static const unsigned int rates[] = { 9600, 19200, 38400, 57600, 115200 };

static void view(const struct node *node, struct view *view)
{
	const struct settings *settings = node->settings;
	const u8 *mask = settings->permission + PERMISSION_MASK;

	view->antennas = settings->parameters.antennas;
	if (mask[0])
		view->mask = gen2_epc_mask(mask + 3, mask[1], mask[2]);
	else if (settings->query[1] == QUERY_SL)
		view->mask = settings->select;
}

static bool withholds(struct node *node, struct tag *tag)
{
	const struct settings *settings = node->settings;
	int threshold =
		(s16)load16(settings->rssi) - settings->rssi[1 + tag->antenna];

	return (threshold >= RSSI_FILTER_OFF && tag->rssi_dbm < threshold) ||
	       field_repeats(tag, 1000 * settings->parameters.filter_s) ||
	       settings->io[IO_OTHER_PROTOCOL];
}

static void report(struct node *node, struct tag *tag)
{
	struct payload out = {};

	if (quirk(STRAY_ZEROS))
		output_bytes((const u8[]){ 0, 0 }, 2);
	put16(&out, 10 * tag->rssi_dbm);
	PUT(&out, tag->antenna, 0, tag->id_len);
	put(&out, tag->id, tag->id_len);
	node_send(node, INVENTORY, OK, &out);
}

static void stream_over(struct node *node)
{
	node_send(node, INVENTORY, NO_TAG, NULL);
}

static int inventory(struct node *node, struct request *request)
{
	const struct view wanted = default_view(node);
	bool empty = !field_first(node, &wanted);
	u8 in_rounds = take8(&request->in);
	u32 value = take32(&request->in);

	if (in_rounds > 1 || (in_rounds && !value))
		return BAD_PARAMETER;
	if (empty && (value || quirk(EMPTY_ENDS_RUN)))
		stream_stop(node);
	else
		stream_start(node, NULL, in_rounds ? value : 0,
			     in_rounds ? 0 : 1000ULL * value);
	/* Otherwise the first tag report is the answer. */
	return empty ? NO_TAG : NO_REPLY;
}

static int stop(struct node *node, struct request *request)
{
	bool running = node->stream.on;

	(void)request;
	stream_stop(node);
	if (running && quirk(STOP_ENDS_RUN))
		stream_over(node);
	return !running && quirk(IDLE_STOP) ? NO_REPLY : OK;
}

static void boot(struct node *node)
{
	const struct settings *settings = node->settings;

	if (settings->parameters.mode == MODE_ACTIVE)
		stream_start(node, NULL, 0, 0);
}

static int init(struct node *node, struct request *request)
{
	(void)request;
	stream_stop(node);
	boot(node);
	return OK;
}

static int factory_reset(struct node *node, struct request *request)
{
	node_factory_reset(node);
	return reply_and_reboot(node, request);
}

static int set_power(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 dbm = take8(&request->in);

	if (dbm > POWER_MAX)
		return BAD_PARAMETER;
	settings->parameters.power = dbm;
	return OK;
}

static int get_parameters(struct node *node, struct request *request)
{
	struct parameters parameters =
		((struct settings *)node->settings)->parameters;

	parameters.address = node->address;
	put(&request->out, &parameters, sizeof(parameters));
	return OK;
}

static int set_parameters(struct node *node, struct request *request)
{
	struct parameters *stored =
		&((struct settings *)node->settings)->parameters;
	const struct parameters old = *stored;
	struct parameters new;

	memcpy(&new, request->in.next, sizeof(new));
	if (new.address == 0xff || new.proto || new.mode > MODE_TRIGGER ||
	    new.baud >= ARRAY_SIZE(rates) || new.region > 8 ||
	    new.power > POWER_MAX || new.area > 6 || new.q > 15 ||
	    new.session > 3)
		return BAD_PARAMETER;
	node_reply(node, request, OK);
	*stored = new;
	node->address = new.address;
	if (new.baud != old.baud)
		line_set_baud(rates[new.baud]);
	if (new.mode != old.mode || new.mode == MODE_ACTIVE)
		init(node, request);
	return NO_REPLY;
}

static void put_field(struct payload *out, const char *text, size_t size)
{
	put_text(out, text);
	put_zeros(out, size - strlen(text));
}

static int device_info(struct node *node, struct request *request)
{
	struct payload *out = &request->out;

	put_field(out, "CP-214914_V1.12", 32);
	put_field(out, "UHF Gate Reader V1.1", 32);
	PUT(out, 0x20, 0x37, 0xdd, 0x33, 0x39, 0x39, 0x0b, node->address);
	/* As on a real unit, the module's name starts four bytes early. */
	put_field(out, "K924MU-914_V1.1", 4 + 32);
	put_field(out, "UHF Senior Reader V1.5.12.13", 32);
	PUT(out, 0x22, 0x07, 0x00, 0x1e, 0x8c, 0x12, 0x30, 0x16, 0, 0, 0, 1);
	return OK;
}

static int set_or_get(struct node *node, struct request *request)
{
	u8 option = take8(&request->in);

	put8(&request->out, option);
	if (option == GET_IT && !request->in.left)
		return setting_get(node, request);
	if (option == SET_IT && request->in.left == request->command->size)
		return setting_set(node, request);
	return BAD_PARAMETER;
}

/* The SDK adds two bytes to the block, and the manual four and six. */
static int gate_parameters(struct node *node, struct request *request)
{
	u8 plain[1 + SETTING_SIZE(gate)];
	size_t len = request->in.left;

	if (len == sizeof(plain) + 2 || len == sizeof(plain) + 10) {
		memcpy(plain, request->in.next, sizeof(plain));
		if (len == sizeof(plain) + 10)
			memcpy(plain + 6, request->in.next + 10, 2);
		request->in = (struct cursor){ plain, sizeof(plain), false };
	}
	return set_or_get(node, request);
}

static int set_select(struct node *node, struct request *request)
{
	const u8 *head = take(&request->in, SELECT_HEAD);
	struct settings *settings = node->settings;
	struct mask mask = {
		.bank = head[4] >> 4,
		.first_bit = load16(head + 5),
		.bits = head[7],
	};

	gen2_take_pattern(&request->in, &mask);
	if (head[0] || mask.bank >= GEN2_BANKS || !took_all(&request->in))
		return BAD_PARAMETER;
	memcpy(settings->select_head, head, SELECT_HEAD);
	settings->select = mask;
	put8(&request->out, head[0]);
	return OK;
}

static int get_select(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	put(&request->out, settings->select_head, SELECT_HEAD);
	put(&request->out, settings->select.pattern,
	    (settings->select.bits + 7) / 8);
	return take8(&request->in) ? BAD_PARAMETER : OK;
}

static int query(struct node *node, struct request *request)
{
	u8 proto = request->in.next[0];

	if (proto)
		return BAD_PARAMETER;
	if (request->command->effect == READS)
		return setting_get(node, request);
	put8(&request->out, proto);
	return setting_set(node, request);
}

static int relay(struct node *node, struct request *request, int number)
{
	u8 action = request->in.next[0];

	put(&request->out, request->in.next, request->in.left);
	take8(&request->in);
	if (action != 1 && (action != 2 || !request->in.left))
		return BAD_PARAMETER;
	relay_set(node, number, action == 2, 1000 * take8(&request->in));
	return OK;
}

int m200_relay_1(struct node *node, struct request *request)
{
	return relay(node, request, 1);
}

int m200_relay_2(struct node *node, struct request *request)
{
	return relay(node, request, 2);
}

static int gpio_levels(struct node *node, struct request *request)
{
	PUT(&request->out, node->inputs, relays_closed(node));
	put32(&request->out, node_uptime_ms(node));
	return OK;
}

static void put_gate_report(const struct node *node, struct payload *out,
			    const u8 *code, size_t len)
{
	const struct m200_state *state = node->state;

	put8(out, state->direction);
	if (quirk(SHORT_GATE)) {
		put8(out, node->inputs);
	} else {
		put8(out, len);
		put(out, code, len);
		put_zeros(out, TAG_CODE_SIZE - len);
	}
	put32(out, node_uptime_ms(node));
}

static int gate_status(struct node *node, struct request *request)
{
	put_gate_report(node, &request->out, (const u8 *)"", 0);
	return OK;
}

#define BLOCK(number, member, high)                                     \
	{                                                               \
		.code = number, .effect = CHANGES_IF_01, .min_len = 1,  \
		.max_len = ANY_LEN, .run = set_or_get, SETTING(member), \
		.highest = high,                                        \
	}

static const struct command commands[] = {
	COMMAND(INVENTORY, CHANGES, 5, 5, inventory),
	COMMAND(0x0002, CHANGES, 0, 0, stop),
	COMMAND(0x0003, READS, 9, 9, m200_read),
	COMMAND(0x0004, CHANGES, 9, ANY_LEN, m200_write),
	COMMAND(0x0005, CHANGES, 6, 6, m200_lock),
	COMMAND(0x0006, CHANGES, 4, 4, m200_kill),
	COMMAND(0x0007, CHANGES, 3, ANY_LEN, m200_select_mask),
	COMMAND(0x0010, CHANGES, SELECT_HEAD, ANY_LEN, set_select),
	COMMAND(0x0011, READS, 1, 1, get_select),
	COMMAND(0x0012, CHANGES, 4, 4, query, SETTING(query)),
	COMMAND(0x0013, READS, 1, 1, query, SETTING(query)),
	BLOCK(0x0030, heartbeat, 0xff),
	COMMAND(0x0050, CHANGES, 0, 0, init),
	COMMAND(0x0052, CHANGES, 0, 0, factory_reset),
	COMMAND(0x0053, CHANGES, 2, 2, set_power),
	BLOCK(0x0059, parameters.proto, 0),
	BLOCK(0x005f, network, 0xff),
	BLOCK(0x0064, remote, 1),
	COMMAND(0x0070, READS, 0, 0, device_info),
	COMMAND(0x0071, CHANGES, 25, 25, set_parameters),
	COMMAND(0x0072, READS, 0, 0, get_parameters),
	BLOCK(0x0073, short_permission, 1),
	BLOCK(0x0074, io, 3),
	BLOCK(0x0075, wifi, 3),
	BLOCK(0x0076, permission, 1),
	COMMAND(0x0077, CHANGES, 1, 2, m200_relay_1),
	COMMAND(0x0078, CHANGES, 1, 2, m200_relay_2),
	BLOCK(0x0079, rssi, 0xff),
	BLOCK(0x0080, gpio, 1),
	COMMAND(0x0081, READS, 0, 0, gpio_levels),
	COMMAND(GATE_REPORT, READS, 0, 0, gate_status),
	COMMAND(0x0083, CHANGES_IF_01, 1, 18, gate_parameters, SETTING(gate),
		.highest = 1),
	BLOCK(0x0084, eas, 31),
	{}
};

static int word(struct node *node, char **words, struct problem *problem)
{
	static const struct {
		const char *name;
		u8 direction;
	} kinds[] = {
		{ "in", 0x10 },
		{ "out", 0x20 },
		{ "alarm", 0x50 },
		{ "clear", 0x51 },
	};
	struct m200_state *state = node->state;
	struct payload out = {};
	u8 code[TAG_CODE_SIZE];
	ssize_t len = 0;

	if (strcasecmp(words[0], "gate"))
		return 1;
	if (words[2])
		len = hex_parse(words[2], code, sizeof(code), problem);
	if (len < 0)
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(kinds) && words[1] && !words[3];
	     i++) {
		if (strcasecmp(words[1], kinds[i].name))
			continue;
		state->direction = kinds[i].direction;
		put_gate_report(node, &out, code, len);
		node_send(node, GATE_REPORT, UNASKED, &out);
		return 0;
	}
	return problem_set(problem, 0, "usage: gate in|out|alarm|clear [ID]");
}

static void input(struct node *node, u8 port, bool level)
{
	const struct settings *settings = node->settings;

	if (settings->parameters.mode == MODE_TRIGGER && port == 1 &&
	    level == settings->io[IO_TRIGGER_LEVEL])
		stream_start(node, NULL, 0,
			     1000 * (settings->parameters.trigger_s ?: 1));
}

static void factory(struct node *node)
{
	static const u8 real[sizeof(struct parameters)] = {
		0x01, 0x00, 0x02, 0x20, 0x00, 0x00, 0x01, 0x01, 0x03,
		0x86, 0x02, 0xee, 0x01, 0xf4, 0x31, 0x21, 0x01, 0x04,
		0x00, 0x00, 0x0c, 0x03, 0x03, 0x01, 0x00,
	};
	struct settings *settings = node->settings;

	*settings = (struct settings){
		.parameters = {
			.interface = 0x80,
			.baud = baud_index(rates, ARRAY_SIZE(rates), 4),
			.antennas = 0x0f,
			.region = 1,
			.frequencies = { 0x03, 0x86, 0x02, 0xee, 0x01, 0xf4, 49 },
			.power = 26,
			.area = 1,
			.q = 4,
			.trigger_s = 1,
			.buzzer = 1,
			.poll_interval = 1,
		},
		.select_head = { [4] = 0x10, [6] = GEN2_EPC_BIT },
		.network = { 192, 0, 2, 200, 2, 0, 0, 0, 0, 1, 0x07, 0xe6,
			     255, 255, 255, 0, 192, 0, 2, 1 },
	};
	if (quirk(REAL_DEFAULTS))
		memcpy(&settings->parameters, real, sizeof(real));
	/* These offsets turn the filter off. */
	memset(settings->rssi, 120, sizeof(settings->rssi));
	store16(settings->rssi, -65);
}

static void unasked(struct node *node)
{
	struct settings *settings = node->settings;

	settings->parameters.mode = MODE_ACTIVE;
}

static bool rushed(struct node *node)
{
	if (!quirk(MUTE_WHEN_RUSHED))
		return false;
	node_log(node, "muted");
	node->muted = true;
	return true;
}

const struct family m200_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = BIT(TAG_GEN2),
	.address = 1,
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct m200_state),
	.ok = OK,
	.bad_value = BAD_PARAMETER,
	.bad_length = NO_REPLY,
	.unknown = NO_REPLY,
	.factory = factory,
	.boot = boot,
	.rushed = rushed,
	.view = view,
	.withholds = withholds,
	.report = report,
	.unasked = unasked,
	.stream_over = stream_over,
	.input = input,
	.word = word,
};
