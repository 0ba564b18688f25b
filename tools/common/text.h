/* SPDX-License-Identifier: GPL-2.0-only */
/* Text that others wrote: showing it safely, and reading it however saved. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "problem.h"

/* Decodes one UTF-8 character. Returns its length, or 0 if it is malformed. */
size_t text_utf8(const char *text, size_t len, uint32_t *code);

bool text_is_utf8(const char *text, size_t len);

/* The byte for a character in Windows-1252, or -1. */
int text_to_windows_1252(uint32_t code);

/*
 * For a terminal: control characters, invisible ones and bytes that are not
 * UTF-8 become \xNN. text_escape() cuts what does not fit and returns @out.
 */
void text_print(FILE *out, const void *text, size_t len);
char *text_escape(char *out, size_t size, const void *text, size_t len);

/* A JSON string with its quotes. A byte that is not UTF-8 becomes \u00NN. */
void text_print_json(FILE *out, const void *text, size_t len);

/*
 * One CSV cell of text, quoted if need be. An apostrophe goes before what a
 * spreadsheet would run as a formula, so print negative numbers directly.
 */
void text_print_csv(FILE *out, const void *text, size_t len);

/* Bytes in the space at @text, no-break and zero-width ones included, or 0. */
size_t text_space(const char *text);

/* Cuts such spaces off both ends, in place. */
char *text_trim(char *text);

/* A whole decimal or 0x number within the limits, and nothing else. */
bool text_to_number(const char *text, long long min, long long max,
		    long long *value);

/* on, yes, true or 1, or their opposites, in any case. */
bool text_to_switch(const char *text, bool *on);

/*
 * A time such as "250ms", "2.5s", "10min" or "1h". A bare number counts
 * @bare_ms, and is refused if that is 0.
 */
bool text_to_ms(const char *text, unsigned int bare_ms, double *ms);

/* A power such as "26" or "18.5 dBm", up to 100, in hundredths of a dBm. */
bool text_to_mbm(const char *text, int *mbm);

#define TEXT_LINE_MAX (16 * 1024 * 1024)

/*
 * Reads lines of UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a
 * byte-order mark, that end in LF, CRLF or CR. Start it as { .in = file }.
 */
struct text_reader {
	FILE *in;
	unsigned long line; /* number of the last line given, from 1 */
	bool ended; /* that line had a line end */
	uint8_t unit; /* bytes in a code unit; 0 before the first line */
	bool big_endian;

	/* Private. */
	char *buffer;
	size_t size;
	size_t len;
	uint8_t head[4];
	uint8_t head_len;
	uint8_t head_used;
	bool after_cr;
};

/*
 * Gives the next line as UTF-8 without its end. The caller may change it, and
 * it lasts until the next call. Returns 1, 0 at the end, or -1.
 */
int text_read_line(struct text_reader *reader, char **line,
		   struct problem *problem);

/* Frees the reader's memory; the file stays open. */
void text_reader_free(struct text_reader *reader);

#endif
