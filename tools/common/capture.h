/* SPDX-License-Identifier: GPL-2.0-only */
/* Captures of a serial line; Documentation/captures.rst gives the format. */
#ifndef COMMON_CAPTURE_H
#define COMMON_CAPTURE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "problem.h"
#include "proto/proto.h"

enum capture_kind {
	CAPTURE_FRAME = 1,
	CAPTURE_JUNK = 2, /* bytes that made no frame */
	CAPTURE_LOST = 3, /* the recorder fell behind; no bytes */
};

struct capture_packet {
	uint64_t time_ns; /* since 1970; a file's times may go backwards */
	enum capture_kind kind;
	enum rfid_from from;
	uint16_t protocol; /* enum rfid_protocol; may be one unknown here */
	uint32_t baud; /* 0 if unknown */
	uint64_t lost; /* packets missing, with CAPTURE_LOST */
	const uint8_t *bytes; /* as on the wire, stuffing included */
	size_t len; /* at most RFID_FRAME_MAX */
};

/* What a frame means, stored beside it for Wireshark. Readers skip this. */
struct capture_notes {
	const struct rfid_proto *proto;
	const struct rfid_frame *frame;
	const char *command_name; /* or NULL */
};

struct capture_reader;
struct capture_writer;

/* Does @in start like a pcap or pcapng file? It is left where it was. */
bool capture_detect(FILE *in);

/* The reader owns @in from here on, also when this fails and returns NULL. */
struct capture_reader *capture_reader_open(FILE *in, struct problem *problem);

/* Returns 1, 0 at the end, or -1. The bytes last until the next call. */
int capture_read(struct capture_reader *reader, struct capture_packet *packet,
		 struct problem *problem);
void capture_reader_close(struct capture_reader *reader);

/* The writer owns @out likewise. These return NULL or -1 with errno. */
struct capture_writer *capture_writer_open(FILE *out);
int capture_write(struct capture_writer *writer,
		  const struct capture_packet *packet,
		  const struct capture_notes *notes /* or NULL */);
int capture_flush(struct capture_writer *writer);
int capture_writer_close(struct capture_writer *writer);

#endif
