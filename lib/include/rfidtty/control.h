/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Calls that mean the same on every reader
 *
 * Here and in gen2.h, cards.h and transfer.h, a call needs a handle with
 * RFID_OPEN_WRITE, fails with EOPNOTSUPP on a reader that cannot do it, and
 * otherwise fails as rfid_reader_run() does. One that takes several commands
 * claims the reader meanwhile, unless the handle has the claim already.
 */
#ifndef RFIDTTY_CONTROL_H
#define RFIDTTY_CONTROL_H

#include <rfidtty/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

struct rfid_inventory;

/**
 * rfid_reader_identify() - ask a reader what it is
 * @reader: the handle
 *
 * The result has those of these fields that the reader tells: the texts model,
 * maker, hardware, firmware, rf_hardware and rf_firmware; the bytes serial; the
 * numbers reader_type, antenna_count, min_power and max_power (dBm).
 *
 * Return: values for rfid_values_free(), or NULL.
 */
RFID_API struct rfid_values *rfid_reader_identify(struct rfid_reader *reader);

/**
 * rfid_reader_take_inventory() - list the tags that a reader can see
 * @reader: the handle
 * @duration_ms: start rounds for this long, up to RFID_TIMEOUT_MAX_MS. There is
 *	always one round
 *
 * The device's settings "antennas" and "air" apply. A round that fails is tried
 * again, and the call fails if three in a row do before any tag was seen.
 *
 * Return: the tags, each once, in the order first seen; or NULL.
 */
RFID_API struct rfid_inventory *
rfid_reader_take_inventory(struct rfid_reader *reader,
			   unsigned int duration_ms);

/**
 * rfid_inventory_free() - free an inventory
 * @inventory: the inventory
 */
RFID_API void rfid_inventory_free(struct rfid_inventory *inventory);

/**
 * rfid_inventory_get_count() - how many different tags were seen
 * @inventory: the inventory
 *
 * Return: the number.
 */
RFID_API size_t rfid_inventory_get_count(const struct rfid_inventory *inventory);

/**
 * rfid_inventory_get_tag() - one tag of an inventory
 * @inventory: the inventory
 * @index: the tag's place, from 0
 * @reads: unless NULL, receives how often it was read
 *
 * Return: its strongest read, or its first where the scale of signals is not
 * known, valid as long as @inventory; NULL past the end.
 */
RFID_API const struct rfid_tag *
rfid_inventory_get_tag(const struct rfid_inventory *inventory, size_t index,
		       unsigned int *reads);

/**
 * rfid_reader_get_power() - read the RF power
 * @reader: the handle
 * @antenna: counted from 1, or 0 for the first. A reader with one setting for
 *	all antennas ignores it
 * @power_mbm: receives the power in 0.01 dBm
 *
 * Return: 0; -1 with ERANGE for an antenna that the reader lacks.
 */
RFID_API int rfid_reader_get_power(struct rfid_reader *reader,
				   unsigned int antenna, int *power_mbm);

/**
 * rfid_reader_set_power() - set the RF power
 * @reader: the handle
 * @antenna: counted from 1, or 0 for all
 * @power_mbm: in 0.01 dBm. Most readers take whole dBm only
 *
 * Return: 0; -1 with ERANGE for a power that the protocol cannot express, or
 * EOPNOTSUPP for one antenna of a reader that has one setting for all.
 */
RFID_API int rfid_reader_set_power(struct rfid_reader *reader,
				   unsigned int antenna, int power_mbm);

/**
 * rfid_reader_set_relay() - close a relay until further notice, or release it
 * @reader: the handle
 * @relay: counted from 1, as for the gate
 * @closed: true to close it
 *
 * Return: 0; -1 with ERANGE for a relay that the reader lacks.
 */
RFID_API int rfid_reader_set_relay(struct rfid_reader *reader,
				   unsigned int relay, bool closed);

/**
 * rfid_reader_pulse_relay() - close a relay for a time, as the gate does
 * @reader: the handle
 * @relay: counted from 1
 * @pulse_ms: RFID_PULSE_MIN_MS to RFID_PULSE_MAX_MS
 *
 * Unless the reader times pulses itself, the driver does, and the call waits for
 * the release. Neither a signal nor the caller's death changes the pulse.
 *
 * Return: as rfid_reader_set_relay().
 */
RFID_API int rfid_reader_pulse_relay(struct rfid_reader *reader,
				     unsigned int relay, unsigned int pulse_ms);

/**
 * rfid_reader_set_outputs() - set digital outputs
 * @reader: the handle
 * @mask: which ones; bit 0 is the first
 * @levels: their levels, 1 for high
 *
 * Return: 0; -1 with ERANGE for an output that the reader lacks, or EINVAL if
 * the reader can only set all at once and @mask leaves one out.
 */
RFID_API int rfid_reader_set_outputs(struct rfid_reader *reader, uint32_t mask,
				     uint32_t levels);

/**
 * rfid_reader_get_inputs() - read the digital inputs
 * @reader: the handle
 * @levels: receives them; bit 0 is the first, and 1 is high
 *
 * Return: how many inputs the reader reports, or -1.
 */
RFID_API int rfid_reader_get_inputs(struct rfid_reader *reader,
				    uint32_t *levels);

/**
 * rfid_reader_beep() - sound the buzzer once
 * @reader: the handle
 * @duration_ms: 1 to 2550, rounded up to the reader's steps. Some readers have
 *	only one length
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_beep(struct rfid_reader *reader,
			      unsigned int duration_ms);

#ifdef __cplusplus
}
#endif

#endif
