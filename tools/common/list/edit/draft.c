// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/list/formats/csv.h"
#include "draft.h"

#define BYTE_ORDER_MARK 0xFEFF
#define UTF8_MARK "\xEF\xBB\xBF"
#define DOS_END_OF_FILE 0x1A

/* The code units from @start to @end give way to some UTF-8 of the texts. */
struct splice {
	size_t start, end;
	size_t text_at, text_len;
};

static unsigned int shift_of(const struct draft *draft, unsigned int byte)
{
	return 8 * (draft->layout.big_endian ? draft->layout.unit - 1 - byte :
					       byte);
}

static uint32_t unit_at(const struct draft *draft, size_t at)
{
	const uint8_t *bytes = draft->old->bytes;
	uint32_t unit = 0;

	for (unsigned int i = 0; i < draft->layout.unit; i++)
		unit |= (uint32_t)bytes[at * draft->layout.unit + i]
			<< shift_of(draft, i);
	return unit;
}

static void find_lines(struct draft *draft, size_t at)
{
	const char *shadow = draft->shadow;

	while (at < draft->len) {
		buffer_add(&draft->starts, &at, sizeof(at));
		at += strcspn(shadow + at, "\r\n");
		if (!shadow[at])
			break;
		draft->line_end = shadow[at] == '\n'	 ? "\n" :
				  shadow[at + 1] == '\n' ? "\r\n" :
							   "\r";
		at += strlen(draft->line_end);
	}
	buffer_add(&draft->starts, &draft->len, sizeof(draft->len));
}

bool draft_init(struct draft *draft, const struct buffer *old,
		const struct list_layout *layout)
{
	size_t mark;

	*draft = (struct draft){ .old = old,
				 .layout = *layout,
				 .line_end = "\n" };
	draft->len = old->len / layout->unit;
	draft->shadow = calloc(draft->len + 1, 1);
	if (!draft->shadow)
		return false;
	if (draft->len && unit_at(draft, draft->len - 1) == DOS_END_OF_FILE)
		draft->len--;
	for (size_t i = 0; i < draft->len; i++) {
		uint32_t unit = unit_at(draft, i);

		draft->shadow[i] = unit <= 0xFF ? unit : unit | 0x80;
	}
	if (layout->unit > 1)
		mark = draft->len && unit_at(draft, 0) == BYTE_ORDER_MARK;
	else
		mark = strncmp(draft->shadow, UTF8_MARK, 3) ? 0 : 3;
	draft->windows_1252 = layout->unit == 1 && !mark &&
			      !text_is_utf8(draft->shadow, draft->len);
	find_lines(draft, mark);
	return !draft->starts.failed;
}

void draft_free(struct draft *draft)
{
	free(draft->shadow);
	free(draft->starts.bytes);
	free(draft->splices.bytes);
	free(draft->texts.bytes);
}

/* Past the last line, the end. */
static size_t start_of(const struct draft *draft, unsigned long line)
{
	const size_t *starts = draft->starts.bytes;

	return line <= draft->starts.len / sizeof(*starts) ? starts[line - 1] :
							     draft->len;
}

/* Before its line end. */
static size_t end_of(const struct draft *draft, struct draft_row row)
{
	size_t last = start_of(draft, row.line + row.lines - 1);

	return last + strcspn(draft->shadow + last, "\r\n");
}

static void start_splice(struct draft *draft, size_t start, size_t end)
{
	struct splice splice = { start, end, draft->texts.len, 0 };

	buffer_add(&draft->splices, &splice, sizeof(splice));
}

/* To the splice that was started last. */
static void put(struct draft *draft, const char *text, size_t len)
{
	struct splice *splices = draft->splices.bytes;

	if (!draft->splices.failed && buffer_add(&draft->texts, text, len))
		splices[draft->splices.len / sizeof(*splices) - 1].text_len +=
			len;
}

static void put_cell(struct draft *draft, const char *text)
{
	bool quoted = strpbrk(text, CSV_DELIMITERS "\"");

	put(draft, "\"", quoted);
	for (; *text; text++) {
		put(draft, text, 1);
		put(draft, text, *text == '"');
	}
	put(draft, "\"", quoted);
}

/* The cells from @column on, which the row does not have yet. */
static void put_rest(struct draft *draft, const struct draft_cells *cells,
		     unsigned int column)
{
	unsigned int width = cells->width;

	for (unsigned int i = width; i < LIST_CELLS_MAX; i++)
		if (cells->texts[i] && *cells->texts[i])
			width = i + 1;
	for (; column < width; column++) {
		put(draft, &draft->layout.delimiter, !!column);
		put_cell(draft, cells->texts[column] ?: "");
	}
}

void draft_remove_row(struct draft *draft, struct draft_row row)
{
	start_splice(draft, start_of(draft, row.line),
		     start_of(draft, row.line + row.lines));
}

void draft_set_cells(struct draft *draft, struct draft_row row,
		     const struct draft_cells *cells)
{
	size_t start = start_of(draft, row.line), end = end_of(draft, row);
	const char *shadow = draft->shadow;
	unsigned int column = 0;

	for (; start <= end && column < LIST_CELLS_MAX; column++) {
		size_t stop = csv_cell_end(shadow + start, shadow + end,
					   draft->layout.delimiter) -
			      shadow;

		if (cells->texts[column]) {
			start_splice(draft, start, stop);
			put_cell(draft, cells->texts[column]);
		}
		start = stop + 1;
	}
	start_splice(draft, end, end);
	put_rest(draft, cells, column);
}

void draft_add_row(struct draft *draft, unsigned long line,
		   const struct draft_cells *cells)
{
	size_t at = line ? start_of(draft, line) : draft->len;
	size_t len = strlen(draft->line_end);

	/* The last line may have no end; that gets one before any new row. */
	if (at > start_of(draft, 1) && !strchr("\r\n", draft->shadow[at - 1])) {
		start_splice(draft, at, at);
		put(draft, draft->line_end, len);
	}
	start_splice(draft, at, at);
	put_rest(draft, cells, 0);
	put(draft, draft->line_end, len);
}

bool draft_has_cell(const struct draft *draft, struct draft_row row,
		    unsigned int column)
{
	const char *at = draft->shadow + start_of(draft, row.line);
	const char *end = draft->shadow + end_of(draft, row);

	for (; column && at < end; column--)
		at = csv_cell_end(at, end, draft->layout.delimiter) + 1;
	return at < end &&
	       at + strspn(at, " ") <
		       csv_cell_end(at, end, draft->layout.delimiter);
}

unsigned long draft_find_again(const struct draft *draft, struct draft_row row,
			       unsigned long after)
{
	size_t start = start_of(draft, row.line),
	       len = end_of(draft, row) - start;
	size_t at;

	while ((at = start_of(draft, ++after)) < draft->len)
		if (!strncmp(draft->shadow + at, draft->shadow + start, len) &&
		    strchr("\r\n", draft->shadow[at + len]))
			return after;
	return 0;
}

static void write_unit(const struct draft *draft, struct buffer *new,
		       uint32_t unit)
{
	for (unsigned int i = 0; i < draft->layout.unit; i++)
		buffer_add(new, &(uint8_t){ unit >> shift_of(draft, i) }, 1);
}

static bool write_text(const struct draft *draft, struct buffer *new,
		       const char *text, size_t len)
{
	for (size_t taken; len; text += taken, len -= taken) {
		uint32_t code;

		taken = text_utf8(text, len, &code);
		if (!taken ||
		    (draft->windows_1252 && text_to_windows_1252(code) < 0))
			return false;
		if (draft->windows_1252) {
			write_unit(draft, new, text_to_windows_1252(code));
		} else if (draft->layout.unit == 1) {
			buffer_add(new, text, taken);
		} else if (draft->layout.unit == 2 && code > 0xFFFF) {
			write_unit(draft, new, 0xD800 | (code - 0x10000) >> 10);
			write_unit(draft, new, 0xDC00 | (code & 0x3FF));
		} else {
			write_unit(draft, new, code);
		}
	}
	return true;
}

/* Of two at one place, the one that was made first. */
static int by_place(const void *first, const void *second)
{
	const struct splice *one = first, *other = second;

	if (one->start != other->start)
		return one->start < other->start ? -1 : 1;
	if (one->end != other->end)
		return one->end < other->end ? -1 : 1;
	return (one->text_at > other->text_at) -
	       (one->text_at < other->text_at);
}

int draft_write(struct draft *draft, struct buffer *new,
		struct problem *problem)
{
	size_t count = draft->splices.len / sizeof(struct splice), done = 0;
	const char *old = draft->old->bytes, *texts = draft->texts.bytes;
	struct splice *splices = draft->splices.bytes;
	unsigned int unit = draft->layout.unit;

	if (count)
		qsort(splices, count, sizeof(*splices), by_place);
	for (size_t i = 0; i < count; i++) {
		const struct splice *splice = &splices[i];

		buffer_add(new, old + done, splice->start * unit - done);
		done = splice->end * unit;
		if (splice->text_len &&
		    !write_text(draft, new, texts + splice->text_at,
				splice->text_len))
			return problem_set(
				problem, 0,
				"the file is in Windows-1252, which lacks a letter that is needed; save it as UTF-8");
	}
	buffer_add(new, old + done, draft->old->len - done);
	if (new->failed || draft->splices.failed || draft->texts.failed)
		return problem_set(problem, 0, "%s", strerror(ENOMEM));
	return 0;
}
