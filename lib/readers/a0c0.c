// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of a0c0. Its codes 82 and 83 are not those of r2000. */
#include <rfidtty/a0c0.h>

#include "families.h"
#include "../commands/layout.h"

/* clang-format off */

#define WORK_MODE U8("mode", CHOICES({ 0, "normal" }, { 1, "read-only" }))

static const struct rfid_cmd commands[] = {
	CMD(RFID_A0C0_GET_VERSION, "get-version", "Firmware version",
	    OUT(U8("major"), U8("minor"))),
	CMD(RFID_A0C0_GET_ID, "get-id", "The reader's id", OUT(BYTES("id", 4))),
	CMD(RFID_A0C0_RESET, "reset", "Restart the reader", DESTRUCTIVE),
	CMD(RFID_A0C0_SET_ID, "set-id",
	    "Store the reader's id", IN(BYTES("id", 4))),
	CMD(RFID_A0C0_SET_BAUD, "set-baud", "Store the line's speed",
	    IN(U8("baud", CHOICES({ 0, "9600" }, { 1, "19200" }, { 2, "38400" },
				  { 3, "57600" }, { 4, "115200" })))),
	CMD(RFID_A0C0_GET_MODE, "get-mode", "Work mode", OUT(WORK_MODE)),
	CMD(RFID_A0C0_SET_MODE, "set-mode",
	    "Store the work mode", IN(WORK_MODE)),
	CMD(RFID_A0C0_READ_TAG, "read-tag",
	    "Read 4 bytes from the tag in the field",
	    IN(U8("bank", CHOICES({ 1, "user" }, { 2, "epc" }, { 3, "tid" })),
	       U8("offset", DEFAULT(0))),
	    OUT(BYTES("data", 4))),
	CMD(RFID_A0C0_WRITE_TAG, "write-tag",
	    "Write 4 bytes to the tag in the field",
	    IN(U8("bank", CHOICES({ 1, "user" }, { 2, "epc" })),
	       U8("offset"), BYTES("data", 4))),
	CMD(RFID_A0C0_LOCK_TAG, "lock-tag",
	    "Lock or unlock the tag in the field", DESTRUCTIVE,
	    IN(U8("area", CHOICES({ 1, "user" }, { 2, "epc" }, { 3, "tid" },
				  { 4, "access-password" },
				  { 5, "kill-password" })),
	       U8("action", .choices = rfid_lock_bit_low))),
	CMD(RFID_A0C0_KILL_TAG, "kill-tag",
	    "Kill the tag in the field", DESTRUCTIVE,
	    IN(KILL_PASSWORD)),
	CMD(RFID_A0C0_INVENTORY, "inventory",
	    "Read one EPC; no command ends continuous mode",
	    IN(U8("mode", CHOICES({ 0, "single" }, { 1, "continuous" }),
		  DEFAULT(0))),
	    OUT(OPTIONAL(BYTES("epc", 12))),
	    STATUSES({ 0, 0, "success" }, { STATUS_OTHER, ENODATA, "no tag" })),
	{}
};

static const struct rfid_status statuses[] = {
	{ 0, 0, "success" },
	{ STATUS_OTHER, EIO, "failure" },
	{}
};

const struct rfid_family rfid_a0c0_family = {
	.commands = commands,
	.statuses = statuses,
	.calls = &rfid_a0c0_calls,
};
