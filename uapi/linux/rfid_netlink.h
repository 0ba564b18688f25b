/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The generic netlink family "rfid". Included by <linux/rfid.h>. */
#ifndef _UAPI_LINUX_RFID_NETLINK_H
#define _UAPI_LINUX_RFID_NETLINK_H

#define RFID_GENL_NAME "rfid"
#define RFID_GENL_VERSION 1
#define RFID_GENL_GROUP_READS "reads" /* RFID_CMD_READ */
#define RFID_GENL_GROUP_EVENTS "events" /* every other event */

enum rfid_genl_command {
	RFID_CMD_GET_DEVICE = 1, /* one, by RFID_A_DEVICE, or a dump */
	RFID_CMD_GET_PRESENT = 2, /* a dump of RFID_A_DEVICE's visits */
	RFID_CMD_READ = 3,
	RFID_CMD_ARRIVE = 4,
	RFID_CMD_DEPART = 5,
	RFID_CMD_GATE = 6,
	RFID_CMD_INPUT = 7,
	RFID_CMD_DEVICE = 8,
};

/* Each means what the structure member of that name means. */
enum rfid_genl_attribute {
	RFID_A_PAD = 1,
	RFID_A_DEVICE = 2, /* u32 */
	RFID_A_SEQ = 3, /* u64 */
	RFID_A_TYPE_SEQ = 4, /* u64 */
	RFID_A_TIME_NS = 5, /* u64 */
	RFID_A_TTY = 6, /* string */
	RFID_A_NAME = 7, /* string */
	RFID_A_PROTOCOL = 8, /* u16 */
	RFID_A_STATE = 9, /* u16 */
	RFID_A_INFO_FLAGS = 10, /* u16, RFID_INFO_* */
	RFID_A_BAUD = 11, /* u32 */
	RFID_A_COUNTERS = 12, /* nest of u64, by enum rfid_counter */
	RFID_A_ID = 13, /* binary */
	RFID_A_AIR = 14, /* u8 */
	RFID_A_ADDRESS = 15, /* u16 */
	RFID_A_ANTENNA = 16, /* u8 */
	RFID_A_RSSI_MBM = 17, /* s32 */
	RFID_A_RSSI_RAW = 18, /* u32 */
	RFID_A_PC = 19, /* u16 */
	RFID_A_TID = 20, /* binary */
	RFID_A_FREQUENCY_KHZ = 21, /* u32 */
	RFID_A_CHANNEL = 22, /* u8 */
	RFID_A_PHASE = 23, /* u8 */
	RFID_A_READER_TIME_US = 24, /* u64 */
	RFID_A_READER_SEQ = 25, /* u32 */
	RFID_A_READ_COUNT = 26, /* u32 */
	RFID_A_SUB_ANTENNA = 27, /* u8 */
	RFID_A_EAS = 28, /* u8 */
	RFID_A_DSFID = 29, /* u8 */
	RFID_A_TAG_FLAGS = 30, /* u8, RFID_TAG_* */
	RFID_A_READS = 31, /* u64 */
	RFID_A_FIRST_NS = 32, /* u64 */
	RFID_A_LAST_NS = 33, /* u64 */
	RFID_A_PEAK_NS = 34, /* u64 */
	RFID_A_PEAK_RSSI_MBM = 35, /* s32 */
	RFID_A_PEAK_RSSI_RAW = 36, /* u32 */
	RFID_A_FIRST_ANTENNA = 37, /* u8 */
	RFID_A_LAST_ANTENNA = 38, /* u8 */
	RFID_A_DIRECTION = 39, /* u8 */
	RFID_A_REASON = 40, /* u8 */
	RFID_A_SOURCE = 41, /* u8 */
	RFID_A_DECISION = 42, /* u8 */
	RFID_A_ALARM = 43, /* u8 */
	RFID_A_GATE_FLAGS = 44, /* u8, RFID_GATE_* */
	RFID_A_INPUTS = 45, /* u8 */
	RFID_A_RELAY = 46, /* u8 */
	RFID_A_ERROR = 47, /* u16 */
	RFID_A_DECIDED_NS = 48, /* u64 */
	RFID_A_PORT = 49, /* u8 */
	RFID_A_LEVEL = 50, /* u8 */
	RFID_A_WIDE_PHASE = 51, /* u32 */
	RFID_A_UID = 52, /* u32 */
	RFID_A_DENIAL = 53, /* u8 */
	RFID_A_ACTION = 54, /* u8 */

	__RFID_A_MAX,
	RFID_A_MAX = __RFID_A_MAX - 1
};

/* In lower case, these are also the files in sysfs' statistics directory. */
enum rfid_counter {
	RFID_COUNTER_PAD = 1,
	RFID_COUNTER_BYTES = 2,
	RFID_COUNTER_FRAMES = 3,
	RFID_COUNTER_TAGS = 4,
	RFID_COUNTER_SKIPPED_BYTES = 5,
	RFID_COUNTER_BAD_CHECKS = 6,
	RFID_COUNTER_BAD_LENGTHS = 7,
	RFID_COUNTER_TIMEOUTS = 8,
	RFID_COUNTER_LINE_ERRORS = 9,
	RFID_COUNTER_UNDECODABLE = 10,
	RFID_COUNTER_QUIRKS = 11,
	RFID_COUNTER_LOST_RECORDS = 12,
	RFID_COUNTER_LOST_NETLINK = 13,
	RFID_COUNTER_SENT_BYTES = 14,
	RFID_COUNTER_SENT_FRAMES = 15,
	RFID_COUNTER_SEND_STALLS = 16,
	RFID_COUNTER_ECHOES = 17,
	RFID_COUNTER_UNANSWERED = 18,
	RFID_COUNTER_LATE_REPLIES = 19,
	RFID_COUNTER_SILENCES = 20,
	RFID_COUNTER_ARRIVALS = 21,
	RFID_COUNTER_DEPARTURES = 22,
	RFID_COUNTER_EVICTIONS = 23,
	RFID_COUNTER_UNTRACKED = 24,
	RFID_COUNTER_ALLOWED = 25,
	RFID_COUNTER_DENIED = 26,
	RFID_COUNTER_PULSES = 27,
	RFID_COUNTER_RELAY_FAILURES = 28,

	__RFID_COUNTER_MAX,
	RFID_COUNTER_MAX = __RFID_COUNTER_MAX - 1
};

#endif /* _UAPI_LINUX_RFID_NETLINK_H */
