/* SPDX-License-Identifier: GPL-2.0-only */
/* The recorder's care of the log's file: making, guarding and replacing it. */
#ifndef COMMON_LOG_FILE_H
#define COMMON_LOG_FILE_H

#include "log.h"

/* Makes it if need be. Call log_close() also if this fails. */
int log_open_to_write(struct log *log);
/* Fails if the file was moved or removed. @touched: another program wrote it. */
int log_look_at_file(struct log *log, bool *touched);
/* Reads all of it in search of damage. */
int log_check(struct log *log);
/* Renames a damaged log, before log_close(). @suffix receives what was added. */
int log_set_aside(struct log *log, char *suffix, size_t size);

#endif
