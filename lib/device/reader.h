/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of a reader's handle. */
#ifndef RFIDTTY_PRIVATE_READER_H
#define RFIDTTY_PRIVATE_READER_H

#include <rfidtty.h>

#include "call_state.h"

struct rfid_reader {
	int fd;
	uint32_t selected;
	bool claimed;
	struct rfid_call_state calls;

	/* The records of the last read(), handed out up to @used. */
	size_t len;
	size_t used;
	_Alignas(struct rfid_record) uint8_t batch[32 * 1024];

	/* The last batch from the backlog. */
	_Alignas(struct rfid_kept) uint8_t kept[16 * 1024];

	/* The last request. */
	uint64_t reply_seq;
	unsigned int seen_bytes;
	unsigned int seen_frames;
	_Alignas(struct rfid_record) uint8_t reply[RFID_RECORD_MAX];
};

/* A second handle on the same device, for listening only. */
struct rfid_reader *rfid_reader_reopen(const struct rfid_reader *reader);

#endif
