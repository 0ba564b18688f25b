// SPDX-License-Identifier: GPL-2.0-only
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "buffer.h"

void *buffer_extend(struct buffer *buffer, size_t len)
{
	size_t needed = buffer->len + len;

	buffer->failed |= len > SIZE_MAX / 4 || needed > SIZE_MAX / 4;
	if (buffer->failed)
		return NULL;
	if (needed >= buffer->room) {
		void *bytes = realloc(buffer->bytes, 2 * needed + 64);

		buffer->failed = !bytes;
		if (!bytes)
			return NULL;
		buffer->bytes = bytes;
		buffer->room = 2 * needed + 64;
	}
	buffer->len = needed;
	return memset((char *)buffer->bytes + needed - len, 0, len);
}

bool buffer_add(struct buffer *buffer, const void *bytes, size_t len)
{
	void *end = buffer_extend(buffer, len);

	if (end && len)
		memcpy(end, bytes, len);
	return end;
}
