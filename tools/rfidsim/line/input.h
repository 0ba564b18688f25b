/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_INPUT_H
#define SIM_INPUT_H

#include "../base/base.h"

/* Reads the port once, and passes on what a reader would make of it. */
void input_service(void (*receive)(const u8 *bytes, size_t len));

#endif
