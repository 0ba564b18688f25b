/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of antennas: as people count them, and as the driver's mask. */
#ifndef COMMON_ANTENNAS_H
#define COMMON_ANTENNAS_H

#include <stdbool.h>
#include <stdint.h>

#define ANTENNAS_MAX 32
#define ANTENNAS_TEXT_SIZE 160

/*
 * Takes numbers and ranges between commas or spaces, "none", or a mask with 0x.
 * A number alone is that antenna.
 */
bool antennas_parse(const char *text, uint32_t *mask);

/* Is it a number alone, which sysfs and command lines take for a mask? */
bool antennas_is_bare(const char *text);

/* "antenna 3", "antennas 1, 2 and 4" or "no antenna". Returns @out. */
char *antennas_describe(char out[ANTENNAS_TEXT_SIZE], uint32_t mask);

#endif
