/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes that made no frame, and what their shape says about the cause. */
#ifndef COMMON_STRAY_H
#define COMMON_STRAY_H

#include "proto/proto.h"

#define STRAY_MAX 2048

/* The first such bytes of a line or a file. Zero at first. */
struct stray {
	u8 bytes[STRAY_MAX];
	bool ends_run[STRAY_MAX]; /* a good frame followed this byte */
	size_t len;
	bool more; /* later ones found no room */
};

/* The later a cause stands here, the more it takes to find it. */
enum stray_cause {
	STRAY_UNKNOWN,
	STRAY_ZEROS,
	STRAY_SLOWER, /* the sender's speed is about the port's over @ratio */
	STRAY_TEXT,
	STRAY_HEADLESS, /* the end of a frame of @proto */
	STRAY_CUT, /* a frame of @proto has @have of at least @need bytes */
	STRAY_BAD_CHECK, /* in a frame of @proto */
	STRAY_INVERTED, /* frames of @proto, with high and low swapped */
	STRAY_DECIMAL, /* frames of @proto, whose decimal was read as hex */
	STRAY_SWAPPED, /* likewise, with the bytes of each pair swapped */
	STRAY_UNSPELLED, /* likewise, whose own characters were read as hex */
	STRAY_FOREIGN, /* frames of what @foreign describes */
	STRAY_FRAMES, /* good frames of @proto, and of @twin, sent by @from */
};

struct stray_verdict {
	enum stray_cause cause;
	const struct rfid_proto *proto;
	const struct rfid_proto *twin; /* or NULL */
	enum rfid_from from;
	const char *foreign;
	unsigned int count; /* of frames that are cut or fail their check */
	unsigned int have;
	unsigned int need;
	unsigned int ratio;
};

void stray_add(struct stray *stray, const u8 *bytes, size_t len);
void stray_end_run(struct stray *stray);
/* Takes out each copy of these bytes, such as an echo. */
void stray_remove(struct stray *stray, const u8 *bytes, size_t len);

/* For bytes with no frame of @proto among them, which is NULL for "auto". */
struct stray_verdict stray_examine(const struct stray *stray,
				   const struct rfid_proto *proto,
				   enum rfid_from from);

/* Finds only cut and damaged frames, so it also suits bytes between frames. */
struct stray_verdict stray_find_damage(const struct stray *stray,
				       const struct rfid_proto *proto,
				       enum rfid_from from);

#endif
