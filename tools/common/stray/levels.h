/* SPDX-License-Identifier: GPL-2.0-only */
/* What the bytes of a UART give away about the levels on its wire. */
#ifndef COMMON_STRAY_LEVELS_H
#define COMMON_STRAY_LEVELS_H

#include "proto/proto.h"

/* The protocol whose tag report gives these bytes when inverted, or NULL. */
const struct rfid_proto *levels_find_inverted(const u8 *bytes, size_t len);

/* Did the line stay low for the whole of nearly every byte? */
bool levels_are_low(const u8 *bytes, size_t len);

/* About how many times slower than the port the sender is, from 2; or 0. */
unsigned int levels_find_slower(const u8 *bytes, size_t len);

#endif
