/* SPDX-License-Identifier: GPL-2.0-only */
/* The log on standard output, and the way out. */
#ifndef SIM_LOG_H
#define SIM_LOG_H

#include "base.h"

#define EXIT_USAGE 2

PRINTF_LIKE(1) void log_line(const char *format, ...);
PRINTF_LIKE(2)
__attribute__((noreturn)) void die(int status, const char *format, ...);
/* Zeroed; dies if there is no memory. */
void *allocate(size_t size);

#endif
