// SPDX-License-Identifier: GPL-2.0-only
/*
 * Frames with good checks and any content through every decoder, reply matcher
 * and scan, and through "auto". After protocol, antennas and air, the input is
 * a row of: flags, command(2), status, length, data.
 */
#undef NDEBUG
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

#include "host/support/heard.h"

#define ENTRY_HEAD 5
#define FLAG_ADDRESSED 0x01
#define FLAG_TIMED_OUT 0x02
#define FLAG_ANSWERS_SCAN 0x04
#define FLAG_LATE 0x08

/* No round has more orders than this. */
#define ROUND_MAX 16

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct heard known, listening;

struct scanner {
	struct rfid_scan scan;
	struct rfid_order order;
	unsigned int sent;
};

static struct rfid_message message_of(const struct rfid_order *order)
{
	return (struct rfid_message){
		.command = order->command,
		.data = order->data,
		.len = order->len,
	};
}

static void check_order(const struct rfid_order *order)
{
	const struct rfid_proto *proto = known.framer.proto;
	struct rfid_message message = message_of(order);
	u8 wire[RFID_FRAME_MAX];

	assert(order->len <= sizeof(order->data));
	assert(proto->encode(&message, RFID_FROM_HOST, wire) > 0);
	assert(!proto->permits ||
	       proto->permits(&known.session, order->command));
}

static void scan_on(struct scanner *scanner, const struct rfid_frame *reply)
{
	scanner->order = (struct rfid_order){};
	if (known.framer.proto->scan_next(&scanner->scan, reply,
					  &scanner->order) != RFID_SCAN_SEND) {
		scanner->sent = 0;
		return;
	}
	scanner->sent++;
	assert(scanner->sent <= ROUND_MAX);
	check_order(&scanner->order);
}

static void use_frame(struct scanner *scanner, const struct rfid_frame *frame)
{
	const struct rfid_proto *proto = known.framer.proto;
	struct rfid_message request = message_of(&scanner->order);
	struct rfid_order order = {};

	if (proto->evidence)
		assert(proto->evidence(frame) <= RFID_EVIDENCE_PROOF);
	if (proto->answer && proto->answer(frame, &order))
		check_order(&order);
	if (proto->acknowledge && proto->acknowledge(&known.tag, &order))
		check_order(&order);
	if (proto->scan_ended && proto->scan_ended(frame))
		assert(proto->scan_stop);
	if (!proto->match)
		return;

	if (scanner->sent && proto->match(&request, frame) >= RFID_MATCH_OK)
		scan_on(scanner, frame);
	request.command = frame->command;
	assert(proto->match(&request, frame) <= RFID_MATCH_REJECTED);
}

static void play(struct scanner *scanner, const u8 *entry)
{
	const struct rfid_proto *proto = known.framer.proto;
	struct rfid_message message = {
		.addressed = entry[0] & FLAG_ADDRESSED,
		.address = entry[0] >> 4,
		.command = entry[1] << 8 | entry[2],
		.status = entry[3],
		.len = entry[4],
		.data = entry + ENTRY_HEAD,
	};
	u8 out[RFID_FRAME_MAX], scratch[RFID_FRAME_MAX], *wire;
	struct rfid_frame frame;
	int len;

	if (proto->scan_next && (!scanner->sent || entry[0] & FLAG_TIMED_OUT))
		scan_on(scanner, NULL);
	if (entry[0] & FLAG_ANSWERS_SCAN)
		message.command = scanner->order.command;
	len = proto->encode(&message, RFID_FROM_READER, out);
	if (len < 0)
		return;

	known.now_ns += entry[0] & FLAG_LATE ? 3000000000ULL : 1;
	heard_feed(&known, out, len);
	rfid_framer_quiet(&known.framer);
	heard_feed(&listening, out, len);

	wire = malloc(len);
	assert(wire);
	memcpy(wire, out, len);
	if (rfid_proto_parse(proto, RFID_FROM_READER, wire, len, scratch,
			     &frame))
		use_frame(scanner, &frame);
	else /* only a bridge's keep-alive looks like this */
		assert(!proto->start && !message.command && out[0] == 0x56);
	free(wire);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct rfid_proto *proto =
		size >= 3 ? rfid_proto_by_id(data[0] % 32) : NULL;
	struct scanner scanner = { .scan.session = &known.session };

	if (!proto)
		return 0;
	heard_start(&known, proto->name, RFID_FROM_READER);
	heard_start(&listening, "auto", RFID_FROM_READER);
	scanner.scan.antennas = data[1] ? data[1] : 1U << 31;
	scanner.scan.air = data[2];

	for (size_t at = 3;
	     at + ENTRY_HEAD <= size && at + ENTRY_HEAD + data[at + 4] <= size;
	     at += ENTRY_HEAD + data[at + 4])
		play(&scanner, data + at);
	rfid_framer_expire(&listening.framer);
	return 0;
}
