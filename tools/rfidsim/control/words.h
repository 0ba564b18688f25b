/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_WORDS_H
#define SIM_WORDS_H

#include "call.h"

/* Prints those that every family has. */
void words_list(void);
/* Returns 0, or -1 with @problem. */
int words_run(char *line, struct hold *hold, struct problem *problem);
/* Has "quit" been said? */
bool words_quit(void);

#endif
