/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * User-space interface of the n_rfid line discipline: /dev/rfidN and the
 * generic netlink family "rfid".
 *
 * Every structure has the same layout in 32- and 64-bit programs and no
 * implicit padding. Reserved fields must be written as zero and ignored when
 * read. Times are CLOCK_MONOTONIC.
 */
#ifndef _UAPI_LINUX_RFID_H
#define _UAPI_LINUX_RFID_H

#include <linux/ioctl.h>
#include <linux/types.h>

#include "rfid_netlink.h"

/* The line discipline's number, unless the parameter ldisc= names another. */
#define RFID_LDISC_DEFAULT 29

#define RFID_ID_MAX 62 /* bytes in a tag id */
#define RFID_DATA_MAX 1024 /* data bytes in a frame of any protocol */
#define RFID_RECORD_MAX 2048 /* no record is ever longer */
#define RFID_NAME_SIZE 64 /* a tty's or a reader's name, with its NUL */
#define RFID_TIMEOUT_MAX_MS 30000
#define RFID_QUEUE_MIN 4096
#define RFID_QUEUE_DEFAULT (256 * 1024)
#define RFID_QUEUE_MAX (16 * 1024 * 1024)
#define RFID_LIST_IDS_MAX 1000000
#define RFID_LIST_PREFIXES_MAX 64
#define RFID_LIST_GRANTS_MAX 2000000 /* in all */
#define RFID_ID_GRANTS_MAX 64 /* for one id or prefix */
#define RFID_LIST_SETS_MAX 65535
#define RFID_LIST_SET_WORDS_MAX (8 * 1024 * 1024)
#define RFID_DOORS_MAX 32
#define RFID_DOOR_INPUTS_MAX 8
#define RFID_HELD_MAX_MS 86400000
#define RFID_PULSE_MIN_MS 10
#define RFID_PULSE_MAX_MS 60000

enum rfid_protocol {
	RFID_PROTOCOL_AUTO = 0,
	RFID_PROTOCOL_CL7206 = 1,
	RFID_PROTOCOL_M200 = 2,
	RFID_PROTOCOL_M200_ALT = 3,
	RFID_PROTOCOL_CR802 = 4,
	RFID_PROTOCOL_CR802_ALT = 5,
	RFID_PROTOCOL_RRHFOEM04 = 6,
	RFID_PROTOCOL_RRHFOEM04_ALT = 7,
	RFID_PROTOCOL_A0C0 = 8,
	RFID_PROTOCOL_R2000 = 9,
	RFID_PROTOCOL_UHFREADER18 = 10,
	RFID_PROTOCOL_UHFREADER288 = 11,
	RFID_PROTOCOL_M100 = 12,
	RFID_PROTOCOL_R200 = 13,
	RFID_PROTOCOL_EM4100 = 14,
	RFID_PROTOCOL_EM18 = 15,
	RFID_PROTOCOL_EM4100_NOCHECK = 16,
};

/* What is spoken between the reader and the tag. */
enum rfid_air {
	RFID_AIR_UNKNOWN = 0,
	RFID_AIR_GEN2 = 1, /* EPC Gen2, ISO 18000-6C */
	RFID_AIR_ISO18000_6B = 2,
	RFID_AIR_GB = 3, /* GB/T 29768 */
	RFID_AIR_ISO14443A = 4,
	RFID_AIR_ISO15693 = 5,
	RFID_AIR_EM4100 = 6,
};

enum rfid_direction {
	RFID_DIRECTION_NONE = 0,
	RFID_DIRECTION_IN = 1,
	RFID_DIRECTION_OUT = 2,
	RFID_DIRECTION_TURNED_BACK = 3,
};

enum rfid_state {
	RFID_STATE_ATTACHED = 0,
	RFID_STATE_PROTOCOL = 1, /* the protocol was chosen or changed */
	RFID_STATE_SILENT = 2, /* the reader does not answer the scan */
	RFID_STATE_BACK = 3, /* it answers again */
	RFID_STATE_DETACHED = 4,
};

/* Records */

enum rfid_record_type {
	RFID_RECORD_LOST = 0, /* struct rfid_lost_record; always selected */
	RFID_RECORD_FRAME = 1, /* struct rfid_frame_record */
	RFID_RECORD_READ = 2, /* struct rfid_tag_record */
	RFID_RECORD_ARRIVE = 3, /* struct rfid_tag_record */
	RFID_RECORD_DEPART = 4, /* struct rfid_visit_record */
	RFID_RECORD_GATE = 5, /* struct rfid_gate_record */
	RFID_RECORD_INPUT = 6, /* struct rfid_input_record */
	RFID_RECORD_DEVICE = 7, /* struct rfid_device_record */
	RFID_RECORD_SENT = 8, /* struct rfid_frame_record, to the reader */
	RFID_RECORD_JUNK = 9, /* struct rfid_frame_record, bytes only */
};

#define RFID_SELECT(type) (1U << (type))
#define RFID_SELECT_EVENTS                                                 \
	(RFID_SELECT(RFID_RECORD_READ) | RFID_SELECT(RFID_RECORD_ARRIVE) | \
	 RFID_SELECT(RFID_RECORD_DEPART) | RFID_SELECT(RFID_RECORD_GATE) | \
	 RFID_SELECT(RFID_RECORD_INPUT) | RFID_SELECT(RFID_RECORD_DEVICE))

/**
 * struct rfid_record - the start of everything that read() returns
 * @size: bytes to the next record, a multiple of 8; records may grow at the end
 * @type: enum rfid_record_type
 * @device: N of rfidN
 * @seq: orders the records of a device; a file sees the ones it selected
 * @type_seq: counts the device's records of this type from 1, without gaps
 * @time_ns: when the last byte of the frame behind it reached the driver, or
 *	when it happened, if no frame caused it
 */
struct rfid_record {
	__u16 size;
	__u16 type;
	__u32 device;
	__aligned_u64 seq;
	__aligned_u64 type_seq;
	__aligned_u64 time_ns;
};

/**
 * struct rfid_lost_record - this file's queue was full
 * @header: its @seq and @type_seq are 0, as it belongs to one file
 * @count: records that are missing at this place in the stream
 */
struct rfid_lost_record {
	struct rfid_record header;
	__aligned_u64 count;
};

#define RFID_FRAME_HAS_ADDRESS 0x1U
#define RFID_FRAME_HAS_STATUS 0x2U
#define RFID_FRAME_QUIRK 0x4U /* passed by a known firmware fault's rule */
#define RFID_FRAME_MORE 0x8U /* in a request's reply: more frames follow */

/**
 * struct rfid_frame_record - a whole, checked, unstuffed frame
 * @header: see struct rfid_record
 * @protocol: enum rfid_protocol
 * @flags: RFID_FRAME_*
 * @address: bus address, with RFID_FRAME_HAS_ADDRESS
 * @command: command code
 * @status: the reader's status, with RFID_FRAME_HAS_STATUS
 * @len: length of @bytes
 * @data_offset: where in @bytes the data starts
 * @data_len: length of the data, which excludes header, status and check
 * @reserved: for later use
 * @bytes: the frame from its first byte to its last
 */
struct rfid_frame_record {
	struct rfid_record header;
	__u16 protocol;
	__u16 flags;
	__u16 address;
	__u16 command;
	__u16 status;
	__u16 len;
	__u16 data_offset;
	__u16 data_len;
	__u32 reserved[2];
	__u8 bytes[];
};

/**
 * struct rfid_id - a tag's id
 * @len: bytes used; the rest are zero
 * @reserved: for later use
 * @bytes: the id
 */
struct rfid_id {
	__u8 len;
	__u8 reserved;
	__u8 bytes[RFID_ID_MAX];
};

/* A member named here means something only if its bit is set in @fields. */
#define RFID_HAS_ADDRESS 0x1U
#define RFID_HAS_ANTENNA 0x2U
#define RFID_HAS_RSSI 0x4U
#define RFID_HAS_RSSI_RAW 0x8U
#define RFID_HAS_PC 0x10U
#define RFID_HAS_TID 0x20U
#define RFID_HAS_FREQUENCY 0x40U
#define RFID_HAS_CHANNEL 0x80U
#define RFID_HAS_PHASE 0x100U
#define RFID_HAS_READER_TIME 0x200U
#define RFID_HAS_READER_SEQ 0x400U
#define RFID_HAS_READ_COUNT 0x800U
#define RFID_HAS_SUB_ANTENNA 0x1000U
#define RFID_HAS_EAS 0x2000U
#define RFID_HAS_DSFID 0x4000U
#define RFID_HAS_ID 0x8000U /* gate events only: tags always have one */
#define RFID_HAS_ALARM 0x10000U
#define RFID_HAS_INPUTS 0x20000U
#define RFID_HAS_WIDE_PHASE 0x40000U
#define RFID_HAS_UID 0x80000U

/* Replayed from the reader's memory: presence and the gate ignore it. */
#define RFID_TAG_STORED 0x1U

/**
 * struct rfid_tag - one sighting of a tag
 * @fields: RFID_HAS_*
 * @address: the reader's bus address
 * @air: enum rfid_air
 * @antenna: counted from 1
 * @rssi_mbm: signal strength in 0.01 dBm, where the scale is known
 * @rssi_raw: signal strength as the reader sent it
 * @pc: Gen2 protocol control word
 * @channel: the reader's channel number
 * @phase: in the reader's steps
 * @frequency_khz: carrier frequency
 * @reader_time_us: the reader's own clock
 * @reader_seq: the reader's own number for this report
 * @read_count: how many reads the reader folded into this report
 * @sub_antenna: port of an antenna hub
 * @eas: the tag's article surveillance flag
 * @dsfid: ISO 15693 data storage format
 * @flags: RFID_TAG_*
 * @wide_phase: in place of @phase, from readers whose steps do not fit in that
 * @reserved: for later use
 * @id: EPC or UID; never empty
 * @tid: the chip's own id
 */
struct rfid_tag {
	__u32 fields;
	__u16 address;
	__u8 air;
	__u8 antenna;
	__s32 rssi_mbm;
	__u32 rssi_raw;
	__u16 pc;
	__u8 channel;
	__u8 phase;
	__u32 frequency_khz;
	__aligned_u64 reader_time_us;
	__u32 reader_seq;
	__u32 read_count;
	__u8 sub_antenna;
	__u8 eas;
	__u8 dsfid;
	__u8 flags;
	__u32 wide_phase;
	__u32 reserved[2];
	struct rfid_id id;
	struct rfid_id tid;
};

struct rfid_tag_record {
	struct rfid_record header;
	struct rfid_tag tag;
};

enum rfid_depart_reason {
	RFID_DEPART_NONE = 0, /* still present */
	RFID_DEPART_UNSEEN = 1, /* for depart_ms */
	RFID_DEPART_EVICTED = 2, /* the table was full */
	RFID_DEPART_DETACHED = 3,
};

/**
 * struct rfid_visit - what is known of a tag from its arrival on
 * @fields: RFID_HAS_ADDRESS, _ANTENNA, _RSSI and _RSSI_RAW
 * @address: bus address of the reader that saw it last
 * @air: enum rfid_air
 * @direction: enum rfid_direction
 * @first_antenna: counted from 1
 * @last_antenna: counted from 1
 * @reason: enum rfid_depart_reason
 * @padding: for later use
 * @peak_rssi_mbm: strongest signal in 0.01 dBm
 * @peak_rssi_raw: the same read's signal as the reader sent it
 * @reserved: for later use
 * @reads: sightings
 * @first_ns: first sighting
 * @last_ns: last sighting
 * @peak_ns: strongest sighting, with either RSSI field
 * @id: the tag
 */
struct rfid_visit {
	__u32 fields;
	__u16 address;
	__u8 air;
	__u8 direction;
	__u8 first_antenna;
	__u8 last_antenna;
	__u8 reason;
	__u8 padding;
	__s32 peak_rssi_mbm;
	__u32 peak_rssi_raw;
	__u32 reserved[3];
	__aligned_u64 reads;
	__aligned_u64 first_ns;
	__aligned_u64 last_ns;
	__aligned_u64 peak_ns;
	struct rfid_id id;
};

struct rfid_visit_record {
	struct rfid_record header;
	struct rfid_visit visit;
};

enum rfid_gate_source {
	RFID_GATE_SOURCE_DRIVER = 0, /* the driver's decision on an arrival */
	RFID_GATE_SOURCE_READER = 1, /* the reader's own gate report */
	RFID_GATE_SOURCE_RELAY = 2, /* a relay command failed */
	RFID_GATE_SOURCE_USER = 3, /* a program worked the door */
	RFID_GATE_SOURCE_INPUT = 4, /* the exit button or the door contact */
};

enum rfid_decision {
	RFID_DECISION_NONE = 0,
	RFID_DECISION_ALLOW = 1, /* the tag is on the list */
	RFID_DECISION_DENY = 2, /* it is not, or a rule is against it */
};

/* Why a tag was denied. Of an id's grants, the one with the highest says why. */
enum rfid_denial {
	RFID_DENIAL_UNLISTED = 0,
	RFID_DENIAL_INACTIVE = 1, /* listed, with no grant */
	RFID_DENIAL_NOT_YET = 2,
	RFID_DENIAL_EXPIRED = 3,
	RFID_DENIAL_HOURS = 4,
	RFID_DENIAL_DOOR = 5,
	RFID_DENIAL_LOCKED = 6,
	RFID_DENIAL_CLOCK = 7, /* the time is outside what the list is good for */
};

enum rfid_door_action {
	RFID_DOOR_NO_ACTION = 0,

	/* With the source "user" */
	RFID_DOOR_OPEN = 1, /* one pulse */
	RFID_DOOR_HOLD = 2, /* stay open */
	RFID_DOOR_LOCK = 3, /* deny every tag */
	RFID_DOOR_AUTO = 4, /* end either of those */

	/* With the source "input". A program may report the first three. */
	RFID_DOOR_EXIT = 5, /* the button was pressed: one pulse */
	RFID_DOOR_OPENED = 6, /* by the contact */
	RFID_DOOR_CLOSED = 7,
	RFID_DOOR_FORCED_OPEN = 8, /* in place of OPENED, if it was not unlocked */
	RFID_DOOR_HELD_OPEN = 9,
};

#define RFID_GATE_FIRED 0x1U /* the decision started a pulse */
#define RFID_GATE_RELEASE 0x2U /* the command that failed was a release */

/**
 * struct rfid_gate_event - a decision, or something else that befell a door
 * @fields: RFID_HAS_ID, _ADDRESS, _ANTENNA, _ALARM, _INPUTS, _READER_TIME, _UID
 * @address: the reader's bus address
 * @antenna: counted from 1
 * @source: enum rfid_gate_source
 * @decision: enum rfid_decision
 * @direction: enum rfid_direction
 * @alarm: 1 for an alarm, 0 for none
 * @flags: RFID_GATE_*
 * @inputs: levels of the reader's inputs, bit 0 for the first
 * @relay: the relay that was pulsed or that failed, from 1; else 0
 * @error: why the relay command failed, a positive errno; else 0
 * @reader_time_us: the reader's own clock
 * @decided_ns: when the driver had decided and acted; 0 from other sources
 * @uid: the effective user of the program that caused it
 * @denial: enum rfid_denial, with RFID_DECISION_DENY
 * @action: enum rfid_door_action
 * @reserved: for later use
 * @id: the tag
 */
struct rfid_gate_event {
	__u32 fields;
	__u16 address;
	__u8 antenna;
	__u8 source;
	__u8 decision;
	__u8 direction;
	__u8 alarm;
	__u8 flags;
	__u8 inputs;
	__u8 relay;
	__u16 error;
	__aligned_u64 reader_time_us;
	__aligned_u64 decided_ns;
	__u32 uid;
	__u8 denial;
	__u8 action;
	__u8 reserved[2];
	struct rfid_id id;
};

struct rfid_gate_record {
	struct rfid_record header;
	struct rfid_gate_event gate;
};

/**
 * struct rfid_input - a reader's notice that an input changed
 * @fields: RFID_HAS_ADDRESS and _READER_TIME
 * @address: the reader's bus address
 * @port: counted from 1
 * @level: 0 low, 1 high
 * @reader_time_us: the reader's own clock
 * @reserved: for later use
 */
struct rfid_input {
	__u32 fields;
	__u16 address;
	__u8 port;
	__u8 level;
	__aligned_u64 reader_time_us;
	__u32 reserved[2];
};

struct rfid_input_record {
	struct rfid_record header;
	struct rfid_input input;
};

/**
 * struct rfid_device_record - the device changed state
 * @header: see struct rfid_record
 * @protocol: enum rfid_protocol
 * @state: enum rfid_state
 * @fields: RFID_HAS_ADDRESS
 * @address: which of the scanned bus addresses is silent or back
 * @reserved: for later use
 * @tty: the tty's name, such as "ttyUSB0"
 * @name: the name given in sysfs, or empty
 */
struct rfid_device_record {
	struct rfid_record header;
	__u16 protocol;
	__u16 state;
	__u32 fields;
	__u16 address;
	__u16 reserved[3];
	char tty[RFID_NAME_SIZE];
	char name[RFID_NAME_SIZE];
};

/* Commands */

#define RFID_COMMAND_HAS_ADDRESS 0x1U /* else the protocol's broadcast */
#define RFID_COMMAND_NO_REPLY 0x2U /* the line is free once it is sent */

/**
 * struct rfid_command - what write() takes, followed by the data
 * @flags: RFID_COMMAND_*
 * @protocol: if not 0, fail with ECANCELED unless this is the protocol in use.
 *	One protocol's "write" is another's "lock"
 * @address: bus address; 0 without RFID_COMMAND_HAS_ADDRESS
 * @command: command code
 * @reserved: must be 0
 */
struct rfid_command {
	__u16 flags;
	__u16 protocol;
	__u16 address;
	__u16 command;
	__u32 reserved[2];
};

/**
 * struct rfid_request - a command and its reply, for RFID_IOC_REQUEST
 * @command: what to send
 * @data: pointer to the command's data
 * @reply: pointer to room for the reply, a struct rfid_frame_record
 * @data_len: bytes at @data
 * @reply_size: bytes at @reply, at least RFID_RECORD_MAX
 * @timeout_ms: counted from when the command goes out; 0 for the protocol's
 * @seen_bytes: returns the bytes received meanwhile, also on failure
 * @seen_frames: returns the good frames among them, also on failure
 * @reserved: must be 0
 */
struct rfid_request {
	struct rfid_command command;
	__aligned_u64 data;
	__aligned_u64 reply;
	__u32 data_len;
	__u32 reply_size;
	__u32 timeout_ms;
	__u32 seen_bytes;
	__u32 seen_frames;
	__u32 reserved[3];
};

#define RFID_INFO_SCANNING 0x1U
#define RFID_INFO_SILENT 0x2U
#define RFID_INFO_CLAIMED 0x4U

/**
 * struct rfid_info - what RFID_IOC_GET_INFO returns
 * @device: N of rfidN
 * @protocol: enum rfid_protocol
 * @flags: RFID_INFO_*
 * @baud: the tty's speed
 * @timeout_ms: the protocol's reply timeout
 * @select: this file's RFID_SELECT() bits
 * @queue_size: this file's queue in bytes
 * @reserved: for later use
 * @tty: the tty's name
 * @name: the name given in sysfs, or empty
 */
struct rfid_info {
	__u32 device;
	__u16 protocol;
	__u16 flags;
	__u32 baud;
	__u32 timeout_ms;
	__u32 select;
	__u32 queue_size;
	__u32 reserved[10];
	char tty[RFID_NAME_SIZE];
	char name[RFID_NAME_SIZE];
};

/* The gate */

enum rfid_gate_mode {
	RFID_GATE_OFF = 0,
	RFID_GATE_ALLOW = 1, /* pulse for a listed tag */
	RFID_GATE_ALARM = 2, /* pulse for an unlisted tag */
};

/**
 * struct rfid_gate_config - for RFID_IOC_GET_GATE and RFID_IOC_SET_GATE
 * @mode: enum rfid_gate_mode
 * @relay: the reader's relay, from 1; 0 drives the LED trigger alone
 * @pulse_ms: RFID_PULSE_MIN_MS to RFID_PULSE_MAX_MS
 * @list_ids: returns the distinct ids in the list; ignored when setting
 * @list_prefixes: returns its prefix rules; ignored when setting
 * @reserved: must be 0
 */
struct rfid_gate_config {
	__u32 mode;
	__u32 relay;
	__u32 pulse_ms;
	__u32 list_ids;
	__u32 list_prefixes;
	__u32 reserved[7];
};

/**
 * struct rfid_prefix - a rule for every id that starts with the same bits
 * @bits: how many bits count, from the top of the first byte; at least 1
 * @bytes: the bits; the rest must be 0
 */
struct rfid_prefix {
	__u16 bits;
	__u8 bytes[RFID_ID_MAX];
};

/**
 * struct rfid_list - a whole list, for RFID_IOC_LOAD_LIST
 * @ids: pointer to the ids, packed: each is a length byte and that many bytes
 * @prefixes: pointer to an array of struct rfid_prefix
 * @ids_size: bytes at @ids
 * @id_count: ids at @ids; one id may occur twice
 * @prefix_count: rules at @prefixes
 * @tail_bytes: 0 compares whole ids and their length. Otherwise every id in
 *	the list has this length and is compared with the end of a tag's id, as
 *	the numbers printed on cards need
 * @reserved: must be 0
 */
struct rfid_list {
	__aligned_u64 ids;
	__aligned_u64 prefixes;
	__u32 ids_size;
	__u32 id_count;
	__u32 prefix_count;
	__u32 tail_bytes;
	__u32 reserved[4];
};

/**
 * struct rfid_grant - when and where an id may pass
 * @from: the first second, by CLOCK_REALTIME; 0 for no limit
 * @until: the first second in which it may not any more; 0 for no limit
 * @hours: a set of such seconds, at which it may and may not pass in turn,
 *	beginning with may; 0 for always
 * @doors: a set of bus addresses; 0 for every reader
 */
struct rfid_grant {
	__u32 from;
	__u32 until;
	__u16 hours;
	__u16 doors;
};

#define RFID_RULES_GRANTS 0x1U

/**
 * struct rfid_rules - a list with rules, for RFID_IOC_LOAD_RULES and _GET_RULES
 * @list: with RFID_RULES_GRANTS, no id or prefix occurs twice, and in its @ids
 *	each id is followed by a count byte and that many struct rfid_grant,
 *	packed. After the last id comes the same for each prefix. A tag passes if
 *	any grant of its id allows it; if its id is not listed, any grant of the
 *	longest prefix that it has
 * @sets: pointer to an array of __u32. Each set is a count and that many
 *	numbers, each above the last. Grants name them by their place, from 1
 * @set_words: numbers and counts at @sets
 * @flags: RFID_RULES_GRANTS; without it, only @list may be other than 0
 * @clock_from: before this second the clock is taken to be wrong, and a grant
 *	with @from, @until or @hours allows nothing
 * @clock_until: from this second on, likewise
 * @reserved: must be 0
 *
 * To get the list, give room in @list.ids_size, @list.prefix_count and
 * @set_words. Each returns what is needed, also with ENOSPC.
 */
struct rfid_rules {
	struct rfid_list list;
	__aligned_u64 sets;
	__u32 set_words;
	__u32 flags;
	__u32 clock_from;
	__u32 clock_until;
	__u32 reserved[6];
};

/**
 * struct rfid_door_command - for RFID_IOC_WORK_DOOR
 * @flags: RFID_COMMAND_HAS_ADDRESS, or 0 for the only door
 * @address: its reader's bus address; 0 without RFID_COMMAND_HAS_ADDRESS
 * @action: enum rfid_door_action, RFID_DOOR_OPEN to RFID_DOOR_CLOSED
 * @pulse_ms: for RFID_DOOR_OPEN and _EXIT; 0 for the gate's, and for the others
 * @reserved: must be 0
 */
struct rfid_door_command {
	__u16 flags;
	__u16 address;
	__u32 action;
	__u32 pulse_ms;
	__u32 reserved[5];
};

#define RFID_DOOR_EXIT_LOW 0x1U /* the input is low while the button is pressed */
#define RFID_DOOR_CONTACT_LOW 0x2U /* the input is low while the door is open */

/**
 * struct rfid_door_wiring - for RFID_IOC_WIRE_DOOR
 * @flags: as in struct rfid_door_command
 * @address: likewise
 * @exit_input: the reader's input with the exit button, from 1; 0 for none
 * @contact_input: the one with the door contact; 0 for none
 * @polarity: RFID_DOOR_EXIT_LOW and RFID_DOOR_CONTACT_LOW
 * @held_ms: a door that is open for longer is held open; 0 for no limit
 * @reserved: must be 0
 */
struct rfid_door_wiring {
	__u16 flags;
	__u16 address;
	__u8 exit_input;
	__u8 contact_input;
	__u16 polarity;
	__u32 held_ms;
	__u32 reserved[5];
};

#define RFID_DOOR_IS_UNLOCKED 0x1U /* by a pulse or a hold */
#define RFID_DOOR_IS_OPEN 0x2U /* neither this nor the next without a contact */
#define RFID_DOOR_IS_CLOSED 0x4U
#define RFID_DOOR_IS_FORCED_OPEN 0x8U
#define RFID_DOOR_IS_HELD_OPEN 0x10U
#define RFID_DOOR_IS_SILENT 0x20U /* its reader does not answer the scan */
#define RFID_DOOR_IS_FAULTY 0x40U /* its relay's last command failed */

/**
 * struct rfid_door_status - one door
 * @wiring: which door, and its inputs
 * @mode: RFID_DOOR_AUTO, RFID_DOOR_HOLD or RFID_DOOR_LOCK
 * @state: RFID_DOOR_IS_*
 * @reserved: for later use
 */
struct rfid_door_status {
	struct rfid_door_wiring wiring;
	__u32 mode;
	__u32 state;
	__u32 reserved[2];
};

/**
 * struct rfid_doors - what RFID_IOC_GET_DOORS returns
 * @list_loaded_ns: when the list was loaded; 0 if none was
 * @list_flags: its RFID_RULES_*
 * @clock_from: as in struct rfid_rules
 * @clock_until: likewise
 * @count: doors: one for each scanned bus address, or one without an address
 * @reserved: for later use
 * @doors: the doors
 */
struct rfid_doors {
	__aligned_u64 list_loaded_ns;
	__u32 list_flags;
	__u32 clock_from;
	__u32 clock_until;
	__u32 count;
	__u32 reserved[10];
	struct rfid_door_status doors[RFID_DOORS_MAX];
};

/**
 * struct rfid_kept - an event from the backlog; its record follows
 * @position: counts the kept events from 0; a gap is what was overwritten
 * @real_ns: the record's time by CLOCK_REALTIME, as that clock stood then
 */
struct rfid_kept {
	__aligned_u64 position;
	__aligned_u64 real_ns;
};

/**
 * struct rfid_backlog - for RFID_IOC_READ_BACKLOG, which never waits
 * @position: the first that is wanted; returns where to go on
 * @attachment: returns a random number that tells this attachment from others
 * @events: pointer to room for the events, each a struct rfid_kept and a gate,
 *	input or device record
 * @size: bytes at @events, at least RFID_RECORD_MAX; returns those used, which
 *	is 0 once there are no more
 * @reserved: must be 0
 */
struct rfid_backlog {
	__aligned_u64 position;
	__aligned_u64 attachment;
	__aligned_u64 events;
	__u32 size;
	__u32 reserved[5];
};

/**
 * struct rfid_present - for RFID_IOC_GET_PRESENT
 * @cursor: 0 to begin; returns where to go on
 * @visits: pointer to an array of struct rfid_visit
 * @count: room at @visits, at least 1; returns how many were written, which is
 *	0 once there are no more
 * @reserved: must be 0
 */
struct rfid_present {
	__aligned_u64 cursor;
	__aligned_u64 visits;
	__u32 count;
	__u32 reserved[3];
};

/**
 * struct rfid_pulse - for RFID_IOC_PULSE and RFID_IOC_AWAIT_RELEASE
 * @flags: RFID_COMMAND_HAS_ADDRESS or 0
 * @protocol: as in struct rfid_command
 * @address: as in struct rfid_command
 * @relay: from 1
 * @pulse_ms: RFID_PULSE_MIN_MS to RFID_PULSE_MAX_MS; 0 to await a release
 * @timeout_ms: for the reply to the close; 0 for the gate's own, and to await
 *	a release
 * @reply: pointer to room for the reader's last reply, a struct
 *	rfid_frame_record, or 0. It is left alone if there was none
 * @reply_size: bytes at @reply, at least RFID_RECORD_MAX if there is one
 * @reserved: must be 0
 */
struct rfid_pulse {
	__u16 flags;
	__u16 protocol;
	__u16 address;
	__u16 relay;
	__u32 pulse_ms;
	__u32 timeout_ms;
	__aligned_u64 reply;
	__u32 reply_size;
	__u32 reserved[5];
};

#define RFID_IOC_MAGIC 0xBD

#define RFID_IOC_GET_INFO _IOR(RFID_IOC_MAGIC, 0x00, struct rfid_info)
#define RFID_IOC_SELECT _IOW(RFID_IOC_MAGIC, 0x01, __u32)
#define RFID_IOC_SET_QUEUE_SIZE _IOW(RFID_IOC_MAGIC, 0x02, __u32)
#define RFID_IOC_GET_GATE _IOR(RFID_IOC_MAGIC, 0x03, struct rfid_gate_config)
#define RFID_IOC_GET_DOORS _IOR(RFID_IOC_MAGIC, 0x04, struct rfid_doors)

/* These need a file that is open for reading. */
#define RFID_IOC_READ_BACKLOG _IOWR(RFID_IOC_MAGIC, 0x05, struct rfid_backlog)
#define RFID_IOC_GET_PRESENT _IOWR(RFID_IOC_MAGIC, 0x06, struct rfid_present)

/* These need a file that is open for writing. CLAIM and SCAN take 1 or 0. */
#define RFID_IOC_REQUEST _IOWR(RFID_IOC_MAGIC, 0x10, struct rfid_request)
#define RFID_IOC_CLAIM _IOW(RFID_IOC_MAGIC, 0x11, __u32)
#define RFID_IOC_SCAN _IOW(RFID_IOC_MAGIC, 0x12, __u32)
#define RFID_IOC_SET_GATE _IOW(RFID_IOC_MAGIC, 0x13, struct rfid_gate_config)
#define RFID_IOC_LOAD_LIST _IOW(RFID_IOC_MAGIC, 0x14, struct rfid_list)
#define RFID_IOC_PULSE _IOW(RFID_IOC_MAGIC, 0x15, struct rfid_pulse)
#define RFID_IOC_AWAIT_RELEASE _IOW(RFID_IOC_MAGIC, 0x16, struct rfid_pulse)
#define RFID_IOC_LOAD_RULES _IOW(RFID_IOC_MAGIC, 0x17, struct rfid_rules)
#define RFID_IOC_GET_RULES _IOWR(RFID_IOC_MAGIC, 0x18, struct rfid_rules)
#define RFID_IOC_WORK_DOOR _IOW(RFID_IOC_MAGIC, 0x19, struct rfid_door_command)
#define RFID_IOC_WIRE_DOOR _IOW(RFID_IOC_MAGIC, 0x1a, struct rfid_door_wiring)

/* On the tty, once attached: N of its rfidN. */
#define RFID_TIOC_GET_DEVICE _IOR(RFID_IOC_MAGIC, 0x80, __u32)

#endif /* _UAPI_LINUX_RFID_H */
