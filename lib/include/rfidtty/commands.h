/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * DOC: Every command of every reader, by name and with named fields
 *
 * Descriptions (struct rfid_cmd, struct rfid_field) are static. Names are
 * matched in either case, and "-" matches "_". Later versions add commands and
 * fields anywhere in a table, so keep names, not indexes.
 */
#ifndef RFIDTTY_COMMANDS_H
#define RFIDTTY_COMMANDS_H

#include <rfidtty.h>

#ifdef __cplusplus
extern "C" {
#endif

struct rfid_cmd;
struct rfid_field;
struct rfid_values;

/* Room for any frame on the wire, and for any text that these calls write. */
#define RFID_WIRE_MAX 1032
#define RFID_TEXT_SIZE (2 * RFID_DATA_MAX + 1)

/* Stands for the protocol's broadcast, or for no address at all. */
#define RFID_ADDRESS_ANY (-1)

/**
 * enum rfid_side - a half of a command
 * @RFID_SIDE_REQUEST: what the host sends
 * @RFID_SIDE_REPLY: what the reader answers
 */
enum rfid_side {
	RFID_SIDE_REQUEST = 0,
	RFID_SIDE_REPLY = 1,
};

/* Commands */

/* The bits of rfid_cmd_get_traits(). */
#define RFID_TRAIT_DESTRUCTIVE (1U << 0)
#define RFID_TRAIT_NO_REPLY (1U << 1)
#define RFID_TRAIT_UPDATES (1U << 2)
#define RFID_TRAIT_FORBIDDEN (1U << 3)

/**
 * rfid_cmd_at() - walk a protocol's commands
 * @protocol: enum rfid_protocol
 * @index: the place in its table, from 0
 *
 * Return: the command, or NULL past the end.
 */
RFID_API const struct rfid_cmd *rfid_cmd_at(unsigned int protocol,
					    size_t index);

/**
 * rfid_cmd_find() - look a command up by name
 * @protocol: enum rfid_protocol
 * @name: such as "set-power"
 *
 * Return: the command, or NULL with ENOENT.
 */
RFID_API const struct rfid_cmd *rfid_cmd_find(unsigned int protocol,
					      const char *name);

/**
 * rfid_cmd_find_code() - look a command, or a message sent unasked, up by code
 * @protocol: enum rfid_protocol
 * @code: as in a frame record
 *
 * Return: the first with this code (an m200 has one code to get and to set),
 * or NULL with ENOENT.
 */
RFID_API const struct rfid_cmd *rfid_cmd_find_code(unsigned int protocol,
						   unsigned int code);

/**
 * rfid_cmd_get_name() - a command's name
 * @cmd: the command
 *
 * Return: a static string.
 */
RFID_API const char *rfid_cmd_get_name(const struct rfid_cmd *cmd);

/**
 * rfid_cmd_get_summary() - what a command does, in one line of English
 * @cmd: the command
 *
 * Return: a static string.
 */
RFID_API const char *rfid_cmd_get_summary(const struct rfid_cmd *cmd);

/**
 * rfid_cmd_get_code() - a command's code
 * @cmd: the command
 *
 * Return: the code, which is also a constant in <rfidtty/FAMILY.h>.
 */
RFID_API unsigned int rfid_cmd_get_code(const struct rfid_cmd *cmd);

/**
 * rfid_cmd_get_traits() - how a command behaves
 * @cmd: the command
 *
 * RFID_TRAIT_DESTRUCTIVE erases, restarts or locks. With RFID_TRAIT_NO_REPLY no
 * reply is awaited. With RFID_TRAIT_UPDATES, fields that are left out keep their
 * value. RFID_TRAIT_FORBIDDEN is known, but never sent.
 *
 * Return: those bits.
 */
RFID_API unsigned int rfid_cmd_get_traits(const struct rfid_cmd *cmd);

/**
 * rfid_cmd_get_timeout_ms() - how long a command's reply may take
 * @cmd: the command
 *
 * Return: the time, or 0 if it is the protocol's usual one.
 */
RFID_API unsigned int rfid_cmd_get_timeout_ms(const struct rfid_cmd *cmd);

/**
 * rfid_cmd_get_field() - walk the fields of a command's request or reply
 * @cmd: the command
 * @side: which of the two
 * @index: the field's place, from 0
 *
 * Return: the field, or NULL past the end.
 */
RFID_API const struct rfid_field *rfid_cmd_get_field(const struct rfid_cmd *cmd,
						     enum rfid_side side,
						     size_t index);

/**
 * rfid_cmd_needs_field() - whether a request is incomplete without a field
 * @cmd: the command
 * @name: a field of its request
 *
 * Return: false if the field has a default or the request a form without it.
 */
RFID_API bool rfid_cmd_needs_field(const struct rfid_cmd *cmd,
				   const char *name);

/**
 * rfid_status_text() - what a reader's status means
 * @protocol: enum rfid_protocol
 * @code: the command that it answers, on which the meaning can depend
 * @status: the frame's status, or the reply's field "result"
 *
 * Return: a static string, or NULL if the status is not documented.
 */
RFID_API const char *rfid_status_text(unsigned int protocol, unsigned int code,
				      unsigned int status);

/* Fields */

/**
 * enum rfid_field_type - what a field holds
 * @RFID_FIELD_NUMBER: a number in the field's unit
 * @RFID_FIELD_CHOICE: a code that has a name
 * @RFID_FIELD_BYTES: bytes in wire order
 * @RFID_FIELD_TEXT: from a reader, it may hold any byte but NUL
 * @RFID_FIELD_IPV4: 4 bytes
 * @RFID_FIELD_MAC: 6 bytes
 */
enum rfid_field_type {
	RFID_FIELD_NUMBER = 0,
	RFID_FIELD_CHOICE = 1,
	RFID_FIELD_BYTES = 2,
	RFID_FIELD_TEXT = 3,
	RFID_FIELD_IPV4 = 4,
	RFID_FIELD_MAC = 5,
};

/* The bits of rfid_field_get_flags(). */
#define RFID_FIELD_FLAG_REPEATS (1U << 0)
#define RFID_FIELD_FLAG_SECRET (1U << 1)
#define RFID_FIELD_FLAG_HEX (1U << 2)

/**
 * rfid_field_get_name() - a field's name
 * @field: the field
 *
 * Return: a static string.
 */
RFID_API const char *rfid_field_get_name(const struct rfid_field *field);

/**
 * rfid_field_get_type() - what a field holds
 * @field: the field
 *
 * Return: the type. Numbers and choices are numbers to the calls below; the
 * other types, and any that a later version adds, are bytes.
 */
RFID_API enum rfid_field_type
rfid_field_get_type(const struct rfid_field *field);

/**
 * rfid_field_get_flags() - how to treat a field
 * @field: the field
 *
 * With RFID_FIELD_FLAG_REPEATS it can have several values. RFID_FIELD_FLAG_SECRET
 * marks a key or a password, and RFID_FIELD_FLAG_HEX a mask or a code.
 *
 * Return: those bits.
 */
RFID_API unsigned int rfid_field_get_flags(const struct rfid_field *field);

/**
 * rfid_field_get_unit() - the unit of a number
 * @field: the field
 *
 * Return: a static string such as "dBm" or "ms", or NULL.
 */
RFID_API const char *rfid_field_get_unit(const struct rfid_field *field);

/**
 * rfid_field_get_range() - the values of a number, or the lengths of bytes
 * @field: the field
 * @min: receives the least
 * @max: receives the greatest
 * @step: receives the distance between two
 */
RFID_API void rfid_field_get_range(const struct rfid_field *field, double *min,
				   double *max, double *step);

/**
 * rfid_field_get_choice() - walk the names of a field's codes
 * @field: the field
 * @index: the choice's place, from 0
 * @code: unless NULL, receives its code
 *
 * Return: its name, or NULL past the end.
 */
RFID_API const char *rfid_field_get_choice(const struct rfid_field *field,
					   size_t index, unsigned int *code);

/**
 * rfid_field_describe() - say in English what a field takes
 * @field: the field
 * @text: receives such as "0 to 33 dBm; default 26", cut if need be
 * @size: bytes at @text, at least 1
 *
 * Return: @text.
 */
RFID_API char *rfid_field_describe(const struct rfid_field *field, char *text,
				   size_t size);

/* The values of a request or a reply */

/**
 * rfid_values_new() - start a request
 * @protocol: enum rfid_protocol
 * @name: the command
 *
 * Return: the request, with no field set; NULL with ENOENT or ENOMEM.
 */
RFID_API struct rfid_values *rfid_values_new(unsigned int protocol,
					     const char *name);

/**
 * rfid_values_decode() - split a reader's frame into fields
 * @frame: a reply or a message sent unasked
 * @cmd: the command that it answers, or NULL to go by the frame's code
 *
 * A failure is decoded too: see rfid_values_get_error(). Bytes after the last
 * known field, as newer models send, become the field "extra".
 *
 * Return: the values; NULL with ENOENT for an unknown command, or EPROTO if the
 * data does not fit it.
 */
RFID_API struct rfid_values *
rfid_values_decode(const struct rfid_frame_record *frame,
		   const struct rfid_cmd *cmd);

/**
 * rfid_values_free() - wipe and free values
 * @values: the values
 */
RFID_API void rfid_values_free(struct rfid_values *values);

/**
 * rfid_values_get_cmd() - the command that values belong to
 * @values: the values
 *
 * Return: the command.
 */
RFID_API const struct rfid_cmd *
rfid_values_get_cmd(const struct rfid_values *values);

/**
 * rfid_values_get_error() - why a request was refused, or a command failed
 * @values: the values
 *
 * Return: for a request, why the last call on it failed; for a reply, the
 * failure that it reports; else NULL. It quotes nothing but field names.
 */
RFID_API const char *rfid_values_get_error(const struct rfid_values *values);

/**
 * rfid_values_get_status() - the reader's status in a reply
 * @values: the reply
 *
 * Return: the status, wherever the protocol puts it, or -1 if there is none.
 */
RFID_API int rfid_values_get_status(const struct rfid_values *values);

/**
 * rfid_values_set_number() - give a field a number, or the code of a choice
 * @values: a request
 * @name: the field. One that repeats gets a further value
 * @number: in the field's unit
 *
 * Return: 0; -1 with ENOENT for an unknown field, EEXIST if it has a value,
 * ERANGE, or EINVAL if it holds bytes.
 */
RFID_API int rfid_values_set_number(struct rfid_values *values,
				    const char *name, double number);

/**
 * rfid_values_set_bytes() - give a field bytes
 * @values: a request
 * @name: the field
 * @bytes: the bytes, in wire order
 * @len: how many
 *
 * Return: as rfid_values_set_number(), with ERANGE for a wrong length.
 */
RFID_API int rfid_values_set_bytes(struct rfid_values *values, const char *name,
				   const void *bytes, size_t len);

/**
 * rfid_values_parse() - give a field a value as people write it
 * @values: a request
 * @name: the field
 * @text: such as "26", "18.5 dBm", "0x0F", "on", "192.0.2.10" or "E2 80 11".
 *	Commas part the numbers of a field that repeats
 *
 * Return: as rfid_values_set_number(), with EINVAL if @text makes no sense.
 */
RFID_API int rfid_values_parse(struct rfid_values *values, const char *name,
			       const char *text);

/**
 * rfid_values_get_field() - walk the fields that have a value
 * @values: the values
 * @index: the field's place, from 0
 *
 * Return: the field, or NULL past the end.
 */
RFID_API const struct rfid_field *
rfid_values_get_field(const struct rfid_values *values, size_t index);

/**
 * rfid_values_get_count() - how many values a field has
 * @values: the values
 * @name: the field
 *
 * Return: 0 if it is absent; more than 1 only if it repeats.
 */
RFID_API size_t rfid_values_get_count(const struct rfid_values *values,
				      const char *name);

/**
 * rfid_values_get_number() - read a number, or the code of a choice
 * @values: the values
 * @name: the field
 * @index: which of its values, from 0
 * @number: receives it, in the field's unit
 *
 * Return: 0; -1 with ENOENT if it is absent, or EINVAL if it holds bytes.
 */
RFID_API int rfid_values_get_number(const struct rfid_values *values,
				    const char *name, size_t index,
				    double *number);

/**
 * rfid_values_get_bytes() - read bytes or text
 * @values: the values
 * @name: the field
 * @index: which of its values, from 0
 * @len: receives the length; no NUL follows
 *
 * Return: the bytes, valid as long as @values; NULL with ENOENT or EINVAL.
 */
RFID_API const uint8_t *rfid_values_get_bytes(const struct rfid_values *values,
					      const char *name, size_t index,
					      size_t *len);

/**
 * rfid_values_format() - write a value as rfid_values_parse() takes it
 * @values: the values
 * @name: the field
 * @index: which of its values, from 0
 * @text: receives it without its unit. A code without a name becomes a number
 * @size: bytes at @text; RFID_TEXT_SIZE is always enough
 *
 * Return: the length; -1 with ENOENT, or ERANGE if @size is too small.
 */
RFID_API int rfid_values_format(const struct rfid_values *values,
				const char *name, size_t index, char *text,
				size_t size);

/**
 * rfid_values_is_destructive() - whether to ask before sending a request
 * @values: the request
 *
 * Return: true for a destructive command, and for a write to a Mifare Classic
 * sector trailer or to the first four pages of an Ultralight.
 */
RFID_API bool rfid_values_is_destructive(const struct rfid_values *values);

/**
 * rfid_values_encode() - make the data of a request, for rfid_reader_request()
 * @values: the request
 * @data: receives the data
 * @size: bytes at @data; RFID_DATA_MAX is always enough
 *
 * Return: the length; -1 with EINVAL if fields are missing or do not go
 * together, or EMSGSIZE.
 */
RFID_API int rfid_values_encode(struct rfid_values *values, void *data,
				size_t size);

/**
 * rfid_values_encode_frame() - make the bytes that a request puts on the wire
 * @values: the request
 * @address: the bus address, or RFID_ADDRESS_ANY
 * @wire: receives the frame
 * @size: bytes at @wire; RFID_WIRE_MAX is always enough
 *
 * Return: as rfid_values_encode(), with EINVAL also for a wrong address.
 */
RFID_API int rfid_values_encode_frame(struct rfid_values *values, int address,
				      void *wire, size_t size);

/* Running commands */

/**
 * rfid_reader_set_address() - choose one reader on a bus
 * @reader: the handle
 * @address: the address, or RFID_ADDRESS_ANY, which a new handle has
 *
 * This holds for rfid_reader_run() and all typed calls.
 *
 * Return: 0; -1 with EINVAL if the protocol has no such address.
 */
RFID_API int rfid_reader_set_address(struct rfid_reader *reader, int address);

/**
 * rfid_reader_set_timeout_ms() - override how long a reply may take
 * @reader: the handle
 * @timeout_ms: up to RFID_TIMEOUT_MAX_MS, or 0 for each command's own
 *
 * This holds for rfid_reader_run() and all typed calls.
 *
 * Return: 0, or -1 with EINVAL.
 */
RFID_API int rfid_reader_set_timeout_ms(struct rfid_reader *reader,
					unsigned int timeout_ms);

/**
 * rfid_reader_run() - send a request and decode its reply
 * @reader: a handle with RFID_OPEN_WRITE
 * @request: the request, which is not changed
 *
 * With RFID_TRAIT_UPDATES the reader is claimed, and fields that were left out
 * are first read from it. It is also claimed for a command that it may not take
 * during a scan. Destructive commands are sent without a question.
 *
 * A failure that the reader reports sets errno to ENODATA (no tag answered),
 * EKEYREJECTED (wrong key or password), EROFS (locked), ERANGE (no such memory),
 * EINVAL (a parameter), EOPNOTSUPP (unknown command), EREMOTEIO (rejected) or
 * EIO (anything else). A reply that cannot be decoded gives EPROTO.
 *
 * Return: the last reply, to be freed, which is empty if none is awaited; NULL
 * as above, as rfid_reader_request(), or with EPERM for a forbidden command.
 */
RFID_API struct rfid_values *rfid_reader_run(struct rfid_reader *reader,
					     const struct rfid_values *request);

/**
 * typedef rfid_reply_fn - receives one frame of a reply
 * @reply: valid during the call, which must not use the reader
 * @context: as given to rfid_reader_run_each()
 */
typedef void (*rfid_reply_fn)(const struct rfid_values *reply, void *context);

/**
 * rfid_reader_run_each() - as rfid_reader_run(), for replies of several frames
 * @reader: a handle with RFID_OPEN_WRITE
 * @request: the request
 * @handler: gets each frame, one that reports a failure included
 * @context: for @handler
 *
 * A reply that is still going on after RFID_TIMEOUT_MAX_MS is left to run.
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_run_each(struct rfid_reader *reader,
				  const struct rfid_values *request,
				  rfid_reply_fn handler, void *context);

/**
 * rfid_reader_get_error() - say why a named command or a typed call failed
 * @reader: the handle, directly after the failure
 *
 * Return: a line of English, such as "read-tag: no tag (status 0x12)"; NULL if
 * the fault lay with the line or the system, and errno says it all.
 */
RFID_API const char *rfid_reader_get_error(const struct rfid_reader *reader);

/**
 * rfid_reader_get_status() - the status with which the reader failed a call
 * @reader: the handle, directly after the failure
 *
 * Return: the status, or -1 if the failure had none.
 */
RFID_API int rfid_reader_get_status(const struct rfid_reader *reader);

#ifdef __cplusplus
}
#endif

#endif
