// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of Chafon UHF readers, in the 18 and the 288 layout. */
#include <rfidtty/uhfreader.h>

#include "families.h"
#include "../commands/layout.h"

/* clang-format off */

/* A reply can take the whole scan time. */
#define SLOW .timeout_ms = 5000
#define ROUND .several = true, SLOW, .statuses = round_statuses

#define EPC LENGTH("epc", IN_WORDS), BYTES("epc", 0, WORDS(0, 15))
#define TID_SPAN U8("tid_word", DEFAULT(0)), U8("tid_words", RANGE(0, 15))
#define SCAN_TIME(...) U8("scan_time", STEPS(100, "ms"), __VA_ARGS__)
#define TIME_50MS(name, ...) U8(name, STEPS(50, "ms"), __VA_ARGS__)
#define SESSION U8("session", CHOICES({ 0, "0" }, { 1, "1" }, { 2, "2" }, \
				      { 3, "3" }, { 0xFF, "auto" }), DEFAULT(0))
#define UNSAVED FLAG("unsaved", DEFAULT(0))
#define ANTENNAS U8("antennas", HEX)
#define MODE_288 U8("mode", CHOICES({ 0, "answer" }, { 1, "push" }, \
				    { 2, "trigger" }))
#define MASK_BANK U8("mask_bank", .choices = rfid_gen2_mask_banks, DEFAULT(1))
#define MASK_START U16("mask_start", DEFAULT(32), \
		       NOTE("in bits; the EPC starts at 32"))
#define MASK_BITS U8("mask_bits", .of = "mask", .measure = IN_BITS)
#define MASK MASK_BANK, MASK_START, MASK_BITS, \
	     BYTES("mask", 0, RANGE(0, 32), DEFAULT(0))

/* An 18 compares all or a part of the EPC; a 288 the EPC or a mask. */
#define TAG_18(...) EPC, __VA_ARGS__, \
	OPTIONAL(U8("match_start", UNIT("bytes"), DEFAULT(0)), \
		 U8("match_length", UNIT("bytes")))
#define TAG_288(...) \
	CHOOSE("give epc or a mask, not both", GROUP(EPC, __VA_ARGS__), \
	       GROUP(CONST(8, 0xFF), __VA_ARGS__, MASK))

#define TAG_COMMANDS(TAG) \
	CMD(RFID_UHFREADER_READ_TAG, "read-tag", "Read from a tag", SLOW, \
	    IN(TAG(BANK, U8("word", DEFAULT(0)), U8("words", RANGE(1, 120)), \
		   ACCESS_PASSWORD)), \
	    OUT(BYTES("data", 0))), \
	CMD(RFID_UHFREADER_WRITE_TAG, "write-tag", "Write to a tag", SLOW, \
	    IN(LENGTH("data", IN_WORDS), \
	       TAG(BANK, U8("word"), BYTES("data", 0, WORDS(1, 32)), \
		   ACCESS_PASSWORD))), \
	CMD(RFID_UHFREADER_WRITE_EPC, "write-epc", \
	    "Write the EPC of any tag in range", SLOW, \
	    IN(LENGTH("epc", IN_WORDS), ACCESS_PASSWORD, \
	       BYTES("epc", 0, WORDS(1, 15)))), \
	CMD(RFID_UHFREADER_KILL_TAG, "kill-tag", \
	    "Kill a tag", DESTRUCTIVE, SLOW, \
	    IN(TAG(KILL_PASSWORD))), \
	CMD(RFID_UHFREADER_LOCK_TAG, "lock-tag", \
	    "Lock or unlock a tag", DESTRUCTIVE, SLOW, \
	    IN(TAG(U8("area", .choices = rfid_gen2_areas), \
		   U8("action", .choices = rfid_lock_bit_high), ACCESS_PASSWORD)))

#define LINE_COMMANDS \
	CMD(RFID_UHFREADER_SET_REGION, "set-region", \
	    "Set the band and its channels", \
	    .request = region, UPDATES("get-info")), \
	CMD(RFID_UHFREADER_SET_ADDRESS, "set-address", "Set the bus address", \
	    IN(U8("address", RANGE(0, 0xFE)))), \
	CMD(RFID_UHFREADER_SET_BAUD, "set-baud", "Set the line's speed", \
	    IN(U8("baud", CHOICES({ 0, "9600" }, { 1, "19200" }, { 2, "38400" }, \
				  { 5, "57600" }, { 6, "115200" })))), \
	CMD(RFID_UHFREADER_BEEP, "beep", "Sound the buzzer and flash the LED", \
	    IN(TIME_50MS("on_time", DEFAULT(2)), TIME_50MS("off_time", DEFAULT(0)), \
	       U8("times", DEFAULT(1))))

static const struct rfid_choice bands[] = {
	{ 0, "user" }, { 1, "china2" }, { 2, "us" }, { 3, "korea" }, { 4, "eu" },
	{ 6, "ukraine" }, { 7, "peru" }, { 8, "china1" }, { 9, "eu3" },
	{ 10, "taiwan" }, { 12, "us3" }, {}
};

static const struct rfid_field region[] = {
	BITS("band", 2, .shift = 2, .choices = bands), BITS("last_channel", 6),
	BITS("band", 2, .piece = true), BITS("first_channel", 6),
	{}
};

/* The type is a plain number, as rebadged readers bring new ones. */
static const struct rfid_field info[] = {
	U8("major"), U8("minor"), U8("reader_type", HEX),
	PAD(6, 0), FLAG("gen2"), FLAG("iso18000_6b"),
	USE(region), U8("power", UNIT("dBm"), NOTE("255 is unknown")), SCAN_TIME(),
	{}
};

static const struct rfid_field mode_18[] = {
	U8("mode", CHOICES({ 0, "answer" }, { 1, "push" }, { 2, "trigger-low" },
			   { 3, "trigger-high" })),
	BITS("reserved", 3, DEFAULT(0)),
	FLAG("syris", DEFAULT(0)),
	FLAG("byte_addresses", DEFAULT(0)),
	BITS("beep", 1, CHOICES({ 0, "on" }, { 1, "off" }), DEFAULT(0)),
	BITS("output", 1, CHOICES({ 0, "wiegand" }, { 1, "serial" }), DEFAULT(1)),
	BITS("air_protocol", 1, CHOICES({ 0, "gen2" }, { 1, "iso18000-6b" }),
	     DEFAULT(0)),
	U8("source", CHOICES({ 0, "reserved" }, { 1, "epc" }, { 2, "tid" },
			     { 3, "user" }, { 4, "all-epcs" }, { 5, "one-epc" },
			     { 6, "eas" }), DEFAULT(4)),
	U8("word", DEFAULT(2)),
	U8("words", RANGE(1, 32), DEFAULT(6)),
	U8("delay", UNIT("s"), DEFAULT(0)),
	{}
};

static const struct rfid_field push_288[] = {
	PAD(8, 0),
	U8("pause", CHOICES({ 0, "10" }, { 1, "20" }, { 2, "30" }, { 3, "50" },
			    { 4, "100" }), UNIT("ms"), DEFAULT(0)),
	U8("filter_time", UNIT("s"), DEFAULT(0)),
	U8("q", DEFAULT(4)),
	SESSION,
	{}
};

static const struct rfid_field tags_18[] = {
	OPTIONAL(LENGTH("epc", IN_ITEMS),
		 COUNTED("epc", LENGTH("epc", IN_BYTES), BYTES("epc", 0, EACH))),
	{}
};

static const struct rfid_field tags_288[] = {
	OPTIONAL(ANTENNAS, LENGTH("epc", IN_ITEMS),
		 COUNTED("epc",
			 FLAG("with_tid", EACH, NOTE("the last 12 bytes of epc")),
			 { .kind = FIELD_LENGTH, .size = 7, .of = "epc" },
			 BYTES("epc", 0, EACH), U8("rssi_raw", EACH))),
	{}
};

static const struct rfid_status round_statuses[] = {
	{ 0x01, 0, "the round is done" },
	{ 0x02, 0, "the scan time is over" },
	{ 0x03, 0, "more frames follow" },
	{ 0x04, 0, "the reader's memory is full" },
	{ 0x26, 0, "statistics" },
	{ 0xFB, 0, "no tag" },
	{}
};

static const struct rfid_cmd commands_18[] = {
	CMD(RFID_UHFREADER_INVENTORY, "inventory",
	    "Read tags for one round", ROUND,
	    IN(OPTIONAL(TID_SPAN)), .reply = tags_18),
	TAG_COMMANDS(TAG_18),
	CMD(RFID_UHFREADER_INVENTORY_ONE, "inventory-one",
	    "Read one tag", ROUND, .reply = tags_18),
	CMD(RFID_UHFREADER_GET_INFO, "get-info",
	    "Version, type and main settings", .reply = info),
	LINE_COMMANDS,
	CMD(RFID_UHFREADER_SET_SCAN_TIME, "set-scan-time",
	    "Set the longest round",
	    IN(SCAN_TIME(RANGE(3, 255)))),
	CMD(RFID_UHFREADER_SET_POWER, "set-power", "Set the RF power",
	    IN(U8("power", UNIT("dBm"), RANGE(0, 30)))),
	CMD(RFID_UHFREADER18_SET_MODE, "set-mode",
	    "Answer, or push tags unasked", .request = mode_18,
	    UPDATES("get-mode")),
	CMD(RFID_UHFREADER18_GET_MODE, "get-mode", "Work mode",
	    OUT(BYTES("wiegand", 4), USE(mode_18), OPTIONAL(BYTES("more", 2)))),
	{}
};

static const struct rfid_cmd commands_288[] = {
	CMD(RFID_UHFREADER_INVENTORY, "inventory",
	    "Read tags for one round", ROUND,
	    IN(FLAG("statistics", DEFAULT(0)), FLAG("other_strategy", DEFAULT(0)),
	       FLAG("fast_id", DEFAULT(0)), BITS("q", 5, RANGE(0, 15), DEFAULT(4)),
	       SESSION, OPTIONAL(MASK), OPTIONAL(TID_SPAN),
	       OPTIONAL(U8("target", .choices = rfid_gen2_targets, DEFAULT(0)),
			CONST(1, 1),
			BITS("antenna", 7, FROM_ONE, RANGE(0, 15), DEFAULT(0)),
			SCAN_TIME(DEFAULT(20)))),
	    .reply = tags_288),
	TAG_COMMANDS(TAG_288),
	CMD(RFID_UHFREADER_INVENTORY_ONE, "inventory-one",
	    "Read one tag", ROUND, .reply = tags_288),
	CMD(RFID_UHFREADER_GET_INFO, "get-info",
	    "Version, type and main settings",
	    OUT(USE(info), OPTIONAL(ANTENNAS, PAD(16, 0), SWITCH("antenna_check")))),
	LINE_COMMANDS,
	CMD(RFID_UHFREADER_SET_SCAN_TIME, "set-scan-time",
	    "Set the longest round",
	    IN(SCAN_TIME(NOTE("0 is unlimited")))),
	CMD(RFID_UHFREADER_SET_POWER, "set-power", "Set the RF power",
	    IN(UNSAVED, BITS("power", 7, UNIT("dBm"), RANGE(0, 30)))),
	CMD(RFID_UHFREADER_SET_ANTENNAS, "set-antennas",
	    "Choose the antennas in use",
	    IN(UNSAVED, BITS("antennas", 7, HEX, RANGE(1, 15),
			     NOTE("bit 0 is antenna 1")))),
	CMD(RFID_UHFREADER_SET_TAG_BEEP, "set-tag-beep",
	    "Beep for each tag", IN(SWITCH("enable"))),
	CMD(RFID_UHFREADER_RELAY, "relay",
	    "Pulse the relay", IN(TIME_50MS("time", RANGE(1, 255)))),
	CMD(RFID_UHFREADER_SET_OUTPUTS, "set-outputs", "Set both outputs",
	    IN(U8("levels", HEX, RANGE(0, 3), NOTE("bit 0 is output 1")))),
	CMD(RFID_UHFREADER_SET_ANTENNA_CHECK, "set-antenna-check",
	    "Refuse to send without an antenna",
	    IN(SWITCH("enable"))),
	CMD(RFID_UHFREADER_SET_PUSH, "set-push",
	    "Set how tags are pushed", .request = push_288,
	    UPDATES("get-mode")),
	CMD(RFID_UHFREADER288_SET_MODE, "set-mode",
	    "Answer, or push tags unasked", IN(MODE_288)),
	CMD(RFID_UHFREADER288_GET_MODE, "get-mode",
	    "Work mode and push settings",
	    OUT(MODE_288, USE(push_288),
		OPTIONAL(MASK_BANK, MASK_START, MASK_BITS,
			 BYTES("mask", 32, RANGE(0, 32)), TID_SPAN))),
	CMD(RFID_UHFREADER_GET_HEARTBEAT, "get-heartbeat",
	    "Period of the heartbeat", IN(CONST(8, 0)),
	    OUT(PAD(1, 0), BITS("period", 7, STEPS(30, "s")))),
	CMD(RFID_UHFREADER_SET_HEARTBEAT, "set-heartbeat",
	    "Set the period of the heartbeat",
	    IN(CONST(1, 1), BITS("period", 7, STEPS(30, "s"), NOTE("0 is off"))),
	    OUT(PAD(1, 0), BITS("period", 7, STEPS(30, "s")))),
	{}
};

#define REJECTION CMD(RFID_UHFREADER_REJECTION, "rejection", "A command was not taken")

static const struct rfid_cmd notices_18[] = {
	REJECTION,
	CMD(RFID_UHFREADER_PUSH, "push",
	    "A tag or an EAS alarm", OUT(BYTES("epc", 0)),
	    STATUSES({ 0xEE, 0, "EAS alarm" })),
	{}
};

static const struct rfid_cmd notices_288[] = {
	REJECTION,
	CMD(RFID_UHFREADER_PUSH, "push", "A tag or a heartbeat",
	    OUT(ANTENNAS, LENGTH("epc", IN_BYTES), BYTES("epc", 0),
		U8("rssi_raw")),
	    STATUSES({ 0x28, 0, "heartbeat" })),
	{}
};

#define CHIP_ERROR(code) { code, EIO, "the chip-specific or 6B command failed" }

static const struct rfid_status statuses[] = {
	{ 0x00, 0, "success" },
	{ 0x05, EKEYREJECTED, "wrong password" },
	{ 0x09, EKEYREJECTED, "the kill failed; wrong password?" },
	{ 0x0A, EKEYREJECTED, "the kill password is zero" },
	{ 0x0B, EOPNOTSUPP, "the tag lacks this command" },
	CHIP_ERROR(0x0C), CHIP_ERROR(0x0D), CHIP_ERROR(0x0E), CHIP_ERROR(0x10),
	CHIP_ERROR(0x11), CHIP_ERROR(0x12), CHIP_ERROR(0x15), CHIP_ERROR(0x16),
	CHIP_ERROR(0x17), CHIP_ERROR(0x18), CHIP_ERROR(0x19), CHIP_ERROR(0x1A),
	{ 0x13, EIO, "the setting was not stored" },
	{ 0x14, EOPNOTSUPP, "the power cannot be changed" },
	{ 0xF8, EIO, "antenna fault" },
	{ 0xF9, EIO, "the command failed" },
	{ 0xFA, EIO, "poor link to the tag" },
	{ 0xFB, ENODATA, "no tag" },
	{ 0xFC, EIO, "the tag reports an error" },
	{ 0xFD, EINVAL, "bad length" },
	{ 0xFE, EOPNOTSUPP, "unknown command, or bad CRC" },
	{ 0xFF, EINVAL, "bad parameter" },
	{}
};

static const struct rfid_field tag_error[] = {
	OPTIONAL(U8("tag_status", HEX,
		    STATUSES({ 0x03, ERANGE, "the tag has no such memory" },
			     { 0x04, EROFS, "the tag's memory is locked" },
			     { 0x0B, EIO, "too little power at the tag" },
			     { STATUS_OTHER, EIO, "the tag reports an error" }))),
	{}
};

static const struct rfid_field statistics[] = {
	ANTENNAS, U16("rate", UNIT("reads/s")), U32("total"), {}
};

static const struct rfid_field heartbeat[] = {
	U32("serial"), BYTES("antenna_states", 0), U32("total"), {}
};

/* clang-format on */

#define STATUS_STATISTICS 0x26
#define STATUS_HEARTBEAT 0x28

static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	if (cmd->several && frame->status == STATUS_STATISTICS)
		return statistics;
	if (cmd->code == RFID_UHFREADER_PUSH &&
	    frame->status == STATUS_HEARTBEAT)
		return heartbeat;
	return NULL;
}

const struct rfid_family rfid_uhfreader18_family = {
	.commands = commands_18,
	.notices = notices_18,
	.statuses = statuses,
	.failure = tag_error,
	.calls = &rfid_uhfreader18_calls,
};

const struct rfid_family rfid_uhfreader288_family = {
	.commands = commands_288,
	.notices = notices_288,
	.statuses = statuses,
	.failure = tag_error,
	.layout_of = layout_of,
	.calls = &rfid_uhfreader288_calls,
};
