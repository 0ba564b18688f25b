// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs one kind of input through the framer and the decoder, for framer.sh to
 * count the instructions of measured(). Prints the number of bytes.
 */
#include <stdio.h>
#include <stdlib.h>

#include "host/support/reports.h"
#include "proto/framer.h"

#define TTY_PIECE 4096

static struct rfid_framer framer;
static struct rfid_session link_state;
static unsigned long tags;

static void on_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	tags++;
}

static void on_gate(struct rfid_sink *sink, const struct rfid_gate_event *gate)
{
}

static void on_input(struct rfid_sink *sink, const struct rfid_input *input)
{
}

static void on_frame(struct rfid_framer *source, const struct rfid_frame *frame)
{
	static struct rfid_sink sink = { on_tag, on_gate, on_input };

	source->proto->decode(frame, &link_state, &sink);
}

static void __attribute__((noinline))
measured(const u8 *bytes, size_t len, size_t piece)
{
	for (size_t at = 0; at < len; at += piece)
		rfid_framer_feed(&framer, bytes + at,
				 len - at < piece ? len - at : piece, at);
	rfid_framer_expire(&framer);
}

/* The most false starts, each of the greatest length, that we could find. */
static const struct junk {
	size_t len;
	const char *bytes;
} worst_junk[] = {
	/* clang-format off */
	[RFID_PROTOCOL_AUTO] = { 2, "\xaa\x03" },
	[RFID_PROTOCOL_CL7206] = { 2, "\xaa\x03" },
	[RFID_PROTOCOL_M200] = { 1, "\xcf" },
	[RFID_PROTOCOL_M200_ALT] = { 1, "\xcf" },
	[RFID_PROTOCOL_CR802] = { 10, "\xaa\xbb\xaa\x00\xaa\x00\xaa\x00\xaa\x00" },
	[RFID_PROTOCOL_CR802_ALT] = { 10, "\xaa\xbb\xaa\x00\xaa\x00\xaa\x00\xaa\x00" },
	[RFID_PROTOCOL_RRHFOEM04] = { 7, "\xff\xff\xff\x00\x00\x00\x00" },
	[RFID_PROTOCOL_RRHFOEM04_ALT] = { 7, "\xff\xff\xff\x00\x00\x00\x00" },
	[RFID_PROTOCOL_A0C0] = { 2, "\xa0\xc0" },
	[RFID_PROTOCOL_R2000] = { 1, "\xa0" },
	[RFID_PROTOCOL_UHFREADER18] = { 1, "\xff" },
	[RFID_PROTOCOL_UHFREADER288] = { 1, "\xff" },
	[RFID_PROTOCOL_M100] = { 5, "\xbb\x01\x7e\x03\xfd" },
	[RFID_PROTOCOL_R200] = { 5, "\xaa\x01\xdd\x03\xfd" },
	[RFID_PROTOCOL_EM4100] = { 1, "\x02" },
	[RFID_PROTOCOL_EM18] = { 5, "01234" },
	[RFID_PROTOCOL_EM4100_NOCHECK] = { 11, "\n0123456789" },
	/* clang-format on */
};

static void fill_worst(const struct rfid_proto *proto, u8 *bytes, size_t len)
{
	size_t id = proto ? proto->id : RFID_PROTOCOL_AUTO;
	const struct junk *junk;

	if (id >= sizeof(worst_junk) / sizeof(*worst_junk)) {
		fputs("worst_junk[] has no row for this protocol\n", stderr);
		exit(1);
	}
	junk = &worst_junk[id];
	for (size_t i = 0; i < len; i++)
		bytes[i] = junk->bytes[i % junk->len];
}

static int usage(void)
{
	fputs("usage: framer [PROTOCOL clean|pieces|noise|worst BYTES]\n",
	      stderr);
	return 2;
}

static int list_protocols(void)
{
	for_each_proto(proto)
		puts(proto->name);
	return 0;
}

int main(int argc, char **argv)
{
	static const struct rfid_framer_ops ops = { .frame = on_frame };
	static u8 bytes[(1 << 20) + REPORT_MAX];
	const struct rfid_proto *proto;
	size_t len, piece = TTY_PIECE;
	struct dice dice = { 1 };
	u32 reports = 0;

	if (argc != 4)
		return argc == 1 ? list_protocols() : usage();
	proto = rfid_proto_by_name(argv[1]);
	len = strtoul(argv[3], NULL, 10);
	if ((!proto && strcmp(argv[1], "auto")) || !len ||
	    len > sizeof(bytes) - REPORT_MAX)
		return usage();

	if (!strcmp(argv[2], "pieces"))
		piece = 8;
	if (!strcmp(argv[2], "noise")) {
		dice_fill(&dice, bytes, len);
	} else if (!strcmp(argv[2], "worst")) {
		fill_worst(proto, bytes, len);
	} else if (proto && (piece == 8 || !strcmp(argv[2], "clean"))) {
		size_t wanted = len;

		for (len = 0; len < wanted; reports++)
			len += report_numbered(proto, reports, bytes + len);
	} else {
		return usage();
	}

	rfid_framer_init(&framer, proto, RFID_FROM_READER, &ops);
	measured(bytes, len, piece);
	if (reports && tags != reports) {
		fprintf(stderr, "%lu tags from %u reports\n", tags, reports);
		return 1;
	}
	printf("%zu\n", len);
	return 0;
}
