/* SPDX-License-Identifier: GPL-2.0-only */
/* The line discipline, and all that the rest of the driver may do to a tty. */
#ifndef RFID_LDISC_H
#define RFID_LDISC_H

#include <linux/types.h>

struct rfid_port;

int rfid_ldisc_register(void);
void rfid_ldisc_unregister(void);

ssize_t rfid_port_write(struct rfid_port *port, const u8 *bytes, size_t len);
unsigned int rfid_port_backlog(struct rfid_port *port);
bool rfid_port_discard(struct rfid_port *port);
bool rfid_port_drain(struct rfid_port *port);

#endif
