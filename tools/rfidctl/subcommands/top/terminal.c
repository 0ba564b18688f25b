// SPDX-License-Identifier: GPL-2.0-only
#define NCURSES_WIDECHAR 1

#include <curses.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <term.h>
#include <unistd.h>
#include <wchar.h>

#include "common/text.h"
#include "rfidctl/shared/subcommand.h"
#include "terminal.h"

#define TEXT_MAX 1024
#define FULL_BLOCK 0x2588

static SCREEN *screen;

int terminal_check(void)
{
	const char *type = getenv("TERM");
	bool movable;
	int error;

	if (!isatty(STDOUT_FILENO))
		return fail(
			"the output is not a terminal; for a file or a pipe, use 'rfidctl inventory' or 'rfidctl monitor'");
	if (setupterm(NULL, STDOUT_FILENO, &error) != OK)
		return fail("the terminal type '%s' is unknown; try TERM=xterm",
			    type ? type : "");
	movable = cursor_address;
	del_curterm(cur_term);
	if (!movable)
		return fail(
			"a terminal of type '%s' cannot show a table; try TERM=xterm, or use 'rfidctl monitor'",
			type);
	return EXIT_SUCCESS;
}

int terminal_keyboard(void)
{
	return isatty(STDIN_FILENO) ? STDIN_FILENO : -1;
}

static void quit_as_interrupted(int number)
{
	(void)number;
	raise(SIGINT);
}

int terminal_open(void)
{
	/* What a pipe holds is not keys. */
	if (terminal_keyboard() < 0 && !freopen("/dev/null", "r", stdin))
		return fail_errno("cannot open /dev/null");
	setlocale(LC_CTYPE, "");
	/* Ctrl-\ would leave the terminal without echo. */
	signal(SIGQUIT, quit_as_interrupted);
	screen = newterm(NULL, stdout, stdin);
	if (!screen)
		return fail("cannot set up the terminal");
	cbreak();
	noecho();
	curs_set(0);
	keypad(stdscr, true);
	nodelay(stdscr, true);
	return EXIT_SUCCESS;
}

void terminal_close(void)
{
	endwin();
	delscreen(screen);
}

bool terminal_has_unicode(void)
{
	return wcwidth(FULL_BLOCK) == 1;
}

/* Our text is UTF-8 whatever the locale, which may lack its characters. */
static size_t widen(wchar_t wide[TEXT_MAX], const char *text)
{
	char safe[TEXT_MAX];
	size_t count = 0;
	uint32_t code;

	text = text_escape(safe, sizeof(safe), text, strlen(text));
	while (*text) {
		text += text_utf8(text, strlen(text), &code);
		wide[count++] = wcwidth(code) < 0 ? L'?' : (wchar_t)code;
	}
	return count;
}

int terminal_width(const char *text)
{
	wchar_t wide[TEXT_MAX];

	return wcswidth(wide, widen(wide, text));
}

void terminal_put(int row, int column, int width, const char *text)
{
	wchar_t wide[TEXT_MAX];
	size_t count = widen(wide, text);
	int used = wcswidth(wide, count);

	if (width < 1 || !count)
		return;
	if (used > width) {
		while (used >= width)
			used -= wcwidth(wide[--count]);
		wide[count++] = L'~';
	}
	mvaddnwstr(row, column, wide, count);
}
