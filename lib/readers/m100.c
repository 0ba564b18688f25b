// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of M100 and R200 modules, which differ only in framing. */
#include <rfidtty/m100.h>

#include "families.h"
#include "../commands/layout.h"

/* clang-format off */

#define DONE OUT(RESULT)
#define RAW IN(OPAQUE), OUT(OPAQUE)
#define ON_OFF U8("enable", CHOICES({ 0x00, "off" }, { 0xFF, "on" }))
#define POWER U16("power", .decimals = 2, UNIT("dBm"), RANGE(0, 3300))
#define REGION U8("region", CHOICES({ 1, "china-900" }, { 2, "us" }, { 3, "eu" }, \
				    { 4, "china-800" }, { 6, "korea" }))
#define CHANNEL(...) U8("channel", RANGE(0, 51), __VA_ARGS__)
#define PART U8("part", CHOICES({ 0, "hardware" }, { 1, "software" }, \
				{ 2, "maker" }), DEFAULT(0))
#define MINUTES U8("time", UNIT("min"), RANGE(0, 30), NOTE("0 is never"))
#define TAG LENGTH("epc", IN_BYTES, .offset = 2), U16("pc", HEX), BYTES("epc", 0)
#define LOCK_BITS(name, what) \
	BITS(name, 10, HEX, NOTE(what "; from the top, 2 bits each for kill " \
				 "password, access password, EPC, TID and user"))

/* Rounds end in silence, or in a "no tag" that is no fault. */
#define ROUNDS .reply = notice, .several = true, .quiet_ms = 200, \
	       STATUSES({ 0x15, 0, "no tag in this round" })

static const struct rfid_field notice[] = {
	U8("rssi", SIGNED, UNIT("dBm")), U16("pc", HEX), BYTES("epc", 0),
	U16("crc", HEX),
	{}
};

static const struct rfid_field gen2_select[] = {
	BITS("target", 3, CHOICES({ 0, "s0" }, { 1, "s1" }, { 2, "s2" }, { 3, "s3" },
				  { 4, "sl" }), DEFAULT(0)),
	BITS("action", 3, DEFAULT(0)),
	BITS("mask_bank", 2, .choices = rfid_gen2_banks, DEFAULT(1)),
	U32("mask_start", DEFAULT(32), NOTE("in bits; the EPC starts at 32")),
	U8("mask_bits", .of = "mask", .measure = IN_BITS),
	U8("truncate", CHOICES({ 0x00, "off" }, { 0x80, "on" }), DEFAULT(0)),
	BYTES("mask", 0, RANGE(0, 32), DEFAULT(0), .may_be_empty = true),
	{}
};

static const struct rfid_field query[] = {
	PAD(4, 1), /* DR, M and TRext have only this setting */
	BITS("sel", 2, .choices = rfid_gen2_sel, DEFAULT(0)),
	BITS("session", 2, DEFAULT(0)),
	BITS("target", 1, .choices = rfid_gen2_targets, DEFAULT(0)),
	BITS("q", 4, DEFAULT(4)),
	PAD(3, 0),
	{}
};

static const struct rfid_field receiver[] = {
	U8("mixer_gain"), U8("if_gain"), U16("threshold", HEX), {}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_M100_GET_INFO, "get-info",
	    "Hardware, software or maker", IN(PART),
	    OUT(PART, TEXT("text", 0))),
	CMD(RFID_M100_IDLE, "idle", "Enter or leave idle mode",
	    IN(SWITCH("enable"), CONST(8, 1), U8("time", DEFAULT(0))), DONE),
	CMD(RFID_M100_SET_REGION, "set-region",
	    "Set the region", IN(REGION), DONE),
	CMD(RFID_M100_GET_REGION, "get-region", "Region", OUT(REGION)),
	CMD(RFID_M100_GET_SELECT, "get-select",
	    "Gen2 Select", .reply = gen2_select),
	CMD(RFID_M100_SET_SELECT, "set-select",
	    "Set the Gen2 Select, and use it for tag access",
	    .request = gen2_select, DONE),
	CMD(RFID_M100_GET_QUERY, "get-query", "Gen2 Query", .reply = query),
	CMD(RFID_M100_SET_QUERY, "set-query",
	    "Set the Gen2 Query", .request = query, DONE,
	    UPDATES("get-query")),
	CMD(RFID_M100_SET_BAUD, "set-baud",
	    "Set the line's speed at once", .no_reply = true,
	    IN(U16("baud", .step = 100, RANGE(96, 1152)))),
	CMD(RFID_M100_SET_SELECT_MODE, "set-select-mode",
	    "Choose when the Select is sent",
	    IN(U8("mode", CHOICES({ 0, "always" }, { 1, "never" },
				  { 2, "access" }))),
	    DONE),
	CMD(RFID_M100_SLEEP, "sleep",
	    "Sleep now; this resets the chip", DESTRUCTIVE, DONE),
	CMD(RFID_M100_PINS, "pins", "Use the module's pins", RAW),
	CMD(RFID_M100_SET_SLEEP_TIME, "set-sleep-time",
	    "Sleep when idle; this resets the chip",
	    DESTRUCTIVE, IN(MINUTES), OUT(MINUTES)),
	CMD(RFID_M100_INVENTORY, "inventory",
	    "Read tags for one round", ROUNDS),
	CMD(RFID_M100_MULTIPLE_INVENTORY, "multiple-inventory",
	    "Read tags for many rounds", ROUNDS,
	    IN(CONST(8, 0x22), U16("rounds", RANGE(1, 65535)))),
	CMD(RFID_M100_STOP, "stop", "Stop reading tags", DONE),
	CMD(RFID_M100_READ_TAG, "read-tag", "Read from the selected tag",
	    IN(ACCESS_PASSWORD, BANK, U16("word", DEFAULT(0)),
	       U16("words", RANGE(1, 255))),
	    OUT(TAG, BYTES("data", 0))),
	CMD(RFID_M100_WRITE_TAG, "write-tag", "Write to the selected tag",
	    IN(ACCESS_PASSWORD, BANK, U16("word"), CONST(8, 0),
	       LENGTH("data", IN_WORDS), BYTES("data", 0, WORDS(1, 32))),
	    OUT(TAG, RESULT)),
	CMD(RFID_M100_KILL_TAG, "kill-tag",
	    "Kill the selected tag", DESTRUCTIVE,
	    IN(KILL_PASSWORD), OUT(TAG, RESULT)),
	CMD(RFID_M100_LOCK_TAG, "lock-tag",
	    "Lock or unlock the selected tag", DESTRUCTIVE,
	    IN(ACCESS_PASSWORD, CONST(4, 0),
	       LOCK_BITS("mask", "the bits of action that apply"),
	       LOCK_BITS("action", "2 locks and 1 lasts for ever")),
	    OUT(TAG, RESULT)),
	CMD(RFID_M100_SET_HOP_LIST, "set-hop-list",
	    "Choose the channels to hop over; none clears",
	    IN(LENGTH("channel", IN_ITEMS), LIST(0, 52, CHANNEL(EACH))), DONE),
	CMD(RFID_M100_GET_CHANNEL, "get-channel", "Channel", OUT(CHANNEL())),
	CMD(RFID_M100_SET_CHANNEL, "set-channel",
	    "Set the channel", IN(CHANNEL()), DONE),
	CMD(RFID_M100_SET_HOPPING, "set-hopping",
	    "Switch frequency hopping", IN(ON_OFF), DONE),
	CMD(RFID_M100_CARRIER, "carrier",
	    "Switch the continuous carrier", IN(ON_OFF), DONE),
	CMD(RFID_M100_SET_POWER, "set-power",
	    "Set the RF power", IN(POWER), DONE),
	CMD(RFID_M100_GET_POWER, "get-power", "RF power", OUT(POWER)),
	CMD(RFID_M100_BLOCK_PERMALOCK, "block-permalock",
	    "Lock blocks for ever", DESTRUCTIVE, RAW),
	CMD(RFID_M100_CHIP_E0, "chip-e0", "A chip-specific tag command", RAW),
	CMD(RFID_M100_READ_PROTECT, "read-protect",
	    "Switch a tag's read protection", DESTRUCTIVE, RAW),
	CMD(RFID_M100_CHIP_E3, "chip-e3", "A chip-specific tag command", RAW),
	CMD(RFID_M100_CHIP_E4, "chip-e4", "A chip-specific tag command", RAW),
	CMD(RFID_M100_CHIP_E5, "chip-e5", "A chip-specific tag command", RAW),
	CMD(RFID_M100_CHIP_E6, "chip-e6", "A chip-specific tag command", RAW),
	CMD(RFID_M100_SET_RECEIVER, "set-receiver",
	    "Set the receiver's gains", .request = receiver,
	    DONE, UPDATES("get-receiver")),
	CMD(RFID_M100_GET_RECEIVER, "get-receiver",
	    "The receiver's gains", .reply = receiver),
	CMD(RFID_M100_SCAN_CHANNELS_F2, "scan-channels-f2",
	    "Measure each channel", RAW),
	CMD(RFID_M100_SCAN_CHANNELS_F3, "scan-channels-f3",
	    "Measure each channel", RAW),
	{}
};

static const struct rfid_field error_reply[] = { RESULT, OPTIONAL(TAG), {} };

static const struct rfid_cmd notices[] = {
	CMD(RFID_M100_ERROR, "error", "A command failed", .reply = error_reply),
	{}
};

#define TAG_ERRORS(base) \
	{ (base) | 0x0, EIO, "the tag reports an error" }, \
	{ (base) | 0x3, ERANGE, "the tag has no such memory" }, \
	{ (base) | 0x4, EROFS, "the tag's memory is locked" }, \
	{ (base) | 0xB, EIO, "too little power at the tag" }, \
	{ (base) | 0xF, EIO, "the tag reports an unspecified error" }
#define CHIP_ERROR(code) { code, EIO, "the chip-specific command failed" }

static const struct rfid_status statuses[] = {
	{ 0x00, 0, "success" },
	{ 0x09, ENODATA, "no tag answered the read" },
	{ 0x10, ENODATA, "no tag answered the write" },
	{ 0x12, ENODATA, "no tag answered the kill" },
	{ 0x13, ENODATA, "no tag answered the lock" },
	{ 0x14, ENODATA, "no tag answered the block permalock" },
	{ 0x15, ENODATA, "no tag" },
	{ 0x16, EKEYREJECTED, "access refused; wrong password?" },
	{ 0x17, EOPNOTSUPP, "unknown command" },
	{ 0x20, EIO, "no free channel" },
	CHIP_ERROR(0x1A), CHIP_ERROR(0x1B), CHIP_ERROR(0x1D),
	CHIP_ERROR(0x2A), CHIP_ERROR(0x2B), CHIP_ERROR(0x2E),
	TAG_ERRORS(0xA0), TAG_ERRORS(0xB0), TAG_ERRORS(0xC0),
	TAG_ERRORS(0xD0), TAG_ERRORS(0xE0),
	{}
};

/* clang-format on */

static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	if (frame->command != RFID_M100_ERROR)
		return cmd->reply;
	return frame->data_len && !*rfid_frame_data(frame) ?
		       rfid_unknown_result :
		       error_reply;
}

/* A module is not known to answer in the middle of an inventory. */
static bool needs_pause(const struct rfid_cmd *cmd)
{
	(void)cmd;
	return true;
}

const struct rfid_family rfid_m100_family = {
	.commands = commands,
	.notices = notices,
	.statuses = statuses,
	.layout_of = layout_of,
	.needs_pause = needs_pause,
	.calls = &rfid_m100_calls,
};
