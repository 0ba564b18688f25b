/* SPDX-License-Identifier: GPL-2.0-only */
/* A record as named values, which every style of output starts from. */
#ifndef RFIDCTL_ROW_H
#define RFIDCTL_ROW_H

#include "printer.h"

/* In the order of output. */
enum key {
	KEY_TYPE,
	KEY_DEVICE,
	KEY_PROTOCOL,
	KEY_FROM,
	KEY_ID,
	KEY_ID_TEXT,
	KEY_URI,
	KEY_HOLDER,
	KEY_STATE,
	KEY_TTY,
	KEY_SOURCE,
	KEY_ACTION,
	KEY_UID,
	KEY_DECISION,
	KEY_ADDRESS,
	KEY_COMMAND,
	KEY_STATUS,
	KEY_DATA,
	KEY_QUIRK,
	KEY_ANTENNA,
	KEY_SUB_ANTENNA,
	KEY_RSSI_DBM,
	KEY_RSSI_RAW,
	KEY_AIR,
	KEY_PC,
	KEY_TID,
	KEY_FREQUENCY_KHZ,
	KEY_CHANNEL,
	KEY_PHASE,
	KEY_READ_COUNT,
	KEY_EAS,
	KEY_DSFID,
	KEY_STORED,
	KEY_DIRECTION,
	KEY_READS,
	KEY_DURATION_MS,
	KEY_FIRST_SEEN,
	KEY_LAST_SEEN,
	KEY_FIRST_ANTENNA,
	KEY_LAST_ANTENNA,
	KEY_PEAK_RSSI_DBM,
	KEY_PEAK_RSSI_RAW,
	KEY_PEAK_TIME,
	KEY_REASON,
	KEY_ALARM,
	KEY_FIRED,
	KEY_RELAY,
	KEY_RELEASE,
	KEY_ERROR,
	KEY_DECISION_NS,
	KEY_INPUTS,
	KEY_PORT,
	KEY_LEVEL,
	KEY_COUNT,
	KEY_READER_TIME_US,
	KEY_READER_SEQ,
	KEY_FRAME,
	KEY_TIME,
	KEY_LOCAL_TIME,
	KEY_TIME_NS,
	KEY_HOST,
	KEY_NAME,
	KEY_SEQ,
	KEY_TYPE_SEQ,
	KEY_END,
};

enum value_kind {
	VALUE_STRING,
	VALUE_BYTES,
	VALUE_NUMBER,
	VALUE_CODE, /* a number that people know in hex */
	VALUE_HUNDREDTHS,
	VALUE_BOOL,
};

struct key_info {
	const char *name;
	enum value_kind kind;
	bool unlisted; /* not among the key=value pairs that people get */
};

extern const struct key_info keys[KEY_END];

struct value {
	bool present;
	int64_t number;
	const void *bytes;
	size_t len;
};

/* Values may point into the record that the row was made from. */
struct row {
	struct value values[KEY_END];
	int64_t time_ns; /* since 1970, with KEY_TIME */
	int64_t clock_offset_ns; /* from the record's clock to that one */
	char strings[1024];
	size_t strings_len;
};

/* False for a type that is unknown here. */
bool row_from_record(struct row *row, const struct printer *printer,
		     const struct rfid_record *record, const char *name);
void row_from_visit(struct row *row, const struct printer *printer,
		    const struct rfid_visit *visit, unsigned int device,
		    const char *name);
void row_from_tag(struct row *row, const struct rfid_tag *tag);

/* By enum rfid_record_type. */
extern const char *const record_type_names[RFID_RECORD_JUNK + 1];
/* By enum rfid_denial, and by enum rfid_door_action. */
extern const char *const denial_names[RFID_DENIAL_CLOCK + 1];
extern const char *const action_names[RFID_DOOR_HELD_OPEN + 1];

#endif
