/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What a reader protocol provides. Nothing in this directory allocates, locks
 * or reads a clock, so it builds for the kernel and for user space alike.
 */
#ifndef RFID_PROTO_H
#define RFID_PROTO_H

#include <linux/rfid.h>

#include "port.h"

/* The longest frame of any protocol, on the wire or unstuffed. */
#define RFID_FRAME_MAX 1032
/* The longest frame of a protocol that stuffs, once unstuffed. */
#define RFID_UNSTUFFED_MAX 218
/* No protocol has more relays. */
#define RFID_RELAYS_MAX 4
/* No frame is shorter, and this much shows whether one is typical. */
#define RFID_HEAD_LEN 5

enum rfid_from {
	RFID_FROM_READER,
	RFID_FROM_HOST,
};

/* A checked frame; members are those of struct rfid_frame_record. */
struct rfid_frame {
	const u8 *bytes;
	u64 time_ns;
	u16 len;
	u16 data_offset;
	u16 data_len;
	u16 address;
	u16 command;
	u16 status;
	u16 flags;
};

static inline struct rfid_frame
rfid_frame_of(const struct rfid_frame_record *record)
{
	return (struct rfid_frame){
		.bytes = record->bytes,
		.time_ns = record->header.time_ns,
		.len = record->len,
		.data_offset = record->data_offset,
		.data_len = record->data_len,
		.address = record->address,
		.command = record->command,
		.status = record->status,
		.flags = record->flags,
	};
}

/* Might a frame have passed its check by chance? */
enum rfid_doubt {
	RFID_DOUBT_NONE,
	RFID_DOUBT_SOME, /* a known layout, but the check is weak */
	RFID_DOUBT_MUCH, /* nothing but the check speaks for it */
};

/* What the parse operation works with, and where it describes a frame. */
struct rfid_parser {
	struct rfid_frame frame;
	enum rfid_from from;
	enum rfid_doubt doubt; /* only protocols with weak checks set it */
	u8 *scratch; /* RFID_UNSTUFFED_MAX bytes */
};

/* Why there is no frame at a place in the stream. */
enum rfid_parse_error {
	RFID_PARSE_JUNK = -1,
	RFID_PARSE_BAD_LENGTH = -2,
	RFID_PARSE_BAD_CHECK = -3,
};

/* What a frame tells "auto". The odds are those of noise, at any one byte. */
enum rfid_evidence {
	RFID_EVIDENCE_NONE,
	RFID_EVIDENCE_HINT, /* below 2^-28 */
	RFID_EVIDENCE_PROOF, /* below 2^-36, and like no other protocol's */
};

/* What to encode. The status is used only in frames from the reader. */
struct rfid_message {
	const u8 *data;
	u16 len;
	u16 command;
	u16 status;
	u16 address;
	bool addressed; /* if not, the protocol's broadcast is used */
};

/* A command that the driver sends by itself. */
struct rfid_order {
	u16 command;
	u16 timeout_ms; /* 0 for the protocol's */
	bool no_reply;
	bool may_be_silent; /* no reply is an answer too */
	u8 len;
	u8 data[16];
};

/* What a protocol remembers of a reader; zero on attach. */
struct rfid_session {
	u64 replay_ns; /* last frame of a replay of stored tags, or 0 */
	bool verified; /* the reader has shown that it speaks this table */
};

/* Receives what a frame reports. Structures come zeroed, then filled. */
struct rfid_sink {
	void (*tag)(struct rfid_sink *sink, const struct rfid_tag *tag);
	void (*gate)(struct rfid_sink *sink,
		     const struct rfid_gate_event *gate);
	void (*input)(struct rfid_sink *sink, const struct rfid_input *input);
};

enum rfid_match {
	RFID_MATCH_NO, /* nothing to do with the request */
	RFID_MATCH_PART, /* a reply, and more follow */
	RFID_MATCH_OK, /* the last reply */
	RFID_MATCH_FAILED, /* the last reply, with a failure status */
	RFID_MATCH_REJECTED, /* the reader did not take the command at all */
};

/* The scan of one reader on the bus. */
struct rfid_scan {
	const struct rfid_session *session;
	u32 antennas; /* bit 0 is antenna 1; never 0 */
	u32 air; /* a bit for each enum rfid_air wanted; 0 for the usual */
	u16 quiet_ms; /* may be set with STREAMING: restart after this lull */
	u16 rest_ms; /* likewise: it ends for want of tags; restart no faster */

	/* The protocol's own; zero whenever the scan starts afresh. */
	u8 step;
	u8 scratch[13];
};

enum rfid_scan_step {
	RFID_SCAN_SEND, /* send the order, and call again with its reply */
	RFID_SCAN_ROUND_DONE, /* call again when the next round is due */
	RFID_SCAN_STREAMING, /* reports now come by themselves */
	RFID_SCAN_FAILED, /* start afresh after a pause */
};

/**
 * struct rfid_proto - one protocol
 * @name: as users write it
 * @id: its number in the user-space interface
 * @opt_in: "auto" never picks it
 * @baud: the usual speed
 * @timeout_ms: how long a reply may take
 * @frame_timeout_ms: how long a frame may stay unfinished
 * @address_max: the highest bus address; 0 if frames have none
 * @zero_reaches_all: address 0 is a broadcast, as @address_max is taken to be
 * @relays: how many relays the gate can use
 * @relay_timed: the reader ends a pulse by itself, so no release is needed
 * @inputs: how many inputs @ask_inputs reads
 * @probe: a command that changes nothing, or NULL
 * @behind_sibling: a search tries it only when another's @identify names it
 * @start: the first byte of every frame; 0 if there is none
 * @stuffed: after the first two bytes, each @start is followed by a 00
 * @counted_len: if not 0, every frame has this length and nothing marks it, so
 *	frames are counted off from the last pause
 * @parse: looks for a frame at @bytes, whose first byte is @start. Returns an
 *	enum rfid_parse_error, or the frame's length on the wire. A length above
 *	@len asks for that many bytes at least. More bytes never change a verdict
 * @typical: do these bytes, as far as they go, begin a frame that the reader
 *	often sends? Needed if @parse has doubts, and if there is no @start
 * @evidence: what a reader's frame tells "auto"; NULL if @opt_in
 * @encode: writes the wire form to @out, of RFID_FRAME_MAX bytes. Returns its
 *	length; -EMSGSIZE for too much data; -EINVAL if address, command or
 *	status do not fit; -EOPNOTSUPP if nothing travels in that direction
 * @decode: gives what a reader's frame reports to @sink. Returns false if it
 *	should report something but its inner lengths do not fit
 * @match: says what a reader's frame is to a request; NULL without commands
 * @identify: optional; which protocol of the family gave this reply to @probe?
 *	One with another probe must then answer that too
 * @permits: optional; false forbids the command until @probe is answered
 * @answer: optional; true if the reader expects @order in answer to @frame
 * @acknowledge: optional; true if the reader keeps @tag until it gets @order
 * @scan_next: the scan's next step. @reply is the last reply to the order
 *	before, or NULL at the start of a round and after a timeout. NULL for a
 *	reader that always reports by itself
 * @scan_ended: optional; true if @frame says that the stream of reports ended.
 *	The scan then goes on as after RFID_SCAN_ROUND_DONE
 * @scan_stop: the order that ends a stream; NULL if the reader never streams
 * @relay_close: gives order number @step, from 0, of a pulse; false after the
 *	last. @relay counts from 1
 * @relay_open: gives the order that releases @relay; needed unless @relay_timed
 * @ask_inputs: the order that reads the inputs; needed with @inputs
 * @input_levels: from its reply, bit 0 for the first; -1 if that does not fit
 */
struct rfid_proto {
	const char *name;
	enum rfid_protocol id;
	bool opt_in;
	u32 baud;
	u16 timeout_ms;
	u16 frame_timeout_ms;
	u16 address_max;
	bool zero_reaches_all;
	u8 relays;
	bool relay_timed;
	u8 inputs;
	const struct rfid_order *probe;
	bool behind_sibling;
	u8 start;
	bool stuffed;
	u8 counted_len;

	int (*parse)(const u8 *bytes, size_t len, struct rfid_parser *parser);
	bool (*typical)(const u8 *bytes, size_t len);
	enum rfid_evidence (*evidence)(const struct rfid_frame *frame);
	int (*encode)(const struct rfid_message *message, enum rfid_from from,
		      u8 *out);
	bool (*decode)(const struct rfid_frame *frame,
		       struct rfid_session *session, struct rfid_sink *sink);
	enum rfid_match (*match)(const struct rfid_message *request,
				 const struct rfid_frame *frame);
	const struct rfid_proto *(*identify)(const struct rfid_frame *reply);
	bool (*permits)(const struct rfid_session *session, u16 command);
	bool (*answer)(const struct rfid_frame *frame,
		       struct rfid_order *order);
	bool (*acknowledge)(const struct rfid_tag *tag,
			    struct rfid_order *order);

	enum rfid_scan_step (*scan_next)(struct rfid_scan *scan,
					 const struct rfid_frame *reply,
					 struct rfid_order *order);
	bool (*scan_ended)(const struct rfid_frame *frame);
	const struct rfid_order *scan_stop;

	bool (*relay_close)(u8 relay, u32 pulse_ms, unsigned int step,
			    struct rfid_order *order);
	void (*relay_open)(u8 relay, struct rfid_order *order);

	const struct rfid_order *ask_inputs;
	int (*input_levels)(const struct rfid_frame *reply);
};

/* By id, with NULL for "auto" and after the last. */
extern const struct rfid_proto *const rfid_protos[];

/* Both return NULL for "auto" and for what is unknown. Ids have no gaps. */
const struct rfid_proto *rfid_proto_by_id(unsigned int id);
const struct rfid_proto *rfid_proto_by_name(const char *name);

/*
 * Checks that @wire is exactly one frame, and describes it. @scratch, of
 * RFID_FRAME_MAX bytes, holds the unstuffed form if that differs.
 */
bool rfid_proto_parse(const struct rfid_proto *proto, enum rfid_from from,
		      const u8 *wire, size_t len, u8 *scratch,
		      struct rfid_frame *frame);

/* Stuffs a frame's bytes again into RFID_FRAME_MAX bytes; gives the length. */
size_t rfid_proto_to_wire(const struct rfid_proto *proto, const u8 *bytes,
			  size_t len, u8 *out);

#endif
