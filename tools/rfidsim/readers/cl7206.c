// SPDX-License-Identifier: GPL-2.0-only
/* The CL7206: its management commands, and the table of all. */
#include "cl7206.h"

#include <strings.h>
#include <time.h>

#define REJECTION 0x1000
#define TRIGGER_BEGAN 0x1100
#define TRIGGER_ENDED 0x1101
#define LINK_CHECK 0x1112
#define STOP 0x02ff
#define RESET_KEY 0x5aa5a55a

static const struct quirk quirks[] = {
	[ALL_OPTIONS] = { "all-options",
			  "tag reports add options 06, 09, 0A, 0B and 11" },
	[UNKNOWN_OPTION] = { "unknown-option",
			     "tag reports end with an unknown option" },
	[NO_END_AFTER_STOP] = { "no-end-after-stop", "1201 is missing then" },
	[BUSY_REJECTS] = { "busy-rejects",
			   "an inventory blocks RFID commands but stop" },
	[REJECTS_BAD_CRC] = { "rejects-bad-crc", "with 1000, unlike the C2" },
	[ONE_ANTENNA] = { "one-antenna", "any other port fails the start" },
	{}
};

static const unsigned int rates[] = { 9600, 19200, 115200, 230400, 460800 };

static void reply(struct node *node, struct request *request, int status)
{
	struct payload out = {};

	if (status >= REJECT(0)) {
		PUT(&out, status - REJECT(0), node->stream.on);
		put16(&out, request->code);
		put16(&out, request->len);
		node_send(node, REJECTION, 0, &out);
		return;
	}
	put8(&out, status);
	node_send(node, request->code, 0,
		  request->out.len ? &request->out : &out);
}

static int reader_info(struct node *node, struct request *request)
{
	static const char name[] = "CL7206C_20170602";

	PUT(&request->out, 0x00, 0x01, 0x00, 0x13);
	cl7206_put_var(&request->out, name, strlen(name));
	put32(&request->out, node_uptime_ms(node) / 1000);
	return OK;
}

static int module_version(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 0x00, 0x03, 0x00, 0x10);
	return OK;
}

static int set_baud(struct node *node, struct request *request)
{
	return reply_and_set_baud(node, request, rates, ARRAY_SIZE(rates),
				  take8(&request->in));
}

static int get_baud(struct node *node, struct request *request)
{
	(void)node;
	put8(&request->out, baud_index(rates, ARRAY_SIZE(rates), 2));
	return OK;
}

static int set_role(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 role[sizeof(settings->role)];

	memcpy(role, settings->role, sizeof(role));
	role[0] = take8(&request->in);
	if (role[0] > 1 || !cl7206_take_options(&request->in, role + 1,
						(const u8[]){ 2, 4, 2 }, 3))
		return FAILED;
	memcpy(settings->role, role, sizeof(role));
	return OK;
}

static int set_outputs(struct node *node, struct request *request)
{
	const u8 *pairs = request->in.next;
	size_t len = request->in.left;

	if (len % 2)
		return MISSING;
	for (size_t i = 0; i < len; i += 2)
		if (pairs[i] < 1 || pairs[i] > PORTS || pairs[i + 1] > 1)
			return FAILED;
	for (size_t i = 0; i < len; i += 2)
		relay_set(node, pairs[i], pairs[i + 1], 0);
	return OK;
}

static int get_inputs(struct node *node, struct request *request)
{
	for (int i = 0; i < PORTS; i++)
		PUT(&request->out, i + 1, node->inputs >> i & 1);
	return OK;
}

static int set_trigger(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct cursor *in = &request->in, command;
	u8 port = take8(in), tail[3] = {};
	struct trigger trigger = { .start = take8(in) };

	command = cl7206_take_var(in);
	trigger.stop = take8(in);
	if (port >= PORTS)
		return 1;
	if (!cl7206_take_options(in, tail, (const u8[]){ 2, 1 }, 2) ||
	    command.left > sizeof(trigger.command))
		return 2;
	trigger.delay = load16(tail);
	trigger.report = tail[2];
	trigger.command_len = command.left;
	memcpy(trigger.command, command.next, command.left);
	settings->triggers[port] = trigger;
	return OK;
}

static int get_trigger(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;
	const struct trigger *trigger;
	u8 port = take8(&request->in);

	if (port >= PORTS)
		return REJECT(8);
	trigger = &settings->triggers[port];
	put8(&request->out, trigger->start);
	cl7206_put_var(&request->out, trigger->command, trigger->command_len);
	put8(&request->out, trigger->stop);
	put16(&request->out, trigger->delay);
	put8(&request->out, trigger->report);
	return OK;
}

static int set_wiegand(struct node *node, struct request *request)
{
	return request->in.next[1] > 2 ? 2 : setting_set(node, request);
}

static int set_clock(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u64 wanted_us = (u64)take32(&request->in) * US_PER_S;

	wanted_us += take32(&request->in);
	settings->clock_offset_us += wanted_us - cl7206_clock_us(node);
	return OK;
}

static int get_clock(struct node *node, struct request *request)
{
	cl7206_put_time(&request->out, cl7206_clock_us(node));
	return OK;
}

static int link_answered(struct node *node, struct request *request)
{
	node_log(node, "link answered %u", take32(&request->in));
	return NO_REPLY;
}

static int factory_reset(struct node *node, struct request *request)
{
	if (take32(&request->in) != RESET_KEY)
		return FAILED;
	node_factory_reset(node);
	return OK;
}

static int set_rs485(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 address = take8(&request->in), baud = settings->rs485_baud;

	if (!cl7206_take_options(&request->in, &baud, (const u8[]){ 1 }, 1) ||
	    baud >= ARRAY_SIZE(rates))
		return FAILED;
	node_reply(node, request, OK);
	node->address = address;
	settings->rs485_baud = baud;
	return NO_REPLY;
}

static int get_rs485(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	PUT(&request->out, node->address, settings->rs485_baud);
	return OK;
}

/* Sources disagree on a PID before the address, so it may be there. */
static int set_ping(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct cursor *in = &request->in;

	if (in->left != 1 && in->left < sizeof(settings->ping))
		return MISSING;
	settings->ping[0] = take8(in);
	if (in->left)
		memcpy(settings->ping + 1, in->next + in->left - 4, 4);
	return OK;
}

static int get_ping(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	PUT(&request->out, settings->ping[0], 0x01);
	put(&request->out, settings->ping + 1, 4);
	return OK;
}

/* Newer models take more than the C2 keeps. */
#define SET_AND_MORE(number, member)                                         \
	COMMAND(number, CHANGES, SETTING_SIZE(member), ANY_LEN, setting_set, \
		SETTING(member), .highest = 0xff)
#define OPAQUE(number, what) COMMAND(number, what, 0, ANY_LEN, just_succeed)

static const struct command commands[] = {
	COMMAND(0x0100, READS, 0, 0, reader_info),
	COMMAND(0x0101, READS, 0, 0, module_version),
	COMMAND(0x0102, CHANGES, 1, 1, set_baud),
	COMMAND(0x0103, READS, 0, 0, get_baud),
	SET_AND_MORE(0x0104, ip),
	GET(0x0105, ip),
	GET(0x0106, mac),
	COMMAND(0x0107, CHANGES, 1, ANY_LEN, set_role),
	GET(0x0108, role),
	COMMAND(0x0109, CHANGES, 2, ANY_LEN, set_outputs),
	COMMAND(0x010a, READS, 0, 0, get_inputs),
	COMMAND(0x010b, CHANGES, 1, ANY_LEN, set_trigger),
	COMMAND(0x010c, READS, 1, 1, get_trigger),
	COMMAND(0x010d, CHANGES, 3, 3, set_wiegand, SETTING(wiegand),
		.highest = 1),
	GET(0x010e, wiegand),
	COMMAND(0x010f, CHANGES, 0, 0, reboot_silently),
	COMMAND(0x0110, CHANGES, 4, 8, set_clock),
	COMMAND(0x0111, READS, 0, 0, get_clock),
	COMMAND(0x0112, READS, 4, 4, link_answered),
	SET(0x0113, mac),
	COMMAND(0x0114, CHANGES, 4, 4, factory_reset),
	COMMAND(0x0115, CHANGES, 1, 3, set_rs485),
	COMMAND(0x0116, READS, 0, 0, get_rs485),
	SET_RANGE(0x0117, cache_on, 0, 1, 0),
	GET(0x0118, cache_on),
	SET(0x0119, cache_time),
	GET(0x011a, cache_time),
	COMMAND(0x011b, READS, 0, 0, cl7206_replay),
	COMMAND(0x011c, CHANGES, 0, 0, cl7206_clear),
	COMMAND(0x011d, CHANGES, 4, 4, cl7206_acknowledge),
	SET_RANGE(0x011e, buzzer_owner, 0, 1, 0),
	COMMAND(0x011f, CHANGES, 2, 2, beep),
	COMMAND(0x0120, READS, 4, 4, cl7206_download),
	COMMAND(0x0121, CHANGES, 4, ANY_LEN, cl7206_upload),
	SET_AND_MORE(0x0123, match_action),
	GET(0x0124, match_action),
	COMMAND(0x012d, CHANGES, 1, 6, set_ping),
	COMMAND(0x012e, READS, 0, 0, get_ping),
	SET_RANGE(0x012f, dhcp, 0, 1, 0),
	GET(0x0130, dhcp),
	OPAQUE(0x0154, CHANGES),
	COMMAND(0x0155, CHANGES, 4, 4, cl7206_acknowledge),
	COMMAND(0x0200, READS, 0, 0, cl7206_abilities),
	COMMAND(0x0201, CHANGES, 2, ANY_LEN, cl7206_set_power),
	COMMAND(0x0202, READS, 0, 0, cl7206_get_power),
	SET_RANGE(0x0203, band, 0, 8, 0),
	GET(0x0204, band),
	COMMAND(0x0205, CHANGES, 1, ANY_LEN, cl7206_set_channels),
	COMMAND(0x0206, READS, 0, 0, cl7206_get_channels),
	SET_AND_MORE(0x0207, antennas),
	GET(0x0208, antennas),
	COMMAND(0x0209, CHANGES, 0, ANY_LEN, cl7206_set_filter),
	GET(0x020a, filter),
	COMMAND(0x020b, CHANGES, 0, ANY_LEN, cl7206_set_baseband),
	GET(0x020c, baseband),
	COMMAND(0x020d, CHANGES, 1, ANY_LEN, cl7206_set_auto_idle),
	GET(0x020e, auto_idle),
	COMMAND(0x0210, CHANGES, 2, ANY_LEN, cl7206_inventory),
	COMMAND(0x0211, CHANGES, 6, ANY_LEN, cl7206_write),
	COMMAND(0x0212, CHANGES, 3, ANY_LEN, cl7206_lock),
	COMMAND(0x0213, CHANGES, 5, ANY_LEN, cl7206_kill),
	COMMAND(0x0240, CHANGES, 0, ANY_LEN, cl7206_inventory),
	OPAQUE(0x0241, CHANGES),
	OPAQUE(0x0242, CHANGES),
	OPAQUE(0x0243, READS),
	COMMAND(0x0250, CHANGES, 0, ANY_LEN, cl7206_inventory),
	OPAQUE(0x0251, CHANGES),
	OPAQUE(0x0252, CHANGES),
	OPAQUE(0x0253, CHANGES),
	COMMAND(STOP, CHANGES, 0, 0, cl7206_stop),
	COMMAND(0x0400, CHANGES, 4, ANY_LEN, cl7206_upload),
	COMMAND(0x0401, CHANGES, 4, ANY_LEN, cl7206_upload),
	COMMAND(0x0500, CHANGES, 0, ANY_LEN, just_succeed, .last_code = 0x05ff),
	{}
};

static bool admits(struct node *node, struct request *request)
{
	if (!quirk(BUSY_REJECTS) || !node->stream.on ||
	    request->code >> 8 != STOP >> 8 || request->code == STOP)
		return true;
	reply(node, request, REJECT(4));
	return false;
}

static void garbled(struct node *node)
{
	if (quirk(REJECTS_BAD_CRC))
		reply(node, &(struct request){}, REJECT(1));
}

static bool hears(const struct node *node, const struct rfid_frame *frame)
{
	return !(frame->flags & RFID_FRAME_HAS_ADDRESS) ||
	       frame->address == node->address;
}

static void input(struct node *node, u8 port, bool level)
{
	struct payload out = {};

	PUT(&out, port - 1, level);
	cl7206_put_time(&out, cl7206_clock_us(node));
	node_send(node, level ? TRIGGER_BEGAN : TRIGGER_ENDED, 0, &out);
}

static int store(struct node *node, const char *text, struct problem *problem)
{
	struct sighting sighting = {
		.time_us = cl7206_clock_us(node),
		.pc = 0x3000,
		.antenna = 1,
		.rssi_dbm = -60,
		.id_len = 12,
		.id = { 0xe2, 0x80, 0x11, 0x70 },
	};
	long long count;

	if (parse_number("the count", text, 1, CACHE_MAX, &count, problem))
		return -1;
	for (int number = 1; number <= count; number++) {
		store16(sighting.id + 10, number);
		cl7206_cache(node, &sighting);
	}
	return 0;
}

static int word(struct node *node, char **words, struct problem *problem)
{
	struct state *state = node->state;
	struct payload out = {};

	if (!strcasecmp(words[0], "store"))
		return store(node, words[1] ?: "", problem);
	if (strcasecmp(words[0], "linkcheck"))
		return 1;
	put32(&out, ++state->link_number);
	node_send(node, LINK_CHECK, 0, &out);
	return 0;
}

static void factory(struct node *node)
{
	static const u8 ip[] = {
		192, 0, 2, 116, 255, 255, 255, 0, 192, 0, 2, 1
	};
	static const u8 role[] = { 0, 0x23, 0x82, 192, 0, 2, 1, 0x23, 0x82 };
	struct settings *settings = node->settings;

	memcpy(settings->ip, ip, sizeof(ip));
	memcpy(settings->mac, (const u8[]){ 2, 0, 0, 0, 0, 1 }, 6);
	memcpy(settings->role, role, sizeof(role));
	settings->rs485_baud = 2;
	store16(settings->cache_time, 1);
	memset(settings->power, 30, sizeof(settings->power));
	settings->band = 3;
	settings->channels_auto = 1;
	settings->channel_count = 1;
	settings->antennas = 1;
	memcpy(settings->baseband, (const u8[]){ 255, 4, 0, 2 }, 4);
}

const struct family cl7206_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = BIT(TAG_GEN2) | BIT(TAG_6B) | BIT(TAG_GB),
	.address = 1,
	.address_optional = true,
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = FAILED,
	.bad_length = MISSING,
	.unknown = REJECT(2),
	.factory = factory,
	.hears = hears,
	.admits = admits,
	.reply = reply,
	.garbled = garbled,
	.withholds = cl7206_withholds,
	.report = cl7206_report,
	.input = input,
	.word = word,
};
