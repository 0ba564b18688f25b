/* SPDX-License-Identifier: GPL-2.0-only */
/* Loading a reader's list. */
#ifndef RFIDCTL_LOAD_LIST_H
#define RFIDCTL_LOAD_LIST_H

#include <rfidtty.h>

#include "common/list/list.h"

/* Returns an exit status; after a failure the old list is in force. */
int load_list(struct rfid_reader *reader, const struct list *list);

#endif
