// SPDX-License-Identifier: GPL-2.0-only
/* Inventories and tag access of uhfreader18 and uhfreader288. */
#include "uhfreader.h"

#define PUSHED 0xee
#define ROUND_DONE 0x01
#define MORE_FRAMES 0x03
#define STATISTICS 0x26

#define LIST_MAX 240
#define WITH_MASK 0xff
#define EPC_WORDS_MAX 15
#define Q_FAST_ID 0x20
#define Q_STATISTICS 0x80
#define ONE_ANTENNA 0x80
#define HAS_TID 0x80
#define FAST_TID_WORDS 6

struct round {
	u16 code;
	struct view view;
	u8 q;
	struct gen2_access tid; /* reported instead of the EPC, if it has words */
	bool single;

	/* The frame being filled. */
	struct payload list;
	u8 count;
	u8 antenna;
};

/* Its scale is not documented; this only keeps the order. */
static u8 rssi(const struct tag *tag)
{
	return tag->rssi_dbm + 130;
}

static void bridge_noise(void)
{
	if (quirk(BRIDGE_NOISE))
		output_bytes((const u8[]){ 0x56, 0, 0, 0, 0, 0 }, 6);
}

void uhfreader_push(struct node *node, struct tag *tag)
{
	struct payload out = {};

	if (is_288())
		PUT(&out, BIT(tag->antenna - 1), tag->id_len);
	put(&out, tag->id, tag->id_len);
	if (is_288())
		put8(&out, rssi(tag));
	bridge_noise();
	node_send(node, PUSHED, OK, &out);
}

static void send_list(const struct node *node, struct round *round, u8 status)
{
	struct payload out = {};

	if (is_288())
		put8(&out, round->count ? BIT(round->antenna - 1) :
					  round->view.antennas);
	put8(&out, round->count);
	put(&out, round->list.bytes, round->list.len);
	if (!round->count && quirk(SPARE_BYTE) && !is_288())
		put8(&out, 0x09);
	bridge_noise();
	node_send(node, round->code, status, &out);
	round->list.len = 0;
	round->count = 0;
}

static void add_tag(const struct node *node, struct round *round,
		    const struct tag *tag)
{
	const struct gen2_access fast = { .bank = BANK_TID,
					  .words = FAST_TID_WORDS };
	struct payload id = {};
	u8 flag = 0;

	if (!round->tid.words)
		put(&id, tag->id, tag->id_len);
	else if (gen2_read(tag, &round->tid, &id))
		return;
	if (!round->tid.words && round->q & Q_FAST_ID &&
	    !gen2_read(tag, &fast, &id))
		flag = HAS_TID;

	if (round->count && ((is_288() && tag->antenna != round->antenna) ||
			     round->list.len + id.len > LIST_MAX))
		send_list(node, round, MORE_FRAMES);
	put8(&round->list, flag | id.len);
	put(&round->list, id.bytes, id.len);
	if (is_288())
		put8(&round->list, rssi(tag));
	round->antenna = tag->antenna;
	round->count++;
}

static int run_round(const struct node *node, struct round *round)
{
	struct payload statistics = {};
	size_t index = 0;
	struct tag *tag;
	u32 total = 0;

	while (!(round->single && total) &&
	       (tag = field_next(node, &round->view, &index))) {
		field_report(tag);
		add_tag(node, round, tag);
		total++;
	}
	if (!total && quirk(EMPTY_IS_FB))
		return NO_TAG;
	send_list(node, round, ROUND_DONE);
	if (round->q & Q_STATISTICS) {
		put8(&statistics, round->view.antennas);
		put16(&statistics, total);
		put32(&statistics, total);
		node_send(node, round->code, STATISTICS, &statistics);
	}
	return NO_REPLY;
}

static bool take_mask(struct cursor *in, struct mask *mask)
{
	mask->bank = take8(in);
	mask->first_bit = take16(in);
	mask->bits = take8(in);
	gen2_take_pattern(in, mask);
	return !mask->bits || (mask->bank && mask->bank < GEN2_BANKS);
}

static void take_tid(struct cursor *in, struct round *round)
{
	round->tid.bank = BANK_TID;
	round->tid.word = take8(in);
	round->tid.words = take8(in);
}

/* Only the length says which of the optional fields are there. */
static bool take_288_options(struct cursor *in, struct round *round)
{
	round->q = take8(in);
	take8(in);
	if (in->left >= 4 && !(in->left == 5 && in->next[3] & ONE_ANTENNA) &&
	    !take_mask(in, &round->view.mask))
		return false;
	if (in->left == 2 || in->left == 5)
		take_tid(in, round);
	if (in->left == 3) {
		u8 antenna = take(in, 3)[1] ^ ONE_ANTENNA;

		if (antenna >= ANTENNAS_MAX)
			return false;
		round->view.antennas = BIT(antenna);
	}
	return true;
}

int uhfreader_inventory(struct node *node, struct request *request)
{
	struct round round = { .code = request->code,
			       .view = default_view(node) };

	if (is_288() && !take_288_options(&request->in, &round))
		return BAD_PARAMETER;
	if (!is_288() && request->in.left)
		take_tid(&request->in, &round);
	if (!took_all(&request->in))
		return BAD_LENGTH;
	return run_round(node, &round);
}

int uhfreader_one_tag(struct node *node, struct request *request)
{
	struct round round = { .code = request->code,
			       .view = default_view(node),
			       .single = true };

	return run_round(node, &round);
}

/* A tag is named before a command's fields, and the match refined after. */
struct target {
	bool masked;
	size_t len;
	const u8 *epc;
	struct tag *tag;
};

static void take_name(struct cursor *in, struct target *target)
{
	u8 words = take8(in);

	target->masked = is_288() && words == WITH_MASK;
	target->len = target->masked ? 0 : 2 * words;
	target->epc = take(in, target->len);
}

static int find_target(const struct node *node, struct cursor *in,
		       struct target *target)
{
	struct view view = default_view(node);
	size_t first = 0, len = target->len;

	if (len > 2 * EPC_WORDS_MAX)
		return BAD_PARAMETER;
	if (!is_288() && in->left == 2) {
		first = take8(in);
		len = take8(in);
		if (first + len > target->len)
			return BAD_PARAMETER;
	}
	view.mask = gen2_epc_mask(target->epc + first, first, len);
	if (target->masked && !take_mask(in, &view.mask))
		return BAD_PARAMETER;
	if (!took_all(in))
		return BAD_LENGTH;
	target->tag = field_first(node, &view);
	return OK;
}

static int status_of(struct request *request, enum gen2_result result)
{
	static const u8 statuses[GEN2_RESULTS] = {
		[GEN2_NO_TAG] = NO_TAG,	   [GEN2_PASSWORD] = 0x05,
		[GEN2_LOCKED] = TAG_ERROR, [GEN2_OVERRUN] = TAG_ERROR,
		[GEN2_UNKILLABLE] = 0x0a,
	};

	if (statuses[result] == TAG_ERROR)
		put8(&request->out, result == GEN2_LOCKED ? 0x04 : 0x03);
	return statuses[result];
}

int uhfreader_read(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct gen2_access access;
	struct target target;
	int status;

	take_name(in, &target);
	access.bank = take8(in);
	access.word = take8(in);
	access.words = take8(in);
	access.password = take32(in);
	status = find_target(node, in, &target);
	if (status != OK)
		return status;
	if (access.bank >= GEN2_BANKS || !access.words || access.words > 120)
		return BAD_PARAMETER;
	return status_of(request,
			 gen2_read(target.tag, &access, &request->out));
}

int uhfreader_write(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct gen2_access access = { .words = take8(in) };
	struct target target;
	const u8 *data;
	int status;

	take_name(in, &target);
	access.bank = take8(in);
	access.word = take8(in);
	data = take(in, 2 * access.words);
	access.password = take32(in);
	status = find_target(node, in, &target);
	if (status != OK)
		return status;
	if (access.bank >= GEN2_BANKS || !access.words || access.words > 32)
		return BAD_PARAMETER;
	return status_of(request, gen2_write(target.tag, &access, data));
}

int uhfreader_write_epc(struct node *node, struct request *request)
{
	const struct view view = default_view(node);
	struct gen2_access access = { .bank = BANK_EPC, .word = 1 };
	struct cursor *in = &request->in;
	struct payload pc_epc = {};
	u8 words = take8(in);

	access.words = 1 + words;
	access.password = take32(in);
	if (in->left != 2u * words)
		return BAD_LENGTH;
	if (!words || words > EPC_WORDS_MAX)
		return BAD_PARAMETER;
	put16(&pc_epc, words << 11);
	put(&pc_epc, in->next, in->left);
	return status_of(request, gen2_write(field_first(node, &view), &access,
					     pc_epc.bytes));
}

int uhfreader_kill(struct node *node, struct request *request)
{
	enum gen2_result result;
	struct target target;
	u32 password;
	int status;

	take_name(&request->in, &target);
	password = take32(&request->in);
	status = find_target(node, &request->in, &target);
	if (status != OK)
		return status;
	result = gen2_kill(target.tag, password);
	return result == GEN2_PASSWORD ? 0x09 : status_of(request, result);
}

int uhfreader_lock(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct target target;
	u8 area, action;
	u32 password;
	int status;

	take_name(in, &target);
	area = take8(in);
	action = take8(in);
	password = take32(in);
	status = find_target(node, in, &target);
	if (status != OK)
		return status;
	if (area >= GEN2_AREAS || action >= GEN2_LOCKS)
		return BAD_PARAMETER;
	return status_of(request,
			 gen2_lock(target.tag, password, area, action));
}
