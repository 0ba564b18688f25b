/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the log, which takes no right to write anything. */
#ifndef COMMON_LOG_READ_H
#define COMMON_LOG_READ_H

#include "log.h"

#define LOG_PAGE_EVENTS 100

/* All zero takes everything. Losses pass the tests of an id and a decision. */
struct log_filter {
	int64_t since_us;
	int64_t until_us; /* the first moment that is too late; for a loss, to begin */
	const char *reader;
	const char *id;
	bool id_is_tail;
	const char *decision;
	bool no_visits;
};

/* A copy, so that a slow consumer does not hold up the recorder's upkeep. */
struct log_page {
	struct log_event events[LOG_PAGE_EVENTS]; /* without id and decision */
	unsigned int count;
};

struct log_summary {
	char identity[LOG_IDENTITY_SIZE]; /* tells it from any other log */
	int64_t last_number;
	bool visits; /* they are being recorded */
};

/* Call it again to follow a log that may have been replaced. */
int log_open_to_read(struct log *log);
int log_summarize(struct log *log, struct log_summary *summary);
/* A number that every event from @since_us on comes after. */
int log_seek(struct log *log, int64_t since_us, int64_t *after);
/* The next events after a number. On failure, @page has those that were read. */
int log_read(struct log *log, const struct log_filter *filter, int64_t after,
	     struct log_page *page);
void log_page_free(struct log_page *page);

#endif
