/* SPDX-License-Identifier: GPL-2.0-only */
/* Watches a reader's line beside whatever uses it, to explain a failure. */
#ifndef RFIDCTL_WATCH_H
#define RFIDCTL_WATCH_H

#include "diagnosis/evidence.h"

struct watch;

/* Gives NULL without a message if it cannot; the others take that. */
struct watch *watch_open(const char *name);
void watch_close(struct watch *watch);

/* Goes on watching in the background, until any of the calls below. */
void watch_meanwhile(struct watch *watch);

/*
 * These add what they have seen to @evidence, whose info must be set. Each ends
 * as soon as an echo or a late reply has shown.
 */

/* What has passed so far. It sends the probe only if an echo is in doubt. */
void watch_look(struct watch *watch, int address, struct evidence *evidence);
/* After a timeout: the reply may still come. */
void watch_await_reply(struct watch *watch, struct evidence *evidence);
/* Sends nothing, and listens for a moment to what the scan does. */
void watch_listen(struct watch *watch, struct evidence *evidence);
/* Sends the protocol's harmless probe. Returns 0, or -1 with errno. */
int watch_ask(struct watch *watch, int address, struct evidence *evidence);

#endif
