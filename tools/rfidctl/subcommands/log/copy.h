/* SPDX-License-Identifier: GPL-2.0-only */
/* From the driver into the log. Each call is one transaction, and returns 0 or -1. */
#ifndef RFIDCTL_LOG_COPY_H
#define RFIDCTL_LOG_COPY_H

#include "common/log/log.h"
#include "sources.h"

/* A batch of events, with the place to go on from. Removes a source that has ended. */
int copy_events(struct log *log, struct sources *sources,
		struct source *source);
/* A loss for each attachment that went away before its end was recorded. */
int copy_vanished(struct log *log, const struct sources *sources);

#endif
