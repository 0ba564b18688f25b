// SPDX-License-Identifier: GPL-2.0-only
/* The CL7206's inventories and its access to a tag. */
#include "cl7206.h"

#define BAD_ANTENNA 1
#define BAD_FILTER 2
#define BAD_PARAMETER 3
#define BAD_OPTION 6

enum {
	ROUND_DONE,
	STOPPED
};

static enum gen2_result read_extra(const struct extra_read *extra,
				   const struct tag *tag, struct payload *data)
{
	struct gen2_access access = extra->access;
	const struct gen2 *gen2 = tag->memory;

	if (extra->up_to)
		access.words = MIN(access.words, gen2->tid_len / 2u);
	return gen2_read(tag, &access, data);
}

static void put_extras(struct payload *out, const struct state *state,
		       const struct tag *tag)
{
	static const u8 pids[GEN2_BANKS] = { 0x05, 0x0c, 0x03, 0x04 };
	static const u8 results[GEN2_RESULTS] = {
		[GEN2_LOCKED] = 3,
		[GEN2_OVERRUN] = 4,
		[GEN2_PASSWORD] = 5,
	};
	enum gen2_result worst = GEN2_OK;
	struct payload options = {};
	bool wanted = false;

	for (int bank = 0; bank < GEN2_BANKS; bank++) {
		struct payload data = {};
		enum gen2_result result;

		if (!state->extra[bank].wanted)
			continue;
		wanted = true;
		result = read_extra(&state->extra[bank], tag, &data);
		if (result) {
			worst = result;
			continue;
		}
		put8(&options, pids[bank]);
		cl7206_put_var(&options, data.bytes, data.len);
	}
	if (wanted)
		PUT(out, 0x02, results[worst]);
	put(out, options.bytes, options.len);
}

static u16 report_code(u32 types)
{
	if (types & BIT(TAG_GEN2))
		return TAG_REPORT;
	return types & BIT(TAG_6B) ? 0x1220 : 0x1230;
}

void cl7206_report(struct node *node, struct tag *tag)
{
	const struct settings *settings = node->settings;
	bool cached = settings->cache_on && tag->type == TAG_GEN2;
	struct payload out = {};
	struct sighting sighting = {
		.time_us = cl7206_clock_us(node),
		.pc = gen2_pc(tag),
		.antenna = tag->antenna,
		.rssi_dbm = tag->rssi_dbm,
		.id_len = tag->id_len,
	};

	memcpy(sighting.id, tag->id, tag->id_len);
	if (cached)
		cl7206_cache(node, &sighting);
	cl7206_put_sighting(&out, &sighting, cached);
	if (tag->type == TAG_GEN2)
		put_extras(&out, node->state, tag);
	if (quirk(ALL_OPTIONS)) {
		PUT(&out, 0x06, 1, 0x09);
		put32(&out, 902750);
		PUT(&out, 0x0a, 64, 0x0b, 1, 2, 3, 4, 5, 6, 7, 8);
		PUT(&out, 0x11, tag->rssi_dbm);
	}
	if (quirk(UNKNOWN_OPTION))
		PUT(&out, 0x7f, 1, 2, 3);
	node_send(node, report_code(BIT(tag->type)), 0, &out);
}

bool cl7206_withholds(struct node *node, struct tag *tag)
{
	const struct settings *settings = node->settings;

	return cl7206_raw_rssi(tag->rssi_dbm) < settings->filter[2] ||
	       field_repeats(tag, 10 * load16(settings->filter));
}

static void send_end(const struct node *node, u32 types, u8 reason)
{
	struct payload out = {};

	put8(&out, reason);
	node_send(node, report_code(types) + 1, 0, &out);
}

static bool take_antennas(struct cursor *in, struct view *view)
{
	u32 fitted = quirk(ONE_ANTENNA) ? 1 : BIT(PORTS) - 1;

	view->antennas = take8(in);
	return view->antennas && !(view->antennas & ~fitted);
}

static bool take_filter(struct cursor *in, struct mask *mask)
{
	struct cursor filter = cl7206_take_var(in);

	mask->bank = take8(&filter);
	mask->first_bit = take16(&filter);
	mask->bits = take8(&filter);
	gen2_take_pattern(&filter, mask);
	return mask->bank && mask->bank < GEN2_BANKS && !filter.ran_out;
}

static void take_extra(struct cursor *in, struct extra_read *extras,
		       enum gen2_bank bank)
{
	struct extra_read *extra = &extras[bank];

	extra->wanted = true;
	extra->access.bank = bank;
	if (bank == BANK_TID)
		extra->up_to = !take8(in);
	else
		extra->access.word = take16(in);
	extra->access.words = take8(in);
}

static int take_inventory_options(struct cursor *in, struct view *view,
				  struct extra_read *extras)
{
	u32 password = 0;

	while (in->left) {
		u8 pid = take8(in);

		if (pid == 1 && !take_filter(in, &view->mask))
			return BAD_FILTER;
		else if (pid == 2)
			take_extra(in, extras, BANK_TID);
		else if (pid == 3)
			take_extra(in, extras, BANK_USER);
		else if (pid == 4)
			take_extra(in, extras, BANK_RESERVED);
		else if (pid == 5)
			password = take32(in);
		else if (pid >= 6 && pid <= 8)
			take8(in);
		else if (pid == 9)
			take_extra(in, extras, BANK_EPC);
		else if (pid != 1)
			return BAD_OPTION;
	}
	for (int bank = 0; bank < GEN2_BANKS; bank++)
		extras[bank].access.password = password;
	return in->ran_out ? MISSING : OK;
}

/* The 6B and GB forms are taken to start as the Gen2 one does. */
int cl7206_inventory(struct node *node, struct request *request)
{
	struct extra_read extras[GEN2_BANKS] = {};
	struct view view = { .types = BIT(TAG_GEN2) };
	struct state *state = node->state;
	int status = OK;
	u8 continuous;

	if (!take_antennas(&request->in, &view))
		return BAD_ANTENNA;
	continuous = take8(&request->in);
	if (continuous > 1)
		return BAD_OPTION;
	if (request->code == 0x0210)
		status = take_inventory_options(&request->in, &view, extras);
	else
		view.types = BIT(request->code == 0x0240 ? TAG_6B : TAG_GB);
	if (status != OK)
		return status;

	memcpy(state->extra, extras, sizeof(extras));
	node_reply(node, request, OK);
	if (continuous) {
		stream_start(node, &view, 0, 0);
	} else {
		stream_stop(node);
		stream_round(node, &view);
		send_end(node, view.types, ROUND_DONE);
	}
	return NO_REPLY;
}

int cl7206_stop(struct node *node, struct request *request)
{
	bool running = node->stream.on;

	stream_stop(node);
	node_reply(node, request, OK);
	if (running && !quirk(NO_END_AFTER_STOP))
		send_end(node, node->stream.view.types, STOPPED);
	return NO_REPLY;
}

/* Whom a write, lock or kill is for. */
struct target {
	struct view view;
	u32 password;
};

static int take_target_options(struct cursor *in, struct target *target)
{
	target->view.types = BIT(TAG_GEN2);
	while (in->left) {
		u8 pid = take8(in);

		if (pid == 1 && !take_filter(in, &target->view.mask))
			return BAD_FILTER;
		else if (pid == 2)
			target->password = take32(in);
		else if (pid == 3)
			take8(in);
		else if (pid != 1)
			return REJECT(8);
	}
	return in->ran_out ? MISSING : OK;
}

static const u8 access_statuses[GEN2_RESULTS] = {
	[GEN2_OVERRUN] = 6,
	[GEN2_LOCKED] = 7,
	[GEN2_PASSWORD] = 8,
	[GEN2_NO_TAG] = 10,
};

int cl7206_write(struct node *node, struct request *request)
{
	struct cursor *in = &request->in, data;
	struct gen2_access access = {};
	struct target target = {};
	enum gen2_result result;
	int status;

	if (!take_antennas(in, &target.view))
		return BAD_ANTENNA;
	access.bank = take8(in);
	access.word = take16(in);
	data = cl7206_take_var(in);
	status = take_target_options(in, &target);
	if (status != OK)
		return status;
	if (access.bank >= GEN2_BANKS || !data.left || data.left % 2)
		return BAD_PARAMETER;

	access.words = data.left / 2;
	access.password = target.password;
	result =
		gen2_write(field_first(node, &target.view), &access, data.next);
	if (result == GEN2_LOCKED || result == GEN2_OVERRUN) {
		PUT(&request->out, access_statuses[result], 0x01);
		put16(&request->out, access.word);
	}
	return access_statuses[result];
}

int cl7206_lock(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct target target = {};
	u8 area, action;
	int status;

	if (!take_antennas(in, &target.view))
		return BAD_ANTENNA;
	area = take8(in);
	action = take8(in);
	status = take_target_options(in, &target);
	if (status != OK)
		return status;
	if (area >= GEN2_AREAS || action >= GEN2_LOCKS)
		return BAD_PARAMETER;
	return access_statuses[gen2_lock(field_first(node, &target.view),
					 target.password, area,
					 gen2_lock_swapped(action))];
}

int cl7206_kill(struct node *node, struct request *request)
{
	static const u8 statuses[GEN2_RESULTS] = {
		[GEN2_PASSWORD] = 5,
		[GEN2_UNKILLABLE] = 6,
		[GEN2_NO_TAG] = 7,
	};
	struct target target = {};
	u32 password;
	int status;

	if (!take_antennas(&request->in, &target.view))
		return BAD_ANTENNA;
	password = take32(&request->in);
	status = take_target_options(&request->in, &target);
	if (status != OK)
		return status;
	return statuses[gen2_kill(field_first(node, &target.view), password)];
}
