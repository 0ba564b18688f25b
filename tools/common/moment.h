/* SPDX-License-Identifier: GPL-2.0-only */
/* A moment as people and programs type it in a query. */
#ifndef COMMON_MOMENT_H
#define COMMON_MOMENT_H

#include <stdbool.h>
#include <stdint.h>

#define MOMENT_EXAMPLES "2027-03-31, '2027-03-31 17:00', yesterday or 12h"

/* Microseconds since 1970. */
int64_t moment_now_us(void);

/*
 * A date, today or yesterday, with or without a time; a time of today; a span
 * before @now_us; or @SECONDS. Times are local unless a zone follows. As the
 * @end of a range, a day counts whole, and a time that a day has twice is the
 * later one.
 */
bool moment_parse(const char *text, int64_t now_us, bool end, int64_t *us);

/* "90d", "12h", "2 weeks". A bare number counts @bare_us, unless that is 0. */
bool moment_parse_span(const char *text, int64_t bare_us, int64_t *us);

#endif
