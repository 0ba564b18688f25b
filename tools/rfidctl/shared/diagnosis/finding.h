/* SPDX-License-Identifier: GPL-2.0-only */
/* What was seen and what to do, in words. */
#ifndef RFIDCTL_DIAGNOSIS_FINDING_H
#define RFIDCTL_DIAGNOSIS_FINDING_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

struct finding {
	bool problem;
	bool echo; /* is that problem */
	char text[400];
	char advice[400]; /* may be empty */
};

/* Adds to a finding's text or advice. */
#define SAY(field, ...)                                                \
	snprintf(field + strlen(field), sizeof(field) - strlen(field), \
		 __VA_ARGS__)

#define PLURAL(count) ((count) == 1 ? "" : "s")

#endif
