/* SPDX-License-Identifier: GPL-2.0-only */
/* Between rfidctl stats and its metrics. */
#ifndef RFIDCTL_STATS_H
#define RFIDCTL_STATS_H

#include <rfidtty.h>

struct selection {
	struct rfid_device_list *list;
	bool *chosen; /* for each device of the list */
	size_t count;
};

/* Returns an exit status. */
int print_prometheus(const struct selection *selection);

#endif
