/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Doors
 *
 * A device has a door for each of its scanned "addresses", or one if there are
 * none. A door uses the gate's relay and pulse length, also while the gate is
 * off. With a module of release 1.0, these calls fail with ENOTTY.
 */
#ifndef RFIDTTY_DOOR_H
#define RFIDTTY_DOOR_H

#include <rfidtty/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * rfid_reader_work_door() - open, hold or lock a door, or report its input
 * @reader: a handle with RFID_OPEN_WRITE
 * @address: the bus address of its reader, or RFID_ADDRESS_ANY for the only door
 * @action: enum rfid_door_action, from RFID_DOOR_OPEN to RFID_DOOR_CLOSED
 * @pulse_ms: for RFID_DOOR_OPEN and RFID_DOOR_EXIT, or 0 for the gate's; 0 for
 *	the others
 *
 * What unlocks the door waits until the reader has acknowledged. A hold or a
 * lock outlives the handle.
 *
 * Return: 0; -1 with EDESTADDRREQ if there are several readers and no address,
 * ENXIO for an address that is no door, EINVAL, or an error of the relay's
 * command, such as ETIMEDOUT. After the last, a hold is in force all the same.
 */
RFID_API int rfid_reader_work_door(struct rfid_reader *reader, int address,
				   unsigned int action, unsigned int pulse_ms);

/**
 * rfid_reader_wire_door() - name a door's exit button and contact
 * @reader: a handle with RFID_OPEN_WRITE
 * @wiring: which door, and all of its inputs
 *
 * Return: 0; -1 with EDESTADDRREQ, ENXIO, EINVAL, or EOPNOTSUPP for an input
 * that the reader lacks.
 */
RFID_API int rfid_reader_wire_door(struct rfid_reader *reader,
				   const struct rfid_door_wiring *wiring);

/**
 * rfid_reader_get_doors() - describe each door, and the list's age
 * @reader: the handle
 * @doors: receives the description
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_get_doors(struct rfid_reader *reader,
				   struct rfid_doors *doors);

/**
 * rfid_reader_list_present() - take a snapshot of the tags that a reader sees
 * @reader: the handle
 *
 * As rfid_visit_list_new(), but access to the node is all that it needs.
 *
 * Return: a list for rfid_visit_list_free(), or NULL.
 */
RFID_API struct rfid_visit_list *
rfid_reader_list_present(struct rfid_reader *reader);

#ifdef __cplusplus
}
#endif

#endif
