/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes that grow. */
#ifndef COMMON_BUFFER_H
#define COMMON_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Start it zeroed, and end it with free(@bytes). */
struct buffer {
	void *bytes;
	size_t len;
	size_t room;
	bool failed; /* memory ran out, and nothing more is taken */
};

/* Returns @len more bytes at the end, which are zero; or NULL. */
void *buffer_extend(struct buffer *buffer, size_t len);
bool buffer_add(struct buffer *buffer, const void *bytes, size_t len);

#endif
