/* SPDX-License-Identifier: GPL-2.0-only */
/* Tag ids as people know them: printed on a card, or as a GS1 URI. */
#ifndef COMMON_IDS_H
#define COMMON_IDS_H

#include <linux/rfid.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum id_format {
	ID_FORMAT_HEX, /* 120057A8B3 */
	ID_FORMAT_DECIMAL, /* 0005744819: the last four bytes */
	ID_FORMAT_FACILITY, /* 087,43187: the last three */
	ID_FORMAT_GS1, /* urn:epc:id:sgtin:360844.0990478.1705305 */
};

#define ID_FORMAT_NAMES "hex, decimal, facility or gs1"
#define ID_TEXT_SIZE (2 * RFID_ID_MAX + 1)

/* Takes one of ID_FORMAT_NAMES in any case, or "facility,card". */
bool id_format_by_name(const char *name, enum id_format *format);

/* How many bytes from the end of an id the format shows; 0 for all. */
unsigned int id_format_tail(enum id_format format);

/*
 * Writes an id of up to RFID_ID_MAX bytes. If it has no such form (it is too
 * short, or no SGTIN-96, SSCC-96, SGLN-96, GRAI-96 or GIAI-96), this writes hex
 * and returns false.
 */
bool id_to_text(char out[ID_TEXT_SIZE], enum id_format format,
		const uint8_t *id, size_t len);

#endif
