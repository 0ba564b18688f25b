/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays the reader at a rig's far end, in the rig's protocol. */
#ifndef SELFTESTS_READER_H
#define SELFTESTS_READER_H

#include "host/support/reports.h"
#include "rig.h"

#define M200_INVENTORY 0x0001
#define M200_STOP 0x0002
#define M200_INFO 0x0070
#define M200_PARAMETERS 0x0072
#define M200_RELAY_1 0x0077
#define M200_RELAY_2 0x0078
#define M200_LEVELS 0x0081
#define M200_GATE 0x0082

#define CR802_REQUEST 0x0201

#define CL7206_INFO 0x0100
#define CL7206_OUTPUTS 0x0109
#define CL7206_LINK_ANSWER 0x0112
#define CL7206_ACKNOWLEDGE 0x011D
#define CL7206_INVENTORY 0x0210
#define CL7206_STOP 0x02FF
#define CL7206_REJECTED 0x1000
#define CL7206_LINK_CHECK 0x1112
#define CL7206_TAG 0x1200

/* Captured from a reader: tag 00000020 on antenna 1, at -76.0 dBm. */
#define M200_REPORT "CF0100010A00FD0801000400000020B387"

const struct rfid_proto *proto_of(const struct rig *rig);

/* These write to @out, of RFID_FRAME_MAX bytes, and give the length. */
size_t build_frame(const struct rig *rig, u16 command, u16 status,
		   const char *hex, u8 *out);
size_t build_report(const struct rig *rig, u32 number, u8 *out);

/* The id of the tag in report @number, in hex. */
const char *tag_hex(const struct rig *rig, u32 number);

void reply(const struct rig *rig, u16 command, u16 status, const char *hex);
void reply_from(const struct rig *rig, u16 address, u16 command, u16 status,
		const char *hex);
void report(const struct rig *rig, u32 number);
void report_many(const struct rig *rig, u32 first, u32 count);
void report_m200(const struct rig *rig, const char *id, u8 antenna, int dbm);

/* Returns once the driver has dealt with all that was said before. */
void settle(const struct rig *rig);

struct heard {
	u16 address;
	u16 command;
	char data[2 * RFID_DATA_MAX + 1]; /* in hex */
};

/*
 * The driver's next command, which lasts until the next call. Bytes that are
 * no frame fail the test.
 */
const struct heard *hear_within(struct rig *rig, int timeout_ms); /* or NULL */
const struct heard *hear(struct rig *rig);

/* The data of the next command, which has to be @command. */
const char *hear_data(struct rig *rig, u16 command);

/* The same, but passes over other commands, without answering them. */
const char *skip_to(struct rig *rig, u16 command);

/*
 * Answers a command of the scan as a working reader does. True if that was the
 * start or the poll, which tag reports follow: the caller sends those.
 */
bool serve(const struct rig *rig, const struct heard *heard);

/* Serves until the driver wants tags. */
void serve_until_asked(struct rig *rig);

/* Sends the probe as a marker; true if nothing reached the line before it. */
bool line_is_idle(struct rig *rig);

#endif
