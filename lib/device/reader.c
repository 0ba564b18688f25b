// SPDX-License-Identifier: LGPL-2.1-or-later
/* An open /dev/rfidN: records in, commands out. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../base/private.h"
#include "proto/proto.h"
#include "reader.h"

static struct rfid_reader *open_node(const char *path, int access)
{
	struct rfid_reader *reader = calloc(1, sizeof(*reader));

	if (!reader)
		return NULL;
	reader->selected = RFID_SELECT(RFID_RECORD_FRAME);
	reader->fd = open(path, access | O_CLOEXEC);
	if (reader->fd < 0) {
		free(reader);
		return NULL;
	}
	return reader;
}

struct rfid_reader *rfid_reader_open(const char *name, unsigned int flags)
{
	char node[32];
	int device;

	if (flags & ~RFID_OPEN_WRITE)
		return rfid_fail_null(EINVAL);
	device = rfid_device_find(name);
	if (device < 0)
		return NULL;
	snprintf(node, sizeof(node), "/dev/rfid%d", device);
	return open_node(strchr(name, '/') ? name : node,
			 flags & RFID_OPEN_WRITE ? O_RDWR : O_RDONLY);
}

struct rfid_reader *rfid_reader_reopen(const struct rfid_reader *reader)
{
	struct rfid_reader *second;
	struct rfid_info info;
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", reader->fd);
	second = open_node(path, O_RDONLY);

	/* After a detach, the node's number may be another reader's. */
	if (ioctl(reader->fd, RFID_IOC_GET_INFO, &info)) {
		rfid_reader_close(second);
		return NULL;
	}
	return second;
}

void rfid_reader_close(struct rfid_reader *reader)
{
	if (!reader)
		return;
	rfid_close_fd(reader->fd);
	free(reader);
}

int rfid_reader_get_fd(const struct rfid_reader *reader)
{
	return reader->fd;
}

int rfid_reader_get_info(struct rfid_reader *reader, struct rfid_info *info)
{
	return ioctl(reader->fd, RFID_IOC_GET_INFO, info);
}

static int set_value(const struct rfid_reader *reader, unsigned long request,
		     uint32_t value)
{
	return ioctl(reader->fd, request, &value);
}

int rfid_reader_select(struct rfid_reader *reader, uint32_t types)
{
	if (set_value(reader, RFID_IOC_SELECT, types))
		return -1;
	reader->selected = types;
	return 0;
}

int rfid_reader_set_queue_size(struct rfid_reader *reader, uint32_t bytes)
{
	return set_value(reader, RFID_IOC_SET_QUEUE_SIZE, bytes);
}

int rfid_reader_claim(struct rfid_reader *reader)
{
	if (set_value(reader, RFID_IOC_CLAIM, 1))
		return -1;
	reader->claimed = true;
	return 0;
}

int rfid_reader_release(struct rfid_reader *reader)
{
	reader->claimed = false;
	return set_value(reader, RFID_IOC_CLAIM, 0);
}

int rfid_reader_set_scan(struct rfid_reader *reader, bool on)
{
	return set_value(reader, RFID_IOC_SCAN, on);
}

/* The next record of the batch that is still selected, or NULL. */
static const struct rfid_record *take_record(struct rfid_reader *reader)
{
	while (reader->used < reader->len) {
		const struct rfid_record *record =
			(const void *)(reader->batch + reader->used);

		reader->used += record->size;
		if (record->type == RFID_RECORD_LOST ||
		    reader->selected & RFID_SELECT(record->type))
			return record;
	}
	return NULL;
}

/* Returns 1, 0 at the deadline, or -1. */
static int next_record(struct rfid_reader *reader, uint64_t deadline_ns,
		       const struct rfid_record **record)
{
	/* Without a deadline, read() itself can do the waiting. */
	bool wait = deadline_ns != rfid_deadline_ns(RFID_WAIT_FOREVER);

	while (!(*record = take_record(reader))) {
		int ready = wait ? rfid_wait_readable(reader->fd, deadline_ns) :
				   1;
		ssize_t len;

		if (ready <= 0)
			return ready;
		len = read(reader->fd, reader->batch, sizeof(reader->batch));
		if (len < 0 && errno != EAGAIN)
			return -1;
		reader->len = len < 0 ? 0 : len;
		reader->used = 0;
		wait = true;
	}
	return 1;
}

int rfid_reader_read(struct rfid_reader *reader,
		     const struct rfid_record **records, size_t max,
		     int timeout_ms)
{
	size_t count = 1;
	int ready;

	if (!max)
		return rfid_fail(EINVAL);
	ready = next_record(reader, rfid_deadline_ns(timeout_ms), records);
	if (ready <= 0)
		return ready;
	while (count < max && (records[count] = take_record(reader)))
		count++;
	return count;
}

const struct rfid_frame_record *rfid_reader_receive(struct rfid_reader *reader,
						    unsigned int timeout_ms)
{
	const struct rfid_record *record;
	struct rfid_info info;
	uint64_t deadline_ns;
	int ready;

	if (!(reader->selected & RFID_SELECT(RFID_RECORD_FRAME)))
		return rfid_fail_null(EINVAL);
	/* This fails after a detach, when there is nothing to wait for. */
	if (!timeout_ms && !rfid_reader_get_info(reader, &info))
		timeout_ms = info.timeout_ms;

	deadline_ns = rfid_deadline_ns(timeout_ms);
	while ((ready = next_record(reader, deadline_ns, &record)) > 0) {
		if (record->type == RFID_RECORD_LOST)
			return rfid_fail_null(ENOBUFS);
		if (record->type == RFID_RECORD_FRAME &&
		    record->seq > reader->reply_seq)
			return (const struct rfid_frame_record *)record;
	}
	return ready ? NULL : rfid_fail_null(ETIMEDOUT);
}

static int exchange(struct rfid_reader *reader,
		    const struct rfid_command *command, const void *data,
		    size_t len, unsigned int timeout_ms)
{
	struct rfid_record *reply = (void *)reader->reply;
	struct rfid_request request = {
		.command = *command,
		.data = (uintptr_t)data,
		.data_len = len,
		.reply = (uintptr_t)reply,
		.reply_size = sizeof(reader->reply),
		.timeout_ms = timeout_ms,
	};
	int result;

	reply->size = 0;
	result = ioctl(reader->fd, RFID_IOC_REQUEST, &request);
	reader->seen_bytes = request.seen_bytes;
	reader->seen_frames = request.seen_frames;
	if (reply->size)
		reader->reply_seq = reply->seq;
	return result;
}

/* Did a command fail only for lack of a handshake, which is now done? */
static bool shook_hands(struct rfid_reader *reader,
			const struct rfid_command *command)
{
	struct rfid_command hello = {
		.flags = command->flags & RFID_COMMAND_HAS_ADDRESS,
		.address = command->address,
	};
	const struct rfid_proto *proto;
	struct rfid_info info;

	if (errno != EACCES || rfid_reader_get_info(reader, &info))
		return false;
	proto = rfid_proto_by_id(info.protocol);
	if (!proto || !proto->permits)
		return false;

	hello.protocol = proto->id;
	hello.command = proto->probe->command;
	return !exchange(reader, &hello, proto->probe->data, proto->probe->len,
			 0);
}

int rfid_reader_request(struct rfid_reader *reader,
			const struct rfid_command *command, const void *data,
			size_t len, unsigned int timeout_ms,
			const struct rfid_frame_record **reply)
{
	const struct rfid_frame_record *frame = (const void *)reader->reply;
	int result;

	if (reply)
		*reply = NULL;
	if (len > RFID_DATA_MAX)
		return rfid_fail(EMSGSIZE);
	result = exchange(reader, command, data, len, timeout_ms);
	if (result && shook_hands(reader, command))
		result = exchange(reader, command, data, len, timeout_ms);
	if (reply && frame->header.size && (!result || errno == EREMOTEIO))
		*reply = frame;
	return result;
}

int rfid_reader_send(struct rfid_reader *reader,
		     const struct rfid_command *command, const void *data,
		     size_t len)
{
	struct {
		struct rfid_command command;
		uint8_t data[RFID_DATA_MAX];
	} message;
	ssize_t written;

	if (len > sizeof(message.data))
		return rfid_fail(EMSGSIZE);
	message.command = *command;
	if (len)
		memcpy(message.data, data, len);
	len += sizeof(message.command);

	written = write(reader->fd, &message, len);
	if (written < 0 && shook_hands(reader, command))
		written = write(reader->fd, &message, len);
	return written < 0 ? -1 : 0;
}

void rfid_reader_get_seen(const struct rfid_reader *reader, unsigned int *bytes,
			  unsigned int *frames)
{
	*bytes = reader->seen_bytes;
	*frames = reader->seen_frames;
}
