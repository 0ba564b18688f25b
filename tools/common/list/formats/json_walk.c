// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "common/list/row.h"
#include "json_walk.h"

static void advance(struct json_walk *walk, const char *to)
{
	for (; (walk->at = memchr(walk->at, '\n', to - walk->at)); walk->at++)
		walk->line++;
	walk->at = to;
}

char json_walk_peek(struct json_walk *walk)
{
	for (; *walk->at && strchr(" \t\r\n", *walk->at); walk->at++)
		walk->line += *walk->at == '\n';
	return *walk->at;
}

static int refuse_cut(const struct json_walk *walk)
{
	return problem_set(
		walk->problem, walk->line,
		"the JSON is cut off: what starts here does not end");
}

json_t *json_walk_value(struct json_walk *walk)
{
	size_t left, len;
	json_error_t error;
	json_t *value;

	json_walk_peek(walk);
	left = walk->end - walk->at;
	len = left < LIST_ROW_MAX ? left : LIST_ROW_MAX;
	value = json_loadb(walk->at, len,
			   JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK |
				   JSON_REJECT_DUPLICATES,
			   &error);
	if (value)
		advance(walk, walk->at + error.position);
	else if (len < left && error.position >= LIST_ROW_MAX - 4)
		problem_set(walk->problem, walk->line,
			    "the record is longer than 1 MiB");
	else if (json_error_code(&error) == json_error_premature_end_of_input)
		refuse_cut(walk);
	else
		problem_set(walk->problem,
			    walk->line + (error.line > 0 ? error.line - 1 : 0),
			    "this is not valid JSON: %s", error.text);
	return value;
}

/* Returns the closing quote, or the end of the text. */
static const char *skip_string(const char *at)
{
	for (at++; *(at += strcspn(at, "\"\\")) == '\\';)
		at += at[1] ? 2 : 1;
	return at;
}

int json_walk_skip(struct json_walk *walk)
{
	char first = json_walk_peek(walk);
	const char *at = walk->at;
	size_t depth = 0;

	if (first != '[' && first != '{' && first != '"') {
		json_t *value = json_walk_value(walk);

		json_decref(value);
		return value ? 0 : -1;
	}
	do {
		at += strcspn(at, "\"[]{}");
		if (*at == '"')
			at = skip_string(at);
		else
			depth += *at == '[' || *at == '{' ? 1 : -1;
		if (!*at++)
			return refuse_cut(walk);
	} while (depth);
	advance(walk, at);
	return 0;
}

struct json_items json_items_enter(struct json_walk *walk)
{
	struct json_items items = { .closer = json_walk_peek(walk) == '[' ?
						      ']' :
						      '}' };

	walk->at++;
	return items;
}

static int expect(struct json_walk *walk, char wanted)
{
	char next = json_walk_peek(walk);

	if (!next)
		return problem_set(walk->problem, walk->line,
				   "the JSON is cut off");
	if (next != wanted)
		return problem_set(
			walk->problem, walk->line,
			"this is not valid JSON: '%c' expected near '%.20s'",
			wanted, walk->at);
	walk->at++;
	return 0;
}

int json_items_next(struct json_items *items, struct json_walk *walk)
{
	json_items_end(items);
	if (json_walk_peek(walk) == items->closer) {
		walk->at += !!items->closer;
		return 0;
	}
	if (items->count++ && items->closer && expect(walk, ','))
		return -1;
	if (items->closer == '}') {
		struct json_walk quote = *walk;

		if (expect(&quote, '"'))
			return -1;
		items->key = json_walk_value(walk);
		if (!items->key || expect(walk, ':'))
			return -1;
	}
	json_walk_peek(walk);
	return 1;
}

void json_items_end(struct json_items *items)
{
	json_decref(items->key);
	items->key = NULL;
}
