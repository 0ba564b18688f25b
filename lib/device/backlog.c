// SPDX-License-Identifier: LGPL-2.1-or-later
/* The events that the driver has kept. */
#include <rfidtty/backlog.h>
#include <sys/ioctl.h>

#include "../base/private.h"
#include "reader.h"

int rfid_reader_read_backlog(struct rfid_reader *reader, uint64_t position,
			     uint64_t *attachment,
			     const struct rfid_kept **events, size_t max)
{
	struct rfid_backlog backlog = {
		.position = position,
		.events = (uintptr_t)reader->kept,
		.size = sizeof(reader->kept),
	};
	size_t count = 0, at = 0;

	if (!max)
		return rfid_fail(EINVAL);
	if (ioctl(reader->fd, RFID_IOC_READ_BACKLOG, &backlog))
		return -1;
	if (attachment)
		*attachment = backlog.attachment;
	while (count < max && at < backlog.size) {
		const struct rfid_kept *kept = (void *)(reader->kept + at);

		events[count++] = kept;
		at += sizeof(*kept) + rfid_kept_record(kept)->size;
	}
	return count;
}
