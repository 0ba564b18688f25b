// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>

#include "capture.h"

#define MAGIC "RFID"
#define VERSION 1
#define PACKET_MAX 65535
#define NS_PER_S 1000000000ULL

/* Offsets in a packet. Numbers are big-endian. */
enum {
	AT_VERSION = 4,
	AT_KIND = 5,
	AT_FROM = 6,
	AT_PROTOCOL = 8,
	AT_HEADER_LEN = 10,
	AT_OPTIONS = 12,
};

/* Each is a type and a length of two bytes, then the value. */
#define OPTION_HEAD 4

enum option {
	OPTION_BAUD = 1,
	OPTION_LOST = 2,
	OPTION_PROTOCOL_NAME = 3,
	OPTION_ADDRESS = 4,
	OPTION_COMMAND = 5,
	OPTION_COMMAND_NAME = 6,
	OPTION_STATUS = 7,
	OPTION_DATA = 8,
	OPTION_TAG_ID = 9,
	OPTION_TAG_ANTENNA = 10,
	OPTION_TAG_RSSI = 11,
};

struct capture_reader {
	pcap_t *pcap;
	unsigned long packets;
};

struct capture_writer {
	struct rfid_sink sink; /* first, so that note_tag() finds the rest */
	struct rfid_session session;
	pcap_t *pcap;
	pcap_dumper_t *dumper;
	size_t len;
	uint8_t packet[PACKET_MAX];
};

static uint64_t get_number(const uint8_t *bytes, size_t len)
{
	uint64_t value = 0;

	for (size_t i = 0; i < len; i++)
		value = value << 8 | bytes[i];
	return value;
}

static void put_number(uint8_t *bytes, size_t len, uint64_t value)
{
	for (; len; value >>= 8)
		bytes[--len] = value;
}

static bool starts_a_magic(const uint8_t *head, size_t len)
{
	static const char *const magics[] = {
		"\xA1\xB2\xC3\xD4", "\xD4\xC3\xB2\xA1", /* pcap, microseconds */
		"\xA1\xB2\x3C\x4D", "\x4D\x3C\xB2\xA1", /* pcap, nanoseconds */
		"\x0A\x0D\x0D\x0A", /* pcapng */
	};

	for (size_t i = 0; i < sizeof(magics) / sizeof(*magics); i++)
		if (!memcmp(head, magics[i], len))
			return true;
	return false;
}

/* Reads no further than it must, so that a live pipe is not held up. */
bool capture_detect(FILE *in)
{
	bool possible = true;
	uint8_t head[4] = { 0 };
	size_t len = 0;

	while (possible && len < sizeof(head)) {
		int byte = getc(in);

		if (byte != EOF)
			head[len++] = byte;
		possible = byte != EOF && starts_a_magic(head, len);
	}
	while (len)
		ungetc(head[--len], in);
	return possible;
}

struct capture_reader *capture_reader_open(FILE *in, struct problem *problem)
{
	char error[PCAP_ERRBUF_SIZE];
	struct capture_reader *reader;
	pcap_t *pcap;

	pcap = pcap_fopen_offline_with_tstamp_precision(
		in, PCAP_TSTAMP_PRECISION_NANO, error);
	if (!pcap) {
		fclose(in);
		problem_set(problem, 0, "not a capture: %s", error);
		return NULL;
	}
	if (pcap_datalink(pcap) != DLT_USER0) {
		problem_set(problem, 0,
			    "not a capture of rfidctl record (link type %d)",
			    pcap_datalink(pcap));
		pcap_close(pcap);
		return NULL;
	}
	reader = calloc(1, sizeof(*reader));
	if (!reader) {
		problem_set(problem, 0, "%s", strerror(ENOMEM));
		pcap_close(pcap);
		return NULL;
	}
	reader->pcap = pcap;
	return reader;
}

static bool parse_options(const uint8_t *options, size_t left,
			  struct capture_packet *packet)
{
	while (left >= OPTION_HEAD) {
		unsigned int type = get_number(options, 2);
		size_t len = get_number(options + 2, 2);

		if (len > left - OPTION_HEAD)
			return false;
		if (type == OPTION_BAUD && len == 4)
			packet->baud = get_number(options + OPTION_HEAD, len);
		if (type == OPTION_LOST && len == 8)
			packet->lost = get_number(options + OPTION_HEAD, len);
		options += OPTION_HEAD + len;
		left -= OPTION_HEAD + len;
	}
	return !left;
}

/* Returns what is wrong with the packet, or NULL. */
static const char *parse_packet(const struct pcap_pkthdr *info,
				const uint8_t *bytes,
				struct capture_packet *packet)
{
	size_t header_len;

	if (info->caplen < info->len)
		return "was cut short when the file was saved";
	if (info->caplen < AT_OPTIONS || memcmp(bytes, MAGIC, strlen(MAGIC)))
		return "was not written by rfidctl record";
	if (bytes[AT_VERSION] != VERSION)
		return "has a newer format than this program reads";
	header_len = get_number(bytes + AT_HEADER_LEN, 2);
	if (header_len < AT_OPTIONS || header_len > info->caplen ||
	    info->caplen - header_len > RFID_FRAME_MAX || bytes[AT_FROM] > 1)
		return "is damaged";

	*packet = (struct capture_packet){
		/* Despite its name, tv_usec has the precision asked for. */
		.time_ns = info->ts.tv_sec * NS_PER_S + info->ts.tv_usec,
		.kind = bytes[AT_KIND],
		.from = bytes[AT_FROM] ? RFID_FROM_HOST : RFID_FROM_READER,
		.protocol = get_number(bytes + AT_PROTOCOL, 2),
		.bytes = bytes + header_len,
		.len = info->caplen - header_len,
	};
	if (!parse_options(bytes + AT_OPTIONS, header_len - AT_OPTIONS, packet))
		return "is damaged";
	return NULL;
}

int capture_read(struct capture_reader *reader, struct capture_packet *packet,
		 struct problem *problem)
{
	/* Kinds that a later release adds are skipped. */
	do {
		struct pcap_pkthdr *info;
		const uint8_t *bytes;
		const char *error;
		int got = pcap_next_ex(reader->pcap, &info, &bytes);

		if (got == PCAP_ERROR_BREAK)
			return 0;
		reader->packets++;
		if (got != 1)
			return problem_set(problem, 0, "packet %lu: %s",
					   reader->packets,
					   pcap_geterr(reader->pcap));
		error = parse_packet(info, bytes, packet);
		if (error)
			return problem_set(problem, 0, "packet %lu %s",
					   reader->packets, error);
	} while (packet->kind < CAPTURE_FRAME || packet->kind > CAPTURE_LOST);
	return 1;
}

void capture_reader_close(struct capture_reader *reader)
{
	pcap_close(reader->pcap);
	free(reader);
}

/* An option is left out rather than crowd out the wire bytes. */
static void add_bytes(struct capture_writer *writer, enum option type,
		      const void *value, size_t len)
{
	uint8_t *option = writer->packet + writer->len;

	if (writer->len + OPTION_HEAD + len > PACKET_MAX - RFID_FRAME_MAX)
		return;
	put_number(option, 2, type);
	put_number(option + 2, 2, len);
	memcpy(option + OPTION_HEAD, value, len);
	writer->len += OPTION_HEAD + len;
}

static void add_number(struct capture_writer *writer, enum option type,
		       uint64_t value, size_t len)
{
	uint8_t bytes[sizeof(value)];

	put_number(bytes, len, value);
	add_bytes(writer, type, bytes, len);
}

static void note_tag(struct rfid_sink *sink, const struct rfid_tag *tag)
{
	struct capture_writer *writer = (struct capture_writer *)sink;

	add_bytes(writer, OPTION_TAG_ID, tag->id.bytes, tag->id.len);
	if (tag->fields & RFID_HAS_ANTENNA)
		add_number(writer, OPTION_TAG_ANTENNA, tag->antenna, 1);
	if (tag->fields & RFID_HAS_RSSI)
		add_number(writer, OPTION_TAG_RSSI, tag->rssi_mbm, 4);
}

static void note_gate(struct rfid_sink *sink,
		      const struct rfid_gate_event *gate)
{
	if (gate->fields & RFID_HAS_ID)
		add_bytes((struct capture_writer *)sink, OPTION_TAG_ID,
			  gate->id.bytes, gate->id.len);
}

static void skip_input(struct rfid_sink *sink, const struct rfid_input *input)
{
	(void)sink;
	(void)input;
}

static void add_notes(struct capture_writer *writer, enum rfid_from from,
		      const struct capture_notes *notes)
{
	const struct rfid_frame *frame = notes->frame;

	add_bytes(writer, OPTION_PROTOCOL_NAME, notes->proto->name,
		  strlen(notes->proto->name));
	if (frame->flags & RFID_FRAME_HAS_ADDRESS)
		add_number(writer, OPTION_ADDRESS, frame->address, 2);
	add_number(writer, OPTION_COMMAND, frame->command, 2);
	if (notes->command_name)
		add_bytes(writer, OPTION_COMMAND_NAME, notes->command_name,
			  strlen(notes->command_name));
	if (frame->flags & RFID_FRAME_HAS_STATUS)
		add_number(writer, OPTION_STATUS, frame->status, 2);
	if (frame->data_len)
		add_bytes(writer, OPTION_DATA,
			  frame->bytes + frame->data_offset, frame->data_len);
	if (from == RFID_FROM_READER)
		notes->proto->decode(frame, &writer->session, &writer->sink);
}

struct capture_writer *capture_writer_open(FILE *out)
{
	struct capture_writer *writer = calloc(1, sizeof(*writer));

	if (writer)
		writer->pcap = pcap_open_dead_with_tstamp_precision(
			DLT_USER0, PACKET_MAX, PCAP_TSTAMP_PRECISION_NANO);
	if (!writer || !writer->pcap) {
		free(writer);
		fclose(out);
		errno = ENOMEM;
		return NULL;
	}
	/* This fails only in writing the file header, and then closes @out. */
	writer->dumper = pcap_dump_fopen(writer->pcap, out);
	if (!writer->dumper) {
		pcap_close(writer->pcap);
		free(writer);
		errno = EIO;
		return NULL;
	}
	writer->sink = (struct rfid_sink){ note_tag, note_gate, skip_input };
	return writer;
}

int capture_write(struct capture_writer *writer,
		  const struct capture_packet *packet,
		  const struct capture_notes *notes)
{
	struct pcap_pkthdr info = {
		.ts.tv_sec = packet->time_ns / NS_PER_S,
		.ts.tv_usec = packet->time_ns % NS_PER_S,
	};
	uint8_t *bytes = writer->packet;

	if (packet->len > RFID_FRAME_MAX) {
		errno = EMSGSIZE;
		return -1;
	}
	memcpy(bytes, MAGIC, strlen(MAGIC));
	bytes[AT_VERSION] = VERSION;
	bytes[AT_KIND] = packet->kind;
	bytes[AT_FROM] = packet->from == RFID_FROM_HOST;
	put_number(bytes + AT_PROTOCOL, 2, packet->protocol);
	writer->len = AT_OPTIONS;
	if (packet->baud)
		add_number(writer, OPTION_BAUD, packet->baud, 4);
	if (packet->kind == CAPTURE_LOST)
		add_number(writer, OPTION_LOST, packet->lost, 8);
	if (notes)
		add_notes(writer, packet->from, notes);
	put_number(bytes + AT_HEADER_LEN, 2, writer->len);
	if (packet->len)
		memcpy(bytes + writer->len, packet->bytes, packet->len);

	info.len = writer->len + packet->len;
	info.caplen = info.len;
	pcap_dump((u_char *)writer->dumper, &info, bytes);
	return ferror(pcap_dump_file(writer->dumper)) ? -1 : 0;
}

int capture_flush(struct capture_writer *writer)
{
	return pcap_dump_flush(writer->dumper) ? -1 : 0;
}

int capture_writer_close(struct capture_writer *writer)
{
	int result = capture_flush(writer);
	int error = errno;

	pcap_dump_close(writer->dumper);
	pcap_close(writer->pcap);
	free(writer);
	errno = error;
	return result;
}
