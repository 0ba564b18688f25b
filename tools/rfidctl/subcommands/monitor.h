/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the options of rfidctl monitor and its loop. */
#ifndef RFIDCTL_MONITOR_H
#define RFIDCTL_MONITOR_H

#include "rfidctl/shared/printer.h"

struct monitor_options {
	struct printer printer;
	uint32_t types; /* RFID_SELECT() bits to print */
	bool netlink;
	bool backlog;
	bool scan;
	uint64_t count; /* 0 for no end */
	unsigned int timeout_ms; /* likewise */
	uint32_t queue_size;
	char **names; /* ends with NULL; none means every reader */
};

/* Returns the exit status. */
int watch_readers(struct monitor_options *options);

#endif
