/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking the terminal over, and putting others' text on it. */
#ifndef RFIDCTL_TOP_TERMINAL_H
#define RFIDCTL_TOP_TERMINAL_H

#include <stdbool.h>

/* Both return EXIT_SUCCESS, or EXIT_FAILURE after a message. */
int terminal_check(void);
int terminal_open(void);
/* Gives the terminal back as it was. */
void terminal_close(void);
/* Where keys come from, or -1. */
int terminal_keyboard(void);
bool terminal_has_unicode(void);

/* The columns that @text takes. Any bytes are safe in these two. */
int terminal_width(const char *text);
/* Writes at most @width columns, and ends with a mark if it had to cut. */
void terminal_put(int row, int column, int width, const char *text);

#endif
