// SPDX-License-Identifier: GPL-2.0-only
/* Making tags, from a description or a number. */
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "../bus/stream.h"
#include "../tags/gen2.h"
#include "../tags/mifare.h"
#include "../tags/vicinity.h"
#include "common/hex.h"
#include "common/text.h"
#include "populate.h"

#define DEFAULT_RSSI_DBM (-60)
#define LENGTH(n) (1ULL << (n))
#define WHOLE_WORDS 0x5555555555555554ULL

static const struct tag_model models[TAG_TYPES] = {
	[TAG_GEN2] = { "gen2", WHOLE_WORDS, sizeof(struct gen2), gen2_format },
	[TAG_6B] = { "6b", LENGTH(8), sizeof(struct iso6b), iso6b_format },
	[TAG_GB] = { "gb", WHOLE_WORDS, sizeof(struct gen2), gen2_format },
	[TAG_CLASSIC_1K] = { "classic1k", LENGTH(4) | LENGTH(7), 1024,
			     classic_format },
	[TAG_CLASSIC_4K] = { "classic4k", LENGTH(4) | LENGTH(7), 4096,
			     classic_format },
	[TAG_ULTRALIGHT] = { "ultralight", LENGTH(7), sizeof(struct ultralight),
			     ultralight_format },
	[TAG_DESFIRE] = { "desfire", LENGTH(4) | LENGTH(7) | LENGTH(10), 0,
			  NULL },
	[TAG_TYPE_B] = { "typeb", LENGTH(4), 0, NULL },
	[TAG_ISO15693] = { "iso15693", LENGTH(8), sizeof(struct vicinity),
			   NULL },
	[TAG_EM4100] = { "em4100", LENGTH(5), 0, NULL },
};

/* What a description says. */
struct wish {
	u8 id[RFID_ID_MAX];
	u8 tid[GEN2_TID_MAX];
	ssize_t id_len;
	ssize_t tid_len;
	int type; /* -1 if not said */
	long long antenna;
	long long rssi_dbm;
	struct node *node;
};

static bool fits(int type, size_t id_len)
{
	const struct family *family = options.family;

	return family->tag_types & BIT(type) &&
	       models[type].id_lengths & LENGTH(id_len) &&
	       (!family->id_len || family->id_len == id_len);
}

static int guess_type(size_t id_len)
{
	if (fits(TAG_ULTRALIGHT, id_len))
		return TAG_ULTRALIGHT;
	for (int type = 0; type < TAG_TYPES; type++)
		if (fits(type, id_len))
			return type;
	return -1;
}

static int parse_type(struct wish *wish, const char *name,
		      struct problem *problem)
{
	for (wish->type = 0; wish->type < TAG_TYPES; wish->type++)
		if (!strcasecmp(name, models[wish->type].name) &&
		    options.family->tag_types & BIT(wish->type))
			return 0;
	return problem_set(problem, 0, "%s reads no tags of type '%s'",
			   options.proto->name, name);
}

static int parse_key(struct wish *wish, char *value, struct problem *problem)
{
	const char *key = strsep(&value, "=");

	if (!value)
		return problem_set(problem, 0, "'%s' is not KEY=VALUE", key);
	if (!strcasecmp(key, "type"))
		return parse_type(wish, value, problem);
	if (!strcasecmp(key, "antenna"))
		return parse_number(key, value, 1, ANTENNAS_MAX, &wish->antenna,
				    problem);
	if (!strcasecmp(key, "rssi"))
		return parse_number(key, value, RSSI_MIN, RSSI_MAX,
				    &wish->rssi_dbm, problem);
	if (!strcasecmp(key, "address")) {
		wish->node = node_named(value, problem);
		return wish->node ? 0 : -1;
	}
	if (strcasecmp(key, "tid"))
		return problem_set(problem, 0, "a tag has no key '%s'", key);
	wish->tid_len = hex_parse(value, wish->tid, sizeof(wish->tid), problem);
	return wish->tid_len < 0 ? -1 : 0;
}

static int parse_wish(struct wish *wish, const char *description,
		      struct problem *problem)
{
	char text[512], *rest = text;

	if (snprintf(text, sizeof(text), "%s", description) >=
	    (int)sizeof(text))
		return problem_set(problem, 0, "the description is too long");
	wish->id_len = hex_parse(strsep(&rest, ","), wish->id, sizeof(wish->id),
				 problem);
	if (wish->id_len < 0)
		return -1;
	while (rest)
		if (parse_key(wish, strsep(&rest, ","), problem))
			return -1;
	return 0;
}

static struct tag *find(const u8 *id, size_t len, const struct node *node)
{
	struct tag *tag;

	for (size_t i = 0; (tag = field_tag(i)); i++)
		if (tag->id_len == len && !memcmp(tag->id, id, len) &&
		    (!node || tag->node == node))
			return tag;
	return NULL;
}

/* The tag is not yet present, and has yet to be formatted. */
static struct tag *create(enum tag_type type, struct node *node)
{
	struct tag *tag = allocate(sizeof(*tag));

	if (!field_add(tag)) {
		free(tag);
		return NULL;
	}
	tag->type = type;
	tag->model = &models[type];
	tag->node = node;
	tag->memory = allocate(models[type].memory_size);
	return tag;
}

static struct tag *create_wished(const struct wish *wish,
				 struct problem *problem)
{
	int type = wish->type < 0 ? guess_type(wish->id_len) : wish->type;
	struct tag *tag;

	if (type < 0 || !fits(type, wish->id_len)) {
		problem_set(problem, 0,
			    "%s reads no such tag with %zd id bytes",
			    options.proto->name, wish->id_len);
		return NULL;
	}
	tag = create(type, wish->node);
	if (!tag) {
		problem_set(problem, 0, "more than %d tags", TAGS_MAX);
		return NULL;
	}
	tag->id_len = wish->id_len;
	memcpy(tag->id, wish->id, wish->id_len);
	tag_format(tag);
	return tag;
}

struct tag *tag_add(const char *description, struct problem *problem)
{
	struct wish wish = {
		.type = -1,
		.antenna = 1,
		.rssi_dbm = DEFAULT_RSSI_DBM,
		.node = node_at(0),
	};
	struct tag *tag;

	if (parse_wish(&wish, description, problem))
		return NULL;
	tag = find(wish.id, wish.id_len, wish.node);
	if (tag && wish.type >= 0 && (int)tag->type != wish.type) {
		problem_set(problem, 0, "a tag of type %s has that id",
			    models[tag->type].name);
		return NULL;
	}
	tag = tag ?: create_wished(&wish, problem);
	if (!tag)
		return NULL;
	if (wish.tid_len && tag->type == TAG_GEN2)
		gen2_set_tid(tag, wish.tid, wish.tid_len);
	tag_move(tag, wish.antenna, wish.rssi_dbm);
	streams_wake();
	return tag;
}

struct tag *tag_named(const char *text, struct problem *problem)
{
	u8 id[RFID_ID_MAX];
	ssize_t len = hex_parse(text, id, sizeof(id), problem);
	struct tag *tag = len < 0 ? NULL : find(id, len, NULL);

	if (len >= 0 && !tag)
		problem_set(problem, 0, "there is no such tag");
	return tag;
}

void tag_generate(unsigned int count)
{
	/* The first that the reader can read is used. */
	static const struct pattern {
		enum tag_type type;
		u8 len;
		u8 id[12];
	} patterns[] = {
		{ TAG_GEN2, 12, { 0xe2, 0x80, 0x11, 0x70 } },
		{ TAG_CLASSIC_1K, 4, { 0xa0 } },
		{ TAG_ISO15693, 8, { 0xe0 } },
		{ TAG_EM4100, 5, { 0x12 } },
	};
	const struct pattern *pattern = patterns;

	while (count && !fits(pattern->type, pattern->len))
		if (++pattern == patterns + ARRAY_SIZE(patterns))
			die(EXIT_USAGE, "name the tags of %s with --tag",
			    options.proto->name);
	for (unsigned int number = 1; number <= count; number++) {
		struct tag *tag = create(pattern->type, node_at(0));

		if (!tag)
			die(EXIT_USAGE, "more than %d tags", TAGS_MAX);
		tag->id_len = pattern->len;
		memcpy(tag->id, pattern->id, pattern->len);
		tag_number(tag, number);
		tag_move(tag, 1, DEFAULT_RSSI_DBM);
	}
}
