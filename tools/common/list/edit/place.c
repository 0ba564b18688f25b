// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/text.h"
#include "place.h"

#define NEW_COLUMNS_MAX 6

static const char *const headers[LIST_FIELDS] = {
	[LIST_FIELD_ACTIVE] = "Active",	    [LIST_FIELD_FROM] = "Valid from",
	[LIST_FIELD_UNTIL] = "Valid until", [LIST_FIELD_HOURS] = "Hours",
	[LIST_FIELD_DOORS] = "Doors",	    [LIST_FIELD_NAME] = "Name",
};

struct placing {
	struct list_layout layout; /* with the columns that are added */
	struct draft_cells cells;
	struct draft_cells header; /* only what is new */
	bool has_new_column;
	unsigned int free_column; /* no row has anything from here on */

	char id[LIST_PREFIX_TEXT_SIZE];
	char names[2][LIST_HOLDER_SIZE + LIST_PREFIX_TEXT_SIZE + 4];
	char numbered[LIST_CELLS_MAX][sizeof("Column 1024")];
};

static void set_field(struct placing *placing, enum list_field field,
		      const char *text)
{
	int *column = &placing->layout.columns[field];

	if (*column < 0 && text && *text) {
		*column = placing->free_column++;
		placing->layout.width = placing->free_column;
		placing->header.texts[*column] = headers[field];
		placing->has_new_column = true;
	}
	if (*column >= 0)
		placing->cells.texts[*column] = text;
}

static void set_active(struct placing *placing, const char *active)
{
	const int *columns = placing->layout.columns;

	if (!active)
		return;
	if (columns[LIST_FIELD_BLOCKED] >= 0)
		set_field(placing, LIST_FIELD_BLOCKED,
			  strcmp(active, "yes") ? "yes" : "no");
	if (columns[LIST_FIELD_BLOCKED] < 0 || columns[LIST_FIELD_ACTIVE] >= 0)
		set_field(placing, LIST_FIELD_ACTIVE, active);
}

/* So that no spreadsheet runs it, and no row becomes a comment. */
static char *guard(char *out, const char *name, int len)
{
	sprintf(out, "%s%.*s",
		len && strchr(LIST_GUARDED_STARTS, *name) ? "'" : "", len,
		name);
	return out;
}

static void set_name(struct placing *placing, const char *name)
{
	const int *columns = placing->layout.columns;
	enum list_field last = columns[LIST_FIELD_NAME] < 0 ?
				       LIST_FIELD_LAST_NAME :
				       LIST_FIELD_NAME;
	const char *space = strrchr(name, ' ');
	bool split =
		columns[LIST_FIELD_FIRST_NAME] >= 0 && columns[last] >= 0 &&
		(last != LIST_FIELD_NAME || columns[LIST_FIELD_LAST_NAME] < 0);

	if (!split) {
		set_field(placing, LIST_FIELD_NAME,
			  guard(placing->names[0], name, strlen(name)));
		return;
	}
	/* A second part that needs a guard would keep it when they are joined. */
	if (space && strchr(LIST_GUARDED_STARTS, space[1]))
		space = NULL;
	set_field(placing, LIST_FIELD_FIRST_NAME,
		  guard(placing->names[0], name, space ? space - name : 0));
	name = space ? space + 1 : name;
	set_field(placing, last, guard(placing->names[1], name, strlen(name)));
}

static void set_id(struct placing *placing, const char *name)
{
	const struct list_layout *layout = &placing->layout;
	char *id = placing->id, *comma = strchr(id, ',');

	if (layout->name_first) {
		sprintf(placing->names[0], "%s: %s", name, id);
		id = placing->names[0];
	} else if (layout->facility_column >= 0 && comma) {
		*comma = '\0';
		placing->cells.texts[layout->facility_column] = id;
		id = comma + 1;
	}
	placing->cells.texts[layout->id_column] = id;
}

static void add_header(struct placing *placing, const struct survey *survey,
		       const struct list_options *options, struct draft *draft)
{
	const struct list_layout *layout = &placing->layout;
	const char **texts = placing->header.texts;
	long long number;

	texts[layout->id_column] = layout->facility_column < 0 ? "ID" : "Card";
	if (options->column &&
	    !text_to_number(options->column, 1, LIST_CELLS_MAX, &number))
		texts[layout->id_column] = options->column;
	if (layout->facility_column >= 0)
		texts[layout->facility_column] = "Facility";
	if (survey->name_column)
		texts[survey->name_column - 1] = headers[LIST_FIELD_NAME];
	for (unsigned int i = 0; i < layout->width; i++) {
		snprintf(placing->numbered[i], sizeof(placing->numbered[i]),
			 "Column %u", i % LIST_CELLS_MAX + 1);
		texts[i] = texts[i] ?: placing->numbered[i];
	}
	draft_add_row(draft, survey->first_line, &placing->header);
}

/* Exports that were joined repeat the header, and must go on doing so. */
static void extend_header(struct placing *placing, struct draft *draft)
{
	struct draft_row header = { placing->layout.header_line,
				    placing->layout.header_lines };

	for (struct draft_row row = header; row.line;
	     row.line =
		     draft_find_again(draft, header, row.line + row.lines - 1))
		draft_set_cells(draft, row, &placing->header);
}

static int place(struct placing *placing, const struct edit *edit, bool is_new,
		 struct problem *problem)
{
	const char *name = edit->cells[LIST_FIELD_NAME];
	struct list_layout *layout = &placing->layout;

	if (placing->free_column > LIST_CELLS_MAX - NEW_COLUMNS_MAX - 1)
		return problem_set(problem, 0, "there is no room for a column");
	if (name && !layout->name_first)
		set_name(placing, name);
	set_active(placing, edit->cells[LIST_FIELD_ACTIVE]);
	for (enum list_field i = LIST_FIELD_FROM; i <= LIST_FIELD_DOORS; i++)
		set_field(placing, i, edit->cells[i]);
	if (layout->name_first &&
	    (placing->has_new_column || (is_new && !name)))
		return problem_set(
			problem, 0,
			"each row is a name and an id, so a new one needs a name and can have no rule; for rules, save the list with columns");
	if (is_new || (name && layout->name_first))
		set_id(placing, name);
	if (is_new)
		placing->cells.width = layout->width;
	return 0;
}

static unsigned int find_free_column(const struct list_layout *layout,
				     const struct survey *survey)
{
	int column = MAX(layout->width, survey->filled_width);

	/* --rule-columns may name one by its number that no row has yet. */
	for (enum list_field i = LIST_FIELD_ACTIVE; i <= LIST_FIELD_NAME; i++)
		column = MAX(column, layout->columns[i] + 1);
	return column;
}

/* Would anything be lost that the edit is not meant to replace? */
static int check_loss(const struct placing *placing, const struct edit *edit,
		      const struct draft_row *row, const struct survey *survey,
		      const struct draft *draft, struct problem *problem)
{
	const struct survey_place *place = survey->places.bytes;

	if (placing->layout.spaced_rules && placing->has_new_column)
		return problem_set(
			problem, 0,
			"the header names a rule, but spaces make no columns; put commas or tabs between them first");
	if (!row || !edit->cells[LIST_FIELD_NAME])
		return 0;
	if (placing->layout.name_first ?
		    place->has_comment :
		    survey->name_column &&
			    survey->name_column != place->name_column &&
			    draft_has_cell(draft, *row,
					   survey->name_column - 1))
		return problem_set(
			problem, row->line,
			"the name would overwrite other text in the row; change the file by hand");
	return 0;
}

int edit_place(const struct edit *edit, const struct draft_row *row,
	       const struct survey *survey, const struct list_options *options,
	       struct draft *draft, struct problem *problem)
{
	struct placing *placing = calloc(1, sizeof(*placing));
	struct list_layout *layout;
	bool blank;
	int result;

	if (!placing)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	layout = &placing->layout;
	*layout = draft->layout;
	blank = !layout->header_line && !survey->first_line;
	if (!layout->header_line && survey->widest > layout->width)
		layout->width = survey->widest;
	if (layout->width <= layout->id_column)
		layout->width = layout->id_column + 1;
	if (survey->name_column)
		layout->columns[LIST_FIELD_NAME] = survey->name_column - 1;
	edit_spell(placing->id, &edit->entry, options);
	placing->free_column = find_free_column(layout, survey);

	result = place(placing, edit, !row, problem) ?:
			 check_loss(placing, edit, row, survey, draft, problem);
	if (!result && layout->header_line && placing->has_new_column)
		extend_header(placing, draft);
	else if (!result && (placing->has_new_column || blank))
		add_header(placing, survey, options, draft);
	if (!result && row)
		draft_set_cells(draft, *row, &placing->cells);
	else if (!result)
		draft_add_row(draft, 0, &placing->cells);
	free(placing);
	return result;
}
