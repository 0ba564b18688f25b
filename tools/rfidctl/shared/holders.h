/* SPDX-License-Identifier: GPL-2.0-only */
/* Whose tag is it? Names come from the lists, and never from the driver. */
#ifndef RFIDCTL_HOLDERS_H
#define RFIDCTL_HOLDERS_H

#include <linux/rfid.h>
#include <stdbool.h>

#include "common/list/names.h"

/*
 * The name beside @id in the list of the configured @reader, which may be NULL or
 * empty. It follows edits of the list. NULL if there is no name, or no list that
 * can be read. The name is UTF-8 that still needs escaping, shorter than
 * LIST_HOLDER_SIZE, and valid until the next call.
 */
const char *holder_of(const char *reader, const struct rfid_id *id);

/* All those names, for as long; never NULL. */
const struct list_names *holders_of(const char *reader);

/* From now on, names come from this list for every reader. False after a message. */
bool holders_use_file(const char *path);

#endif
