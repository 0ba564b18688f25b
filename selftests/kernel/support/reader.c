// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "proto/framer.h"
#include "reader.h"

struct ear {
	struct rfid_framer framer;
	struct heard heard;
	bool complete;
	size_t used;
	size_t len;
	u8 bytes[256];
};

const struct rfid_proto *proto_of(const struct rig *rig)
{
	const struct rfid_proto *proto = rfid_proto_by_name(rig->protocol);

	if (!proto)
		fail("cannot play a reader of protocol %s", rig->protocol);
	return proto;
}

static size_t encode(const struct rig *rig, struct rfid_message message,
		     const char *hex, u8 *out)
{
	u8 data[RFID_RECORD_MAX];
	int len;

	message.data = data;
	message.len = from_hex(hex, data);
	len = proto_of(rig)->encode(&message, RFID_FROM_READER, out);
	if (len < 0)
		fail("cannot encode %04X: %s", message.command, strerror(-len));
	return len;
}

size_t build_frame(const struct rig *rig, u16 command, u16 status,
		   const char *hex, u8 *out)
{
	struct rfid_message message = { .command = command, .status = status };

	return encode(rig, message, hex, out);
}

void reply(const struct rig *rig, u16 command, u16 status, const char *hex)
{
	u8 wire[RFID_FRAME_MAX];

	say(rig, wire, build_frame(rig, command, status, hex, wire));
}

void reply_from(const struct rig *rig, u16 address, u16 command, u16 status,
		const char *hex)
{
	struct rfid_message message = {
		.command = command,
		.status = status,
		.address = address,
		.addressed = true,
	};
	u8 wire[RFID_FRAME_MAX];

	say(rig, wire, encode(rig, message, hex, wire));
}

void report_m200(const struct rig *rig, const char *id, u8 antenna, int dbm)
{
	reply_from(rig, 1, M200_INVENTORY, 0,
		   text("%04X %02X 00 %02zX %s", (u16)(dbm * 10), antenna,
			strlen(id) / 2, id));
}

/* Frames are handled in order, so one that means nothing is a marker. */
void settle(const struct rig *rig)
{
	static const char mark[] = "4D41524B";
	struct node *node = node_open(rig, FRAMES);
	const union record *record;

	node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MAX / 4);
	reply(rig, proto_of(rig)->probe->command, 0, mark);
	do {
		record = next_of(node, RFID_RECORD_FRAME);
	} while (strcmp(data_hex(&record->frame), mark));
	node_close(node);
}

static void ear_frame(struct rfid_framer *framer,
		      const struct rfid_frame *frame)
{
	struct ear *ear = (struct ear *)framer;

	ear->heard.address = frame->address;
	ear->heard.command = frame->command;
	strcpy(ear->heard.data,
	       to_hex(frame->bytes + frame->data_offset, frame->data_len));
	ear->complete = true;
}

static void ear_junk(struct rfid_framer *framer, const u8 *bytes, size_t len,
		     u64 time_ns)
{
	fail("the driver sent %s, which is no frame", to_hex(bytes, len));
}

static struct ear *ear_of(struct rig *rig)
{
	static const struct rfid_framer_ops ops = {
		.frame = ear_frame,
		.junk = ear_junk,
	};

	if (rig->ear)
		return rig->ear;
	rig->ear = calloc(1, sizeof(*rig->ear));
	if (!rig->ear)
		fail("out of memory");
	rfid_framer_init(&rig->ear->framer, proto_of(rig), RFID_FROM_HOST,
			 &ops);
	return rig->ear;
}

const struct heard *hear_within(struct rig *rig, int timeout_ms)
{
	struct ear *ear = ear_of(rig);

	for (ear->complete = false; !ear->complete; ear->used++) {
		if (ear->used == ear->len) {
			if (!(poll_one(rig->far_end, POLLIN, timeout_ms) &
			      POLLIN))
				return NULL;
			ear->len = MUST(read(rig->far_end, ear->bytes,
					     sizeof(ear->bytes)));
			ear->used = 0;
		}
		rfid_framer_feed(&ear->framer, ear->bytes + ear->used, 1, 0);
	}
	return &ear->heard;
}

const struct heard *hear(struct rig *rig)
{
	const struct heard *heard = hear_within(rig, PATIENCE_MS);

	if (!heard)
		fail("the driver sent no command");
	return heard;
}

const char *hear_data(struct rig *rig, u16 command)
{
	const struct heard *heard = hear_within(rig, PATIENCE_MS);

	if (!heard)
		fail("the driver did not send command %04X", command);
	if (heard->command != command)
		fail("the driver sent command %04X (%s) instead of %04X",
		     heard->command, heard->data, command);
	return heard->data;
}

const char *skip_to(struct rig *rig, u16 command)
{
	const struct heard *heard;
	u64 since = now_ms();

	do {
		heard = hear_within(rig, PATIENCE_MS);
		if (!heard || now_ms() - since > PATIENCE_MS)
			fail("the driver did not send command %04X", command);
	} while (heard->command != command);
	return heard->data;
}

bool line_is_idle(struct rig *rig)
{
	const struct rfid_order *probe = proto_of(rig)->probe;
	struct node *node = node_open(rig, 0);
	const struct heard *heard;

	errno = send_command(node->fd, RFID_COMMAND_NO_REPLY, probe->command,
			     "EE");
	if (errno)
		fail("cannot send the marker: %m");
	heard = hear(rig);
	node_close(node);
	if (heard->command == probe->command && !strcmp(heard->data, "EE"))
		return true;
	note("the driver sent command %04X (%s)", heard->command, heard->data);
	return false;
}
