// SPDX-License-Identifier: GPL-2.0-only
#include <curses.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/subcommand.h"
#include "table.h"
#include "terminal.h"

#define CELL_SIZE 256
#define GAP 2
#define ID_MIN 9
#define HOLDER_MIN 12
#define HOLDER_MAX 32
#define BAR_MIN 10
#define BAR_MAX 60

/* The ends of the bar. */
#define WEAKEST_MBM (-9000)
#define STRONGEST_MBM (-3000)
#define STRONGEST_RAW 255

static const struct {
	const char *title;
	bool is_text;
} columns[COLUMN_END] = {
	[COLUMN_ID] = { "TAG", true },	[COLUMN_HOLDER] = { "HOLDER", true },
	[COLUMN_READER] = { "READER" }, [COLUMN_ANTENNA] = { "ANT" },
	[COLUMN_READS] = { "READS" },	[COLUMN_RATE] = { "READS/S" },
	[COLUMN_PEAK] = { "PEAK" },	[COLUMN_SIGNAL] = { "SIGNAL" },
	[COLUMN_BAR] = { "", true },
};

static void format_signal(char *cell, const struct signal *signal)
{
	if (signal->scale == SIGNAL_MBM)
		sprintf(cell, "%.0f dBm", signal->level / 100.0);
	else if (signal->scale == SIGNAL_RAW)
		sprintf(cell, "%" PRId64 " raw", signal->level);
}

/* The antennas are in the order of their addresses. */
static bool has_several_readers(const struct table *table)
{
	const struct snapshot *snapshot = table->snapshot;
	size_t count = snapshot->antenna_count;

	return table->on_bus ||
	       (count && snapshot->antennas[0]->place.address !=
				 snapshot->antennas[count - 1]->place.address);
}

static void format_cell(char cell[CELL_SIZE], const struct table *table,
			const struct line *line, enum column column)
{
	const struct place *place = &line->place;

	*cell = '\0';
	switch (column) {
	case COLUMN_ID:
		if (line->id.len)
			id_to_text(cell, table->id_format, line->id.bytes,
				   line->id.len);
		else
			sprintf(cell, "%u tag%s", line->tags,
				line->tags == 1 ? "" : "s");
		break;
	case COLUMN_HOLDER:
		if (line->id.len)
			snprintf(cell, CELL_SIZE, "%s",
				 holder_of(table->reader, &line->id) ?: "");
		break;
	case COLUMN_READER:
		if (has_several_readers(table))
			sprintf(cell, "%u", place->address);
		break;
	case COLUMN_ANTENNA:
		if (place->sub_antenna)
			sprintf(cell, "%u.%u", place->antenna,
				place->sub_antenna);
		else if (place->antenna)
			sprintf(cell, "%u", place->antenna);
		break;
	case COLUMN_READS:
		sprintf(cell, "%" PRIu64, line->reads);
		break;
	case COLUMN_RATE:
		sprintf(cell, "%.1f", line->rate);
		break;
	case COLUMN_PEAK:
		format_signal(cell, &line->peak);
		break;
	case COLUMN_SIGNAL:
		format_signal(cell, &line->signal);
		break;
	default:
		break;
	}
}

void table_measure(struct table *table, const struct line *line)
{
	char cell[CELL_SIZE];

	for (int column = 0; column < COLUMN_END; column++) {
		int *wanted = &table->wanted[column];
		int title = strlen(columns[column].title), width;

		format_cell(cell, table, line, column);
		width = terminal_width(cell);
		if (width)
			*wanted = MAX(*wanted, MAX(width, title));
	}
}

static int total_width(const struct table *table)
{
	int total = -GAP;

	for (int column = 0; column < COLUMN_END; column++)
		if (table->widths[column])
			total += table->widths[column] + GAP;
	return total;
}

void table_fit(struct table *table, int width)
{
	/* What gives way to a narrow terminal, in turn, and how far. */
	static const struct {
		enum column column;
		int least;
	} steps[] = {
		{ COLUMN_HOLDER, HOLDER_MAX },
		{ COLUMN_BAR, 2 * BAR_MIN },
		{ COLUMN_READS, 0 },
		{ COLUMN_HOLDER, HOLDER_MIN },
		{ COLUMN_BAR, BAR_MIN },
		{ COLUMN_PEAK, 0 },
		{ COLUMN_ID, ID_MIN },
		{ COLUMN_HOLDER, 0 },
		{ COLUMN_SIGNAL, 0 },
		{ COLUMN_BAR, BAR_MIN / 2 },
		{ COLUMN_RATE, 0 },
	};
	int *bar = &table->widths[COLUMN_BAR];

	memcpy(table->widths, table->wanted, sizeof(table->widths));
	*bar = BAR_MAX;
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		int *shrunk = &table->widths[steps[i].column];
		int excess = total_width(table) - width;

		if (excess > 0 && *shrunk > steps[i].least)
			*shrunk = steps[i].least ? MAX(*shrunk - excess,
						       steps[i].least) :
						   0;
	}
	*bar = MAX(MIN(*bar + width - total_width(table), BAR_MAX), 0);
}

/* How much of a bar @signal fills. Whatever is heard fills some. */
static int signal_length(const struct table *table, const struct signal *signal,
			 int width)
{
	double part = (double)signal->level /
		      MAX(table->snapshot->top_raw, STRONGEST_RAW);

	if (signal->scale == SIGNAL_NONE)
		return 0;
	if (signal->scale == SIGNAL_MBM)
		part = (double)(signal->level - WEAKEST_MBM) /
		       (STRONGEST_MBM - WEAKEST_MBM);
	return MAX(MIN(part, 1) * width + 0.5, 1);
}

static int rate_length(const struct table *table, const struct line *line,
		       int width)
{
	double top = line->id.len ? table->snapshot->top_rate :
				    table->snapshot->top_antenna_rate;

	return line->rate > 0 ? MAX(line->rate / top * width + 0.5, 1) : 0;
}

/* Without a signal to show, the rate is the next best thing to aim by. */
static void format_bar(char cell[CELL_SIZE], const struct table *table,
		       const struct line *line)
{
	const char *block = terminal_has_unicode() ? "\u2588" : "#";
	int width = table->widths[COLUMN_BAR];
	int peak = signal_length(table, &line->peak, width);
	int length = peak ? signal_length(table, &line->signal, width) :
			    rate_length(table, line, width);

	for (int i = 1; i <= MAX(length, peak); i++)
		cell = stpcpy(cell, i <= length ? block :
				    i == peak	? "|" :
						  " ");
	*cell = '\0';
}

static void draw_cells(const struct table *table, int row,
		       char cells[COLUMN_END][CELL_SIZE])
{
	for (int column = 0, at = 0; column < COLUMN_END; column++) {
		int width = table->widths[column], indent = 0;

		if (!width)
			continue;
		if (!columns[column].is_text)
			indent = width - strlen(cells[column]);
		terminal_put(row, at + indent, MIN(width, COLS - at) - indent,
			     cells[column]);
		at += width + GAP;
	}
}

void table_draw_heading(const struct table *table, int row)
{
	char cells[COLUMN_END][CELL_SIZE];

	for (int column = 0; column < COLUMN_END; column++)
		strcpy(cells[column], columns[column].title);
	if (!table->widths[COLUMN_SIGNAL] && table->wanted[COLUMN_READS])
		strcpy(cells[COLUMN_BAR],
		       table->wanted[COLUMN_PEAK] ? "SIGNAL" : "RATE");
	draw_cells(table, row, cells);
	mvchgat(row, 0, -1, A_REVERSE, 0, NULL);
}

/* Ids in one field tend to differ at their ends. */
static void cut_front(char *id, int width)
{
	int excess = strlen(id) - width;

	if (excess > 0) {
		memmove(id, id + excess, width + 1);
		*id = '~';
	}
}

void table_draw_line(const struct table *table, int row,
		     const struct line *line)
{
	char cells[COLUMN_END][CELL_SIZE];

	for (int column = 0; column < COLUMN_BAR; column++)
		format_cell(cells[column], table, line, column);
	format_bar(cells[COLUMN_BAR], table, line);
	if (line->id.len)
		cut_front(cells[COLUMN_ID], table->widths[COLUMN_ID]);
	attrset(!line->id.len ? A_BOLD : line->tags ? A_NORMAL : A_DIM);
	draw_cells(table, row, cells);
	attrset(A_NORMAL);
}
