/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finding a tag's id in what readers send for it. */
#ifndef RFID_PROTO_IDS_H
#define RFID_PROTO_IDS_H

#include <linux/rfid.h>

#include "port.h"

#define RFID_FAST_TID_LEN 12
/* What FastTID puts behind an EPC: its CRC, then the TID. */
#define RFID_FAST_TID_EXTRA (2 + RFID_FAST_TID_LEN)

#define RFID_LABEL_UID_LEN 8
#define RFID_LABEL_UID_FIRST 0xe0

/*
 * @pc_epc is a PC and as many bytes as it announces. Do those end in a FastTID?
 * One long EPC in 65536 looks as if it did.
 */
bool rfid_has_fast_tid(const u8 *pc_epc);

/* An ISO 15693 UID with E0 first, whichever end of it came first. */
void rfid_label_id(struct rfid_id *id, const u8 *wire);

/*
 * The same for readers with no usual order. If both ends are E0, as with one
 * serial number in 256, this goes by which has a maker's code next to it.
 */
void rfid_label_id_by_maker(struct rfid_id *id, const u8 *wire);

/* Gives the UID with E0 last. False if @id is no ISO 15693 UID. */
bool rfid_label_id_reversed(struct rfid_id *reversed, const struct rfid_id *id);

#endif
