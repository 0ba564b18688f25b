// SPDX-License-Identifier: GPL-2.0-only
/* Fields that several of the CL7206's messages have. */
#include <math.h>
#include <time.h>

#include "cl7206.h"

struct cursor cl7206_take_var(struct cursor *in)
{
	size_t len = take16(in);
	const u8 *bytes = take(in, len);

	return (struct cursor){ bytes, in->ran_out ? 0 : len, in->ran_out };
}

void cl7206_put_var(struct payload *out, const void *bytes, size_t len)
{
	put16(out, len);
	put(out, bytes, len);
}

u64 cl7206_clock_us(const struct node *node)
{
	const struct settings *settings = node->settings;
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return (u64)now.tv_sec * US_PER_S + now.tv_nsec / 1000 +
	       settings->clock_offset_us;
}

void cl7206_put_time(struct payload *out, u64 time_us)
{
	put32(out, time_us / US_PER_S);
	put32(out, time_us % US_PER_S);
}

/* The inverse of the SDK's scale: a 5-bit exponent and a 3-bit mantissa. */
u8 cl7206_raw_rssi(int dbm)
{
	int exponent;
	double fraction = frexp(pow(10, (dbm + 105) / 20.0), &exponent);

	return (exponent - 1) << 3 | (int)(16 * fraction - 8);
}

void cl7206_put_sighting(struct payload *out, const struct sighting *sighting,
			 bool cached)
{
	cl7206_put_var(out, sighting->id, sighting->id_len);
	put16(out, sighting->pc);
	PUT(out, sighting->antenna, 0x01, cl7206_raw_rssi(sighting->rssi_dbm));
	if (!cached)
		return;
	put8(out, 0x07);
	cl7206_put_time(out, sighting->time_us);
	put8(out, 0x08);
	put32(out, sighting->sequence);
}
