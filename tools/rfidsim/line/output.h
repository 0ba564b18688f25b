/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_OUTPUT_H
#define SIM_OUTPUT_H

#include "../base/base.h"

void output_frame(const u8 *wire, size_t len);
/* Without faults. */
void output_bytes(const u8 *bytes, size_t len);
/* Without faults, and right at any speed: it never passed the reader. */
void output_echo(const u8 *bytes, size_t len);
/* Sends what may go now. True if that made the queue empty. */
bool output_flush(void);
/* The host has spoken: a paced reply cannot have begun before now. */
void output_turn_round(void);
bool output_empty(void);
/* Are frames being dropped? */
bool output_full(void);
/* Would another report only wait in the queue? */
bool output_busy(void);
/* What is queued still goes out at the old speed. */
void line_set_baud(unsigned int baud);

#endif
