/* SPDX-License-Identifier: GPL-2.0-only */
/* Says why an attached reader fails, with what was seen and what to try. */
#ifndef RFIDCTL_FAILURE_H
#define RFIDCTL_FAILURE_H

#include "diagnosis/finding.h"
#include "device.h"

/*
 * Watches the line of reader @name while this program sends it requests, which
 * lets the next two name a cause. @address may be RFID_ADDRESS_ANY.
 */
void watch_requests(const char *name, int address, unsigned int timeout_ms);

/*
 * Explains errno after a failed send, request or receive. @what is a command's
 * name. Returns EXIT_FAILURE.
 */
int fail_request(struct rfid_reader *reader, const char *what);

/*
 * Tells of an echo, if there was one. Returns EXIT_FAILURE if it explains why
 * the requests @failed, or if it passed for the reader's consent.
 */
int check_for_echo(struct rfid_reader *reader, const char *what, bool failed);

enum line_test {
	LINE_COUNT, /* go by the counters */
	LINE_LISTEN, /* and by a moment's traffic */
	LINE_ASK, /* and by the answer to the probe */
};

struct finding judge_line(const struct rfid_device_list *list, size_t index,
			  enum line_test test);

#endif
