/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "../base/base.h"

void bus_open(void);
void bus_receive(const u8 *bytes, size_t len);

#endif
