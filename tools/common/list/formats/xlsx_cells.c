// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "common/hex.h"
#include "xlsx_cells.h"

#define SHEET_ROWS_MAX 1048576

/* The text of a shared string or a cell, which may come in several runs. */
struct runs {
	struct xlsx_file *file;
	struct xlsx_bytes *to;
	bool open;
	bool phonetic; /* a reading aid, which is no part of the text */
};

struct strings {
	struct runs runs; /* first, for add_text() */
	struct xlsx_shared *shared;
	uint32_t start;
};

struct sheet {
	struct runs runs; /* likewise */
	const struct xlsx_shared *shared;
	struct list_row *row;
	enum xlsx_step (*take)(void *context);
	void *context;
	unsigned long *merged;

	bool in_row;
	unsigned long line;
	unsigned long column; /* of the cell in hand, from 1 */
	char type[12];
	unsigned long style;
	bool has_formula;
	struct xlsx_bytes value;
};

static void mark_run(struct runs *runs, const char *name, bool starts)
{
	if (!strcmp(name, "rPh"))
		runs->phonetic = starts;
	else if ((*name == 't' || *name == 'v') && !name[1])
		runs->open = starts && !runs->phonetic;
}

static enum xlsx_step add_text(void *context, const char *text, size_t len)
{
	struct runs *runs = context;

	return runs->open ? xlsx_append(runs->file, runs->to, text, len) :
			    XLSX_GO_ON;
}

/* Characters that XML cannot hold are written as _x000D_. Returns the new length. */
static size_t unescape(char *text)
{
	char *out = text;

	for (const char *at = text; *at; at++) {
		if (!strncmp(at, "_x00", 4) && hex_digit(at[4]) >= 0 &&
		    hex_digit(at[4]) < 8 && hex_digit(at[5]) >= 0 &&
		    at[6] == '_' && strncmp(at + 4, "00", 2)) {
			*out++ = hex_digit(at[4]) << 4 | hex_digit(at[5]);
			at += 6;
		} else {
			*out++ = *at;
		}
	}
	*out = '\0';
	return out - text;
}

static enum xlsx_step start_string(void *context, const char *name,
				   const char **attributes)
{
	(void)attributes;
	mark_run(context, name, true);
	return XLSX_GO_ON;
}

static enum xlsx_step end_string(void *context, const char *name)
{
	struct strings *strings = context;
	struct xlsx_bytes *all = &strings->shared->strings;

	mark_run(context, name, false);
	if (strcmp(name, "si"))
		return XLSX_GO_ON;
	if (all->len > strings->start)
		all->len =
			strings->start + unescape(all->bytes + strings->start);
	if (xlsx_append(strings->runs.file, all, "", 1) ||
	    xlsx_append(strings->runs.file, &strings->shared->offsets,
			&strings->start, sizeof(strings->start)))
		return XLSX_FAILED;
	strings->start = all->len;
	return XLSX_ITEM_DONE;
}

int xlsx_read_strings(struct xlsx_file *file, const char *path,
		      struct xlsx_shared *shared)
{
	static const struct xlsx_handlers handlers = { start_string, end_string,
						       add_text };
	struct strings strings = { .runs = { .file = file,
					     .to = &shared->strings },
				   .shared = shared };

	return xlsx_read_part(file, path, &handlers, &strings);
}

static enum xlsx_step start_row(struct sheet *sheet, const char **attributes)
{
	const char *number = xlsx_attribute(attributes, "r");
	unsigned long line = *number ? strtoul(number, NULL, 10) :
				       sheet->line + 1;

	if (line <= sheet->line)
		return xlsx_refuse_damage(sheet->runs.file,
					  "its rows are out of order");
	if (line > SHEET_ROWS_MAX)
		return problem_set(sheet->runs.file->problem, 0,
				   "more than the limit of %d rows",
				   SHEET_ROWS_MAX);
	sheet->in_row = true;
	sheet->line = line;
	sheet->column = 0;
	list_row_start(sheet->row, line);
	return XLSX_GO_ON;
}

/* Takes the letters of a place such as C12. */
static unsigned long take_column(const char **place)
{
	unsigned long column = 0;

	for (int i = 0; i < 4 && **place >= 'A' && **place <= 'Z'; i++)
		column = 26 * column + *(*place)++ - 'A' + 1;
	return column;
}

static void note_merge(struct sheet *sheet, const char *range)
{
	unsigned long first = take_column(&range),
		      top = strtoul(range, NULL, 10);
	unsigned long last;

	range = strchr(range, ':');
	if (!range++ || !first)
		return;
	last = take_column(&range);
	if (strtoul(range, NULL, 10) == top)
		return;
	for (; first <= last && first <= LIST_CELLS_MAX; first++)
		if (sheet->merged[first - 1] < top)
			sheet->merged[first - 1] = top;
}

static enum xlsx_step start_cell(struct sheet *sheet, const char **attributes)
{
	const char *place = xlsx_attribute(attributes, "r");
	unsigned long column = *place ? take_column(&place) : sheet->column + 1;

	if (column <= sheet->column)
		return xlsx_refuse_damage(sheet->runs.file,
					  "its cells are out of order");
	sheet->column = column;
	*stpncpy(sheet->type, xlsx_attribute(attributes, "t"),
		 sizeof(sheet->type) - 1) = '\0';
	sheet->style = strtoul(xlsx_attribute(attributes, "s"), NULL, 10);
	sheet->has_formula = false;
	sheet->value.len = 0;
	return XLSX_GO_ON;
}

static enum xlsx_step start_in_sheet(void *context, const char *name,
				     const char **attributes)
{
	struct sheet *sheet = context;

	if (!strcmp(name, "row"))
		return start_row(sheet, attributes);
	if (sheet->merged && !sheet->in_row && !strcmp(name, "mergeCell"))
		note_merge(sheet, xlsx_attribute(attributes, "ref"));
	if (!sheet->in_row)
		return XLSX_ITEM_DONE;
	if (!strcmp(name, "c"))
		return start_cell(sheet, attributes);
	sheet->has_formula |= !strcmp(name, "f");
	mark_run(&sheet->runs, name, true);
	return XLSX_GO_ON;
}

static const char *shared_string(const struct xlsx_shared *shared,
				 const char *number)
{
	char *end;
	unsigned long index = strtoul(number, &end, 10);
	uint32_t offset;

	if (*end || index >= shared->offsets.len / sizeof(offset))
		return NULL;
	memcpy(&offset, shared->offsets.bytes + index * sizeof(offset),
	       sizeof(offset));
	return shared->strings.bytes + offset;
}

static enum xlsx_step end_cell(struct sheet *sheet)
{
	struct xlsx_file *file = sheet->runs.file;
	const char *text = sheet->value.bytes;
	char number[XLSX_NUMBER_SIZE];

	if (!sheet->value.len) {
		/* Only a spreadsheet can tell what such a formula gives. */
		text = sheet->has_formula && strcmp(sheet->type, "str") ?
			       "=(a formula that was never calculated)" :
			       "";
	} else if (!strcmp(sheet->type, "s")) {
		text = shared_string(sheet->shared, text);
		if (!text)
			return xlsx_refuse_damage(file,
						  "a cell's string is missing");
		if (xlsx_count_unpacked(file, strlen(text)))
			return XLSX_FAILED;
	} else if (!strcmp(sheet->type, "b")) {
		text = *text == '0' ? "FALSE" : "TRUE";
	} else if (!*sheet->type || !strcmp(sheet->type, "n")) {
		text = xlsx_number_text(number, text, sheet->style,
					sheet->shared);
	} else {
		unescape(sheet->value.bytes);
	}
	return list_row_set(sheet->row, sheet->column - 1, text, file->problem);
}

static enum xlsx_step end_in_sheet(void *context, const char *name)
{
	struct sheet *sheet = context;

	if (!sheet->in_row)
		return XLSX_GO_ON;
	if (!strcmp(name, "c"))
		return end_cell(sheet);
	mark_run(&sheet->runs, name, false);
	if (strcmp(name, "row"))
		return XLSX_GO_ON;
	sheet->in_row = false;
	list_row_end(sheet->row);
	return (sheet->row->filled ? sheet->take(sheet->context) : 0) ?:
		       XLSX_ITEM_DONE;
}

int xlsx_read_sheet(struct xlsx_file *file, const char *path,
		    const struct xlsx_shared *shared, struct list_row *row,
		    unsigned long merged[LIST_CELLS_MAX],
		    enum xlsx_step (*take)(void *context), void *context)
{
	static const struct xlsx_handlers handlers = { start_in_sheet,
						       end_in_sheet, add_text };
	struct sheet sheet = {
		.runs = { .file = file, .to = &sheet.value },
		.shared = shared,
		.row = row,
		.take = take,
		.context = context,
		.merged = merged,
	};
	int result = xlsx_read_part(file, path, &handlers, &sheet);

	free(sheet.value.bytes);
	return result;
}
