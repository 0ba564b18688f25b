/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Commands as data, and the one encoder and decoder that they drive. */
#ifndef RFID_CMD_H
#define RFID_CMD_H

#include <rfidtty/commands.h>

#include "../base/private.h"
#include "proto/proto.h"

/* A layout is an array of fields in wire order, ended by FIELD_END. */
enum field_kind {
	FIELD_END,
	FIELD_NUMBER,
	FIELD_BYTES,
	FIELD_CONST, /* always @preset; a reply with another does not fit */
	FIELD_PAD, /* sent as @preset, ignored in replies */
	FIELD_LENGTH, /* the length of the field @of, not shown to users */
	FIELD_FINISH, /* a reply must end here */

	/* Sections, which hold the layout @fields. */
	FIELD_GROUP,
	FIELD_OPTIONAL, /* sent if a field is set; decoded if bytes are left */
	FIELD_OPTION, /* as optional, led by the byte @preset, in any order */
	FIELD_SIZED, /* led by a 16-bit count of its bytes */
	FIELD_LIST, /* repeated @min to @max times, in steps of @step */
	FIELD_EITHER, /* the first of its fields that fits */
};

/* What a length counts. */
enum field_measure {
	IN_BYTES,
	IN_WORDS,
	IN_BITS,
	IN_ITEMS, /* of the list whose first field is @of */
	IN_PC, /* words, in the top five bits of a Gen2 PC */
	IN_FAST_PC, /* the same less a FastTID; fits only if one follows */
};

struct rfid_choice {
	unsigned int code;
	const char *name; /* NULL ends the array */
};

/* In a table of statuses, stands for every code that is not listed. */
#define STATUS_OTHER 0x10000

struct rfid_status {
	unsigned int code;
	int error; /* errno, or 0 if this is no failure */
	const char *text; /* NULL ends the array */
};

/**
 * struct rfid_field - one part of a layout; layout.h makes them
 * @name: for users; NULL for what they neither set nor see
 * @unit: of a number
 * @note: what name, unit and range do not tell
 * @of: the field whose length this one gives
 * @fields: a section's layout
 * @choices: the codes that a number may have, or the counts that a list may
 * @statuses: for a @result with a table of its own
 * @min: least wire value, length or count, with @ranged
 * @max: the greatest
 * @preset: the wire value, with @has_default, and of constants and options
 * @step: a number is (wire * @step + @offset) / 10^@decimals of @unit. A length
 *	or count is @min plus a multiple of it. 0 means 1
 * @offset: see @step. A length counts this many bytes besides those of @of
 * @size: bits of a number, from the top bit down; bytes on the wire, or 0 if a
 *	length or the end of the data decides
 * @decimals: see @step
 * @shift: these bits lie this far up in a number that is sent in pieces
 * @kind: enum field_kind
 * @type: enum rfid_field_type of bytes
 * @measure: enum field_measure, with @of
 * @ranged: see @min
 * @has_default: see @preset. Bytes default to zeros, or to none
 * @is_signed: two's complement
 * @little_endian: for whole bytes only
 * @hex: best shown in hex
 * @secret: a key or a password
 * @repeats: it lies in a list
 * @result: the reader's status, in protocols that put it among the data
 * @piece: further bits of the number of this name, which came before
 * @printable: text that does not fit unless it starts with four such bytes
 * @may_be_empty: bytes that may be left out whatever their length field says
 */
struct rfid_field {
	const char *name;
	const char *unit;
	const char *note;
	const char *of;
	const struct rfid_field *fields;
	const struct rfid_choice *choices;
	const struct rfid_status *statuses;
	int64_t min;
	int64_t max;
	int64_t preset;
	uint16_t step;
	int16_t offset;
	uint16_t size;
	uint8_t decimals;
	uint8_t shift;
	uint8_t kind;
	uint8_t type;
	uint8_t measure;
	bool ranged : 1;
	bool has_default : 1;
	bool is_signed : 1;
	bool little_endian : 1;
	bool hex : 1;
	bool secret : 1;
	bool repeats : 1;
	bool result : 1;
	bool piece : 1;
	bool printable : 1;
	bool may_be_empty : 1;
};

/**
 * struct rfid_cmd - one command
 * @code: its code; NULL @name ends a table
 * @name: for users
 * @summary: one line
 * @request: the layout of its data, or NULL
 * @reply: the same for the reply
 * @statuses: those that are this command's own
 * @getter: the command that reads what this one sets
 * @counted_by: a field that says, in each frame of a reply, how many it has
 * @harms: optional; true if this request is destructive though others are not
 * @endless: optional; true if this request starts a stream and gets no reply
 * @fell_short: optional; true if a reply without a failure status shows that
 *	only a part of the request was done
 * @timeout_ms: 0 for the protocol's
 * @closing_ms: if not 0, a frame that only closes the reply may follow this soon
 * @quiet_ms: if not 0, a reply of several frames may end with this much silence
 * @destructive: see RFID_TRAIT_DESTRUCTIVE
 * @forbidden: see RFID_TRAIT_FORBIDDEN
 * @no_reply: see RFID_TRAIT_NO_REPLY
 * @may_be_silent: it is no failure if no reply comes
 * @several: the reply can have several frames
 */
struct rfid_cmd {
	uint16_t code;
	const char *name;
	const char *summary;
	const struct rfid_field *request;
	const struct rfid_field *reply;
	const struct rfid_status *statuses;
	const char *getter;
	const char *counted_by;
	bool (*harms)(const struct rfid_values *request);
	bool (*endless)(const struct rfid_values *request);
	bool (*fell_short)(const struct rfid_values *request,
			   const struct rfid_values *reply);
	uint16_t timeout_ms;
	uint16_t closing_ms;
	uint16_t quiet_ms;
	bool destructive;
	bool forbidden;
	bool no_reply;
	bool may_be_silent;
	bool several;
};

/**
 * struct rfid_family - all that the library knows of one command set
 * @commands: the table
 * @notices: messages that the reader sends unasked, or NULL
 * @statuses: those that all commands share
 * @failure: the layout of a reply whose frame has a failure status, or NULL
 * @layout_of: optional; the layout of a frame that is not the usual reply of
 *	@cmd, else NULL
 * @needs_pause: optional; true if the reader may not take @cmd during a scan
 * @calls: the typed calls
 */
struct rfid_family {
	const struct rfid_cmd *commands;
	const struct rfid_cmd *notices;
	const struct rfid_status *statuses;
	const struct rfid_field *failure;
	const struct rfid_field *(*layout_of)(
		const struct rfid_cmd *cmd,
		const struct rfid_frame_record *frame);
	bool (*needs_pause)(const struct rfid_cmd *cmd);
	const struct rfid_calls *calls;
};

struct rfid_value {
	const struct rfid_field *field;
	int64_t wire; /* a number as sent; for bytes, their place in the pool */
	size_t len;
};

/* No layout has more values than bytes, but for a few bit fields. */
#define VALUES_MAX (RFID_DATA_MAX + 32)

struct rfid_values {
	unsigned int protocol;
	const struct rfid_cmd *cmd;
	const struct rfid_field *layout; /* of what may be set, or NULL */
	bool is_request;
	int status; /* -1 for none */
	int failure; /* the errno of a reply that reports one */
	char error[RFID_ERROR_SIZE];
	size_t count;
	size_t pool_used;
	struct rfid_value items[VALUES_MAX];
	uint8_t pool[2 * RFID_DATA_MAX];
};

#define RFID_PRINTF(n) __attribute__((format(printf, n, (n) + 1)))

/* readers/families.c; NULL for a protocol without commands. */
const struct rfid_family *rfid_family_of(unsigned int protocol);

/* table.c */
bool rfid_names_equal(const char *a, const char *b);
const struct rfid_field *rfid_layout_find(const struct rfid_field *layout,
					  const char *name);
const struct rfid_status *rfid_status_find(const struct rfid_status *table,
					   unsigned int code);
const struct rfid_status *rfid_cmd_status(const struct rfid_family *family,
					  const struct rfid_cmd *cmd,
					  unsigned int code);

/* field.c */
bool rfid_field_allows(const struct rfid_field *field, int64_t wire);
double rfid_field_from_wire(const struct rfid_field *field, int64_t wire);
bool rfid_field_to_wire(const struct rfid_field *field, double number,
			int64_t *wire);
#define NUMBER_TEXT_SIZE 32
const char *rfid_field_format(const struct rfid_field *field, int64_t wire,
			      char text[NUMBER_TEXT_SIZE]);

/* values.c */
void rfid_values_init(struct rfid_values *values, unsigned int protocol,
		      const struct rfid_cmd *cmd,
		      const struct rfid_field *layout);
RFID_PRINTF(3)
int rfid_values_fail(struct rfid_values *values, int error, const char *format,
		     ...);
int rfid_values_refuse(struct rfid_values *values, int error,
		       const struct rfid_field *field);
const struct rfid_field *rfid_values_settable(struct rfid_values *values,
					      const char *name);
const struct rfid_value *rfid_values_find(const struct rfid_values *values,
					  const char *name, size_t index);
/* These two check nothing but the room. */
int rfid_values_add_wire(struct rfid_values *values,
			 const struct rfid_field *field, int64_t wire);
int rfid_values_add_bytes(struct rfid_values *values,
			  const struct rfid_field *field, const void *bytes,
			  size_t len);
/* Gives each field of @to that has no value those of its namesake in @from. */
int rfid_values_fill(struct rfid_values *to, const struct rfid_values *from);

/* decode.c; sets errno as rfid_values_decode(). */
int rfid_values_decode_into(struct rfid_values *values,
			    const struct rfid_frame_record *frame,
			    const struct rfid_cmd *cmd);

#endif
