/* SPDX-License-Identifier: GPL-2.0-only */
/* Asking "serve" to reload, and waiting for the result. */
#ifndef RFIDCTL_RELOAD_H
#define RFIDCTL_RELOAD_H

#include <stdbool.h>

/* Returns a descriptor to poll, or -1 after a warning. */
int reload_listen(const char *reader);
void reload_stop_listening(const char *reader, int listener);

/* If somebody is asking, calls @reload, and sends its messages and result. */
void reload_answer(int listener, bool (*reload)(void *context), void *context);

/* Prints the messages and returns an exit status; -1 with errno if nobody listens. */
int reload_ask(const char *reader);

#endif
