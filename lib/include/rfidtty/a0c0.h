/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The command codes of a0c0. */
#ifndef RFIDTTY_A0C0_H
#define RFIDTTY_A0C0_H

#define RFID_A0C0_GET_VERSION 0x01
#define RFID_A0C0_GET_ID 0x02
#define RFID_A0C0_RESET 0x03
#define RFID_A0C0_SET_ID 0x04
#define RFID_A0C0_SET_BAUD 0x06
#define RFID_A0C0_GET_MODE 0x08
#define RFID_A0C0_SET_MODE 0x09
#define RFID_A0C0_READ_TAG 0x80
#define RFID_A0C0_WRITE_TAG 0x81
#define RFID_A0C0_LOCK_TAG 0x82
#define RFID_A0C0_KILL_TAG 0x83
#define RFID_A0C0_INVENTORY 0x91

#endif
