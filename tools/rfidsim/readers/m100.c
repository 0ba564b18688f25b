// SPDX-License-Identifier: GPL-2.0-only
/* m100 and r200, which differ only in their framing. */
#include "common.h"
#include "../tags/gen2.h"
#include "proto/check.h"

#define SET_SELECT 0x0c
#define INVENTORY 0x22
#define ERROR 0xff

#define OK 0x00
#define NO_TAG 0x15
#define REFUSED 0x16
#define BAD_COMMAND 0x17

#define SELECT_HEAD 7
#define WRITE_WORDS_MAX 32

enum {
	SELECT_ALWAYS,
	SELECT_NEVER,
	SELECT_FOR_ACCESS
};

enum {
	NOTICE_27,
	PC_VARIES,
	MODE_REPLY_12
};

static const struct quirk quirks[] = {
	[NOTICE_27] = { "notice-27", "notices of a stream carry command 27" },
	[PC_VARIES] = { "pc-varies",
			"a tag's PC alternates, as 3000 and 3400" },
	[MODE_REPLY_12] = { "mode-reply-12",
			    "12 is answered as 12, not as 0C" },
	{}
};

struct settings {
	u8 power[2];
	u8 region;
	u8 channel;
	u8 hopping;
	u8 hop_list[256];
	u8 query[2];
	u8 carrier;
	u8 receiver[4];
	u8 idle_minutes;
};

struct state {
	u8 select_head[SELECT_HEAD];
	struct mask select;
	u8 select_mode;
	bool asleep;
};

/* The two error codes of a tag command. */
struct errors {
	u8 no_answer;
	u8 from_tag; /* the tag's own code is added */
};

static void reply(struct node *node, struct request *request, int status)
{
	struct payload error = {};

	if (status == OK) {
		if (!request->out.len)
			put8(&request->out, OK);
		node_send(node, request->code, 0, &request->out);
		return;
	}
	put8(&error, status);
	put(&error, request->out.bytes, request->out.len);
	node_send(node, ERROR, 0, &error);
}

static void view(const struct node *node, struct view *view)
{
	const struct state *state = node->state;

	if (state->select_mode == SELECT_ALWAYS)
		view->mask = state->select;
}

static void report(struct node *node, struct tag *tag)
{
	u16 wobble = quirk(PC_VARIES) && tag->reads % 2 ? 0x0400 : 0;
	struct payload notice = {};

	put8(&notice, tag->rssi_dbm);
	put16(&notice, gen2_pc(tag) ^ wobble);
	put(&notice, tag->id, tag->id_len);
	put16(&notice, rfid_crc_gen2(notice.bytes + 1, notice.len - 1));
	node_send(node, quirk(NOTICE_27) && node->stream.on ? 0x27 : INVENTORY,
		  0, &notice);
}

static void empty_round(struct node *node)
{
	reply(node, &(struct request){}, NO_TAG);
}

static int one_round(struct node *node, struct request *request)
{
	const struct view wanted = default_view(node);

	(void)request;
	return stream_round(node, &wanted) ? NO_REPLY : NO_TAG;
}

static int many_rounds(struct node *node, struct request *request)
{
	if (take8(&request->in) != INVENTORY)
		return BAD_COMMAND;
	stream_start(node, NULL, take16(&request->in) ?: 1, 0);
	return NO_REPLY;
}

static int stop(struct node *node, struct request *request)
{
	(void)request;
	stream_stop(node);
	return OK;
}

static int info(struct node *node, struct request *request)
{
	static const char *const texts[] = { "M100 26dBm V1.0", "V2.3.3",
					     "MagicRF" };
	u8 which = take8(&request->in);

	(void)node;
	if (which >= ARRAY_SIZE(texts))
		return BAD_COMMAND;
	put8(&request->out, which);
	put_text(&request->out, texts[which]);
	return OK;
}

static int set_select(struct node *node, struct request *request)
{
	const u8 *head = take(&request->in, SELECT_HEAD);
	struct state *state = node->state;
	struct mask mask = {
		.bank = head[0] & 3,
		.first_bit = load32(head + 1),
		.bits = head[5],
	};

	/* A manual's example gives a length and leaves the mask out. */
	if (request->in.left)
		gen2_take_pattern(&request->in, &mask);
	if (!took_all(&request->in))
		return BAD_COMMAND;
	memcpy(state->select_head, head, SELECT_HEAD);
	state->select = mask;
	state->select_mode = SELECT_FOR_ACCESS;
	return OK;
}

static int get_select(struct node *node, struct request *request)
{
	const struct state *state = node->state;

	put(&request->out, state->select_head, SELECT_HEAD);
	put(&request->out, state->select.pattern, (state->select.bits + 7) / 8);
	return OK;
}

static int select_mode(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 mode = take8(&request->in);

	if (mode > SELECT_FOR_ACCESS)
		return BAD_COMMAND;
	state->select_mode = mode;
	if (!quirk(MODE_REPLY_12))
		request->code = SET_SELECT;
	return OK;
}

/* Finds the tag to act on, and names it in the reply. */
static struct tag *identify(const struct node *node, struct request *request)
{
	const struct state *state = node->state;
	struct view wanted = default_view(node);
	struct tag *tag;

	if (state->select_mode == SELECT_FOR_ACCESS)
		wanted.mask = state->select;
	tag = field_first(node, &wanted);
	if (tag) {
		put8(&request->out, 2 + tag->id_len);
		gen2_put_pc_epc(&request->out, tag);
	}
	return tag;
}

static int status_of(enum gen2_result result, struct errors errors)
{
	const u8 statuses[GEN2_RESULTS] = {
		[GEN2_NO_TAG] = errors.no_answer,
		[GEN2_PASSWORD] = REFUSED,
		[GEN2_LOCKED] = errors.from_tag + 4,
		[GEN2_OVERRUN] = errors.from_tag + 3,
		[GEN2_UNKILLABLE] = errors.from_tag,
	};

	return statuses[result];
}

static int changed(struct request *request, enum gen2_result result,
		   struct errors errors)
{
	if (result == GEN2_OK)
		put8(&request->out, OK);
	return status_of(result, errors);
}

static bool take_access(struct cursor *in, struct gen2_access *access)
{
	access->password = take32(in);
	access->bank = take8(in);
	access->word = take16(in);
	access->words = take16(in);
	return access->bank < GEN2_BANKS;
}

static int read_tag(struct node *node, struct request *request)
{
	struct gen2_access access;

	if (!take_access(&request->in, &access))
		return BAD_COMMAND;
	return status_of(gen2_read(identify(node, request), &access,
				   &request->out),
			 (struct errors){ 0x09, 0xa0 });
}

static int write_tag(struct node *node, struct request *request)
{
	struct gen2_access access;

	if (!take_access(&request->in, &access) ||
	    access.words > WRITE_WORDS_MAX ||
	    request->in.left != 2 * access.words)
		return BAD_COMMAND;
	return changed(request,
		       gen2_write(identify(node, request), &access,
				  request->in.next),
		       (struct errors){ 0x10, 0xb0 });
}

static int lock_tag(struct node *node, struct request *request)
{
	u32 password = take32(&request->in);
	u32 bits = take8(&request->in) << 16;
	struct tag *tag = identify(node, request);
	enum gen2_result result = tag ? GEN2_OK : GEN2_NO_TAG;

	bits |= take16(&request->in);
	for (int area = 0; area < GEN2_AREAS && !result; area++) {
		const struct gen2 *gen2 = tag->memory;
		int shift = 2 * (AREA_USER - area);
		u8 mask = bits >> (10 + shift) & 3;

		result = gen2_lock(tag, password, area,
				   (gen2->locks[area] & ~mask) |
					   (bits >> shift & mask));
	}
	return changed(request, result, (struct errors){ 0x13, 0xc0 });
}

static int kill_tag(struct node *node, struct request *request)
{
	enum gen2_result result =
		gen2_kill(identify(node, request), take32(&request->in));

	/* A tag ignores a wrong kill password. */
	return changed(request, result == GEN2_PASSWORD ? GEN2_NO_TAG : result,
		       (struct errors){ 0x12, 0xd0 });
}

static int set_region(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 region = take8(&request->in);

	if (region < 1 || region == 5 || region > 6)
		return BAD_COMMAND;
	settings->region = region;
	return OK;
}

static int set_hop_list(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;

	if (request->in.left != 1u + request->in.next[0])
		return BAD_COMMAND;
	memset(settings->hop_list, 0, sizeof(settings->hop_list));
	memcpy(settings->hop_list, request->in.next, request->in.left);
	return OK;
}

static int set_baud(struct node *node, struct request *request)
{
	unsigned int baud = 100 * take16(&request->in);

	(void)node;
	if (baud < BAUD_MIN || baud > BAUD_MAX)
		return BAD_COMMAND;
	line_set_baud(baud);
	return NO_REPLY;
}

static int go_to_sleep(struct node *node, struct request *request)
{
	struct state *state = node->state;

	reply_and_reboot(node, request);
	state->asleep = true;
	return NO_REPLY;
}

static int sleep_when_idle(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 minutes = take8(&request->in);

	if (minutes > 30)
		return BAD_COMMAND;
	settings->idle_minutes = minutes;
	put8(&request->out, minutes);
	return OK;
}

static const struct command commands[] = {
	COMMAND(0x03, READS, 1, 1, info),
	COMMAND(0x04, CHANGES, 3, 3, just_succeed),
	COMMAND(0x07, CHANGES, 1, 1, set_region),
	GET(0x08, region),
	COMMAND(0x0b, READS, 0, 0, get_select),
	COMMAND(SET_SELECT, CHANGES, SELECT_HEAD, ANY_LEN, set_select),
	GET(0x0d, query),
	SET(0x0e, query),
	COMMAND(0x11, CHANGES, 2, 2, set_baud),
	COMMAND(0x12, CHANGES, 1, 1, select_mode),
	COMMAND(0x17, CHANGES, 0, 0, go_to_sleep),
	COMMAND(0x1d, CHANGES, 1, 1, sleep_when_idle),
	COMMAND(INVENTORY, POLLS, 0, 0, one_round),
	COMMAND(0x27, CHANGES, 3, 3, many_rounds),
	COMMAND(0x28, CHANGES, 0, 0, stop),
	COMMAND(0x39, READS, 9, 9, read_tag),
	COMMAND(0x49, CHANGES, 11, ANY_LEN, write_tag),
	COMMAND(0x65, CHANGES, 4, 4, kill_tag),
	COMMAND(0x82, CHANGES, 7, 7, lock_tag),
	COMMAND(0xa9, CHANGES, 1, 256, set_hop_list),
	GET(0xaa, channel),
	SET(0xab, channel),
	SET(0xad, hopping),
	SET(0xb0, carrier),
	SET(0xb6, power),
	GET(0xb7, power),
	SET(0xf0, receiver),
	GET(0xf1, receiver),

	/* Their layouts are not known, so they are only acknowledged. */
	COMMAND(0x1a, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xd3, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe0, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe1, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe3, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe4, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe5, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xe6, CHANGES, 0, ANY_LEN, just_succeed),
	COMMAND(0xf2, READS, 0, ANY_LEN, just_succeed),
	COMMAND(0xf3, READS, 0, ANY_LEN, just_succeed),
	{}
};

static void factory(struct node *node)
{
	*(struct settings *)node->settings = (struct settings){
		.power = { 0x07, 0xd0 },
		.region = 2,
		.hopping = 0xff,
		.query = { 0x10, 0x20 },
		.receiver = { 0x03, 0x06, 0x01, 0xb0 },
	};
}

static void boot(struct node *node)
{
	struct state *state = node->state;

	state->select_mode = SELECT_NEVER;
}

/* The command that wakes a module is lost. */
static bool admits(struct node *node, struct request *request)
{
	struct state *state = node->state;
	bool awake = !state->asleep;

	(void)request;
	state->asleep = false;
	return awake;
}

const struct family m100_family = {
	.commands = commands,
	.quirks = quirks,
	.tag_types = BIT(TAG_GEN2),
	.settings_size = sizeof(struct settings),
	.state_size = sizeof(struct state),
	.ok = OK,
	.bad_value = BAD_COMMAND,
	.bad_length = BAD_COMMAND,
	.unknown = BAD_COMMAND,
	.factory = factory,
	.boot = boot,
	.admits = admits,
	.reply = reply,
	.view = view,
	.report = report,
	.empty_round = empty_round,
};
