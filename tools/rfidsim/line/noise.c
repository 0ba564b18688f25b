// SPDX-License-Identifier: GPL-2.0-only
/* What a bad line does to bytes. */
#include <stdlib.h>

#include "noise.h"

#define JUNK_MAX 12
#define ATTEMPTS 8

/* POSIX fixes nrand48()'s sequence, so a seed means the same everywhere. */
u32 noise_below(u32 limit)
{
	static unsigned short state[3];
	static bool seeded;

	if (!seeded) {
		state[0] = 0x330e;
		state[1] = options.seed;
		state[2] = options.seed >> 16;
		seeded = true;
	}
	return (u64)nrand48(state) * limit >> 31;
}

bool noise_strikes(enum fault fault)
{
	u8 percent = options.fault_percent[fault];

	return percent && noise_below(100) < percent;
}

static size_t make_junk(u8 start, u8 *out)
{
	size_t len = 1 + noise_below(JUNK_MAX);

	/* False starts are what FAULT_CUT is for. */
	for (size_t i = 0; i < len; i++)
		out[i] = start + 1 + noise_below(255);
	return len;
}

static size_t make_cut(const u8 *frame, size_t len, u8 *out)
{
	size_t kept = len > 2 ? 2 + noise_below(len - 2) : 0;

	memcpy(out, frame, kept);
	return kept;
}

/* Some checks have eight bits, so noise can turn into a frame by chance. */
static bool starts_a_frame(const u8 *noise, size_t noise_len, const u8 *frame,
			   size_t len)
{
	u8 bytes[2 * RFID_FRAME_MAX], scratch[RFID_FRAME_MAX];
	struct rfid_frame parsed;

	memcpy(bytes, noise, noise_len);
	memcpy(bytes + noise_len, frame, len);
	for (size_t end = noise_len; end <= noise_len + len; end++)
		if (rfid_proto_parse(options.proto, RFID_FROM_READER, bytes,
				     MIN(end, RFID_FRAME_MAX), scratch,
				     &parsed))
			return true;
	return false;
}

size_t noise_before(enum fault fault, const u8 *frame, size_t len, u8 *out)
{
	for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
		size_t made = fault == FAULT_JUNK ? make_junk(frame[0], out) :
						    make_cut(frame, len, out);

		if (!starts_a_frame(out, made, frame, len))
			return made;
	}
	return 0;
}

/* The level of an 8N1 line during bit number @bit; idle is high. */
static bool level(const u8 *bytes, size_t len, u64 bit)
{
	if (bit / 10 >= len)
		return true;
	return (0x200 | bytes[bit / 10] << 1) >> bit % 10 & 1;
}

size_t noise_resample(const u8 *bytes, size_t len, unsigned int from,
		      unsigned int to, u8 *out, size_t size)
{
	size_t made = 0;

	for (u64 edge = 0; edge < 10 * len && made < size; edge++) {
		u64 samples[10];
		u8 byte = 0;

		if (level(bytes, len, edge) ||
		    (edge && !level(bytes, len, edge - 1)))
			continue;
		/* After a falling edge, sample the middle of each of its bits. */
		for (u64 i = 0; i < 10; i++)
			samples[i] = edge + (2 * i + 1) * from / (2ULL * to);
		if (level(bytes, len, samples[0]))
			continue;
		for (int i = 0; i < 8; i++)
			byte |= level(bytes, len, samples[i + 1]) << i;
		out[made++] = byte;
		edge = samples[9];
	}
	return made;
}
