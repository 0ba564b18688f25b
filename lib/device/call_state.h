/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What named commands and typed calls keep in a handle. It starts as zero. */
#ifndef RFID_CALL_STATE_H
#define RFID_CALL_STATE_H

#include <stdbool.h>
#include <stdint.h>

#include "../base/private.h"

struct rfid_call_state {
	bool addressed;
	uint16_t address;
	unsigned int timeout_ms; /* 0 for each command's own */

	/* Of the last call. */
	bool has_status;
	uint16_t status;
	char error[RFID_ERROR_SIZE];
};

#endif
