// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/list/fields.h"
#include "json_row.h"

#define PATH_SIZE 256
#define NUMBER_SIZE 32
#define DEPTH_MAX 4

/* Where a value is in its record. */
struct place {
	struct list_row *row;
	struct json_columns *columns;
	struct problem *problem;
	char name[PATH_SIZE];
	char path[PATH_SIZE]; /* with the numbers of array items too */
};

int json_columns_init(struct json_columns *columns,
		      const struct list_options *options, unsigned long line,
		      struct problem *problem)
{
	*columns = (struct json_columns){ .places = json_object(),
					  .options = options };
	if (!columns->places)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	if (list_row_init(&columns->names, problem))
		return -1;
	list_row_start(&columns->names, line);
	return 0;
}

void json_columns_free(struct json_columns *columns)
{
	json_decref(columns->places);
	list_row_free(&columns->names);
}

static const char *text_of(const json_t *value, char number[NUMBER_SIZE])
{
	const char *text = number;

	if (json_is_string(value))
		text = json_string_value(value);
	else if (json_is_integer(value))
		snprintf(number, NUMBER_SIZE, "%" JSON_INTEGER_FORMAT,
			 json_integer_value(value));
	else if (json_is_real(value)) /* 12E4 must not pass for the id 120000 */
		snprintf(number, NUMBER_SIZE, "%.5E", json_real_value(value));
	else if (json_is_boolean(value))
		text = json_is_true(value) ? "true" : "false";
	else
		text = json_is_null(value)  ? "" :
		       json_is_array(value) ? "[...]" :
					      "{...}";
	return text;
}

static int set_cell(struct list_row *row, unsigned int column,
		    const json_t *value, struct problem *problem)
{
	char number[NUMBER_SIZE];

	return list_row_set(row, column, text_of(value, number), problem);
}

int json_row_of_values(struct list_row *row, const json_t *value,
		       unsigned long line, struct problem *problem)
{
	list_row_start(row, line);
	if (!json_is_array(value) && set_cell(row, 0, value, problem))
		return -1;
	for (size_t i = 0; i < json_array_size(value); i++)
		if (set_cell(row, i, json_array_get(value, i), problem))
			return -1;
	list_row_end(row);
	return 0;
}

static int add_leaf(struct place *place, const json_t *value)
{
	struct json_columns *columns = place->columns;
	json_t *column = json_object_get(columns->places, place->path);

	if (!column) {
		if (columns->count == LIST_CELLS_MAX)
			return problem_set(
				place->problem, place->row->line,
				"the records have more than %d different keys",
				LIST_CELLS_MAX);
		if (list_row_set(&columns->names, columns->count,
				 *place->name ? place->name : "value",
				 place->problem))
			return -1;
		column = json_integer(columns->count++);
		if (json_object_set_new_nocheck(columns->places, place->path,
						column))
			return problem_set(place->problem, 0, "%s",
					   strerror(ENOMEM));
	}
	return set_cell(place->row, json_integer_value(column), value,
			place->problem);
}

/* The bytes of one id, as in [4, 163, 43, 28], are not four card numbers. */
static bool has_items(const json_t *value)
{
	const json_t *first = json_array_get(value, 0);

	if (json_is_string(first))
		return json_string_length(first) > 4;
	return json_is_array(value) &&
	       !(json_is_integer(first) && json_integer_value(first) <= 255);
}

static bool is_rule(const struct place *place)
{
	const struct list_options *options = place->columns->options;

	return options->rules &&
	       list_field_is_rule(
		       list_field_of(options->rule_columns, place->name, 0));
}

/* The items are one rule. No items are no doors; an empty cell would be all. */
static int add_joined(struct place *place, const json_t *array)
{
	struct buffer text = { 0 };
	char number[NUMBER_SIZE];
	json_t *joined = NULL;
	int result;

	for (size_t i = 0; i < json_array_size(array); i++) {
		const char *item = text_of(json_array_get(array, i), number);

		buffer_add(&text, "; ", i ? 2 : 0);
		buffer_add(&text, item, strlen(item));
	}
	if (!text.failed)
		joined = text.len ? json_stringn(text.bytes, text.len) :
				    json_string("none");
	result = joined ?
			 add_leaf(place, joined) :
			 problem_set(place->problem, 0, "%s", strerror(ENOMEM));
	json_decref(joined);
	free(text.bytes);
	return result;
}

static int add_value(struct place *place, json_t *value, unsigned int depth)
{
	size_t name_len = strlen(place->name), path_len = strlen(place->path);
	const char *key;
	json_t *item;

	if (json_is_array(value) && is_rule(place))
		return add_joined(place, value);
	if (json_is_object(value) && !json_object_size(value) && is_rule(place))
		return add_leaf(place, value);
	if (depth == DEPTH_MAX || name_len > PATH_SIZE / 2 ||
	    path_len > PATH_SIZE / 2 ||
	    !(json_is_object(value) || has_items(value)))
		return add_leaf(place, value);
	for (size_t i = 0; i < json_array_size(value); i++) {
		place->name[name_len] = '\0';
		sprintf(place->path + path_len, "\t%zu", i);
		if (add_value(place, json_array_get(value, i), depth + 1))
			return -1;
	}
	json_object_foreach(value, key, item)
	{
		sprintf(place->name + name_len, "%s%.100s", name_len ? "." : "",
			key);
		sprintf(place->path + path_len, "\n%.100s", key);
		if (add_value(place, item, depth + 1))
			return -1;
	}
	return 0;
}

int json_row_add(struct list_row *row, struct json_columns *columns,
		 const char *name, json_t *value, struct problem *problem)
{
	struct place place = { .row = row,
			       .columns = columns,
			       .problem = problem };

	snprintf(place.name, sizeof(place.name), "%s", name);
	strcpy(place.path, place.name);
	return add_value(&place, value, 0);
}
