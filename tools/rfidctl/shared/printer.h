/* SPDX-License-Identifier: GPL-2.0-only */
/* How the user wants records shown. */
#ifndef RFIDCTL_PRINTER_H
#define RFIDCTL_PRINTER_H

#include <rfidtty.h>

#include "common/ids.h"

enum print_style {
	PRINT_TEXT,
	PRINT_JSON,
	PRINT_CSV,
	PRINT_FORMAT,
};

/* All zero prints text with hex ids, without time or device. */
struct printer {
	enum print_style style;
	const char *format; /* the template, or the CSV columns unless NULL */
	enum id_format id_format;
	bool live; /* records are a device's, with CLOCK_MONOTONIC times */
	bool dated; /* their times are since 1970, as in a capture */
	bool local_time; /* add that key, and its CSV column */
	bool header_done;
	int64_t clock_offset_ns; /* to the wall clock; 0 for as it stands now */
};

#endif
