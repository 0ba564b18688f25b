// SPDX-License-Identifier: GPL-2.0-only
/* Open files of /dev/rfidN. */
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "rig.h"

struct node *node_open_with(const struct rig *rig, int flags, u32 select)
{
	struct node *node = calloc(1, sizeof(*node));

	if (!node)
		fail("out of memory");
	node->fd = MUST(open(node_path(rig), flags | O_CLOEXEC));
	MUST(ioctl(node->fd, RFID_IOC_SELECT, &select));
	return node;
}

struct node *node_open(const struct rig *rig, u32 select)
{
	return node_open_with(rig, O_RDWR, select);
}

void node_close(struct node *node)
{
	close(node->fd);
	free(node);
}

int node_ioctl(const struct node *node, unsigned long request, u32 value)
{
	return ERRNO(ioctl(node->fd, request, &value));
}

struct rfid_info node_info(const struct node *node)
{
	struct rfid_info info;

	MUST(ioctl(node->fd, RFID_IOC_GET_INFO, &info));
	return info;
}

bool has_record(const struct node *node)
{
	return node->used < node->len || poll_one(node->fd, POLLIN, 0) & POLLIN;
}

const union record *next_or_end(struct node *node)
{
	const union record *record;

	if (node->used == node->len) {
		ssize_t len;

		if (!poll_one(node->fd, POLLIN, PATIENCE_MS))
			fail("no record came");
		len = read(node->fd, node->buffer, sizeof(node->buffer));
		if (len < 0 && errno == ENODEV)
			return NULL;
		node->len = MUST(len);
		node->used = 0;
	}
	record = (const void *)((const u8 *)node->buffer + node->used);
	node->used += record->header.size;
	if (record->header.size < sizeof(record->header) ||
	    record->header.size % 8 || node->used > node->len)
		fail("a record has the size %u", record->header.size);
	return record;
}

const union record *next_record(struct node *node)
{
	const union record *record = next_or_end(node);

	if (!record)
		fail("the device is gone");
	return record;
}

const union record *next_of(struct node *node, enum rfid_record_type type)
{
	const union record *record = next_record(node);

	if (record->header.type != type)
		fail("a record of type %u came instead of %u",
		     record->header.type, type);
	return record;
}

const struct rfid_frame_record *next_frame(struct node *node)
{
	return &next_of(node, RFID_RECORD_FRAME)->frame;
}

const struct rfid_tag *next_read(struct node *node)
{
	return &next_of(node, RFID_RECORD_READ)->tag.tag;
}

const struct rfid_tag *next_arrival(struct node *node)
{
	return &next_of(node, RFID_RECORD_ARRIVE)->tag.tag;
}

const struct rfid_visit *next_departure(struct node *node)
{
	return &next_of(node, RFID_RECORD_DEPART)->visit.visit;
}

const struct rfid_gate_event *next_gate(struct node *node)
{
	return &next_of(node, RFID_RECORD_GATE)->gate.gate;
}

enum rfid_state next_state(struct node *node)
{
	return next_of(node, RFID_RECORD_DEVICE)->device.state;
}

const char *id_hex(const struct rfid_id *id)
{
	return to_hex(id->bytes, id->len);
}

const char *data_hex(const struct rfid_frame_record *frame)
{
	return to_hex(frame->bytes + frame->data_offset, frame->data_len);
}

int send_command(int fd, u16 flags, u16 command, const char *hex)
{
	struct {
		struct rfid_command header;
		u8 data[RFID_RECORD_MAX];
	} message = { .header = { .flags = flags, .command = command } };
	ssize_t len = sizeof(message.header) + from_hex(hex, message.data);
	ssize_t done = write(fd, &message, len);

	if (done >= 0 && done != len)
		fail("write() took %zd of %zd bytes", done, len);
	return ERRNO(done);
}

void call_prepare(struct call *call, int fd, u16 command, const char *hex)
{
	memset(call, 0, sizeof(*call));
	call->fd = fd;
	call->request.command.command = command;
	call->request.data = (uintptr_t)call->data;
	call->request.data_len = from_hex(hex, call->data);
	call->request.reply = (uintptr_t)&call->reply;
	call->request.reply_size = sizeof(call->reply);
	call->request.timeout_ms = RFID_TIMEOUT_MAX_MS;
}

int call_run(struct call *call)
{
	return ERRNO(ioctl(call->fd, RFID_IOC_REQUEST, &call->request));
}

static void *call_thread(void *argument)
{
	struct call *call = argument;

	call->tid = gettid();
	call->error = call_run(call);
	return NULL;
}

void call_start(struct call *call)
{
	if (pthread_create(&call->thread, NULL, call_thread, call))
		fail("cannot start a thread");
}

void call_await_sleep(const struct call *call)
{
	AWAIT(sleeps_in(call->tid, SYS_ioctl));
}

int call_finish(struct call *call)
{
	pthread_join(call->thread, NULL);
	return call->error;
}

int load_ids(int fd, const char *ids, u32 tail_bytes)
{
	u8 packed[RFID_RECORD_MAX];
	struct rfid_list list = {
		.ids = (uintptr_t)packed,
		.tail_bytes = tail_bytes,
	};

	while (*ids) {
		int digits = strcspn(ids, " ");
		u8 *entry = packed + list.ids_size;

		entry[0] = from_hex(text("%.*s", digits, ids), entry + 1);
		list.ids_size += 1 + entry[0];
		list.id_count++;
		ids += digits + strspn(ids + digits, " ");
	}
	return ERRNO(ioctl(fd, RFID_IOC_LOAD_LIST, &list));
}

int set_gate(int fd, enum rfid_gate_mode mode, u32 relay, u32 pulse_ms)
{
	struct rfid_gate_config config = {
		.mode = mode,
		.relay = relay,
		.pulse_ms = pulse_ms,
	};

	return ERRNO(ioctl(fd, RFID_IOC_SET_GATE, &config));
}
