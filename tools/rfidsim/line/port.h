/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_PORT_H
#define SIM_PORT_H

#include "../base/base.h"

/* Returns a descriptor that is readable when port_read() has work. */
int port_open(void);
const char *port_path(void);
size_t port_read(u8 *bytes, size_t size);
/* Returns how many bytes the line took. Room for more ends the wait. */
size_t port_write(const u8 *bytes, size_t len);
/* The host's speed if that matters and is not the reader's; else 0. */
unsigned int port_wrong_speed(void);
/* Takes up a new options.baud. */
void port_follow_baud(void);

#endif
