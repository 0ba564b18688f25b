/* SPDX-License-Identifier: GPL-2.0-only */
/* What a door's exit button and its contact lead to. */
#ifndef RFID_GATE_WIRING_H
#define RFID_GATE_WIRING_H

#include "door.h"

int rfid_door_wire(struct rfid_door *door, const struct rfid_door_wiring *wiring);
void rfid_door_sense(struct rfid_door *door, u8 input, bool level);
void rfid_door_moved(struct rfid_door *door, bool open,
		     const struct rfid_cause *cause);
void rfid_wiring_tick(struct rfid_doorset *set);
void rfid_wiring_part(struct rfid_doorset *set);

#endif
