// SPDX-License-Identifier: LGPL-2.1-or-later
/* The commands of the CR802 family of 13.56 MHz readers. */
#include <rfidtty/cr802.h>

#include "families.h"
#include "layout.h"

/* clang-format off */

#define NODE_ID U16("node_id", LITTLE, HEX)
#define CARDS U8("cards", CHOICES({ 0x26, "idle" }, { 0x52, "all" }), DEFAULT(0x52))
#define BLOCK U8("block")
#define PAGE U8("page")
#define SLOT U8("slot", RANGE(0, 0x1F))
#define VALUE U32("value", LITTLE, SIGNED)
#define AMOUNT U32("value", LITTLE, RANGE(0, INT32_MAX))
#define PAYLOAD(name) BYTES(name, 0, RANGE(1, 208))
#define TRAILER .harms = rfid_writes_trailer
#define RAW IN(OPAQUE), OUT(OPAQUE)

/* The card is slow, or the command makes the reader wait for it. */
#define SLOW .timeout_ms = 1000

#define LABEL_UID BYTES("uid", 8, NOTE("in the order that the inventory gave"))

static const struct rfid_field label[] = {
	PAD(5, 0), FLAG("option", DEFAULT(0)),
	CHOOSE("give uid or selected, not both",
	       GROUP(CONST(1, 0), FLAG("selected", DEFAULT(0)), PAD(32, 0),
		     PAD(32, 0)),
	       GROUP(CONST(2, 2), LABEL_UID)),
	{}
};

static const struct rfid_cmd commands[] = {
	CMD(RFID_CR802_SET_BAUD, "set-baud", "Set the line's speed",
	    IN(U8("baud", CHOICES({ 0, "4800" }, { 1, "9600" }, { 2, "14400" },
				  { 3, "19200" }, { 4, "28800" }, { 5, "38400" },
				  { 6, "57600" }, { 7, "115200" })))),
	CMD(RFID_CR802_SET_NODE_ID, "set-node-id",
	    "Set the bus address", IN(NODE_ID)),
	CMD(RFID_CR802_GET_NODE_ID, "get-node-id", "Bus address", OUT(NODE_ID)),
	CMD(RFID_CR802_GET_VERSION, "get-version",
	    "Model and version", OUT(TEXT("version", 0))),
	CMD(RFID_CR802_BEEP, "beep", "Sound the buzzer", .timeout_ms = 3000,
	    IN(U8("time", STEPS(10, "ms"), DEFAULT(10)))),
	CMD(RFID_CR802_LED, "led", "Switch the LED",
	    IN(U8("state", RANGE(0, 3), NOTE("0 is off; the colours vary")))),
	CMD(RFID_CR802_SET_CARD_TYPE, "set-card-type",
	    "Choose the air protocol",
	    IN(U8("card_type", CHOICES({ 0x41, "iso14443a" }, { 0x42, "iso14443b" },
				       { 0x31, "iso15693" })))),
	CMD(RFID_CR802_ANTENNA, "antenna",
	    "Switch the field", IN(SWITCH("enable"))),
	CMD(RFID_CR802_NFC_0D, "nfc-0d",
	    "An NFC command of unknown layout", RAW, SLOW),
	CMD(RFID_CR802_NFC_0E, "nfc-0e",
	    "An NFC command of unknown layout", RAW, SLOW),

	CMD(RFID_CR802_REQUEST, "request", "Wake type A cards", IN(CARDS),
	    OUT(BYTES("atqa", 2))),
	CMD(RFID_CR802_ANTICOLLISION, "anticollision",
	    "Get one card's 4-byte UID",
	    IN(OPTIONAL(U8("uid_size", RANGE(4, 4)))), OUT(BYTES("uid", 4))),
	CMD(RFID_CR802_SELECT, "select", "Select a card", IN(BYTES("uid", 4)),
	    OUT(U8("sak", HEX))),
	CMD(RFID_CR802_HALT, "halt", "Halt the selected card"),
	CMD(RFID_CR802_SELECT_ANY, "select-any",
	    "Find and select a card (CR522AU)",
	    OUT(BYTES("uid", 4))),
	CMD(RFID_CR802_AUTHENTICATE_STORED, "authenticate-stored",
	    "Open a sector with a stored key (CR038)",
	    IN(MIFARE_KEY_TYPE, BLOCK, SLOT)),
	CMD(RFID_CR802_AUTHENTICATE, "authenticate",
	    "Open a Mifare Classic sector",
	    IN(MIFARE_KEY_TYPE, BLOCK, MIFARE_KEY)),
	CMD(RFID_CR802_READ_BLOCK, "read-block",
	    "Read a Classic block, or 4 Ultralight pages",
	    IN(BLOCK), OUT(BYTES("data", 16))),
	CMD(RFID_CR802_WRITE_BLOCK, "write-block", "Write a Classic block",
	    IN(BLOCK, BYTES("data", 16)), TRAILER),
	CMD(RFID_CR802_INIT_VALUE, "init-value",
	    "Make a value block", IN(BLOCK, VALUE), TRAILER),
	CMD(RFID_CR802_READ_VALUE, "read-value",
	    "Read a value block", IN(BLOCK), OUT(VALUE)),
	CMD(RFID_CR802_DECREMENT, "decrement",
	    "Subtract from a value block", IN(BLOCK, AMOUNT)),
	CMD(RFID_CR802_INCREMENT, "increment",
	    "Add to a value block", IN(BLOCK, AMOUNT)),
	CMD(RFID_CR802_RESTORE, "restore",
	    "Load a value into the card's register", IN(BLOCK)),
	CMD(RFID_CR802_TRANSFER, "transfer",
	    "Store the card's register", IN(BLOCK), TRAILER),
	CMD(RFID_CR802_ACTIVATE, "activate",
	    "Activate a type A card (RATS)", SLOW,
	    IN(CHOOSE("give cards or sl060, not both", CARDS,
		      BITS("sl060", 0, CHOICES({ 0, "on" }),
			   NOTE("the SL060's form, without data")))),
	    OUT(BYTES("data", 0, NOTE("UID and ATS; from an SL060, the ATS")))),
	CMD(RFID_CR802_APDU, "apdu",
	    "Exchange an APDU", SLOW, IN(PAYLOAD("apdu")),
	    OUT(BYTES("response", 0))),
	CMD(RFID_CR802_SELECT_ULTRALIGHT, "select-ultralight",
	    "Select a card with a 7-byte UID",
	    OUT(BYTES("uid", 7))),
	CMD(RFID_CR802_WRITE_PAGE, "write-page", "Write an Ultralight page",
	    IN(PAGE, BYTES("data", 4)), .harms = rfid_writes_lock_page),
	CMD(RFID_CR802_STORE_KEY, "store-key",
	    "Store a key in the reader (CR038)",
	    IN(MIFARE_KEY_TYPE, SLOT, MIFARE_KEY)),
	CMD(RFID_CR802_ACTIVATE_DESFIRE, "activate-desfire",
	    "Activate a DESFire card", SLOW, IN(CARDS),
	    OUT(BYTES("uid", 7), BYTES("ats", 0))),
	CMD(RFID_CR802_ULTRALIGHT_C_AUTH1, "ultralight-c-auth1",
	    "Start an Ultralight C authentication",
	    OUT(BYTES("cryptogram", 0))),
	CMD(RFID_CR802_ULTRALIGHT_C_AUTH2, "ultralight-c-auth2",
	    "Finish an Ultralight C authentication",
	    IN(PAYLOAD("cryptogram"))),
	CMD(RFID_CR802_ULTRALIGHT_C_SET_KEY, "ultralight-c-set-key",
	    "Change an Ultralight C's key",
	    IN(BYTES("key", 16, SECRET))),
	CMD(RFID_CR802_NTAG_VERSION, "ntag-version",
	    "An NTAG's version (SL060)",
	    OUT(BYTES("data", 8))),
	CMD(RFID_CR802_NTAG_READ, "ntag-read",
	    "Read 4 NTAG pages (SL060)", IN(PAGE),
	    OUT(BYTES("data", 16))),
	CMD(RFID_CR802_REQUEST_B, "request-b", "Wake type B cards",
	    IN(U8("cards", CHOICES({ 0, "idle" }, { 1, "all" }), DEFAULT(1))),
	    OUT(BYTES("atqb", 0))),
	CMD(RFID_CR802_TRANSCEIVE, "transceive",
	    "Raw exchange (SL500); upsets some clones", SLOW,
	    IN(PAYLOAD("data")), OUT(BYTES("data", 0))),

	CMD(RFID_CR802_LABEL_INVENTORY, "label-inventory",
	    "List ISO 15693 labels", SLOW,
	    OUT(REST(U8("dsfid", EACH, HEX), BYTES("uid", 8, EACH)))),
	CMD(RFID_CR802_LABEL_INVENTORY_ONE, "label-inventory-one",
	    "Find one label",
	    OUT(U8("dsfid", HEX), BYTES("uid", 8))),
	CMD(RFID_CR802_LABEL_STAY_QUIET, "label-stay-quiet",
	    "Silence a label", IN(LABEL_UID)),
	CMD(RFID_CR802_LABEL_SELECT, "label-select",
	    "Select a label", IN(LABEL_UID)),
	CMD(RFID_CR802_LABEL_READY, "label-ready",
	    "Return a label to ready", .request = label),
	CMD(RFID_CR802_LABEL_READ, "label-read", "Read a label's blocks", SLOW,
	    IN(USE(label), BLOCK, U8("count", RANGE(1, 255), DEFAULT(1))),
	    OUT(BYTES("data", 0))),
	CMD(RFID_CR802_LABEL_WRITE, "label-write", "Write a label's block",
	    IN(USE(label), BLOCK, BYTES("data", 4))),
	CMD(RFID_CR802_LABEL_LOCK, "label-lock",
	    "Lock a label's block for ever", DESTRUCTIVE,
	    IN(USE(label), BLOCK)),
	CMD(RFID_CR802_LABEL_WRITE_AFI, "label-write-afi",
	    "Write a label's AFI",
	    IN(USE(label), U8("afi", HEX))),
	CMD(RFID_CR802_LABEL_LOCK_AFI, "label-lock-afi",
	    "Lock a label's AFI for ever", DESTRUCTIVE,
	    .request = label),
	CMD(RFID_CR802_LABEL_WRITE_DSFID, "label-write-dsfid",
	    "Write a label's DSFID",
	    IN(USE(label), U8("dsfid", HEX))),
	CMD(RFID_CR802_LABEL_LOCK_DSFID, "label-lock-dsfid",
	    "Lock a label's DSFID for ever",
	    DESTRUCTIVE, .request = label),
	CMD(RFID_CR802_LABEL_INFO, "label-info",
	    "A label's system information", .request = label,
	    OUT(BYTES("uid", 8), OPTIONAL(U8("dsfid", HEX), U8("afi", HEX)))),
	CMD(RFID_CR802_LABEL_SECURITY, "label-security",
	    "Which of a label's blocks are locked",
	    IN(USE(label), BLOCK, U8("count", RANGE(1, 208), DEFAULT(1))),
	    OUT(REST(SWITCH("locked", EACH)))),
	{}
};

static const struct rfid_status statuses[] = {
	{ 0x00, 0, "success" },
	{ 0x01, EIO, "the NFC connection failed" },
	{ 0x0A, EIO, "general failure" },
	{ 0x0B, EOPNOTSUPP, "unknown command" },
	{ 0x0C, EINVAL, "bad parameter" },
	{ 0x0D, ENODATA, "no card" },
	{ 0x0E, EIO, "fault of the RF chip" },
	{ 0x14, ENODATA, "no card answered" },
	{ 0x15, EIO, "the card could not be activated" },
	{ 0x16, EKEYREJECTED, "authentication failed" },
	{ 0x17, EIO, "the read failed" },
	{ 0x18, EIO, "the write failed" },
	{ 0x19, ERANGE, "address error" },
	{ 0x1A, ERANGE, "address error" },
	{ 0xFF, EIO, "the card type could not be changed" },
	{}
};

const struct rfid_family rfid_cr802_family = {
	.commands = commands,
	.statuses = statuses,
	.calls = &rfid_cr802_calls,
};
