/* SPDX-License-Identifier: GPL-2.0-only */
/* The EPC that a GS1 URI stands for, by the EPC Tag Data Standard. */
#ifndef COMMON_LIST_URI_H
#define COMMON_LIST_URI_H

#include "entry.h"

/* Does @text claim to be an EPC, or a GS1 key such as (01)...(21)...? */
bool list_uri_is_gs1(const char *text);

/* Cuts @text up. Returns NULL, or what is wrong, as list_entry_parse() does. */
const char *list_uri_parse(char *text, const struct list_options *options,
			   struct list_entry *entry);

#endif
