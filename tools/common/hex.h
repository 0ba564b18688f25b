/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as hex: upper case without spaces going out, as people type it in. */
#ifndef COMMON_HEX_H
#define COMMON_HEX_H

#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#include "text.h"

#define HEX_SIZE(len) (2 * (len) + 1)

/* @out has HEX_SIZE(len) bytes, and is returned. */
char *hex_format(char *out, const void *bytes, size_t len);
void hex_print(FILE *out, const void *bytes, size_t len);

/* The value of a hex digit, or -1. */
int hex_digit(int character);

/*
 * Parses an argument: pairs of digits in either case, with or without 0x,
 * spaces, commas, colons or dashes. @out may be @text. Returns the number of
 * bytes, or -1.
 */
ssize_t hex_parse(const char *text, uint8_t *out, size_t size,
		  struct problem *problem);

#endif
