// SPDX-License-Identifier: GPL-2.0-only
#include <curses.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "rfidctl/shared/device.h"
#include "screen.h"
#include "terminal.h"

#define TEXT_SIZE 256
/* The title, the heading and the footer. */
#define FIXED_ROWS 3
#define CONTROL(letter) ((letter)&0x1f)

static const char *const order_names[ORDER_END] = {
	[ORDER_ID] = "tag",
	[ORDER_SIGNAL] = "signal",
	[ORDER_RATE] = "rate",
};

/* @right is left out where both do not fit. */
static void draw_ends(int row, const char *left, const char *right)
{
	int width = terminal_width(right);

	terminal_put(row, 0, COLS, left);
	if (terminal_width(left) + 2 + width <= COLS)
		terminal_put(row, COLS - width, width, right);
}

static void draw_title(const struct top_screen *screen,
		       const struct snapshot *snapshot)
{
	const struct rfid_info *info = &screen->info;
	char totals[TEXT_SIZE], reader[TEXT_SIZE];

	snprintf(totals, sizeof(totals), "%zu tag%s in view, %.1f reads/s",
		 snapshot->tags, snapshot->tags == 1 ? "" : "s",
		 snapshot->rate);
	snprintf(reader, sizeof(reader), "rfid%u%s%s: %s on %s", info->device,
		 *info->name ? " " : "", info->name,
		 protocol_name(info->protocol), info->tty);
	draw_ends(0, totals, reader);
}

/* Says why the table may not be the whole truth. False if nothing is amiss. */
static bool describe_trouble(char text[TEXT_SIZE],
			     const struct top_screen *screen,
			     const struct snapshot *snapshot)
{
	const struct rfid_info *info = &screen->info;

	if (info->protocol == RFID_PROTOCOL_AUTO)
		sprintf(text,
			"The protocol is not known yet; try 'rfidctl set rfid%u protocol=NAME'",
			info->device);
	else if (info->flags & RFID_INFO_SILENT)
		sprintf(text, "%s reader does not answer; try 'rfidctl doctor'",
			screen->table.on_bus ? "A" : "The");
	else if (snapshot->overflowed)
		strcpy(text, "There are too many tags to count them all");
	else if (screen->lost)
		sprintf(text, "%" PRIu64 " reads were missed; r resets",
			screen->lost);
	else if (!snapshot->line_count && !(info->flags & RFID_INFO_SCANNING))
		strcpy(text, "No scan is on: only tags sent unasked will show");
	else
		return false;
	return true;
}

static void draw_footer(const struct top_screen *screen,
			const struct snapshot *snapshot)
{
	char text[TEXT_SIZE], range[TEXT_SIZE] = "";

	if ((long)snapshot->line_count > screen->page)
		sprintf(range, "lines %ld-%ld of %zu", screen->first + 1,
			screen->first + screen->page, snapshot->line_count);
	if (describe_trouble(text, screen, snapshot)) {
		attrset(A_BOLD);
		draw_ends(LINES - 1, text, range);
		attrset(A_NORMAL);
		return;
	}
	sprintf(text, "q quit  r reset  s sort (by %s)%s",
		order_names[screen->order], *range ? "  arrows scroll" : "");
	if (*range && (int)(strlen(text) + 2 + strlen(range)) > COLS)
		draw_ends(LINES - 1, range, "q quit");
	else
		draw_ends(LINES - 1, text, range);
}

/* The antennas and the rule under them leave the tags half of the rows. */
static long antenna_rows(const struct snapshot *snapshot, long rows)
{
	long spare = MAX(rows / 2, rows - (long)snapshot->line_count) - 1;

	return MAX(MIN((long)snapshot->antenna_count, spare), 0);
}

static void draw_rule(int row, size_t hidden)
{
	char text[TEXT_SIZE];

	mvhline(row, 0, '-', COLS);
	sprintf(text, " %zu more antenna%s ", hidden, hidden == 1 ? "" : "s");
	if (hidden)
		terminal_put(row, 2, COLS - 2, text);
}

void screen_draw(struct top_screen *screen, const struct snapshot *snapshot)
{
	long rows = MAX(LINES - FIXED_ROWS, 0), count = snapshot->line_count;
	long antennas = antenna_rows(snapshot, rows), shown;
	struct table *table = &screen->table;
	const struct line *const *lines;
	int row = 1;

	screen->page = rows - (antennas ? antennas + 1 : 0);
	shown = MIN(count, screen->page);
	screen->first = MAX(MIN(screen->first, count - shown), 0);
	lines = snapshot->lines + screen->first;

	table->snapshot = snapshot;
	table->reader = screen->info.name;
	for (long i = 0; i < antennas; i++)
		table_measure(table, snapshot->antennas[i]);
	for (long i = 0; i < shown; i++)
		table_measure(table, lines[i]);
	table_fit(table, COLS);

	erase();
	draw_title(screen, snapshot);
	table_draw_heading(table, row++);
	for (long i = 0; i < antennas; i++)
		table_draw_line(table, row++, snapshot->antennas[i]);
	if (antennas)
		draw_rule(row++, snapshot->antenna_count - antennas);
	for (long i = 0; i < shown; i++)
		table_draw_line(table, row++, lines[i]);
	if (rows)
		draw_footer(screen, snapshot);
	refresh();
}

static void scroll_by_key(struct top_screen *screen, int key)
{
	switch (key) {
	case KEY_UP:
		screen->first--;
		break;
	case KEY_DOWN:
		screen->first++;
		break;
	case KEY_PPAGE:
		screen->first -= screen->page;
		break;
	case KEY_NPAGE:
		screen->first += screen->page;
		break;
	case KEY_HOME:
		screen->first = 0;
		break;
	case KEY_END:
		screen->first = CENSUS_LINES_MAX;
		break;
	}
}

bool screen_take_keys(struct top_screen *screen, struct census *census)
{
	int key;

	while ((key = getch()) != ERR) {
		switch (key) {
		case 'q':
		case 'Q':
			return false;
		case 'r':
			census_clear(census);
			memset(screen->table.wanted, 0,
			       sizeof(screen->table.wanted));
			screen->lost = 0;
			break;
		case 's':
			screen->order = (screen->order + 1) % ORDER_END;
			screen->first = 0;
			break;
		case CONTROL('L'):
			clearok(curscr, true);
			break;
		default:
			scroll_by_key(screen, key);
		}
	}
	return true;
}
