/* SPDX-License-Identifier: GPL-2.0-only */
/* The line discipline, and what it tells the owner of each port. */
#ifndef RFID_PORT_LDISC_H
#define RFID_PORT_LDISC_H

#include "port.h"

struct device;
struct rfid_device;

/* What a port can still do while it is being left. */
enum rfid_port_state {
	RFID_PORT_WORKING,
	RFID_PORT_DEAF, /* it sends, but the tty core delivers nothing more */
	RFID_PORT_GONE,
};

/**
 * struct rfid_port_client - who uses the ports
 * @attach: returns the port's owner, or an ERR_PTR()
 * @leave: the last chance to use the port
 * @destroy: after @leave, when none of the others can run
 * @receive: a byte is damaged where @errors, if given, is not zero
 * @writable: may run in an interrupt, under a lock of the tty's driver
 * @set_baud: the speed may have changed
 * @index: N of rfidN
 * @guarded: does a door depend on the line?
 */
struct rfid_port_client {
	struct rfid_device *(*attach)(struct rfid_port *port,
				      struct device *parent, const char *tty,
				      u32 baud);
	void (*leave)(struct rfid_device *dev, enum rfid_port_state state);
	void (*destroy)(struct rfid_device *dev);
	void (*receive)(struct rfid_device *dev, const u8 *bytes,
			const u8 *errors, size_t len);
	void (*writable)(struct rfid_device *dev);
	void (*set_baud)(struct rfid_device *dev, u32 baud);
	u32 (*index)(const struct rfid_device *dev);
	bool (*guarded)(struct rfid_device *dev);
};

int rfid_ldisc_register(const struct rfid_port_client *client);
void rfid_ldisc_unregister(void);

/*
 * Does for a pty what rfid_port_unread() and _discard() cannot. It takes the
 * far end's locks, so none may be held that is taken to receive.
 */
void rfid_port_survey(struct rfid_port *port);

#endif
