// SPDX-License-Identifier: GPL-2.0-only
/* Tells a file's format by its first bytes, and has it read. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/csv.h"
#include "formats/formats.h"
#include "rules/zone.h"

#define ZIP_MAGIC "PK\x03\x04"
#define OLE_MAGIC "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
#define UTF8_MARK "\xEF\xBB\xBF"

/* A pipe cannot be rewound, so the bytes that were looked at are given again. */
struct input {
	FILE *in;
	char head[4096];
	size_t head_len;
	size_t head_used;
};

/* Has a NUL after its bytes. */
struct content {
	char *bytes;
	size_t len;
};

static ssize_t read_input(void *cookie, char *out, size_t size)
{
	struct input *input = cookie;
	size_t len = input->head_len - input->head_used;

	if (!len) {
		len = fread(out, 1, size, input->in);
		return !len && ferror(input->in) ? -1 : (ssize_t)len;
	}
	len = len < size ? len : size;
	memcpy(out, input->head + input->head_used, len);
	input->head_used += len;
	return len;
}

static bool starts_with(const struct input *input, const char *magic)
{
	return input->head_len >= strlen(magic) &&
	       !memcmp(input->head, magic, strlen(magic));
}

static int refuse_errno(struct problem *problem)
{
	return problem_set(problem, 0, "%s", strerror(errno));
}

static int read_whole(FILE *in, struct content *content,
		      struct problem *problem)
{
	for (size_t size = 64 * 1024; content->len <= LIST_FILE_MAX;
	     size *= 2) {
		char *bytes = realloc(content->bytes, size + 2);

		if (!bytes)
			return refuse_errno(problem);
		content->bytes = bytes;
		content->len += fread(bytes + content->len, 1,
				      size + 1 - content->len, in);
		bytes[content->len] = '\0';
		if (content->len <= size)
			return ferror(in) ? refuse_errno(problem) : 0;
	}
	return problem_set(problem, 0,
			   "the file is larger than the limit of %d MiB",
			   LIST_FILE_MAX_MIB);
}

static bool is_utf8(const struct content *content)
{
	for (size_t at = 0, taken; at < content->len; at += taken) {
		uint32_t code;

		taken = (signed char)content->bytes[at] > 0 ?
				1 :
				text_utf8(content->bytes + at,
					  content->len - at, &code);
		if (!taken || !content->bytes[at])
			return false;
	}
	return true;
}

static int convert_to_utf8(struct content *content, struct problem *problem)
{
	struct text_reader reader = { .in = fmemopen(content->bytes,
						     content->len, "r") };
	struct content converted = { 0 };
	FILE *out = reader.in ?
			    open_memstream(&converted.bytes, &converted.len) :
			    NULL;
	int got = out ? 1 : refuse_errno(problem);
	char *line;

	while (got > 0 && (got = text_read_line(&reader, &line, problem)) > 0)
		if (fprintf(out, "%s\n", line) < 0)
			got = refuse_errno(problem);
	if (out && fclose(out) && !got)
		got = refuse_errno(problem);
	if (reader.in)
		fclose(reader.in);
	text_reader_free(&reader);
	free(content->bytes);
	*content = converted;
	return got;
}

static int read_json(struct table *table, struct list_row *row, FILE *in)
{
	struct content content = { 0 };
	int result = read_whole(in, &content, table->problem);

	if (!result && !is_utf8(&content))
		result = convert_to_utf8(&content, table->problem);
	if (!result) {
		size_t mark = strncmp(content.bytes, UTF8_MARK, 3) ? 0 : 3;

		result = list_json_read(table, row, content.bytes + mark,
					content.len - mark);
	}
	free(content.bytes);
	return result;
}

static int read_xlsx(struct table *table, struct list_row *row, FILE *in)
{
	struct content content = { 0 };
	int result =
		read_whole(in, &content, table->problem) ?:
			list_xlsx_read(table, row, content.bytes, content.len);

	free(content.bytes);
	return result;
}

static int read_text(struct table *table, struct list_row *row, FILE *in)
{
	struct csv_reader reader = {
		.text.in = in,
		.stray_quotes = table->options->stray_quotes,
		.quote_hint = LIST_HINT(table->options, "--stray-quotes",
					"list_stray_quotes = on"),
	};
	int got;

	do {
		got = csv_read(&reader, row,
			       *table->delimiter ? table->delimiter :
						   CSV_DELIMITERS,
			       table->problem);
	} while (got > 0 && !table_take_row(table, row));
	table->list->layout.unit = reader.text.unit;
	table->list->layout.big_endian = reader.text.big_endian;
	text_reader_free(&reader.text);
	return got ? -1 : 0;
}

static int read_rows(struct table *table, struct list_row *row,
		     const struct input *input, FILE *in)
{
	const struct list_options *options = table->options;
	bool json = list_json_detect(input->head, input->head_len);
	bool zip = starts_with(input, ZIP_MAGIC);

	if (starts_with(input, OLE_MAGIC))
		return problem_set(
			table->problem, 0,
			"this is an .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV");
	if (options->sheet && !zip)
		return problem_set(table->problem, 0,
				   "%s is set, but this is no workbook",
				   LIST_HINT(options, "--sheet", "list_sheet"));
	if (options->json_key && !json)
		return problem_set(
			table->problem, 0, "%s is set, but this is not JSON",
			LIST_HINT(options, "--json-key", "list_json_key"));
	table->list->layout.other_format = zip	? "a workbook" :
					   json ? "JSON" :
						  NULL;
	if (zip)
		return read_xlsx(table, row, in);
	return json ? read_json(table, row, in) : read_text(table, row, in);
}

static int fill_table(struct table *table, FILE *in)
{
	struct input input = { .in = in };
	struct list_row row = { 0 };
	FILE *again;
	int result;

	input.head_len = fread(input.head, 1, sizeof(input.head), in);
	if (ferror(in))
		return refuse_errno(table->problem);
	again = fopencookie(&input, "r",
			    (cookie_io_functions_t){ .read = read_input });
	if (!again)
		return refuse_errno(table->problem);
	result = list_row_init(&row, table->problem)	       ?:
			 read_rows(table, &row, &input, again) ?:
			 table_finish(table);
	list_row_free(&row);
	fclose(again);
	return result;
}

int list_read(struct list *list, FILE *in, const struct list_options *options,
	      struct problem *problem)
{
	struct table *table;
	struct stat status;
	long long number;
	int result;

	*list = (struct list){ .tail_bytes = id_format_tail(options->format) };
	if (options->reversed && options->format == ID_FORMAT_FACILITY)
		return problem_set(
			problem, 0,
			"facility and card cannot be reversed, as they would not be the end of an id");
	if (options->rules && !zone_open())
		return problem_set(
			problem, 0,
			"TZ is \"%.60s\", which names no time zone here",
			getenv("TZ"));
	table = calloc(1, sizeof(*table));
	if (!table)
		return refuse_errno(problem);
	table->list = list;
	table->options = options;
	table->problem = problem;
	table->written = options->written;
	if (!fstat(fileno(in), &status) && S_ISREG(status.st_mode))
		table->written = status.st_mtime;
	table->header = (struct list_header){ .rival = -1, .facility = -1 };
	table->numbered =
		options->column &&
		text_to_number(options->column, 1, LIST_CELLS_MAX - 1, &number);
	if (table->numbered)
		table->header.column = number - 1;

	result = fill_table(table, in);
	table_free(table);
	free(table);
	if (result && *list->part) {
		struct problem cause = *problem;

		problem_set(problem, 0, "%s: %s", list->part, cause.text);
	}
	if (result)
		list_free(list);
	return result;
}

/* @in is NULL if it could not be opened. */
static int read_and_close(struct list *list, FILE *in,
			  const struct list_options *options,
			  struct problem *problem)
{
	int result;

	if (!in)
		return refuse_errno(problem);
	result = list_read(list, in, options, problem);
	fclose(in);
	return result;
}

int list_read_bytes(struct list *list, const struct buffer *bytes,
		    const struct list_options *options, struct problem *problem)
{
	return read_and_close(list, fmemopen(bytes->bytes, bytes->len, "r"),
			      options, problem);
}

int list_read_file(struct list *list, const char *path,
		   const struct list_options *options, struct problem *problem)
{
	return read_and_close(list, fopen(path, "re"), options, problem);
}
