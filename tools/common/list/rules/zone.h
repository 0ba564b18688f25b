/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Local time. A "wall" time is what a clock on the wall reads, counted in seconds
 * as if that were UTC.
 */
#ifndef COMMON_LIST_ZONE_H
#define COMMON_LIST_ZONE_H

#include <stdbool.h>
#include <stdint.h>

#define DAY_SECONDS 86400
#define WEEK_SECONDS (7 * DAY_SECONDS)

/* Reads the zone anew. False if TZ names none, so that libc falls back on UTC. */
bool zone_open(void);

/* The wall time at @second, less @second. */
int32_t zone_offset(int64_t second);

/* The first second after @from with another offset, or @until if that is sooner. */
int64_t zone_next_change(int64_t from, int64_t until);

/*
 * When the wall reads @wall: of two such moments the @later or the earlier, and
 * for a time that is skipped, the moment of the skip.
 */
int64_t zone_second(int64_t wall, bool later);

/* Such as 2027-03-31T17:00:00+02:00. */
#define ZONE_TEXT_SIZE 48
char *zone_format(char out[ZONE_TEXT_SIZE], int64_t second);

#endif
