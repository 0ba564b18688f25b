/* SPDX-License-Identifier: GPL-2.0-only */
/* All that is random comes from the seed. */
#ifndef SIM_NOISE_H
#define SIM_NOISE_H

#include "../base/options.h"

u32 noise_below(u32 limit);
bool noise_strikes(enum fault fault);
/* Junk, or the start of @frame, to go before @frame. Returns its length. */
size_t noise_before(enum fault fault, const u8 *frame, size_t len, u8 *out);
/* What a UART at @to baud makes of bytes sent at @from. Returns how many. */
size_t noise_resample(const u8 *bytes, size_t len, unsigned int from,
		      unsigned int to, u8 *out, size_t size);

#endif
