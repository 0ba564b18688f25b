// SPDX-License-Identifier: GPL-2.0-only
/* The R2000's inventories and its buffer. */
#include "r2000.h"

#include "proto/ids.h"

#define REAL_TIME 0x89
#define FETCH_AND_CLEAR 0x91
#define BUFFER_EMPTY 0x38
#define SHORTEST_ROUND 0xff
#define CHANNEL 8
#define CHANNEL_KHZ 902500
#define READS_PER_S 50
#define PHASE 0x0123

/* The longest form of 8A, and where 8A and 8B ask for the phase. */
#define SWITCHING_LONG 29
#define SWITCHING_PHASE_AT 27
#define SESSION_PHASE_AT 3

struct view r2000_view(const struct node *node, enum tag_type type)
{
	const struct state *state = node->state;

	return (struct view){ .types = BIT(type),
			      .antennas = BIT(state->antenna) };
}

u8 r2000_channel_and_antenna(const struct tag *tag)
{
	return CHANNEL << 2 | (tag->antenna - 1) % FEW_PORTS;
}

u8 r2000_upper_antenna(const struct tag *tag)
{
	return tag->antenna > FEW_PORTS ? 0x80 : 0;
}

/* The scale has no value for -40 dBm. */
static u8 rssi(const struct tag *tag)
{
	return tag->rssi_dbm + (tag->rssi_dbm < -40 ? 130 : 129);
}

static void put_wide_rssi_and_khz(struct payload *out, const struct tag *tag)
{
	put32(out, 0xe6000000 | rssi(tag));
	put24(out, CHANNEL_KHZ);
}

void r2000_put_tag(struct payload *out, unsigned int count,
		   const struct tag *tag, const struct payload *data)
{
	put16(out, count);
	put8(out, 4 + tag->id_len + (data ? data->len : 0));
	gen2_put_pc_epc(out, tag);
	put16(out, gen2_crc(tag));
	if (data)
		put(out, data->bytes, data->len);
}

/* With FastTID on, an Impinj tag adds its CRC and TID, and counts them in. */
static void put_pc_epc(struct payload *out, const struct state *state,
		       const struct tag *tag)
{
	const struct gen2 *gen2 = tag->memory;
	bool impinj = (load32(gen2->tid) & 0xff1ff000) == 0xe2001000;

	if (!state->fast_tid || !impinj || gen2->tid_len < RFID_FAST_TID_LEN ||
	    tag->id_len + RFID_FAST_TID_EXTRA > RFID_ID_MAX) {
		gen2_put_pc_epc(out, tag);
		return;
	}
	put16(out, gen2_pc(tag) + (RFID_FAST_TID_EXTRA / 2 << 11));
	put(out, tag->id, tag->id_len);
	put16(out, gen2_crc(tag));
	put(out, gen2->tid, RFID_FAST_TID_LEN);
}

void r2000_report(struct node *node, struct tag *tag)
{
	const struct state *state = node->state;
	bool second = quirk(SECOND_DIALECT);
	struct payload out = {};

	put8(&out, second ? tag->antenna : r2000_channel_and_antenna(tag));
	put_pc_epc(&out, state, tag);
	if (second)
		put_wide_rssi_and_khz(&out, tag);
	else
		put8(&out, r2000_upper_antenna(tag) | rssi(tag));
	if (state->with_phase && !second)
		put16(&out, PHASE);
	node_send(node, state->report_code ?: REAL_TIME, 0, &out);
}

static bool missing(u8 antenna)
{
	return quirk(ONE_ANTENNA) && antenna;
}

static u32 run_rounds(struct node *node, u8 code, u8 antenna, u8 repeat)
{
	const struct view view = { .types = BIT(TAG_GEN2),
				   .antennas = BIT(antenna) };
	struct state *state = node->state;
	u32 total = 0;

	state->report_code = code;
	for (int i = repeat == SHORTEST_ROUND ? 1 : MAX(repeat, 1);
	     i && !output_full(); i--)
		total += stream_round(node, &view);
	state->report_code = 0;
	return total;
}

/* The repeat count is the last byte of both 89 and 8B. */
int r2000_inventory(struct node *node, struct request *request)
{
	const struct cursor *in = &request->in;
	struct state *state = node->state;
	u32 total;

	if (request->code != REAL_TIME && (in->next[0] > 3 || in->next[1] > 1))
		return BAD_PARAMETER;
	if (missing(state->antenna))
		return ANTENNA_MISSING;
	state->with_phase = in->left > SESSION_PHASE_AT + 1 &&
			    in->next[SESSION_PHASE_AT];
	total = run_rounds(node, request->code, state->antenna,
			   in->next[in->left - 1]);
	state->with_phase = false;
	put8(&request->out, state->antenna);
	if (!quirk(MANUAL_V2_2))
		put16(&request->out, total ? READS_PER_S : 0);
	put32(&request->out, total);
	return OK;
}

static u32 run_slot(struct node *node, u8 code, u8 antenna, u8 rounds)
{
	struct payload out = {};

	if (!rounds)
		return 0;
	if (!missing(antenna))
		return run_rounds(node, code, antenna, rounds);
	PUT(&out, antenna, ANTENNA_MISSING);
	node_send(node, code, 0, &out);
	return 0;
}

int r2000_switching(struct node *node, struct request *request)
{
	const u8 *data = request->in.next;
	size_t len = request->in.left;
	size_t slots = len <= 10 ? FEW_PORTS : PORTS, step = len == 5 ? 1 : 2;
	u32 total = 0, start_ms = node_uptime_ms(node);
	struct state *state = node->state;

	if (len != 5 && len != 10 && len != 18 && len != SWITCHING_LONG)
		return BAD_PARAMETER;
	state->with_phase = len == SWITCHING_LONG && data[SWITCHING_PHASE_AT];
	for (int repeat = MAX(data[len - 1], 1); repeat && !output_full();
	     repeat--)
		for (size_t i = 0; i < slots * step; i += step)
			if (data[i] < MIN(slots, r2000_ports()))
				total += run_slot(node, request->code, data[i],
						  step == 2 ? data[i + 1] : 1);
	state->with_phase = false;
	if (quirk(MANUAL_V2_2))
		put32(&request->out, total);
	else
		put24(&request->out, total);
	put32(&request->out, node_uptime_ms(node) - start_ms);
	return OK;
}

static void remember(struct state *state, const struct tag *tag)
{
	unsigned int i = 0;

	while (i < state->buffered && state->buffer[i].tag != tag)
		i++;
	if (i == BUFFER_MAX)
		return;
	if (i == state->buffered) {
		state->buffer[state->buffered++].tag = tag;
		state->buffer[i].times = 0;
	}
	if (state->buffer[i].times < 0xff)
		state->buffer[i].times++;
}

int r2000_buffered(struct node *node, struct request *request)
{
	const struct view view = r2000_view(node, TAG_GEN2);
	struct state *state = node->state;
	size_t index = 0;
	struct tag *tag;
	u32 total = 0;

	if (missing(state->antenna))
		return ANTENNA_MISSING;
	for (; (tag = field_next(node, &view, &index)); total++)
		remember(state, tag);
	put8(&request->out, state->antenna);
	put16(&request->out, state->buffered);
	put16(&request->out, total ? READS_PER_S : 0);
	put32(&request->out, total);
	return OK;
}

int r2000_fetch(struct node *node, struct request *request)
{
	struct state *state = node->state;

	if (!state->buffered)
		return BUFFER_EMPTY;
	for (unsigned int i = 0; i < state->buffered; i++) {
		const struct tag *tag = state->buffer[i].tag;
		struct payload out = {};

		r2000_put_tag(&out, state->buffered, tag, NULL);
		if (quirk(SECOND_DIALECT)) {
			/* Its record has no count in front. */
			out.len -= 2;
			memmove(out.bytes, out.bytes + 2, out.len);
			put_wide_rssi_and_khz(&out, tag);
			put8(&out, tag->antenna);
		} else {
			PUT(&out, r2000_upper_antenna(tag) | rssi(tag),
			    r2000_channel_and_antenna(tag));
		}
		put8(&out, state->buffer[i].times);
		node_send(node, request->code, 0, &out);
	}
	if (request->code != FETCH_AND_CLEAR)
		return NO_REPLY;
	state->buffered = 0;
	return quirk(BUFFER_END) ? BUFFER_EMPTY : NO_REPLY;
}

int r2000_count(struct node *node, struct request *request)
{
	const struct state *state = node->state;

	put16(&request->out, state->buffered);
	return OK;
}

int r2000_clear(struct node *node, struct request *request)
{
	struct state *state = node->state;

	(void)request;
	state->buffered = 0;
	return OK;
}
