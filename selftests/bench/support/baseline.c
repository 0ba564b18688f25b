// SPDX-License-Identifier: GPL-2.0-only
/*
 * The best that a program can do without the driver: blocking reads on a raw
 * n_tty, the same framer and decoder, and a table of the same shape. Where it
 * differs it does less: a cheaper hash, a ready-made relay frame, no timeouts,
 * no timestamps, and no memory of who is present.
 */
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"
#include "proto/framer.h"

#define FIFO_PRIORITY 50

static struct {
	int tty;
	struct tally *tally;
	struct rfid_framer framer;
	struct rfid_session session;
	u8 (*ids)[EPC_SIZE];
	u32 *slots;
	u32 slot_mask;
	u8 relay[RFID_FRAME_MAX];
	size_t relay_len;
} self;

static u32 *find_slot(const u8 *epc)
{
	u64 head, tail;
	u32 at;

	memcpy(&head, epc, sizeof(head));
	memcpy(&tail, epc + EPC_SIZE - sizeof(tail), sizeof(tail));
	at = (head ^ __builtin_bswap64(tail)) * 0x9E3779B97F4A7C15 >> 32;
	for (;; at++) {
		u32 *slot = &self.slots[at & self.slot_mask];

		if (!*slot || !memcmp(self.ids[*slot - 1], epc, EPC_SIZE))
			return slot;
	}
}

static void prepare_gate(u32 listed)
{
	struct rfid_message close_relay = {
		.data = (const u8 *)"\x02\x01",
		.len = 2,
		.command = M200_RELAY_1,
	};
	u32 slots = 1, i;

	while (slots <= 2 * listed)
		slots *= 2;
	self.slot_mask = slots - 1;
	self.slots = calloc(slots, sizeof(*self.slots));
	self.ids = calloc(listed, sizeof(*self.ids));
	if (!self.slots || !self.ids)
		fail("out of memory");
	for (i = 0; i < listed; i++) {
		make_epc(i, self.ids[i]);
		*find_slot(self.ids[i]) = i + 1;
	}
	self.relay_len = self.framer.proto->encode(&close_relay, RFID_FROM_HOST,
						   self.relay);
}

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	if (!self.slots)
		tally_event(self.tally);
	else if (tag->id.len == EPC_SIZE && *find_slot(tag->id.bytes))
		MUST(write(self.tty, self.relay, self.relay_len));
}

static void on_frame(struct rfid_framer *framer, const struct rfid_frame *frame)
{
	static struct rfid_sink sink = { .tag = on_tag };

	framer->proto->decode(frame, &self.session, &sink);
}

static void run(u32 listed)
{
	static const struct rfid_framer_ops ops = { .frame = on_frame };
	u8 bytes[4096];

	rfid_framer_init(&self.framer, rfid_proto_by_name("m200"),
			 RFID_FROM_READER, &ops);
	if (listed)
		prepare_gate(listed);
	self.tally->ready = true;
	for (;;)
		rfid_framer_feed(&self.framer, bytes,
				 MUST(read(self.tty, bytes, sizeof(bytes))), 0);
}

pid_t start_baseline(enum way way, const struct rig *rig, u32 listed,
		     struct tally *tally)
{
	pid_t pid;

	self.tty = rig->tty;
	self.tally = tally;
	tally->ready = false;
	pid = start_child();
	if (!pid)
		run(listed);
	if (way == WAY_BASELINE_FIFO)
		set_fifo(pid, FIFO_PRIORITY);
	AWAIT(tally->ready);
	return pid;
}
