// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of the Chafon M-200, with the vendor's codes. */
#include <rfidtty/m200.h>

#include "families.h"
#include "../commands/layout.h"

static bool until_stopped(const struct rfid_values *request)
{
	return !request->count || !request->items[0].wire;
}

/* clang-format off */

/* One code sets a block or gets it, as its first byte says. */
#define SET(...) IN(CONST(8, 1), __VA_ARGS__), OUT(OPTIONAL(PAD(8, 1)))
#define GET(...) IN(CONST(8, 2)), OUT(PAD(8, 2), __VA_ARGS__)
#define RESERVED(name, size) BYTES(name, size, DEFAULT(0))
#define MASK(name, ...) U8(name, HEX, __VA_ARGS__)
#define PROTO U8("air_protocol", CHOICES({ 0, "gen2" }), DEFAULT(0))
#define POWER U8("power", UNIT("dBm"), RANGE(0, 33))
#define TAG_ACCESS .closing_ms = 50
#define FLASH DESTRUCTIVE, .forbidden = true, IN(OPAQUE), OUT(OPAQUE)

#define PERMISSION(size, most) \
	SWITCH("password_enable", DEFAULT(0)), ACCESS_PASSWORD, \
	SWITCH("mask_enable", DEFAULT(0)), \
	U8("mask_start", DEFAULT(0), NOTE("in bytes")), \
	LENGTH("mask", IN_BYTES), \
	BYTES("mask", size, RANGE(0, most), DEFAULT(0)), \
	U8("rule", CHOICES({ 0, "either" }, { 1, "both" }), DEFAULT(0))

#define RELAY_ACTION U8("action", CHOICES({ 1, "release" }, { 2, "close" }))
#define RELAY_TIME U8("time", UNIT("s"), DEFAULT(0), NOTE("0 holds"))
#define RELAY IN(RELAY_ACTION, RELAY_TIME), \
	      OUT(OPTIONAL(RELAY_ACTION), OPTIONAL(RELAY_TIME))

static const struct rfid_field tag[] = {
	U8("tag_status", HEX,
	   STATUSES({ 0x00, 0, "success" }, { 0xFF, 0, "success" },
		    { 0x81, EIO, "the tag reports an error" },
		    { 0x82, ERANGE, "the tag has no such memory" },
		    { 0x83, EROFS, "the tag's memory is locked" },
		    { 0x84, EIO, "too little power at the tag" },
		    { 0x85, EIO, "the tag reports an unspecified error" },
		    { STATUS_OTHER, EIO, "the tag refused" })),
	U8("antenna"), U16("crc", HEX), U16("pc", HEX),
	LENGTH("epc", IN_BYTES), BYTES("epc", 0),
	{}
};

static const struct rfid_field gen2_select[] = {
	PROTO,
	U8("target", CHOICES({ 0, "s0" }, { 1, "s1" }, { 2, "s2" }, { 3, "s3" },
			     { 4, "sl" }), DEFAULT(4)),
	SWITCH("truncate", DEFAULT(0)),
	U8("action", RANGE(0, 7), DEFAULT(0)),
	U8("mask_bank", CHOICES({ 0x10, "epc" }, { 0x20, "tid" }, { 0x30, "user" }),
	   DEFAULT(0x10)),
	U16("mask_start", DEFAULT(32), NOTE("in bits; the EPC starts at 32")),
	U8("mask_bits", .of = "mask", .measure = IN_BITS),
	BYTES("mask", 0, RANGE(0, 32), DEFAULT(0)),
	{}
};

static const struct rfid_field query[] = {
	PROTO, U8("sel", .choices = rfid_gen2_sel, DEFAULT(0)),
	U8("session", RANGE(0, 3), DEFAULT(0)),
	U8("target", .choices = rfid_gen2_targets, DEFAULT(0)),
	{}
};

static const struct rfid_field heartbeat[] = {
	SWITCH("enable"), U8("time"), LENGTH("data", IN_BYTES),
	BYTES("data", 32, RANGE(0, 32), DEFAULT(0)),
	{}
};

static const struct rfid_field network[] = {
	IPV4("ip"), MAC("mac"), U16("port", DEFAULT(2022)), IPV4("netmask"),
	IPV4("gateway"),
	{}
};

static const struct rfid_field remote[] = {
	SWITCH("enable"), IPV4("ip"), U16("port"),
	U8("heartbeat", STEPS(5, "s"), DEFAULT(0)),
	{}
};

/* Real boards have 8 bytes of serial number, and the next name starts there. */
static const struct rfid_field info[] = {
	TEXT("hardware", 32), TEXT("firmware", 32),
	EITHER(GROUP(BYTES("serial", 8), TEXT("rf_hardware", 36, .printable = true)),
	       GROUP(BYTES("serial", 12), TEXT("rf_hardware", 32))),
	TEXT("rf_firmware", 32), BYTES("rf_serial", 12),
	{}
};

static const struct rfid_field parameters[] = {
	U8("address", RANGE(0, 0xFE), DEFAULT(0)),
	PROTO,
	U8("mode", CHOICES({ 0, "answer" }, { 1, "active" }, { 2, "trigger" }),
	   DEFAULT(0)),
	U8("interface", CHOICES({ 0x80, "rs232" }, { 0x40, "rs485" },
				{ 0x20, "ethernet" }, { 0x10, "wifi" },
				{ 0x01, "usb" }, { 0x02, "keyboard" },
				{ 0x04, "cdc" }), DEFAULT(0x80)),
	U8("baud", CHOICES({ 0, "9600" }, { 1, "19200" }, { 2, "38400" },
			   { 3, "57600" }, { 4, "115200" }), DEFAULT(4)),
	FLAG("wiegand", DEFAULT(0)),
	BITS("wiegand_format", 1, CHOICES({ 0, "26" }, { 1, "34" }), UNIT("bits"),
	     DEFAULT(0)),
	FLAG("wiegand_high_first", DEFAULT(0)),
	BITS("wiegand_reserved", 5, DEFAULT(0)),
	MASK("antennas", DEFAULT(1), NOTE("bit 0 is antenna 1")),
	U8("region", CHOICES({ 0, "custom" }, { 1, "us" }, { 2, "korea" },
			     { 3, "eu" }, { 4, "japan" }, { 5, "malaysia" },
			     { 6, "eu3" }, { 7, "china1" }, { 8, "china2" })),
	U16("start_mhz", UNIT("MHz")),
	U16("start_khz", UNIT("kHz"), RANGE(0, 999), NOTE("added to start_mhz")),
	U16("step", UNIT("kHz")),
	U8("last_channel", NOTE("the top is start + step * last_channel")),
	POWER,
	U8("report", CHOICES({ 0, "reserved" }, { 1, "epc" }, { 2, "tid" },
			     { 3, "user" }, { 4, "epc-tid" }, { 5, "epc-user" },
			     { 6, "epc-tid-user" }), DEFAULT(1)),
	U8("q", RANGE(0, 15), DEFAULT(4)),
	U8("session", RANGE(0, 3), DEFAULT(0)),
	U8("report_start", UNIT("bytes"), DEFAULT(0)),
	U8("report_length", UNIT("bytes"), DEFAULT(0)),
	U8("filter_time", UNIT("s"), DEFAULT(0), NOTE("0 reports every read")),
	U8("trigger_time", UNIT("s"), DEFAULT(1)),
	U8("buzzer_time", STEPS(10, "ms"), DEFAULT(1), NOTE("0 is silent")),
	U8("poll_time", STEPS(10, "ms"), DEFAULT(1)),
	{}
};

static const struct rfid_field io[] = {
	MASK("relays", RANGE(0, 3), NOTE("bit 0 enables relay 1")),
	U8("relay_time", UNIT("s")),
	SWITCH("relay_powered", DEFAULT(0)),
	LEVEL("trigger_level", DEFAULT(0)),
	SWITCH("buffer", DEFAULT(0)),
	SWITCH("other_protocol", DEFAULT(0), NOTE("on ends all tag events")),
	U8("other_type", CHOICES({ 0, "modbus-rtu" }, { 1, "ascii" }, { 2, "hex" },
				 { 3, "modbus-tcp" }), DEFAULT(0)),
	BYTES("other_format", 10, DEFAULT(0)),
	{}
};

static const struct rfid_field wifi[] = {
	BITS("reserved", 6, DEFAULT(0)),
	BITS("setup", 1, CHOICES({ 0, "smartconfig" }, { 1, "serial" }), DEFAULT(1)),
	FLAG("enable"),
	TEXT("ssid", 32, RANGE(0, 32)),
	TEXT("password", 64, RANGE(0, 64), SECRET, DEFAULT(0)),
	IPV4("ip"), U16("port"),
	{}
};

static const struct rfid_field permission[] = { PERMISSION(31, 31), {} };
static const struct rfid_field short_permission[] = { PERMISSION(12, 12), {} };

static const struct rfid_field rssi_filter[] = {
	U16("base", SIGNED, UNIT("dBm"), RANGE(-255, 0), DEFAULT(-65),
	    NOTE("below -174 turns the filter off")),
	BYTES("offsets", 16, DEFAULT(0), NOTE("dB below base, a byte an antenna")),
	{}
};

static const struct rfid_field gpio[] = {
	U8("mode", CHOICES({ 0, "general" }, { 1, "gate" })),
	MASK("inputs"), MASK("input_levels"), MASK("outputs"),
	MASK("output_levels"),
	LIST(8, 8, U8("output_times", EACH, STEPS(100, "ms"),
		      NOTE("8 values; 25500 holds in general mode"))),
	{}
};

static const struct rfid_field gate_head[] = {
	U8("mode", CHOICES({ 0, "inventory" }, { 1, "eas" })),
	MASK("sensor1"), MASK("sensor2"), MASK("power_lamp"), MASK("reading_lamp"),
	{}
};

static const struct rfid_field gate_tail[] = {
	BITS("eas_source", 4, CHOICES({ 0, "data" }, { 1, "marked" }), DEFAULT(0)),
	BITS("alarm_on", 4, CHOICES({ 0, "match" }, { 1, "mismatch" }), DEFAULT(0)),
	MASK("alarm"),
	{}
};

/* The manual's form. It is sent only to a reader that answers with it. */
static const struct rfid_field gate_long[] = {
	USE(gate_head), RESERVED("reserved_middle", 4), USE(gate_tail),
	RESERVED("reserved_end", 6),
	{}
};

static const struct rfid_field eas[] = {
	U8("start", UNIT("bytes"), RANGE(0, 31), DEFAULT(0)),
	LENGTH("data", IN_BYTES), BYTES("data", 32, RANGE(0, 32)),
	{}
};

#define DIRECTION U8("direction", CHOICES({ 0x00, "none" }, { 0x10, "in" }, \
	{ 0x20, "out" }, { 0x50, "alarm" }, { 0x51, "no-alarm" }))

static const struct rfid_field gate_report[] = {
	DIRECTION,
	EITHER(GROUP(MASK("inputs"), U32("time", UNIT("ms")), FINISH),
	       GROUP(LENGTH("code", IN_BYTES), BYTES("code", 31, RANGE(0, 31)),
		     U32("time", UNIT("ms"))),
	       GROUP(BYTES("reserved", 32), U32("time", UNIT("ms")))),
	{}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_M200_INVENTORY, "inventory",
	    "Read tags for some seconds or rounds",
	    IN(CHOOSE("give seconds or rounds, not both",
		      GROUP(CONST(8, 0),
			    U32("seconds", DEFAULT(0), NOTE("0 runs until stop"))),
		      GROUP(CONST(8, 1), U32("rounds", RANGE(1, UINT32_MAX))))),
	    OUT(OPTIONAL(U16("rssi", SIGNED, .decimals = 1, UNIT("dBm")),
			 U8("antenna"), U8("channel"), LENGTH("epc", IN_BYTES),
			 BYTES("epc", 0))),
	    .several = true, .may_be_silent = true, .quiet_ms = 2000,
	    .endless = until_stopped,
	    STATUSES({ 0x12, 0, "the inventory is over" },
		     { 0x17, EIO, "the tag's data is too long" })),
	CMD(RFID_M200_STOP, "stop", "Stop reading tags"),
	CMD(RFID_M200_READ_TAG, "read-tag", "Read from the selected Gen2 tag",
	    TAG_ACCESS,
	    IN(CONST(8, 0), ACCESS_PASSWORD, BANK, U16("word", DEFAULT(0)),
	       U8("words", RANGE(1, 120))),
	    OUT(USE(tag), OPTIONAL(LENGTH("data", IN_WORDS), BYTES("data", 0)))),
	CMD(RFID_M200_WRITE_TAG, "write-tag", "Write to the selected Gen2 tag",
	    TAG_ACCESS,
	    IN(CONST(8, 0), ACCESS_PASSWORD, BANK, U16("word"),
	       LENGTH("data", IN_WORDS), BYTES("data", 0, WORDS(1, 120))),
	    .reply = tag),
	CMD(RFID_M200_LOCK_TAG, "lock-tag",
	    "Lock or unlock the selected Gen2 tag", DESTRUCTIVE, TAG_ACCESS,
	    IN(ACCESS_PASSWORD, U8("area", .choices = rfid_gen2_areas),
	       U8("action", .choices = rfid_lock_bit_high)),
	    .reply = tag),
	CMD(RFID_M200_KILL_TAG, "kill-tag",
	    "Kill the selected Gen2 tag", DESTRUCTIVE, TAG_ACCESS,
	    IN(KILL_PASSWORD), .reply = tag),
	CMD(RFID_M200_SELECT_MASK, "select-mask",
	    "Select a tag by its EPC; no mask means any",
	    IN(CONST(16, 0), U8("mask_bits", .of = "mask", .measure = IN_BITS),
	       BYTES("mask", 0, RANGE(0, 32), DEFAULT(0)))),
	CMD(RFID_M200_SET_SELECT, "set-select",
	    "Set the Gen2 Select", .request = gen2_select,
	    OUT(OPTIONAL(PROTO)), UPDATES("get-select")),
	CMD(RFID_M200_GET_SELECT, "get-select",
	    "Gen2 Select", IN(PROTO), .reply = gen2_select),
	CMD(RFID_M200_SET_QUERY, "set-query",
	    "Set the Gen2 Query", .request = query,
	    OUT(OPTIONAL(PROTO)), UPDATES("get-query")),
	CMD(RFID_M200_GET_QUERY, "get-query",
	    "Gen2 Query", IN(PROTO), .reply = query),
	CMD(RFID_M200_GET_HEARTBEAT, "get-heartbeat",
	    "Heartbeat", GET(USE(heartbeat))),
	CMD(RFID_M200_SET_HEARTBEAT, "set-heartbeat",
	    "Set the heartbeat", SET(USE(heartbeat)),
	    UPDATES("get-heartbeat")),
	CMD(RFID_M200_INIT, "init",
	    "Stop all activity and reload the settings"),
	CMD(RFID_M200_FACTORY_RESET, "factory-reset",
	    "Restore all settings", DESTRUCTIVE),
	CMD(RFID_M200_SET_POWER, "set-power",
	    "Set the RF power", IN(POWER, CONST(8, 0))),
	CMD(RFID_M200_GET_AIR_PROTOCOL, "get-air-protocol",
	    "Air protocol", GET(PROTO)),
	CMD(RFID_M200_SET_AIR_PROTOCOL, "set-air-protocol",
	    "Set the air protocol", SET(PROTO)),
	CMD(RFID_M200_GET_NETWORK, "get-network",
	    "IP settings", GET(USE(network))),
	CMD(RFID_M200_SET_NETWORK, "set-network",
	    "Set the IP settings", SET(USE(network)),
	    UPDATES("get-network")),
	CMD(RFID_M200_GET_REMOTE, "get-remote",
	    "The server to connect to", GET(USE(remote))),
	CMD(RFID_M200_SET_REMOTE, "set-remote",
	    "Set the server to connect to", SET(USE(remote)),
	    UPDATES("get-remote")),
	CMD(RFID_M200_GET_INFO, "get-info",
	    "Versions and serial numbers", .reply = info),
	CMD(RFID_M200_SET_PARAMETERS, "set-parameters", "Set the main settings",
	    .request = parameters, UPDATES("get-parameters")),
	CMD(RFID_M200_GET_PARAMETERS, "get-parameters",
	    "Main settings", .reply = parameters),
	CMD(RFID_M200_GET_SHORT_PERMISSION, "get-short-permission",
	    "Tag filter, short form",
	    GET(USE(short_permission))),
	CMD(RFID_M200_SET_SHORT_PERMISSION, "set-short-permission",
	    "Set the tag filter, short form",
	    SET(USE(short_permission)), UPDATES("get-short-permission")),
	CMD(RFID_M200_GET_IO, "get-io",
	    "Relay, trigger and output settings", GET(USE(io))),
	CMD(RFID_M200_SET_IO, "set-io",
	    "Set relays, trigger and output", SET(USE(io)),
	    UPDATES("get-io")),
	CMD(RFID_M200_GET_WIFI, "get-wifi", "WiFi settings", GET(USE(wifi))),
	CMD(RFID_M200_SET_WIFI, "set-wifi",
	    "Set up WiFi", SET(USE(wifi)), UPDATES("get-wifi")),
	CMD(RFID_M200_GET_PERMISSION, "get-permission",
	    "Tag filter", GET(USE(permission))),
	CMD(RFID_M200_SET_PERMISSION, "set-permission",
	    "Set the tag filter", SET(USE(permission)),
	    UPDATES("get-permission")),
	CMD(RFID_M200_RELAY1, "relay1", "Close or release relay 1", RELAY),
	CMD(RFID_M200_RELAY2, "relay2", "Close or release relay 2", RELAY),
	CMD(RFID_M200_GET_RSSI_FILTER, "get-rssi-filter",
	    "RSSI filter", GET(USE(rssi_filter))),
	CMD(RFID_M200_SET_RSSI_FILTER, "set-rssi-filter",
	    "Set the RSSI filter", SET(USE(rssi_filter)),
	    UPDATES("get-rssi-filter")),
	CMD(RFID_M200_GET_GPIO, "get-gpio", "GPIO settings", GET(USE(gpio))),
	CMD(RFID_M200_SET_GPIO, "set-gpio",
	    "Set up the GPIO pins", SET(USE(gpio)),
	    UPDATES("get-gpio")),
	CMD(RFID_M200_GET_LEVELS, "get-levels",
	    "Levels of the GPIO pins; bit 0 is pin 1",
	    OUT(MASK("inputs"), MASK("outputs"), U32("time", UNIT("ms")))),
	CMD(RFID_M200_GET_GATE_STATUS, "get-gate-status",
	    "The last passage through the gate",
	    .reply = gate_report),
	CMD(RFID_M200_GET_GATE, "get-gate", "Gate settings",
	    GET(EITHER(USE(gate_long),
		       GROUP(USE(gate_head), USE(gate_tail),
			     OPTIONAL(RESERVED("reserved", 2)))))),
	CMD(RFID_M200_SET_GATE, "set-gate", "Set up the gate",
	    SET(CHOOSE("this reader has another form of the reserved fields",
		       GROUP(USE(gate_head), USE(gate_tail),
			     RESERVED("reserved", 2)),
		       USE(gate_long))),
	    UPDATES("get-gate")),
	CMD(RFID_M200_GET_EAS, "get-eas", "EAS mask", GET(USE(eas))),
	CMD(RFID_M200_SET_EAS, "set-eas", "Set the EAS mask", SET(USE(eas)),
	    UPDATES("get-eas")),
	CMD(RFID_M200_BOOTLOADER_0, "bootloader-0",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_1, "bootloader-1",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_2, "bootloader-2",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_3, "bootloader-3",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_4, "bootloader-4",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_5, "bootloader-5",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_6, "bootloader-6",
	    "Erases or writes the firmware", FLASH),
	CMD(RFID_M200_BOOTLOADER_7, "bootloader-7",
	    "Erases or writes the firmware", FLASH),
	{}
};

const struct rfid_status rfid_m200_statuses[] = {
	{ 0x00, 0, "success" },
	{ 0x01, EINVAL, "bad or unsupported parameter" },
	{ 0x02, EIO, "internal failure" },
	{ 0x03, EIO, "serial number error" },
	{ 0x12, ENODATA, "no tag" },
	{ 0x14, ENODATA, "the tag did not answer" },
	{ 0x15, EIO, "the tag's answer made no sense" },
	{ 0x16, EKEYREJECTED, "authentication failed" },
	{ 0x17, EKEYREJECTED, "wrong password" },
	{ 0x21, EIO, "the security module did not answer" },
	{ 0x22, EIO, "the security module failed" },
	{ 0xFF, ENODATA, "no more data" },
	{}
};

/* clang-format on */

/* In a gate report, a status of 01 says that it came unasked. */
static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	if (cmd->code == RFID_M200_GET_GATE_STATUS && frame->data_len)
		return gate_report;
	return NULL;
}

const struct rfid_family rfid_m200_family = {
	.commands = commands,
	.statuses = rfid_m200_statuses,
	.layout_of = layout_of,
	.calls = &rfid_m200_calls,
};
