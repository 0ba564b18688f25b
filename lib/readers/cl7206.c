// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of the CLOU / Hopeland CL7206. */
#include <rfidtty/cl7206.h>

#include "families.h"
#include "../commands/layout.h"

/* clang-format off */

#define SLOW .timeout_ms = 3000
#define DONE OUT(RESULT)
#define RAW IN(OPAQUE), OUT(OPAQUE)
#define NOT_SAVED(code) { code, EIO, "not saved" }

#define VAR(name, ...) SIZED(BYTES(name, 0, __VA_ARGS__))
#define BAUD U8("baud", CHOICES({ 0, "9600" }, { 1, "19200" }, { 2, "115200" }, \
				{ 3, "230400" }, { 4, "460800" }))
#define ANTENNAS U8("antennas", HEX, RANGE(1, 255), DEFAULT(1), \
		    NOTE("bit 0 is antenna 1"))
#define ROLE U8("role", CHOICES({ 0, "server" }, { 1, "client" }))
#define TRIGGER_PORT U8("port", FROM_ONE, RANGE(0, 3))
#define EDGES { 0, "off" }, { 1, "low" }, { 2, "high" }, { 3, "rising" }, \
	      { 4, "falling" }, { 5, "either" }
#define TIME_10MS(name) U16(name, STEPS(10, "ms"))
#define POWER U8("antenna", EACH, RANGE(1, 24)), \
	      U8("power", EACH, UNIT("dBm"), RANGE(0, 36))
#define BAND U8("band", .choices = bands)
#define SPEED U8("speed", CHOICES({ 0, "fm0-40k" }, { 1, "miller4-250k" }, \
				  { 2, "miller4-300k" }, { 3, "fm0-400k" }, \
				  { 255, "auto" }))
#define Q U8("q", RANGE(0, 15))
#define SESSION U8("session", RANGE(0, 3))
#define TARGET U8("target", CHOICES({ 0, "a" }, { 1, "b" }, { 2, "both" }))
#define FILTER OPTION(0x01, USE(filter))
#define PASSWORD(pid) OPTION(pid, BYTES("password", 4, SECRET))
#define SPAN(pid, bank) OPTION(pid, U16(bank "_word", DEFAULT(0)), \
			       U8(bank "_words", RANGE(1, 255)))
#define WANTED(name) U8(name, CHOICES({ 1, "on" }))
#define TRANSFER DESTRUCTIVE, SLOW, .request = chunk, \
		 OUT(U32("index", HEX), RESULT)

static const struct rfid_choice bands[] = {
	{ 0, "china-920" }, { 1, "china-840" }, { 2, "china-both" },
	{ 3, "fcc" }, { 4, "etsi" }, { 5, "japan" }, { 6, "taiwan" },
	{ 7, "indonesia" }, { 8, "russia" }, {}
};

static const struct rfid_field network[] = {
	IPV4("ip"), IPV4("netmask"), IPV4("gateway"), {}
};

static const struct rfid_field trigger[] = {
	U8("start", CHOICES(EDGES)),
	VAR("command", DEFAULT(0), NOTE("a frame without its AA and CRC")),
	U8("stop", CHOICES(EDGES, { 6, "delay" })),
	{}
};

static const struct rfid_field wiegand[] = {
	SWITCH("enable"),
	U8("format", CHOICES({ 0, "26" }, { 1, "34" }, { 2, "66" }), UNIT("bits")),
	U8("content"),
	{}
};

static const struct rfid_field clock_time[] = {
	U32("seconds", NOTE("since 1970")),
	U32("microseconds", RANGE(0, 999999), DEFAULT(0)),
	{}
};

static const struct rfid_field whitelist_action[] = {
	U8("relay"), U16("time"),
	OPTIONAL(BYTES("more", 2, NOTE("newer models only"))),
	{}
};

static const struct rfid_field chunk[] = {
	U32("index", HEX, NOTE("0xFFFFFFFF ends the transfer")),
	VAR("data", DEFAULT(0)),
	{}
};

static const struct rfid_field filter[] = {
	SIZED(U8("mask_bank", .choices = rfid_gen2_mask_banks, DEFAULT(1)),
	      U16("mask_start", DEFAULT(32), NOTE("in bits; the EPC starts at 32")),
	      U8("mask_bits", .of = "mask", .measure = IN_BITS),
	      BYTES("mask", 0, RANGE(1, 32))),
	{}
};

static const struct rfid_status access_statuses[] = {
	{ 1, EINVAL, "bad antenna" },
	{ 2, EINVAL, "bad filter" },
	{ 3, EINVAL, "bad parameter" },
	{ 4, EIO, "bad CRC from the tag" },
	{ 5, EIO, "too little power at the tag" },
	{ 6, ERANGE, "the tag has no such memory" },
	{ 7, EROFS, "the tag's memory is locked" },
	{ 8, EKEYREJECTED, "wrong password" },
	{ 9, EIO, "other fault of the tag" },
	{ 10, ENODATA, "tag lost" },
	{ 11, EIO, "the reader could not send" },
	{}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_CL7206_GET_INFO, "get-info", "Version, name and uptime",
	    OUT(BYTES("version", 4), SIZED(TEXT("name", 0)),
		U32("uptime", UNIT("s")))),
	CMD(RFID_CL7206_GET_RF_VERSION, "get-rf-version",
	    "Version of the RF module",
	    OUT(BYTES("version", 4))),
	CMD(RFID_CL7206_SET_BAUD, "set-baud",
	    "Set the speed of the RS-232 port",
	    IN(BAUD), DONE, SLOW),
	CMD(RFID_CL7206_GET_BAUD, "get-baud",
	    "Speed of the RS-232 port", OUT(BAUD)),
	CMD(RFID_CL7206_SET_NETWORK, "set-network", "Set the IP settings",
	    .request = network, DONE, SLOW, UPDATES("get-network")),
	CMD(RFID_CL7206_GET_NETWORK, "get-network",
	    "IP settings", .reply = network),
	CMD(RFID_CL7206_GET_MAC, "get-mac", "MAC address", OUT(MAC("mac")),
	    .timeout_ms = 5000),
	CMD(RFID_CL7206_SET_ROLE, "set-role", "Be a TCP server or client",
	    IN(ROLE, OPTION(0x01, U16("listen_port")),
	       OPTION(0x02, IPV4("remote_ip")),
	       OPTION(0x03, U16("remote_port"))),
	    DONE, SLOW, UPDATES("get-role")),
	CMD(RFID_CL7206_GET_ROLE, "get-role", "TCP role and ports",
	    OUT(ROLE, U16("listen_port"), IPV4("remote_ip"), U16("remote_port"))),
	CMD(RFID_CL7206_SET_OUTPUTS, "set-outputs", "Set outputs",
	    IN(LIST(1, 4, U8("output", EACH, RANGE(1, 4)), LEVEL("level", EACH))),
	    DONE),
	CMD(RFID_CL7206_GET_INPUTS, "get-inputs", "Levels of the inputs",
	    OUT(REST(U8("input", EACH, RANGE(1, 4)), LEVEL("level", EACH)))),
	CMD(RFID_CL7206_SET_TRIGGER, "set-trigger",
	    "Run a command when an input changes",
	    IN(TRIGGER_PORT, USE(trigger), OPTION(0x01, TIME_10MS("delay")),
	       OPTION(0x02, U8("report"))),
	    DONE, SLOW, UPDATES("get-trigger"),
	    STATUSES({ 1, EINVAL, "bad port" },
		     { 2, EINVAL, "a field is missing" })),
	CMD(RFID_CL7206_GET_TRIGGER, "get-trigger",
	    "What an input triggers", IN(TRIGGER_PORT),
	    OUT(USE(trigger), TIME_10MS("delay"), OPTIONAL(U8("report")))),
	CMD(RFID_CL7206_SET_WIEGAND, "set-wiegand", "Set the Wiegand output",
	    .request = wiegand, DONE, SLOW, UPDATES("get-wiegand"),
	    STATUSES({ 1, EOPNOTSUPP, "no Wiegand port" },
		     { 2, EINVAL, "unsupported format" },
		     { 3, EINVAL, "unsupported content" })),
	CMD(RFID_CL7206_GET_WIEGAND, "get-wiegand",
	    "Wiegand output", .reply = wiegand),
	CMD(RFID_CL7206_REBOOT, "reboot",
	    "Restart the reader", DESTRUCTIVE, .no_reply = true),
	CMD(RFID_CL7206_SET_CLOCK, "set-clock",
	    "Set the clock", .request = clock_time, DONE),
	CMD(RFID_CL7206_GET_CLOCK, "get-clock",
	    "The clock", .reply = clock_time),
	CMD(RFID_CL7206_ANSWER_LINK_CHECK, "answer-link-check",
	    "Answer a link check, as the driver does",
	    IN(U32("number")), .no_reply = true),
	CMD(RFID_CL7206_SET_MAC, "set-mac",
	    "Set the MAC address", IN(MAC("mac")), DONE, SLOW),
	CMD(RFID_CL7206_FACTORY_RESET, "factory-reset",
	    "Restore all settings", DESTRUCTIVE,
	    IN(CONST(32, 0x5AA5A55A)), DONE, SLOW),
	CMD(RFID_CL7206_SET_RS485, "set-rs485",
	    "Set the RS-485 address and speed",
	    IN(U8("address"), OPTION(0x01, BAUD)), DONE, SLOW,
	    UPDATES("get-rs485")),
	CMD(RFID_CL7206_GET_RS485, "get-rs485", "RS-485 address and speed",
	    OUT(U8("address"), BAUD)),
	CMD(RFID_CL7206_SET_CACHE, "set-cache",
	    "Keep tags until they are acknowledged",
	    IN(SWITCH("enable")), DONE),
	CMD(RFID_CL7206_GET_CACHE, "get-cache",
	    "Whether tags are kept", OUT(SWITCH("enable"))),
	CMD(RFID_CL7206_SET_CACHE_TIME, "set-cache-time",
	    "Set the cache time", IN(U16("time")), DONE),
	CMD(RFID_CL7206_GET_CACHE_TIME, "get-cache-time",
	    "Cache time", OUT(U16("time"))),
	CMD(RFID_CL7206_REPLAY_CACHE, "replay-cache",
	    "Send the kept tags again", DONE,
	    .several = true,
	    STATUSES({ 0, 0, "tags follow" }, { 1, 0, "the cache is empty" },
		     { 2, 0, "all tags were sent" })),
	CMD(RFID_CL7206_CLEAR_CACHE, "clear-cache",
	    "Erase the kept tags", DESTRUCTIVE, DONE, SLOW),
	CMD(RFID_CL7206_ACKNOWLEDGE_TAG, "acknowledge-tag",
	    "Erase one kept tag, as the driver does",
	    IN(U32("sequence")), .no_reply = true),
	CMD(RFID_CL7206_SET_BUZZER_OWNER, "set-buzzer-owner",
	    "Choose who sounds the buzzer (not the C2)",
	    IN(U8("owner")), DONE),
	CMD(RFID_CL7206_BUZZER, "buzzer", "Sound the buzzer (not the C2)",
	    IN(SWITCH("enable", DEFAULT(1)), SWITCH("continuous", DEFAULT(0))),
	    DONE),
	CMD(RFID_CL7206_READ_WHITELIST, "read-whitelist",
	    "Read one piece of the whitelist",
	    IN(U32("offset", HEX, DEFAULT(0))),
	    OUT(U32("offset", HEX, NOTE("0xFFFFFFFF at the end")),
		BYTES("data", 0))),
	CMD(RFID_CL7206_LOAD_WHITELIST, "load-whitelist",
	    "Load one piece of the whitelist", TRANSFER),
	CMD(RFID_CL7206_SET_WHITELIST_ACTION, "set-whitelist-action",
	    "Set the relay for listed tags",
	    .request = whitelist_action, DONE, UPDATES("get-whitelist-action")),
	CMD(RFID_CL7206_GET_WHITELIST_ACTION, "get-whitelist-action",
	    "The relay for listed tags",
	    .reply = whitelist_action),
	CMD(RFID_CL7206_SET_PING, "set-ping", "Set the ping check",
	    IN(SWITCH("enable"), IPV4("ip", DEFAULT(0))), DONE,
	    UPDATES("get-ping")),
	CMD(RFID_CL7206_GET_PING, "get-ping", "Ping check",
	    OUT(SWITCH("enable"),
		OPTIONAL(EITHER(GROUP(PAD(8, 1), IPV4("ip")), IPV4("ip"))))),
	CMD(RFID_CL7206_SET_DHCP, "set-dhcp", "Use DHCP or the static address",
	    IN(SWITCH("enable")), DONE, SLOW),
	CMD(RFID_CL7206_GET_DHCP, "get-dhcp",
	    "Whether DHCP is used", OUT(SWITCH("enable"))),
	CMD(RFID_CL7206_RS485_PASSTHROUGH, "rs485-passthrough",
	    "Send bytes out of the RS-485 port", RAW,
	    .may_be_silent = true),
	CMD(RFID_CL7206_GET_BUZZER_OWNER, "get-buzzer-owner",
	    "Avoid: on the C2 this erases a kept tag",
	    IN(OPTIONAL(U32("sequence", NOTE("C2 only")))), OUT(OPAQUE),
	    .may_be_silent = true),

	CMD(RFID_CL7206_GET_ABILITIES, "get-abilities",
	    "Limits of the RF module",
	    OUT(U8("min_power", UNIT("dBm")), U8("max_power", UNIT("dBm")),
		U8("antenna_count"),
		SIZED(REST(U8("bands", EACH, .choices = bands))),
		SIZED(REST(U8("air_protocols", EACH))))),
	CMD(RFID_CL7206_SET_POWER, "set-power", "Set the power of antennas",
	    IN(LIST(1, 24, POWER)), DONE, SLOW,
	    STATUSES({ 1, EINVAL, "bad port" }, { 2, EINVAL, "bad power" },
		     NOT_SAVED(3))),
	CMD(RFID_CL7206_GET_POWER, "get-power",
	    "Power of each antenna", OUT(REST(POWER))),
	CMD(RFID_CL7206_SET_BAND, "set-band",
	    "Set the frequency band", IN(BAND), DONE, SLOW,
	    STATUSES({ 1, EINVAL, "unsupported band" }, NOT_SAVED(2))),
	CMD(RFID_CL7206_GET_BAND, "get-band", "Frequency band", OUT(BAND)),
	CMD(RFID_CL7206_SET_CHANNELS, "set-channels",
	    "Choose channels, or leave that to the reader",
	    IN(SWITCH("auto", DEFAULT(0)),
	       OPTION(0x01, SIZED(LIST(1, 255, U8("channels", EACH))))),
	    DONE, SLOW,
	    STATUSES({ 1, EINVAL, "channel outside the band" },
		     { 2, EINVAL, "bad number of channels" },
		     { 3, EINVAL, "bad parameter" }, NOT_SAVED(4))),
	CMD(RFID_CL7206_GET_CHANNELS, "get-channels", "Channels in use",
	    OUT(SWITCH("auto"), SIZED(REST(U8("channels", EACH))))),
	CMD(RFID_CL7206_SET_ANTENNAS, "set-antennas",
	    "Choose the antennas in use",
	    IN(U8("antennas", HEX, NOTE("bit 0 is antenna 1")),
	       BYTES("hub", 0, DEFAULT(0))),
	    DONE, SLOW),
	CMD(RFID_CL7206_GET_ANTENNAS, "get-antennas",
	    "Antennas in use", OUT(U8("antennas", HEX))),
	CMD(RFID_CL7206_SET_REPORT_FILTER, "set-report-filter",
	    "Hold back repeated and weak reads",
	    IN(OPTION(0x01, TIME_10MS("repeat_time")),
	       OPTION(0x02, U8("rssi_floor"))),
	    DONE, SLOW),
	CMD(RFID_CL7206_GET_REPORT_FILTER, "get-report-filter",
	    "Which reads are held back",
	    OUT(TIME_10MS("repeat_time"), U8("rssi_floor"))),
	CMD(RFID_CL7206_SET_BASEBAND, "set-baseband",
	    "Set Gen2 speed, Q, session and target",
	    IN(OPTION(0x01, SPEED), OPTION(0x02, Q), OPTION(0x03, SESSION),
	       OPTION(0x04, TARGET)),
	    DONE, SLOW,
	    STATUSES({ 1, EINVAL, "bad speed" }, { 2, EINVAL, "bad Q" },
		     { 3, EINVAL, "bad session" }, { 4, EINVAL, "bad target" },
		     { 5, EINVAL, "bad parameter" }, NOT_SAVED(6))),
	CMD(RFID_CL7206_GET_BASEBAND, "get-baseband",
	    "Gen2 speed, Q, session and target",
	    OUT(SPEED, Q, SESSION, TARGET)),
	CMD(RFID_CL7206_SET_AUTO_IDLE, "set-auto-idle",
	    "Rest while no tag is seen",
	    IN(SWITCH("enable"), OPTION(0x01, TIME_10MS("time"))), DONE, SLOW,
	    UPDATES("get-auto-idle"),
	    STATUSES({ 1, EINVAL, "bad mode" }, { 2, EINVAL, "bad parameter" },
		     NOT_SAVED(3))),
	CMD(RFID_CL7206_GET_AUTO_IDLE, "get-auto-idle",
	    "Whether the reader rests",
	    OUT(SWITCH("enable"), TIME_10MS("time"))),
	CMD(RFID_CL7206_INVENTORY, "inventory",
	    "Start reading tags, which come as events",
	    IN(ANTENNAS,
	       U8("mode", CHOICES({ 0, "once" }, { 1, "continuous" }), DEFAULT(0)),
	       FILTER,
	       OPTION(0x02,
		      U8("tid_mode", CHOICES({ 0, "up-to" }, { 1, "exactly" }),
			 DEFAULT(0)),
		      U8("tid_words", RANGE(1, 255))),
	       SPAN(0x03, "user"), SPAN(0x04, "reserved"), PASSWORD(0x05),
	       OPTION(0x06, WANTED("monza_qt")), OPTION(0x07, WANTED("rfmicron")),
	       OPTION(0x08, WANTED("em_sensor")), SPAN(0x09, "epc")),
	    DONE,
	    STATUSES({ 1, EINVAL, "bad antenna" }, { 2, EINVAL, "bad filter" },
		     { 3, EINVAL, "bad TID option" },
		     { 4, EINVAL, "bad user option" },
		     { 5, EINVAL, "bad reserved option" },
		     { 6, EINVAL, "bad parameter" })),
	CMD(RFID_CL7206_WRITE_TAG, "write-tag", "Write to a Gen2 tag", SLOW,
	    IN(ANTENNAS, BANK, U16("word"), VAR("data", WORDS(1, 255)), FILTER,
	       PASSWORD(0x02), OPTION(0x03, U8("block_write"))),
	    OUT(RESULT, OPTION(0x01, U16("failed_word"))),
	    .statuses = access_statuses),
	CMD(RFID_CL7206_LOCK_TAG, "lock-tag",
	    "Lock or unlock a Gen2 tag", DESTRUCTIVE, SLOW,
	    IN(ANTENNAS, U8("area", .choices = rfid_gen2_areas),
	       U8("action", .choices = rfid_lock_bit_low), FILTER, PASSWORD(0x02)),
	    DONE, .statuses = access_statuses),
	CMD(RFID_CL7206_KILL_TAG, "kill-tag",
	    "Kill a Gen2 tag", DESTRUCTIVE, SLOW,
	    IN(ANTENNAS, KILL_PASSWORD, FILTER), DONE,
	    STATUSES({ 1, EINVAL, "bad antenna" }, { 2, EINVAL, "bad filter" },
		     { 3, EIO, "bad CRC from the tag" },
		     { 4, EIO, "too little power at the tag" },
		     { 5, EKEYREJECTED, "wrong password" },
		     { 6, EIO, "other fault of the tag" },
		     { 7, ENODATA, "tag lost" },
		     { 8, EIO, "the reader could not send" })),
	CMD(RFID_CL7206_READ_6B, "read-6b", "Read ISO 18000-6B tags", RAW),
	CMD(RFID_CL7206_WRITE_6B, "write-6b", "Write to a 6B tag", RAW, SLOW),
	CMD(RFID_CL7206_LOCK_6B, "lock-6b",
	    "Lock a 6B tag", RAW, SLOW, DESTRUCTIVE),
	CMD(RFID_CL7206_QUERY_LOCK_6B, "query-lock-6b",
	    "Whether a 6B tag is locked", RAW),
	CMD(RFID_CL7206_READ_GB, "read-gb", "Read GB/T 29768 tags", RAW),
	CMD(RFID_CL7206_WRITE_GB, "write-gb", "Write to a GB tag", RAW, SLOW),
	CMD(RFID_CL7206_LOCK_GB, "lock-gb",
	    "Lock a GB tag", RAW, SLOW, DESTRUCTIVE),
	CMD(RFID_CL7206_KILL_GB, "kill-gb",
	    "Kill a GB tag", RAW, SLOW, DESTRUCTIVE),
	CMD(RFID_CL7206_STOP, "stop", "Stop reading tags", DONE,
	    STATUSES({ 1, EIO, "system fault" })),

	CMD(RFID_CL7206_UPGRADE, "upgrade",
	    "Load one piece of the application", TRANSFER),
	CMD(RFID_CL7206_UPGRADE_RF, "upgrade-rf",
	    "Load one piece of the RF firmware", TRANSFER),
	CMD(RFID_CL7206_TEST_00, "test-00",
	    "Undocumented test of the RF module", RAW),
	CMD(RFID_CL7206_TEST_01, "test-01",
	    "Undocumented test of the RF module", RAW),
	CMD(RFID_CL7206_TEST_02, "test-02",
	    "Undocumented test of the RF module", RAW),
	CMD(RFID_CL7206_TEST_03, "test-03",
	    "Undocumented test of the RF module", RAW),
	CMD(RFID_CL7206_TEST_04, "test-04",
	    "Undocumented test of the RF module", RAW),
	CMD(RFID_CL7206_TEST_05, "test-05",
	    "Undocumented test of the RF module", RAW),
	{}
};

static const struct rfid_field rejection[] = {
	U8("error", HEX,
	   STATUSES({ 1, EREMOTEIO, "rejected: bad CRC" },
		    { 2, EOPNOTSUPP, "rejected: unknown command" },
		    { 3, EREMOTEIO, "rejected: bad control word" },
		    { 4, EREMOTEIO, "rejected: not in this state" },
		    { 5, EREMOTEIO, "rejected: the queue is full" },
		    { 6, EREMOTEIO, "rejected: parameters are missing" },
		    { 7, EREMOTEIO, "rejected: too long" },
		    { STATUS_OTHER, EREMOTEIO, "rejected" })),
	U8("state", CHOICES({ 0, "idle" }, { 1, "running" }, { 2, "fault" })),
	U16("control", HEX), U16("length"),
	{}
};

static const struct rfid_field input_notice[] = {
	TRIGGER_PORT, LEVEL("level"), USE(clock_time), {}
};

static const struct rfid_field tag_report[] = {
	VAR("epc"), U16("pc", HEX), U8("antenna"),
	OPTION(0x01, U8("rssi_raw")),
	OPTION(0x02, U8("read_result", HEX,
			STATUSES({ 0, 0, "success" },
				 { 1, ENODATA, "the tag did not answer" },
				 { 2, EIO, "bad CRC from the tag" },
				 { 3, EROFS, "the tag's memory is locked" },
				 { 4, ERANGE, "the tag has no such memory" },
				 { 5, EKEYREJECTED, "wrong password" },
				 { 6, EIO, "other fault of the tag" },
				 { 7, EIO, "other fault of the reader" }))),
	OPTION(0x03, VAR("tid")), OPTION(0x04, VAR("user")),
	OPTION(0x05, VAR("reserved", SECRET)), OPTION(0x06, U8("sub_antenna")),
	OPTION(0x07, USE(clock_time)), OPTION(0x08, U32("sequence")),
	OPTION(0x09, U32("frequency", UNIT("kHz"))), OPTION(0x0A, U8("phase")),
	OPTION(0x0B, BYTES("em_sensor", 8)), OPTION(0x0C, VAR("epc_bank")),
	OPTION(0x0D, BYTES("challenge", 10)), OPTION(0x0E, VAR("response")),
	OPTION(0x0F, BYTES("cab_sensor", 4)), OPTION(0x10, U32("read_count")),
	OPTION(0x11, U8("rssi", SIGNED, UNIT("dB"))),
	OPTION(0x12, BYTES("ltu32_sensor", 4)), OPTION(0x13, U16("brand", HEX)),
	OPTION(0x14, U8("eas")),
	{}
};

static const struct rfid_cmd notices[] = {
	CMD(RFID_CL7206_REJECTION, "rejection",
	    "A command was not taken", .reply = rejection),
	CMD(RFID_CL7206_TRIGGER_BEGAN, "trigger-began",
	    "An input fired", .reply = input_notice),
	CMD(RFID_CL7206_TRIGGER_ENDED, "trigger-ended",
	    "An input stopped", .reply = input_notice),
	CMD(RFID_CL7206_LINK_CHECK, "link-check",
	    "Is the host there?", OUT(U32("number"))),
	CMD(RFID_CL7206_TAG, "tag", "A Gen2 tag", .reply = tag_report),
	CMD(RFID_CL7206_INVENTORY_OVER, "inventory-over",
	    "No more Gen2 tags follow", DONE,
	    STATUSES({ 0, 0, "the round is done" }, { 1, 0, "stopped" },
		     { 2, EIO, "hardware fault" })),
	CMD(RFID_CL7206_TAG_6B, "tag-6b",
	    "A 6B tag", OUT(EITHER(USE(tag_report), OPAQUE))),
	CMD(RFID_CL7206_INVENTORY_OVER_6B, "inventory-over-6b",
	    "No more 6B tags follow", OUT(OPAQUE)),
	CMD(RFID_CL7206_TAG_GB, "tag-gb",
	    "A GB tag", OUT(EITHER(USE(tag_report), OPAQUE))),
	CMD(RFID_CL7206_INVENTORY_OVER_GB, "inventory-over-gb",
	    "No more GB tags follow", OUT(OPAQUE)),
	{}
};

static const struct rfid_status statuses[] = {
	{ 0, 0, "success" },
	{ 1, EIO, "failure" },
	{}
};

/* clang-format on */

static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	if (frame->command == RFID_CL7206_REJECTION)
		return rejection;
	return cmd->reply;
}

/* The RF module can reject its commands while it runs an inventory. */
static bool needs_pause(const struct rfid_cmd *cmd)
{
	return cmd->code >= RFID_CL7206_GET_ABILITIES ||
	       cmd->code == RFID_CL7206_GET_RF_VERSION;
}

const struct rfid_family rfid_cl7206_family = {
	.commands = commands,
	.notices = notices,
	.statuses = statuses,
	.layout_of = layout_of,
	.needs_pause = needs_pause,
	.calls = &rfid_cl7206_calls,
};
