// SPDX-License-Identifier: GPL-2.0-only
/* The R2000's access to tags. Without a match it acts on all that it sees. */
#include "r2000.h"

#define READ_FAILED 0x32
#define WRITE_FAILED 0x33
#define LOCK_FAILED 0x34
#define KILL_FAILED 0x35
#define WRONG_PASSWORD 0x40
#define BAD_WORD_COUNT 0x42
#define BAD_BANK 0x43
#define BAD_AREA 0x44
#define BAD_ACTION 0x45
#define MATCH_TOO_LONG 0x4c
#define BAD_MATCH_SIZE 0x4d
#define BAD_MATCH_MODE 0x4e

#define READ_6B 0xb1
#define WRITE_6B 0xb2
#define LOCK_6B 0xb3
#define UID_6B_SIZE 8
#define LOCKED_6B 0xfe

struct job {
	enum gen2_result (*act)(struct tag *tag, const struct job *job);
	u8 failure;
	struct gen2_access access;
	const u8 *data;
	enum gen2_area area;
	enum gen2_lock lock;
};

int r2000_set_match(struct node *node, struct request *request)
{
	struct state *state = node->state;
	u8 clear = take8(&request->in), len = take8(&request->in);

	if (clear > 1)
		return BAD_MATCH_MODE;
	if (clear)
		len = 0;
	else if (len > RFID_ID_MAX)
		return MATCH_TOO_LONG;
	else if (!len || len != request->in.left)
		return BAD_MATCH_SIZE;
	state->match_len = len;
	memcpy(state->match, request->in.next, len);
	return OK;
}

int r2000_get_match(struct node *node, struct request *request)
{
	const struct state *state = node->state;

	put8(&request->out, !state->match_len);
	if (state->match_len)
		put8(&request->out, state->match_len);
	put(&request->out, state->match, state->match_len);
	return OK;
}

static struct tag *next_match(const struct node *node, size_t *index)
{
	const struct view view = r2000_view(node, TAG_GEN2);
	const struct state *state = node->state;
	struct tag *tag;

	while ((tag = field_next(node, &view, index)))
		if (state->match_len <= tag->id_len &&
		    !memcmp(tag->id, state->match, state->match_len))
			return tag;
	return NULL;
}

static unsigned int count_matches(const struct node *node)
{
	unsigned int count = 0;
	size_t index = 0;

	while (next_match(node, &index))
		count++;
	return count;
}

static u8 status_of(enum gen2_result result, u8 failure)
{
	if (result == GEN2_PASSWORD)
		return WRONG_PASSWORD;
	return result ? failure : OK;
}

static int change_each(struct node *node, const struct request *request,
		       const struct job *job)
{
	unsigned int count = count_matches(node);
	size_t index = 0;
	struct tag *tag;

	while ((tag = next_match(node, &index))) {
		struct payload out = {};

		r2000_put_tag(&out, count, tag, NULL);
		put8(&out, status_of(job->act(tag, job), job->failure));
		PUT(&out, r2000_channel_and_antenna(tag),
		    r2000_upper_antenna(tag) | 1);
		node_send(node, request->code, 0, &out);
	}
	return count ? NO_REPLY : NO_TAG;
}

/* Some readers take a password after the three bytes. */
int r2000_read(struct node *node, struct request *request)
{
	struct gen2_access access = { .bank = take8(&request->in) };
	enum gen2_result result = GEN2_NO_TAG;
	unsigned int count = 0;
	size_t index = 0;
	struct tag *tag;

	access.word = take8(&request->in);
	access.words = take8(&request->in);
	access.password = take32(&request->in);
	if (access.bank >= GEN2_BANKS)
		return BAD_BANK;
	while ((tag = next_match(node, &index))) {
		result = gen2_read(tag, &access, &(struct payload){});
		count += !result;
	}
	if (!count)
		return result == GEN2_NO_TAG ? NO_TAG :
					       status_of(result, READ_FAILED);

	for (index = 0; (tag = next_match(node, &index));) {
		struct payload data = {}, out = {};

		if (gen2_read(tag, &access, &data))
			continue;
		r2000_put_tag(&out, count, tag, &data);
		PUT(&out, data.len, r2000_channel_and_antenna(tag),
		    r2000_upper_antenna(tag) | 1);
		node_send(node, request->code, 0, &out);
	}
	return NO_REPLY;
}

static enum gen2_result write_one(struct tag *tag, const struct job *job)
{
	return gen2_write(tag, &job->access, job->data);
}

int r2000_write(struct node *node, struct request *request)
{
	struct job job = { .act = write_one, .failure = WRITE_FAILED };
	struct cursor *in = &request->in;

	job.access.password = take32(in);
	job.access.bank = take8(in);
	job.access.word = take8(in);
	job.access.words = take8(in);
	job.data = in->next;
	if (job.access.bank >= GEN2_BANKS)
		return BAD_BANK;
	if (!in->left || in->left != 2 * job.access.words)
		return BAD_WORD_COUNT;
	return change_each(node, request, &job);
}

static enum gen2_result lock_one(struct tag *tag, const struct job *job)
{
	return gen2_lock(tag, job->access.password, job->area, job->lock);
}

int r2000_lock(struct node *node, struct request *request)
{
	struct job job = { .act = lock_one, .failure = LOCK_FAILED };
	u8 area, action;

	job.access.password = take32(&request->in);
	area = take8(&request->in);
	action = take8(&request->in);
	if (area < 1 || area > GEN2_AREAS)
		return BAD_AREA;
	if (action >= GEN2_LOCKS)
		return BAD_ACTION;
	job.area = GEN2_AREAS - area;
	job.lock = gen2_lock_swapped(action);
	return change_each(node, request, &job);
}

static enum gen2_result kill_one(struct tag *tag, const struct job *job)
{
	return gen2_kill(tag, job->access.password);
}

int r2000_kill(struct node *node, struct request *request)
{
	struct job job = { .act = kill_one, .failure = KILL_FAILED };

	job.access.password = take32(&request->in);
	return change_each(node, request, &job);
}

int r2000_6b_inventory(struct node *node, struct request *request)
{
	const struct view view = r2000_view(node, TAG_6B);
	const struct state *state = node->state;
	unsigned int count = 0;
	size_t index = 0;
	struct tag *tag;

	for (; (tag = field_next(node, &view, &index)); count++) {
		struct payload out = {};

		field_report(tag);
		put8(&out, state->antenna);
		put(&out, tag->id, UID_6B_SIZE);
		node_send(node, request->code, 0, &out);
	}
	PUT(&request->out, state->antenna, MIN(count, 0xff));
	return OK;
}

static struct iso6b *find_6b(const struct node *node, const u8 *uid)
{
	const struct view view = r2000_view(node, TAG_6B);
	size_t index = 0;
	struct tag *tag;

	while ((tag = field_next(node, &view, &index)))
		if (!memcmp(tag->id, uid, UID_6B_SIZE))
			return tag->memory;
	return NULL;
}

/* Writing ends at the first locked byte. Returns how many were written. */
static u8 write_6b(struct iso6b *memory, u8 address, const struct cursor *data)
{
	u8 done = 0;

	for (; done < data->left && !memory->locked[address + done]; done++)
		memory->bytes[address + done] = data->next[done];
	return done;
}

int r2000_6b_access(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct iso6b *memory = find_6b(node, take(in, UID_6B_SIZE));
	const struct state *state = node->state;
	u8 address = take8(in), size = in->left ? take8(in) : 1;

	if (!memory)
		return NO_TAG;
	if (!size || address + size > ISO6B_SIZE ||
	    (request->code == WRITE_6B && in->left != size))
		return BAD_PARAMETER;

	put8(&request->out, state->antenna);
	if (request->code == READ_6B)
		put(&request->out, memory->bytes + address, size);
	else if (request->code == WRITE_6B)
		put8(&request->out, write_6b(memory, address, in));
	else
		put8(&request->out, memory->locked[address] ? LOCKED_6B : 0);
	if (request->code == LOCK_6B)
		memory->locked[address] = true;
	return OK;
}
