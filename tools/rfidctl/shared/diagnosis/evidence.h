/* SPDX-License-Identifier: GPL-2.0-only */
/* What was seen on a line that does not work, whoever looked. */
#ifndef RFIDCTL_DIAGNOSIS_EVIDENCE_H
#define RFIDCTL_DIAGNOSIS_EVIDENCE_H

#include <rfidtty.h>

#include "common/stray/stray.h"

/* It decides what the user can still try. */
enum evidence_source {
	EVIDENCE_FILE,
	EVIDENCE_PROBE,
	EVIDENCE_COUNTERS, /* of a reader, since it was attached */
	EVIDENCE_REQUEST, /* one that has just failed */
};

enum echo_sign {
	ECHO_UNTESTED,
	ECHO_ABSENT, /* frames were sent, and did not come back */
	ECHO_POSSIBLE, /* one came back, but a reply may equal its command */
	ECHO_CERTAIN,
};

struct evidence {
	enum evidence_source source;
	struct rfid_info info; /* a file has only the protocol */
	const char *tty;
	uint64_t counters[RFID_COUNTER_MAX + 1];
	struct stray_verdict stray;

	enum echo_sign echo;
	bool echo_dropped; /* the setting is on */
	bool echo_mistaken; /* a copy passed for a reply */
	bool echo_consented; /* for one that reports success */

	unsigned int timeout_ms; /* 0 for the protocol's */
	unsigned int late_ms; /* how long a reply took that missed it, or 0 */

	/* Of a file. */
	enum rfid_from from;
	bool pasted;

	/* Of a probe. */
	bool one_speed;
};

#endif
