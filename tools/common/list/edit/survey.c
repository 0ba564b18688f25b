// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "common/list/formats/csv.h"
#include "common/list/match.h"
#include "common/list/table.h"
#include "survey.h"

static bool is_reversed(const struct list_entry *label,
			const struct list_entry *other)
{
	struct rfid_id tag = { .len = label->len }, ids[2];

	memcpy(tag.bytes, label->bytes, label->len);
	return list_match_ids(0, &tag, ids) == 2 &&
	       !memcmp(ids[1].bytes, other->bytes, ids[1].len);
}

static bool is_same(const struct list_entry *one,
		    const struct list_entry *other)
{
	if (one->prefix_bits || other->prefix_bits)
		return one->prefix_bits == other->prefix_bits &&
		       !memcmp(one->bytes, other->bytes,
			       (one->prefix_bits + 7) / 8);
	return one->len == other->len &&
	       (!memcmp(one->bytes, other->bytes, one->len) ||
		is_reversed(one, other) || is_reversed(other, one));
}

/* A date counts as it would be rewritten. */
static uint64_t hash_rules(const struct survey *survey, uint64_t hash,
			   const struct table *table)
{
	const struct list_row *row = table->row;

	for (unsigned int i = 0; i < row->count; i++) {
		char iso[DATE_TEXT_SIZE];
		const char *cell;

		if (!list_field_is_rule(table->fields[i]) || !*row->cells[i])
			continue;
		cell = edit_dates_spell(&survey->dates, table, i, iso) ?:
			       row->cells[i];
		hash = catalog_hash(hash, &table->fields[i], 1);
		hash = catalog_hash(hash, cell, strlen(cell));
	}
	return hash;
}

/* A row that is read as one cell may have a delimiter too, as in a comment. */
static unsigned int filled_width(const struct table *table)
{
	char delimiter = *table->delimiter ?:
					     survey_new_delimiter(table->options);
	const char *at = table->row->text, *end = at + strlen(at);
	unsigned int width = 0;

	for (unsigned int count = 1; at < end; count++) {
		const char *stop = csv_cell_end(at, end, delimiter);

		if (at + strspn(at, " ") < stop)
			width = count;
		at = stop + 1;
	}
	return width;
}

static unsigned int name_column(const struct list_find *find)
{
	const struct list_row *row = find->table->row;

	if (find->table->names || !*find->holder)
		return 0;
	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (!strcmp(cell, find->holder) ||
		    (*cell == '\'' && !strcmp(cell + 1, find->holder)))
			return i + 1;
	}
	return 0;
}

static void note_shape(struct survey *survey, const struct list_find *find)
{
	const struct list_row *row = find->table->row;
	unsigned int width = filled_width(find->table);

	survey->first_line = survey->first_line ?: row->line;
	if (row->count > survey->widest)
		survey->widest = row->count;
	if (width > survey->filled_width)
		survey->filled_width = width;
	survey->name_column = survey->name_column ?: name_column(find);
}

static void note_other(struct survey *survey, const struct list_find *find)
{
	struct survey_place *places = survey->places.bytes;
	const struct list_entry *entry = find->entry;
	uint8_t key[LIST_KEY_SIZE];
	size_t len = list_match_key(key, entry->bytes, entry->len,
				    entry->prefix_bits);

	survey->others =
		hash_rules(survey, catalog_hash(survey->others + len, key, len),
			   find->table);
	survey->other_line = find->table->row->line;
	for (unsigned int i = survey->place_count;
	     i && places[i - 1].row.line == survey->other_line; i--)
		places[i - 1].shared = true;
}

static bool visit(void *context, const struct list_find *find)
{
	const struct buffer *rules = &find->table->roster.rows;
	const struct list_row *row = find->table->row;
	struct survey *survey = context;
	bool own = is_same(find->entry, survey->entry);
	struct survey_place *place;

	note_shape(survey, find);
	edit_dates_note(&survey->dates, find->table, own);
	if (!own) {
		note_other(survey, find);
		return true;
	}
	place = buffer_extend(&survey->places, sizeof(*place));
	if (!place)
		return false;
	survey->place_count++;
	place->row = (struct draft_row){ row->line, list_row_lines(row) };
	place->column = find->column;
	place->name_column = name_column(find);
	place->has_comment = strstr(row->text, " #") ||
			     strstr(row->text, " //");
	place->shared = survey->other_line == row->line;
	if (rules->len) {
		const struct roster_row *all = rules->bytes;

		place->inactive = all[rules->len / sizeof(*all) - 1].inactive;
	}
	if (*find->holder)
		strcpy(survey->holder, find->holder);
	return true;
}

int survey_read(struct survey *survey, const struct buffer *content,
		const struct list_options *options, struct list *list,
		struct problem *problem)
{
	struct list_options watched = *options;

	watched.visit = visit;
	watched.context = survey;
	return list_read_bytes(list, content, &watched, problem);
}
