// SPDX-License-Identifier: GPL-2.0-only
/* R2000-style readers: their settings, and the table of all commands. */
#include "r2000.h"

#define BAD_ADDRESS 0x46
#define BAD_ANTENNA 0x47
#define BAD_POWER 0x48
#define BAD_REGION 0x49
#define BAD_BAUD 0x4a
#define BAD_BEEPER 0x4b
#define BAD_FREQUENCIES 0x4f
#define BAD_DRM 0x51

#define SAVE_POWER 0x76
#define TEMPERATURE 0x7b
#define SAVE_FAST_TID 0x8d
#define GET_FAST_TID 0x8e
#define BLOCK_WRITE 0x94
#define GET_POWER_8 0x97
#define FAST_TID_ON 0x8d
#define OWN_REGION 4
#define CHANNEL_MAX 59

static const struct quirk quirks[] = {
	[MANUAL_V2_2] = { "v2.2", "round ends and power range of manual V2.2" },
	[SECOND_DIALECT] = { "second-dialect",
			     "reports with a wide RSSI and the frequency" },
	[D100] = { "d100", "18 to 26 dBm, and no reply to 7B and 8E" },
	[ONE_ANTENNA] = { "one-antenna", "the other ports give status 22" },
	[FOUR_PORTS] = { "four-ports", "four antennas, and no reply to 97" },
	[BUFFER_END] = { "buffer-end", "status 38 follows the records of 91" },
	{}
};

static const unsigned int rates[] = { 0, 9600, 19200, 38400, 115200 };

static void reply(struct node *node, struct request *request, int status)
{
	if (!request->out.len)
		put8(&request->out, status);
	node_send(node, request->code, 0, &request->out);
}

static int read_gpio(struct node *node, struct request *request)
{
	PUT(&request->out, node->inputs & 1, node->inputs >> 1 & 1);
	return OK;
}

/* Pins 3 and 4 are the relays 1 and 2 of the log. */
static int write_gpio(struct node *node, struct request *request)
{
	u8 pin = take8(&request->in), level = take8(&request->in);

	if (pin < 3 || pin > 4 || level > 1)
		return BAD_PARAMETER;
	relay_set(node, pin - 2, level, 0);
	return OK;
}

static bool power_fits(u8 dbm)
{
	if (quirk(D100))
		return dbm >= 18 && dbm <= 26;
	return dbm <= 33 && (dbm >= 20 || !quirk(MANUAL_V2_2));
}

static int set_power(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct state *state = node->state;
	const u8 *dbm = request->in.next;
	size_t count = request->in.left;

	if (count != 1 && count != FEW_PORTS && count != r2000_ports())
		return BAD_PARAMETER;
	for (size_t i = 0; i < count; i++)
		if (!power_fits(dbm[i]))
			return BAD_POWER;
	for (size_t i = 0; i < (count == 1 ? PORTS : count); i++)
		state->power[i] = dbm[i % count];
	state->eight_powers = count == PORTS;
	if (request->code == SAVE_POWER)
		memcpy(settings->power, state->power, PORTS);
	return OK;
}

static int get_power(struct node *node, struct request *request)
{
	const struct state *state = node->state;
	size_t count = request->code == GET_POWER_8 || state->eight_powers ?
			       PORTS :
			       FEW_PORTS;
	bool all_equal = !memcmp(state->power, state->power + 1, count - 1);

	put(&request->out, state->power, all_equal ? 1 : count);
	return OK;
}

static int set_profile(struct node *node, struct request *request)
{
	int status = setting_set(node, request);

	return status == OK ? reply_and_reboot(node, request) : status;
}

static int set_baud(struct node *node, struct request *request)
{
	int status = reply_and_set_baud(node, request, rates, ARRAY_SIZE(rates),
					take8(&request->in));

	return status == NO_REPLY ? reboot_silently(node, request) : status;
}

static int version(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 1, 9);
	return OK;
}

static int set_address(struct node *node, struct request *request)
{
	u8 address = take8(&request->in);

	if (address == 0xff)
		return BAD_ADDRESS;
	node->address = address;
	return OK;
}

static int set_antenna(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 antenna = take8(&request->in);

	if (antenna >= r2000_ports())
		return BAD_ANTENNA;
	state->antenna = antenna;
	return OK;
}

static int get_antenna(struct node *node, struct request *request)
{
	const struct state *state = node->state;

	put8(&request->out, state->antenna);
	return OK;
}

static int set_region(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	const u8 *region = request->in.next;
	size_t len = request->in.left;

	if (region[0] < 1 || region[0] > OWN_REGION)
		return BAD_REGION;
	if (len != (region[0] == OWN_REGION ? 6 : 3))
		return BAD_PARAMETER;
	if (len == 3 && (region[1] > region[2] || region[2] > CHANNEL_MAX))
		return BAD_FREQUENCIES;
	settings->region_len = len;
	memcpy(settings->region, region, len);
	return OK;
}

static int get_region(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	put(&request->out, settings->region, settings->region_len);
	return OK;
}

static int temperature(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 1, 37);
	return OK;
}

static int return_loss(struct node *node, struct request *request)
{
	(void)node;
	if (take8(&request->in) > CHANNEL_MAX)
		return BAD_FREQUENCIES;
	put8(&request->out, 18);
	return OK;
}

static int set_fast_tid(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	struct state *state = node->state;
	u8 value = take8(&request->in);

	if (value && value != FAST_TID_ON)
		return BAD_PARAMETER;
	state->fast_tid = value;
	if (request->code == SAVE_FAST_TID)
		settings->fast_tid = value;
	return OK;
}

static int get_fast_tid(struct node *node, struct request *request)
{
	const struct state *state = node->state;

	put8(&request->out, state->fast_tid);
	return OK;
}

static const struct command commands[] = {
	COMMAND(0x60, READS, 0, 0, read_gpio),
	COMMAND(0x61, CHANGES, 2, 2, write_gpio),
	SET(0x62, detector),
	GET(0x63, detector),
	COMMAND(0x66, CHANGES, 1, 1, set_power),
	SET(0x67, identifier),
	GET(0x68, identifier),
	COMMAND(0x69, CHANGES, 1, 1, set_profile, SETTING(profile),
		.lowest = 0xd0, .highest = 0xd3),
	GET(0x6a, profile),
	COMMAND(0x70, CHANGES, 0, 0, reboot_silently),
	COMMAND(0x71, CHANGES, 1, 1, set_baud, .refusal = BAD_BAUD),
	COMMAND(0x72, READS, 0, 0, version),
	COMMAND(0x73, CHANGES, 1, 1, set_address),
	COMMAND(0x74, CHANGES, 1, 1, set_antenna),
	COMMAND(0x75, READS, 0, 0, get_antenna),
	COMMAND(SAVE_POWER, CHANGES, 1, PORTS, set_power),
	COMMAND(0x77, READS, 0, 0, get_power),
	COMMAND(0x78, CHANGES, 3, 6, set_region),
	COMMAND(0x79, READS, 0, 0, get_region),
	SET_RANGE(0x7a, beeper, 0, 2, BAD_BEEPER),
	COMMAND(TEMPERATURE, READS, 0, 0, temperature),
	SET_RANGE(0x7c, drm, 0, 1, BAD_DRM),
	GET(0x7d, drm),
	COMMAND(0x7e, READS, 1, 1, return_loss),
	COMMAND(0x80, POLLS, 1, 1, r2000_buffered),
	COMMAND(0x81, READS, 3, 7, r2000_read),
	COMMAND(0x82, CHANGES, 7, ANY_LEN, r2000_write),
	COMMAND(0x83, CHANGES, 6, 6, r2000_lock),
	COMMAND(0x84, CHANGES, 4, 4, r2000_kill),
	COMMAND(0x85, CHANGES, 1, ANY_LEN, r2000_set_match),
	COMMAND(0x86, READS, 0, 0, r2000_get_match),
	COMMAND(0x89, POLLS, 1, 1, r2000_inventory),
	COMMAND(0x8a, POLLS, 5, 29, r2000_switching),
	COMMAND(0x8b, POLLS, 3, 6, r2000_inventory),
	COMMAND(0x8c, CHANGES, 1, 1, set_fast_tid),
	COMMAND(SAVE_FAST_TID, CHANGES, 1, 1, set_fast_tid),
	COMMAND(GET_FAST_TID, READS, 0, 0, get_fast_tid),
	COMMAND(0x90, READS, 0, 0, r2000_fetch),
	COMMAND(0x91, CHANGES, 0, 0, r2000_fetch),
	COMMAND(0x92, READS, 0, 0, r2000_count),
	COMMAND(0x93, CHANGES, 0, 0, r2000_clear),
	COMMAND(BLOCK_WRITE, CHANGES, 7, ANY_LEN, r2000_write),
	COMMAND(GET_POWER_8, READS, 0, 0, get_power),
	COMMAND(0xb0, POLLS, 0, 0, r2000_6b_inventory),
	COMMAND(0xb1, READS, 10, 10, r2000_6b_access),
	COMMAND(0xb2, CHANGES, 11, ANY_LEN, r2000_6b_access),
	COMMAND(0xb3, CHANGES, 9, 9, r2000_6b_access),
	COMMAND(0xb4, READS, 9, 9, r2000_6b_access),
	{}
};

static void factory(struct node *node)
{
	*(struct settings *)node->settings = (struct settings){
		.profile = 0xd1,
		.power = { 26, 26, 26, 26, 26, 26, 26, 26 },
		.region_len = 3,
		.region = { 1, 7, CHANNEL_MAX },
	};
	if (quirk(SECOND_DIALECT) && !options.address_count)
		node->address = 0;
}

static void boot(struct node *node)
{
	const struct settings *settings = node->settings;
	struct state *state = node->state;

	memcpy(state->power, settings->power, PORTS);
	state->fast_tid = settings->fast_tid;
}

static bool admits(struct node *node, struct request *request)
{
	(void)node;
	if (request->code == GET_POWER_8)
		return !quirk(FOUR_PORTS);
	if (request->code == BLOCK_WRITE)
		return !quirk(MANUAL_V2_2);
	return !quirk(D100) ||
	       (request->code != TEMPERATURE && request->code != GET_FAST_TID);
}

static void view(const struct node *node, struct view *view)
{
	(void)node;
	view->types = BIT(TAG_GEN2);
}

const struct family r2000_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = BIT(TAG_GEN2) | BIT(TAG_6B),
	.address = 1,
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = BAD_PARAMETER,
	.bad_length = BAD_PARAMETER,
	.unknown = NO_REPLY,
	.factory = factory,
	.boot = boot,
	.admits = admits,
	.reply = reply,
	.view = view,
	.report = r2000_report,
};
