// SPDX-License-Identifier: GPL-2.0-only
/* What the CL7206 stores: cached tags, the whitelist and firmware. */
#include "cl7206.h"

#define LOAD_WHITELIST 0x0121
#define LAST 0xffffffff
#define DOWNLOAD_CHUNK 512

enum {
	REPLAY_BEGINS,
	REPLAY_EMPTY,
	REPLAY_OVER
};

static void forget(struct settings *settings, unsigned int index)
{
	struct sighting *sighting = &settings->cache[index];

	settings->cached--;
	memmove(sighting, sighting + 1,
		(settings->cached - index) * sizeof(*sighting));
}

void cl7206_cache(struct node *node, struct sighting *sighting)
{
	struct settings *settings = node->settings;

	if (settings->cached == CACHE_MAX)
		forget(settings, 0);
	sighting->sequence = ++settings->sequence;
	settings->cache[settings->cached++] = *sighting;
}

int cl7206_replay(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	if (!settings->cached)
		return REPLAY_EMPTY;
	node_reply(node, request, REPLAY_BEGINS);
	for (unsigned int i = 0; i < settings->cached; i++) {
		struct payload out = {};

		cl7206_put_sighting(&out, &settings->cache[i], true);
		node_send(node, TAG_REPORT, 0, &out);
	}
	return REPLAY_OVER;
}

int cl7206_clear(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;

	(void)request;
	settings->cached = 0;
	return OK;
}

int cl7206_acknowledge(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u32 sequence = take32(&request->in);

	for (unsigned int i = 0; i < settings->cached; i++) {
		if (settings->cache[i].sequence == sequence) {
			forget(settings, i);
			node_log(node, "acknowledged %u", sequence);
			break;
		}
	}
	return NO_REPLY;
}

int cl7206_download(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;
	u32 offset = take32(&request->in);

	if (offset >= settings->whitelist_len) {
		put32(&request->out, LAST);
		return OK;
	}
	put32(&request->out, offset);
	put(&request->out, settings->whitelist + offset,
	    MIN(DOWNLOAD_CHUNK, settings->whitelist_len - offset));
	return OK;
}

static void begin_upload(struct state *state, u16 code)
{
	state->upload.code = code;
	state->upload.chunks = 0;
	state->upload.len = 0;
	state->upload.digest = 0;
}

/* No source says whether the index counts chunks or bytes, so both pass. */
static bool add_chunk(struct state *state, u32 index, struct cursor chunk)
{
	size_t len = state->upload.len;

	if (index != state->upload.chunks && index != len && index != LAST)
		return false;
	if (state->upload.code == LOAD_WHITELIST) {
		if (len + chunk.left > WHITELIST_MAX)
			return false;
		memcpy(state->upload.bytes + len, chunk.next, chunk.left);
	}
	state->upload.digest =
		digest_add(state->upload.digest, chunk.next, chunk.left);
	state->upload.len += chunk.left;
	state->upload.chunks++;
	return true;
}

static void end_upload(struct node *node)
{
	struct settings *settings = node->settings;
	struct state *state = node->state;
	size_t len = state->upload.len;

	if (state->upload.code == LOAD_WHITELIST) {
		memcpy(settings->whitelist, state->upload.bytes, len);
		settings->whitelist_len = len;
		node_log(node, "whitelist %zu", len);
	} else {
		settings->firmware_digests[state->upload.code & 1] =
			state->upload.digest;
		node_log(node, "firmware %zu", len);
	}
	state->upload.code = 0;
}

int cl7206_upload(struct node *node, struct request *request)
{
	struct cursor *in = &request->in;
	struct state *state = node->state;
	u32 index = take32(in);
	struct cursor chunk = in->left ? cl7206_take_var(in) : *in;
	bool added;

	if (!took_all(in))
		return MISSING;
	if (!index || state->upload.code != request->code)
		begin_upload(state, request->code);
	added = add_chunk(state, index, chunk);
	if (added && index == LAST)
		end_upload(node);
	put32(&request->out, index);
	put8(&request->out, added ? OK : FAILED);
	return OK;
}
