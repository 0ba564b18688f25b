// SPDX-License-Identifier: LGPL-2.1-or-later
/* The opt-in commands of m200-alt. A real M-200 takes them for others. */
#include <rfidtty/m200_alt.h>

#include "families.h"
#include "../commands/layout.h"

static bool until_stopped(const struct rfid_values *request)
{
	return request->count && !request->items[0].wire;
}

/* clang-format off */

#define RAW IN(OPAQUE), OUT(OPAQUE)

static const struct rfid_cmd commands[] = {
	CMD(RFID_M200_ALT_GET_INFO, "get-info", "Versions and serial number",
	    OUT(BYTES("hardware", 2), BYTES("firmware", 2),
		BYTES("rf_hardware", 2), BYTES("rf_firmware", 2),
		BYTES("serial", 16))),
	CMD(RFID_M200_ALT_INVENTORY, "inventory",
	    "Read tags for some seconds or rounds",
	    IN(CHOOSE("give seconds or rounds, not both",
		      GROUP(CONST(8, 1),
			    U8("rounds", DEFAULT(1), NOTE("0 runs until stop"))),
		      GROUP(CONST(8, 0), U8("seconds")))),
	    OUT(REST(U8("rssi", EACH, SIGNED, UNIT("dBm")), U8("antenna", EACH),
		     U16("pc", EACH, HEX), LENGTH("epc", IN_BYTES),
		     BYTES("epc", 0, EACH))),
	    .several = true, .quiet_ms = 500, .endless = until_stopped,
	    STATUSES({ 0x12, 0, "no tags" })),
	CMD(RFID_M200_ALT_STOP, "stop", "Stop reading tags", OUT(OPAQUE)),
	CMD(RFID_M200_ALT_READ_TAG, "read-tag", "Read from a Gen2 tag",
	    IN(BANK, U8("word", DEFAULT(0)), U8("words", RANGE(1, 120))),
	    OUT(OPAQUE)),
	CMD(RFID_M200_ALT_SELECT_MASK, "select-mask", "Select a tag", RAW),
	CMD(RFID_M200_ALT_SET_POWER, "set-power", "Set the RF power",
	    IN(U8("power", UNIT("dBm"), RANGE(0, 30))), OUT(OPAQUE)),
	CMD(RFID_M200_ALT_GET_AIR_PROTOCOL, "get-air-protocol", "Air protocol",
	    IN(CONST(8, 2), PAD(8, 4)), OUT(OPAQUE)),
	CMD(RFID_M200_ALT_SET_AIR_PROTOCOL, "set-air-protocol",
	    "Set the air protocol",
	    IN(CONST(8, 1), U8("air_protocol", CHOICES({ 4, "gen2" }), DEFAULT(4))),
	    OUT(OPAQUE)),
	CMD(RFID_M200_ALT_GET_NETWORK, "get-network",
	    "IP settings", IN(CONST(8, 2)), OUT(OPAQUE)),
	CMD(RFID_M200_ALT_SET_NETWORK, "set-network", "Set the IP settings",
	    IN(CONST(8, 1), IPV4("ip"), IPV4("netmask"), IPV4("gateway"),
	       OPTIONAL(U16("port"))),
	    OUT(OPAQUE)),
	CMD(RFID_M200_ALT_REMOTE, "remote", "The server to connect to", RAW),
	CMD(RFID_M200_ALT_WIFI, "wifi", "WiFi settings", RAW),
	CMD(RFID_M200_ALT_SET_PARAMETERS, "set-parameters",
	    "Set the main settings", RAW),
	CMD(RFID_M200_ALT_GET_PARAMETERS, "get-parameters",
	    "Main settings; resets a real M-200",
	    OUT(OPAQUE)),
	CMD(RFID_M200_ALT_IO, "io", "Input and output settings", RAW),
	CMD(RFID_M200_ALT_PERMISSION, "permission",
	    "Access to the device", RAW),
	CMD(RFID_M200_ALT_RELAY1, "relay1", "Switch relay 1", RAW),
	CMD(RFID_M200_ALT_RELAY2, "relay2", "Switch relay 2", RAW),
	CMD(RFID_M200_ALT_RSSI_FILTER, "rssi-filter", "RSSI filter", RAW),
	CMD(RFID_M200_ALT_GPIO, "gpio", "GPIO settings", RAW),
	CMD(RFID_M200_ALT_GET_LEVELS, "get-levels",
	    "Levels of the GPIO pins", RAW),
	CMD(RFID_M200_ALT_GET_GATE_STATUS, "get-gate-status",
	    "The last passage through the gate", RAW),
	CMD(RFID_M200_ALT_SET_QUERY, "set-query", "Set the Gen2 Query", RAW),
	CMD(RFID_M200_ALT_GET_QUERY, "get-query", "Gen2 Query", RAW),
	CMD(RFID_M200_ALT_SET_SELECT, "set-select", "Set the Gen2 Select", RAW),
	CMD(RFID_M200_ALT_GET_SELECT, "get-select", "Gen2 Select", RAW),
	CMD(RFID_M200_ALT_GATE, "gate", "Gate settings", RAW),
	CMD(RFID_M200_ALT_EAS, "eas", "EAS mask", RAW),
	CMD(RFID_M200_ALT_FACTORY_RESET, "factory-reset",
	    "Restore all settings", DESTRUCTIVE,
	    OUT(OPAQUE)),
	CMD(RFID_M200_ALT_INIT, "init", "Restart the reader", OUT(OPAQUE)),
	{}
};

const struct rfid_family rfid_m200_alt_family = {
	.commands = commands,
	.statuses = rfid_m200_statuses,
	.calls = &rfid_m200_alt_calls,
};
