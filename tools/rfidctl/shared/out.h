/* SPDX-License-Identifier: GPL-2.0-only */
/* Objects on standard output, for people or for programs. */
#ifndef RFIDCTL_OUT_H
#define RFIDCTL_OUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum out_style {
	OUT_LINE, /* key=value pairs on one line */
	OUT_BLOCK, /* "key: value" lines */
	OUT_JSON, /* one line */
};

/* Set the style and zero the rest. Keys are NULL inside a list. */
struct out {
	enum out_style style;
	FILE *file; /* if not standard output; the caller flushes and checks it */
	unsigned int depth;
	uint32_t lists; /* a bit for each depth that is a list */
	bool started; /* the innermost object or list has a member */
};

void out_begin(struct out *out);
/* Ends the line and flushes. Exits with a message if output fails. */
void out_end(struct out *out);
/* Any bytes are safe in these two. */
void out_string(struct out *out, const char *key, const char *value);
void out_text(struct out *out, const char *key, const void *text, size_t len);
void out_hex(struct out *out, const char *key, const void *bytes, size_t len);
void out_uint(struct out *out, const char *key, uint64_t value);
void out_int(struct out *out, const char *key, int64_t value);
/* A number in JSON; 0x and @digits hex digits for people. */
void out_code(struct out *out, const char *key, uint64_t value, int digits);
/* -7650 is -76.5, and 2600 is 26.0. */
void out_hundredths(struct out *out, const char *key, int64_t value);
char *format_hundredths(char *text, size_t size, int64_t value);
void out_bool(struct out *out, const char *key, bool value);
void out_open_list(struct out *out, const char *key);
void out_open_object(struct out *out, const char *key);
void out_close(struct out *out);
/* Exits with a message if standard output has failed. */
void flush_output(void);

#endif
