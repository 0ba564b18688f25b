// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "backlog.h"
#include "subcommand.h"

void backlog_start(struct backlog *backlog, struct rfid_reader *reader,
		   uint64_t position)
{
	*backlog = (struct backlog){ .reader = reader, .position = position };
}

int backlog_peek(struct backlog *backlog, const struct rfid_record **record)
{
	const struct rfid_kept *kept;

	if (backlog->used >= backlog->count) {
		backlog->used = 0;
		backlog->count = rfid_reader_read_backlog(
			backlog->reader, backlog->position, NULL,
			backlog->batch, ARRAY_SIZE(backlog->batch));
		if (backlog->count <= 0)
			return backlog->count;
	}
	kept = backlog->batch[backlog->used];
	*record = rfid_kept_record(kept);
	backlog->clock_offset_ns = kept->real_ns - (*record)->time_ns;
	if (kept->position == backlog->position)
		return 1;

	backlog->lost = (struct rfid_lost_record){
		.header.size = sizeof(backlog->lost),
		.header.type = RFID_RECORD_LOST,
		.header.device = (*record)->device,
		.header.time_ns = (*record)->time_ns,
		.count = kept->position - backlog->position,
	};
	*record = &backlog->lost.header;
	return 1;
}

void backlog_advance(struct backlog *backlog)
{
	uint64_t next = backlog->batch[backlog->used]->position;

	if (next == backlog->position) {
		backlog->used++;
		next++;
	}
	backlog->position = next;
}

int fail_backlog(unsigned int device)
{
	if (errno == ENOTTY)
		return fail(
			"the loaded n_rfid module is too old to have a backlog; load the installed one, or reboot");
	return fail_errno("cannot read the backlog of rfid%u", device);
}
