/* SPDX-License-Identifier: GPL-2.0-only */
/* How often and how well each antenna reads each tag. It has no clock or I/O. */
#ifndef RFIDCTL_TOP_CENSUS_H
#define RFIDCTL_TOP_CENSUS_H

#include <linux/rfid.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Past these, the line that was read longest ago goes, or a read is left out. */
#define CENSUS_LINES_MAX 16384
#define CENSUS_ANTENNAS_MAX 1024

/* Rates are taken over this time, and a tag read within it is in view. */
#define CENSUS_WINDOW_MS 2000

/* Each member is 0 where the reader does not tell it. */
struct place {
	uint16_t address;
	uint8_t antenna;
	uint8_t sub_antenna;
};

enum signal_scale {
	SIGNAL_NONE,
	SIGNAL_RAW,
	SIGNAL_MBM,
};

struct signal {
	enum signal_scale scale;
	int64_t level;
};

/* One tag at one antenna; or, with an empty id, all tags at that antenna. */
struct line {
	struct rfid_id id;
	struct place place;
	unsigned int tags; /* in view */
	uint64_t reads;
	double rate; /* reads a second */
	struct signal signal; /* the latest; of an antenna, its best tag's */
	struct signal peak;
};

enum census_order {
	ORDER_ID,
	ORDER_SIGNAL,
	ORDER_RATE,
	ORDER_END,
};

struct snapshot {
	const struct line *antennas[CENSUS_ANTENNAS_MAX];
	const struct line *lines[CENSUS_LINES_MAX];
	size_t antenna_count;
	size_t line_count;
	size_t tags; /* different ones in view */
	double rate;
	double top_rate; /* of any line so far */
	double top_antenna_rate;
	int64_t top_raw; /* the strongest raw signal so far */
	bool overflowed; /* something in view is not shown */
};

struct census;

/* A line stays for @keep_ms after its last read. NULL without memory. */
struct census *census_new(unsigned int keep_ms);
void census_free(struct census *census);
void census_clear(struct census *census);
void census_add(struct census *census, const struct rfid_tag *tag,
		uint64_t time_ns);
/* Gives lines to the antennas of @mask, so that one that reads nothing shows. */
void census_expect(struct census *census, uint32_t mask);
/* The result is valid until the next call on @census. */
const struct snapshot *census_snapshot(struct census *census,
				       enum census_order order,
				       uint64_t now_ns);

#endif
