// SPDX-License-Identifier: GPL-2.0-only
/* An edit is read back before it counts, so the one reader of lists judges it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/list/rules/zone.h"
#include "place.h"

void edit_spell(char out[LIST_PREFIX_TEXT_SIZE], const struct list_entry *entry,
		const struct list_options *options)
{
	struct rfid_prefix prefix = { .bits = entry->prefix_bits };
	char text[ID_TEXT_SIZE];

	for (unsigned int i = 0; i < entry->len; i++)
		prefix.bytes[i] =
			entry->bytes[options->reversed ? entry->len - 1 - i : i];
	if (prefix.bits) {
		list_prefix_to_text(out, &prefix);
		return;
	}
	id_to_text(text, options->format, prefix.bytes, entry->len);
	/* Digits alone would pass for a decimal number, also in a spreadsheet. */
	sprintf(out, "%s%s",
		options->format == ID_FORMAT_HEX && !strpbrk(text, "ABCDEF") ?
			"0x" :
			"",
		text);
}

int edit_check_format(const struct list_layout *layout, struct problem *problem)
{
	if (!layout->other_format)
		return 0;
	return problem_set(
		problem, 0,
		"this is %s, and only text and CSV can be changed safely; change it with the program that made it, or save it as CSV",
		layout->other_format);
}

/* A row that has another id too only loses this one. */
static void remove_rows(const struct survey *survey, struct draft *draft)
{
	const struct survey_place *places = survey->places.bytes;
	unsigned int count = survey->place_count;

	for (unsigned int i = 0; i < count;) {
		const struct survey_place *first = &places[i];
		struct draft_cells cells = { 0 };

		for (; i < count && places[i].row.line == first->row.line; i++)
			cells.texts[places[i].column] = "";
		if (first->shared)
			draft_set_cells(draft, first->row, &cells);
		else
			draft_remove_row(draft, first->row);
	}
}

static bool sets_cells(const struct edit *edit)
{
	for (enum list_field i = 0; i < LIST_FIELDS; i++)
		if (edit->cells[i])
			return true;
	return false;
}

/* May the id's row be changed, with no doubt about what is meant? */
static int check_row(const struct edit *edit, const struct survey *survey,
		     struct problem *problem)
{
	const struct survey_place *place = survey->places.bytes;

	if (edit->kind == EDIT_ADD_ID)
		return problem_set(problem, place->row.line,
				   "the id is listed already");
	if (survey->place_count > 1 && sets_cells(edit))
		return problem_set(
			problem, place->row.line,
			"the id is listed %u times; remove it first, or give --also for one more row",
			survey->place_count);
	if (place->shared && sets_cells(edit))
		return problem_set(
			problem, place->row.line,
			"the id shares its row with another; remove it first, or give --also for a row of its own");
	if (survey->place_count == 1 && place->inactive &&
	    !edit->cells[LIST_FIELD_ACTIVE])
		return problem_set(
			problem, place->row.line,
			"the id is listed as inactive; say with --active yes or no whether it is to get in");
	return 0;
}

static bool adds_row(const struct edit *edit, const struct survey *before)
{
	return edit->kind == EDIT_ADD_ROW ||
	       (edit->kind != EDIT_REMOVE && !before->place_count);
}

static int change(const struct edit *edit, const struct survey *survey,
		  const struct list_options *options, struct draft *draft,
		  struct problem *problem)
{
	const struct survey_place *place = survey->places.bytes;

	if (edit->kind == EDIT_REMOVE) {
		remove_rows(survey, draft);
		return 0;
	}
	if (adds_row(edit, survey))
		return edit_place(edit, NULL, survey, options, draft, problem);
	return check_row(edit, survey, problem) ?:
		       edit_place(edit, &place->row, survey, options, draft,
				  problem);
}

/* Reads @text once more, only for what the survey notes. */
static int survey_again(struct survey *survey, struct edit_dates dates,
			const struct buffer *text,
			const struct list_options *options,
			struct problem *problem)
{
	struct list_options lenient = *options;
	struct list list;

	lenient.rules = false;
	lenient.allow_empty = true;
	free(survey->places.bytes);
	*survey = (struct survey){ .entry = survey->entry, .dates = dates };
	if (survey_read(survey, text, &lenient, &list, problem))
		return -1;
	list_free(&list);
	return 0;
}

/* Replaces @new if no date in it shows the @order any more. */
static int rewrite_dates(struct edit *edit, enum list_date_order order,
			 const struct list_layout *layout,
			 const struct list_options *options, struct buffer *new,
			 struct problem *problem)
{
	struct survey survey = { .entry = &edit->entry };
	struct buffer newer = { 0 };
	struct draft draft;
	struct edit_dates dates = { .watched = true,
				    .order = order,
				    .draft = &draft };
	int result;

	if (draft_init(&draft, new, layout))
		result = survey_again(&survey, dates, new, options, problem) ?:
				 draft_write(&draft, &newer, problem);
	else
		result = problem_set(problem, 0, "%s", strerror(ENOMEM));
	draft_free(&draft);
	free(survey.places.bytes);
	if (result || survey.dates.own_orders) {
		free(newer.bytes);
		return result;
	}
	edit->dates_rewritten = survey.dates.unclear;
	free(new->bytes);
	*new = newer;
	return 0;
}

static int write_new(struct edit *edit, struct survey *before,
		     const struct buffer *old,
		     const struct list_options *options, struct buffer *new,
		     struct problem *problem)
{
	struct list_options lenient = *options;
	struct edit_dates dates = { 0 };
	struct list_layout *layout;
	struct draft draft;
	struct list list;
	int result;

	/* The row that is to go may be the one with a bad rule. */
	lenient.rules &= edit->kind != EDIT_REMOVE;
	lenient.allow_empty = true;
	if (survey_read(before, old, &lenient, &list, problem))
		return -1;
	list_free(&list);
	layout = &list.layout;
	if (edit_check_format(layout, problem))
		return -1;
	if (!layout->delimiter)
		layout->delimiter = survey_new_delimiter(options);
	if (draft_init(&draft, old, layout))
		result = change(edit, before, options, &draft, problem) ?:
				 draft_write(&draft, new, problem);
	else
		result = problem_set(problem, 0, "%s", strerror(ENOMEM));
	draft_free(&draft);
	dates.order = edit_dates_at_stake(&before->dates);
	if (result || !dates.order)
		return result;
	return survey_again(before, dates, old, options, problem) ?:
		       rewrite_dates(edit, dates.order, layout, options, new,
				     problem);
}

static bool is_as_asked(const struct edit *edit, const struct survey *before,
			const struct survey *after)
{
	const char *name = edit->cells[LIST_FIELD_NAME];
	unsigned int places = before->place_count + adds_row(edit, before);

	if (edit->kind == EDIT_REMOVE)
		places = 0;
	return after->others == before->others &&
	       after->place_count == places &&
	       (!name || !*name || !strcmp(name, after->holder));
}

static int read_back(struct edit *edit, const struct survey *before,
		     struct survey *after, const struct buffer *new,
		     const struct list_options *options, struct list *list,
		     struct problem *problem)
{
	struct problem cause;

	after->dates.order = before->dates.order;
	if (survey_read(after, new, options, list, &cause))
		return problem_set(problem, 0,
				   "the changed list would be refused: %s",
				   cause.text);
	if (!is_as_asked(edit, before, after)) {
		list_free(list);
		return problem_set(
			problem, 0,
			"the changed list would not read back as it is meant; change the file by hand");
	}
	edit->old_rows = before->place_count;
	strcpy(edit->holder,
	       after->place_count ? after->holder : before->holder);
	return 0;
}

int edit_list(struct edit *edit, const struct buffer *old,
	      const struct list_options *options, struct buffer *new,
	      struct list *list, struct problem *problem)
{
	struct survey before = { .entry = &edit->entry }, after = before;
	int result;

	before.dates.watched =
		(edit->infers_order || list_infers_order(options)) &&
		zone_open();
	result = write_new(edit, &before, old, options, new, problem) ?:
			 read_back(edit, &before, &after, new, options, list,
				   problem);
	free(before.places.bytes);
	free(after.places.bytes);
	return result;
}
