// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of the RapidRadio RRHFOEM04. */
#include <rfidtty/rrhfoem04.h>

#include "families.h"
#include "../commands/layout.h"

/* clang-format off */

#define BLOCK U8("block")
#define BLOCK_SIZE U8("block_size", UNIT("bytes"), RANGE(1, 32), DEFAULT(4))
#define COUNT U8("count", RANGE(1, 255), DEFAULT(1))
#define LABEL_UID BYTES("uid", 8, NOTE("in the order that the inventory gave"))
#define ADDRESSED CONST(8, 0x22), LABEL_UID
#define LEVELS CHOICES({ 0x93, "1" }, { 0x95, "2" }, { 0x97, "3" })
#define CASCADE U8("level", LEVELS, DEFAULT(0x93))
#define RF_POWER U8("power", CHOICES({ 1, "100" }, { 2, "200" }), UNIT("mW"))
#define UIDS OUT(U8("count"), REST(BYTES("uid", 8, EACH)))
#define NO_TAG STATUSES({ 0xFFFF, ENODATA, "no tag" })
#define TAG_FLAG U8("flag", HEX, STATUSES({ 0, 0, "success" }, \
			 { STATUS_OTHER, EIO, "the label reports an error" }))
#define SETS_IP IN(IPV4("ip"))

/* The flags of an inventory say whether an AFI follows. */
#define INVENTORY(flags) \
	IN(EITHER(CONST(8, flags), GROUP(CONST(8, (flags) | 0x10), U8("afi", HEX))))

/* The ISO 15693 flags: any label or the selected one, or one by its UID. */
#define FLAGS_START CONST(1, 0), FLAG("option", DEFAULT(0))
#define UNADDRESSED CONST(1, 0), FLAG("selected", DEFAULT(0)), CONST(4, 2)

static const struct rfid_field any_label[] = { FLAGS_START, UNADDRESSED, {} };

static const struct rfid_field label[] = {
	FLAGS_START,
	CHOOSE("give uid or selected, not both", GROUP(UNADDRESSED),
	       GROUP(CONST(6, 0x22), LABEL_UID)),
	{}
};

static const struct rfid_field network[] = {
	IPV4("ip"), IPV4("netmask"), IPV4("gateway"), IPV4("dns1"), IPV4("dns2"),
	IPV4("host"), MAC("mac"), U16("client_port"), U16("server_port"),
	{}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_RRHFOEM04_LOW_POWER, "low-power", "Save power"),
	CMD(RFID_RRHFOEM04_NORMAL_POWER, "normal-power", "Stop saving power"),
	CMD(RFID_RRHFOEM04_SET_POWER, "set-power",
	    "Set the RF power", IN(RF_POWER)),
	CMD(RFID_RRHFOEM04_RF_ON, "rf-on", "Switch the field on"),
	CMD(RFID_RRHFOEM04_RF_OFF, "rf-off", "Switch the field off"),

	CMD(RFID_RRHFOEM04_LABEL_INVENTORY_ONE, "label-inventory-one",
	    "Find one ISO 15693 label",
	    INVENTORY(0x26), UIDS, NO_TAG),
	CMD(RFID_RRHFOEM04_LABEL_INVENTORY, "label-inventory",
	    "List labels, in 16 slots",
	    INVENTORY(0x06), UIDS, NO_TAG),
	CMD(RFID_RRHFOEM04_LABEL_SELECT, "label-select",
	    "Select a label", IN(ADDRESSED)),
	CMD(RFID_RRHFOEM04_LABEL_STAY_QUIET, "label-stay-quiet",
	    "Silence a label", IN(ADDRESSED)),
	CMD(RFID_RRHFOEM04_LABEL_READY, "label-ready",
	    "Return a label to ready", .request = label),
	CMD(RFID_RRHFOEM04_LABEL_READ_ONE, "label-read-one",
	    "Read a label's block",
	    IN(USE(label), BLOCK_SIZE, BLOCK),
	    OUT(TAG_FLAG,
		BYTES("data", 0, NOTE("with option, a security byte leads")))),
	CMD(RFID_RRHFOEM04_LABEL_WRITE, "label-write", "Write a label's block",
	    IN(USE(label), LENGTH("data", IN_BYTES), BLOCK,
	       BYTES("data", 0, RANGE(1, 32)))),
	CMD(RFID_RRHFOEM04_LABEL_LOCK, "label-lock",
	    "Lock a label's block for ever", DESTRUCTIVE,
	    IN(USE(any_label), BLOCK)),
	CMD(RFID_RRHFOEM04_LABEL_READ, "label-read",
	    "Read a label's blocks; some readers add one",
	    IN(USE(label), BLOCK_SIZE, BLOCK, COUNT),
	    OUT(TAG_FLAG, BYTES("data", 0))),
	CMD(RFID_RRHFOEM04_LABEL_WRITE_AFI, "label-write-afi",
	    "Write a label's AFI",
	    IN(USE(label), U8("afi", HEX))),
	CMD(RFID_RRHFOEM04_LABEL_LOCK_AFI, "label-lock-afi",
	    "Lock a label's AFI for ever", DESTRUCTIVE,
	    .request = any_label),
	CMD(RFID_RRHFOEM04_LABEL_WRITE_DSFID, "label-write-dsfid",
	    "Write a label's DSFID",
	    IN(USE(any_label), U8("dsfid", HEX))),
	CMD(RFID_RRHFOEM04_LABEL_LOCK_DSFID, "label-lock-dsfid",
	    "Lock a label's DSFID for ever",
	    DESTRUCTIVE, .request = any_label),
	CMD(RFID_RRHFOEM04_LABEL_INFO, "label-info",
	    "A label's system information", .request = label,
	    OUT(TAG_FLAG, BYTES("uid", 8),
		OPTIONAL(U8("afi", HEX), U8("dsfid", HEX)))),
	CMD(RFID_RRHFOEM04_LABEL_SECURITY, "label-security",
	    "Which of a label's blocks are locked",
	    IN(USE(any_label), BLOCK, COUNT), OUT(OPAQUE)),
	CMD(RFID_RRHFOEM04_LABEL_READ_EAS, "label-read-eas",
	    "Whether a label's EAS is set",
	    .request = any_label, OUT(SWITCH("eas"))),
	CMD(RFID_RRHFOEM04_LABEL_SET_EAS, "label-set-eas",
	    "Set a label's EAS", .request = any_label),
	CMD(RFID_RRHFOEM04_LABEL_RESET_EAS, "label-reset-eas",
	    "Clear a label's EAS", DESTRUCTIVE,
	    .request = any_label),
	CMD(RFID_RRHFOEM04_LABEL_LOCK_EAS, "label-lock-eas",
	    "Lock a label's EAS for ever", DESTRUCTIVE,
	    .request = any_label),
	CMD(RFID_RRHFOEM04_LABEL_PROTECT, "label-protect",
	    "Put EAS or AFI behind the password",
	    DESTRUCTIVE,
	    IN(U8("what", CHOICES({ 0x22, "eas" }, { 0x62, "afi" }), DEFAULT(0x22)),
	       LABEL_UID)),
	CMD(RFID_RRHFOEM04_LABEL_WRITE_EAS_ID, "label-write-eas-id",
	    "Write a label's EAS id",
	    IN(ADDRESSED, BYTES("id", 2))),
	CMD(RFID_RRHFOEM04_LABEL_INVENTORY_ALL, "label-inventory-all",
	    "Count all labels and list the first 7",
	    IN(CONST(8, 0x06)), UIDS, NO_TAG),
	CMD(RFID_RRHFOEM04_LABEL_WRITE_MANY, "label-write-many",
	    "Write several of a label's blocks",
	    IN(USE(label), BLOCK_SIZE, BLOCK, U8("count", RANGE(1, 240)),
	       BYTES("data", 0, RANGE(1, 240), NOTE("count * block_size bytes")))),

	CMD(RFID_RRHFOEM04_REQUEST, "request",
	    "Wake idle type A cards", IN(CONST(8, 0x26)),
	    OUT(BYTES("atqa", 2)), NO_TAG),
	CMD(RFID_RRHFOEM04_WAKE_UP, "wake-up",
	    "Wake all type A cards", IN(CONST(8, 0x52)),
	    OUT(BYTES("atqa", 2)), NO_TAG),
	CMD(RFID_RRHFOEM04_SELECT_LEVEL, "select-level",
	    "Select at one cascade level",
	    IN(CASCADE, BYTES("uid", 4)), OUT(U8("sak", HEX))),
	CMD(RFID_RRHFOEM04_HALT, "halt", "Halt the selected card"),
	CMD(RFID_RRHFOEM04_ANTICOLLISION, "anticollision",
	    "Get one cascade level of a UID", IN(CASCADE),
	    OUT(BYTES("uid", 4))),
	CMD(RFID_RRHFOEM04_AUTHENTICATE, "authenticate",
	    "Open a Mifare Classic sector",
	    IN(BYTES("uid", 4), BLOCK, MIFARE_KEY_TYPE, MIFARE_KEY),
	    STATUSES({ 0xFFFF, EKEYREJECTED, "authentication failed" })),
	CMD(RFID_RRHFOEM04_READ_BLOCK, "read-block",
	    "Read a Classic block", IN(BLOCK),
	    OUT(BYTES("data", 16))),
	CMD(RFID_RRHFOEM04_WRITE_BLOCK, "write-block", "Write a Classic block",
	    IN(BLOCK, BYTES("data", 16)), .harms = rfid_writes_trailer),
	CMD(RFID_RRHFOEM04_READ_PAGES, "read-pages",
	    "Read 4 Ultralight pages", IN(U8("page")),
	    OUT(BYTES("data", 16))),
	CMD(RFID_RRHFOEM04_WRITE_PAGE, "write-page", "Write an Ultralight page",
	    IN(U8("page"), BYTES("data", 4), BYTES("padding", 12, DEFAULT(0))),
	    .harms = rfid_writes_lock_page),
	CMD(RFID_RRHFOEM04_CARD_INVENTORY, "card-inventory",
	    "Find and select a type A card",
	    OUT(LENGTH("uid", IN_BYTES), BYTES("uid", 0)), NO_TAG),
	CMD(RFID_RRHFOEM04_SELECT, "select", "Select a card by its UID",
	    IN(CONST(8, 4), BYTES("uid", 4)), NO_TAG),
	CMD(RFID_RRHFOEM04_SELECT_ANY, "select-any", "Select any card", NO_TAG),

	CMD(RFID_RRHFOEM04_GET_INFO, "get-info",
	    "Product name, versions and serial number",
	    OUT(BYTES("info", 16))),
	CMD(RFID_RRHFOEM04_BEEP, "beep",
	    "Sound the buzzer once", .may_be_silent = true),
	CMD(RFID_RRHFOEM04_LABEL_NEXT, "label-next",
	    "The next labels of a full inventory (USB only)",
	    UIDS, NO_TAG),
	CMD(RFID_RRHFOEM04_SET_IP, "set-ip",
	    "Set the reader's IP address", SETS_IP),
	CMD(RFID_RRHFOEM04_SET_SERVER_PORT, "set-server-port",
	    "Set the port to listen on", IN(U16("port"))),
	CMD(RFID_RRHFOEM04_SET_HOST, "set-host",
	    "Set the host's IP address", SETS_IP),
	CMD(RFID_RRHFOEM04_SET_CLIENT_PORT, "set-client-port",
	    "Set the host's port", IN(U16("port"))),
	CMD(RFID_RRHFOEM04_SET_GATEWAY, "set-gateway",
	    "Set the gateway", SETS_IP),
	CMD(RFID_RRHFOEM04_SET_DNS1, "set-dns1",
	    "Set the first name server", SETS_IP),
	CMD(RFID_RRHFOEM04_SET_DNS2, "set-dns2",
	    "Set the second name server", SETS_IP),
	CMD(RFID_RRHFOEM04_SET_MAC, "set-mac",
	    "Set the MAC address", IN(MAC("mac"))),
	CMD(RFID_RRHFOEM04_SET_NETMASK, "set-netmask",
	    "Set the netmask", IN(IPV4("netmask"))),
	CMD(RFID_RRHFOEM04_SET_NAME, "set-name", "Set the NetBIOS name",
	    IN(TEXT("name", 16, RANGE(1, 16)))),
	CMD(RFID_RRHFOEM04_GET_NETWORK, "get-network", "Ethernet settings",
	    OUT(USE(network), TEXT("name", 16))),
	CMD(RFID_RRHFOEM04_BUZZER_OFF, "buzzer-off", "Switch the buzzer off"),
	CMD(RFID_RRHFOEM04_BUZZER_ON, "buzzer-on", "Switch the buzzer on"),
	CMD(RFID_RRHFOEM04_RELAY, "relay", "Switch a relay",
	    IN(U8("relay", DEFAULT(1)), SWITCH("state"))),
	CMD(RFID_RRHFOEM04_RELAY_AUTO_OFF, "relay-auto-off",
	    "Set the time after which a relay releases",
	    IN(U8("relay", DEFAULT(1)), U8("time", STEPS(100, "ms")))),
	CMD(RFID_RRHFOEM04_GET_POWER, "get-power", "RF power", OUT(RF_POWER)),
	CMD(RFID_RRHFOEM04_GET_NETWORK_DEFAULTS, "get-network-defaults",
	    "Default Ethernet settings",
	    .reply = network),
	CMD(RFID_RRHFOEM04_SET_NETWORK_DEFAULTS, "set-network-defaults",
	    "Set the default Ethernet settings",
	    IN(IPV4("ip"), U16("server_port"), IPV4("host"), U16("client_port"),
	       IPV4("netmask"), IPV4("gateway"), IPV4("dns1"), IPV4("dns2")),
	    UPDATES("get-network-defaults")),
	CMD(RFID_RRHFOEM04_RESET_NETWORK, "reset-network",
	    "Restore the default Ethernet settings",
	    DESTRUCTIVE),
	CMD(RFID_RRHFOEM04_RESTART, "restart",
	    "Restart the reader", DESTRUCTIVE),
	{}
};

static const struct rfid_status statuses[] = {
	{ 0x0000, 0, "success" },
	{ 0xFFFF, EIO, "failure, or no tag" },
	{}
};

static const struct rfid_field label_error[] = { TAG_FLAG, {} };

/* clang-format on */

/* A label that reports an error sends its code in place of the data. */
static const struct rfid_field *layout_of(const struct rfid_cmd *cmd,
					  const struct rfid_frame_record *frame)
{
	if (!frame->status && frame->data_len && *rfid_frame_data(frame) &&
	    rfid_layout_find(cmd->reply, "flag"))
		return label_error;
	return NULL;
}

const struct rfid_family rfid_rrhfoem04_family = {
	.commands = commands,
	.statuses = statuses,
	.layout_of = layout_of,
	.calls = &rfid_rrhfoem04_calls,
};
