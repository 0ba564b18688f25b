// SPDX-License-Identifier: GPL-2.0-only
/* uhfreader18 and uhfreader288: their settings, and both tables. */
#include "uhfreader.h"

#define EXECUTION_FAILED 0xf9
#define BAD_COMMAND 0xfe

#define INFO 0x21
#define LAST_TAG_COMMAND 0x0f
#define SET_MODE_288 0x76
#define GET_MODE_288 0x77
#define UNSTORED 0x80
#define POWER_MAX 30

enum {
	MODE_ANSWER,
	MODE_PUSH,
	MODE_INPUT_LOW,
	MODE_INPUT_HIGH
};

static const struct quirk quirks[] = {
	[EMPTY_IS_FB] = { "empty-is-fb", "an empty round gives status FB" },
	[SPARE_BYTE] = { "spare-byte", "an 18's empty round has a byte more" },
	[BRIDGE_NOISE] = { "bridge-noise", "56 00 00 00 00 00 before tags" },
	[BUSY_IGNORES] = { "busy-ignores",
			   "drops a command that comes before a reply" },
	[UNLISTED_TYPE] = { "unlisted-type", "the type byte in 21 is 42" },
	{}
};

struct settings {
	u8 region[2];
	u8 power;
	u8 scan_time;
	u8 mode[6]; /* a 288 uses the first */
	u8 antennas;
	u8 beep_on_tag;
	u8 antenna_check;
	u8 push[5];
	u8 heartbeat;
};

/* What can also be set without being stored. */
struct state {
	u8 power;
	u8 antennas;
};

static const unsigned int rates[] = { 9600, 19200, 38400, 0, 0, 57600, 115200 };

static void reply(struct node *node, struct request *request, int status)
{
	node_send(node, status == BAD_COMMAND ? 0 : request->code, status,
		  status == OK || status == TAG_ERROR ? &request->out : NULL);
}

static int info(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;
	const struct state *state = node->state;
	struct payload *out = &request->out;

	if (is_288())
		PUT(out, 0, 22, quirk(UNLISTED_TYPE) ? 0x42 : 0x0c, 0x03);
	else
		PUT(out, 2, 31, quirk(UNLISTED_TYPE) ? 0x42 : 0x09, 0x02);
	put(out, settings->region, sizeof(settings->region));
	PUT(out, state->power, settings->scan_time);
	if (is_288())
		PUT(out, state->antennas, 0, 0, settings->antenna_check);
	return OK;
}

static int set_region(struct node *node, struct request *request)
{
	const u8 *limits = request->in.next;

	if ((limits[0] & 0x3f) < (limits[1] & 0x3f))
		return BAD_PARAMETER;
	return setting_set(node, request);
}

static int set_address(struct node *node, struct request *request)
{
	u8 address = take8(&request->in);

	if (address == 0xff && is_288())
		return BAD_PARAMETER;
	node_reply(node, request, OK);
	node->address = address == 0xff ? 0 : address;
	return NO_REPLY;
}

static int set_scan_time(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 time = take8(&request->in);

	settings->scan_time = time < 3 && !is_288() ? 10 : time;
	return OK;
}

static int set_baud(struct node *node, struct request *request)
{
	return reply_and_set_baud(node, request, rates, ARRAY_SIZE(rates),
				  take8(&request->in));
}

static int set_power(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct state *state = node->state;
	u8 value = take8(&request->in);
	u8 dbm = is_288() ? value & ~UNSTORED : value;

	if (dbm > POWER_MAX)
		return BAD_PARAMETER;
	state->power = dbm;
	if (dbm == value)
		settings->power = dbm;
	return OK;
}

static int set_antennas(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct state *state = node->state;
	u8 value = take8(&request->in);

	if (!(value & 0x0f))
		return BAD_PARAMETER;
	state->antennas = value & 0x0f;
	if (!(value & UNSTORED))
		settings->antennas = state->antennas;
	return OK;
}

static void follow_mode(struct node *node)
{
	const struct settings *settings = node->settings;
	u8 mode = settings->mode[0];

	if (mode == MODE_PUSH || mode == MODE_INPUT_LOW + (node->inputs & 1))
		stream_start(node, NULL, 0, 0);
	else
		stream_stop(node);
}

static int set_mode(struct node *node, struct request *request)
{
	int status = setting_set(node, request);

	follow_mode(node);
	return status;
}

static int get_mode_18(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	PUT(&request->out, 0x00, 0x1e, 0x0a, 0x0f);
	put(&request->out, settings->mode, sizeof(settings->mode));
	put_zeros(&request->out, 2);
	return OK;
}

static int get_mode_288(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	put8(&request->out, settings->mode[0]);
	put(&request->out, settings->push, sizeof(settings->push));
	PUT(&request->out, BANK_EPC, 0, GEN2_EPC_BIT, 0);
	put_zeros(&request->out, 32 + 2);
	return OK;
}

static int pulse(struct node *node, struct request *request)
{
	u8 time = take8(&request->in);

	if (!time)
		return BAD_PARAMETER;
	relay_set(node, 1, true, 50 * time);
	return OK;
}

/* The log has the two outputs as relays 2 and 3. */
static int outputs(struct node *node, struct request *request)
{
	u8 levels = take8(&request->in);

	relay_set(node, 2, levels & 1, 0);
	relay_set(node, 3, levels & 2, 0);
	return OK;
}

static int heartbeat(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 value = take8(&request->in);

	if (value & 0x80)
		settings->heartbeat = value & 0x7f;
	put8(&request->out, settings->heartbeat);
	return OK;
}

#define COMMON_COMMANDS                                                   \
	COMMAND(0x01, POLLS, 0, ANY_LEN, uhfreader_inventory),            \
		COMMAND(0x02, READS, 8, ANY_LEN, uhfreader_read),         \
		COMMAND(0x03, CHANGES, 10, ANY_LEN, uhfreader_write),     \
		COMMAND(0x04, CHANGES, 7, ANY_LEN, uhfreader_write_epc),  \
		COMMAND(0x05, CHANGES, 5, ANY_LEN, uhfreader_kill),       \
		COMMAND(0x06, CHANGES, 7, ANY_LEN, uhfreader_lock),       \
		COMMAND(0x0f, POLLS, 0, 0, uhfreader_one_tag),            \
		COMMAND(INFO, READS, 0, 0, info),                         \
		COMMAND(0x22, CHANGES, 2, 2, set_region, SETTING(region), \
			.highest = 0xff),                                 \
		COMMAND(0x24, CHANGES, 1, 1, set_address),                \
		COMMAND(0x25, CHANGES, 1, 1, set_scan_time),              \
		COMMAND(0x28, CHANGES, 1, 1, set_baud),                   \
		COMMAND(0x2f, CHANGES, 1, 1, set_power),                  \
		COMMAND(0x33, CHANGES, 3, 3, beep)

static const struct command commands_18[] = {
	COMMON_COMMANDS,
	COMMAND(0x35, CHANGES, 6, 6, set_mode, SETTING(mode),
		.highest = MODE_INPUT_HIGH),
	COMMAND(0x36, READS, 0, 0, get_mode_18),
	{}
};

static const struct command commands_288[] = {
	COMMON_COMMANDS,
	COMMAND(0x3f, CHANGES, 1, 1, set_antennas),
	SET_RANGE(0x40, beep_on_tag, 0, 1, 0),
	COMMAND(0x45, CHANGES, 1, 1, pulse),
	COMMAND(0x46, CHANGES, 1, 1, outputs),
	SET_RANGE(0x66, antenna_check, 0, 1, 0),
	SET_RANGE(0x75, push, 0, 0, 0),
	COMMAND(SET_MODE_288, CHANGES, 1, 1, set_mode, SETTING(mode[0]),
		.highest = MODE_INPUT_LOW),
	COMMAND(GET_MODE_288, READS, 0, 0, get_mode_288),
	COMMAND(0x78, CHANGES, 1, 1, heartbeat),
	{}
};

static bool admits(struct node *node, struct request *request)
{
	u16 code = request->code;

	if (!node->stream.on)
		return true;
	if (is_288())
		return code == INFO || code == SET_MODE_288 ||
		       code == GET_MODE_288;
	if (code <= LAST_TAG_COMMAND)
		reply(node, request, EXECUTION_FAILED);
	return code > LAST_TAG_COMMAND;
}

static void garbled(struct node *node)
{
	node_send(node, 0, BAD_COMMAND, NULL);
}

static bool rushed(struct node *node)
{
	(void)node;
	return quirk(BUSY_IGNORES);
}

static void view(const struct node *node, struct view *view)
{
	const struct state *state = node->state;

	if (is_288())
		view->antennas = state->antennas;
}

static bool withholds(struct node *node, struct tag *tag)
{
	const struct settings *settings = node->settings;

	return field_repeats(tag, 1000 * (is_288() ? settings->push[2] :
						     settings->mode[5]));
}

static void factory(struct node *node)
{
	*(struct settings *)node->settings = (struct settings){
		.region = { 0x31, 0x80 },
		.power = POWER_MAX,
		.scan_time = is_288() ? 20 : 10,
		.mode = { MODE_ANSWER, 0x02, 0x04, 0x02, 0x06, 0x00 },
		.antennas = 0x0f,
		.push = { 0, 0, 0, 4, 0 },
	};
}

static void boot(struct node *node)
{
	const struct settings *settings = node->settings;
	struct state *state = node->state;

	state->power = settings->power;
	state->antennas = settings->antennas;
	follow_mode(node);
}

static void unasked(struct node *node)
{
	struct settings *settings = node->settings;

	settings->mode[0] = MODE_PUSH;
}

static void input(struct node *node, u8 port, bool level)
{
	(void)port;
	(void)level;
	follow_mode(node);
}

#define FAMILY(table)                                                         \
	{                                                                     \
		.commands = table, .quirks = quirks,                          \
		.tag_types = BIT(TAG_GEN2),                                   \
		.settings_size = sizeof(struct settings),                     \
		.state_size = sizeof(struct state), .ok = OK,                 \
		.bad_value = BAD_PARAMETER, .bad_length = BAD_LENGTH,         \
		.unknown = BAD_COMMAND, .factory = factory, .boot = boot,     \
		.admits = admits, .reply = reply, .garbled = garbled,         \
		.rushed = rushed, .view = view, .withholds = withholds,       \
		.report = uhfreader_push, .unasked = unasked, .input = input, \
	}

const struct family uhfreader18_family = FAMILY(commands_18);
const struct family uhfreader288_family = FAMILY(commands_288);
