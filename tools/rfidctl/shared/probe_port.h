/* SPDX-License-Identifier: GPL-2.0-only */
/* The port under probe: what is sent to it, and what its bytes turn out to be. */
#ifndef RFIDCTL_PROBE_PORT_H
#define RFIDCTL_PROBE_PORT_H

#include "common/serial.h"
#include "common/stray/stray.h"
#include "probe.h"
#include "proto/framer.h"

#define PROBE_PROTOCOLS_MAX 32

/* Waits for one protocol's reply, also after later probes have gone out. */
struct probe_listener {
	struct rfid_framer framer;
	struct probe_port *port;
	u8 sent[32];
	size_t sent_len; /* 0 until its probe was sent at this speed */
};

struct probe_port {
	const char *tty;
	int fd;
	int signals;
	struct serial_settings saved;
	unsigned int baud;

	/* By protocol number; that of "auto" waits for tag reports. */
	struct probe_listener listeners[PROBE_PROTOCOLS_MAX];
	u8 heard[256]; /* the latest bytes, to find an echo in */
	size_t heard_len;
	unsigned long received;
	unsigned long echoed; /* of those bytes */

	/* What came at this speed, and the most that any speed has shown. */
	struct stray stray;
	struct stray_verdict verdict;
	unsigned int verdict_baud;
	unsigned int slowest_baud; /* that a verdict on speed is wanted for */

	bool over; /* found, or failed with a message */
	bool failed;
	const struct rfid_proto *suspect; /* a reply named it; ask it next */
	struct probe_result result;
};

/* Returns NULL after a message. */
struct probe_port *probe_port_open(const char *tty);
void probe_port_close(struct probe_port *port);

/* Returns false if the port has no such speed. */
bool probe_port_set_speed(struct probe_port *port, unsigned int baud);
/* Takes what came at the present speed into the verdict. */
void probe_port_examine(struct probe_port *port);
/* Both return early once the probe is over. */
void probe_port_listen(struct probe_port *port, unsigned int ms);
void probe_port_ask(struct probe_port *port, const struct rfid_proto *proto,
		    unsigned int ms);

#endif
