/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cards and labels at 13.56 MHz; see control.h for the rules. */
#ifndef RFIDTTY_CARDS_H
#define RFIDTTY_CARDS_H

#include <rfidtty/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * DOC: Mifare Classic and Ultralight
 *
 * A card stays selected only while nothing else talks to the reader, so hold
 * rfid_reader_claim() from rfid_card_select() on. After a failure the card must
 * be selected again.
 */

#define RFID_MIFARE_BLOCK_SIZE 16
#define RFID_MIFARE_KEY_SIZE 6
#define RFID_ULTRALIGHT_PAGE_SIZE 4
#define RFID_ULTRALIGHT_FIRST_USER_PAGE 4

/**
 * enum rfid_mifare_key - one of a sector's keys
 * @RFID_MIFARE_KEY_A: the first in its trailer
 * @RFID_MIFARE_KEY_B: the second
 */
enum rfid_mifare_key {
	RFID_MIFARE_KEY_A = 0,
	RFID_MIFARE_KEY_B = 1,
};

/* For writes: allow one that can lock the card for ever. */
#define RFID_CARD_FORCE (1U << 0)

/**
 * rfid_card_select() - wake and select an ISO 14443A card
 * @reader: the handle
 * @uid: receives its UID
 *
 * Return: 0; -1 with ENODATA if there is no card.
 */
RFID_API int rfid_card_select(struct rfid_reader *reader, struct rfid_id *uid);

/**
 * rfid_card_halt() - put the selected card to rest
 * @reader: the handle
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_card_halt(struct rfid_reader *reader);

/**
 * rfid_mifare_is_trailer() - whether a block holds its sector's keys
 * @block: counted from the start of the card
 *
 * Return: true for the last block of a sector, on cards of up to 4 KiB.
 */
RFID_API bool rfid_mifare_is_trailer(unsigned int block);

/**
 * rfid_mifare_authenticate() - open a sector of the selected card
 * @reader: the handle
 * @uid: as rfid_card_select() gave it
 * @block: any block of the sector
 * @type: which of its keys
 * @key: RFID_MIFARE_KEY_SIZE bytes
 *
 * Return: 0; -1 with EKEYREJECTED for a wrong key.
 */
RFID_API int rfid_mifare_authenticate(struct rfid_reader *reader,
				      const struct rfid_id *uid,
				      unsigned int block,
				      enum rfid_mifare_key type,
				      const void *key);

/**
 * rfid_mifare_read() - read a block of the open sector
 * @reader: the handle
 * @block: the block
 * @data: receives RFID_MIFARE_BLOCK_SIZE bytes
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_mifare_read(struct rfid_reader *reader, unsigned int block,
			      void *data);

/**
 * rfid_mifare_write() - write a block of the open sector
 * @reader: the handle
 * @block: the block
 * @data: RFID_MIFARE_BLOCK_SIZE bytes
 * @flags: 0, or RFID_CARD_FORCE for a trailer
 *
 * Return: 0; -1 with EPERM for a trailer without the flag, or EINVAL for one
 * whose access bits contradict each other, which would ruin the sector.
 */
RFID_API int rfid_mifare_write(struct rfid_reader *reader, unsigned int block,
			       const void *data, unsigned int flags);

/**
 * rfid_mifare_set_value() - make a block a value block
 * @reader: the handle
 * @block: the block, which is no trailer
 * @value: its value
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_mifare_set_value(struct rfid_reader *reader,
				   unsigned int block, int32_t value);

/**
 * rfid_mifare_get_value() - read a value block
 * @reader: the handle
 * @block: the block
 * @value: receives its value
 *
 * Return: 0; -1 with EILSEQ if it is no value block.
 */
RFID_API int rfid_mifare_get_value(struct rfid_reader *reader,
				   unsigned int block, int32_t *value);

/**
 * rfid_mifare_add_value() - have the card change a value block
 * @reader: the handle
 * @block: the block
 * @amount: an increment, or a decrement if negative; not INT32_MIN
 *
 * Return: 0; -1 with ERANGE if it would overflow, or EOPNOTSUPP on an rrhfoem04.
 */
RFID_API int rfid_mifare_add_value(struct rfid_reader *reader,
				   unsigned int block, int32_t amount);

/**
 * rfid_mifare_copy_value() - have the card copy a value within the open sector
 * @reader: the handle
 * @from: a value block
 * @to: the block to write, which is no trailer
 *
 * Return: 0; -1 with EOPNOTSUPP on an rrhfoem04.
 */
RFID_API int rfid_mifare_copy_value(struct rfid_reader *reader,
				    unsigned int from, unsigned int to);

/**
 * rfid_ultralight_read() - read pages of the selected Ultralight or NTAG
 * @reader: the handle
 * @page: the first
 * @data: receives RFID_ULTRALIGHT_PAGE_SIZE bytes for each
 * @pages: how many; the last is at most page 255
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_ultralight_read(struct rfid_reader *reader, unsigned int page,
				  void *data, size_t pages);

/**
 * rfid_ultralight_write() - write one page
 * @reader: the handle
 * @page: the page
 * @data: RFID_ULTRALIGHT_PAGE_SIZE bytes
 * @flags: 0, or RFID_CARD_FORCE below RFID_ULTRALIGHT_FIRST_USER_PAGE
 *
 * Larger cards have further lock bits after their user memory, at a page that
 * depends on the model. Those are not guarded.
 *
 * Return: 0; -1 with EPERM for a lock or one-time page without the flag.
 */
RFID_API int rfid_ultralight_write(struct rfid_reader *reader,
				   unsigned int page, const void *data,
				   unsigned int flags);

/**
 * DOC: ISO 15693 labels
 *
 * Each call names its label by the UID that events show, with E0 first. With
 * NULL it uses the only label in the field, or fails with ENODATA or ENOTUNIQ.
 * Blocks are numbered 0 to 255.
 */

#define RFID_LABEL_BLOCK_MAX 32 /* bytes; most labels have 4 */

/**
 * enum rfid_label_byte - a byte that a label has besides its blocks
 * @RFID_LABEL_AFI: application family identifier
 * @RFID_LABEL_DSFID: data storage format identifier
 */
enum rfid_label_byte {
	RFID_LABEL_AFI = 0,
	RFID_LABEL_DSFID = 1,
};

/**
 * rfid_label_read() - read blocks
 * @reader: the handle
 * @uid: the label, or NULL
 * @block: the first
 * @block_size: bytes in each
 * @data: receives them
 * @blocks: how many
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_label_read(struct rfid_reader *reader,
			     const struct rfid_id *uid, unsigned int block,
			     size_t block_size, void *data, size_t blocks);

/**
 * rfid_label_write() - write blocks
 * @reader: the handle
 * @uid: the label, or NULL
 * @block: the first
 * @block_size: bytes in each; a cr802 takes only 4
 * @data: the blocks
 * @blocks: how many
 *
 * Return: 0; after -1, some of the blocks may have been written.
 */
RFID_API int rfid_label_write(struct rfid_reader *reader,
			      const struct rfid_id *uid, unsigned int block,
			      size_t block_size, const void *data,
			      size_t blocks);

/**
 * rfid_label_lock() - make a block read-only for ever
 * @reader: the handle
 * @uid: the label, or NULL
 * @block: the block
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_label_lock(struct rfid_reader *reader,
			     const struct rfid_id *uid, unsigned int block);

/**
 * rfid_label_get_byte() - read the AFI or the DSFID
 * @reader: the handle
 * @uid: the label, or NULL
 * @which: which of the two
 *
 * Return: the byte, or -1.
 */
RFID_API int rfid_label_get_byte(struct rfid_reader *reader,
				 const struct rfid_id *uid,
				 enum rfid_label_byte which);

/**
 * rfid_label_set_byte() - write the AFI or the DSFID
 * @reader: the handle
 * @uid: the label, or NULL
 * @which: which of the two
 * @value: the byte
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_label_set_byte(struct rfid_reader *reader,
				 const struct rfid_id *uid,
				 enum rfid_label_byte which, uint8_t value);

/**
 * rfid_label_lock_byte() - make the AFI or the DSFID read-only for ever
 * @reader: the handle
 * @uid: the label, or NULL
 * @which: which of the two
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_label_lock_byte(struct rfid_reader *reader,
				  const struct rfid_id *uid,
				  enum rfid_label_byte which);

#ifdef __cplusplus
}
#endif

#endif
