// SPDX-License-Identifier: GPL-2.0-only
/* The reader's side: its line, its tags and its relay. */
#include <endian.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define RELAY_FRAME_SIZE 9
#define SCHEDULES 1000
#define DAY 86400
#define EDGES (4 * 400)

void make_epc(u32 number, u8 *epc)
{
	u32 serial = htobe32(number);

	memcpy(epc, "\x30\x39\x60\x63\x03\xC7\x43\x80", EPC_SIZE - 4);
	memcpy(epc + EPC_SIZE - 4, &serial, 4);
}

static size_t encode(u16 command, const u8 *data, size_t len, u8 *out)
{
	struct rfid_message message = {
		.data = data,
		.len = len,
		.command = command,
		.address = 1,
		.addressed = true,
	};

	return rfid_proto_by_name("m200")->encode(&message, RFID_FROM_READER,
						  out);
}

void make_report(u32 number, u8 *report)
{
	u8 data[5 + EPC_SIZE] = { 0xFD, 0x08, 1, 0, EPC_SIZE };
	u8 frame[RFID_FRAME_MAX];

	make_epc(number, data + 5);
	if (encode(M200_INVENTORY, data, sizeof(data), frame) != REPORT_SIZE)
		fail("the report has an unexpected size");
	memcpy(report, frame, REPORT_SIZE);
}

struct rig *start_line(enum way way)
{
	struct rig *rig;

	if (way == WAY_BASELINE || way == WAY_BASELINE_FIFO)
		return rig_wire(LINE_PTY);
	rig = rig_start("m200");
	set(rig, "frame_timeout_ms", "0");
	return rig;
}

/* Lists the tags numbered from 0 to @count - 1. */
void load_epcs(const struct rig *rig, u32 count)
{
	struct node *node = node_open(rig, 0);
	u8 *ids = calloc(count, 1 + EPC_SIZE);
	struct rfid_list list = {
		.ids = (size_t)ids,
		.ids_size = count * (1 + EPC_SIZE),
		.id_count = count,
	};
	u32 i;

	if (!ids)
		fail("out of memory");
	for (i = 0; i < count; i++) {
		ids[i * (1 + EPC_SIZE)] = EPC_SIZE;
		make_epc(i, &ids[i * (1 + EPC_SIZE) + 1]);
	}
	MUST(ioctl(node->fd, RFID_IOC_LOAD_LIST, &list));
	free(ids);
	node_close(node);
}

/* Two spans a day, of which one is now. */
static u32 *make_schedules(u32 now, u32 *words)
{
	u32 *sets = calloc(SCHEDULES * (1 + EDGES), sizeof(*sets)), *at = sets;

	if (!sets)
		fail("out of memory");
	for (u32 set = 0; set < SCHEDULES; set++) {
		*at++ = EDGES;
		for (u32 edge = 0; edge < EDGES; edge++)
			*at++ = now - set + edge * (DAY / 4);
	}
	*words = at - sets;
	return sets;
}

/* The same tags, each with an end date of its own and one of the schedules. */
void load_ruled_epcs(const struct rig *rig, u32 count)
{
	const size_t size = 2 + EPC_SIZE + sizeof(struct rfid_grant);
	struct node *node = node_open(rig, 0);
	u8 *ids = calloc(count, size);
	u32 now = time(NULL);
	struct rfid_rules rules = {
		.list = { .ids = (size_t)ids,
			  .ids_size = count * size,
			  .id_count = count },
		.flags = RFID_RULES_GRANTS,
		.clock_until = UINT32_MAX,
	};
	u32 *sets = make_schedules(now, &rules.set_words);

	if (!ids)
		fail("out of memory");
	for (u32 i = 0; i < count; i++) {
		struct rfid_grant grant = { .until = now + DAY + i,
					    .hours = 1 + i % SCHEDULES };
		u8 *entry = ids + i * size;

		entry[0] = EPC_SIZE;
		make_epc(i, entry + 1);
		entry[1 + EPC_SIZE] = 1;
		memcpy(entry + 2 + EPC_SIZE, &grant, sizeof(grant));
	}
	rules.sets = (size_t)sets;
	MUST(ioctl(node->fd, RFID_IOC_LOAD_RULES, &rules));
	free(sets);
	free(ids);
	node_close(node);
}

void start_gate(const struct rig *rig, u32 listed)
{
	load_epcs(rig, listed);
	set(rig, "gate_mode", "allow");
}

/* Waits for the relay's frame, and answers it as the reader would. */
void acknowledge_relay(const struct rig *rig)
{
	u8 frame[RFID_FRAME_MAX], reply[RFID_FRAME_MAX];

	if (MUST(read(rig->far_end, frame, sizeof(frame))) !=
		    RELAY_FRAME_SIZE ||
	    frame[3] != M200_RELAY_1)
		fail("that was not the relay's frame");
	write_all(rig->far_end, reply,
		  encode(M200_RELAY_1, &frame[5], 2, reply));
}
