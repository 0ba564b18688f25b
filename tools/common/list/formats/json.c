// SPDX-License-Identifier: GPL-2.0-only
/*
 * JSON lists: an array of ids, records or rows; records one after another; or an
 * object whose keys are ids or names. The list may lie inside other objects.
 */
#include <string.h>

#include "choice.h"
#include "common/list/words.h"
#include "formats.h"
#include "json_row.h"
#include "json_walk.h"

#define NESTING_MAX 8
#define KEYS_MAX 10000 /* of the objects around the list */
#define ITEMS_MAX (2UL * RFID_LIST_IDS_MAX)

struct reader {
	struct table *table;
	struct list_row *row;
	struct json_columns columns;
	bool by_id; /* the keys of the list are its ids */

	/* The search for the list inside an object. */
	struct choice choice;
	struct json_walk found;
	unsigned int keys;
};

bool list_json_detect(const char *head, size_t len)
{
	char text[24];
	size_t used = 0, digits;

	/* Byte-order marks and the zeros of UTF-16 go with the spaces. */
	for (size_t i = 0; i < len && used < sizeof(text) - 1; i++)
		if (!strchr(" \t\r\n\xEF\xBB\xBF\xFE\xFF", head[i]))
			text[used++] = head[i];
	text[used] = '\0';
	if (used < 2 || (*text != '[' && *text != '{'))
		return false;
	/* A list in plain text may have a title such as [Staff] or [2026]. */
	digits = strspn(text + 1, "0123456789");
	if (*text == '[' && digits)
		return text[1 + digits] == ',' ||
		       !strcmp(text + 1 + digits, "]");
	return strchr(*text == '[' ? "{\"']" : "\"'}", text[1]) ||
	       (!strncmp(text, "[[", 2) && used > 2 &&
		strchr("\"0123456789", text[2]));
}

static bool is_id(const struct reader *reader, const json_t *key)
{
	return list_entry_is_likely(json_string_value(key),
				    reader->table->options);
}

/* {"04A32B1C": false} must not let that card in. */
static int check_mapped(struct reader *reader, const json_t *key,
			const json_t *value)
{
	const char *id = json_string_value(key);

	if (reader->by_id ? json_is_false(value) ||
				    (json_is_number(value) &&
				     !json_number_value(value)) ||
				    (json_is_string(value) &&
				     words_refuse(json_string_value(value))) :
			    words_refuse(id))
		return problem_set(
			reader->table->problem, reader->row->line,
			"\"%.60s\" reads as if its id is not to get in; remove it",
			id);
	return 0;
}

static int fill_record(struct reader *reader, json_t *key, json_t *value,
		       unsigned long line)
{
	struct problem *problem = reader->table->problem;

	list_row_start(reader->row, line);
	if (key &&
	    (check_mapped(reader, key, value) ||
	     json_row_add(reader->row, &reader->columns, "key", key, problem)))
		return -1;
	if (!key && !json_is_object(value))
		return problem_set(
			problem, line,
			"this is no record, unlike the first item of the list");
	if (json_row_add(reader->row, &reader->columns, "", value, problem))
		return -1;
	list_row_end(reader->row);
	return 0;
}

static int tell_keys(struct reader *reader)
{
	struct list_row keys = reader->columns.names;

	list_row_end(&keys);
	return table_set_keys(reader->table, &keys, reader->by_id ? 0 : -1);
}

enum pass {
	PASS_ROWS, /* the items are ids, or rows as in a CSV file */
	PASS_KEYS, /* only learn the keys, as the first record may lack some */
	PASS_RECORDS,
};

static int take_item(struct reader *reader, enum pass pass, json_t *key,
		     json_t *value, unsigned long line)
{
	unsigned int known = reader->columns.count;
	struct table *table = reader->table;

	if (pass != PASS_ROWS) {
		if (fill_record(reader, key, value, line))
			return -1;
		if (pass == PASS_KEYS)
			return 0;
		if (reader->columns.count > known && tell_keys(reader))
			return -1;
	} else if (key) {
		/* A name and its id. */
		list_row_start(reader->row, line);
		if (check_mapped(reader, key, value) ||
		    json_row_of_values(reader->row, value, line,
				       table->problem))
			return -1;
	} else if (json_row_of_values(reader->row, value, line,
				      table->problem)) {
		return -1;
	}
	return table_take_row(table, reader->row);
}

static int take_items(struct reader *reader, struct json_walk walk,
		      struct json_items items, enum pass pass)
{
	int got;

	while ((got = json_items_next(&items, &walk)) > 0) {
		unsigned long line = walk.line;
		json_t *value;

		if (pass == PASS_KEYS && items.count > LIST_PROBE_ROWS)
			break;
		if (items.count > ITEMS_MAX) {
			got = problem_set(walk.problem, line,
					  "more than the limit of %lu items",
					  ITEMS_MAX);
			break;
		}
		value = json_walk_value(&walk);
		got = value ? take_item(reader, pass, items.key, value, line) :
			      -1;
		json_decref(value);
		if (got)
			break;
	}
	json_items_end(&items);
	return got < 0 ? -1 : 0;
}

static int take_list(struct reader *reader, struct json_walk walk,
		     struct json_items items)
{
	struct json_items first = items;
	struct json_walk ahead = walk;
	int got = json_items_next(&first, &ahead);

	reader->by_id = got > 0 && first.key && is_id(reader, first.key);
	json_items_end(&first);
	if (got <= 0)
		return got;
	if (!reader->by_id && json_walk_peek(&ahead) != '{')
		return take_items(reader, walk, items, PASS_ROWS);
	return json_columns_init(&reader->columns, reader->table->options, ahead.line, walk.problem) ?:
		       take_items(reader, walk, items, PASS_KEYS) ?:
		       tell_keys(reader)			  ?:
		       take_items(reader, walk, items, PASS_RECORDS);
}

static int take_container(struct reader *reader, struct json_walk walk)
{
	struct json_items items = json_items_enter(&walk);

	return take_list(reader, walk, items);
}

static bool names_ids(const struct reader *reader, const char *key)
{
	const char *column = reader->table->options->column;

	return words_rank(key) >= WORDS_TAG ||
	       (column && words_equal(key, column));
}

static bool shows_ids(const struct reader *reader, json_t *value)
{
	const char *key;
	char number[24];
	json_t *item;

	if (json_is_integer(value)) {
		snprintf(number, sizeof(number), "%" JSON_INTEGER_FORMAT,
			 json_integer_value(value));
		return reader->table->options->format_given &&
		       list_entry_is_likely(number, reader->table->options);
	}
	for (size_t i = 0; i < json_array_size(value); i++)
		if (shows_ids(reader, json_array_get(value, i)))
			return true;
	json_object_foreach(value, key,
			    item) if (names_ids(reader, key) ||
				      shows_ids(reader, item)) return true;
	return json_is_string(value) && is_id(reader, value);
}

/* An array that is empty counts, or the list would change when it is emptied. */
static bool may_be_list(const struct reader *reader, struct json_walk walk,
			const char *name)
{
	struct json_items items = json_items_enter(&walk);
	bool found = false;

	while (!found && items.count < LIST_PROBE_ROWS &&
	       json_items_next(&items, &walk) > 0) {
		json_t *value;

		if (items.key) {
			found = is_id(reader, items.key);
			break;
		}
		value = json_walk_value(&walk);
		/* What cannot be parsed must not be passed over for another array. */
		found = !value || shows_ids(reader, value);
		json_decref(value);
	}
	json_items_end(&items);
	return found ||
	       (items.closer == ']' && !items.count &&
		strcasecmp(name, "errors") && strcasecmp(name, "warnings"));
}

static bool is_wanted(const char *wanted, const char *path, const char *key)
{
	return !strcasecmp(wanted, path) || !strcasecmp(wanted, key);
}

/*
 * Notes the lists in the object at @walk, and in @record whether it has an id of
 * its own. Returns 0, -1, or 1 if it has too many keys to be around a list.
 */
static int find_lists(struct reader *reader, struct json_walk *walk,
		      const char *above, unsigned int depth, bool *record)
{
	const char *wanted = reader->table->options->json_key;
	struct json_items items = json_items_enter(walk);
	int got = 0;

	while (reader->keys++ < KEYS_MAX &&
	       (got = json_items_next(&items, walk)) > 0) {
		const char *key = json_string_value(items.key);
		char next = json_walk_peek(walk), path[128];
		bool nested = next == '[' || next == '{';
		bool list;

		snprintf(path, sizeof(path), "%s%s%s", above, *above ? "." : "",
			 key);
		list = nested && (wanted ? is_wanted(wanted, path, key) :
					   may_be_list(reader, *walk, key));
		if (list) {
			reader->found = *walk;
			choice_add(&reader->choice, path);
		}
		if (record && !nested && names_ids(reader, key))
			*record = true;
		got = !list && next == '{' && depth < NESTING_MAX ?
			      find_lists(reader, walk, path, depth + 1, NULL) :
			      json_walk_skip(walk);
		if (got)
			break;
	}
	json_items_end(&items);
	return reader->keys > KEYS_MAX ? 1 : got;
}

static int take_object(struct reader *reader, struct json_walk walk)
{
	const char *wanted = reader->table->options->json_key;
	struct choice *choice = &reader->choice;
	struct json_walk ahead = walk;
	bool record = false;
	int got;

	if (!wanted && may_be_list(reader, walk, ""))
		return take_container(reader, walk);
	got = find_lists(reader, &ahead, "", 0, &record);
	if (got < 0)
		return -1;
	if (wanted && !choice->count)
		return choice_refuse(choice, reader->table, wanted);
	if (got && choice->count)
		return problem_set(
			walk.problem, ahead.line,
			"more than the limit of %d keys stand beside the list",
			KEYS_MAX);
	if (!choice->count)
		return record ? take_list(reader, walk,
					  (struct json_items){ 0 }) :
				take_container(reader, walk);
	if ((!wanted || choice->count > 1) &&
	    choice_check(choice, reader->table))
		return -1;
	if (record && !wanted)
		return problem_set(
			walk.problem, 0,
			"this could be one record, or a list under %s; put it in [ ], or name the key with %s",
			choice->names, choice->hint);
	choice_tell(choice, reader->table, choice->first);
	return take_container(reader, reader->found);
}

static int take_document(struct reader *reader, struct json_walk walk)
{
	const char *wanted = reader->table->options->json_key;
	char first = json_walk_peek(&walk);
	struct json_walk after = walk;

	if (json_walk_skip(&after))
		return -1;
	if (first == '{' && !json_walk_peek(&after))
		return take_object(reader, walk);
	if (wanted)
		return choice_refuse(&reader->choice, reader->table, wanted);
	if (first == '{')
		return take_list(reader, walk, (struct json_items){ 0 });
	if (first != '[' || json_walk_peek(&after))
		return problem_set(
			walk.problem, after.line,
			"this is not valid JSON: more follows the end of the list");
	return take_container(reader, walk);
}

int list_json_read(struct table *table, struct list_row *row, const char *text,
		   size_t len)
{
	struct reader reader = {
		.table = table,
		.row = row,
		.choice = { .kind = "key",
			    .hint = LIST_HINT(table->options, "--json-key",
					      "list_json_key") },
	};
	int result =
		take_document(&reader, (struct json_walk){ text, text + len, 1,
							   table->problem });

	json_columns_free(&reader.columns);
	return result;
}
