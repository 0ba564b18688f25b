// SPDX-License-Identifier: GPL-2.0-only
/* Workbooks as ECMA-376 defines them: finds the parts, and the sheet with the list. */
#include <stdlib.h>
#include <string.h>

#include "choice.h"
#include "common/text.h"
#include "formats.h"
#include "xlsx_cells.h"

#define SHEETS_MAX 255

struct sheet {
	char name[128];
	char relation[64];
	char path[XLSX_PATH_SIZE]; /* empty for a chart */
	bool hidden;
};

struct book {
	struct xlsx_file file;
	struct xlsx_shared shared;
	struct table *table;
	struct list_row *row;

	char path[XLSX_PATH_SIZE];
	int folder_len; /* of that path */
	char strings_path[XLSX_PATH_SIZE];
	char styles_path[XLSX_PATH_SIZE];
	struct sheet sheets[SHEETS_MAX];
	unsigned int sheet_count;

	/* Of the sheet that is being looked at. */
	unsigned int rows_seen;
	bool shows_ids;
	unsigned long merged[LIST_CELLS_MAX];
};

static enum xlsx_step start_relation(void *context, const char *name,
				     const char **attributes)
{
	const char *type = strrchr(xlsx_attribute(attributes, "Type"), '/');
	const char *target = xlsx_attribute(attributes, "Target");
	struct book *book = context;
	char path[XLSX_PATH_SIZE];

	if (strcmp(name, "Relationship") || !type)
		return XLSX_GO_ON;
	snprintf(path, sizeof(path), "%.*s%s",
		 *target == '/' ? 0 : book->folder_len, book->path,
		 target + (*target == '/'));
	if (!strcmp(type, "/officeDocument") && !*book->path)
		strcpy(book->path, path);
	else if (!strcmp(type, "/sharedStrings"))
		strcpy(book->strings_path, path);
	else if (!strcmp(type, "/styles"))
		strcpy(book->styles_path, path);
	for (unsigned int i = 0;
	     !strcmp(type, "/worksheet") && i < book->sheet_count; i++)
		if (!strcmp(book->sheets[i].relation,
			    xlsx_attribute(attributes, "Id")))
			strcpy(book->sheets[i].path, path);
	return XLSX_GO_ON;
}

static enum xlsx_step start_in_book(void *context, const char *name,
				    const char **attributes)
{
	const char *value = xlsx_attribute(attributes, "date1904");
	struct book *book = context;
	struct sheet *sheet;

	book->shared.from_1904 |= !strcmp(value, "1") || !strcmp(value, "true");
	if (strcmp(name, "sheet"))
		return XLSX_GO_ON;
	if (book->sheet_count == SHEETS_MAX)
		return problem_set(book->file.problem, 0,
				   "more than the limit of %d sheets",
				   SHEETS_MAX);
	sheet = &book->sheets[book->sheet_count++];
	snprintf(sheet->name, sizeof(sheet->name), "%s",
		 xlsx_attribute(attributes, "name"));
	snprintf(sheet->relation, sizeof(sheet->relation), "%s",
		 xlsx_attribute(attributes, "id"));
	sheet->hidden =
		strcasestr(xlsx_attribute(attributes, "state"), "hidden");
	return XLSX_GO_ON;
}

static int find_parts(struct book *book)
{
	static const struct xlsx_handlers relations = {
		.start = start_relation
	};
	static const struct xlsx_handlers workbook = { .start = start_in_book };
	char path[XLSX_PATH_SIZE + 16] = "_rels/.rels";
	struct xlsx_file *file = &book->file;
	const char *slash;

	if (xlsx_has_part(file, path) &&
	    xlsx_read_part(file, path, &relations, book))
		return -1;
	if (strcasestr(book->path, ".xml") &&
	    xlsx_read_part(file, book->path, &workbook, book))
		return -1;
	if (!book->sheet_count)
		return problem_set(
			file->problem, 0,
			"this is a zip file, but no .xlsx workbook; save an .ods or any other sheet as .xlsx or CSV");
	slash = strrchr(book->path, '/');
	book->folder_len = slash ? slash + 1 - book->path : 0;
	snprintf(path, sizeof(path), "%.*s_rels/%s.rels", book->folder_len,
		 book->path, book->path + book->folder_len);
	return xlsx_read_part(file, path, &relations, book);
}

static int read_shared(struct book *book)
{
	/* Some programs name a part for shared strings without writing one. */
	if (*book->strings_path &&
	    xlsx_has_part(&book->file, book->strings_path) &&
	    xlsx_read_strings(&book->file, book->strings_path, &book->shared))
		return -1;
	return *book->styles_path ?
		       xlsx_read_styles(&book->file, book->styles_path,
					&book->shared) :
		       0;
}

static enum xlsx_step probe_row(void *context)
{
	struct book *book = context;

	book->shows_ids = list_row_shows_ids(book->row, book->table->options);
	return ++book->rows_seen == LIST_PROBE_ROWS || book->shows_ids ?
		       XLSX_STOP :
		       XLSX_GO_ON;
}

static enum xlsx_step take_row(void *context)
{
	struct book *book = context;

	return table_take_row(book->table, book->row);
}

/* A name goes before a number, as a sheet may be called 2026. */
static const struct sheet *find_named(struct book *book, struct choice *choice)
{
	const char *wanted = book->table->options->sheet;
	long long number;

	for (unsigned int i = 0; i < book->sheet_count; i++) {
		if (!strcasecmp(book->sheets[i].name, wanted))
			return &book->sheets[i];
		choice_add(choice, book->sheets[i].name);
	}
	if (text_to_number(wanted, 1, book->sheet_count, &number))
		return &book->sheets[number - 1];
	choice_refuse(choice, book->table, wanted);
	return NULL;
}

/* The one visible sheet that shows ids; else the first with rows, to say why not. */
static const struct sheet *find_likely(struct book *book, struct choice *choice)
{
	const struct sheet *found = NULL, *filled = NULL, *visible = NULL;

	for (unsigned int i = 0; i < book->sheet_count; i++) {
		const struct sheet *sheet = &book->sheets[i];

		if (sheet->hidden || !*sheet->path)
			continue;
		book->rows_seen = 0;
		book->shows_ids = false;
		if (xlsx_read_sheet(&book->file, sheet->path, &book->shared,
				    book->row, NULL, probe_row, book))
			return NULL;
		visible = visible ?: sheet;
		if (book->rows_seen && !filled)
			filled = sheet;
		if (book->shows_ids) {
			choice_add(choice, sheet->name);
			found = sheet;
		}
	}
	if (!visible) {
		problem_set(book->file.problem, 0,
			    "no sheet is visible; name one with %s",
			    choice->hint);
		return NULL;
	}
	if (!found) {
		found = filled ?: visible;
		choice_add(choice, found->name);
	}
	return choice_check(choice, book->table) ? NULL : found;
}

/* All but the first of merged cells are empty, which would be no limit. */
static int check_merged(const struct book *book)
{
	const struct table *table = book->table;
	unsigned long header = table->names ? table->names->line : 0;

	for (unsigned int i = 0; table->options->rules && i < LIST_CELLS_MAX;
	     i++)
		if (book->merged[i] > header &&
		    list_field_is_rule(table->fields[i]))
			return problem_set(
				table->problem, book->merged[i],
				"cells of column %u are merged; give each row its own rule",
				i + 1);
	return 0;
}

static int read_book(struct book *book)
{
	struct table *table = book->table;
	struct choice choice = { .kind = "sheet",
				 .hint = LIST_HINT(table->options, "--sheet",
						   "list_sheet") };
	const struct sheet *sheet;

	if (find_parts(book) || read_shared(book))
		return -1;
	sheet = table->options->sheet ? find_named(book, &choice) :
					find_likely(book, &choice);
	if (!sheet)
		return -1;
	if (book->sheet_count > 1)
		choice_tell(&choice, table, sheet->name);
	if (!*sheet->path)
		return problem_set(table->problem, 0, "the sheet has no cells");
	return xlsx_read_sheet(&book->file, sheet->path, &book->shared, book->row, book->merged, take_row, book) ?:
		       check_merged(book);
}

int list_xlsx_read(struct table *table, struct list_row *row, const void *bytes,
		   size_t len)
{
	struct book *book = calloc(1, sizeof(*book));
	int result;

	if (!book)
		return xlsx_refuse_memory(
			&(struct xlsx_file){ .problem = table->problem });
	book->table = table;
	book->row = row;
	book->shared.shows_midnight = table->options->rules;
	result = xlsx_open(&book->file, bytes, len, table->problem);
	if (!result) {
		result = read_book(book);
		xlsx_close(&book->file);
	}
	free(book->shared.strings.bytes);
	free(book->shared.offsets.bytes);
	free(book->shared.looks.bytes);
	free(book);
	return result;
}
