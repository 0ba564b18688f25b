/* SPDX-License-Identifier: GPL-2.0-only */
/* What a device's counters say about its line. */
#ifndef RFIDCTL_DIAGNOSIS_H
#define RFIDCTL_DIAGNOSIS_H

#include <rfidtty.h>

struct finding {
	bool problem;
	char text[256];
	char advice[256]; /* may be empty */
};

void judge_line(const struct rfid_device_list *list, size_t index,
		struct finding *finding);

#endif
