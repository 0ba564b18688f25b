// SPDX-License-Identifier: GPL-2.0-only
/*
 * A list guards a door, so every row is an id, a comment, empty, or part of the
 * title and header above the first id. Anything else refuses the whole file.
 */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "list.h"
#include "list_entry.h"
#include "list_header.h"

/* Beside other cells, a shorter value is more likely a count or a year. */
#define LIKELY_ID_CHARS 6
#define TITLE_ROWS_MAX 100
#define PAIR_SIZE 128

struct parser {
	struct list *list;
	const struct list_options *options;
	struct problem *problem;
	struct csv_row row;

	bool numbered; /* the user gave the column's number */
	bool started; /* the first id has come, and the layout is fixed */
	char delimiter[2];
	unsigned int width; /* cells in the header or the first row */
	struct list_header header;
	char *header_text; /* NULL without a header */
	bool header_alone; /* it has one cell, so it may yet be a title */

	/* The first row that is an error unless a header comes below it. */
	struct problem stray;
	unsigned int stray_rows;

	uint32_t card_numbers; /* ids that could be decimal */
	struct problem first_card_number;
};

/* What the user must type to change one of the options. */
#define HINT(parser, option, key) \
	((parser)->options->from_config ? key : option)
#define COLUMN_HINT(parser) HINT(parser, "--column", "list_column")
#define FORMAT_HINT(parser) HINT(parser, "--id-format", "list_id_format")

static bool is_entry(const struct parser *parser, const char *cell)
{
	struct list_entry entry;

	return !list_entry_parse(cell, parser->options->format, &entry);
}

/* #N/A, #REF! and their kin stand where a formula failed to give an id. */
static bool is_formula_error(const char *text)
{
	size_t len = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

	if (len > 3 && (text[len] == '!' || text[len] == '?'))
		return strchr(CSV_DELIMITERS "\"", text[len + 1]);
	return (!strncmp(text, "#N/A", len) || !strncmp(text, "#NV", len)) &&
	       len > 2 && strchr(CSV_DELIMITERS "\"", text[len]);
}

static bool is_comment(struct parser *parser, const char *text)
{
	text += *text == '"';
	if (!strncmp(text, "//", 2))
		return true;
	if (*text != '#' || is_formula_error(text))
		return false;

	/* A first column may be headed # and hold #1, #2 and so on. */
	if (parser->header.column && isdigit((uint8_t)text[1]))
		return false;
	text += 1 + (text[1] == '"');
	if (parser->started || parser->header_text || !*text ||
	    !strchr(CSV_DELIMITERS, *text))
		return true;
	csv_split(&parser->row, *text);
	return !list_header_find(&parser->row, parser->options->column,
				 parser->options->format,
				 &(struct list_header){ 0 });
}

static bool is_ignored(struct parser *parser)
{
	const char *text = parser->row.text;

	while (text_space(text) && *text != '\t')
		text += text_space(text);
	/* In a TSV, a tab at the start is an empty cell and no indent. */
	if (!parser->header.column)
		text += strspn(text, " \t");
	if (is_comment(parser, text))
		return true;
	if (!parser->started && !strncasecmp(text + (*text == '"'), "sep=", 4))
		return true;
	while (text_space(text) ||
	       (*text && strchr(CSV_DELIMITERS "\"", *text)))
		text += text_space(text) ? text_space(text) : 1;
	return !*text;
}

/* Splits a row for which no header or earlier row has set a delimiter. */
static char split_by_guess(struct parser *parser)
{
	struct csv_row *row = &parser->row;
	unsigned int most = 1;
	char best = '\0';

	csv_split(row, '\0');
	if (!strpbrk(row->text, CSV_DELIMITERS) ||
	    list_entry_is_exponent(row->cells[0]))
		return '\0';
	if (!strchr(row->cells[0], '\t') && is_entry(parser, row->cells[0]))
		return '\0';
	if (parser->options->format == ID_FORMAT_FACILITY &&
	    !row->text[strspn(row->text, "0123456789, ")])
		return '\0';
	for (const char *at = CSV_DELIMITERS; *at && most == 1; at++) {
		csv_split(row, *at);
		most = row->count;
		best = most > 1 ? *at : '\0';
	}
	csv_split(row, best);
	return best;
}

static int refuse_cell(struct parser *parser, struct problem *problem,
		       const char *cell, const char *why)
{
	const struct csv_row *row = &parser->row;
	struct list_entry entry;

	if (parser->options->format == ID_FORMAT_HEX) {
		const char *printed = strchr(cell, ',') ? cell : row->text;

		if (strchr(printed, ',') &&
		    !list_entry_parse(printed, ID_FORMAT_FACILITY, &entry))
			return problem_set(
				problem, row->line,
				"\"%.60s\" looks like facility,card; if so, set %s to facility",
				printed, FORMAT_HINT(parser));
		if (list_entry_parse(cell, ID_FORMAT_HEX, &entry) &&
		    entry.card_number)
			return problem_set(
				problem, row->line,
				"\"%.60s\" %s; if it is a decimal card number, set %s to decimal",
				cell, why, FORMAT_HINT(parser));
	}
	if (!*cell)
		return problem_set(
			problem, row->line,
			"the row has no id in column %u; fill it in, or start the row with #",
			parser->header.column + 1);
	return problem_set(problem, row->line, "\"%.60s%s\" %s", cell,
			   strlen(cell) > 60 ? "..." : "", why);
}

/* Nobody said that the ids are hex, and this one has no letter to show it. */
static int weigh_number(struct parser *parser, const char *cell,
			const struct list_entry *entry)
{
	unsigned long line = parser->row.line;

	if (entry->rounded)
		return refuse_cell(
			parser, parser->problem, cell,
			"looks rounded by a spreadsheet, which keeps 15 digits; if it is right, put 0x before it");
	if (entry->card_number && !parser->card_numbers++)
		problem_set(
			&parser->first_card_number, line,
			"\"%.60s\" looks like a decimal card number; set %s to decimal or to hex",
			cell, FORMAT_HINT(parser));
	if ((entry->number || entry->card_number) && !*parser->list->doubt.text)
		problem_set(
			&parser->list->doubt, line,
			"\"%.60s\" has only digits and was read as hex; check that it is no decimal number and has lost no leading zeros",
			cell);
	return 0;
}

/* Cells beyond the header have moved the id, or are more ids. */
static bool has_excess(const struct parser *parser)
{
	for (unsigned int i = parser->width; i < parser->row.count; i++) {
		const char *cell = parser->row.cells[i];

		if (*cell &&
		    (parser->header.column || isdigit((uint8_t)*cell) ||
		     is_entry(parser, cell)))
			return true;
	}
	return false;
}

static const char *id_cell(const struct parser *parser, char pair[PAIR_SIZE])
{
	const char *cell = csv_cell(&parser->row, parser->header.column);

	if (parser->header.facility < 0)
		return cell;
	snprintf(pair, PAIR_SIZE, "%.60s,%.60s",
		 csv_cell(&parser->row, parser->header.facility), cell);
	return pair;
}

/* Takes the id of a row that has been split. */
static int take_id(struct parser *parser)
{
	struct csv_row *row = &parser->row;
	struct list_entry entry;
	char pair[PAIR_SIZE];
	const char *cell = id_cell(parser, pair);
	const char *why =
		list_entry_parse(cell, parser->options->format, &entry);

	if (why)
		return refuse_cell(parser, parser->problem, cell, why);
	if (parser->header.column && *row->cells[0] == '#')
		return problem_set(
			parser->problem, row->line,
			"this could be a comment or a numbered row; put a space after the #, or remove it");
	if (has_excess(parser))
		return refuse_cell(
			parser, parser->problem, row->text,
			"has more cells than the rows above; write one id a row, and quote cells that hold the delimiter");
	if (!parser->options->format_given &&
	    weigh_number(parser, cell, &entry))
		return -1;
	return list_add(parser->list, &entry, row->line, parser->problem);
}

static void split_by_layout(struct parser *parser)
{
	if (*parser->delimiter)
		csv_split(&parser->row, *parser->delimiter);
	else
		split_by_guess(parser);
}

/* Counts the cells that are plainly ids, damaged or not, and gives the last. */
static unsigned int count_likely_ids(const struct parser *parser,
				     unsigned int *column)
{
	const struct csv_row *row = &parser->row;
	unsigned int count = 0;

	for (unsigned int i = 0; i < row->count; i++) {
		const char *cell = row->cells[i];

		if (row->filled > 1 && strlen(cell) < LIKELY_ID_CHARS)
			continue;
		if (is_entry(parser, cell) || list_entry_is_exponent(cell)) {
			*column = i;
			count++;
		}
	}
	return count;
}

/* Does the split row have a name where the ids should be? */
static bool find_header(const struct parser *parser, struct list_header *header)
{
	const struct list_options *options = parser->options;
	const char *cell = csv_cell(&parser->row, parser->header.column);

	if (!parser->numbered)
		return list_header_find(&parser->row, options->column,
					options->format, header);
	*header = parser->header;
	return *cell && !strpbrk(cell, "0123456789#") &&
	       !is_entry(parser, cell) &&
	       (!parser->header_text || parser->row.filled > 1);
}

/* Returns 1 if the row was taken as the header, 0 if it is none, or -1. */
static int take_header(struct parser *parser)
{
	struct csv_row *row = &parser->row;
	struct list_header header;
	unsigned int most = 0;
	const char *name;
	char best = '\0';

	for (const char *at = CSV_DELIMITERS; *at; at++) {
		csv_split(row, *at);
		if (row->count > most && find_header(parser, &header)) {
			most = row->count;
			best = most > 1 ? *at : '\0';
		}
	}
	csv_split(row, best);
	if (!most || !find_header(parser, &header))
		return 0;
	name = row->cells[header.column];
	if (header.rival >= 0)
		return problem_set(
			parser->problem, row->line,
			"both \"%.60s\" and \"%.60s\" could hold the ids; name the column with %s",
			name, row->cells[header.rival], COLUMN_HINT(parser));

	free(parser->header_text);
	parser->header_text = strdup(row->text);
	if (!parser->header_text)
		return problem_set(parser->problem, 0, "%s", strerror(ENOMEM));
	text_escape(parser->list->column, sizeof(parser->list->column), name,
		    strlen(name));
	parser->header = header;
	parser->header_alone = row->filled == 1;
	parser->delimiter[0] = best;
	parser->width = row->count;
	parser->stray_rows = 0;
	return 1;
}

static int refuse_stray(struct parser *parser)
{
	const char *column = parser->options->column;

	if (parser->header_text)
		return problem_set(parser->problem, 0, "%s",
				   parser->stray.text);
	if (column && !parser->numbered)
		return problem_set(parser->problem, 0,
				   "no column is headed \"%.60s\"", column);
	return problem_set(
		parser->problem, 0,
		"%s (if this is a header, name the id column with %s; if a remark, start it with #)",
		parser->stray.text, COLUMN_HINT(parser));
}

static int note_stray(struct parser *parser)
{
	struct list_entry entry;
	const char *cell, *why;
	char pair[PAIR_SIZE];

	if (parser->stray_rows++)
		return parser->stray_rows > TITLE_ROWS_MAX ?
			       refuse_stray(parser) :
			       0;
	split_by_layout(parser);
	cell = id_cell(parser, pair);
	why = list_entry_parse(cell, parser->options->format, &entry);
	if (!why || (!*cell && !parser->header_text))
		refuse_cell(parser, &parser->stray, parser->row.text,
			    "has no cell that is plainly an id");
	else
		refuse_cell(parser, &parser->stray, cell, why);
	return 0;
}

/* A row above which no id has come yet. */
static int take_early_row(struct parser *parser)
{
	struct csv_row *row = &parser->row;
	unsigned int column = 0, likely;
	char delimiter;
	int taken;

	if (parser->header_text && !parser->header_alone) {
		parser->started = true;
		split_by_layout(parser);
		return take_id(parser);
	}
	delimiter = split_by_guess(parser);
	likely = count_likely_ids(parser, &column);
	if (!likely &&
	    !(parser->numbered &&
	      is_entry(parser, csv_cell(row, parser->header.column)))) {
		taken = take_header(parser);
		if (taken)
			return taken < 0 ? -1 : 0;
		return note_stray(parser);
	}

	parser->started = true;
	if (parser->stray_rows || (parser->options->column &&
				   !parser->numbered && !parser->header_text))
		return refuse_stray(parser);
	if (parser->header_text) {
		split_by_layout(parser);
		return take_id(parser);
	}
	if (!parser->numbered && likely > 1)
		return problem_set(
			parser->problem, row->line,
			"several cells could be the id; write one id a row, or give the column's number with %s",
			COLUMN_HINT(parser));
	if (!parser->numbered)
		parser->header.column = column;
	parser->delimiter[0] = delimiter;
	parser->width = row->count;
	return take_id(parser);
}

static int take_row(struct parser *parser)
{
	if (is_ignored(parser))
		return 0;
	/* Exports that were joined, or printed in pages, repeat the header. */
	if (parser->header_text &&
	    !strcmp(parser->row.text, parser->header_text))
		return 0;
	if (!parser->started)
		return take_early_row(parser);
	split_by_layout(parser);
	return take_id(parser);
}

static int check_whole(struct parser *parser)
{
	const struct list *list = parser->list;

	if (parser->stray_rows)
		return refuse_stray(parser);
	if (parser->card_numbers > list->id_count / 2)
		return problem_set(parser->problem, 0, "%s",
				   parser->first_card_number.text);
	if (!list->id_count && !list->prefix_count &&
	    !parser->options->allow_empty)
		return problem_set(
			parser->problem, 0,
			"the list is empty: no ids were found (%s takes it all the same)",
			HINT(parser, "--allow-empty", "list_allow_empty"));
	return 0;
}

int list_read(struct list *list, FILE *in, const struct list_options *options,
	      struct problem *problem)
{
	struct parser parser = {
		.list = list,
		.options = options,
		.problem = problem,
		.header = { .rival = -1, .facility = -1 },
	};
	struct text_reader reader = { .in = in };
	long long number;
	int result;

	*list = (struct list){ .tail_bytes = id_format_tail(options->format) };
	parser.numbered =
		options->column &&
		text_to_number(options->column, 1, CSV_CELLS_MAX - 1, &number);
	if (parser.numbered)
		parser.header.column = number - 1;

	do {
		result = csv_read(&parser.row, &reader,
				  *parser.delimiter ? parser.delimiter :
						      CSV_DELIMITERS,
				  problem);
	} while (result > 0 && !take_row(&parser));
	result = result ? -1 : check_whole(&parser);

	free(parser.header_text);
	csv_free(&parser.row);
	text_reader_free(&reader);
	if (result)
		list_free(list);
	return result;
}
