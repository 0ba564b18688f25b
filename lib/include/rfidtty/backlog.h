/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: What the driver has kept
 *
 * Each attachment keeps its latest gate, input and device events, at positions
 * that count from 0. A program that stores the attachment's number and the next
 * position together with the events can stop at any moment, and later go on
 * without a gap or a repeat.
 */
#ifndef RFIDTTY_BACKLOG_H
#define RFIDTTY_BACKLOG_H

#include <rfidtty.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The types of record in the backlog. */
#define RFID_SELECT_KEPT                                                  \
	(RFID_SELECT(RFID_RECORD_GATE) | RFID_SELECT(RFID_RECORD_INPUT) | \
	 RFID_SELECT(RFID_RECORD_DEVICE))

/**
 * rfid_reader_read_backlog() - get a batch of kept events, without waiting
 * @reader: the handle, which still serves after a detach
 * @position: the first that is wanted. If the batch begins at a later one, those
 *	between were overwritten
 * @attachment: unless NULL, receives the number that tells this attachment from
 *	all others
 * @events: receives pointers, valid until the handle next makes this call
 * @max: room at @events, at least 1
 *
 * To wait for more, select RFID_SELECT_KEPT and discard what rfid_reader_read()
 * gives.
 *
 * Return: how many, which is 0 once there are no more; or -1.
 */
RFID_API int rfid_reader_read_backlog(struct rfid_reader *reader,
				      uint64_t position, uint64_t *attachment,
				      const struct rfid_kept **events,
				      size_t max);

/**
 * rfid_kept_record() - the record of a kept event
 * @kept: the event
 *
 * Return: its gate, input or device record.
 */
static inline const struct rfid_record *
rfid_kept_record(const struct rfid_kept *kept)
{
	return (const struct rfid_record *)(kept + 1);
}

#ifdef __cplusplus
}
#endif

#endif
