/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: The memory of EPC Gen2 (ISO 18000-6C) tags
 *
 * The rules in control.h apply. Memory is counted in words of two bytes.
 *
 * Each call names its tag by its whole EPC. It fails with ENODATA if no tag has
 * just that EPC, and with ENOTUNIQ if the reader cannot tell the tag from
 * another in the field. With NULL it takes an inventory first and uses the only
 * tag in the field, or fails likewise. An a0c0 reader can neither choose a tag
 * nor give a password, so it takes only NULL and 0, and acts on whichever tag
 * answers.
 */
#ifndef RFIDTTY_GEN2_H
#define RFIDTTY_GEN2_H

#include <rfidtty/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RFID_GEN2_WORDS_MAX 4096 /* in one call */

/**
 * enum rfid_gen2_bank - a bank of memory
 * @RFID_GEN2_BANK_RESERVED: the kill password, then the access password
 * @RFID_GEN2_BANK_EPC: CRC, PC, then the EPC
 * @RFID_GEN2_BANK_TID: the chip's model and serial number
 * @RFID_GEN2_BANK_USER: free for any use, if the chip has it
 */
enum rfid_gen2_bank {
	RFID_GEN2_BANK_RESERVED = 0,
	RFID_GEN2_BANK_EPC = 1,
	RFID_GEN2_BANK_TID = 2,
	RFID_GEN2_BANK_USER = 3,
};

/**
 * enum rfid_gen2_area - what can be locked
 * @RFID_GEN2_AREA_KILL_PASSWORD: against reading and writing
 * @RFID_GEN2_AREA_ACCESS_PASSWORD: the same
 * @RFID_GEN2_AREA_EPC: against writing
 * @RFID_GEN2_AREA_TID: the same
 * @RFID_GEN2_AREA_USER: the same
 */
enum rfid_gen2_area {
	RFID_GEN2_AREA_KILL_PASSWORD = 0,
	RFID_GEN2_AREA_ACCESS_PASSWORD = 1,
	RFID_GEN2_AREA_EPC = 2,
	RFID_GEN2_AREA_TID = 3,
	RFID_GEN2_AREA_USER = 4,
};

/**
 * enum rfid_gen2_action - what to do to an area
 * @RFID_GEN2_UNLOCK: no password is needed
 * @RFID_GEN2_UNLOCK_FOREVER: the same, and it can never be locked
 * @RFID_GEN2_LOCK: the access password is needed
 * @RFID_GEN2_LOCK_FOREVER: not even the password opens it
 */
enum rfid_gen2_action {
	RFID_GEN2_UNLOCK = 0,
	RFID_GEN2_UNLOCK_FOREVER = 1,
	RFID_GEN2_LOCK = 2,
	RFID_GEN2_LOCK_FOREVER = 3,
};

/**
 * rfid_gen2_read() - read words from a tag
 * @reader: the handle
 * @epc: the tag, or NULL
 * @password: its access password, or 0
 * @bank: the bank
 * @word: the first word
 * @data: receives 2 * @words bytes
 * @words: 1 to RFID_GEN2_WORDS_MAX
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_gen2_read(struct rfid_reader *reader,
			    const struct rfid_id *epc, uint32_t password,
			    enum rfid_gen2_bank bank, unsigned int word,
			    void *data, size_t words);

/**
 * rfid_gen2_write() - write words to a tag
 * @reader: the handle
 * @epc: the tag, or NULL
 * @password: its access password, or 0
 * @bank: the bank
 * @word: the first word
 * @data: 2 * @words bytes
 * @words: 1 to RFID_GEN2_WORDS_MAX; at most 32 in the EPC bank
 *
 * Return: 0; after -1, some of the words may have been written.
 */
RFID_API int rfid_gen2_write(struct rfid_reader *reader,
			     const struct rfid_id *epc, uint32_t password,
			     enum rfid_gen2_bank bank, unsigned int word,
			     const void *data, size_t words);

/**
 * rfid_gen2_write_epc() - give a tag a new EPC, and its PC the new length
 * @reader: the handle
 * @epc: the tag, or NULL
 * @password: its access password, or 0
 * @new_epc: a whole number of words, at least one
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_gen2_write_epc(struct rfid_reader *reader,
				 const struct rfid_id *epc, uint32_t password,
				 const struct rfid_id *new_epc);

/**
 * rfid_gen2_lock() - lock or unlock a part of a tag
 * @reader: the handle
 * @epc: the tag, or NULL
 * @password: its access password
 * @area: the part
 * @action: what to do; the two that last for ever cannot be undone
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_gen2_lock(struct rfid_reader *reader,
			    const struct rfid_id *epc, uint32_t password,
			    enum rfid_gen2_area area,
			    enum rfid_gen2_action action);

/**
 * rfid_gen2_kill() - silence a tag for ever
 * @reader: the handle
 * @epc: the tag, or NULL
 * @kill_password: its kill password; a tag cannot be killed while that is 0
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_gen2_kill(struct rfid_reader *reader,
			    const struct rfid_id *epc, uint32_t kill_password);

#ifdef __cplusplus
}
#endif

#endif
