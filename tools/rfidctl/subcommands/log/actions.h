/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the options of rfidctl log and its actions, which return the exit status. */
#ifndef RFIDCTL_LOG_ACTIONS_H
#define RFIDCTL_LOG_ACTIONS_H

#include "common/log/read.h"
#include "common/log/write.h"
#include "rfidctl/shared/printer.h"

struct record_options {
	const char *path;
	struct log_limits limits;
	bool visits;
	char **names; /* ends with NULL; none means every reader */
};

int record_log(const struct record_options *options);
int show_log(const char *path, const struct log_filter *filter,
	     struct printer *printer);

#endif
