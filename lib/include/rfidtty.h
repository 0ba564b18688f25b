/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * librfidtty: serial RFID readers behind the n_rfid line discipline.
 *
 * A call that fails returns -1 or NULL and sets errno. Nothing is printed.
 * Different handles may be used from different threads at once; one handle
 * must not. Every call that closes or frees accepts NULL and keeps errno.
 */
#ifndef RFIDTTY_H
#define RFIDTTY_H

#include <linux/rfid.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RFID_API __attribute__((visibility("default")))

/* A timeout for rfid_reader_read() and rfid_listener_read(). */
#define RFID_WAIT_FOREVER (-1)

struct rfid_attachment;
struct rfid_decoder;
struct rfid_device_list;
struct rfid_list_builder;
struct rfid_listener;
struct rfid_reader;
struct rfid_visit_list;

/* Names */

/**
 * rfid_protocol_name() - the name of a protocol, as users write it
 * @protocol: enum rfid_protocol; the numbers have no gaps
 *
 * Return: a static string, or NULL for a number that the library does not know.
 */
RFID_API const char *rfid_protocol_name(unsigned int protocol);

/**
 * rfid_protocol_from_name() - the number of a protocol
 * @name: such as "m200" or "auto", in either case
 *
 * Return: enum rfid_protocol, or -1 with EINVAL.
 */
RFID_API int rfid_protocol_from_name(const char *name);

/**
 * rfid_protocol_default_baud() - the speed that a protocol's readers come with
 * @protocol: enum rfid_protocol
 *
 * Return: the speed; 115200, the commonest, for "auto" and unknown numbers.
 */
RFID_API unsigned int rfid_protocol_default_baud(unsigned int protocol);

/**
 * rfid_counter_name() - the name of a counter, as in sysfs
 * @counter: enum rfid_counter, from RFID_COUNTER_BYTES on
 *
 * Return: a static string, or NULL for a number that the library does not know.
 */
RFID_API const char *rfid_counter_name(unsigned int counter);

/* Devices */

/**
 * rfid_device_find() - the number of a device
 * @name: "rfid0", a reader's name as in /dev/rfid/NAME, or the path of a node
 *
 * Needs no access to the node.
 *
 * Return: N of rfidN; -1 with ENOENT if there is no such reader, or ENOTTY if
 * the path is something else.
 */
RFID_API int rfid_device_find(const char *name);

/**
 * rfid_device_get_setting() - read one of a device's files in sysfs
 * @device: N of rfidN
 * @name: the setting, such as "depart_ms"
 * @value: receives the text, without its newline
 * @size: bytes at @value
 *
 * Return: 0; -1 with ENOENT for an unknown setting, ENODEV without the device,
 * or ERANGE if @size is too small.
 */
RFID_API int rfid_device_get_setting(unsigned int device, const char *name,
				     char *value, size_t size);

/**
 * rfid_device_set_setting() - change a setting until the device is detached
 * @device: N of rfidN
 * @name: the setting
 * @value: its new value, which may be empty
 *
 * Return: 0; -1 with ENOENT, ENODEV, EACCES, or EINVAL for a refused value.
 */
RFID_API int rfid_device_set_setting(unsigned int device, const char *name,
				     const char *value);

/**
 * rfid_device_list_new() - take a snapshot of all devices and their counters
 *
 * Return: the list, ordered by number; NULL with ENOENT without the module.
 */
RFID_API struct rfid_device_list *rfid_device_list_new(void);

/**
 * rfid_device_list_free() - free a snapshot of devices
 * @list: the snapshot
 */
RFID_API void rfid_device_list_free(struct rfid_device_list *list);

/**
 * rfid_device_list_get_count() - how many devices a snapshot has
 * @list: the snapshot
 *
 * Return: the number.
 */
RFID_API size_t rfid_device_list_get_count(const struct rfid_device_list *list);

/**
 * rfid_device_list_get_info() - describe one device of a snapshot
 * @list: the snapshot
 * @index: the place in @list, from 0
 *
 * Return: its device, protocol, flags, baud, tty and name, valid as long as
 * @list; NULL past the end.
 */
RFID_API const struct rfid_info *
rfid_device_list_get_info(const struct rfid_device_list *list, size_t index);

/**
 * rfid_device_list_get_counter() - one counter of one device of a snapshot
 * @list: the snapshot
 * @index: the place in @list, from 0
 * @counter: enum rfid_counter
 *
 * Return: the count; 0 if there is no such device or counter.
 */
RFID_API uint64_t
rfid_device_list_get_counter(const struct rfid_device_list *list, size_t index,
			     unsigned int counter);

/**
 * rfid_visit_list_new() - take a snapshot of the tags that a reader sees now
 * @device: N of rfidN
 *
 * Return: the list; NULL with ENODEV, or EPERM without CAP_NET_ADMIN.
 */
RFID_API struct rfid_visit_list *rfid_visit_list_new(unsigned int device);

/**
 * rfid_visit_list_free() - free a snapshot of tags
 * @list: the snapshot
 */
RFID_API void rfid_visit_list_free(struct rfid_visit_list *list);

/**
 * rfid_visit_list_get_count() - how many tags a snapshot has
 * @list: the snapshot
 *
 * Return: the number.
 */
RFID_API size_t rfid_visit_list_get_count(const struct rfid_visit_list *list);

/**
 * rfid_visit_list_get_visit() - one tag of a snapshot
 * @list: the snapshot
 * @index: the place in @list, from 0
 *
 * Return: the visit, valid as long as @list; NULL past the end.
 */
RFID_API const struct rfid_visit *
rfid_visit_list_get_visit(const struct rfid_visit_list *list, size_t index);

/* Attaching */

/**
 * rfid_attachment_open() - put the line discipline on a serial port
 * @tty: the port's path
 * @protocol: enum rfid_protocol
 * @baud: the speed, or 0 for rfid_protocol_default_baud()
 *
 * Sets the port to raw 8N1 without flow control or modem lines, and sends
 * nothing. The device lasts until rfid_attachment_close(), the end of the
 * process, or a hang-up.
 *
 * Return: the attachment; NULL with ENOPKG without the module, EPERM without
 * CAP_NET_ADMIN, ENOTTY, EBUSY if the port is locked or has a line discipline
 * already, ERANGE if it cannot run at @baud, or an error of open().
 */
RFID_API struct rfid_attachment *
rfid_attachment_open(const char *tty, unsigned int protocol, unsigned int baud);

/**
 * rfid_attachment_close() - detach, and give the port its old settings back
 * @attachment: the attachment
 *
 * Call it soon after a hang-up too: while the dead port is open, a USB adapter
 * that is plugged in again gets another name.
 */
RFID_API void rfid_attachment_close(struct rfid_attachment *attachment);

/**
 * rfid_attachment_get_device() - the device that an attachment made
 * @attachment: the attachment
 *
 * Return: N of rfidN.
 */
RFID_API unsigned int
rfid_attachment_get_device(const struct rfid_attachment *attachment);

/**
 * rfid_attachment_get_fd() - the port, for the caller's poll()
 * @attachment: the attachment
 *
 * Return: a descriptor that gives POLLHUP on a hang-up or unplug.
 */
RFID_API int rfid_attachment_get_fd(const struct rfid_attachment *attachment);

/* Readers */

/* For rfid_reader_open(): allow sending, claiming, scanning and the gate. */
#define RFID_OPEN_WRITE (1U << 0)

/**
 * rfid_reader_open() - open a device node
 * @name: as for rfid_device_find()
 * @flags: 0 to listen only, or RFID_OPEN_WRITE
 *
 * The new handle gets frame records.
 *
 * Return: the handle; NULL as rfid_device_find(), or with EACCES.
 */
RFID_API struct rfid_reader *rfid_reader_open(const char *name,
					      unsigned int flags);

/**
 * rfid_reader_close() - close a handle, which ends its claim and its scan
 * @reader: the handle
 */
RFID_API void rfid_reader_close(struct rfid_reader *reader);

/**
 * rfid_reader_get_fd() - the device node, for the caller's poll()
 * @reader: the handle
 *
 * Return: a descriptor that stays the handle's.
 */
RFID_API int rfid_reader_get_fd(const struct rfid_reader *reader);

/**
 * rfid_reader_get_info() - describe the device as it is now
 * @reader: the handle
 * @info: receives the description
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_get_info(struct rfid_reader *reader,
				  struct rfid_info *info);

/**
 * rfid_reader_select() - choose the records that this handle gets
 * @reader: the handle
 * @types: RFID_SELECT() bits; unread records of other types are dropped
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_select(struct rfid_reader *reader, uint32_t types);

/**
 * rfid_reader_set_queue_size() - resize this handle's queue in the kernel
 * @reader: the handle
 * @bytes: RFID_QUEUE_MIN to RFID_QUEUE_MAX
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_set_queue_size(struct rfid_reader *reader,
					uint32_t bytes);

/**
 * rfid_reader_read() - get a batch of records
 * @reader: the handle
 * @records: receives pointers, valid until the handle next reads or receives
 * @max: room at @records, at least 1
 * @timeout_ms: how long to wait for the first; 0 or RFID_WAIT_FOREVER
 *
 * Cast each record by its type, and skip types that you do not know. After a
 * full batch, call again before poll(): the handle may hold more.
 *
 * Return: how many, or 0 on timeout; -1 with EINTR, or with ENODEV once the
 * reader is detached and everything has been read.
 */
RFID_API int rfid_reader_read(struct rfid_reader *reader,
			      const struct rfid_record **records, size_t max,
			      int timeout_ms);

/**
 * rfid_reader_send() - send a command, and do not wait for a reply
 * @reader: a handle with RFID_OPEN_WRITE
 * @command: the command's code; its other members may be zero. Set its protocol
 *	to have the command refused if the reader speaks another
 * @data: the command's data
 * @len: bytes at @data
 *
 * An m200-alt reader is first asked for its information (0021) if it has not
 * yet answered that, as the driver demands.
 *
 * Return: 0 once the tty has the frame, or -1.
 */
RFID_API int rfid_reader_send(struct rfid_reader *reader,
			      const struct rfid_command *command,
			      const void *data, size_t len);

/**
 * rfid_reader_receive() - wait for the next checked frame
 * @reader: a handle that has frames selected
 * @timeout_ms: how long to wait; 0 for the protocol's reply timeout
 *
 * Other records are dropped on the way, and so are frames up to the reply of
 * this handle's last request: what comes is the rest of a reply in parts.
 *
 * Return: the frame, valid until the handle next reads or receives; NULL with
 * ETIMEDOUT, EINTR, ENODEV, or ENOBUFS if records were lost here.
 */
RFID_API const struct rfid_frame_record *
rfid_reader_receive(struct rfid_reader *reader, unsigned int timeout_ms);

/**
 * rfid_reader_request() - send a command and wait for its reply
 * @reader: a handle with RFID_OPEN_WRITE
 * @command: as for rfid_reader_send()
 * @data: the command's data
 * @len: bytes at @data
 * @timeout_ms: up to RFID_TIMEOUT_MAX_MS; 0 for the protocol's
 * @reply: unless NULL, receives the reply, valid until the handle next sends;
 *	or NULL if there is none
 *
 * A reply with a failure status is still a reply.
 *
 * Return: 0; -1 with an error of RFID_IOC_REQUEST, such as ETIMEDOUT. With
 * EREMOTEIO, @reply is the reader's rejection.
 */
RFID_API int rfid_reader_request(struct rfid_reader *reader,
				 const struct rfid_command *command,
				 const void *data, size_t len,
				 unsigned int timeout_ms,
				 const struct rfid_frame_record **reply);

/**
 * rfid_reader_get_seen() - what came in while the last request waited
 * @reader: the handle
 * @bytes: receives the number of bytes
 * @frames: receives the number of good frames among them
 *
 * No bytes suggest a wiring fault; bytes without frames, a wrong speed.
 */
RFID_API void rfid_reader_get_seen(const struct rfid_reader *reader,
				   unsigned int *bytes, unsigned int *frames);

/**
 * rfid_reader_claim() - reserve the reader for a sequence of commands
 * @reader: a handle with RFID_OPEN_WRITE
 *
 * The scan of the readers that the commands are for pauses, and other handles'
 * commands wait. Claims do not nest. While a gate is on, a claim lapses after
 * 2 s without a command; commands then fail with ENOLCK until it is taken again
 * or released.
 *
 * Return: 0; -1 with EBUSY if another handle kept its claim for 30 s.
 */
RFID_API int rfid_reader_claim(struct rfid_reader *reader);

/**
 * rfid_reader_release() - end this handle's claim
 * @reader: the handle
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_release(struct rfid_reader *reader);

/**
 * rfid_reader_set_scan() - make tag events flow, whatever the reader needs
 * @reader: a handle with RFID_OPEN_WRITE
 * @on: whether this handle wants the scan, which runs while anyone does
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_set_scan(struct rfid_reader *reader, bool on);

/**
 * rfid_frame_data() - the data of a frame
 * @frame: the frame
 *
 * Return: its data_len bytes between the status and the check.
 */
static inline const uint8_t *
rfid_frame_data(const struct rfid_frame_record *frame)
{
	return frame->bytes + frame->data_offset;
}

/* The gate */

/**
 * rfid_reader_get_gate() - read the gate's settings and the size of its list
 * @reader: the handle
 * @config: receives them
 *
 * Return: 0 or -1.
 */
RFID_API int rfid_reader_get_gate(struct rfid_reader *reader,
				  struct rfid_gate_config *config);

/**
 * rfid_reader_set_gate() - set up the gate, which outlives the handle
 * @reader: a handle with RFID_OPEN_WRITE
 * @config: mode, relay and pulse
 *
 * Return: 0; -1 with EINVAL, or EOPNOTSUPP for a relay that the reader lacks.
 */
RFID_API int rfid_reader_set_gate(struct rfid_reader *reader,
				  const struct rfid_gate_config *config);

/**
 * rfid_list_builder_new() - start an empty list of ids for the gate
 * @tail_bytes: 0 to compare whole ids. Otherwise each id has this length and is
 *	compared with the end of a tag's id, as numbers printed on cards need
 *
 * Return: the builder, or NULL.
 */
RFID_API struct rfid_list_builder *rfid_list_builder_new(size_t tail_bytes);

/**
 * rfid_list_builder_free() - free a builder
 * @builder: the builder
 */
RFID_API void rfid_list_builder_free(struct rfid_list_builder *builder);

/**
 * rfid_list_builder_add_id() - add one id
 * @builder: the builder
 * @id: the id
 * @len: 1 to RFID_ID_MAX bytes
 *
 * Return: 0; -1 with EINVAL for a wrong length, or E2BIG past
 * RFID_LIST_IDS_MAX.
 */
RFID_API int rfid_list_builder_add_id(struct rfid_list_builder *builder,
				      const void *id, size_t len);

/**
 * rfid_list_builder_add_prefix() - add every id that starts with some bits
 * @builder: the builder
 * @prefix: the bits, from the top of the first byte
 * @bits: how many, from 1 to 8 * RFID_ID_MAX
 *
 * Return: 0; -1 with EINVAL, or E2BIG past RFID_LIST_PREFIXES_MAX.
 */
RFID_API int rfid_list_builder_add_prefix(struct rfid_list_builder *builder,
					  const void *prefix, size_t bits);

/**
 * rfid_reader_load_list() - replace the gate's list in one step
 * @reader: a handle with RFID_OPEN_WRITE
 * @builder: the new list, which stays the caller's
 *
 * Return: 0; -1 leaves the old list in force.
 */
RFID_API int rfid_reader_load_list(struct rfid_reader *reader,
				   const struct rfid_list_builder *builder);

/* Events of all readers */

/**
 * rfid_listener_open() - subscribe to the events of all readers, over netlink
 * @types: some of RFID_SELECT_EVENTS
 *
 * Return: the handle; NULL with ENOENT without the module, or EPERM without
 * CAP_NET_ADMIN, unless the module has public_events=1.
 */
RFID_API struct rfid_listener *rfid_listener_open(uint32_t types);

/**
 * rfid_listener_close() - end a subscription
 * @listener: the handle
 */
RFID_API void rfid_listener_close(struct rfid_listener *listener);

/**
 * rfid_listener_get_fd() - the socket, for the caller's poll()
 * @listener: the handle
 *
 * Return: a descriptor that stays the handle's.
 */
RFID_API int rfid_listener_get_fd(const struct rfid_listener *listener);

/**
 * rfid_listener_read() - get a batch of events, as the device node gives them
 * @listener: the handle
 * @records: receives pointers, valid until the next call
 * @max: room at @records, at least 1
 * @timeout_ms: how long to wait for the first; 0 or RFID_WAIT_FOREVER
 *
 * When the socket has overflowed there is a lost record whose count is 0. It
 * overtakes the events still queued, and netlink tells neither how many are
 * missing nor whose. Gaps in type_seq do. The subscription outlives a reload of
 * the module, after which there is such a record too.
 *
 * Return: how many, or 0 on timeout; -1 with EINTR, or with EPERM if the module
 * was loaded anew and the caller may not subscribe to it.
 */
RFID_API int rfid_listener_read(struct rfid_listener *listener,
				const struct rfid_record **records, size_t max,
				int timeout_ms);

/* Decoding without the module */

/* For rfid_decoder_new(): the bytes went to the reader, and give sent records. */
#define RFID_DECODE_FROM_HOST (1U << 0)

/**
 * typedef rfid_record_fn - receives records, one by one
 * @record: valid during the call, which must not use the handle that gave it
 * @context: as given with the function
 */
typedef void (*rfid_record_fn)(const struct rfid_record *record, void *context);

/**
 * rfid_decoder_new() - run the driver's framer and tag decoders in this process
 * @protocol: enum rfid_protocol; "auto" works on a reader's bytes only
 * @flags: 0 or RFID_DECODE_FROM_HOST
 * @handler: gets frame or sent, read, gate, input and junk records, and a device
 *	record when "auto" has decided
 * @context: for @handler
 *
 * Return: the decoder; NULL with EINVAL or ENOMEM.
 */
RFID_API struct rfid_decoder *rfid_decoder_new(unsigned int protocol,
					       unsigned int flags,
					       rfid_record_fn handler,
					       void *context);

/**
 * rfid_decoder_free() - free a decoder, with any unfinished frame
 * @decoder: the decoder
 */
RFID_API void rfid_decoder_free(struct rfid_decoder *decoder);

/**
 * rfid_decoder_feed() - decode more bytes, split anywhere
 * @decoder: the decoder
 * @bytes: the bytes
 * @len: how many
 * @time_ns: the time for records of frames that end in these bytes
 */
RFID_API void rfid_decoder_feed(struct rfid_decoder *decoder, const void *bytes,
				size_t len, uint64_t time_ns);

/**
 * rfid_decoder_pause() - say that the line has been quiet for a moment
 * @decoder: the decoder
 *
 * Whole frames that lie behind an unfinished one are delivered.
 */
RFID_API void rfid_decoder_pause(struct rfid_decoder *decoder);

/**
 * rfid_decoder_flush() - say that the input ended, or stayed quiet
 * @decoder: the decoder, which may be fed again afterwards
 *
 * As rfid_decoder_pause(); then what is unfinished is dropped and counted.
 */
RFID_API void rfid_decoder_flush(struct rfid_decoder *decoder);

/**
 * rfid_decoder_get_protocol() - the protocol in use
 * @decoder: the decoder
 *
 * Return: enum rfid_protocol; RFID_PROTOCOL_AUTO while undecided.
 */
RFID_API unsigned int
rfid_decoder_get_protocol(const struct rfid_decoder *decoder);

/**
 * rfid_decoder_get_counter() - one of the driver's counters, for this input
 * @decoder: the decoder
 * @counter: enum rfid_counter
 *
 * Return: the count; 0 for those that do not concern decoding.
 */
RFID_API uint64_t rfid_decoder_get_counter(const struct rfid_decoder *decoder,
					   unsigned int counter);

#ifdef __cplusplus
}
#endif

#endif
