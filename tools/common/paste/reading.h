/* SPDX-License-Identifier: GPL-2.0-only */
/* One way to read pasted lines, and the bytes that it has made of them. */
#ifndef COMMON_PASTE_READING_H
#define COMMON_PASTE_READING_H

#include "dump.h"
#include "paste.h"

struct reading {
	enum paste_notation notation;
	bool named; /* by the user, so that its looks need not convince */
	bool unusual; /* strings hold hex, and words have the other order */
	bool turned; /* what a line calls out comes from the reader */
	bool alive; /* no line has ruled it out */

	/* The latest bytes. */
	u8 *bytes;
	u8 *senders; /* enum rfid_from for each byte */
	size_t len;
	size_t size;
	enum rfid_from from; /* of the line in hand */

	/* 0A and B do not come from one printer. */
	bool padded;
	bool unpadded;

	/* A dump's last line. */
	u8 row[DUMP_LINE_MAX];
	size_t row_len;
	char offset[17];
	unsigned int wrong_bases; /* a bit for each that offsets are not in */
	unsigned long repeats; /* the line of a "*" that awaits its offset */
	size_t owed; /* bytes at its end, which may only fill it up */
};

/* Each returns 0, or -1 if the line cannot be read in this way. */
int reading_take(struct reading *reading, const struct line *line,
		 struct problem *problem);
int reading_put(struct reading *reading, const u8 *bytes, size_t len,
		struct problem *problem);
int reading_end(struct reading *reading, struct problem *problem);

void reading_keep_last(struct reading *reading, size_t len);
void reading_free(struct reading *reading);

#endif
