// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of R2000-style readers. Never mix them with those of a0c0. */
#include <rfidtty/r2000.h>

#include "families.h"
#include "../commands/layout.h"

static bool wrote_less(const struct rfid_values *request,
		       const struct rfid_values *reply)
{
	const struct rfid_value *written =
		rfid_values_find(reply, "written", 0);

	return !written || (size_t)written->wire <
				   rfid_values_find(request, "data", 0)->len;
}

/* clang-format off */

#define DONE .reply = status_only
#define SLOW .timeout_ms = 3000
#define SEVERAL .several = true, .timeout_ms = 5000
#define PER_TAG SEVERAL, .counted_by = "tag_count"
/* The second dialect's records have no count. */
#define FETCHES PER_TAG, .quiet_ms = 1000, .reply = buffer_record

#define ANTENNA U8("antenna", FROM_ONE, RANGE(0, 7))
#define SLOT U8("antenna", EACH, FROM_ONE, NOTE("one that is not there is skipped"))
#define REPEAT U8("repeat", DEFAULT(1))
#define POWER(...) U8("power", UNIT("dBm"), RANGE(0, 33), __VA_ARGS__)
#define DETECTOR U8("sensitivity", UNIT("dB"), NOTE("0 is off"))
#define PROFILE U8("profile", HEX, RANGE(0xD0, 0xD3))
#define FAST_TID U8("enable", CHOICES({ 0x00, "off" }, { 0x8D, "on" }))
#define CHANNEL(name) U8(name, RANGE(0, 59))
#define PC(measure_) U16("pc", HEX, .of = "epc", .measure = measure_)
#define EPC EITHER(GROUP(PC(IN_FAST_PC), BYTES("epc", 0), PAD(16, 0), BYTES("tid", 12)), \
		   GROUP(PC(IN_PC), BYTES("epc", 0)))

/* An antenna's third bit is the top bit of the byte before or after FA. */
#define FA BITS("channel", 6), BITS("antenna", 2, FROM_ONE, RANGE(0, 7))
#define FA_AND(name) FA, BITS("antenna", 1, .piece = true, .shift = 2), BITS(name, 7)
#define RSSI_AND_FA BITS("antenna", 1, FROM_ONE, RANGE(0, 7), .shift = 2), \
		    BITS("rssi_raw", 7), BITS("channel", 6), \
		    BITS("antenna", 2, .piece = true)

#define TAG U16("tag_count"), PAD(8, 0), EPC, U16("crc", HEX)
#define ACCESSED PER_TAG, OUT(TAG, RESULT, FA_AND("times"))
#define BYTE_6B BYTES("uid", 8), U8("offset")

static const struct rfid_field status_only[] = { RESULT, {} };

static const struct rfid_field region[] = {
	CHOOSE("give region and channels, or step, channels and start",
	       GROUP(U8("region", CHOICES({ 1, "fcc" }, { 2, "etsi" },
					  { 3, "china" })),
		     CHANNEL("first_channel"), CHANNEL("last_channel"), FINISH),
	       GROUP(CONST(8, 4), U8("step", STEPS(10, "kHz")),
		     U8("channels", RANGE(1, 255)), U24("start", UNIT("kHz")))),
	{}
};

/* Reports come first: a short one looks like the end of a round. */
static const struct rfid_field report[] = {
	EITHER(GROUP(FA, EPC, BITS("antenna", 1, .piece = true, .shift = 2),
		     BITS("rssi_raw", 7), OPTIONAL(U16("phase")), FINISH),
	       GROUP(U8("antenna"), EPC, U32("rssi_raw"),
		     U24("frequency", UNIT("kHz")), FINISH)),
	{}
};

static const struct rfid_field round_reply[] = {
	EITHER(USE(report),
	       GROUP(ANTENNA, U16("rate", UNIT("reads/s")), U32("total")),
	       GROUP(ANTENNA, U32("total"))),
	{}
};

static const struct rfid_field switch_reply[] = {
	EITHER(USE(report),
	       GROUP(U32("total"), U32("duration", UNIT("ms"))),
	       GROUP(U24("total"), U32("duration", UNIT("ms"))),
	       GROUP(U8("missing_antenna", FROM_ONE), CONST(8, 0x22))),
	{}
};

static const struct rfid_field buffer_record[] = {
	EITHER(GROUP(TAG, RSSI_AND_FA, U8("times"), FINISH),
	       GROUP(TAG, U8("rssi_raw"), U8("channel"), ANTENNA, U8("times"),
		     FINISH),
	       GROUP(PAD(8, 0), EPC, U16("crc", HEX), U32("rssi_raw"),
		     U24("frequency", UNIT("kHz")), U8("antenna"), U8("times"))),
	{}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_R2000_GET_INPUTS, "get-inputs", "Levels of GPIO 1 and 2",
	    OUT(LEVEL("input1"), LEVEL("input2"))),
	CMD(RFID_R2000_SET_OUTPUT, "set-output", "Set GPIO 3 or 4",
	    IN(U8("pin", RANGE(3, 4)), LEVEL("level")), DONE),
	CMD(RFID_R2000_SET_ANTENNA_DETECTOR, "set-antenna-detector",
	    "Refuse to send without an antenna",
	    IN(DETECTOR), DONE),
	CMD(RFID_R2000_GET_ANTENNA_DETECTOR, "get-antenna-detector",
	    "Antenna detector", OUT(DETECTOR)),
	CMD(RFID_R2000_SET_POWER_UNSAVED, "set-power-unsaved",
	    "Set the RF power until the next restart",
	    IN(POWER()), DONE),
	CMD(RFID_R2000_SET_ID, "set-id",
	    "Set the reader's identifier", IN(BYTES("id", 12)), DONE),
	CMD(RFID_R2000_GET_ID, "get-id",
	    "The reader's identifier", OUT(BYTES("id", 12))),
	CMD(RFID_R2000_SET_LINK_PROFILE, "set-link-profile",
	    "Set the link profile and restart",
	    DESTRUCTIVE, IN(PROFILE), DONE),
	CMD(RFID_R2000_GET_LINK_PROFILE, "get-link-profile",
	    "Link profile", OUT(PROFILE)),
	CMD(RFID_R2000_RESET, "reset",
	    "Restart the reader", DESTRUCTIVE, .no_reply = true),
	CMD(RFID_R2000_SET_BAUD, "set-baud",
	    "Set the line's speed and restart", DESTRUCTIVE,
	    IN(U8("baud", CHOICES({ 1, "9600" }, { 2, "19200" }, { 3, "38400" },
				  { 4, "115200" }))),
	    DONE),
	CMD(RFID_R2000_GET_VERSION, "get-version",
	    "Firmware version", OUT(U8("major"), U8("minor"))),
	CMD(RFID_R2000_SET_ADDRESS, "set-address", "Set the bus address",
	    IN(U8("address", RANGE(0, 0xFE))), DONE),
	CMD(RFID_R2000_SET_ANTENNA, "set-antenna",
	    "Choose the working antenna", IN(ANTENNA), DONE),
	CMD(RFID_R2000_GET_ANTENNA, "get-antenna",
	    "Working antenna", OUT(ANTENNA)),
	CMD(RFID_R2000_SET_POWER, "set-power",
	    "Store the RF power, for all antennas or for each",
	    IN(SECTION(FIELD_LIST, FIELDS(POWER(EACH)), RANGE(1, 8),
		       CHOICES({ 1, "1" }, { 4, "4" }, { 8, "8" }),
		       NOTE("power takes 1, 4 or 8 values"))),
	    DONE),
	CMD(RFID_R2000_GET_POWER, "get-power",
	    "RF power, of all antennas or of each",
	    OUT(REST(POWER(EACH)))),
	CMD(RFID_R2000_GET_POWER_8, "get-power-8",
	    "RF power, on units with eight antennas",
	    OUT(REST(POWER(EACH)))),
	CMD(RFID_R2000_SET_REGION, "set-region",
	    "Set the frequencies", .request = region, DONE),
	CMD(RFID_R2000_GET_REGION, "get-region",
	    "Frequencies", .reply = region),
	CMD(RFID_R2000_SET_BEEPER, "set-beeper",
	    "Choose when the beeper sounds",
	    IN(U8("mode", CHOICES({ 0, "quiet" }, { 1, "round" }, { 2, "tag" }))),
	    DONE),
	CMD(RFID_R2000_GET_TEMPERATURE, "get-temperature",
	    "The module's temperature",
	    OUT(U8("sign", CHOICES({ 0, "minus" }, { 1, "plus" })),
		U8("temperature", UNIT("C")))),
	CMD(RFID_R2000_SET_DRM, "set-drm", "Switch dense reader mode (V2.2)",
	    IN(SWITCH("enable")), DONE),
	CMD(RFID_R2000_GET_DRM, "get-drm",
	    "Dense reader mode (V2.2)", OUT(SWITCH("enable"))),
	CMD(RFID_R2000_GET_RETURN_LOSS, "get-return-loss",
	    "Return loss of the working antenna",
	    IN(CHANNEL("channel")), OUT(U8("loss", UNIT("dB"))), SLOW),

	CMD(RFID_R2000_BUFFERED_INVENTORY, "buffered-inventory",
	    "Read tags into the reader's buffer",
	    IN(REPEAT), .timeout_ms = 5000,
	    OUT(ANTENNA, U16("tag_count"), U16("rate", UNIT("reads/s")),
		U32("total"))),
	CMD(RFID_R2000_READ_TAG, "read-tag",
	    "Read from every tag that matches", PER_TAG,
	    IN(BANK, U8("word", DEFAULT(0)), U8("words", RANGE(1, 120)),
	       OPTIONAL(BYTES("password", 4, SECRET, NOTE("newer firmware only")))),
	    OUT(TAG, BYTES("data", 0), PAD(8, 0), FA_AND("times"))),
	CMD(RFID_R2000_WRITE_TAG, "write-tag",
	    "Write to every tag that matches", ACCESSED,
	    IN(ACCESS_PASSWORD, BANK, U8("word"), LENGTH("data", IN_WORDS),
	       BYTES("data", 0, WORDS(1, 120)))),
	CMD(RFID_R2000_LOCK_TAG, "lock-tag",
	    "Lock or unlock every tag that matches", DESTRUCTIVE,
	    ACCESSED,
	    IN(ACCESS_PASSWORD,
	       U8("area", CHOICES({ 1, "user" }, { 2, "tid" }, { 3, "epc" },
				  { 4, "access-password" }, { 5, "kill-password" })),
	       U8("action", .choices = rfid_lock_bit_low))),
	CMD(RFID_R2000_KILL_TAG, "kill-tag",
	    "Kill every tag that matches", DESTRUCTIVE, ACCESSED,
	    IN(KILL_PASSWORD)),
	CMD(RFID_R2000_SET_MATCH, "set-match",
	    "Limit tag commands to one EPC; none means all",
	    IN(EITHER(GROUP(CONST(8, 1), CONST(8, 0)),
		      GROUP(CONST(8, 0), LENGTH("epc", IN_BYTES),
			    BYTES("epc", 0, RANGE(1, 62))))),
	    DONE),
	CMD(RFID_R2000_GET_MATCH, "get-match",
	    "The EPC that tag commands are limited to",
	    OUT(EITHER(CONST(8, 1),
		       GROUP(CONST(8, 0), LENGTH("epc", IN_BYTES), BYTES("epc", 0)),
		       RESULT))),
	CMD(RFID_R2000_INVENTORY, "inventory",
	    "Read tags on the working antenna", SEVERAL,
	    IN(U8("repeat", DEFAULT(1), NOTE("255 is the shortest round"))),
	    .reply = round_reply),
	CMD(RFID_R2000_SWITCH_INVENTORY, "switch-inventory",
	    "Read tags on 4 or 8 antennas in turn", SEVERAL,
	    IN(LIST_OF(4, 8, SLOT, U8("rounds", EACH, DEFAULT(1))),
	       U8("rest", UNIT("ms"), DEFAULT(0)), REPEAT),
	    .reply = switch_reply),
	CMD(RFID_R2000_SWITCH_INVENTORY_V22, "switch-inventory-v22",
	    "Read tags on 4 antennas in turn (V2.2)",
	    SEVERAL, IN(LIST(4, 4, SLOT), REPEAT), .reply = switch_reply),
	CMD(RFID_R2000_SESSION_INVENTORY, "session-inventory",
	    "Read tags in a Gen2 session", SEVERAL,
	    IN(U8("session", RANGE(0, 3), DEFAULT(0)),
	       U8("target", .choices = rfid_gen2_targets, DEFAULT(0)),
	       OPTIONAL(U8("sel", .choices = rfid_gen2_sel, DEFAULT(0)),
			OPTIONAL(SWITCH("phase"))),
	       REPEAT),
	    .reply = round_reply),
	CMD(RFID_R2000_SET_FAST_TID_UNSAVED, "set-fast-tid-unsaved",
	    "Switch FastTID until the next restart",
	    IN(FAST_TID), DONE),
	CMD(RFID_R2000_SET_FAST_TID, "set-fast-tid",
	    "Store FastTID", IN(FAST_TID), DONE),
	CMD(RFID_R2000_GET_FAST_TID, "get-fast-tid", "FastTID", OUT(FAST_TID)),
	CMD(RFID_R2000_GET_BUFFER, "get-buffer",
	    "Fetch the buffered tags", FETCHES),
	CMD(RFID_R2000_TAKE_BUFFER, "take-buffer",
	    "Fetch and erase the buffered tags", DESTRUCTIVE, FETCHES),
	CMD(RFID_R2000_GET_BUFFER_COUNT, "get-buffer-count",
	    "How many tags are buffered",
	    OUT(U16("tag_count"))),
	CMD(RFID_R2000_CLEAR_BUFFER, "clear-buffer",
	    "Erase the buffered tags", DESTRUCTIVE, DONE),

	CMD(RFID_R2000_INVENTORY_6B, "inventory-6b",
	    "Read ISO 18000-6B tags", SEVERAL,
	    OUT(ANTENNA, EITHER(BYTES("uid", 8), U8("tag_count")))),
	CMD(RFID_R2000_READ_6B, "read-6b", "Read from a 6B tag", SLOW,
	    IN(BYTE_6B, U8("size", UNIT("bytes"), RANGE(1, 251))),
	    OUT(ANTENNA, BYTES("data", 0))),
	CMD(RFID_R2000_WRITE_6B, "write-6b", "Write to a 6B tag", SLOW,
	    IN(BYTE_6B, LENGTH("data", IN_BYTES), BYTES("data", 0, RANGE(1, 242))),
	    OUT(ANTENNA, U8("written", UNIT("bytes"))), .fell_short = wrote_less),
	CMD(RFID_R2000_LOCK_6B, "lock-6b",
	    "Lock a byte of a 6B tag for ever", DESTRUCTIVE, SLOW,
	    IN(BYTE_6B), OUT(ANTENNA, RESULT),
	    STATUSES({ 0x00, 0, "locked" }, { 0xFE, 0, "locked already" },
		     { 0xFF, EIO, "the lock failed" },
		     { 0x10, EIO, "undocumented failure" })),
	CMD(RFID_R2000_QUERY_LOCK_6B, "query-lock-6b",
	    "Whether a byte of a 6B tag is locked", SLOW,
	    IN(BYTE_6B),
	    OUT(ANTENNA, U8("locked", CHOICES({ 0x00, "off" }, { 0xFE, "on" }),
			    STATUSES({ 0x00, 0, "open" }, { 0xFE, 0, "locked" })))),
	{}
};

static const struct rfid_status statuses[] = {
	{ 0x10, 0, "success" },
	{ 0x11, EIO, "failure" },
	{ 0x20, EIO, "the processor could not be reset" },
	{ 0x21, EIO, "the carrier could not be switched on" },
	{ 0x22, EIO, "antenna missing" },
	{ 0x23, EIO, "writing the flash failed" },
	{ 0x24, EIO, "reading the flash failed" },
	{ 0x25, EIO, "setting the power failed" },
	{ 0x31, EIO, "the inventory failed" },
	{ 0x32, EIO, "the read failed" },
	{ 0x33, EIO, "the write failed" },
	{ 0x34, EIO, "the lock failed" },
	{ 0x35, EIO, "the kill failed" },
	{ 0x36, ENODATA, "no tag" },
	{ 0x37, EIO, "a tag was seen, but access failed" },
	{ 0x38, ENODATA, "the buffer is empty" },
	{ 0x40, EKEYREJECTED, "access failed, or wrong password" },
	{ 0x41, EINVAL, "bad parameter" },
	{ 0x42, EINVAL, "bad word count" },
	{ 0x43, EINVAL, "bad bank" },
	{ 0x44, EINVAL, "bad lock area" },
	{ 0x45, EINVAL, "bad lock action" },
	{ 0x46, EINVAL, "bad address" },
	{ 0x47, EINVAL, "bad antenna" },
	{ 0x48, EINVAL, "bad power" },
	{ 0x49, EINVAL, "bad region" },
	{ 0x4A, EINVAL, "bad speed" },
	{ 0x4B, EINVAL, "bad beeper mode" },
	{ 0x4C, EINVAL, "the EPC to match is too long" },
	{ 0x4D, EINVAL, "bad size of the EPC to match" },
	{ 0x4E, EINVAL, "bad match mode" },
	{ 0x4F, EINVAL, "bad frequency range" },
	{ 0x50, ENODATA, "no RN16 from the tag" },
	{ 0x51, EINVAL, "bad dense reader mode" },
	{ 0x52, EIO, "the PLL is not locked" },
	{ 0x53, EIO, "the RF chip does not answer" },
	{ 0x54, EIO, "the power was not reached" },
	{ 0x55, EIO, "the firmware failed its authentication" },
	{ 0x56, EIO, "against the spectrum rules" },
	{ 0x57, EIO, "the power is too low" },
	{}
};

/* clang-format on */

/*
 * One byte of data is a status, unless it is a value that a getter can have.
 * A bare success does not do for a command that was to bring data.
 */
static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	const struct rfid_message request = { .command = frame->command };
	const struct rfid_frame reply = rfid_frame_of(frame);
	const struct rfid_status *status;

	if (frame->data_len != 1)
		return NULL;
	if (rfid_proto_by_id(RFID_PROTOCOL_R2000)->match(&request, &reply) ==
	    RFID_MATCH_OK)
		return cmd->several && cmd->code != RFID_R2000_READ_TAG ?
			       status_only :
			       NULL;
	status = rfid_cmd_status(&rfid_r2000_family, cmd,
				 *rfid_frame_data(frame));
	if (status && !status->error)
		return rfid_unknown_result;
	return status_only;
}

const struct rfid_family rfid_r2000_family = {
	.commands = commands,
	.statuses = statuses,
	.layout_of = layout_of,
	.calls = &rfid_r2000_calls,
};
