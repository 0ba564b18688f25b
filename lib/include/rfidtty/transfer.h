/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Exchanges of many frames
 *
 * Only a cl7206 has these. The rules in control.h apply, and callbacks must not
 * use the reader.
 */
#ifndef RFIDTTY_TRANSFER_H
#define RFIDTTY_TRANSFER_H

#include <rfidtty/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most bytes in a whitelist or a firmware image. */
#define RFID_TRANSFER_MAX (64 * 1024 * 1024)

/**
 * enum rfid_firmware - what an image is for
 * @RFID_FIRMWARE_APPLICATION: the reader's main processor
 * @RFID_FIRMWARE_RF_MODULE: its RF module
 */
enum rfid_firmware {
	RFID_FIRMWARE_APPLICATION = 0,
	RFID_FIRMWARE_RF_MODULE = 1,
};

/**
 * typedef rfid_progress_fn - told after each piece of a transfer
 * @done: bytes so far
 * @total: bytes in all, or 0 if that is not known
 * @context: as given with the function
 *
 * Return: true to go on; false fails the transfer with ECANCELED.
 */
typedef bool (*rfid_progress_fn)(size_t done, size_t total, void *context);

/**
 * rfid_reader_replay_cache() - fetch the tags that the reader has kept
 * @reader: the handle
 * @handler: gets a read record for each
 * @context: for @handler
 *
 * The driver acknowledges each tag, which erases the reader's copy, so @handler
 * must keep what it gets. For that reason signals do not end the call.
 *
 * Return: how many tags there were, or -1. Those not handed over stay in the
 * reader, unless another program listens for read events.
 */
RFID_API int rfid_reader_replay_cache(struct rfid_reader *reader,
				      rfid_record_fn handler, void *context);

/**
 * rfid_reader_download_whitelist() - read the reader's own whitelist file
 * @reader: the handle
 * @len: receives its length, which may be 0
 * @progress: or NULL
 * @context: for @progress
 *
 * Return: the file's bytes, for free(); NULL, with EFBIG past RFID_TRANSFER_MAX.
 */
RFID_API void *rfid_reader_download_whitelist(struct rfid_reader *reader,
					      size_t *len,
					      rfid_progress_fn progress,
					      void *context);

/**
 * rfid_reader_upload_whitelist() - replace the reader's own whitelist file
 * @reader: the handle
 * @data: the file, in the vendor's format
 * @len: up to RFID_TRANSFER_MAX bytes
 * @progress: or NULL
 * @context: for @progress
 *
 * Return: 0; after -1, the reader may have a part of the file.
 */
RFID_API int rfid_reader_upload_whitelist(struct rfid_reader *reader,
					  const void *data, size_t len,
					  rfid_progress_fn progress,
					  void *context);

/**
 * rfid_reader_upload_firmware() - send a firmware image
 * @reader: the handle
 * @target: which processor it is for
 * @data: the vendor's image, which is not checked here
 * @len: 1 to RFID_TRANSFER_MAX bytes
 * @progress: or NULL
 * @context: for @progress
 *
 * After a failure the closing frame is not sent. The reader is not restarted.
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_upload_firmware(struct rfid_reader *reader,
					 enum rfid_firmware target,
					 const void *data, size_t len,
					 rfid_progress_fn progress,
					 void *context);

#ifdef __cplusplus
}
#endif

#endif
