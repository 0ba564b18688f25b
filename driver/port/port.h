/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the link may do to a tty. None of these sleeps for the line. */
#ifndef RFID_PORT_PORT_H
#define RFID_PORT_PORT_H

#include "base/kernel.h"

struct rfid_port;

/* If not all of @bytes fit, the port says when more do. */
ssize_t rfid_port_write(struct rfid_port *port, const u8 *bytes, size_t len);

/* What the tty has taken and not yet sent. cdc-acm overstates it manyfold. */
unsigned int rfid_port_backlog(struct rfid_port *port);

/* Could @len bytes leave at once? If not, the port says when to ask again. */
bool rfid_port_clear(struct rfid_port *port, size_t len);

/* Had the program at a pty's far end left bytes unread, at the last tick? */
bool rfid_port_unread(struct rfid_port *port);

/* Begins to drop both backlog and unread bytes; false if this tty cannot. */
bool rfid_port_discard(struct rfid_port *port);

#endif
